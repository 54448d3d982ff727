//! Errors of the interpreter.

use std::fmt;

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
    location: Option<Location>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Location {
    path: String,
    position: String,
    offset: usize,
}

impl Error {
    /// `subject` names what is at fault, and is followed by the reason.
    pub(super) fn new(subject: &str, reason: impl fmt::Display, kind: Option<ErrorKind>) -> Self {
        let message = format!("{subject}{reason}");
        Self(Box::new(Details { message, reason: subject.len(), kind, location: None }))
    }

    pub(super) fn at(mut self, path: String, position: String, offset: usize) -> Self {
        self.0.location = Some(Location { path, position, offset });
        self
    }

    pub(super) fn other(message: impl fmt::Display) -> Self {
        Self::new("", message, None)
    }

    pub(super) fn length(layout: &str, size: usize, found: usize) -> Self {
        let cause = crate::Error::length(size, found);
        Self::new("", format_args!("{layout} {cause}"), Some(cause.kind()))
    }

    /// The sort of fault, where generated code could meet it too.
    pub fn kind(&self) -> Option<ErrorKind> {
        self.0.kind
    }

    /// The field at fault: `hours`, `address.channel`, `months[2]`.
    pub fn path(&self) -> Option<&str> {
        self.0.location.as_ref().map(|location| location.path.as_str())
    }

    /// Its place in its own layout, as the source document prints it.
    pub fn position(&self) -> Option<&str> {
        self.0.location.as_ref().map(|location| location.position.as_str())
    }

    /// Its first byte, counted from 0 in the outermost layout.
    pub fn offset(&self) -> Option<usize> {
        self.0.location.as_ref().map(|location| location.offset)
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
