//! Layouts and messages through [`std::io`], with errors that give the offset in the stream.
//!
//! ```
//! use metka::Layout;
//! use metka::io::{Reader, Writer};
//!
//! #[derive(Debug, PartialEq, Layout)]
//! struct Sample {
//!     #[field(length = 3)]
//!     level: u16,
//! }
//!
//! let mut writer = Writer::new(Vec::new());
//! writer.write(&Sample { level: 7 })?;
//! assert_eq!(writer.into_inner(), b"007");
//!
//! let mut samples = Reader::new(&b"0070X9012"[..]).records::<Sample>();
//! assert_eq!(samples.next().unwrap()?, Sample { level: 7 });
//! assert_eq!(samples.next().unwrap().unwrap_err().offset(), 3);
//! assert_eq!(samples.next().unwrap()?, Sample { level: 12 });
//! assert!(samples.next().is_none());
//! # Ok::<(), metka::io::Error>(())
//! ```
//!
//! Neither type buffers more than one record, so give a file a `BufReader` or a `BufWriter`.
//! [`MessageReader`] has a buffer of its own.

mod messages;

use std::boxed::Box;
use std::fmt;
use std::io::{self, Read, Write};
use std::vec::Vec;

#[cfg(feature = "interpret")]
pub(crate) use messages::Extent;
pub use messages::MessageReader;

use crate::{Layout, message};

/// Reads layouts from a stream, one after another.
#[derive(Debug)]
pub struct Reader<R> {
    inner: R,
    offset: u64,
    record: Vec<u8>,
}

impl<R: Read> Reader<R> {
    /// Counts offsets from where the stream is now.
    pub const fn new(inner: R) -> Self {
        Self { inner, offset: 0, record: Vec::new() }
    }

    /// The number of bytes that have been read.
    pub const fn offset(&self) -> u64 {
        self.offset
    }

    /// The stream, from which nothing has been read ahead.
    pub fn into_inner(self) -> R {
        self.inner
    }

    /// Reads one value.
    ///
    /// # Errors
    ///
    /// If the stream fails or ends, or a field holds what it may not. In the last case the whole
    /// record has been read, and the next one can follow.
    pub fn read<T: Layout>(&mut self) -> Result<T, Error> {
        let start = self.offset;
        self.record.clear();
        let read = self.inner.by_ref().take(T::SIZE as u64).read_to_end(&mut self.record);
        self.offset += self.record.len() as u64;
        read.map_err(|cause| Error { offset: self.offset, cause: Cause::Io(cause) })?;
        T::from_bytes(&self.record).map_err(|cause| Error::in_record(start, cause))
    }

    /// The values from here to the end of the stream.
    ///
    /// A bad record is an error, and the next one follows. So is a last record that is cut short.
    /// An error of the stream is the last item.
    pub fn records<T: Layout>(mut self) -> impl Iterator<Item = Result<T, Error>> {
        let mut has_ended = false;
        std::iter::from_fn(move || {
            let outcome = (!has_ended).then(|| self.read())?;
            has_ended = self.record.len() < T::SIZE;
            let is_clean_end =
                self.record.is_empty() && !outcome.as_ref().is_err_and(|x| x.io().is_some());
            (!is_clean_end).then_some(outcome)
        })
    }
}

/// Writes layouts to a stream, one after another.
#[derive(Debug)]
pub struct Writer<W> {
    inner: W,
    offset: u64,
}

impl<W: Write> Writer<W> {
    /// Counts offsets from where the stream is now.
    pub const fn new(inner: W) -> Self {
        Self { inner, offset: 0 }
    }

    /// The number of bytes in the records that have been written.
    pub const fn offset(&self) -> u64 {
        self.offset
    }

    /// The stream. It has not been flushed.
    pub fn into_inner(self) -> W {
        self.inner
    }

    /// Writes one value.
    ///
    /// # Errors
    ///
    /// If the stream fails, or a member does not fit its field. In that case nothing is written.
    pub fn write<T: Layout>(&mut self, value: &T) -> Result<(), Error> {
        let bytes = value.to_bytes().map_err(|cause| Error::in_record(self.offset, cause))?;
        let written = self.inner.write_all(bytes.as_ref());
        written.map_err(|cause| Error { offset: self.offset, cause: Cause::Io(cause) })?;
        self.offset += T::SIZE as u64;
        Ok(())
    }
}

/// Why a record was not read from a stream, or was not written to one.
#[derive(Debug)]
pub struct Error {
    offset: u64,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Io(io::Error),
    Layout(crate::Error),
    Message(Box<message::Error>),
}

impl Error {
    fn in_record(start: u64, cause: crate::Error) -> Self {
        Self { offset: start + cause.offset() as u64, cause: Cause::Layout(cause) }
    }

    /// The offset in the stream of the field at fault, of a record that is cut short, or at which
    /// the stream failed.
    pub const fn offset(&self) -> u64 {
        self.offset
    }

    /// What is wrong with the record. One that is cut short has
    /// [`ErrorKind::Length`](crate::ErrorKind::Length).
    pub const fn layout(&self) -> Option<&crate::Error> {
        if let Cause::Layout(cause) = &self.cause { Some(cause) } else { None }
    }

    /// What is wrong with the message.
    pub fn message(&self) -> Option<&message::Error> {
        if let Cause::Message(cause) = &self.cause { Some(cause) } else { None }
    }

    /// The error of the stream.
    pub const fn io(&self) -> Option<&io::Error> {
        if let Cause::Io(cause) = &self.cause { Some(cause) } else { None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Cause::Io(cause) => write!(f, "at offset {}: {cause}", self.offset),
            Cause::Layout(cause) => write!(f, "at offset {}: {cause}", self.offset),
            Cause::Message(cause) => cause.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

/// A record that is cut short is `UnexpectedEof`, and a bad one is `InvalidData`.
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match &error.cause {
            Cause::Io(cause) => cause.kind(),
            Cause::Layout(cause) if cause.kind() == crate::ErrorKind::Length => {
                io::ErrorKind::UnexpectedEof
            }
            Cause::Layout(_) | Cause::Message(_) => io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
