use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;

use super::temporary::{Renames, Temporary, folder_of};

/// A file that gets its final name only after it is completely written.
///
/// It is written under a hidden name in the destination folder. Dropping it removes the file.
#[derive(Debug)]
pub struct StagedFile {
    file: File,
    hidden: Temporary,
}

impl StagedFile {
    /// Starts a file in the folder of `destination`.
    ///
    /// # Errors
    ///
    /// The folder is missing or cannot be written to.
    pub fn beside(destination: &Path) -> io::Result<Self> {
        let create = |path: &Path| File::create_new(path);
        let (hidden, file) = Temporary::beside(destination, ".part", create)?;
        Ok(Self { file, hidden })
    }

    /// The file being written.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Renames the file atomically, and syncs both the file and its folder to disk. A link at
    /// `destination` is replaced, never followed.
    ///
    /// # Errors
    ///
    /// [`io::ErrorKind::AlreadyExists`] if the name is taken and `overwrite` is false.
    pub fn commit(self, destination: &Path, overwrite: bool) -> io::Result<()> {
        self.file.sync_all()?;
        self.commit_unsynced(destination, overwrite)?;
        sync_folder_of(destination)
    }

    /// Like [`commit`](Self::commit), but does not sync. Use it for files that can be made again.
    ///
    /// # Errors
    ///
    /// As [`commit`](Self::commit).
    pub fn commit_unsynced(self, destination: &Path, overwrite: bool) -> io::Result<()> {
        let (_, hidden) = self.into_parts();
        let mut renames = Renames::start();
        renames.rename(&hidden, destination, overwrite)?;
        renames.finish(destination);
        Ok(())
    }

    /// Splits this into the open file and its hidden name, so that the caller can close the file
    /// early. The host limits the number of open files.
    pub(crate) fn into_parts(self) -> (File, Temporary) {
        (self.file, self.hidden)
    }
}

/// Syncs the folder that holds `path`, so that renames in it survive a power failure.
pub(crate) fn sync_folder_of(path: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match File::open(folder_of(path)).and_then(|folder| folder.sync_all()) {
        // Windows cannot open a folder, and some file systems cannot sync one.
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        synced => synced,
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
