//! The ways in which the settings of a set or a file can be invalid.

use super::{RecordFormat, limits};
use crate::labels::Vol1;
use crate::{Code, Date, Layout, Standard};

/// Which setting an [`Error::Setting`](super::Error::Setting) is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum SettingKind {
    /// The standard or the level does not allow the setting.
    Standard,
    /// The record format, the block prefix, or the omission of HDR2.
    Format,
    /// The record length.
    RecordLength,
    /// The block length.
    BlockLength,
    /// The padding of blocks or labels.
    Padding,
    /// The text or a number in a label, or the number of labels.
    Label,
    /// A date of a file, or today's date.
    Date,
    /// The number of files or volumes, or a conflict with the set that is appended to.
    Set,
    /// The path of the output image.
    Destination,
    /// The code of the text.
    Code,
}

/// The cause of an [`Error::Setting`](super::Error::Setting).
#[derive(Debug, thiserror::Error)]
pub(super) enum InvalidSetting {
    #[error("there is no block sequence indicator in {}", .0.title())]
    NoSequenceIndicator(Standard),
    #[error("{} have no levels and are not padded", .0.title())]
    NoLevelsOrPadding(Standard),
    #[error("IBM's VOL1 has no accessibility; give it to the files")]
    IbmAccessibility,
    #[error("blocks under IBM labels have neither prefix nor padding")]
    IbmPrefixOrPadding,
    #[error("a level's defaults can be used only if a level is set")]
    DefaultsWithoutLevel,
    #[error("there is no format {format} in {}; use {}", standard.title(), formats_of(*standard))]
    UnknownFormat { format: RecordFormat, standard: Standard },
    #[error("HDR2 can be omitted only for an ISO file of format F with no prefix")]
    Hdr2Required,
    #[error("the prefix has {0} bytes, but HDR2 can declare only {most}", most = limits::PREFIX)]
    LongPrefix(usize),
    #[error("the record length cannot be 0")]
    ZeroRecordLength,
    #[error("format F needs a record length")]
    NoRecordLength,
    #[error(
        "the record length of format {format} must include its length field of {counted} bytes"
    )]
    ShortRecord { format: RecordFormat, counted: usize },
    #[error(
        "a record of format D is at most {} bytes long; format S has no limit",
        limits::D_RECORD
    )]
    LongVariableRecord,
    #[error(
        "its {size} bytes are not a whole number of records of {length}, and padding would \
         change it; format {variable} holds any length"
    )]
    PartialRecord { size: u64, length: usize, variable: RecordFormat },
    #[error(
        "these settings need blocks of {length} bytes, but with {} a block has {shortest} to \
         {longest}",
        standard.title()
    )]
    BlockOutOfRange { length: usize, standard: Standard, shortest: usize, longest: usize },
    #[error("one record takes a block of {needed} bytes, but a block has only {room}")]
    SmallBlock { needed: usize, room: usize },
    #[error(
        "under IBM labels the block length must be a whole number of records, such as {filled}, \
         not {length}"
    )]
    IbmPartialBlock { length: usize, filled: usize },
    #[error("the container holds blocks of at most {longest} bytes, not {length}")]
    BlockOverContainer { length: usize, longest: usize },
    #[error("a block cannot be padded to {0} bytes")]
    PaddingLength(usize),
    #[error("a label takes at least {} bytes", Vol1::SIZE)]
    ShortLabel,
    #[error("format U cannot be padded, because the padding would look like part of the record")]
    PaddedUndefined,
    #[error(
        "the {what} \"{value}\" has \"{character}\", which a label in {code} cannot hold ({})",
        standard.title()
    )]
    Character { what: &'static str, value: String, character: char, code: Code, standard: Standard },
    #[error("the {what} \"{value}\" is longer than {most} characters")]
    LongText { what: &'static str, value: String, most: usize },
    #[error("the {0} cannot be blank")]
    BlankText(&'static str),
    #[error("the {} is at most {largest}, not {value}", field.replace('_', " "))]
    LargeNumber { field: &'static str, value: usize, largest: u64 },
    #[error("{kind}{first} to {kind}9 are {most} labels, not {count}")]
    TooManyLabels { kind: &'static str, first: char, most: usize, count: usize },
    #[error("HDR3 requires HDR2 (GOST 4.1.3)")]
    Hdr3WithoutHdr2,
    #[error("generations count from 1 (GOST 3.5.4)")]
    ZeroGeneration,
    #[error("{0}")]
    Layout(crate::Error),
    #[error("today's date cannot be stored in a label")]
    Today,
    #[error("{} has no century in its dates, so {date} would be misread", standard.title())]
    Century { standard: Standard, date: Date },
    #[error(
        "it would expire later than the previous file, and overwriting that file destroys it \
         (GOST 3.5.7); put the files that expire last first"
    )]
    ExpiryOrder,
    #[error("text cannot be recorded in {0}; use utf-8, which has the same characters")]
    Utf16(Code),
    #[error("there is no file to add")]
    NoFiles,
    #[error("a set holds at most {} files", limits::FILES)]
    TooManyFiles,
    #[error("a file can span at most {} volumes; give them a greater capacity", limits::SECTIONS)]
    TooManyVolumes,
    #[error("the file set is already named \"{0}\"")]
    OtherSetId(String),
    #[error("the sequence indicator must be on every block of a volume or on none")]
    MixedSequenceIndicator,
    #[error(
        "the extension names no container; use .tap, .e11, .tpc, .aws or .het, or name the \
         container"
    )]
    NoContainer,
    #[error("this file is both an input and the output")]
    OutputIsInput,
}

impl InvalidSetting {
    pub(super) fn kind(&self) -> SettingKind {
        match self {
            Self::NoSequenceIndicator(_)
            | Self::NoLevelsOrPadding(_)
            | Self::IbmAccessibility
            | Self::IbmPrefixOrPadding
            | Self::DefaultsWithoutLevel => SettingKind::Standard,
            Self::UnknownFormat { .. } | Self::Hdr2Required | Self::LongPrefix(_) => {
                SettingKind::Format
            }
            Self::ZeroRecordLength
            | Self::NoRecordLength
            | Self::ShortRecord { .. }
            | Self::LongVariableRecord
            | Self::PartialRecord { .. } => SettingKind::RecordLength,
            Self::BlockOutOfRange { .. }
            | Self::SmallBlock { .. }
            | Self::IbmPartialBlock { .. }
            | Self::BlockOverContainer { .. } => SettingKind::BlockLength,
            Self::PaddingLength(_) | Self::ShortLabel | Self::PaddedUndefined => {
                SettingKind::Padding
            }
            Self::Character { .. }
            | Self::LongText { .. }
            | Self::BlankText(_)
            | Self::LargeNumber { .. }
            | Self::TooManyLabels { .. }
            | Self::Hdr3WithoutHdr2
            | Self::ZeroGeneration
            | Self::Layout(_) => SettingKind::Label,
            Self::Today | Self::Century { .. } | Self::ExpiryOrder => SettingKind::Date,
            Self::NoFiles
            | Self::TooManyFiles
            | Self::TooManyVolumes
            | Self::OtherSetId(_)
            | Self::MixedSequenceIndicator => SettingKind::Set,
            Self::NoContainer | Self::OutputIsInput => SettingKind::Destination,
            Self::Utf16(_) => SettingKind::Code,
        }
    }
}

fn formats_of(standard: Standard) -> String {
    let formats = RecordFormat::ALL.iter().filter(|format| format.belongs_to(standard));
    formats.map(|format| format.name()).collect::<Vec<_>>().join(", ")
}
