//! The headings of a table of records.

use super::node::{Family, Member, Node};
use super::walk::{Always, Element, Outer, Visitor, walk};

pub(super) fn names(node: &Node) -> Vec<String> {
    let mut names = Names(Vec::with_capacity(node.width));
    let Ok(_) = walk(node, None, &mut names);
    names.0
}

struct Names(Vec<String>);

impl<'n> Visitor<'n> for Names {
    type Stop = std::convert::Infallible;

    fn member(
        &mut self,
        _: &'n Node,
        family: &'n Family,
        outer: Outer<'_, 'n>,
    ) -> Always<Option<&'n Member>> {
        let outer = outer.map(|outer| outer.path() + ".").unwrap_or_default();
        self.0.extend(family.columns.iter().map(|name| format!("{outer}{name}")));
        Ok(None)
    }

    fn element(&mut self, element: &Element<'_, 'n>) -> Always<()> {
        match &element.field.nested {
            _ if element.field.width == 0 => {}
            Some(node) => _ = walk(node, Some(element), self)?,
            None => self.0.push(element.path()),
        }
        Ok(())
    }
}
