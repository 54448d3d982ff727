//! Writes one extracted file to the host, in chunks on another core.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::SystemTime;

use jiff::civil;
use jiff::tz::Offset;

use super::Error;
use crate::Date;
use crate::host::StagedFile;
use crate::tape::pipeline::Pipeline;

/// With smaller chunks, waking another core costs as much time as it saves.
const CHUNK: usize = 1 << 20;

#[derive(Debug)]
pub(super) struct Output {
    path: PathBuf,
    file: StagedFile,
    /// What is still to be written. Append to it, then call [`Self::drain`].
    pub(super) buffer: Vec<u8>,
    /// The chunk that another core is writing. The job returns the file handle and the buffer for
    /// reuse.
    background_write: Pipeline<io::Result<(File, Vec<u8>)>>,
}

impl Output {
    pub(super) fn create(path: PathBuf) -> Result<Self, Error> {
        match StagedFile::beside(&path) {
            Ok(file) => {
                Ok(Self { path, file, buffer: Vec::new(), background_write: Pipeline::default() })
            }
            Err(source) => Err(Error::Write { path, source }),
        }
    }

    /// Writes the buffer out if it is full.
    #[inline]
    pub(super) fn drain(&mut self) -> Result<(), Error> {
        if self.buffer.len() < CHUNK {
            return Ok(());
        }
        self.write_in_background()
            .map_err(|source| Error::Write { path: self.path.clone(), source })
    }

    #[cold]
    fn write_in_background(&mut self) -> io::Result<()> {
        let (mut file, mut chunk) = match self.background_write.pop()? {
            Some(written) => written?,
            None => (self.file.file().try_clone()?, Vec::new()),
        };
        chunk.clear();
        std::mem::swap(&mut chunk, &mut self.buffer);
        self.background_write.push(move || file.write_all(&chunk).map(|()| (file, chunk)));
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.background_write.pop()?.transpose()?;
        self.file.write_all(&self.buffer)
    }

    /// Sets the file's modification time, and renames it to its final name.
    pub(super) fn commit(
        mut self,
        created: Option<Date>,
        overwrite: bool,
    ) -> Result<PathBuf, Error> {
        self.flush().map_err(|source| Error::Write { path: self.path.clone(), source })?;
        if let Some(time) = created.and_then(noon) {
            // Ignore a failure: some file systems cannot store dates before 1980.
            let _ = self.file.file().set_modified(time);
        }
        let path = self.path;
        match self.file.commit_unsynced(&path, overwrite) {
            Ok(()) => Ok(path),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                Err(Error::Exists { path })
            }
            Err(source) => Err(Error::Write { path, source }),
        }
    }
}

/// A label has no time of day. Noon in UTC is on the same day in nearly every zone.
fn noon(date: Date) -> Option<SystemTime> {
    let (year, month, day) = date.calendar()?;
    let day = civil::Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?);
    Offset::UTC.to_timestamp(day.ok()?.at(12, 0, 0, 0)).ok()?.try_into().ok()
}
