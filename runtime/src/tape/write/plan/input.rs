//! A host file, which is read once to choose its format and once to record it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::host::Temporary;
use crate::tape::write::Error;

/// How much is read at a time.
pub(super) const CHUNK: usize = 128 << 10;

#[derive(Debug)]
pub(super) struct Input {
    pub(super) path: PathBuf,
    pub(super) size: u64,
    /// A copy of what came through a pipe.
    spool: Option<Temporary>,
}

impl Input {
    pub(super) fn new(path: &Path) -> Result<Self, Error> {
        let examine = || {
            let found = path.metadata()?;
            if found.is_dir() {
                return Err(io::Error::other("this is a folder; name the files in it"));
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
        Error::io(&self.path, io::Error::other("the file changed while it was being recorded"))
    }

    pub(super) fn at_line(&self, line: u64, reason: String) -> Error {
        Error::Line { path: self.path.clone(), line, reason }
    }
}
