use std::io;
use std::path::{Path, PathBuf};

use crate::host::Printable;
use crate::tape::Hint;

/// Why an image cannot be mounted. It displays as one line that starts with the image's name.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no such file.
    #[error("{}: no such file", Printable(name.display()))]
    #[non_exhaustive]
    Missing {
        /// The image's name.
        name: PathBuf,
    },
    /// The path names a folder.
    #[error("{}: this is a folder, not a tape image", Printable(name.display()))]
    #[non_exhaustive]
    Folder {
        /// The image's name.
        name: PathBuf,
    },
    /// The image holds no bytes.
    #[error("{}: the file is empty, so it is not a tape image", Printable(name.display()))]
    #[non_exhaustive]
    Empty {
        /// The image's name.
        name: PathBuf,
    },
    /// The bytes are in none of the containers.
    #[error(
        "{}: not a SIMH, E11, TPC, AWS or HET tape image: it looks like {looks_like}",
        Printable(name.display())
    )]
    #[non_exhaustive]
    Foreign {
        /// The image's name.
        name: PathBuf,
        /// What kind of file this seems to be.
        looks_like: &'static str,
        /// What to try if it is an image after all.
        hint: Option<Hint>,
    },
    /// The host could not open or read the file.
    #[error("{}: {cause}", Printable(name.display()))]
    #[non_exhaustive]
    Io {
        /// The image's name.
        name: PathBuf,
        /// The error from the host.
        cause: io::Error,
    },
}

impl Error {
    /// What the caller can change to avoid this error, if anything.
    pub fn hint(&self) -> Option<Hint> {
        match self {
            Self::Foreign { hint, .. } => *hint,
            _ => None,
        }
    }

    /// The name of the image.
    pub fn name(&self) -> &Path {
        match self {
            Self::Missing { name }
            | Self::Folder { name }
            | Self::Empty { name }
            | Self::Foreign { name, .. }
            | Self::Io { name, .. } => name,
        }
    }

    /// Whether the path exists and can be read, but is not a tape image.
    pub fn is_foreign(&self) -> bool {
        matches!(self, Self::Folder { .. } | Self::Empty { .. } | Self::Foreign { .. })
    }
}
