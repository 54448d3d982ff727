use std::io;
use std::path::PathBuf;

use crate::host::Printable;

/// Why a drive could not do as it was told. Damage on the tape is not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The host could not read or write the image.
    #[error("{}: {cause}", Printable(name.display()))]
    #[non_exhaustive]
    Io {
        /// The image's name.
        name: PathBuf,
        /// What the host said.
        cause: io::Error,
    },
}
