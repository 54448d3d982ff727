//! From the keys as written to the model.

mod class;
pub(crate) mod form;
mod layout;
mod place;

use std::cell::Cell;

pub(crate) use class::listed;
pub(crate) use layout::layout;

use crate::model::{About, Enum, Family, Native, Spec, Value, Variant};
use crate::syntax::{self, At, Names, Natives, Scalar, Table, entries};
use crate::{Code, Error, advice};

/// The most layouts, families or enums in a spec, and members or values in one of them.
const MAX_ITEMS: usize = 1024;

/// What a layout may refer to. A derive has the empty scope.
#[derive(Default)]
pub(crate) struct Scope<'a> {
    code: Option<&'static Code>,
    classes: Option<&'a Table<At<String>>>,
    groups: Option<&'a Table<syntax::Group>>,
    enums: &'a [Enum],
    /// The names that a field's type may have, or `None` where types are Rust's.
    types: Option<Vec<&'a str>>,
    /// The bytes of text in the fields so far.
    text: Cell<usize>,
}

pub(crate) fn spec(file: &syntax::File) -> Result<Spec, Error> {
    /// Groups let a small file ask for any number of fields.
    const MAX_FIELDS: usize = 1 << 16;
    /// And a line may ask for a large layout, each of whose words has a mask.
    const MAX_BYTES: usize = 1 << 20;

    let (layouts, families) = (entries(file.layouts.as_ref()), entries(file.families.as_ref()));
    let enums = entries(file.enums.as_ref());
    let names = layouts.iter().map(|x| x.0).chain(families.iter().map(|x| x.0));
    let names: Vec<_> = names.chain(enums.iter().map(|x| x.0)).collect();
    if let Some(name) = names.get(MAX_ITEMS) {
        return Err(
            name.error(format!("a spec holds at most {MAX_ITEMS} layouts, families and enums"))
        );
    }
    let enums: Vec<_> =
        enums.into_iter().map(|(name, keys)| enumeration(name, keys)).collect::<Result<_, _>>()?;
    let scope = Scope {
        code: file.code.as_ref().map(code).transpose()?,
        classes: file.classes.as_ref(),
        groups: file.groups.as_ref(),
        enums: &enums,
        types: Some(names.iter().map(|name| name.as_str()).collect()),
        text: Cell::new(0),
    };
    let (mut fields, mut bytes) = (0, 0);
    let counted = |(name, keys)| {
        let layout = layout(name, keys, &scope)?;
        fields += layout.fields.len();
        if fields > MAX_FIELDS {
            return Err(name.error(format!("a spec holds at most {MAX_FIELDS} fields")));
        }
        bytes += layout.size;
        if bytes > MAX_BYTES {
            return Err(
                name.error(format!("a spec's layouts have at most {MAX_BYTES} bytes in all"))
            );
        }
        Ok(layout)
    };
    let layouts = layouts.into_iter().map(counted).collect::<Result<_, _>>()?;
    let families =
        families.into_iter().map(|(name, keys)| family(name, keys)).collect::<Result<_, _>>()?;
    Ok(Spec { doc: file.doc.clone(), layouts, families, enums })
}

pub(crate) fn enumeration(name: &At<String>, keys: &syntax::Enum) -> Result<Enum, Error> {
    if !(1..=MAX_ITEMS).contains(&keys.values.len()) {
        return Err(name.error(format!("`{}` must have 1 to {MAX_ITEMS} values", **name)));
    }
    let variant = |keys: &syntax::Variant| {
        let about = about(&keys.name, keys.doc.as_ref(), None, keys.native.as_ref());
        Ok(Variant { about, value: value(&keys.value)? })
    };
    Ok(Enum {
        about: about(name, keys.doc.as_ref(), keys.source.as_ref(), keys.native.as_ref()),
        variants: keys.values.iter().map(variant).collect::<Result<_, Error>>()?,
        unknown: keys.open.unwrap_or(false).then_some(0),
    })
}

pub(crate) fn family(name: &At<String>, keys: &syntax::Family) -> Result<Family, Error> {
    const MAX_TAGS: usize = 8;
    const MAX_MEMBERS: usize = 256;

    let tags = match &*keys.tag {
        Names::One(tag) => vec![tag.clone()],
        Names::Several(tags) => tags.clone(),
    };
    if !(1..=MAX_TAGS).contains(&tags.len()) {
        return Err(keys.tag.error(format!("`tag` must name 1 to {MAX_TAGS} fields")));
    }
    if !(1..=MAX_MEMBERS).contains(&keys.members.len()) {
        return Err(name.error(format!("`{}` must have 1 to {MAX_MEMBERS} members", **name)));
    }
    Ok(Family {
        about: about(name, keys.doc.as_ref(), keys.source.as_ref(), keys.native.as_ref()),
        tags,
        members: keys.members.iter().map(|member| (**member).clone()).collect(),
        open: keys.open.unwrap_or(true),
    })
}

fn about(
    name: &At<String>,
    doc: Option<&String>,
    source: Option<&String>,
    native: Option<&Natives>,
) -> About {
    About {
        name: (**name).clone(),
        doc: doc.cloned(),
        source: source.cloned(),
        natives: natives(native),
        span: name.span(),
    }
}

fn natives(native: Option<&Natives>) -> Vec<Native> {
    match native {
        None => Vec::new(),
        Some(Natives::One(name)) => vec![Native { language: None, name: name.clone() }],
        Some(Natives::ByLanguage(names)) => entries(Some(names))
            .into_iter()
            .map(|(language, name)| Native {
                language: Some((**language).clone()),
                name: name.clone(),
            })
            .collect(),
    }
}

fn value(written: &At<Scalar>) -> Result<Value, Error> {
    match &**written {
        Scalar::Number(number) => Ok(Value::Number(*number)),
        Scalar::Text(text) => Ok(Value::Text(text.clone())),
        Scalar::Flag(_) => {
            Err(written.error("a value is a number or a string").with_help("write 0 or 1"))
        }
    }
}

fn code(name: &At<String>) -> Result<&'static Code, Error> {
    Code::named(name).ok_or_else(|| {
        let known = Code::all().iter().map(|code| code.name.as_str());
        name.error(format!("unknown character code `{}`", **name)).with_help(advice(name, known))
    })
}
