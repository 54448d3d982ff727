//! From the keys as written to a valid model.
//!
//! Every mistake goes to one list. An item that has one is left out, and so is each check that
//! needs that item, so that a mistake is reported once.

mod default;
mod field;
mod layout;
mod message;
mod place;
mod rest;
mod scope;
mod shape;
mod storage;

use std::sync::Arc;

pub use message::{cases, message};
use scope::{Declared, Scope};

use crate::error::Mistakes;
use crate::model::{About, Enum, Family, Layout, Value, Variant};
use crate::syntax::{self, At, Natives, entries};
use crate::{Code, Error, Native, Spec, advice, validate};

/// The most items in a spec, and values in an enum.
const MAX_ITEMS: usize = 1024;

pub(crate) fn spec(file: &syntax::File, mistakes: &mut Mistakes) -> Option<Spec> {
    let (layouts, families) = (entries(file.layouts.as_ref()), entries(file.families.as_ref()));
    let (enums, groups) = (entries(file.enums.as_ref()), entries(file.groups.as_ref()));
    let messages = entries(file.messages.as_ref());
    let declared: Vec<_> =
        (layouts.iter().map(|(name, keys)| (name, Declared::Layout(name, keys))))
            .chain(families.iter().map(|(name, keys)| (name, Declared::Family(keys))))
            .chain(enums.iter().map(|(name, _)| (name, Declared::Enum)))
            .chain(messages.iter().map(|(name, _)| (name, Declared::Message)))
            .collect();
    if let Some((name, _)) = declared.get(MAX_ITEMS) {
        mistakes.push(name.error(format!(
            "a spec holds at most {MAX_ITEMS} layouts, families, messages and enums"
        )));
        return None;
    } else if file.faulty {
        return None;
    }
    let names: Vec<_> = declared
        .iter()
        .map(|(name, item)| (*name, !matches!(item, Declared::Enum | Declared::Message)))
        .collect();
    validate::item_names(&names, mistakes);
    for (name, group) in groups.iter().filter(|(_, group)| !group.faulty) {
        mistakes.note(required(name, "fields", group.fields.as_ref()));
    }
    let enums: Vec<_> = (enums.iter())
        .filter_map(|(name, keys)| {
            Some((name.as_str(), Arc::new(enumeration(name, keys, mistakes)?)))
        })
        .collect();
    let scope = Scope {
        file: Some(file),
        code: mistakes.note(file.code.as_ref().map(code).transpose())?,
        enums: enums.iter().cloned().collect(),
        items: declared.iter().map(|(name, item)| (name.as_str(), *item)).collect(),
        groups: groups.iter().map(|(name, group)| (name.as_str(), group)).collect(),
        ..Scope::default()
    };
    for (name, keys) in layouts {
        scope.lower(name, keys, mistakes);
    }
    let mut lowered = scope.layouts.borrow().clone();
    let is_faulty = |name: &At<String>| lowered.get(name.as_str()).is_some_and(Option::is_none);
    let families = (families.iter())
        .filter_map(|(name, keys)| Some((family(name, keys, mistakes)?, keys.members.as_ref()?)))
        .filter_map(|(family, members)| (!members.iter().any(is_faulty)).then_some(family))
        .collect();
    let mut spec = Spec {
        doc: file.doc.as_deref().cloned(),
        families,
        layouts: layouts.iter().filter_map(|(name, _)| lowered.remove(name.as_str())?).collect(),
        enums: enums.into_iter().map(|(_, choice)| choice).collect(),
        messages: Vec::new(),
    };
    message::add_all(&mut spec, messages, &scope, mistakes);
    validate::spec(&spec, mistakes);
    Some(spec)
}

/// Lowers and validates the layout of a derive.
pub fn layout(name: &At<String>, keys: &syntax::Layout, mistakes: &mut Mistakes) -> Option<Layout> {
    layout::layout(name, keys, &Scope::default(), mistakes)
}

/// Lowers and validates an enum.
pub fn enumeration(
    name: &At<String>,
    keys: &syntax::Enum,
    mistakes: &mut Mistakes,
) -> Option<Enum> {
    let values =
        (!keys.faulty).then(|| mistakes.note(required(name, "values", keys.values.as_ref())))??;
    if !(1..=MAX_ITEMS).contains(&values.len()) {
        mistakes.push(name.error(format!("`{}` must have 1 to {MAX_ITEMS} values", **name)));
        return None;
    }
    let sound = values.iter().filter(|keys| !keys.faulty);
    let choice = Enum {
        about: about(name, keys.doc.clone(), keys.source.clone(), keys.native.clone()),
        variants: sound.filter_map(|keys| mistakes.note(variant(keys))).collect(),
        open: keys.open.as_ref().is_some_and(|open| **open),
    };
    (validate::enumeration(&choice, mistakes) && choice.variants.len() == values.len())
        .then_some(choice)
}

fn variant(keys: &At<syntax::Variant>) -> Result<Variant, Error> {
    let from_label = || keys.label.as_ref().map(|label| label.with(name_for(label)));
    let name = keys.name.clone().or_else(from_label).ok_or_else(|| {
        keys.error("the value has no name").with_help("add a `name`, or a `label` in any words")
    })?;
    let written = keys.stored.as_ref().ok_or_else(|| keys.error("missing key `value`"))?;
    let value = match field::value(written)? {
        Value::Bytes(_) => return Err(written.error("a value is a whole number or a string")),
        Value::Number(number)
            if i64::try_from(number).is_err() && u64::try_from(number).is_err() =>
        {
            return Err(written.error("a value has at most 64 bits"));
        }
        value => value,
    };
    let about = about(&name, keys.doc.clone(), None, keys.native.clone());
    Ok(Variant { about, value, label: keys.label.as_deref().cloned() })
}

/// `4-byte IBM float` becomes `V4ByteIBMFloat`.
fn name_for(label: &str) -> String {
    let words = label.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let capitalised = words.flat_map(|word| {
        word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1))
    });
    let name: String = capitalised.collect();
    if name.starts_with(char::is_numeric) { format!("V{name}") } else { name }
}

/// Lowers a family.
pub fn family(name: &At<String>, keys: &syntax::Family, mistakes: &mut Mistakes) -> Option<Family> {
    const MAX_TAGS: usize = 8;
    const MAX_MEMBERS: usize = 256;

    let lowered = || {
        let (tags, members) = (
            required(name, "tag", keys.tag.as_ref())?,
            required(name, "members", keys.members.as_ref())?,
        );
        if !(1..=MAX_TAGS).contains(&tags.0.len()) {
            return Err(name.error(format!("`tag` must name 1 to {MAX_TAGS} fields")));
        } else if !(1..=MAX_MEMBERS).contains(&members.len()) {
            return Err(name.error(format!("`{}` must have 1 to {MAX_MEMBERS} members", **name)));
        }
        Ok(Family {
            about: about(name, keys.doc.clone(), keys.source.clone(), keys.native.clone()),
            tags: tags.0.iter().map(|tag| tag.value.clone()).collect(),
            members: members.iter().map(|member| member.value.clone()).collect(),
            open: keys.open.as_ref().is_none_or(|open| **open),
        })
    };
    (!keys.faulty).then(|| mistakes.note(lowered()))?
}

fn required<'a, T>(
    owner: &At<String>,
    key: &str,
    value: Option<&'a At<T>>,
) -> Result<&'a T, Error> {
    value.map(|value| &value.value).ok_or_else(|| owner.error(format!("missing key `{key}`")))
}

fn about(
    name: &At<String>,
    doc: Option<At<String>>,
    source: Option<At<String>>,
    native: Option<At<Natives>>,
) -> About {
    let natives = match native.map(|native| native.value) {
        None => Vec::new(),
        Some(Natives::One(name)) => vec![Native { language: None, name }],
        Some(Natives::ByLanguage(names)) => (names.0.into_iter())
            .map(|(language, name)| Native { language: Some(language.value), name })
            .collect(),
    };
    let (doc, source) = (doc.map(|doc| doc.value), source.map(|source| source.value));
    About { name: name.value.clone(), doc, source, natives, span: name.span.clone() }
}

fn code(name: &At<String>) -> Result<&'static Code, Error> {
    Code::named(name).ok_or_else(|| {
        let known = Code::all().iter().map(|code| code.name.as_str());
        name.error(format!("unknown character code `{}`", **name)).with_help(advice(name, known))
    })
}
