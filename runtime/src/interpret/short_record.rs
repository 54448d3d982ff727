//! Fills up a record that lacks its last columns, as a line of text often does.

use std::ops::Range;

use metka_form::Absent;

use super::node::{Family, Member, Node};
use super::walk::{Always, Element, Outer, Visitor, walk};

/// Puts each field's padding in the columns from `length` on.
pub(super) fn fill(node: &Node, bytes: &mut [u8], length: usize) {
    let Ok(_) = walk(node, None, &mut Padding { bytes, length });
}

struct Padding<'b> {
    bytes: &'b mut [u8],
    length: usize,
}

impl<'n> Visitor<'n> for Padding<'_> {
    type Stop = std::convert::Infallible;

    fn member(
        &mut self,
        _: &'n Node,
        family: &'n Family,
        _: Outer<'_, 'n>,
    ) -> Always<Option<&'n Member>> {
        // The tags may be among the missing columns.
        fill(&family.members[0].node, self.bytes, self.length);
        Ok(family.choose(self.bytes))
    }

    fn element(&mut self, element: &Element<'_, 'n>) -> Always<()> {
        let (bytes, length, slot) = (&mut *self.bytes, self.length, element.slot());
        let Range { start, end } = slot.range();
        let is_blank = length <= start && slot.form.absent == Some(Absent::Spaces);
        match &element.field.nested {
            _ if end <= length || slot.form.storage.in_word || slot.form.overlay => {}
            _ if is_blank => slot.set_blank(bytes),
            Some(node) => fill(node, &mut bytes[start..end], length.saturating_sub(start)),
            None => slot.charset.fill(&mut bytes[start.max(length)..end], slot.pad()),
        }
        Ok(())
    }
}
