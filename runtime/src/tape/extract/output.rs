//! An extracted file on its way to the host.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::SystemTime;

use jiff::civil;
use jiff::tz::Offset;

use super::Error;
use crate::Date;
use crate::host::StagedFile;

/// Large enough to make system calls rare, and small enough to stay in the cache.
const CHUNK: usize = 256 << 10;

#[derive(Debug)]
pub(super) struct Output {
    path: PathBuf,
    file: StagedFile,
    /// What is still to be written. Append to it, then call [`Self::drain`].
    pub(super) buffer: Vec<u8>,
}

impl Output {
    pub(super) fn create(path: PathBuf) -> Result<Self, Error> {
        match StagedFile::beside(&path) {
            Ok(file) => Ok(Self { path, file, buffer: Vec::new() }),
            Err(source) => Err(Error::Write { path, source }),
        }
    }

    /// Writes the buffer out if it is full.
    #[inline]
    pub(super) fn drain(&mut self) -> Result<(), Error> {
        if self.buffer.len() < CHUNK { Ok(()) } else { self.flush() }
    }

    fn flush(&mut self) -> Result<(), Error> {
        let written = self.file.write_all(&self.buffer);
        self.buffer.clear();
        written.map_err(|source| Error::Write { path: self.path.clone(), source })
    }

    /// Gives the file its date and its name.
    pub(super) fn commit(
        mut self,
        created: Option<Date>,
        overwrite: bool,
    ) -> Result<PathBuf, Error> {
        self.flush()?;
        if let Some(time) = created.and_then(noon) {
            // Some file systems hold no date before 1980, and the data matters more.
            let _ = self.file.file().set_modified(time);
        }
        let path = self.path;
        match self.file.commit(&path, overwrite) {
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
