//! The state machine that walks one volume's labels and marks.
//!
//! A sound volume needs only [`Place`] to be read. Where an object does not fit its place, the walk
//! sends a [`Scout`] ahead and chooses the reading that keeps the most data.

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

/// Where the head stands in GOST's figure 1.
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

/// Where an object lies.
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
    /// Labels or marks may have been lost since the last sound HDR1, EOV1 or EOF1.
    shaken: bool,
    /// Where the last stretch of damage ends.
    damage_end: Option<u64>,
    reach: Reach,
    region: Region,
    /// The marks just passed in a row, if a long run is to be joined into few events.
    mark_run: Option<u64>,
    /// The end of the latest run of marks that the scout has read.
    marks_end: Position,
    /// Whether the image's gzip wrapping fails its checksum, which casts doubt on every block.
    unverified: bool,
    /// Whether sound data blocks are only counted.
    skims: bool,
    events: VecDeque<Event>,
}

/// How far beyond the closing marks to read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Reach {
    ClosingMarks,
    /// The next files of a labelled set, and every sound block of an unlabelled tape.
    Usual,
    Everything,
}

/// Where the head is in relation to the first closing marks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Region {
    Before,
    /// Beyond them, where the recording goes on and is read as it was before them.
    Continued,
    /// Beyond them, among the remains of other recordings.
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

    /// Gives no event for sound data blocks, and does not decompress them.
    pub(super) fn skimming(mut self) -> Self {
        self.join_marks();
        Self { skims: self.sequence.is_none(), ..self }
    }

    /// Gives few events for a long run of marks, so that a tail of zeros costs what data does.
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

    /// The drive moves only when no event is waiting, so a block outlives the events about it.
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
