use std::io;
use std::path::{Path, PathBuf};

use metka::Standard;
use metka::host::Printable;
use metka::tape::{Hint, drive, read};

/// Why no verdict could be given. A tape or a program that does not conform is no error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The standard is not one of [`STANDARDS`](crate::STANDARDS).
    #[error("there are no rules for {}; use gost or bn", .0.title())]
    Standard(Standard),
    /// A volume set cannot be read.
    #[error(transparent)]
    Read(#[from] read::Error),
    /// A tape of the test kit cannot be recorded.
    #[error(transparent)]
    Drive(#[from] drive::Error),
    /// The host failed to read or write a file.
    #[error("{}: {cause}", Printable(path.display()))]
    #[non_exhaustive]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// The error from the host.
        cause: io::Error,
    },
    /// The folder for the test kit holds something else.
    #[error("{}: the folder is not empty; name a new one", Printable(.0.display()))]
    Occupied(PathBuf),
    /// The command under test is malformed, or cannot be started.
    #[error("{}", Printable(.0))]
    Command(String),
}

impl Error {
    /// What the caller can change to avoid this error, if anything.
    pub fn hint(&self) -> Option<Hint> {
        match self {
            Self::Read(read::Error::Image(error)) => error.hint(),
            _ => None,
        }
    }

    /// Returns a closure for `map_err` that attaches `path` to an I/O error.
    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { path: path.to_owned(), cause }
    }
}
