//! The differences between the labelling standards, and the requirements of each level.

use core::fmt;
use core::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::RecordFormat;
use crate::name::{self, UnknownName};
use crate::{Description, Field};

metka_codegen::builtin_standards!();

#[expect(clippy::struct_excessive_bools, reason = "a row of a table")]
struct StandardRow {
    name: &'static str,
    title: &'static str,
    version: Option<char>,
    tolerated_versions: &'static [char],
    characters: [bool; 256],
    record_formats: &'static [RecordFormat],
    min_block_length: Option<u32>,
    max_block_length: Option<u32>,
    block_sequence_indicator: bool,
    century: bool,
    further_volume_labels: bool,
    levels: bool,
}

impl Standard {
    const fn row(self) -> &'static StandardRow {
        &STANDARDS[self as usize]
    }

    /// The name that plans, JSON and the command line use, such as `gost`.
    pub const fn name(self) -> &'static str {
        self.row().name
    }

    /// The name by which it is cited, such as `GOST 25752-83`.
    pub const fn title(self) -> &'static str {
        self.row().title
    }

    /// The version in VOL1. IBM's label has none.
    pub const fn version(self) -> Option<char> {
        self.row().version
    }

    /// Other versions that are accepted with a warning.
    pub const fn tolerated_versions(self) -> &'static [char] {
        self.row().tolerated_versions
    }

    /// Whether a byte of a label, in KOI-8, is one of the standard's "a" characters.
    pub const fn admits(self, byte: u8) -> bool {
        self.row().characters[byte as usize]
    }

    /// The record formats that it defines. IBM's V counts as D, and VS as S.
    pub const fn record_formats(self) -> &'static [RecordFormat] {
        self.row().record_formats
    }

    /// The length of the shortest data block, if it sets one.
    pub const fn min_block_length(self) -> Option<u32> {
        self.row().min_block_length
    }

    /// The length of the longest data block, if it sets one.
    pub const fn max_block_length(self) -> Option<u32> {
        self.row().max_block_length
    }

    /// Whether each block may start with a digit that counts the blocks.
    pub const fn has_block_sequence_indicator(self) -> bool {
        self.row().block_sequence_indicator
    }

    /// Whether a date may start with the digit of its century.
    pub const fn has_century(self) -> bool {
        self.row().century
    }

    /// Whether VOL2 to VOL9 exist.
    pub const fn has_further_volume_labels(self) -> bool {
        self.row().further_volume_labels
    }

    /// Whether volume sets are judged by its levels.
    pub const fn has_levels(self) -> bool {
        self.row().levels
    }
}

impl fmt::Display for Standard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Takes the name or the title, in any case.
impl FromStr for Standard {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        let known = |x: &Self| name::matches(text, x.name()) || name::matches(text, x.title());
        let choices = |index| Self::ALL.get(index).copied().map(Self::name);
        Self::ALL.iter().copied().find(known).ok_or(UnknownName::new("standard", choices))
    }
}

impl Serialize for Standard {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Standard {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        name::deserialize(deserializer, "the name of a standard")
    }
}

struct LevelRow {
    name: &'static str,
    several_files: bool,
    record_formats: &'static [RecordFormat],
    required_labels: &'static [&'static Description],
    required_fields: &'static [Field],
    defaults: &'static [(Field, &'static str)],
    clauses: &'static [(Standard, Clauses)],
}

/// The clauses of a standard that give the requirements of a [`Level`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clauses {
    /// The clause on the number of files.
    pub files: &'static str,
    /// The clause on the required labels.
    pub labels: &'static str,
    /// The clause on the record formats.
    pub formats: &'static str,
    /// The clause on the required fields.
    pub fields: &'static str,
    /// The clause on the values of the other fields.
    pub defaults: &'static str,
}

impl Level {
    const fn row(self) -> &'static LevelRow {
        &LEVELS[self as usize]
    }

    /// The level with this number, from 1 to 4.
    pub fn new(number: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|level| level.number() == number)
    }

    /// Its number, from 1 to 4.
    pub const fn number(self) -> u8 {
        self as u8 + 1
    }

    /// Whether a volume set may hold more than one file.
    pub const fn allows_several_files(self) -> bool {
        self.row().several_files
    }

    /// The record formats that the level allows.
    pub const fn record_formats(self) -> &'static [RecordFormat] {
        self.row().record_formats
    }

    /// The labels that must be in their groups.
    pub const fn required_labels(self) -> &'static [&'static Description] {
        self.row().required_labels
    }

    /// The fields of those labels that must not be empty.
    pub const fn required_fields(self) -> &'static [Field] {
        self.row().required_fields
    }

    /// The default values of the other fields. Each value is padded with spaces to its field's
    /// width.
    pub const fn defaults(self) -> &'static [(Field, &'static str)] {
        self.row().defaults
    }

    /// The clauses of `standard` that define this level, if the standard [has
    /// levels](Standard::has_levels).
    pub fn clauses(self, standard: Standard) -> Option<Clauses> {
        self.row().clauses.iter().find(|row| row.0 == standard).map(|row| row.1)
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.row().name)
    }
}

impl FromStr for Level {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        let choices = |index| Self::ALL.get(index).map(|level: &Self| level.row().name);
        text.parse().ok().and_then(Self::new).ok_or(UnknownName::new("level", choices))
    }
}

impl Serialize for Level {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u8(self.number())
    }
}

impl<'de> Deserialize<'de> for Level {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = u8::deserialize(deserializer)?;
        let found = de::Unexpected::Unsigned(number.into());
        Self::new(number).ok_or_else(|| de::Error::invalid_value(found, &"a level from 1 to 4"))
    }
}
