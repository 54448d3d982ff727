//! Stages images under hidden names until all of them are completely written.

use std::fs::File;
use std::io;
use std::path::Path;

use super::Error;
use super::commit::{self, Staged};
use super::obstacle::Obstacle;
use super::setting::InvalidSetting;
use crate::host::{Lock, LockError, StagedFile};
use crate::tape::drive::Drive;
use crate::tape::file_fault::FileFault;
use crate::tape::image::Container;
use crate::tape::image::store::Store;

/// The container to write at `path`: the one named, or else that of its extension.
pub(super) fn container_for(path: &Path, named: Option<Container>) -> Result<Container, Error> {
    named
        .or_else(|| Container::from_extension(path))
        .ok_or_else(|| Error::from(InvalidSetting::NoContainer).about(path.display()))
}

/// Refuses to write over a file that is being read.
pub(super) fn refuse_overwriting_input<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Error> {
    let Ok(written) = output.canonicalize() else { return Ok(()) };
    if inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|read| read == written)) {
        return Err(Error::from(InvalidSetting::OutputIsInput).about(output.display()));
    }
    Ok(())
}

/// Locks the image at `path` against other writers, if it exists.
pub(super) fn lock(path: &Path) -> Result<Option<Lock>, Error> {
    if path.metadata().is_ok_and(|old| old.is_file() && old.permissions().readonly()) {
        return Err(Error::io(path, FileFault::ReadOnly.into()));
    }
    Lock::to_replace(path).map_err(|error| match error {
        LockError::InUse => Obstacle::InUse.at(path),
        LockError::Unsupported(cause) | LockError::Io(cause) => Error::io(path, cause),
    })
}

/// The images of one set. Dropping it removes whatever has not been committed.
///
/// The host limits the number of open files, so only the first volume stays locked, on behalf of
/// the whole set. The others are locked briefly, to detect a writer that started with one of them.
#[derive(Debug, Default)]
pub(super) struct Staging {
    images: Vec<Staged>,
    locks: Vec<Lock>,
    /// Whether the first image is an old volume with more files on it.
    extends: bool,
}

impl Staging {
    /// Starts a blank tape that will be renamed to `path`.
    pub(super) fn start(
        &mut self,
        path: &Path,
        container: Container,
        overwrite: bool,
    ) -> Result<Drive, Error> {
        let lock = if overwrite { lock(path)? } else { None };
        if self.images.is_empty() {
            self.locks.extend(lock);
        }
        let file =
            self.stage(path, container, overwrite).map_err(|cause| Error::io(path, cause))?;
        Ok(Drive::on_store(path.to_owned(), Store::File(file), container))
    }

    /// Starts a copy of the tape at `path`, which will replace it. The caller has already taken the
    /// locks.
    pub(super) fn extending(
        path: &Path,
        container: Container,
        locks: Vec<Lock>,
    ) -> Result<(Self, Drive), Error> {
        let mut staging = Self { images: Vec::new(), locks, extends: true };
        let mut copy = || {
            let mut file = staging.stage(path, container, true)?;
            io::copy(&mut File::open(path)?, &mut file)?;
            Ok(file)
        };
        let file = copy().map_err(|cause| Error::io(path, cause))?;
        Ok((staging, Drive::on_store(path.to_owned(), Store::File(file), container)))
    }

    fn stage(&mut self, path: &Path, container: Container, overwrite: bool) -> io::Result<File> {
        let replaces = path.metadata().ok().filter(|_| overwrite);
        let destination = match &replaces {
            Some(old) if !old.is_file() => {
                return Err(FileFault::NotOrdinary.into());
            }
            // Replace the target of a symbolic link, so that the link stays valid.
            Some(_) if path.is_symlink() => path.canonicalize()?,
            _ => path.to_owned(),
        };
        let (file, hidden) = StagedFile::beside(&destination)?.into_parts();
        if let Some(old) = &replaces {
            file.set_permissions(old.permissions())?;
        }
        self.images.push(Staged { hidden, container, destination, replaces });
        Ok(file)
    }

    /// Renames the images to their final names.
    pub(super) fn commit(self) -> Result<(), Error> {
        let further = self.images.iter().skip(1).filter(|image| image.replaces.is_some());
        for image in further {
            lock(&image.destination)?;
        }
        commit::commit_images(&self.images, self.extends)
    }
}
