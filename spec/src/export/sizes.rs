//! The sizes and the offsets in a message that do not depend on the data.

use std::collections::HashMap;

use crate::Spec;
use crate::model::{Element, Message, Part};

pub(super) struct Sizes<'a> {
    spec: &'a Spec,
    /// The size of each message that has been looked at.
    known: HashMap<String, Option<usize>>,
}

impl<'a> Sizes<'a> {
    pub(super) fn new(spec: &'a Spec) -> Self {
        Self { spec, known: HashMap::new() }
    }

    pub(super) fn of_message(&mut self, message: &Message) -> Option<usize> {
        let name = &message.about.name;
        if let Some(&size) = self.known.get(name) {
            return size;
        }
        // A message that holds itself has no fixed size.
        self.known.insert(name.clone(), None);
        let size = message.parts.iter().try_fold(0, |offset, part| self.after(part, offset));
        self.known.insert(name.clone(), size);
        size
    }

    /// Where each part starts.
    pub(super) fn offsets(&mut self, message: &Message) -> Vec<Option<usize>> {
        let mut next = Some(0);
        let offsets = message.parts.iter().map(|part| {
            let after = next.and_then(|offset| self.after(part, offset));
            std::mem::replace(&mut next, after)
        });
        offsets.collect()
    }

    /// Where the next part starts, if this one starts at `offset`.
    fn after(&mut self, part: &Part, offset: usize) -> Option<usize> {
        if part.view.is_some() {
            return Some(offset);
        } else if part.condition.is_some() {
            return None;
        }
        offset.checked_add(self.of_part(part)?)?.checked_next_multiple_of(part.align.unwrap_or(1))
    }

    /// The bytes of a part when it is there, without the padding after it.
    pub(super) fn of_part(&mut self, part: &Part) -> Option<usize> {
        if let Some(length) = &part.length {
            return length.number();
        }
        let count = if part.repeat.is_some() { part.count()?.number()? } else { 1 };
        let each = match &part.each {
            Some(each) => each.number(),
            None => self.of_element(&part.element),
        };
        each?.checked_mul(count)
    }

    fn of_element(&mut self, element: &Element) -> Option<usize> {
        match element {
            Element::Fixed(_) | Element::Layout(_) => Some(self.spec.outline(element).least),
            Element::Message(name, _) => self.of_message(self.spec.message(name)?),
            Element::Cases(cases) => {
                let mut sizes = cases.cases.iter().map(|case| self.of_element(&case.element));
                let first = sizes.next()?;
                first.filter(|_| sizes.all(|size| size == first))
            }
            Element::Variable(_) | Element::Rust(_) => None,
        }
    }
}
