//! Messages from a stream.

use std::boxed::Box;
use std::io::{self, Read};
use std::vec::Vec;

use nom::Needed;

use super::{Cause, Error};
use crate::Message;
use crate::message::{self, Fault};

/// Reads messages from a stream, such as a file or a socket, one after another.
///
/// It holds one message at a time, and waits for the stream only while that is incomplete.
///
/// ```
/// use metka::Message;
/// use metka::io::MessageReader;
/// use metka::message::Str;
///
/// #[derive(Message)]
/// struct Line<'a> {
///     #[part(until = 10)]
///     text: Str<'a>,
/// }
///
/// let (mut reader, mut lengths) = (MessageReader::new(&b"one\nthree\n"[..]), Vec::new());
/// while let Some(line) = reader.read::<Line<'_>>()? {
///     lengths.push(line.text.chars().count());
/// }
/// assert_eq!(lengths, [3, 5]);
/// # Ok::<(), metka::io::Error>(())
/// ```
#[derive(Debug)]
pub struct MessageReader<R> {
    inner: R,
    /// What has been read ahead lies from `start` to `end`.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    offset: u64,
    limit: usize,
    has_ended: bool,
}

/// What the bytes so far say about the size of a message.
pub(crate) enum Extent {
    Known(usize),
    Needs(Needed),
    /// A fault hides where it ends.
    Unknown,
}

impl<R: Read> MessageReader<R> {
    /// Counts offsets from where the stream is now.
    pub const fn new(inner: R) -> Self {
        Self {
            inner,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            offset: 0,
            limit: 16 << 20,
            has_ended: false,
        }
    }

    /// Sets the most bytes that a message may have. The default is 16 MiB.
    #[must_use]
    pub const fn with_limit(mut self, limit: usize) -> Self {
        self.limit = limit;
        self
    }

    /// Counts offsets from this instead of 0.
    #[must_use]
    pub const fn with_offset(mut self, offset: u64) -> Self {
        self.offset = offset;
        self
    }

    /// The offset of the next message.
    pub const fn offset(&self) -> u64 {
        self.offset
    }

    /// The bytes that have been read ahead, and the stream.
    pub fn into_parts(mut self) -> (Vec<u8>, R) {
        self.buffer.truncate(self.end);
        (self.buffer.split_off(self.start), self.inner)
    }

    /// Reads the next message, or gives `None` at the end of the stream.
    ///
    /// # Errors
    ///
    /// If the stream fails, or the message has a fault or is over the limit. After an error of the
    /// stream, such as a timeout, the call may be repeated. After a fault the next message follows
    /// if the size of the bad one is known, and else there are no more.
    pub fn read<'a, T: Message<'a>>(&'a mut self) -> Result<Option<T>, Error> {
        let offset = self.offset;
        let extent = |bytes: &[u8], is_streaming| match message::size_of::<T>(bytes, is_streaming) {
            Ok(size) => Extent::Known(size),
            Err(nom::Err::Incomplete(needed)) => Extent::Needs(needed),
            Err(_) => Extent::Unknown,
        };
        let bytes = self.next_bytes(T::ITEM_NAME, extent)?;
        match bytes.map(T::parse) {
            None => Ok(None),
            Some(Ok((_, message))) => Ok(Some(message)),
            Some(Err(nom::Err::Error(error) | nom::Err::Failure(error))) => {
                Err(Error::in_message(offset, &error))
            }
            Some(Err(nom::Err::Incomplete(_))) => {
                unreachable!("only `parse_streaming` asks for more")
            }
        }
    }

    /// The bytes of the next message. Once the stream has ended they are followed by all the others,
    /// so that `rest` is the same as it was for `extent`.
    pub(crate) fn next_bytes(
        &mut self,
        name: &'static str,
        extent: impl Fn(&[u8], bool) -> Extent,
    ) -> Result<Option<&[u8]>, Error> {
        let size = loop {
            let bytes = &self.buffer[self.start..self.end];
            let found = if bytes.is_empty() {
                Extent::Needs(Needed::new(1))
            } else {
                extent(bytes, !self.has_ended)
            };
            let fault = match found {
                Extent::Known(0) => Fault::Empty,
                Extent::Known(size) if size <= self.limit => break size,
                Extent::Needs(_) if self.has_ended => return Ok(None),
                Extent::Needs(Needed::Size(more))
                    if bytes.len().saturating_add(more.get()) <= self.limit =>
                {
                    self.fill(bytes.len() + more.get())?;
                    continue;
                }
                Extent::Needs(Needed::Unknown) if bytes.len() <= self.limit => {
                    self.fill(self.limit.saturating_add(1))?;
                    continue;
                }
                Extent::Unknown => {
                    self.has_ended = true;
                    break bytes.len();
                }
                Extent::Known(_) | Extent::Needs(_) => Fault::Limit(self.limit),
            };
            (self.has_ended, self.start) = (true, self.end);
            return Err(Error::in_message(self.offset, &message::Error::new(0, &fault).of(name)));
        };
        let bytes = self.start..if self.has_ended { self.end } else { self.start + size };
        (self.start, self.offset) = (self.start + size, self.offset + size as u64);
        Ok(Some(&self.buffer[bytes]))
    }

    /// Reads until it has this many bytes, or the stream ends. The buffer grows only as they arrive.
    fn fill(&mut self, wanted: usize) -> Result<(), Error> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        while self.end < wanted && !self.has_ended {
            if self.end == self.buffer.len() {
                self.buffer.resize((2 * self.end).max(1 << 13), 0);
            }
            match self.inner.read(&mut self.buffer[self.end..]) {
                Ok(count) => (self.end, self.has_ended) = (self.end + count, count == 0),
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => {
                    return Err(Error {
                        offset: self.offset + self.end as u64,
                        cause: Cause::Io(cause),
                    });
                }
            }
        }
        Ok(())
    }
}

impl Error {
    fn in_message(start: u64, cause: &message::Error) -> Self {
        let offset = start + cause.offset() as u64;
        Self {
            offset,
            cause: Cause::Message(Box::new(
                cause.at_offset(offset.try_into().unwrap_or(usize::MAX)),
            )),
        }
    }
}
