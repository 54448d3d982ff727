use serde::Serialize;

use super::Header;
use crate::tape::Format;
use crate::tape::deblock::Blocking;

/// A file of a set, over all of its sections.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct File {
    /// HDR1's sequence number. If there is none, it is the previous file's number plus one.
    pub number: u32,
    /// What its first section's labels say, after the caller's amendments.
    #[serde(flatten)]
    pub header: Header,
    /// The format that HDR2 declares.
    pub format: Option<Format>,
    /// How its blocks are divided into records.
    #[serde(skip)]
    pub blocking: Blocking,
    /// The data blocks read.
    pub blocks: u64,
    /// The bytes in them.
    pub bytes: u64,
    /// The records in them.
    pub records: u64,
    /// Whether the whole file was read, with no sign of lost data.
    pub complete: bool,
    /// Whether it lies beyond the closing marks.
    pub past_end: bool,
    /// Whether it is the empty file, with no name and the number 0, that DEC's systems write on a
    /// volume when they initialise it.
    pub placeholder: bool,
    /// Where its sections are.
    pub sections: Vec<Extent>,
    /// The damaged ranges, up to [`Self::LOSSES_KEPT`]. After that limit, the last range on a
    /// volume is extended to cover further damage.
    pub losses: Vec<Loss>,
    /// The user labels of its first header and its last trailer.
    pub user_labels: Vec<String>,
}

/// Where a section of a file is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Extent {
    /// The volume's index in reading order.
    pub volume: usize,
    /// Where the section starts in the image.
    pub offset: u64,
    /// Its data blocks.
    pub blocks: u64,
}

/// A damaged range of an image, or the point at which something is missing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Loss {
    /// The volume's index in reading order.
    pub volume: usize,
    /// Where it starts.
    pub offset: u64,
    /// Where it ends.
    pub end: u64,
}

impl File {
    /// How many separate losses a file lists.
    pub const LOSSES_KEPT: usize = 1000;

    pub(super) const WEIGHT: u64 = 32;

    /// The name to show and to extract under: the long name if there is one.
    pub fn full_name(&self) -> &str {
        self.header.long_name.as_deref().unwrap_or(&self.header.name)
    }

    /// An estimate of its memory use, in units where a file with no user labels or losses is
    /// [`Self::WEIGHT`].
    pub(super) fn weight(&self) -> u64 {
        Self::WEIGHT + self.user_labels.len() as u64 * Self::WEIGHT / 4 + self.losses.len() as u64
    }

    pub(crate) fn add_loss(&mut self, loss: Loss) {
        self.complete = false;
        loss.add_to(&mut self.losses);
    }
}

impl Loss {
    pub(crate) fn add_to(self, losses: &mut Vec<Self>) {
        let full = losses.len() >= File::LOSSES_KEPT;
        match losses.last_mut() {
            Some(last)
                if last.volume == self.volume
                    && (full || (self.offset <= last.end && last.offset <= self.end)) =>
            {
                last.offset = last.offset.min(self.offset);
                last.end = last.end.max(self.end);
            }
            _ => losses.push(self),
        }
    }
}

impl From<&super::Problem> for Loss {
    fn from(problem: &super::Problem) -> Self {
        Self { volume: problem.volume, offset: problem.offset, end: problem.end }
    }
}
