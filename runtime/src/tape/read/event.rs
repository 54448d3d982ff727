use super::{File, Header, Label, Problem, Volume};
use crate::tape::drive::{Fault, Object, Position};

/// What the reader found next.
///
/// A sound volume of one file gives `VolumeStart`, `Label`s, `FileStart`, `SectionStart`, `Mark`,
/// `Block`s, `Mark`, `Label`s, `SectionEnd`, `FileEnd`, two `Mark`s and `VolumeEnd`. Even on a
/// damaged tape, every start event has its end event, and a `Block` comes only within a section.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Event {
    /// A volume begins.
    VolumeStart(Box<Volume>),
    /// A file begins. Its counts are still zero.
    FileStart(Box<File>),
    /// A header group has been read, or found to be lost.
    SectionStart(Box<Section>),
    /// A label, whether or not it is in the right place.
    Label(Box<Label>),
    /// A tape mark.
    Mark(Mark),
    /// A data block. Its bytes are [`Reader::block`](super::Reader::block).
    Block(Block),
    /// A block among the labels that is not a label, such as a boot block. Its bytes are
    /// [`Reader::block`](super::Reader::block).
    Stray(Block),
    /// Any other object: a gap, a private record, lost bytes or the end of the medium.
    Other(Object),
    /// Damage or a harmless quirk. Damage to a file comes between its `FileStart` and its
    /// `FileEnd`.
    Problem(Box<Problem>),
    /// A trailer group has been read, or found to be lost.
    SectionEnd(Box<Section>),
    /// A file ends, with all that is known of it.
    FileEnd(Box<File>),
    /// A volume ends. By now its container is known for certain.
    VolumeEnd(Box<Volume>),
}

/// A block that is not a label.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// Where it starts in the image, framing included.
    pub offset: u64,
    /// Where it ends.
    pub end: u64,
    /// Its length, without a block sequence indicator.
    pub length: usize,
    /// What is wrong with its bytes.
    pub fault: Option<Fault>,
}

/// A tape mark.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Mark {
    /// Where it is in the image.
    pub offset: u64,
    /// The drive's position just before it.
    pub position: Position,
    /// Its role in the structure of the volume.
    pub role: MarkRole,
    /// The number of consecutive marks that this event represents. It is 1 unless the reader joins
    /// long runs.
    #[doc(hidden)]
    pub count: u64,
}

/// The role of a tape mark, which follows from its position among the labels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarkRole {
    /// It ends a header group (GOST 4.5).
    AfterHeader,
    /// It ends a section's data (GOST 4.6).
    AfterData,
    /// It ends a trailer group (GOST 4.7.1).
    AfterTrailer,
    /// It is the second of the pair that closes a volume (GOST 4.7.2, 4.8.2).
    Closing,
    /// No mark is expected at its position.
    Stray,
    /// It follows the closing pair.
    Beyond,
}

/// The part of a file that is on one volume.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Section {
    /// Where its first label or block is in the image.
    pub offset: u64,
    /// The drive's position just before that label or block.
    pub position: Position,
    /// What its labels say. If a header label is lost, its copy in the trailer is used instead.
    pub header: Header,
    /// Its header group, up to [`Self::LABELS_KEPT`] labels.
    pub header_labels: Vec<Label>,
    /// Its trailer group, up to [`Self::LABELS_KEPT`] labels.
    pub trailer_labels: Vec<Label>,
    /// The data blocks read.
    pub blocks: u64,
    /// How it ends.
    pub ending: Ending,
    /// Whether it lies beyond the closing marks.
    pub past_end: bool,
    /// Whether it lies beyond the closing marks and does not continue the set. It may then belong
    /// to an older recording.
    pub(super) is_old: bool,
}

impl Section {
    /// How many labels of a group are kept here. Every label is still an [`Event::Label`].
    pub const LABELS_KEPT: usize = 128;
}

/// How a section ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// With EOF labels, or with a mark on an unlabelled tape. The file ends here.
    File,
    /// With EOV labels. The file continues on the next volume.
    Volume,
    /// No trailer has been read.
    Unknown,
}
