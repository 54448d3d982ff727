//! How much a tape holds.

use std::str::FromStr;

use serde::{Deserialize, Deserializer, de};

use super::{Object, ObjectKind};
use crate::UnknownName;
use crate::tape::image::entry::Entry;

/// The recording density along the tape.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Density {
    /// 8 rows a millimetre, or 200 an inch.
    Rows8,
    /// 32 rows a millimetre, or 800 an inch.
    Rows32,
    /// 63 rows a millimetre, or 1600 an inch.
    Rows63,
}

impl Density {
    /// Every density.
    pub const ALL: &[Self] = &[Self::Rows8, Self::Rows32, Self::Rows63];

    /// The rows, each of one byte, in a millimetre.
    pub fn rows_per_millimetre(self) -> u32 {
        match self {
            Self::Rows8 => 8,
            Self::Rows32 => 32,
            Self::Rows63 => 63,
        }
    }
}

/// Takes the rows in a millimetre.
impl FromStr for Density {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        let known = Self::ALL.iter().find(|known| text.parse() == Ok(known.rows_per_millimetre()));
        known
            .copied()
            .ok_or(UnknownName::new("density", |index| ["8", "32", "63"].get(index).copied()))
    }
}

impl<'de> Deserialize<'de> for Density {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        u32::deserialize(deserializer)?.to_string().parse().map_err(de::Error::custom)
    }
}

/// The position of a tape's end-of-tape marker, and the room after it.
///
/// The container and its compression do not matter: a set is split at the same places in all of
/// them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Capacity {
    /// All four fields count rows, and a row is one byte.
    marker: u64,
    room: u64,
    block_overhead: u64,
    mark: u64,
}

impl Capacity {
    /// The usual gap between blocks, in millimetres.
    pub const USUAL_GAP: u32 = 15;

    /// Puts the marker after `bytes`, counted as in an E11 image: a block takes its length plus 8,
    /// and a mark takes 4. The room after the marker is unlimited, unless [`room`](Self::room) sets
    /// it.
    pub fn bytes(bytes: u64) -> Self {
        Self { marker: bytes, room: u64::MAX, block_overhead: 8, mark: 4 }
    }

    /// A reel with `metres` from the load point to the marker and 7.5 m beyond. Each block, and each
    /// mark of one row, is followed by a gap.
    pub fn reel(metres: u32, density: Density, gap_millimetres: u32) -> Self {
        let rows = |millimetres: u64| millimetres * u64::from(density.rows_per_millimetre());
        let gap = rows(gap_millimetres.into());
        let marker = rows(u64::from(metres) * 1000);
        Self { marker, room: rows(7500), block_overhead: gap, mark: gap + 1 }
    }

    /// Sets the room beyond the marker, in bytes of tape.
    #[must_use]
    pub fn room(self, bytes: u64) -> Self {
        Self { room: bytes, ..self }
    }

    pub(super) fn is_past_marker(self, used: u64) -> bool {
        used >= self.marker
    }

    pub(super) fn is_past_end(self, used: u64) -> bool {
        used > self.marker.saturating_add(self.room)
    }

    pub(super) fn needed_for(self, entry: Entry<'_>) -> u64 {
        match entry {
            Entry::Block(data) | Entry::Flagged(data) => data.len() as u64 + self.block_overhead,
            Entry::Mark => self.mark,
            Entry::Gap(length) => length as u64,
            Entry::Private { .. } | Entry::EndOfMedium => 0,
        }
    }

    pub(super) fn taken_by(self, object: &Object) -> u64 {
        match object.kind {
            ObjectKind::Block { length, .. } => length.unwrap_or(0) as u64 + self.block_overhead,
            ObjectKind::Lost(super::Fault::Flagged) => self.block_overhead,
            ObjectKind::Mark => self.mark,
            ObjectKind::Gap | ObjectKind::Lost(_) => object.end - object.offset,
            ObjectKind::Private { .. } | ObjectKind::EndOfMedium | ObjectKind::End => 0,
        }
    }
}
