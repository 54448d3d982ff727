//! Whatever reads to the end of a length has one that ends where it should.

use metka_form::VarintFormat;

use super::mistake;
use crate::model::{Element, Message, Part, VariableKind};
use crate::{Error, Spec};

pub(super) fn check(message: &Message, spec: &Spec) -> Vec<Error> {
    let last = message.parts.iter().rposition(|part| part.view.is_none());
    let parts = message.parts.iter().enumerate();
    parts.filter_map(|(index, part)| of_part(part, last.is_some_and(|x| index < x), spec)).collect()
}

fn of_part(part: &Part, is_followed: bool, spec: &Spec) -> Option<Error> {
    let (about, name) = (&part.about, &part.about.name);
    let key = if part.repeat.is_some() { "each" } else { "length" };
    let open = part.element.alternatives().into_iter().filter(|x| spec.outline(x).fills);
    // A message may be open in the last part, so it must not hide a case that never may.
    let open = open.min_by_key(|x| matches!(x, Element::Message(..)));
    let open = open.filter(|_| !part.bounds_elements());
    let (message, help) = match open {
        Some(Element::Variable(variable)) => {
            // For a case and for a binary number, `until` would make a list.
            let is_binary = matches!(variable.kind, VariableKind::Number(VarintFormat::Binary, _));
            let may_be_ended = !is_binary && part.switch.is_none();
            let until = if may_be_ended { ", or the byte that ends it: `until = 0`" } else { "" };
            (
                format!("nothing says where `{name}` ends"),
                format!("add `{key}`, which may be a number or an expression{until}"),
            )
        }
        Some(Element::Message(inner, _))
            if part.repeat.is_some() || is_followed || part.align.is_some() =>
        {
            (
                format!(
                    "`{inner}` reads to the end with \"rest\", but nothing bounds it in `{name}`"
                ),
                format!("add `{key}` to this part"),
            )
        }
        // Of two parts that take the rest, the conditions may let only one be there.
        _ if part.takes_rest()
            && ((is_followed && part.condition.is_none()) || part.align.is_some()) =>
        {
            (
                format!("`{name}` takes the \"rest\", and nothing bounds it before what follows"),
                "give it a `length`, such as \"rest - 4\" where 4 bytes follow".to_owned(),
            )
        }
        _ => return None,
    };
    Some(mistake(about, message, help))
}
