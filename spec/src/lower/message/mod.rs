//! Messages, in two steps. First every part gets its type, since an expression may look into any
//! message. Then the expressions are read.

mod checksum;
mod draft;
mod element;
mod formula;
mod names;
mod outline;
mod parse;
mod part;
mod solve;

use draft::{Draft, Drafts};
pub(super) use element::VARINTS;
use formula::Sort;
use metka_form::MAX_NESTING;
use names::Names;

use super::code;
use super::scope::Scope;
use crate::error::Mistakes;
use crate::model::{ByteOrder, Element, Message, Outline};
use crate::syntax::{self, At};
use crate::{Error, Spec, validate};

/// Adds the messages of a file to its other items. One that holds a faulty one is left out.
pub(super) fn add_all(
    spec: &mut Spec,
    written: &[(At<String>, syntax::Message)],
    scope: &Scope<'_>,
    mistakes: &mut Mistakes,
) {
    let layouts = spec.layouts.iter().map(|layout| (layout.about.name.as_str(), layout)).collect();
    let messages = (written.iter())
        .filter_map(|(name, keys)| {
            Some((name.as_str(), draft::message(name, keys, scope, mistakes)?))
        })
        .collect();
    let mut drafts = Drafts { messages, layouts, ..Drafts::default() };
    while let Some(&name) =
        drafts.messages.keys().find(|name| holds_faulty(&drafts.messages[**name], &drafts))
    {
        drafts.messages.remove(name);
    }
    outline::mark_recursion(&mut drafts.messages);
    let finished = |(name, keys): &(At<String>, _)| {
        finish(drafts.messages.get(name.as_str())?, keys, (scope, &drafts), mistakes)
    };
    let messages: Vec<_> = written.iter().filter_map(finished).collect();
    let is_whole = messages.len() == written.len();
    spec.messages = messages;
    outline::add_outlines(spec);
    if is_whole {
        validate::messages(spec, mistakes);
    }
}

fn holds_faulty(draft: &Draft, drafts: &Drafts<'_>) -> bool {
    let mut held = draft.parts.iter().flat_map(|part| part.element.alternatives());
    held.any(|x| matches!(x, Element::Message(name, _) if !drafts.messages.contains_key(&**name)))
}

/// Lowers and validates the message of a derive.
pub fn message(
    name: &At<String>,
    keys: &syntax::Message,
    mistakes: &mut Mistakes,
) -> Option<Message> {
    let scope = Scope::default();
    let draft = draft::message(name, keys, &scope, mistakes)?;
    let mut spec = Spec::of_message(finish(&draft, keys, (&scope, &Drafts::default()), mistakes)?);
    outline::add_outlines(&mut spec);
    validate::messages(&spec, mistakes);
    spec.messages.pop()
}

/// Lowers what each variant of a derived enum holds. Its `keys` have a part for each.
pub fn cases(
    name: &At<String>,
    keys: &syntax::Message,
    mistakes: &mut Mistakes,
) -> Option<Vec<Element>> {
    let code = mistakes.note(keys.code.as_ref().map(code).transpose())?;
    let settings = element::Settings { owner: name, order: None, code, source: None };
    let parts = keys.parts.iter().flat_map(|parts| parts.iter());
    let lowered = parts.map(|keys| {
        let part = element::part(keys.clone(), &settings, &Scope::default(), mistakes)?;
        mistakes.note(part::is_one_element(&part)).map(|()| part.element)
    });
    lowered.collect::<Vec<_>>().into_iter().collect()
}

fn finish(
    draft: &Draft,
    keys: &syntax::Message,
    (scope, drafts): (&Scope<'_>, &Drafts<'_>),
    mistakes: &mut Mistakes,
) -> Option<Message> {
    let names = |index| Names { scope, drafts, message: draft, index, has_last: false };
    let parts = draft.parts.iter().enumerate();
    let parts: Vec<_> =
        parts.map(|(index, x)| mistakes.note(part::lower(x, &names(index)))).collect();
    let order = mistakes.note(byte_order(keys.order.as_ref(), &names(draft.parts.len())));
    let depth = mistakes.note(keys.depth.as_ref().map(depth).transpose());
    let (mut parts, order): (Vec<_>, _) = (parts.into_iter().collect::<Option<_>>()?, order?);
    solve::add_solutions(&mut parts);
    Some(Message {
        about: draft.about.clone(),
        order,
        code: draft.code,
        args: draft.args.iter().map(|arg| arg.0.value.clone()).collect(),
        depth: depth?,
        is_origin: keys.origin.as_ref().is_some_and(|key| **key),
        checks: mistakes.note(checksum::in_order(&parts))?,
        parts,
        outline: Outline::default(),
    })
}

fn byte_order(key: Option<&At<String>>, names: &Names<'_, '_>) -> Result<ByteOrder, Error> {
    match (key, draft::fixed_order(key)) {
        (_, Some(order)) => Ok(ByteOrder::Fixed(order)),
        (Some(key), None) if key.trim() != "inherit" => {
            let (formula, _) = formula::read(key, names, Some(&Sort::Order))?;
            if formula.uses_rest() {
                return Err(key.error("a byte order cannot depend on `rest`"));
            }
            let first = formula.paths().map(|path| path.part + 1).max().unwrap_or(0);
            Ok(ByteOrder::Chosen(formula, first))
        }
        _ => Ok(ByteOrder::Inherited),
    }
}

fn depth(key: &At<usize>) -> Result<u8, Error> {
    let depth = u8::try_from(**key).ok().filter(|depth| (1..=MAX_NESTING).contains(depth));
    depth.ok_or_else(|| key.error(format!("`depth` is from 1 to {MAX_NESTING}")))
}
