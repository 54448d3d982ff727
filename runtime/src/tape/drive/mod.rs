//! A simulated tape drive.
//!
//! Damage is never an error here. It passes the head as an [`Object`] like any other, with
//! whatever bytes survive, and reading goes on at the next sound block or mark.

mod ahead;
mod error;
mod pipeline;

use std::io;
use std::path::{Path, PathBuf};

use ahead::ReadAhead;
pub use error::Error;

use super::image::compression::Unpacker;
use super::image::frame::{Cursor, Data, Frame, Frames};
pub use super::image::object::{Fault, Object, ObjectKind};
use super::image::{self, Container, Image, MAX_BLOCK};

/// A drive with one volume on it.
#[derive(Debug)]
pub struct Drive {
    name: PathBuf,
    frames: Frames,
    position: Position,
    held: Held,
    unpacker: Unpacker,
    ahead: ReadAhead,
}

/// A place between two objects of one image, to which a drive can return.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Position {
    cursor: Cursor,
    /// Whether the damage of a gzip wrapping has been passed.
    past_wrapping: bool,
}

/// Where the block last read is.
#[derive(Debug, Clone, Copy)]
enum Held {
    Stored(Data),
    Unpacked,
    Ahead,
}

impl Image {
    /// Puts the image on a drive, at the load point, without a write ring.
    ///
    /// # Errors
    ///
    /// The file is missing, cannot be read or is not a tape image.
    pub fn mount(&self) -> Result<Drive, image::Error> {
        Ok(Drive::new(self.name().to_owned(), self.frames()?))
    }
}

impl Drive {
    fn new(name: PathBuf, frames: Frames) -> Self {
        Self {
            name,
            frames,
            position: Position::default(),
            held: Held::Stored(Data::NONE),
            unpacker: Unpacker::default(),
            ahead: ReadAhead::default(),
        }
    }

    /// The name of the image.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// The container, as far as is known. SIMH turns out to be E11 at the first odd length, and
    /// AWS to be HET at the first compressed block.
    pub fn container(&self) -> Container {
        self.frames.container()
    }

    /// Reads the next object. A block's data is then in [`block`](Self::block).
    ///
    /// # Errors
    ///
    /// The host could not read the image.
    pub fn read(&mut self) -> Result<Object, Error> {
        self.advance(true).map_err(|cause| self.failed(cause))
    }

    /// Passes the next object without fetching or decompressing a block's data.
    ///
    /// # Errors
    ///
    /// The host could not read the image.
    pub fn skip(&mut self) -> Result<Object, Error> {
        self.advance(false).map_err(|cause| self.failed(cause))
    }

    /// The data of the block just read. It is empty after any other operation.
    #[inline]
    pub fn block(&self) -> &[u8] {
        match self.held {
            Held::Stored(data) => self.frames.loaded(data),
            Held::Unpacked => self.unpacker.unpacked(),
            Held::Ahead => self.ahead.block(),
        }
    }

    /// Where the head stands.
    pub fn position(&self) -> Position {
        self.position
    }

    /// Returns to a position taken on this image, by this drive or another.
    ///
    /// # Errors
    ///
    /// The host could not read or write the image.
    pub fn seek(&mut self, position: Position) -> Result<(), Error> {
        self.held = Held::Stored(Data::NONE);
        self.ahead.cancel();
        self.position = position;
        Ok(())
    }

    /// Returns to the load point.
    ///
    /// # Errors
    ///
    /// The host could not write what was still buffered.
    pub fn rewind(&mut self) -> Result<(), Error> {
        self.seek(Position::default())
    }

    /// Whether the image is in a gzip file that is cut or fails its checksum, so that any block
    /// may be wrong. The checksum comes last: this unpacks whatever has not been read yet.
    ///
    /// # Errors
    ///
    /// The host could not read the image.
    pub fn wrapping_is_damaged(&mut self) -> Result<bool, Error> {
        self.frames.window.store().exhaust().map_err(|cause| self.failed(cause))?;
        Ok(self.frames.window.store().is_broken())
    }

    #[inline]
    fn advance(&mut self, fetch: bool) -> io::Result<Object> {
        self.held = Held::Stored(Data::NONE);
        let at = self.position.cursor;
        let (mut kind, next) = if let Some(ready) = self.ahead.next(&mut self.frames, fetch)? {
            if fetch {
                self.held = Held::Ahead;
            }
            ready
        } else {
            let frame = self.frames.frame(at)?;
            (self.fetch(frame, fetch)?, frame.next)
        };
        if kind == ObjectKind::End
            && !self.position.past_wrapping
            && self.frames.window.store().is_broken()
        {
            self.position.past_wrapping = true;
            kind = ObjectKind::Lost(Fault::Decompression);
        }
        self.position.cursor = next;
        Ok(Object { offset: at.offset, end: next.offset, kind })
    }

    #[inline]
    fn fetch(&mut self, frame: Frame, wanted: bool) -> io::Result<ObjectKind> {
        let ObjectKind::Block { fault, .. } = frame.kind else {
            self.ahead.cancel();
            return Ok(frame.kind);
        };
        match frame.method {
            None if wanted => {
                self.frames.load(frame.data)?;
                self.held = Held::Stored(frame.data);
                Ok(frame.kind)
            }
            None => Ok(frame.kind),
            Some(_) if !wanted => Ok(ObjectKind::Block { length: None, fault }),
            Some(method) => {
                self.unpacker.truncate(0);
                let failure =
                    self.unpacker.unpack(method, self.frames.load(frame.data)?, MAX_BLOCK);
                let length = self.unpacker.unpacked().len();
                match failure {
                    Some(Fault::TooLong) => Ok(ObjectKind::Lost(Fault::TooLong)),
                    Some(failure) if length == 0 => Ok(ObjectKind::Lost(fault.unwrap_or(failure))),
                    _ => {
                        self.held = Held::Unpacked;
                        self.ahead.note_unpacked(length, frame.next);
                        Ok(ObjectKind::Block { length: Some(length), fault: fault.or(failure) })
                    }
                }
            }
        }
    }

    fn failed(&self, cause: io::Error) -> Error {
        Error::Io { name: self.name.clone(), cause }
    }
}
