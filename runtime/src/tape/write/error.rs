use std::io;
use std::path::{Path, PathBuf};

use super::setting::{InvalidSetting, SettingKind};
use crate::Level;
use crate::host::Printable;
use crate::tape::image::{self, Container};
use crate::tape::{Hint, drive, read};

/// Why a tape was not written. No file has then been made or changed, unless the message says so.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is invalid, or contradicts another or the standard.
    #[error("{}", Printable(message))]
    #[non_exhaustive]
    Setting {
        /// Which setting is wrong.
        kind: SettingKind,
        /// What is wrong.
        message: String,
    },
    /// The level asked for forbids something.
    #[error("level {level} {}; {}", Printable(reason), remedy(*.would_do))]
    #[non_exhaustive]
    Level {
        /// The level asked for.
        level: Level,
        /// The requirement that is not met, with its clause.
        reason: String,
        /// The lowest level that allows the set.
        would_do: Option<Level>,
    },
    /// A record does not fit its file's format. Nothing of the refused call has been written.
    #[error("file \"{}\", record {record}: {reason}", Printable(file))]
    #[non_exhaustive]
    Record {
        /// The file's identifier.
        file: String,
        /// The record's number, from 1.
        record: u64,
        /// What is wrong with it.
        reason: String,
    },
    /// A line of a host file cannot be recorded.
    #[error("{}, line {line}: {}", Printable(path.display()), Printable(reason))]
    #[non_exhaustive]
    Line {
        /// The host file.
        path: PathBuf,
        /// The line's number, from 1.
        line: u64,
        /// What is wrong with the line.
        reason: String,
        /// What the caller can change to avoid the error.
        hint: Option<Hint>,
    },
    /// The existing contents of a volume prevent writing.
    #[error("{}: {}", Printable(path.display()), Printable(reason))]
    #[non_exhaustive]
    Protected {
        /// The volume's image.
        path: PathBuf,
        /// The kind of obstacle.
        protection: Protection,
        /// What was found.
        reason: String,
        /// What the caller can change to avoid the error.
        hint: Option<Hint>,
    },
    /// The set needs another volume, and the caller has no drive for it.
    #[error("the set needs volume {number}, and none was mounted")]
    #[non_exhaustive]
    NoVolume {
        /// Its number, from 1.
        number: usize,
    },
    /// The writer was used again after a volume had failed.
    #[error("the set cannot be continued after a failed write")]
    Abandoned,
    /// A conversion would lose something.
    #[error(
        "{}, offset {offset}: {container} cannot hold {what}",
        Printable(path.display())
    )]
    #[non_exhaustive]
    Unconvertible {
        /// The original.
        path: PathBuf,
        /// The offset of the object in the original.
        offset: u64,
        /// The container being written.
        container: Container,
        /// A description of the object.
        what: String,
    },
    /// A plan file has a mistake.
    #[error(transparent)]
    Plan(#[from] metka_spec::Error),
    /// The host could not read or write a file.
    #[error("{}: {cause}", Printable(path.display()))]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The error from the host.
        cause: io::Error,
    },
    /// An image cannot be mounted.
    #[error(transparent)]
    Image(#[from] image::Error),
    /// A drive failed.
    #[error(transparent)]
    Drive(#[from] drive::Error),
    /// A volume could not be read.
    #[error(transparent)]
    Read(#[from] read::Error),
}

/// Why a volume may not be written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Protection {
    /// It holds something, and the caller has not asked to overwrite that.
    Occupied,
    /// Its VOL1 would change, and the caller has not asked to relabel it (GOST 3.4).
    VolumeLabel,
    /// A file on it has not expired (GOST 3.5.7).
    Unexpired,
    /// The volume or one of its files restricts access, and the caller has not declared the owner's
    /// consent.
    Accessibility,
    /// It is not the undamaged last volume of a labelled set, so no file can be appended.
    NoEnd,
    /// Another writer holds it.
    InUse,
}

impl Error {
    /// What the caller can change to avoid this error, if anything.
    pub fn hint(&self) -> Option<Hint> {
        match self {
            Self::Line { hint, .. } | Self::Protected { hint, .. } => *hint,
            Self::Unconvertible { .. } => Some(Hint::Lossy),
            Self::Image(error) | Self::Read(read::Error::Image(error)) => error.hint(),
            _ => None,
        }
    }

    pub(super) fn io(path: &Path, cause: io::Error) -> Self {
        Self::Io { path: path.to_owned(), cause }
    }

    /// Prefixes the message of a setting error with the file or path that it concerns.
    pub(super) fn about(self, subject: impl std::fmt::Display) -> Self {
        match self {
            Self::Setting { kind, message } => {
                Self::Setting { kind, message: format!("{subject}: {message}") }
            }
            other => other,
        }
    }
}

/// Settings are checked before a label or control word is built, so this conversion is only a
/// fallback.
impl From<crate::Error> for Error {
    fn from(error: crate::Error) -> Self {
        InvalidSetting::Layout(error).into()
    }
}

#[doc(hidden)]
impl From<InvalidSetting> for Error {
    fn from(cause: InvalidSetting) -> Self {
        Self::Setting { kind: cause.kind(), message: cause.to_string() }
    }
}

fn remedy(would_do: Option<Level>) -> String {
    would_do.map_or("no level allows this set".into(), |level| format!("use level {level} instead"))
}
