//! Temporary files, and a process-wide registry of them.
//!
//! A signal ends a process without running destructors. The registry lets a signal handler remove
//! the temporary files and say which files were finished.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{Builder, TempPath};

static REGISTRY: Mutex<Registry> = Mutex::new(Registry {
    temporary: BTreeSet::new(),
    finished: Finished { count: 0, first: Vec::new(), last: None },
});

struct Registry {
    temporary: BTreeSet<PathBuf>,
    finished: Finished,
}

fn registry() -> MutexGuard<'static, Registry> {
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The files that this process has completely written and renamed.
#[derive(Debug, Clone)]
pub struct Finished {
    /// How many there are.
    pub count: u64,
    /// The first twenty of them.
    pub first: Vec<PathBuf>,
    /// The last, if there are more.
    pub last: Option<PathBuf>,
}

impl Finished {
    const LISTED: usize = 20;
}

/// The files finished so far.
pub fn finished() -> Finished {
    registry().finished.clone()
}

/// Removes every temporary file, for a process that is about to end.
///
/// It waits for renames that are in progress. Afterwards any thread that creates, renames or
/// removes a temporary file blocks forever, so the returned list stays correct.
pub fn abandon() -> Finished {
    let registry = registry();
    registry.temporary.iter().for_each(|path| remove(path));
    let finished = registry.finished.clone();
    std::mem::forget(registry);
    finished
}

fn remove(path: &Path) {
    // If the file cannot be removed, there is nothing else to try.
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

/// A file or folder that is removed when this is dropped, or by [`abandon`].
#[derive(Debug)]
pub struct Temporary(PathBuf);

impl Temporary {
    /// Makes a hidden file in the folder of `destination`, by calling `make` with a free name.
    pub(crate) fn beside<T>(
        destination: &Path,
        suffix: &str,
        make: impl FnMut(&Path) -> io::Result<T>,
    ) -> io::Result<(Self, T)> {
        Self::registered(|| {
            let mut names = Builder::new();
            let created =
                names.prefix(".metka-").suffix(suffix).make_in(folder_of(destination), make);
            let (value, path) = created?.into_parts();
            Ok((path.keep()?, value))
        })
    }

    /// Copies a stream, which can be read only once, into the host's folder for temporary files.
    ///
    /// # Errors
    ///
    /// The stream cannot be read, or the copy cannot be written.
    pub fn copy_of(mut stream: impl Read) -> io::Result<Self> {
        let (copy, mut file): (Self, File) = Self::registered(|| {
            let (file, path) = Builder::new().prefix("metka-").tempfile()?.keep()?;
            Ok((path, file))
        })?;
        io::copy(&mut stream, &mut file)?;
        Ok(copy)
    }

    /// Makes an empty folder in the host's folder for temporary files.
    ///
    /// # Errors
    ///
    /// That folder cannot be written to.
    pub fn folder() -> io::Result<Self> {
        Ok(Self::registered(|| Ok((Builder::new().prefix("metka-").tempdir()?.keep(), ())))?.0)
    }

    fn registered<T>(make: impl FnOnce() -> io::Result<(PathBuf, T)>) -> io::Result<(Self, T)> {
        let mut registry = registry();
        let (path, value) = make()?;
        registry.temporary.insert(path.clone());
        Ok((Self(path), value))
    }

    /// The path of the file or folder.
    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut registry = registry();
        if registry.temporary.remove(&self.0) {
            remove(&self.0);
        }
    }
}

/// A series of renames that [`abandon`] cannot interrupt.
///
/// While this value exists, its thread must not create or drop a [`Temporary`]: that would
/// deadlock.
pub(crate) struct Renames(MutexGuard<'static, Registry>);

impl Renames {
    pub(crate) fn start() -> Self {
        Self(registry())
    }

    /// Renames a temporary file atomically. A link at `to` is replaced, never followed.
    pub(crate) fn rename(
        &mut self,
        file: &Temporary,
        to: &Path,
        overwrite: bool,
    ) -> io::Result<()> {
        let mut from = TempPath::try_from_path(file.path())?;
        from.disable_cleanup(true);
        if overwrite { from.persist(to) } else { from.persist_noclobber(to) }?;
        self.keep(file);
        Ok(())
    }

    /// Keeps a temporary file under its current name, so that it is no longer removed on drop.
    pub(crate) fn keep(&mut self, file: &Temporary) {
        self.0.temporary.remove(file.path());
    }

    /// Records that the file at `path` is finished, unless it is within a temporary folder.
    pub(crate) fn finish(&mut self, path: &Path) {
        let Registry { temporary, finished } = &mut *self.0;
        if path.ancestors().any(|folder| temporary.contains(folder)) {
            return;
        }
        finished.count += 1;
        if finished.first.len() < Finished::LISTED {
            finished.first.push(path.to_owned());
        } else {
            finished.last = Some(path.to_owned());
        }
    }
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
