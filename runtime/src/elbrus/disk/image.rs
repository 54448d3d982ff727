//! Where a pack's bytes are kept, and the faults that can be injected there.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;

use super::geometry::{BLOCK_LENGTH, Track, bytes};
use crate::elbrus::Error;
use crate::elbrus::error::refuse;
use crate::host::{Access, Lock, LockError};

/// The bytes of a pack, in a file or in memory: every block in order, spare tracks included.
///
/// A file is locked for as long as the image lives, for one writer or any number of readers.
#[derive(Debug)]
pub struct Image {
    name: String,
    store: Store,
    length: u64,
    writable: bool,
    bad_tracks: BTreeSet<Track>,
    garbled_writes: u32,
    /// The bytes that can still be written before the power fails.
    power: Option<u64>,
}

#[derive(Debug)]
enum Store {
    File(Lock),
    /// The blocks that have been written, by number.
    Memory(BTreeMap<u64, Box<[u8; BLOCK_LENGTH]>>),
}

/// A fault to inject into a pack. It is never stored in the image.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Every read and write of this physical track fails.
    BadTrack(Track),
    /// The next write reports success, but stores its first byte inverted.
    GarbledWrite,
    /// The power fails after this many more bytes: one write is cut short, and later ones fail.
    PowerCut(u64),
}

impl Image {
    /// Opens a file for reading. Nothing done through this image can change it.
    ///
    /// # Errors
    ///
    /// The file cannot be read, or a writer holds it.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_file(path.as_ref(), false)
    }

    /// Opens a file for reading and writing.
    ///
    /// # Errors
    ///
    /// The file cannot be written, or someone else holds it.
    pub fn open_writable(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_file(path.as_ref(), true)
    }

    /// An image of `length` zero bytes in memory. Only the blocks that are written use memory.
    pub fn memory(length: u64) -> Self {
        Self::new("memory".to_owned(), Store::Memory(BTreeMap::new()), length, true)
    }

    fn open_file(path: &Path, writable: bool) -> Result<Self, Error> {
        let failed = |cause| Error::io(path.display(), &cause);
        // Opening a pipe would wait for its other end.
        if !fs::metadata(path).map_err(failed)?.is_file() {
            refuse!(Foreign, "{} is not a regular file", path.display());
        }
        let access = if writable { Access::Write } else { Access::Read };
        Self::locked(path, Lock::open(path, access), writable)
    }

    pub(super) fn locked(
        path: &Path,
        lock: Result<Lock, LockError>,
        writable: bool,
    ) -> Result<Self, Error> {
        let name = path.display().to_string();
        let lock = match lock {
            Ok(lock) => lock,
            Err(error @ LockError::InUse) => refuse!(Locked, "{name}: {error}"),
            Err(error) => refuse!(Io, "{name}: {error}"),
        };
        let length = lock.file().metadata().map_err(|cause| Error::io(&name, &cause))?.len();
        Ok(Self::new(name, Store::File(lock), length, writable))
    }

    fn new(name: String, store: Store, length: u64, writable: bool) -> Self {
        let bad_tracks = BTreeSet::new();
        Self { name, store, length, writable, bad_tracks, garbled_writes: 0, power: None }
    }

    /// Gives it the name that messages use.
    #[doc(hidden)]
    #[must_use]
    pub fn named(self, name: String) -> Self {
        Self { name, ..self }
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// Its length in bytes.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// Injects a fault.
    pub fn inject(&mut self, fault: Fault) {
        match fault {
            Fault::BadTrack(track) => drop(self.bad_tracks.insert(track)),
            Fault::GarbledWrite => self.garbled_writes = self.garbled_writes.saturating_add(1),
            Fault::PowerCut(after) => self.power = Some(after),
        }
    }

    /// Removes every injected fault.
    pub fn mend(&mut self) {
        (self.bad_tracks, self.garbled_writes, self.power) = (BTreeSet::new(), 0, None);
    }

    /// Reads raw bytes, ignoring the label and the replacement table.
    ///
    /// # Errors
    ///
    /// They lie beyond the end or on a bad track, or the host cannot read them.
    pub fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> Result<(), Error> {
        self.reach(offset, buffer.len())?;
        match &mut self.store {
            Store::File(lock) => (lock.file().seek(SeekFrom::Start(offset)))
                .and_then(|_| lock.file().read_exact(buffer))
                .map_err(|cause| Error::io(&self.name, &cause))?,
            Store::Memory(blocks) => {
                for (number, within, part) in pieces(offset, buffer.len()) {
                    match blocks.get(&number) {
                        Some(block) => buffer[part].copy_from_slice(&block[within]),
                        None => buffer[part].fill(0),
                    }
                }
            }
        }
        Ok(())
    }

    /// Writes raw bytes, ignoring the label and the replacement table.
    ///
    /// # Errors
    ///
    /// As [`read_at`](Self::read_at), or the image is open for reading, or the power has failed.
    pub fn write_at(&mut self, offset: u64, data: &[u8]) -> Result<(), Error> {
        self.require_writable()?;
        self.reach(offset, data.len())?;
        let powered = self.power.and_then(|left| usize::try_from(left).ok());
        let stored = &data[..powered.unwrap_or(usize::MAX).min(data.len())];
        self.power = self.power.map(|left| left - stored.len() as u64);
        self.put(offset, stored).map_err(|cause| Error::io(&self.name, &cause))?;
        if let (Some(first), 1..) = (stored.first(), self.garbled_writes) {
            self.garbled_writes -= 1;
            self.put(offset, &[!first]).map_err(|cause| Error::io(&self.name, &cause))?;
        }
        if stored.len() < data.len() {
            refuse!(Failed, "{}: the power failed during a write", self.name);
        }
        Ok(())
    }

    fn put(&mut self, offset: u64, data: &[u8]) -> io::Result<()> {
        match &mut self.store {
            Store::File(lock) => {
                lock.file().seek(SeekFrom::Start(offset)).and_then(|_| lock.file().write_all(data))
            }
            Store::Memory(blocks) => {
                for (number, within, part) in pieces(offset, data.len()) {
                    let block = blocks.entry(number).or_insert_with(|| Box::new([0; BLOCK_LENGTH]));
                    block[within].copy_from_slice(&data[part]);
                }
                Ok(())
            }
        }
    }

    /// Waits until what has been written would survive a loss of power.
    pub(super) fn sync(&mut self) -> Result<(), Error> {
        let Store::File(lock) = &self.store else { return Ok(()) };
        lock.file().sync_data().map_err(|cause| Error::io(&self.name, &cause))
    }

    pub(super) fn require_writable(&self) -> Result<(), Error> {
        if !self.writable {
            refuse!(WriteForbidden, "{} is open for reading only", self.name);
        }
        Ok(())
    }

    pub(super) fn forbid_writing(&mut self) {
        self.writable = false;
    }

    fn reach(&self, offset: u64, length: usize) -> Result<(), Error> {
        let Some(end) = offset.checked_add(length as u64).filter(|&end| end <= self.length) else {
            refuse!(Outside, "{} ends after {} bytes", self.name, self.length);
        };
        let touched = |track: &&Track| {
            let Range { start, end: after } = track.blocks();
            offset < bytes(after) && bytes(start) < end
        };
        match self.bad_tracks.iter().find(touched) {
            Some(track) => refuse!(Failed, "{}: the track at {track} is bad", self.name),
            None => Ok(()),
        }
    }
}

/// Splits a range of bytes at block boundaries. Each item has the block's number, the range within
/// that block, and the range within the caller's buffer.
fn pieces(offset: u64, length: usize) -> impl Iterator<Item = (u64, Range<usize>, Range<usize>)> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let at = offset + done as u64;
        let start = usize::try_from(at % bytes(1)).ok()?;
        let count = (BLOCK_LENGTH - start).min(length - done);
        done += count;
        (count > 0).then(|| (at / bytes(1), start..start + count, done - count..done))
    })
}
