//! Every element of a repeated part takes at least one byte, so no count can outrun the input.

use super::mistake;
use crate::model::{Formula, Message};
use crate::{Error, Spec};

pub(super) fn check<'a>(message: &'a Message, spec: &'a Spec) -> impl Iterator<Item = Error> + 'a {
    let may_stall = message.parts.iter().filter(|part| {
        // An `each` that depends on the data is checked when it is known.
        let least =
            part.each.as_ref().map_or(Some(spec.outline(&part.element).least), Formula::number);
        let is_unbounded = !part.bounds_elements() && spec.outline(&part.element).fills;
        part.repeat.is_some() && least == Some(0) && !is_unbounded
    });
    may_stall.map(|part| {
        let message = format!("an element of `{}` may take no bytes", part.about.name);
        mistake(
            &part.about,
            message,
            "give its type a part that is always there, or add `each` with its bytes",
        )
    })
}
