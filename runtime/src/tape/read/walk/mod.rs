//! The state machine that walks one volume's labels and marks.
//!
//! A sound volume is read with the [`State`](state::State) alone. If an object does not fit the
//! state, the walk uses its [`Lookahead`] and chooses the interpretation that keeps the most data.

mod beyond;
mod blocks;
mod indicator;
mod labels;
mod marks;
mod scout;
mod sections;
mod survey;

use std::collections::VecDeque;

use indicator::Sequence;
use scout::Scout;
use sections::{OpenSection, Previous};
use survey::Labelling;

use super::{Error, Event, Options, Problem, ProblemKind, Volume};
use crate::tape::drive::{self, Drive, Fault, ObjectKind, Position};
use crate::tape::image::Image;

/// The part of the volume that is being read (GOST figure 1).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Place {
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

/// The position and the byte range of an object in an image.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spot {
    pub(super) position: Position,
    pub(super) offset: u64,
    pub(super) end: u64,
}

#[derive(Debug)]
pub(super) struct Walk {
    drive: Drive,
    scout: Scout,
    volume: Volume,
    labelling: Option<Labelling>,
    sequence: Option<Sequence>,
    place: Place,
    section: Option<OpenSection>,
    previous: Option<Previous>,
    /// Whether labels or marks may have been lost since the last sound HDR1, EOV1 or EOF1.
    shaken: bool,
    /// The offset at which the last damaged range ends.
    damage_end: Option<u64>,
    reach: Reach,
    region: Region,
    /// The length of the current run of marks, or `None` if runs are not joined.
    mark_run: Option<u64>,
    /// The end of the latest run of marks that the lookahead has read.
    marks_end: Position,
    /// Whether the image's gzip checksum is wrong, so that any block may be wrong.
    unverified: bool,
    /// Whether sound data blocks are only counted.
    skims: bool,
    events: VecDeque<Event>,
}

/// How far beyond the closing marks to read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Reach {
    ClosingMarks,
    /// Also read later files of the same labelled set, and every sound block of an unlabelled tape.
    Usual,
    Everything,
}

/// Where the head is in relation to the first closing marks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Region {
    Before,
    /// After the closing marks, where the same recording continues and is read normally.
    Continued,
    /// After the closing marks, in the remains of other recordings.
    OldData,
}

impl Walk {
    pub(super) fn start(image: &Image, index: usize, options: &Options) -> Result<Self, Error> {
        let mut drive = image.mount()?;
        let failed = |source| Error::Drive { path: image.name().to_owned(), source };
        let unverified = drive.wrapping_fault().map_err(failed)? == Some(Fault::Decompression);
        let (volume, labelling) = survey::identify(&mut drive, index, options).map_err(failed)?;
        let mut walk = Self {
            drive,
            scout: Scout::new(image.clone(), labelling.clone()),
            sequence: volume.sequence_indicator.then(|| Sequence::new(volume.code)),
            events: VecDeque::from([Event::VolumeStart(Box::new(volume.clone()))]),
            volume,
            labelling,
            place: Place::Volume,
            section: None,
            previous: None,
            shaken: false,
            damage_end: None,
            reach: match (options.past_end, options.stops_at_closing_marks) {
                (true, _) => Reach::Everything,
                (false, false) => Reach::Usual,
                (false, true) => Reach::ClosingMarks,
            },
            region: Region::Before,
            mark_run: None,
            marks_end: Position::default(),
            unverified,
            skims: false,
        };
        if walk.labelling.is_some() && walk.volume.id.is_none() {
            let message = "the volume has labels, but does not begin with VOL1";
            walk.report(Problem::new(ProblemKind::LostVolumeLabel, 0, message));
        }
        Ok(walk)
    }

    /// Skips sound data blocks: they get no events, and are not decompressed.
    pub(super) fn skimming(mut self) -> Self {
        self.join_marks();
        Self { skims: self.sequence.is_none(), ..self }
    }

    /// Reports a long run of marks in a few events, so that a tail of zeros is read as fast as
    /// data.
    pub(super) fn join_marks(&mut self) {
        self.mark_run.get_or_insert(0);
    }

    pub(super) fn joins_marks(&self) -> bool {
        self.mark_run.is_some()
    }

    pub(super) fn volume(&self) -> &Volume {
        &self.volume
    }

    /// The block last read, without its sequence indicator.
    #[inline]
    pub(super) fn block(&self) -> &[u8] {
        self.drive.block().get(usize::from(self.sequence.is_some())..).unwrap_or_default()
    }

    /// Returns the next event. The drive moves only when the queue is empty, so [`Self::block`]
    /// stays valid for all events about one block.
    #[inline]
    pub(super) fn next_event(&mut self) -> Result<Option<Event>, Error> {
        while self.events.is_empty() && self.place != Place::Done {
            self.step()?;
        }
        Ok(self.events.pop_front())
    }

    fn step(&mut self) -> Result<(), Error> {
        let position = self.drive.position();
        let skims = self.skims && self.place == Place::Data && !self.shaken;
        let object = if skims { self.drive.skip() } else { self.drive.read() };
        let object = object.map_err(|source| failure(&self.drive, source))?;
        let spot = Spot { position, offset: object.offset, end: object.end };
        if !matches!(object.kind, ObjectKind::Block { .. } | ObjectKind::Mark | ObjectKind::End) {
            self.events.push_back(Event::Other(object));
        }
        if let Some(run) = &mut self.mark_run {
            *run = if object.kind == ObjectKind::Mark { *run + 1 } else { 0 };
        }
        match object.kind {
            ObjectKind::Block { fault: None, .. } if skims => self.count_block(),
            ObjectKind::Block { fault, .. } => self.on_block(spot, fault)?,
            ObjectKind::Mark => self.on_mark(spot)?,
            ObjectKind::Lost(fault) => self.on_loss(spot, fault)?,
            ObjectKind::Gap => {}
            ObjectKind::Private { class } => {
                let bytes = spot.end - spot.offset;
                let message =
                    format!("a private record of class {class:X} is skipped: {bytes} bytes");
                let problem = Problem::new(ProblemKind::PrivateRecord, spot.offset, message);
                self.report(problem.until(spot.end));
            }
            ObjectKind::EndOfMedium => self.break_off(spot)?,
            ObjectKind::End => {
                self.break_off(spot)?;
                self.finish(spot);
            }
        }
        Ok(())
    }

    fn report(&mut self, problem: Problem) {
        let problem = problem.on(&self.volume);
        let due = match &mut self.section {
            Some(section) => section.hold(problem),
            None => Some(problem),
        };
        self.events.extend(due.map(|problem| Event::Problem(Box::new(problem))));
    }
}

fn failure(drive: &Drive, source: drive::Error) -> Error {
    Error::Drive { path: drive.name().to_owned(), source }
}
