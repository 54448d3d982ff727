//! Errors of the interpreter, and the trail of fields that they are told from.

use std::fmt;

use super::node::{Family, Field, Layout, Node};
use crate::ErrorKind;

/// Why a codec could not be made, a field was not read, or a value was not written.
///
/// For a field, the message is that of [`metka::Error`](crate::Error).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    message: String,
    /// Where in the message the reason starts.
    reason: usize,
    kind: Option<ErrorKind>,
    place: Option<Place>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Place {
    path: String,
    position: String,
    offset: usize,
}

impl Error {
    pub(super) fn other(message: String) -> Self {
        Self(Box::new(Details { message, reason: 0, kind: None, place: None }))
    }

    pub(super) fn length(node: &Node, found: usize) -> Self {
        let cause = crate::Error::length(node.size, found);
        let mut error = Self::other(format!("{} {cause}", node.name));
        error.0.kind = Some(cause.kind());
        error
    }

    /// The sort of fault, where generated code could meet it too.
    pub fn kind(&self) -> Option<ErrorKind> {
        self.0.kind
    }

    /// The field at fault: `hours`, `address.channel`, `months[2]`.
    pub fn path(&self) -> Option<&str> {
        self.0.place.as_ref().map(|place| place.path.as_str())
    }

    /// Its place in its own layout, as the source document prints it.
    pub fn position(&self) -> Option<&str> {
        self.0.place.as_ref().map(|place| place.position.as_str())
    }

    /// Its first byte, counted from 0 in the outermost layout.
    pub fn offset(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.offset)
    }

    /// The message without the field's name and position.
    pub fn reason(&self) -> &str {
        &self.0.message[self.0.reason..]
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

/// A field or an element, and the fields that it is nested in.
#[derive(Clone, Copy)]
pub(super) struct Trail<'t, 'n> {
    pub(super) outer: Option<&'t Self>,
    pub(super) layout: &'n Layout,
    pub(super) field: &'n Field,
    pub(super) index: Option<usize>,
}

impl<'t, 'n> Trail<'t, 'n> {
    /// One for each element of each field.
    pub(super) fn all(outer: Option<&'t Self>, layout: &'n Layout) -> impl Iterator<Item = Self> {
        layout.fields.iter().flat_map(move |field| {
            field.indices().map(move |index| Self { outer, layout, field, index })
        })
    }

    /// The tag that is blamed when none of a family's members is chosen.
    pub(super) fn of_tag(outer: Option<&'t Self>, family: &'n Family, bytes: &[u8]) -> Self {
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

    fn outward(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |trail| trail.outer)
    }

    pub(super) fn depth(&self) -> usize {
        self.outward().count() - usize::from(self.field.model.parent.is_none())
    }

    pub(super) fn path(&self) -> String {
        self.field.path(&self.outer.map(Self::path).unwrap_or_default(), self.index)
    }

    pub(super) fn position(&self) -> String {
        let (layout, field) = (&self.layout.model, &self.field.model);
        match self.index.map(|index| layout.element_start(field, index)) {
            Some(start) => layout.position(start..start + field.width),
            None => self.field.position.clone(),
        }
    }

    pub(super) fn offset(&self) -> usize {
        self.outward().fold(0, |inner, trail| trail.field.element(trail.index).outer_offset(inner))
    }

    fn error(&self, layout: &str, kind: Option<ErrorKind>, reason: impl fmt::Display) -> Error {
        let outermost = self.outward().skip(1).last();
        let outermost = outermost.map(|x| x.field.site(&x.layout.model.about.name, x.index));
        let outermost = outermost.map(|site| format!("{site}: ")).unwrap_or_default();
        let site = format!("{outermost}{} ", self.field.site(layout, self.index));
        let place = Place { path: self.path(), position: self.position(), offset: self.offset() };
        let (message, reason) = (format!("{site}{reason}"), site.len());
        Error(Box::new(Details { message, reason, kind, place: Some(place) }))
    }

    /// A value that is not of the field's sort.
    pub(super) fn refuse(&self, reason: impl fmt::Display) -> Error {
        self.error(&self.layout.model.about.name, None, reason)
    }

    pub(super) fn unwritten(&self, cause: &crate::Error) -> Error {
        let reason = cause.reason_for(&self.field.expected);
        self.error(&self.layout.model.about.name, Some(cause.kind()), reason)
    }

    #[cold]
    pub(super) fn unread(&self, cause: &crate::Error, bytes: &[u8]) -> Error {
        self.unwritten(&cause.holding(|| self.field.element(self.index).found(bytes)))
    }

    pub(super) fn unknown_tag(&self, family: &Node, bytes: &[u8]) -> Error {
        let cause = crate::Error::new(ErrorKind::Tag).holding(|| self.field.slot.found(bytes));
        self.error(&family.name, Some(cause.kind()), cause.reason())
    }
}
