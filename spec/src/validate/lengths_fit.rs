//! A length that is a number has room for what the part holds.

use super::mistake;
use crate::model::{Element, Formula, Message};
use crate::{Error, Spec, counted};

pub(super) fn check<'a>(message: &'a Message, spec: &'a Spec) -> impl Iterator<Item = Error> + 'a {
    message.parts.iter().filter_map(|part| {
        let key = if part.repeat.is_some() { &part.each } else { &part.length };
        let (length, least) =
            (key.as_ref().and_then(Formula::number)?, spec.outline(&part.element).least);
        let is_exact = matches!(part.element, Element::Fixed(_) | Element::Layout(_));
        (length < least || (is_exact && length != least)).then(|| {
            let (length, bound) =
                (counted(length, "byte"), if is_exact { "" } else { "at least " });
            let message = format!(
                "`{}` is given {length}, but its type takes {bound}{least}",
                part.about.name
            );
            mistake(&part.about, message, "change the number, or remove it")
        })
    })
}
