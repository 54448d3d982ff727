//! Why a case fails, and why a command cannot be run at all.

use std::io;
use std::path::PathBuf;
use std::process::ExitStatus;
use std::time::Duration;

use metka::tape::{Format, Hint};

use crate::{Error, Finding};

/// Why a case does not pass.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error("the command {ending}{}{last_line}", if last_line.is_empty() { "" } else { ": " })]
    Command { ending: Ending, last_line: String },
    #[error("the command has no {{capacity}}, so no volume can be filled")]
    NoCapacity,
    #[error("files extracted: {found}, not {expected}: [{}]", names.join(", "))]
    ExtractedCount { found: usize, expected: usize, names: Vec<String> },
    #[error("{}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("file \"{file}\" came out under the name of \"{name}\"")]
    WrongName { file: &'static str, name: &'static str },
    #[error(
        "file {number} \"{name}\" is wrong from byte {from}: it has {found} bytes, and \
         {expected} are expected"
    )]
    WrongBytes { number: u32, name: &'static str, from: usize, found: usize, expected: usize },
    #[error("no image was written")]
    NoImage,
    #[error("{0}")]
    Check(#[from] Error),
    #[error("{}: {}, offset {}: {}", .0.rule, .0.path.display(), .0.offset, .0.message)]
    Finding(Box<Finding>),
    #[error("files recorded: {found}, not {expected}")]
    RecordedCount { found: usize, expected: usize },
    #[error("a file is of format {found}, not {expected}")]
    WrongFormat { found: Format, expected: Format },
    #[error(
        "a data block comes after {used} bytes of labels and data on one volume, whose capacity \
         is {capacity}"
    )]
    OverCapacity { used: usize, capacity: u32 },
    #[error("the records of {name} are wrong from record {from}")]
    WrongRecords { name: String, from: usize },
}

impl Failure {
    pub(super) fn hint(&self) -> Option<Hint> {
        match self {
            Self::Check(error) => error.hint(),
            Self::Finding(finding) => finding.hint(),
            _ => None,
        }
    }
}

/// How an unsuccessful run ended.
#[derive(Debug, thiserror::Error)]
pub(super) enum Ending {
    #[error("exited with status {0}")]
    Exited(i32),
    #[error("crashed ({0})")]
    Crashed(ExitStatus),
    #[error("was stopped after {} s", .0.as_secs_f64())]
    TimedOut(Duration),
}

/// The cause of an [`Error::Command`].
#[derive(Debug, thiserror::Error)]
pub(super) enum BadCommand {
    #[error("the command is empty")]
    Empty,
    #[error("a quote is not closed in the command: {0}")]
    OpenQuote(String),
    #[error("unknown placeholder {{{name}}} in the command; use {}", known.join(", "))]
    UnknownPlaceholder { name: String, known: Vec<String> },
    #[error("cannot run {}: {cause}", program.display())]
    CannotRun { program: PathBuf, cause: io::Error },
}

#[doc(hidden)]
impl From<BadCommand> for Error {
    fn from(cause: BadCommand) -> Self {
        Self::Command(cause.to_string())
    }
}
