//! The header of an AWS chunk.

use std::io;

use crate::tape::image::compression::Method;
use crate::tape::image::window::Window;

pub(super) const HEADER: u64 = 6;
pub(super) const FIRST: u8 = 0x80;
pub(super) const MARK: u8 = 0x40;
pub(super) const LAST: u8 = 0x20;
pub(super) const BZIP2: u8 = 0x02;
pub(super) const ZLIB: u8 = 0x01;
/// Bus-Tech's flag for a compressed chunk. It is the only flag in the second flag byte.
const BUS_TECH: u8 = 0x80;

#[derive(Debug, Clone, Copy)]
pub(super) struct Header {
    pub(super) length: u16,
    pub(super) previous: u16,
    flags: u8,
    more_flags: u8,
}

impl Header {
    pub(super) fn from_bytes([l0, l1, p0, p1, flags, more_flags]: [u8; 6]) -> Self {
        let (length, previous) = (u16::from_le_bytes([l0, l1]), u16::from_le_bytes([p0, p1]));
        Self { length, previous, flags, more_flags }
    }

    #[inline]
    pub(super) fn at(window: &mut Window, offset: u64) -> io::Result<Option<Self>> {
        Ok(window.peek(offset)?.map(Self::from_bytes))
    }

    pub(super) fn has(self, flags: u8) -> bool {
        self.flags & flags != 0
    }

    pub(super) fn is_valid(self) -> bool {
        let known = !self.has(!(FIRST | MARK | LAST | BZIP2 | ZLIB));
        let sized =
            if self.has(MARK) { self.length == 0 } else { self.length > 0 || self.has(LAST) };
        known && sized && !(self.has(BZIP2) && self.has(ZLIB))
    }

    /// Whether this header starts a block or a mark. The test is strict enough to use on unknown
    /// bytes.
    pub(super) fn opens(self) -> bool {
        self.has(FIRST | MARK) && self.is_strictly_valid()
    }

    pub(super) fn is_strictly_valid(self) -> bool {
        self.more_flags & !BUS_TECH == 0 && self.is_valid()
    }

    pub(super) fn method(self) -> Option<Method> {
        if self.has(ZLIB) {
            Some(Method::Zlib)
        } else if self.has(BZIP2) {
            Some(Method::Bzip2)
        } else {
            (self.more_flags & BUS_TECH != 0).then_some(Method::BusTech)
        }
    }

    /// The offset at which the chunk ends, if this header is at `offset`.
    pub(super) fn end(self, offset: u64) -> u64 {
        offset + HEADER + u64::from(self.length)
    }

    /// The offset at which the previous chunk starts, if this header is at `offset`.
    pub(super) fn predecessor(self, offset: u64) -> Option<u64> {
        offset.checked_sub(HEADER + u64::from(self.previous))
    }
}
