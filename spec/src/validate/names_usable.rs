//! Every name is an identifier in Rust and C, and is given once.

use std::collections::HashSet;
use std::ops::Range;

use super::{mistake, report};
use crate::error::Mistakes;
use crate::model::{About, Element, Enum, Layout, UNKNOWN};
use crate::syntax::At;
use crate::{Error, Spec};

const MAX_LENGTH: usize = 100;

/// Each name comes with whether its item has views.
pub(crate) fn of_items(names: &[(&At<String>, bool)], mistakes: &mut Mistakes) {
    let mut seen = HashSet::new();
    let check = |&(name, _): &(&At<String>, bool)| {
        let viewed = name.strip_suffix("View").or_else(|| name.strip_suffix("ViewMut"));
        let viewed = viewed.filter(|viewed| names.iter().any(|x| x.1 && x.0.as_str() == *viewed));
        if let Some(error) = usable(name, &name.span, seen.insert(name.value.clone())) {
            Some(error)
        } else if !name.starts_with(|c: char| c.is_ascii_uppercase()) {
            let message = format!("`{}` does not start with a capital letter", **name);
            Some(
                name.error(message)
                    .with_help("layouts, families, messages and enums are named as Rust types are"),
            )
        } else {
            let message = format!("`{}` is the name of a view of `{}`", **name, viewed?);
            Some(name.error(message).with_help("rename one of them"))
        }
    };
    report(names.iter().filter_map(check), mistakes);
}

/// Each field also has a constant named in capitals.
pub(super) fn of_fields(layout: &Layout) -> Vec<Error> {
    let fields = || layout.fields.iter().map(|field| &field.about);
    // Generated code has its own use for these names, and gives such a field's items this suffix.
    let is_taken = |name: &str| {
        ["size", "description", "new", "as_bytes"].contains(&name)
            && fields().any(|about| about.name.eq_ignore_ascii_case(name))
    };
    let clashes =
        fields().filter(|x| x.name.to_lowercase().strip_suffix("_field").is_some_and(is_taken));
    let clashes = clashes.map(|about| {
        let message = format!("generated code needs the name `{}` for another field", about.name);
        mistake(about, message, "rename one of them")
    });
    distinct(fields(), str::to_uppercase).chain(clashes).collect()
}

/// The names of a message's arguments and parts. Says whether all are usable.
pub(crate) fn of_parts(names: impl Iterator<Item = At<String>>, mistakes: &mut Mistakes) -> bool {
    let mut seen = HashSet::new();
    report(
        names.filter_map(|name| usable(&name, &name.span, seen.insert(name.to_uppercase()))),
        mistakes,
    )
}

/// The cases of a part are a Rust enum, which is named after the message and the part.
pub(super) fn of_cases(spec: &Spec) -> impl Iterator<Item = Error> {
    let mut seen: HashSet<_> = spec.items().map(|item| item.about().name.clone()).collect();
    let viewed =
        spec.layouts.iter().map(|x| &x.about).chain(spec.families.iter().map(|x| &x.about));
    seen.extend(
        viewed.flat_map(|about| ["View", "ViewMut"].map(|end| format!("{}{end}", about.name))),
    );
    spec.messages.iter().flat_map(|message| &message.parts).filter_map(move |part| {
        let Element::Cases(cases) = &part.element else { return None };
        let message =
            format!("generated code needs the name `{}` for the cases of this part", cases.name);
        let help = "rename the part, or the item that has this name";
        (!seen.insert(cases.name.clone())).then(|| mistake(&part.about, message, help))
    })
}

pub(super) fn of_left_out<'a>(
    layout: &Layout,
    names: impl Iterator<Item = &'a At<String>>,
) -> Vec<Error> {
    let mut seen: HashSet<_> = layout.fields.iter().map(|x| x.about.name.to_uppercase()).collect();
    names.filter_map(|name| usable(name, &name.span, seen.insert(name.to_uppercase()))).collect()
}

pub(super) fn of_variants(choice: &Enum) -> Vec<Error> {
    let variants = choice.variants.iter().map(|variant| &variant.about);
    let unknown =
        variants.clone().find(|about| about.name == UNKNOWN && choice.open).map(|about| {
            let message = format!("an open enum keeps unknown values in `{UNKNOWN}`");
            mistake(about, message, "give this value another `name`")
        });
    distinct(variants, str::to_owned).chain(unknown).collect()
}

fn distinct<'a>(
    all: impl Iterator<Item = &'a About>,
    key: fn(&str) -> String,
) -> impl Iterator<Item = Error> {
    let mut seen = HashSet::new();
    all.filter_map(move |about| usable(&about.name, &about.span, seen.insert(key(&about.name))))
}

fn usable(name: &str, span: &Range<usize>, is_new: bool) -> Option<Error> {
    let is_identifier = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && name.starts_with(|c: char| !c.is_ascii_digit())
        && name.len() <= MAX_LENGTH;
    let (message, help) = if !is_identifier {
        let help = format!(
            "give a `name` of up to {MAX_LENGTH} Latin letters, digits and `_`; the document's own name goes in `native`"
        );
        (format!("`{name}` is not an ASCII identifier"), help)
    } else if ["_", "crate", "self", "Self", "super"].contains(&name) {
        (format!("Rust does not allow the name `{name}`"), "rename it".to_owned())
    } else if !is_new {
        (format!("the name `{name}` is given twice"), "rename one of them".to_owned())
    } else {
        return None;
    };
    Some(Error::at(span.clone(), message).with_help(help))
}
