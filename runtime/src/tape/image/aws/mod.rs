//! AWS and HET: chunks that each give their own length and that of the one before.

mod recover;

use std::io;

use super::MAX_BLOCK;
use super::compression::Method;
use super::frame::{Cursor, Data, Frame};
use super::object::{Fault, ObjectKind};
use super::window::{Window, span};

const HEADER: u64 = 6;
const FIRST: u8 = 0x80;
const MARK: u8 = 0x40;
const LAST: u8 = 0x20;
const BZIP2: u8 = 0x02;
const ZLIB: u8 = 0x01;

#[derive(Debug, Clone, Copy)]
struct Header {
    length: u16,
    previous: u16,
    flags: u8,
    spare: u8,
}

impl Header {
    fn from_bytes([l0, l1, p0, p1, flags, spare]: [u8; 6]) -> Self {
        let (length, previous) = (u16::from_le_bytes([l0, l1]), u16::from_le_bytes([p0, p1]));
        Self { length, previous, flags, spare }
    }

    #[inline]
    fn at(window: &mut Window, offset: u64) -> io::Result<Option<Self>> {
        Ok(window.peek(offset)?.map(Self::from_bytes))
    }

    fn has(self, flags: u8) -> bool {
        self.flags & flags != 0
    }

    fn is_valid(self) -> bool {
        let known = !self.has(!(FIRST | MARK | LAST | BZIP2 | ZLIB));
        let sized =
            if self.has(MARK) { self.length == 0 } else { self.length > 0 || self.has(LAST) };
        known && sized && !(self.has(BZIP2) && self.has(ZLIB))
    }

    /// Whether it starts an object, by a test strict enough to apply to unknown bytes.
    fn opens(self) -> bool {
        self.spare == 0 && self.has(FIRST | MARK) && self.is_valid()
    }

    fn method(self) -> Option<Method> {
        self.has(ZLIB).then_some(Method::Zlib).or(self.has(BZIP2).then_some(Method::Bzip2))
    }

    /// Where its chunk ends, if it stands at `offset`.
    fn end(self, offset: u64) -> u64 {
        offset + HEADER + u64::from(self.length)
    }

    /// Where it says that the chunk before starts, if it stands at `offset`.
    fn predecessor(self, offset: u64) -> Option<u64> {
        offset.checked_sub(HEADER + u64::from(self.previous))
    }
}

/// Frames the object at `at`. `compressed` says that the image is known to hold compressed blocks.
#[inline]
pub(super) fn frame(
    window: &mut Window,
    at: Cursor,
    joined: &mut Vec<u8>,
    compressed: bool,
) -> io::Result<Frame> {
    let offset = at.offset;
    if offset < at.broken_until {
        return recover::salvage(window, offset, at.broken_until, compressed);
    }
    let bytes = window.load(offset, size_of::<Header>())?;
    let Some(&bytes) = bytes.first_chunk() else { return Ok(Frame::last(offset, bytes.len())) };
    let header = Header::from_bytes(bytes);
    if !recover::is_believable(window, offset, header)? {
        return recover::resume(window, offset, compressed);
    }
    if header.has(MARK) {
        return Ok(Frame::bare(ObjectKind::Mark, Cursor::at(offset + HEADER)));
    }
    let (end, fault) = chunk_end(window, offset, header)?;
    let whole = header.has(LAST) || fault.is_some();
    let fault = fault.or((!header.has(FIRST)).then_some(Fault::Framing));
    let frame = if whole {
        Frame::block(offset + HEADER, end, fault, Cursor::at(end))
    } else {
        join(window, offset, end, fault, joined)?
    };
    let is_block = matches!(frame.kind, ObjectKind::Block { .. });
    Ok(Frame { method: header.method().filter(|_| is_block), ..frame })
}

/// Gathers a block whose first chunk is `start..end`.
fn join(
    window: &mut Window,
    mut start: u64,
    mut end: u64,
    first_fault: Option<Fault>,
    joined: &mut Vec<u8>,
) -> io::Result<Frame> {
    joined.clear();
    let (mut last, mut fault, mut too_long) = (false, None, false);
    loop {
        let chunk = window.load(start + HEADER, span(start + HEADER, end))?;
        too_long |= joined.len() + chunk.len() > MAX_BLOCK;
        if !too_long {
            joined.extend_from_slice(chunk);
        }
        if last || fault.is_some() {
            break;
        }
        match Header::at(window, end)? {
            Some(header) if header.is_valid() && !header.has(FIRST | MARK) => {
                (start, last) = (end, header.has(LAST));
                (end, fault) = chunk_end(window, start, header)?;
            }
            other => {
                fault = Some(if other.is_some() { Fault::Framing } else { Fault::Cut });
                break;
            }
        }
    }
    if too_long {
        return Ok(Frame::lost(Fault::TooLong, Cursor::at(end)));
    }
    let kind = ObjectKind::Block { length: Some(joined.len()), fault: fault.or(first_fault) };
    Ok(Frame { data: Data::Joined, ..Frame::bare(kind, Cursor::at(end)) })
}

/// Where the chunk at `offset` ends. Only the next header can confirm its length.
#[inline]
fn chunk_end(window: &mut Window, offset: u64, header: Header) -> io::Result<(u64, Option<Fault>)> {
    let end = header.end(offset);
    match Header::at(window, end)? {
        Some(next) if next.previous == header.length => Ok((end, None)),
        next => recover::disputed_end(window, offset, header, next),
    }
}
