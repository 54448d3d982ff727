//! The lock that stops two writers from using one image, for both tapes and disk packs.
//!
//! It is the host's advisory lock on the image file. It is released when the process ends, and
//! leaves no lock file.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

use same_file::Handle;

/// What the holder of a [`Lock`] does with the file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// It reads the file, as others may at the same time.
    Read,
    /// It changes or replaces the file.
    Write,
}

/// Why a file was not locked.
#[derive(Debug, thiserror::Error)]
pub enum LockError {
    /// Another program holds the file, or has just replaced it.
    #[error("the file is in use by another program; try again when that program has ended")]
    InUse,
    /// The file system has no locks.
    #[error("the file cannot be locked: {0}")]
    Unsupported(io::Error),
    /// The file cannot be opened.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// An open file that stays locked until this is dropped.
#[derive(Debug)]
pub struct Lock(File);

impl Lock {
    /// Opens and locks the file at `path`. It never waits.
    ///
    /// # Errors
    ///
    /// The file is in use, or cannot be opened or locked.
    pub fn open(path: &Path, access: Access) -> Result<Self, LockError> {
        let file = File::options().read(true).write(access == Access::Write).open(path)?;
        let lock = Self::on(file, access)?;
        // A writer may have replaced the file after it was opened. A lock on the old file protects
        // nothing.
        if Handle::from_file(lock.0.try_clone()?)? != Handle::from_path(path)? {
            return Err(LockError::InUse);
        }
        Ok(lock)
    }

    /// Locks a file that is already open.
    pub(crate) fn on(file: File, access: Access) -> Result<Self, LockError> {
        match if access == Access::Write { file.try_lock() } else { file.try_lock_shared() } {
            Err(TryLockError::WouldBlock) => Err(LockError::InUse),
            Err(TryLockError::Error(cause)) if access == Access::Write => {
                Err(LockError::Unsupported(cause))
            }
            // A reader can do without a lock here: if locking is unsupported, no writer can open
            // the file.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Self(file)),
        }
    }

    /// Locks a file that is to be replaced by a rename.
    ///
    /// There is no lock if `path` is no ordinary file, or if the file system has none.
    ///
    /// # Errors
    ///
    /// The file is in use, or cannot be opened for writing.
    pub fn to_replace(path: &Path) -> Result<Option<Self>, LockError> {
        if !path.is_file() {
            return Ok(None);
        }
        let lock = match Self::open(path, Access::Write) {
            Err(LockError::Unsupported(_)) => return Ok(None),
            lock => lock?,
        };
        // On Windows an exclusive lock would also stop this process from reading the file.
        if cfg!(windows) {
            lock.0.unlock()?;
            lock.0.try_lock_shared().map_err(|_| LockError::InUse)?;
        }
        Ok(Some(lock))
    }

    /// The locked file.
    pub fn file(&self) -> &File {
        &self.0
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Closing the file does not release the lock if a starting child process has a copy of the
        // handle.
        let _ = self.0.unlock();
    }
}
