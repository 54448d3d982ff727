use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer};

use crate::labels::{self, IbmSegmentDescriptor, RecordLength, SegmentControl};
use crate::name::{self, UnknownName};

use crate::{Layout, Standard};

/// A record format to write.
///
/// ISO's F, D and S put several records in a block, unless [`blocked`](super::NewFile::blocked) is
/// turned off. With IBM labels, only the formats with a `B` do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RecordFormat {
    /// Records of one length (GOST 6.2). With IBM labels it becomes FB if the block length has room
    /// for several.
    F,
    /// Records of one length, several to a block.
    Fb,
    /// Records that begin with their length in four digits (GOST 6.3).
    D,
    /// Records in segments, which may span blocks and volumes (GOST 6.4).
    S,
    /// Each record is a block (BN 6.1.5).
    U,
    /// IBM's variable records, one to a block.
    V,
    /// IBM's variable records, several to a block.
    Vb,
    /// IBM's spanned records, one segment to a block.
    Vs,
    /// IBM's spanned records, several segments to a block.
    Vbs,
}

impl RecordFormat {
    /// Every format.
    pub const ALL: &[Self] =
        &[Self::F, Self::Fb, Self::D, Self::S, Self::U, Self::V, Self::Vb, Self::Vs, Self::Vbs];

    /// Its name in capitals.
    pub fn name(self) -> &'static str {
        match self {
            Self::F => "F",
            Self::Fb => "FB",
            Self::D => "D",
            Self::S => "S",
            Self::U => "U",
            Self::V => "V",
            Self::Vb => "VB",
            Self::Vs => "VS",
            Self::Vbs => "VBS",
        }
    }

    /// The kind of record. Standards and levels list the formats that they allow by this kind.
    pub(super) fn kind(self) -> labels::RecordFormat {
        match self {
            Self::F | Self::Fb => labels::RecordFormat::Fixed,
            Self::D | Self::V | Self::Vb => labels::RecordFormat::Variable,
            Self::S | Self::Vs | Self::Vbs => labels::RecordFormat::Spanned,
            Self::U => labels::RecordFormat::Undefined,
        }
    }

    /// The length of the word that starts each record or segment.
    pub(super) fn control(self) -> usize {
        match self {
            Self::F | Self::Fb | Self::U => 0,
            Self::D => RecordLength::SIZE,
            Self::S => SegmentControl::SIZE,
            Self::V | Self::Vb | Self::Vs | Self::Vbs => IbmSegmentDescriptor::SIZE,
        }
    }

    /// How much of that word HDR2's record length counts.
    pub(super) fn counted(self) -> usize {
        if self == Self::S { 0 } else { self.control() }
    }

    pub(super) fn is_fixed(self) -> bool {
        self.kind() == labels::RecordFormat::Fixed
    }

    /// Whether a record may be split between blocks.
    pub(super) fn spans(self) -> bool {
        self.kind() == labels::RecordFormat::Spanned
    }

    pub(super) fn belongs_to(self, standard: Standard) -> bool {
        let is_ibm = standard == Standard::Ibm;
        let fits_labels = match self {
            Self::F | Self::U => true,
            Self::D | Self::S => !is_ibm,
            Self::Fb | Self::V | Self::Vb | Self::Vs | Self::Vbs => is_ibm,
        };
        fits_labels && standard.record_formats().contains(&self.kind())
    }

    /// Whether blocks and records begin with IBM's binary descriptors.
    pub(super) fn has_descriptors(self) -> bool {
        matches!(self, Self::V | Self::Vb | Self::Vs | Self::Vbs)
    }
}

impl fmt::Display for RecordFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for RecordFormat {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        let known = Self::ALL.iter().copied().find(|known| name::matches(text, known.name()));
        known.ok_or(UnknownName::new("record format", |index| {
            Self::ALL.get(index).copied().map(Self::name)
        }))
    }
}

impl<'de> Deserialize<'de> for RecordFormat {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        name::deserialize(deserializer, "a record format")
    }
}
