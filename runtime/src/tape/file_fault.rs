use std::io;

/// Why a host file cannot be used, although the host itself reported no error.
#[derive(Debug, thiserror::Error)]
pub(super) enum FileFault {
    #[error("a gzip image cannot be written to; unpack it first")]
    Gzip,
    #[error("a stream cannot be written to")]
    Stream,
    #[error("the image is read-only, like a tape with no write ring")]
    ReadOnly,
    #[error("this is not an ordinary file")]
    NotOrdinary,
    #[error("this is a folder; name the files in it")]
    Folder,
    #[error("the file changed while it was being recorded")]
    InputChanged,
    #[error("another program changed the image meanwhile")]
    ImageChanged,
}

impl From<FileFault> for io::Error {
    fn from(fault: FileFault) -> Self {
        let kind = match fault {
            FileFault::Gzip | FileFault::Stream => io::ErrorKind::Unsupported,
            FileFault::ReadOnly => io::ErrorKind::PermissionDenied,
            _ => io::ErrorKind::Other,
        };
        Self::new(kind, fault)
    }
}
