use std::io;
use std::path::PathBuf;

use super::Mode;
use crate::Code;
use crate::host::Printable;
use crate::tape::{Hint, read};

/// Why an extraction could not be carried out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The set cannot be read.
    #[error(transparent)]
    Read(#[from] read::Error),
    /// An output file already exists.
    #[error("{} already exists", Printable(path.display()))]
    #[non_exhaustive]
    Exists {
        /// The file.
        path: PathBuf,
    },
    /// A file would replace a folder, or an image that is being read.
    #[error("{} is {what}; extract into another folder", Printable(path.display()))]
    #[non_exhaustive]
    Protected {
        /// The file.
        path: PathBuf,
        /// What exists at that path.
        what: &'static str,
    },
    /// No file has the number or name asked for.
    #[error("the set has no file numbered or named \"{}\"", Printable(wanted))]
    #[non_exhaustive]
    NoSuchFile {
        /// The number or name.
        wanted: String,
    },
    /// CSV was asked for without a layout.
    #[error("CSV needs a layout for the records")]
    NoLayout,
    /// A layout was given with a mode that does not use one.
    #[error("a layout gives csv or jsonl, not {mode}")]
    #[non_exhaustive]
    UnusedLayout {
        /// The mode.
        mode: Mode,
    },
    /// The code is UTF-16, which is read only in the fields of a layout.
    #[error("records in {code} can be read as text only by a layout")]
    #[non_exhaustive]
    UnsupportedCode {
        /// The code.
        code: Code,
    },
    /// The layout cannot be read in the file's code.
    #[error(transparent)]
    Layout(#[from] crate::interpret::Error),
    /// The host failed to write.
    #[error("cannot write {}", Printable(path.display()))]
    #[non_exhaustive]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// The error from the host.
        source: io::Error,
    },
}

impl Error {
    /// What the caller can change to avoid this error, if anything.
    pub fn hint(&self) -> Option<Hint> {
        match self {
            Self::Read(error) => error.hint(),
            Self::Exists { .. } => Some(Hint::Overwrite),
            Self::NoLayout => Some(Hint::Layout),
            Self::UnsupportedCode { .. } => Some(Hint::CodeOrData),
            _ => None,
        }
    }
}
