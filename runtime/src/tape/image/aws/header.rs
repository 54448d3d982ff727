//! The header of an AWS chunk.

use std::io;

use crate::Layout;
pub(super) use crate::tape::frames::AwsHeader as Header;
use crate::tape::image::compression::Method;
use crate::tape::image::window::Window;

pub(super) const HEADER: u64 = Header::SIZE as u64;

impl Header {
    #[inline]
    pub(super) fn of(bytes: [u8; Self::SIZE]) -> Self {
        Self::from_bytes(&bytes).expect("its fields take any bits")
    }

    #[inline]
    pub(super) fn at(window: &mut Window, offset: u64) -> io::Result<Option<Self>> {
        Ok(window.peek(offset)?.map(Self::of))
    }

    pub(super) fn is_valid(self) -> bool {
        let sized = if self.mark() { self.length == 0 } else { self.length > 0 || self.last() };
        self.unused() == 0 && sized && !(self.bzip2() && self.zlib())
    }

    /// Whether this header starts a block or a mark. The test is strict enough to use on unknown
    /// bytes.
    pub(super) fn opens(self) -> bool {
        (self.first() || self.mark()) && self.is_strictly_valid()
    }

    pub(super) fn is_strictly_valid(self) -> bool {
        self.more_unused() == 0 && self.is_valid()
    }

    pub(super) fn method(self) -> Option<Method> {
        if self.zlib() {
            Some(Method::Zlib)
        } else if self.bzip2() {
            Some(Method::Bzip2)
        } else {
            self.bus_tech().then_some(Method::BusTech)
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
