//! A simulated tape drive, over memory or a file in any container.
//!
//! Damage is never an error here. It is returned as an [`Object`] with whatever bytes survive, and
//! reading continues at the next sound block or mark.
//!
//! ```
//! use metka::tape::drive::{Capacity, Drive, ObjectKind};
//! use metka::tape::image::Container;
//!
//! let mut drive = Drive::blank(Container::Simh);
//! drive.set_capacity(Capacity::bytes(100))?;
//! drive.write_block(b"FIRST")?;
//! drive.write_mark()?;
//! drive.write_block(&[0; 80])?;
//! assert!(drive.past_end_of_tape());
//!
//! drive.space_files(-1)?;
//! assert!(matches!(drive.read_backward()?.kind, ObjectKind::Block { .. }));
//! assert_eq!(drive.block(), b"FIRST");
//! assert!(drive.at_load_point());
//! # Ok::<(), metka::tape::drive::Error>(())
//! ```

mod capacity;
mod error;
mod motion;
mod position_index;
mod read;
mod read_ahead;
mod recorder;
mod write;

use std::collections::BTreeSet;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use capacity::{Capacity, Density};
pub use error::Error;
pub use motion::{Spaced, Stop};
pub use position_index::Position;
use position_index::PositionIndex;
use read_ahead::ReadAhead;
use recorder::Recorder;

use super::image::compression::Unpacker;
use super::image::frame::Data;
use super::image::framer::Framer;
pub use super::image::object::{Fault, Object, ObjectKind};
use super::image::store::Store;
use super::image::window::Window;
use super::image::{self, Container, Image};

/// A drive with one volume on it.
///
/// Writes are buffered. Dropping the drive stores them, but only [`flush`](Self::flush) reports a
/// failure.
#[derive(Debug)]
pub struct Drive {
    name: PathBuf,
    framer: Framer,
    position: Position,
    position_index: PositionIndex,
    capacity: Option<Capacity>,
    block_source: BlockSource,
    unpacker: Unpacker,
    read_ahead: ReadAhead,
    /// Whether the image was opened for writing, and whether the ring is in.
    writable: bool,
    ring: bool,
    /// This is `Some` from a write until the tape is next read or moved.
    recorder: Option<Box<Recorder>>,
    /// Injected faults: objects by number, and how many writes are to succeed before one fails.
    unreadable: BTreeSet<u64>,
    writes_to_failure: Option<u64>,
}

/// The buffer that holds the data of the last block read.
#[derive(Debug, Clone, Copy)]
enum BlockSource {
    Stored(Data),
    Unpacked,
    ReadAhead,
}

impl BlockSource {
    const NOTHING: Self = Self::Stored(Data::NONE);
}

impl Image {
    /// Puts the image on a drive, at the load point. The drive can never change it.
    ///
    /// # Errors
    ///
    /// The file is missing, cannot be read or is not a tape image.
    pub fn mount(&self) -> Result<Drive, image::Error> {
        Ok(Drive::new(self.name().to_owned(), self.framer(false)?, false))
    }

    /// Puts the image on a drive with the write ring in. A file is written in place. For an image
    /// in memory the drive makes its own copy, which [`Drive::image`] returns.
    ///
    /// An empty file is a blank tape, if its container is given or follows from its extension.
    ///
    /// # Errors
    ///
    /// As [`mount`](Self::mount), or the file is read-only or compressed with gzip.
    pub fn mount_with_ring(&self) -> Result<Drive, image::Error> {
        Ok(Drive::new(self.name().to_owned(), self.framer(true)?, true))
    }
}

impl Drive {
    /// A blank tape in memory, with the write ring in.
    pub fn blank(container: Container) -> Self {
        Self::in_memory("memory".into(), container)
    }

    pub(super) fn in_memory(name: PathBuf, container: Container) -> Self {
        Self::on_store(name, Store::Memory(Arc::default()), container)
    }

    /// A blank tape in a new file, with the write ring in.
    ///
    /// # Errors
    ///
    /// The file exists already or cannot be made.
    pub fn create(path: impl Into<PathBuf>, container: Container) -> Result<Self, Error> {
        let name = path.into();
        match File::create_new(&name) {
            Ok(file) => Ok(Self::on_store(name, Store::File(file), container)),
            Err(cause) => Err(Error::Io { name, cause }),
        }
    }

    pub(super) fn on_store(name: PathBuf, store: Store, container: Container) -> Self {
        Self::new(name, Framer::declared(Window::new(store), container), true)
    }

    fn new(name: PathBuf, framer: Framer, writable: bool) -> Self {
        Self {
            name,
            framer,
            position: Position::default(),
            position_index: PositionIndex::default(),
            capacity: None,
            block_source: BlockSource::NOTHING,
            unpacker: Unpacker::default(),
            read_ahead: ReadAhead::default(),
            writable,
            ring: writable,
            recorder: None,
            unreadable: BTreeSet::new(),
            writes_to_failure: None,
        }
    }

    /// The name of the image.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// The container, as far as is known. SIMH turns out to be E11 at the first odd length, and
    /// AWS to be HET at the first compressed block.
    pub fn container(&self) -> Container {
        self.framer.container()
    }

    /// The current image: a copy if the tape is in memory, and otherwise its file.
    ///
    /// # Errors
    ///
    /// The host could not write what was still buffered.
    pub fn image(&mut self) -> Result<Image, Error> {
        self.flush()?;
        let memory = match self.framer.window.store() {
            Store::Memory(bytes) => Some(Arc::clone(bytes)),
            Store::File(_) | Store::Gzip(_) => None,
        };
        Ok(Image::new(self.name.clone(), memory).container(self.container_to_write()))
    }

    /// The length of the image, if it is known without reading the image.
    pub(super) fn length(&mut self) -> Option<u64> {
        self.framer.window.store().length()
    }

    pub(super) fn container_to_write(&self) -> Container {
        self.framer.container_to_write(&self.name)
    }

    /// Gives the tape an end-of-tape marker and a physical end, and rewinds it. By default a tape
    /// has neither.
    ///
    /// # Errors
    ///
    /// The host could not write what was still buffered.
    pub fn set_capacity(&mut self, capacity: Capacity) -> Result<(), Error> {
        self.rewind()?;
        (self.capacity, self.position_index) = (Some(capacity), PositionIndex::default());
        Ok(())
    }

    /// Whether the head is at the load point.
    pub fn at_load_point(&self) -> bool {
        self.position.objects == 0
    }

    /// Whether the head has reached the end-of-tape marker, so that the volume should be closed.
    pub fn past_end_of_tape(&self) -> bool {
        self.capacity.is_some_and(|capacity| capacity.is_past_marker(self.position.used))
    }

    /// Injects a fault: the block that has `objects_before` objects before it reads as
    /// `Lost(Fault::Flagged)`, until it is overwritten. The image does not change.
    pub fn fail_read(&mut self, objects_before: u64) {
        self.unreadable.insert(objects_before);
    }

    /// Injects a fault: after `writes_before` more writes of blocks or marks, one write fails with
    /// [`Error::WriteFailed`] and changes nothing.
    pub fn fail_write(&mut self, writes_before: u64) {
        self.writes_to_failure = Some(writes_before);
    }

    fn failed(&self, cause: io::Error) -> Error {
        Error::Io { name: self.name.clone(), cause }
    }
}

impl Drop for Drive {
    fn drop(&mut self) {
        // As in `BufWriter`, an error cannot be reported from `drop`.
        let _ = self.store_buffered();
    }
}
