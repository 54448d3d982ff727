use std::io;
use std::path::PathBuf;

use crate::host::Printable;
use crate::tape::image::Container;

/// Why a drive operation failed. Damage on the tape is not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The host could not read or write the image.
    #[error("{}: {cause}", Printable(name.display()))]
    #[non_exhaustive]
    Io {
        /// The image's name.
        name: PathBuf,
        /// The error from the host.
        cause: io::Error,
    },
    /// The write ring is out, or the image was mounted for reading only.
    #[error("{}: the tape has no write ring", Printable(name.display()))]
    #[non_exhaustive]
    NoWriteRing {
        /// The image's name.
        name: PathBuf,
    },
    /// The room beyond the end-of-tape marker is used up.
    #[error("{}: the tape has run out beyond its end-of-tape marker", Printable(name.display()))]
    #[non_exhaustive]
    TapeEnded {
        /// The image's name.
        name: PathBuf,
    },
    /// A failure injected with [`Drive::fail_write`](super::Drive::fail_write).
    #[error("{}: the write failed", Printable(name.display()))]
    #[non_exhaustive]
    WriteFailed {
        /// The image's name.
        name: PathBuf,
    },
    /// The block is empty or too long for the container.
    #[error(
        "{}: {container} cannot hold a block of {length} bytes, only of 1 to {}",
        Printable(name.display()),
        container.longest_block()
    )]
    #[non_exhaustive]
    BlockLength {
        /// The image's name.
        name: PathBuf,
        /// The container being written.
        container: Container,
        /// The block's length.
        length: usize,
    },
    /// The container cannot flag a block as bad.
    #[error("{}: {container} cannot flag a block as bad; simh and e11 can", Printable(name.display()))]
    #[non_exhaustive]
    NoFlags {
        /// The image's name.
        name: PathBuf,
        /// The container being written.
        container: Container,
    },
}
