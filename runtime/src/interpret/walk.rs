//! The one walk over a layout's fields, which decoding, JSON, rows and encoding all use.

use std::borrow::Cow;
use std::convert::Infallible;
use std::fmt::Display;

use super::Error;
use super::node::{Body, Family, Field, Layout, Member, Node};
use crate::__private::Slot;
use crate::ErrorKind;

/// What is done with one layout or family. A nested one gets a visitor of its own.
pub(super) trait Visitor<'n> {
    /// What stops the walk.
    type Stop;

    /// Chooses the member of a family whose fields are visited, if any are.
    fn member(
        &mut self,
        node: &'n Node,
        family: &'n Family,
        outer: Outer<'_, 'n>,
    ) -> Result<Option<&'n Member>, Self::Stop>;

    /// Comes before the fields of a layout.
    fn layout(&mut self, _: &'n Layout, _: Outer<'_, 'n>) -> Result<(), Self::Stop> {
        Ok(())
    }

    /// Visits a field, or an element of an array.
    fn element(&mut self, element: &Element<'_, 'n>) -> Result<(), Self::Stop>;
}

/// The outcome of a step of a visitor that never stops.
pub(super) type Always<T> = Result<T, Infallible>;

/// Visits every element of every field in the order of the description. Gives the member, if the
/// node is a family that has chosen one.
#[inline]
pub(super) fn walk<'n, V: Visitor<'n>>(
    node: &'n Node,
    outer: Outer<'_, 'n>,
    visitor: &mut V,
) -> Result<Option<&'n Member>, V::Stop> {
    let (layout, member) = match &node.body {
        Body::Layout(layout) => (&**layout, None),
        Body::Family(family) => match visitor.member(node, family, outer)? {
            Some(member) => (member.node.first_layout(), Some(member)),
            None => return Ok(None),
        },
    };
    visitor.layout(layout, outer)?;
    for field in &layout.fields {
        for index in field.indices() {
            visitor.element(&Element { outer, layout, field, index })?;
        }
    }
    Ok(member)
}

/// The element that holds a node, unless that is the outermost.
pub(super) type Outer<'e, 'n> = Option<&'e Element<'e, 'n>>;

/// A field or an element of an array, and the elements that it is nested in.
#[derive(Clone, Copy)]
pub(super) struct Element<'e, 'n> {
    pub(super) outer: Outer<'e, 'n>,
    pub(super) layout: &'n Layout,
    pub(super) field: &'n Field,
    pub(super) index: Option<usize>,
}

impl<'e, 'n> Element<'e, 'n> {
    /// The tag that is blamed when none of a family's members is chosen.
    pub(super) fn of_tag(outer: Outer<'e, 'n>, family: &'n Family, bytes: &[u8]) -> Self {
        let furthest = family.members.iter().map(|member| member.tags_matched(bytes)).max();
        let first = &family.members[0];
        let layout = first.node.first_layout();
        Self {
            outer,
            layout,
            field: &layout.fields[first.tags[furthest.unwrap_or(0)]],
            index: None,
        }
    }

    #[inline]
    pub(super) fn slot(&self) -> Cow<'n, Slot> {
        self.field.element(self.index)
    }

    /// Itself, then the elements that hold it.
    pub(super) fn outward(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |element| element.outer)
    }

    /// Whether it is an overlay, or lies in one.
    pub(super) fn is_in_overlay(&self) -> bool {
        self.outward().any(|element| element.field.model.form.overlay)
    }

    pub(super) fn depth(&self) -> usize {
        self.outward().count() - usize::from(self.field.model.parent.is_none())
    }

    pub(super) fn path(&self) -> String {
        let outer = self.outer.map(|outer| outer.path() + ".").unwrap_or_default();
        let index = self.index.map(|index| format!("[{index}]")).unwrap_or_default();
        format!("{outer}{}{index}", self.field.name())
    }

    pub(super) fn position(&self) -> String {
        let (layout, field) = (&self.layout.model, &self.field.model);
        self.index.map_or_else(
            || self.field.position.clone(),
            |index| layout.position(layout.element(field, index)),
        )
    }

    pub(super) fn offset(&self) -> usize {
        self.outward().fold(0, |inner, element| element.slot().outer_offset(inner))
    }

    fn error(&self, layout: &str, kind: Option<ErrorKind>, reason: impl Display) -> Error {
        let outermost = self.outward().skip(1).last();
        let outermost = outermost.map(|x| x.field.site(x.layout.name(), x.index));
        let outermost = outermost.map(|site| format!("{site}: ")).unwrap_or_default();
        let site = format!("{outermost}{} ", self.field.site(layout, self.index));
        Error::new(&site, reason, kind).at(self.path(), self.position(), self.offset())
    }

    /// A value that is not of the field's sort.
    pub(super) fn refuse(&self, reason: impl Display) -> Error {
        self.error(self.layout.name(), None, reason)
    }

    pub(super) fn write_error(&self, cause: &crate::Error) -> Error {
        self.error(self.layout.name(), Some(cause.kind()), cause.reason_for(&self.field.expected))
    }

    #[cold]
    pub(super) fn read_error(&self, cause: &crate::Error, bytes: &[u8]) -> Error {
        self.write_error(&cause.holding(|| self.slot().excerpt(bytes)))
    }

    pub(super) fn unknown_tag(&self, family: &Node, bytes: &[u8]) -> Error {
        let cause = crate::Error::new(ErrorKind::Tag).holding(|| self.field.slot.excerpt(bytes));
        self.error(&family.name, Some(cause.kind()), cause.reason())
    }
}
