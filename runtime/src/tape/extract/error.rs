use std::io;
use std::path::PathBuf;

use super::Mode;
use crate::host::Printable;
use crate::tape::read;

/// Why an extraction could not be carried out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The set cannot be read.
    #[error(transparent)]
    Read(#[from] read::Error),
    /// An output file already exists.
    #[error("{} already exists; --force overwrites it", Printable(path.display()))]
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
    #[error(
        "CSV needs a layout for the records: give --layout NAME, and --spec FILE if it is yours"
    )]
    NoLayout,
    /// A layout was given with a mode that does not use one.
    #[error("a layout gives csv or jsonl, not {mode}")]
    #[non_exhaustive]
    UnusedLayout {
        /// The mode.
        mode: Mode,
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
