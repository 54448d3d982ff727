//! A host file, which is read once to choose its format and once to record it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::Code;
use crate::host::Temporary;
use crate::tape::Hint;
use crate::tape::file_fault::FileFault;
use crate::tape::write::{Error, TextEncoding};

/// How much is read at a time.
pub(super) const CHUNK: usize = 128 << 10;

#[derive(Debug)]
pub(super) struct Input {
    pub(super) path: PathBuf,
    pub(super) size: u64,
    /// A copy of what came through a pipe.
    spool: Option<Temporary>,
}

/// The cause of an [`Error::Line`].
#[derive(Debug, thiserror::Error)]
pub(super) enum LineCause {
    #[error("a control character shows that this is not text")]
    Control,
    #[error("the text is not in {}", .0.name())]
    Malformed(TextEncoding),
    #[error("the code {code} has no \"{character}\" (U+{:04X})", u32::from(*character))]
    Lacking { code: Code, character: char },
    #[error("it has {length} bytes: {error}")]
    TooLong { length: usize, error: Error },
    /// The writer refused the record, with this reason.
    #[error("{0}")]
    Refused(String),
}

impl Input {
    pub(super) fn new(path: &Path) -> Result<Self, Error> {
        let examine = || {
            let found = path.metadata()?;
            if found.is_dir() {
                return Err(FileFault::Folder.into());
            }
            let file = File::open(path)?;
            // Some hosts report size 0 for files that are generated as they are read.
            if !found.is_file() || (found.len() == 0 && File::open(path)?.read(&mut [0])? > 0) {
                return Self::stream(path, file);
            }
            Ok(Self { path: path.to_owned(), size: found.len(), spool: None })
        };
        examine().map_err(|cause| Error::io(path, cause))
    }

    /// Copies a stream into a temporary file. Messages call it `path`.
    pub(super) fn stream(path: &Path, stream: impl Read) -> io::Result<Self> {
        let copy = Temporary::copy_of(stream)?;
        Ok(Self { path: path.to_owned(), size: copy.path().metadata()?.len(), spool: Some(copy) })
    }

    pub(super) fn open(&self) -> Result<File, Error> {
        let file = File::open(self.spool.as_ref().map_or(self.path.as_path(), Temporary::path));
        file.map_err(|cause| Error::io(&self.path, cause))
    }

    /// Reads the next chunk into `chunk`. Only the last chunk is shorter than [`CHUNK`].
    pub(super) fn read(&self, file: &mut File, chunk: &mut Vec<u8>) -> Result<usize, Error> {
        chunk.clear();
        chunk.reserve(usize::try_from(self.size).map_or(CHUNK, |size| size.min(CHUNK)));
        file.take(CHUNK as u64).read_to_end(chunk).map_err(|cause| Error::io(&self.path, cause))
    }

    pub(super) fn changed(&self) -> Error {
        Error::io(&self.path, FileFault::InputChanged.into())
    }

    pub(super) fn at_line(&self, line: u64, cause: &LineCause) -> Error {
        let hint = match cause {
            LineCause::Control | LineCause::Malformed(_) => Some(Hint::Binary),
            LineCause::Lacking { .. } => Some(Hint::CodeOrBinary),
            LineCause::TooLong { .. } | LineCause::Refused(_) => None,
        };
        Error::Line { path: self.path.clone(), line, reason: cause.to_string(), hint }
    }
}
