//! Images that get their names only once all of them are whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::Error;
use crate::host::{ClosedFile, Printable, StagedFile};
use crate::tape::drive::Drive;
use crate::tape::image::Container;
use crate::tape::image::store::Store;

/// The container to write at `path`: the one named, or else that of its extension.
pub(super) fn container_for(path: &Path, named: Option<Container>) -> Result<Container, Error> {
    named.or_else(|| Container::from_extension(path)).ok_or_else(|| {
        Error::setting(format!(
            "{}: the extension names no container; use .tap, .e11, .tpc, .aws or .het, or name the \
             container",
            Printable(path.display())
        ))
    })
}

/// Refuses to write over a file that is being read.
pub(super) fn keep_apart<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Error> {
    let Ok(written) = output.canonicalize() else { return Ok(()) };
    if inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|read| read == written)) {
        let output = Printable(output.display());
        return Err(Error::setting(format!("{output}: this file is both an input and the output")));
    }
    Ok(())
}

/// Dropping it removes whatever has not been committed.
#[derive(Debug, Default)]
pub(super) struct Staging(Vec<Staged>);

#[derive(Debug)]
struct Staged {
    file: ClosedFile,
    destination: PathBuf,
    /// The file to be replaced, as it was when work began.
    replaces: Option<fs::Metadata>,
}

impl Staging {
    /// A blank tape that is to be `path`.
    pub(super) fn start(
        &mut self,
        path: &Path,
        container: Container,
        overwrite: bool,
    ) -> Result<Drive, Error> {
        let file = self.stage(path, overwrite).map_err(|cause| Error::io(path, cause))?;
        Ok(Drive::on_store(path.to_owned(), Store::File(file), container))
    }

    /// A tape that is to replace `path`, and starts as a copy of it.
    pub(super) fn start_from(&mut self, path: &Path, container: Container) -> Result<Drive, Error> {
        let mut copy = || {
            let mut file = self.stage(path, true)?;
            io::copy(&mut File::open(path)?, &mut file)?;
            Ok(file)
        };
        let file = copy().map_err(|cause| Error::io(path, cause))?;
        Ok(Drive::on_store(path.to_owned(), Store::File(file), container))
    }

    fn stage(&mut self, path: &Path, overwrite: bool) -> io::Result<File> {
        let replaces = path.metadata().ok().filter(|_| overwrite);
        let mut destination = path.to_owned();
        if let Some(old) = &replaces {
            if !old.is_file() {
                return Err(io::Error::other("this is not an ordinary file"));
            } else if old.permissions().readonly() {
                return Err(io::Error::other(
                    "the image is read-only, like a tape with no write ring",
                ));
            }
            // A link to the image goes on leading to it.
            destination = path.canonicalize()?;
        }
        let staged = StagedFile::beside(&destination)?;
        let file = staged.file().try_clone()?;
        if let Some(old) = &replaces {
            file.set_permissions(old.permissions())?;
        }
        self.0.push(Staged { file: staged.close(), destination, replaces });
        Ok(file)
    }

    /// Names the images, the first one last: until then nothing leads to the new volumes.
    pub(super) fn commit(self) -> Result<(), Error> {
        for staged in &self.0 {
            staged.prepare().map_err(|cause| Error::io(&staged.destination, cause))?;
        }
        for Staged { file, destination, replaces } in self.0.into_iter().rev() {
            file.commit(&destination, replaces.is_some())
                .map_err(|cause| Error::io(&destination, cause))?;
        }
        Ok(())
    }
}

impl Staged {
    fn prepare(&self) -> io::Result<()> {
        let Some(old) = &self.replaces else { return Ok(()) };
        // Not even a power cut may leave less than one of the two images.
        File::options().write(true).open(self.file.path())?.sync_all()?;
        let now = self.destination.metadata()?;
        if now.len() != old.len() || now.modified().ok() != old.modified().ok() {
            return Err(io::Error::other("another program changed the image meanwhile"));
        }
        Ok(())
    }
}
