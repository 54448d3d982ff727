use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

use super::volume::lossy_path;
use crate::host::Printable;

/// Something amiss on a tape, and where.
///
/// It displays as one line that is safe to print on a terminal.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// What sort of problem it is.
    pub kind: ProblemKind,
    /// Whether it may have cost data.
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
    /// Where it ends: at `offset`, if it is something missing.
    pub end: u64,
    /// What was found, and the way out if there is one.
    pub message: String,
    /// How many times it occurs. A [`Listing`](super::Listing) keeps a quirk's first place only.
    pub count: u64,
    /// Tells apart the quirks of one kind that are each worth a note.
    #[serde(skip)]
    pub(crate) topic: &'static str,
}

/// Whether a problem may have cost data.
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
    /// A stretch of the image yields nothing.
    LostBytes,
    /// The volume ends within a file or a label group.
    Cut,
    /// VOL1 is missing.
    LostVolumeLabel,
    /// HDR1 is missing, or HDR2 is though the trailer has its copy.
    LostHeader,
    /// EOF1 or EOV1 is missing.
    LostTrailer,
    /// A tape mark is missing.
    LostMark,
    /// A section of a file is on none of the volumes given.
    MissingVolume,
    /// The trailer counts other than the blocks read.
    BlockCount,
    /// The trailer names another file than the header.
    ForeignTrailer,
    /// The trailer has another name or another number than the header, and may be another file's.
    DoubtfulTrailer,
    /// A file goes on in a section that seems to be of another recording.
    ForeignSection,
    /// A block sequence indicator is out of turn.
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
    /// A label stands in the wrong group.
    MisplacedLabel,
    /// A trailer group lacks the copy of HDR2.
    UnevenTrailer,
    /// A block among the labels is no label.
    StrayBlock,
    /// A tape mark stands where none belongs.
    StrayMark,
    /// The container holds a record of a private class.
    PrivateRecord,
    /// A file or section has another number than its place gives it. A gap is damage.
    Numbering,
    /// The labels give no record format or no record length.
    UnknownBlocking,
    /// The blocks are not what HDR2 declares. Their bytes are kept.
    NotAsDeclared,
    /// Blocks are padded with something other than `^`.
    Padding,
    /// The volume closes with other than two marks.
    ClosingMarks,
    /// Something lies beyond the closing marks.
    OldData,
    /// Text was decoded in a code that nothing on the tape names.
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
    /// A problem on a volume that [`Self::on`] will name.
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
            topic: "",
        }
    }

    pub(crate) fn until(self, end: u64) -> Self {
        Self { end, ..self }
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub(crate) fn about(self, topic: &'static str) -> Self {
        Self { topic, ..self }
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
