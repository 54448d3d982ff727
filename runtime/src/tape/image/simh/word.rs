//! The 32-bit words that frame records and serve as markers.

use crate::tape::image::MAX_BLOCK;
use crate::tape::image::object::ObjectKind;

pub(in crate::tape::image) const WORD: u64 = 4;
pub(super) const GOOD: u8 = 0;
pub(super) const BAD: u8 = 8;

/// A length word or a marker.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Word(pub(super) u32);

impl Word {
    pub(super) const MARK: Self = Self(0);
    pub(super) const GAP: Self = Self(0xFFFF_FFFE);
    pub(super) const HALF_GAP: Self = Self(0xFFFE_FFFF);
    pub(super) const END_OF_MEDIUM: Self = Self(0xFFFF_FFFF);
    pub(super) const CLASS_SHIFT: u32 = 28;

    pub(super) fn from_bytes(bytes: [u8; 4]) -> Self {
        Self(u32::from_le_bytes(bytes))
    }

    pub(super) fn class(self) -> u8 {
        (self.0 >> Self::CLASS_SHIFT) as u8
    }

    pub(super) fn length(self) -> u64 {
        u64::from(self.0 & ((1 << Self::CLASS_SHIFT) - 1))
    }

    /// The kind and the size of the marker, if this word is a marker and not the length of a
    /// record.
    pub(super) fn marker(self) -> Option<(ObjectKind, u64)> {
        match (self, self.class()) {
            (Self::MARK, _) => Some((ObjectKind::Mark, WORD)),
            (Self::GAP, _) => Some((ObjectKind::Gap, WORD)),
            (Self::HALF_GAP, _) => Some((ObjectKind::Gap, WORD / 2)),
            (Self::END_OF_MEDIUM, _) => Some((ObjectKind::EndOfMedium, WORD)),
            (_, class @ (0x7 | 0xF)) => Some((ObjectKind::Private { class }, WORD)),
            _ => None,
        }
    }

    /// Whether it could frame a block of data.
    pub(super) fn is_block(self) -> bool {
        matches!(self.class(), GOOD | BAD) && (1..=MAX_BLOCK as u64).contains(&self.length())
    }
}
