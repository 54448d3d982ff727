//! A message can end, within the limit of depth, and does little work for each byte that it takes.

use std::collections::HashMap;

use metka_form::MAX_NESTING;

use super::refuse;
use crate::model::{Element, Message, Repeat};
use crate::{Error, Spec};

/// The most parts that a message may go through without taking a byte.
const MAX_WORK: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Measure {
    /// Whether some input lets it end.
    can_end: bool,
    work: usize,
}

pub(super) fn check(spec: &Spec) -> Result<(), Error> {
    let all = |of: &dyn Fn(&Message) -> Measure| -> HashMap<&str, Measure> {
        spec.messages.iter().map(|message| (message.about.name.as_str(), of(message))).collect()
    };
    // Each round carries the measures through one more level of nesting.
    let mut known = all(&|_| Measure { can_end: false, work: 0 });
    for _ in 0..MAX_NESTING {
        let next = all(&|message| measure(message, &known, spec));
        if std::mem::replace(&mut known, next) == known {
            break;
        }
    }
    spec.messages.iter().try_for_each(|Message { about, .. }| match known[about.name.as_str()] {
        Measure { can_end: false, .. } => refuse(
            about,
            format!("`{}` always holds messages more than {MAX_NESTING} deep", about.name),
            "where a message holds itself, add `if`, `count` or another case",
        ),
        Measure { work: MAX_WORK.., .. } => refuse(
            about,
            format!(
                "`{}` may go through more than {MAX_WORK} parts without taking a byte",
                about.name
            ),
            "give the messages in it a part that is always there",
        ),
        Measure { .. } => Ok(()),
    })
}

fn measure(message: &Message, known: &HashMap<&str, Measure>, spec: &Spec) -> Measure {
    let of_element = |element: &Element| match element {
        Element::Message(name, _) if let Some(inner) = spec.message(name) => {
            let Measure { can_end, work } = known[name.as_str()];
            Measure { can_end, work: if inner.outline.least == 0 { work } else { 0 } }
        }
        _ => Measure { can_end: true, work: 0 },
    };
    let mut whole = Measure { can_end: true, work: 0 };
    for part in message.parts.iter().filter(|part| part.view.is_none()) {
        let cases: Vec<_> = part.element.alternatives().into_iter().map(of_element).collect();
        let is_open = matches!(&part.element, Element::Cases(cases) if cases.unknown.is_some());
        let may_be_empty = match &part.repeat {
            Some(Repeat::Count(count)) => count.number().is_none_or(|count| count == 0),
            Some(Repeat::Rest | Repeat::Terminator(_)) => true,
            Some(Repeat::Until(_)) | None => false,
        };
        let may_be_left_out = part.condition.is_some() || may_be_empty || is_open;
        whole.can_end &= may_be_left_out || cases.iter().any(|case| case.can_end);
        let work = cases.iter().map(|case| case.work).max().unwrap_or(0);
        whole.work = (whole.work + 1 + work).min(MAX_WORK);
    }
    whole
}
