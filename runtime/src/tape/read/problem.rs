use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use super::volume::lossy_path;
use crate::Code;
use crate::host::Printable;
use crate::tape::Hint;

/// Damage or a harmless quirk on a tape, and its location.
///
/// It displays as one line that is safe to print on a terminal.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// What sort of problem it is.
    pub kind: ProblemKind,
    /// Whether data may have been lost.
    pub severity: Severity,
    /// The volume's index in reading order.
    pub volume: usize,
    /// The volume's image.
    #[serde(serialize_with = "lossy_path")]
    pub path: PathBuf,
    /// The number of the file that it concerns.
    pub file: Option<u32>,
    /// Where it starts in the image.
    pub offset: u64,
    /// Where it ends. For something missing, this equals `offset`.
    pub end: u64,
    /// What was found. [`hint`](Self::hint) says what the caller can do about it.
    pub message: String,
    /// How many times it occurs. A [`Listing`](super::Listing) keeps only the first occurrence of a
    /// quirk.
    pub count: u64,
    /// Distinguishes problems of one kind that should each get their own note.
    #[serde(skip)]
    pub(crate) topic: Topic,
    #[serde(skip)]
    pub(crate) hint: Option<Hint>,
}

/// Distinguishes problems of one [`ProblemKind`]. Repeats of a note are merged only within a topic.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Topic {
    General,
    /// The label field with this name.
    Field(&'static str),
    /// The record format.
    Format,
    RecordLength,
    SectionNumber,
    NulPadding,
    RepeatedLabel,
    /// Marks that seem to close the volume, although the set continues.
    EarlyClosingMarks,
    OneClosingMark,
    NoClosingMark,
    UnreadableTail,
    Cards,
    /// The text may be in this code.
    Code(Code),
    /// Text in DKOI has no Russian letters.
    NoRussian,
    /// The brackets of a text suggest another EBCDIC code.
    Brackets,
}

/// Whether a problem may mean lost data.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// A harmless quirk.
    Note,
    /// Something is lost, or cannot be shown to be whole.
    Damage,
}

/// The sorts of [`Problem`]. Some may be a note or damage; [`Problem::severity`] says which.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ProblemKind {
    /// A block is flagged bad, cut short or badly framed. What it holds is kept.
    BadBlock,
    /// No data could be recovered from a range of the image.
    LostBytes,
    /// The volume ends within a file or a label group.
    Cut,
    /// VOL1 is missing.
    LostVolumeLabel,
    /// HDR1 is missing, or HDR2 is missing although the trailer has a copy of it.
    LostHeader,
    /// EOF1 or EOV1 is missing.
    LostTrailer,
    /// A tape mark is missing.
    LostMark,
    /// A section of a file is on none of the volumes given.
    MissingVolume,
    /// The trailer's block count differs from the number of blocks read.
    BlockCount,
    /// The trailer has both a different name and a different number from the header.
    ForeignTrailer,
    /// The trailer has a different name or a different number from the header, and may belong to
    /// another file.
    DoubtfulTrailer,
    /// A file continues in a section that seems to belong to another recording.
    ForeignSection,
    /// A block sequence indicator has the wrong value.
    BlockSequence,
    /// A block stops following its record format. The rest of it is kept as one record.
    BrokenRecord,
    /// A spanned record lacks a segment.
    BrokenChain,
    /// Bytes that the code does not assign were replaced in extracted text.
    Undecodable,
    /// A field of a record does not parse under the user's layout.
    BadField,
    /// Records hold more than the user's layout describes.
    RecordLength,
    /// A label is not 80 bytes long.
    LabelLength,
    /// A field of a label does not parse.
    LabelField,
    /// A label is in the wrong group.
    MisplacedLabel,
    /// A trailer group lacks the copy of HDR2.
    UnevenTrailer,
    /// A block among the labels is not a label.
    StrayBlock,
    /// A tape mark is at a position where none is expected.
    StrayMark,
    /// The container holds a record of a private class.
    PrivateRecord,
    /// A file or section number does not match its position. A gap in the file numbers is damage.
    Numbering,
    /// The labels give no record format or no record length.
    UnknownBlocking,
    /// The blocks are not what HDR2 declares. Their bytes are kept.
    NotAsDeclared,
    /// Blocks are padded with something other than `^`.
    Padding,
    /// The volume does not end with exactly two marks.
    ClosingMarks,
    /// Something lies beyond the closing marks.
    OldData,
    /// The text was decoded in a guessed code, because the tape does not name one.
    GuessedCode,
    /// Records that look like text were extracted as data.
    KeptAsData,
    /// Records were extracted end to end, so the output does not show where each one ends.
    RecordBoundaries,
}

impl ProblemKind {
    fn severity(self) -> Severity {
        match self {
            Self::BadBlock
            | Self::LostBytes
            | Self::Cut
            | Self::LostVolumeLabel
            | Self::LostHeader
            | Self::LostTrailer
            | Self::MissingVolume
            | Self::BlockCount
            | Self::ForeignTrailer
            | Self::DoubtfulTrailer
            | Self::ForeignSection
            | Self::BlockSequence
            | Self::BrokenRecord
            | Self::BrokenChain
            | Self::Undecodable
            | Self::BadField
            | Self::RecordLength => Severity::Damage,
            _ => Severity::Note,
        }
    }
}

impl Problem {
    /// Creates a problem with no volume. [`Self::on`] sets the volume later.
    pub(crate) fn new(kind: ProblemKind, offset: u64, message: impl Into<String>) -> Self {
        Self {
            kind,
            severity: kind.severity(),
            volume: 0,
            path: PathBuf::new(),
            file: None,
            offset,
            end: offset,
            message: message.into(),
            count: 1,
            topic: Topic::General,
            hint: None,
        }
    }

    pub(crate) fn until(self, end: u64) -> Self {
        Self { end, ..self }
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub(crate) fn about(self, topic: Topic) -> Self {
        Self { topic, ..self }
    }

    pub(crate) fn with_hint(self, hint: Hint) -> Self {
        Self { hint: Some(hint), ..self }
    }

    /// What the caller can change to get a better result, if anything.
    pub fn hint(&self) -> Option<Hint> {
        self.hint
    }

    pub(crate) fn on(self, volume: &super::Volume) -> Self {
        Self { volume: volume.index, path: volume.path.clone(), ..self }
    }

    /// Whether something is lost, or cannot be shown to be whole.
    pub fn is_damage(&self) -> bool {
        self.severity == Severity::Damage
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, ", Printable(self.path.display()))?;
        if let Some(file) = self.file {
            write!(f, "file {file}, ")?;
        }
        write!(f, "offset {}: {}", self.offset, Printable(&self.message))?;
        if self.count > 1 {
            write!(f, " ({} times in all)", self.count)?;
        }
        Ok(())
    }
}
