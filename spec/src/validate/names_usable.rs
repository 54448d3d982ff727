//! Every name is an identifier in Rust and C, and is given once.

use std::collections::HashSet;

use super::refuse;
use crate::Error;
use crate::model::{About, Enum, Item, Layout, Spec, UNKNOWN};

const MAX_LENGTH: usize = 100;

pub(super) fn of_items(spec: &Spec) -> Result<(), Error> {
    distinct(spec.items().map(Item::about), str::to_owned)?;
    for about in spec.items().map(Item::about) {
        if !about.name.starts_with(|c: char| c.is_ascii_uppercase()) {
            let message = format!("`{}` does not start with a capital letter", about.name);
            return refuse(
                about,
                message,
                "layouts, families and enums are named as Rust types are",
            );
        }
        let viewed = about.name.strip_suffix("View").or_else(|| about.name.strip_suffix("ViewMut"));
        if let Some(item @ (Item::Layout(_) | Item::Family(_))) = viewed.and_then(|x| spec.item(x))
        {
            let message =
                format!("`{}` is the name of a view of `{}`", about.name, item.about().name);
            return refuse(about, message, "rename one of them");
        }
    }
    Ok(())
}

/// Each field also has a constant named in capitals.
pub(super) fn of_fields(layout: &Layout) -> Result<(), Error> {
    let fields = || layout.fields.iter().map(|field| &field.about);
    distinct(fields(), str::to_uppercase)?;
    // Generated code has its own use for these names, and gives such a field's items this suffix.
    let is_taken = |name: &str| {
        ["size", "description", "new", "as_bytes"].contains(&name)
            && fields().any(|about| about.name.eq_ignore_ascii_case(name))
    };
    match fields().find(|x| x.name.to_lowercase().strip_suffix("_field").is_some_and(is_taken)) {
        Some(about) => refuse(
            about,
            format!("generated code needs the name `{}` for another field", about.name),
            "rename one of them",
        ),
        None => Ok(()),
    }
}

pub(super) fn of_variants(choice: &Enum) -> Result<(), Error> {
    let mut variants = choice.variants.iter().map(|variant| &variant.about);
    distinct(variants.clone(), str::to_owned)?;
    match variants.find(|about| about.name == UNKNOWN && choice.unknown.is_some()) {
        Some(about) => refuse(
            about,
            format!("an open enum keeps unknown values in `{UNKNOWN}`"),
            "rename this one",
        ),
        None => Ok(()),
    }
}

fn distinct<'a>(
    all: impl Iterator<Item = &'a About>,
    key: fn(&str) -> String,
) -> Result<(), Error> {
    let mut seen = HashSet::new();
    for about in all {
        let name = about.name.as_str();
        let is_identifier = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && name.starts_with(|c: char| !c.is_ascii_digit())
            && name.len() <= MAX_LENGTH;
        if !is_identifier {
            return refuse(
                about,
                format!("`{name}` is not an ASCII identifier"),
                format!(
                    "use up to {MAX_LENGTH} Latin letters, digits and `_`; the document's own name goes in `native`"
                ),
            );
        }
        if ["_", "crate", "self", "Self", "super"].contains(&name) {
            return refuse(about, format!("Rust does not allow the name `{name}`"), "rename it");
        }
        if !seen.insert(key(name)) {
            return refuse(
                about,
                format!("the name `{name}` is given twice"),
                "rename one of them",
            );
        }
    }
    Ok(())
}
