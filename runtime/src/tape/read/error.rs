use std::path::PathBuf;

use crate::host::Printable;
use crate::tape::Hint;
use crate::tape::drive::{self, Drive};
use crate::tape::image;

/// Why a set cannot be read. Damage is never an error: it is a [`Problem`](super::Problem).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No image was given.
    #[error("no image was given")]
    NoImage,
    /// An image cannot be opened, or is not a tape.
    #[error(transparent)]
    Image(#[from] image::Error),
    /// The host failed to read an image.
    #[error("{}: cannot read the image", Printable(.path.display()))]
    #[non_exhaustive]
    Drive {
        /// The image.
        path: PathBuf,
        /// The failure.
        source: drive::Error,
    },
    /// The set has more files than [`Options::max_files`](super::Options::max_files) allows in a
    /// listing.
    #[error("{}: the set has more than the limit of {limit} files", Printable(.path.display()))]
    #[non_exhaustive]
    TooManyFiles {
        /// The image that was being read.
        path: PathBuf,
        /// The limit.
        limit: u64,
    },
}

impl Error {
    /// What the caller can change to avoid this error, if anything.
    pub fn hint(&self) -> Option<Hint> {
        match self {
            Self::Image(error) => error.hint(),
            Self::TooManyFiles { .. } => Some(Hint::MaxFiles),
            Self::NoImage | Self::Drive { .. } => None,
        }
    }

    pub(super) fn of_drive(drive: &Drive, source: drive::Error) -> Self {
        Self::Drive { path: drive.name().to_owned(), source }
    }
}
