use std::fmt::Display;
use std::io;
use std::ops::Range;

use metka_spec::Source;
use serde::Serialize;

use crate::host::Printable;
use crate::tape::read::Severity;

/// Why an operation on a pack or on the device tables was not carried out.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    problems: Vec<Problem>,
    hint: Option<Hint>,
}

/// What the caller can change to avoid an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// Replace the file, with [`NewPack::overwrite`](super::disk::NewPack::overwrite).
    Overwrite,
    /// Allow the overlap, with [`NewPartition::overlap`](super::disk::NewPartition::overlap).
    Overlap,
    /// First choose the label to keep, with [`Pack::repair_from`](super::disk::Pack::repair_from).
    ChooseLabel,
}

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The host could not read or write a file.
    Io,
    /// Another program has locked the image.
    Locked,
    /// The file is not a pack image, or not a dump of the tables.
    Foreign,
    /// The pack or the tables cannot be used. [`Error::problems`] has the reasons.
    Damaged,
    /// The name, address or file is taken.
    Exists,
    /// There is no such partition, pack or device.
    NotFound,
    /// A name or number cannot be stored, or makes no sense here.
    Invalid,
    /// A table, the catalogue or the pack has no room left.
    Full,
    /// The blocks belong to a partition or to the label.
    Overlap,
    /// The blocks lie outside the partition or the pack.
    Outside,
    /// Writing is forbidden.
    WriteForbidden,
    /// The operator has blocked the device, or it has no medium.
    Unavailable,
    /// The device or partition is in use.
    Busy,
    /// The device or a track of the pack has failed.
    Failed,
    /// The device had a fault that may not recur.
    Transient,
    /// The device has failed, and the order is kept until the operator decides.
    Held,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: Printable(message).to_string(), problems: Vec::new(), hint: None }
    }

    /// Quotes the line of the TOML file that caused the error.
    pub(super) fn at(self, source: &Source, span: Range<usize>) -> Self {
        Self { message: source.error(span, self.message).to_string(), ..self }
    }

    pub(super) fn io(name: impl Display, cause: &io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("{name}: {cause}"))
    }

    pub(super) fn damaged(summary: impl Display, problems: Vec<Problem>) -> Self {
        let first = problems.iter().find(|problem| problem.is_damage());
        let reason = first.map(|problem| format!(": {}", problem.message)).unwrap_or_default();
        Self { problems, ..Self::new(ErrorKind::Damaged, format_args!("{summary}{reason}")) }
    }

    /// Prefixes the message with the name of what it concerns.
    pub(super) fn about(self, subject: impl Display) -> Self {
        Self { message: format!("{}: {}", Printable(subject), self.message), ..self }
    }

    /// Adds a clause to the message.
    pub(super) fn followed_by(self, clause: impl Display) -> Self {
        Self { message: format!("{}; {}", self.message, Printable(clause)), ..self }
    }

    pub(super) fn with_hint(self, hint: Hint) -> Self {
        Self { hint: Some(hint), ..self }
    }

    /// What the caller can change to avoid this error, if anything.
    pub fn hint(&self) -> Option<Hint> {
        self.hint
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Everything found wrong, if the kind is [`ErrorKind::Damaged`].
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }
}

#[doc(hidden)]
impl From<metka_spec::Error> for Error {
    fn from(mistake: metka_spec::Error) -> Self {
        Self {
            kind: ErrorKind::Invalid,
            message: mistake.to_string(),
            problems: Vec::new(),
            hint: None,
        }
    }
}

/// Returns an error of a kind, with a formatted message.
macro_rules! refuse {
    ($kind:ident, $($message:tt)*) => {
        return Err($crate::elbrus::Error::new(
            $crate::elbrus::ErrorKind::$kind,
            format!($($message)*),
        ))
    };
}
pub(super) use refuse;

/// Something wrong or unusual in a pack or in the device tables.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// Whether an invariant is broken, or it is only unusual.
    pub severity: Severity,
    /// Where it lies in a pack's image.
    pub offset: Option<u64>,
    /// What was found, and what was expected.
    pub message: String,
}

impl Problem {
    /// The most problems of one kind that are listed. The others are counted.
    const MOST_LISTED: usize = 50;

    pub(super) fn damage(message: impl Into<String>) -> Self {
        Self { severity: Severity::Damage, offset: None, message: message.into() }
    }

    pub(super) fn note(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::damage(message) }
    }

    pub(super) fn at(self, offset: u64) -> Self {
        Self { offset: Some(offset), ..self }
    }

    /// Whether an invariant is broken.
    pub fn is_damage(&self) -> bool {
        self.severity == Severity::Damage
    }

    /// Keeps the first [`Self::MOST_LISTED`] problems, and replaces the rest by their count. All
    /// must have the same severity.
    pub(super) fn truncate(problems: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut problems = problems.into_iter();
        let mut listed: Vec<_> = problems.by_ref().take(Self::MOST_LISTED).collect();
        if let Some(next) = problems.next() {
            listed.push(Self { message: format!("and {} more", problems.count() + 1), ..next });
        }
        listed
    }
}
