//! The state that every step of a walk shares.

use std::collections::VecDeque;

use super::indicator::Sequence;
use super::label_format::LabelFormat;
use super::lookahead::Lookahead;
use super::open_section::{OpenSection, Previous};
use crate::tape::drive::{Drive, Position};
use crate::tape::read::{Event, Problem, Volume};

/// The part of the volume that is being read (GOST figure 1).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// At the load point, or among the volume labels.
    Volume,
    Header,
    Data,
    /// After the mark that ends the data, and any more marks.
    AfterData {
        marks: u64,
    },
    Trailer,
    /// After the mark that ends a trailer group.
    Between,
    /// After the closing marks or the end of the medium.
    Beyond {
        marks: u64,
    },
    Done,
}

/// How far beyond the closing marks to read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ReadLimit {
    ClosingMarks,
    /// Also read later files of the same labelled set, and every sound block of an unlabelled tape.
    Usual,
    Everything,
}

/// Where the head is in relation to the first closing marks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Region {
    Before,
    /// After the closing marks, where the same recording continues and is read normally.
    Continued,
    /// After the closing marks, in the remains of other recordings.
    OldData,
}

#[derive(Debug)]
pub(in crate::tape::read) struct Walk {
    pub(super) drive: Drive,
    pub(super) lookahead: Lookahead,
    pub(super) volume: Volume,
    pub(super) label_format: Option<LabelFormat>,
    pub(super) sequence: Option<Sequence>,
    pub(super) state: State,
    pub(super) section: Option<OpenSection>,
    pub(super) previous: Option<Previous>,
    /// Whether labels or marks may have been lost since the last sound HDR1, EOV1 or EOF1.
    pub(super) resyncing: bool,
    /// The offset at which the last damaged range ends.
    pub(super) damage_end: Option<u64>,
    pub(super) read_limit: ReadLimit,
    pub(super) region: Region,
    /// The length of the current run of marks, or `None` if runs are not joined.
    pub(super) mark_run: Option<u64>,
    /// The end of the latest run of marks that the lookahead has read.
    pub(super) marks_end: Position,
    /// Whether the image's gzip checksum is wrong, so that any block may be wrong.
    pub(super) bad_checksum: bool,
    /// Whether sound data blocks are only counted.
    pub(super) skips_data: bool,
    pub(super) events: VecDeque<Event>,
}

impl Walk {
    /// The block last read, without its sequence indicator.
    #[inline]
    pub(in crate::tape::read) fn block(&self) -> &[u8] {
        self.drive.block().get(usize::from(self.sequence.is_some())..).unwrap_or_default()
    }

    pub(super) fn report(&mut self, problem: Problem) {
        let problem = problem.on(&self.volume);
        let due = match &mut self.section {
            Some(section) => section.hold(problem),
            None => Some(problem),
        };
        self.events.extend(due.map(|problem| Event::Problem(Box::new(problem))));
    }
}
