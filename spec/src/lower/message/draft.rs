//! A message whose parts have their names and types, but not yet their expressions.

use std::collections::{HashMap, HashSet};

use metka_form::Order;

use super::element::{self, Settings};
use super::formula::Sort;
use crate::error::Mistakes;
use crate::lower::scope::Scope;
use crate::lower::{about, code, place, required};
use crate::model::{About, Element, Layout};
use crate::syntax::{self, At, FlagOr, Keys, Literal, Type};
use crate::{Code, Error, advice, validate};

/// The most parts in a message.
const MAX_PARTS: usize = 4096;
/// The most arguments of a message, which the runtime has room for.
pub(super) const MAX_ARGS: usize = 8;

/// What a path in an expression may lead through.
pub(super) struct Drafts<'a> {
    pub(super) messages: HashMap<&'a str, Draft>,
    pub(super) layouts: HashMap<&'a str, &'a Layout>,
    /// What lies within a type that only the compiler knows.
    pub(super) unknown: Element,
}

pub(super) struct Draft {
    pub(super) about: About,
    pub(super) code: Option<&'static Code>,
    pub(super) args: Vec<(At<String>, Sort)>,
    pub(super) parts: Vec<PartDraft>,
}

pub(super) struct PartDraft {
    pub(super) about: About,
    pub(super) element: Element,
    /// Whether it is repeated, and is not an array that a field holds.
    pub(super) is_list: bool,
    /// Its keys, without those that the element has used.
    pub(super) keys: At<syntax::Part>,
}

impl PartDraft {
    pub(super) fn is_view(&self) -> bool {
        self.keys.own.at.is_some() || self.keys.field.overlay.is_some()
    }
}

impl Default for Drafts<'_> {
    fn default() -> Self {
        let unknown = Element::Rust(String::new());
        Self { messages: HashMap::new(), layouts: HashMap::new(), unknown }
    }
}

/// The byte order, if the key names one.
pub(super) fn fixed_order(key: Option<&At<String>>) -> Option<Order> {
    match key.map(|key| key.trim()) {
        None | Some("big") => Some(Order::Big),
        Some("little") => Some(Order::Little),
        Some(_) => None,
    }
}

pub(super) fn message(
    name: &At<String>,
    keys: &syntax::Message,
    scope: &Scope<'_>,
    mistakes: &mut Mistakes,
) -> Option<Draft> {
    let written =
        (!keys.faulty).then(|| mistakes.note(required(name, "parts", keys.parts.as_ref())))??;
    let code = mistakes.note(keys.code.as_ref().map(code).transpose())?.or(scope.code);
    let args = mistakes.note(arguments(keys, scope))?;
    let mut written = mistakes.note(with_groups(written, scope))?;
    name_the_nameless(&mut written);

    let order = fixed_order(keys.order.as_ref());
    let settings = Settings { owner: name, order, code, source: keys.source.clone() };
    let (mut parts, mut offset) = (Vec::new(), Some(0));
    let count = written.len();
    for mut keys in written {
        let part = mistakes
            .note(columns_as_length(&mut keys.value, offset))
            .and_then(|()| element::part(keys, &settings, scope, mistakes));
        offset =
            offset.zip(part.as_ref().and_then(|part| fixed_size(part, scope))).map(|x| x.0 + x.1);
        parts.extend(part);
    }
    let paddings = parts.iter().filter(|part| part.keys.own.align.is_some());
    let paddings = paddings.map(|x| x.keys.with(format!("{}_padding", x.about.name)));
    let names = parts.iter().map(|part| part.keys.with(part.about.name.clone()));
    let names = args.iter().map(|arg| arg.0.clone()).chain(names).chain(paddings);
    let about = about(name, keys.doc.clone(), keys.source.clone(), keys.native.clone());
    (validate::part_names(names, mistakes) && parts.len() == count).then_some(Draft {
        about,
        code,
        args,
        parts,
    })
}

fn arguments(keys: &syntax::Message, scope: &Scope<'_>) -> Result<Vec<(At<String>, Sort)>, Error> {
    let Some(args) = &keys.args else { return Ok(Vec::new()) };
    if args.0.len() > MAX_ARGS {
        return Err(args.error(format!("a message has at most {MAX_ARGS} `args`")));
    }
    let sort = |kind: &At<String>| match (kind.as_str(), scope.enums.get(kind.as_str())) {
        ("int", _) => Ok(Sort::Number),
        ("bool", _) => Ok(Sort::Condition),
        (_, Some(choice)) if !choice.is_text() => Ok(Sort::Enum(choice.clone())),
        (path, _) if scope.file.is_none() && path.starts_with(char::is_uppercase) => {
            Ok(Sort::Rust(Some(path.to_owned())))
        }
        _ => Err(kind.error("an argument is an `int`, a `bool` or an enum of numbers")),
    };
    let typed = args
        .0
        .iter()
        .map(|(name, kind)| Ok((name.clone(), kind.as_ref().map_or(Ok(Sort::Number), sort)?)));
    typed.collect()
}

/// The parts, with the fields of each group in its place.
fn with_groups(
    parts: &[At<syntax::Part>],
    scope: &Scope<'_>,
) -> Result<Vec<At<syntax::Part>>, Error> {
    let as_part = |field: &At<syntax::Field>| {
        let mut part = syntax::Part { field: field.value.clone(), ..syntax::Part::default() };
        let literal = |key: At<usize>| key.with(Literal::Integer(*key as i128));
        part.own.length = part.field.length.take().map(literal);
        part.own.count = part.field.count.take().map(literal);
        field.with(part)
    };
    let mut all = Vec::new();
    for part in parts {
        match &part.field.group {
            None => all.push(part.clone()),
            Some(name) if part.given().count() > 1 => {
                return Err(name.error("`group` stands alone").with_help("remove the other keys"));
            }
            Some(name) => {
                let group = scope.group(name)?;
                all.extend(group.fields.iter().flat_map(|fields| fields.iter()).map(as_part));
            }
        }
        if all.len() > MAX_PARTS {
            return Err(part.error(format!("a message has at most {MAX_PARTS} parts")));
        }
    }
    Ok(all)
}

/// Names constants, blanks and reserved parts as a layout does.
fn name_the_nameless(parts: &mut [At<syntax::Part>]) {
    let names = parts.iter().filter_map(|part| part.field.name.as_deref().cloned());
    let (mut taken, mut numbers): (HashSet<_>, _) = (names.collect(), HashMap::new());
    for part in parts.iter_mut().filter(|part| part.field.name.is_none()) {
        let stem = match part.field.kind.as_deref() {
            _ if part.field.constant.is_some() => "constant",
            Some(Type::Reserved) => "reserved",
            Some(Type::Blank) => "blank",
            _ => continue,
        };
        let mut free = numbers.entry(stem).or_insert(1..).filter_map(|number| {
            let name = if number == 1 { stem.to_owned() } else { format!("{stem}_{number}") };
            taken.insert(name.clone()).then_some(name)
        });
        part.value.field.name = free.next().map(|name| part.with(name));
    }
}

/// `offset` is where the part starts, if that does not depend on the data.
fn columns_as_length(keys: &mut syntax::Part, offset: Option<usize>) -> Result<(), Error> {
    keys.field.overlay.take_if(|key| matches!(**key, FlagOr::Flag(false)));
    let Some(columns) = keys.field.columns.take() else { return Ok(()) };
    let (first, last) = place::range(&columns)?;
    let problem = match offset {
        _ if keys.own.length.is_some() => "the part has both `columns` and `length`".to_owned(),
        _ if keys.own.at.is_some() || keys.field.overlay.is_some() => {
            "a view has no columns".to_owned()
        }
        None => "the columns of this part depend on the data".to_owned(),
        Some(offset) if first != offset + 1 || last < first => {
            format!("the part starts at column {}, after the one before it", offset + 1)
        }
        Some(_) => {
            keys.own.length = Some(columns.with(Literal::Integer((last + 1 - first) as i128)));
            return Ok(());
        }
    };
    Err(columns.error(problem).with_help("give its `length` instead of `columns`"))
}

/// The bytes that a part always takes.
fn fixed_size(part: &PartDraft, scope: &Scope<'_>) -> Option<usize> {
    let own = &part.keys.own;
    match &part.element {
        _ if part.is_view() => Some(0),
        _ if part.is_list || own.condition.is_some() || own.align.is_some() => None,
        Element::Fixed(fixed) => Some(fixed.layout.size),
        Element::Layout(name) => scope.size_of(&part.keys.with(name), &mut Mistakes::default()),
        Element::Variable(_) | Element::Message(..) | Element::Cases(_) | Element::Rust(_) => None,
    }
}

/// The index of the part that a key names.
pub(super) fn find(parts: &[PartDraft], name: &At<&str>) -> Result<usize, Error> {
    let names = || parts.iter().map(|part| part.about.name.as_str());
    names().position(|known| known == **name).ok_or_else(|| {
        name.error(format!("no part is called `{}`", **name)).with_help(advice(name, names()))
    })
}
