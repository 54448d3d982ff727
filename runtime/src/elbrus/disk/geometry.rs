//! Words, blocks, tracks and cylinders.

use std::fmt;
use std::ops::Range;

use serde::Serialize;

use crate::elbrus::Error;
use crate::elbrus::error::refuse;
use crate::elbrus::words::{DiskModel, WORD};

/// `ДЛ_БЛОКА`: a block is 128 words.
pub(in crate::elbrus) const BLOCK_LENGTH_LOG2: u8 = 7;
/// The bytes in a block.
pub const BLOCK_LENGTH: usize = WORD << BLOCK_LENGTH_LOG2;

pub(super) const TRACK_BLOCKS: u32 = 10;
const HEADS: u16 = 19;
const SPARE_CYLINDERS: u16 = 6;
pub(super) const SPARE_TRACKS: u16 = SPARE_CYLINDERS * HEADS;

/// Converts a number of blocks to bytes. For a block number, that is its offset in the image.
pub(super) fn bytes(blocks: u32) -> u64 {
    u64::from(blocks) * BLOCK_LENGTH as u64
}

/// A track of a pack. Tracks are ordered as they lie in the image.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Track {
    /// The cylinder, from 0.
    pub cylinder: u16,
    /// The head, from 0 to 18.
    pub head: u16,
}

impl Track {
    /// The track that holds a block.
    pub(super) fn of(block: u32) -> Self {
        let (number, heads) = (block / TRACK_BLOCKS, u32::from(HEADS));
        let narrow = |part| u16::try_from(part).unwrap_or(u16::MAX);
        Self { cylinder: narrow(number / heads), head: narrow(number % heads) }
    }

    pub(super) fn number(self) -> u32 {
        u32::from(self.cylinder) * u32::from(HEADS) + u32::from(self.head)
    }

    pub(super) fn blocks(self) -> Range<u32> {
        self.number() * TRACK_BLOCKS..(self.number() + 1) * TRACK_BLOCKS
    }
}

impl fmt::Display for Track {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cylinder {}, head {}", self.cylinder, self.head)
    }
}

/// The size of one model of pack.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Geometry {
    data_cylinders: u16,
}

impl Geometry {
    const EC_100M: Self = Self { data_cylinders: 404 };
    const EC_200M: Self = Self { data_cylinders: 808 };
    pub(super) const LARGEST_FIRST: [Self; 2] = [Self::EC_200M, Self::EC_100M];

    pub(super) fn of(model: DiskModel) -> Result<Self, Error> {
        match model {
            DiskModel::Ec100m => Ok(Self::EC_100M),
            DiskModel::Ec200m => Ok(Self::EC_200M),
            DiskModel::Unknown(number) => {
                refuse!(Invalid, "МОДЕЛЬ is {number}, but the models are 1 and 2")
            }
        }
    }

    /// The blocks before the spare tracks.
    pub(super) fn blocks(self) -> u32 {
        self.spare(0).blocks().start
    }

    /// The blocks of the image, spare tracks included.
    pub(super) fn all_blocks(self) -> u32 {
        self.spare(SPARE_TRACKS).blocks().start
    }

    pub(super) fn spare(self, index: u16) -> Track {
        Track { cylinder: self.data_cylinders + index / HEADS, head: index % HEADS }
    }

    pub(super) fn is_spare(self, track: Track) -> bool {
        track.cylinder >= self.data_cylinders
    }

    /// Returns the reason if the pack has no such track.
    pub(super) fn lacks(self, track: Track) -> Option<String> {
        let (cylinder, head) = (self.data_cylinders + SPARE_CYLINDERS - 1, HEADS - 1);
        (track.cylinder > cylinder || track.head > head)
            .then(|| format!("the pack has cylinders 0 to {cylinder} and heads 0 to {head}"))
    }
}

/// Whether two runs of blocks have one in common.
pub(super) fn overlaps(a: &Range<u32>, b: &Range<u32>) -> bool {
    a.start.max(b.start) < a.end.min(b.end)
}
