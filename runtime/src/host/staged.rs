use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;

use tempfile::{NamedTempFile, TempPath};

/// A file that gets its name only once it is whole.
///
/// It is written under a hidden name in the folder where it will stand, and removed if dropped.
#[derive(Debug)]
pub struct StagedFile(NamedTempFile);

impl StagedFile {
    /// Starts a file in the folder of `destination`.
    ///
    /// # Errors
    ///
    /// The folder is missing or cannot be written to.
    pub fn beside(destination: &Path) -> io::Result<Self> {
        let folder = destination.parent().filter(|folder| !folder.as_os_str().is_empty());
        // `make_in` leaves the permissions to the umask; `tempfile_in` would keep the file private.
        tempfile::Builder::new()
            .prefix(".metka-")
            .suffix(".part")
            .make_in(folder.unwrap_or(Path::new(".")), |path| {
                File::options().read(true).write(true).create_new(true).open(path)
            })
            .map(Self)
    }

    /// The file being written.
    pub fn file(&self) -> &File {
        self.0.as_file()
    }

    /// Where the file stands until it is committed.
    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Gives the file its name in one step. A link at `destination` is replaced, never followed.
    ///
    /// # Errors
    ///
    /// [`io::ErrorKind::AlreadyExists`] if the name is taken and `overwrite` is false.
    pub fn commit(self, destination: &Path, overwrite: bool) -> io::Result<()> {
        self.close().commit(destination, overwrite)
    }

    /// Closes the file, which stays staged. A host lets only so many be open.
    pub fn close(self) -> ClosedFile {
        ClosedFile(self.0.into_temp_path())
    }
}

/// A [`StagedFile`] that is no longer open. It is still removed if dropped.
#[derive(Debug)]
pub struct ClosedFile(TempPath);

impl ClosedFile {
    /// Where the file stands until it is committed.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// As [`StagedFile::commit`].
    ///
    /// # Errors
    ///
    /// [`io::ErrorKind::AlreadyExists`] if the name is taken and `overwrite` is false.
    pub fn commit(self, destination: &Path, overwrite: bool) -> io::Result<()> {
        let named = if overwrite {
            self.0.persist(destination)
        } else {
            self.0.persist_noclobber(destination)
        };
        named.map_err(|refusal| refusal.error)
    }
}

impl Write for StagedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file().flush()
    }
}

impl Seek for StagedFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file().seek(to)
    }
}
