//! What the fields of a layout may refer to.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::sync::Arc;

use super::message::VARINTS;
use crate::model::{Class, Content, Enum, Layout};
use crate::syntax::{self, At, Type, entries};
use crate::{Code, Error, advice};

/// The items of a spec file, as far as they have been lowered. A derive has the empty scope.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) file: Option<&'a syntax::File>,
    pub(super) code: Option<&'static Code>,
    /// The enums that have no mistake.
    pub(super) enums: HashMap<&'a str, Arc<Enum>>,
    pub(super) items: HashMap<&'a str, Declared<'a>>,
    pub(super) groups: HashMap<&'a str, &'a syntax::Group>,
    /// The layouts that have been started. One that is not finished, or has a mistake, is `None`.
    pub(super) layouts: RefCell<HashMap<&'a str, Option<Layout>>>,
    /// The layouts that wait for the size of the next one.
    pub(super) waiting: RefCell<Vec<&'a str>>,
    pub(super) totals: Cell<Totals>,
}

/// An item as it is written.
#[derive(Clone, Copy)]
pub(super) enum Declared<'a> {
    Layout(&'a At<String>, &'a syntax::Layout),
    Family(&'a syntax::Family),
    Enum,
    Message,
}

/// How much the layouts have asked for so far. Groups let a small file ask for any amount.
#[derive(Default, Clone, Copy)]
pub(super) struct Totals {
    pub(super) fields: usize,
    /// The memory that the fields take, each with its own copy of what it shares.
    pub(super) text: usize,
    pub(super) bytes: usize,
    pub(super) is_over_a_limit: bool,
}

impl<'a> Scope<'a> {
    pub(super) fn group(&self, name: &At<String>) -> Result<&'a syntax::Group, Error> {
        self.groups.get(name.as_str()).copied().ok_or_else(|| {
            let mut known: Vec<_> = self.groups.keys().copied().collect();
            known.sort_unstable();
            name.error(format!("unknown group `{}`", **name)).with_help(advice(name, known))
        })
    }

    pub(super) fn content(&self, kind: &Type, keys: &At<syntax::Field>) -> Result<Content, Error> {
        match kind {
            Type::Rust(name) => Ok(Content::Rust(name.clone())),
            Type::Named(name) if let Some(choice) = self.enums.get(name.as_str()) => {
                Ok(Content::Enum(choice.clone()))
            }
            Type::Named(name)
                if matches!(self.items.get(name.as_str()), Some(Declared::Message))
                    || VARINTS.iter().any(|varint| varint.0 == name) =>
            {
                Err(keys
                    .error(format!("a `{name}` has no fixed size, so it cannot be in a layout"))
                    .with_help("make the layout a message"))
            }
            Type::Named(name) if self.items.contains_key(name.as_str()) => {
                Ok(Content::Nested(name.clone()))
            }
            Type::Named(name) => {
                let mut defined: Vec<_> = self.items.keys().copied().collect();
                defined.sort_unstable();
                let key = keys.kind.as_ref().map_or_else(|| keys.with(()), |key| key.with(()));
                let plain = name.strip_suffix("le").or(name.strip_suffix("be"));
                let help = match plain.filter(|plain| Type::names().any(|known| known == *plain)) {
                    Some(plain) => {
                        format!("write `type = \"{plain}\"`, and give the byte order with `order`")
                    }
                    None if name == "varint" => {
                        "in a message, write `leb128`, `sleb128` or `vlq`".to_owned()
                    }
                    None => advice(name, defined.into_iter().chain(Type::names())),
                };
                Err(key.error(format!("unknown type `{name}`")).with_help(help))
            }
            _ => Ok(Content::Scalar),
        }
    }

    /// Whether the type is an enum whose mistake has been reported.
    pub(super) fn is_faulty_enum(&self, kind: &Type) -> bool {
        let Type::Named(name) = kind else { return false };
        matches!(self.items.get(name.as_str()), Some(Declared::Enum))
            && !self.enums.contains_key(name.as_str())
    }

    /// Takes `class` and `chars` out of the keys.
    pub(super) fn class(&self, keys: &mut syntax::Field) -> Result<Class, Error> {
        let name = match (keys.class.take(), keys.chars.take()) {
            (None, None) => return Ok(Class::Graphic),
            (None, Some(chars)) => return Class::listed(&chars, &chars),
            (Some(name), None) => name,
            (Some(_), Some(chars)) => {
                return Err(chars
                    .error("the field has both `class` and `chars`")
                    .with_help("keep one"));
            }
        };
        let classes = entries(self.file.and_then(|file| file.classes.as_ref()));
        match (name.as_str(), classes.iter().find(|(known, _)| **known == *name)) {
            (_, Some((_, chars))) => Class::listed(&name, chars),
            ("graphic", None) => Ok(Class::Graphic),
            ("any", None) => Ok(Class::Any),
            (unknown, None) => {
                let defined = classes.iter().map(|(name, _)| name.as_str());
                let help = advice(unknown, ["graphic", "any"].into_iter().chain(defined));
                Err(name.error(format!("unknown class `{unknown}`")).with_help(help))
            }
        }
    }
}
