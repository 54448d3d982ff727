//! The path to what is being read or written, and the errors that name it.

use std::fmt::{Display, Write};

use crate::ErrorKind;
use crate::interpret::Error;
use crate::message::Fault;

#[derive(Clone, Copy)]
pub(super) enum Step<'n> {
    Part(&'n str),
    /// The padding after this part.
    Padding(&'n str),
    Index(usize),
    /// A case is a key in JSON, but no step of a path that is shown.
    Case(&'n str),
}

#[derive(Clone)]
pub(super) struct Path<'n> {
    pub(super) steps: Vec<Step<'n>>,
    /// The name of the outermost message, and its offset in the stream.
    root: (&'n str, usize),
}

impl<'n> Path<'n> {
    pub(super) const fn new(message: &'n str, offset: usize) -> Self {
        Self { steps: Vec::new(), root: (message, offset) }
    }

    /// The offset in the stream of a byte of the outermost message.
    pub(super) const fn offset(&self, at: usize) -> usize {
        self.root.1.saturating_add(at)
    }

    /// `chunks[7].body.key`
    pub(super) fn shown(&self) -> String {
        let mut text = String::new();
        for step in &self.steps {
            let dot = if text.is_empty() { "" } else { "." };
            let _ = match step {
                Step::Part(name) => write!(text, "{dot}{name}"),
                Step::Padding(name) => write!(text, "{dot}{name}_padding"),
                Step::Index(index) => write!(text, "[{index}]"),
                Step::Case(_) => Ok(()),
            };
        }
        text
    }

    /// How many parts and elements the last one lies in.
    pub(super) fn depth(&self) -> usize {
        self.steps.iter().filter(|step| !matches!(step, Step::Case(_))).count().saturating_sub(1)
    }

    /// The same as a JSON pointer.
    pub(super) fn pointer(&self) -> String {
        let step = |step: &Step<'_>| match step {
            Step::Part(name) | Step::Case(name) | Step::Padding(name) => format!("/{name}"),
            Step::Index(index) => format!("/{index}"),
        };
        self.steps.iter().map(step).collect()
    }

    /// The path of a field of the layout that it leads to. That of a fixed part has the part's name first.
    pub(super) fn of_field(&self, inner: &str, is_fixed_part: bool) -> String {
        if is_fixed_part {
            self.shown() + &inner[inner.find(['.', '[']).unwrap_or(inner.len())..]
        } else {
            format!("{}.{inner}", self.shown())
        }
    }

    fn error_at(
        &self,
        path: String,
        at: usize,
        reason: impl Display,
        kind: Option<ErrorKind>,
    ) -> Error {
        let (subject, offset) =
            (if path.is_empty() { self.root.0 } else { &path }, self.offset(at));
        Error::new(&format!("{subject} (offset {offset}) "), reason, kind).at(
            path,
            format!("offset {offset}"),
            offset,
        )
    }

    pub(super) fn fault(&self, at: usize, fault: &Fault<'_>) -> Error {
        self.error_at(self.shown(), at, fault, Some(fault.kind()))
    }

    /// An error that generated code cannot meet.
    pub(super) fn refuse(&self, at: usize, reason: impl Display) -> Error {
        self.error_at(self.shown(), at, reason, None)
    }

    /// Restates the error of a layout that starts at `at`.
    pub(super) fn in_layout(&self, at: usize, cause: &Error, is_fixed_part: bool) -> Error {
        let Some(inner) = cause.path() else {
            return self.refuse(at, format_args!("is not valid: {cause}"));
        };
        let at = at + cause.offset().unwrap_or(0);
        self.error_at(self.of_field(inner, is_fixed_part), at, cause.reason(), cause.kind())
    }
}
