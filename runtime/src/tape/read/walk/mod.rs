//! The state machine that walks one volume's labels and marks.
//!
//! A sound volume is read with the [`State`] alone. If an object does not fit the state, the walk
//! uses its [`Lookahead`] and chooses the interpretation that keeps the most data.

mod beyond;
mod blocks;
mod detect_labels;
mod indicator;
mod label_format;
mod labels;
mod lookahead;
mod marks;
mod open_section;
mod sections;
mod state;

use std::collections::VecDeque;

use indicator::Sequence;
use lookahead::Lookahead;
pub(super) use state::Walk;
use state::{ReadLimit, Region, State};

use super::span::ObjectSpan;
use super::{Error, Event, Options, Problem, ProblemKind, Volume};
use crate::tape::drive::{Fault, ObjectKind, Position};
use crate::tape::image::Image;

impl Walk {
    pub(super) fn start(image: &Image, index: usize, options: &Options) -> Result<Self, Error> {
        let mut drive = image.mount()?;
        let failed = |source| Error::Drive { path: image.name().to_owned(), source };
        let bad_checksum = drive.wrapping_fault().map_err(failed)? == Some(Fault::Decompression);
        let (volume, label_format) =
            detect_labels::identify(&mut drive, index, options).map_err(failed)?;
        let mut walk = Self {
            drive,
            lookahead: Lookahead::new(image.clone(), label_format.clone()),
            sequence: volume.sequence_indicator.then(|| Sequence::new(volume.code)),
            events: VecDeque::from([Event::VolumeStart(Box::new(volume.clone()))]),
            volume,
            label_format,
            state: State::Volume,
            section: None,
            previous: None,
            resyncing: false,
            damage_end: None,
            read_limit: match (options.past_end, options.stops_at_closing_marks) {
                (true, _) => ReadLimit::Everything,
                (false, false) => ReadLimit::Usual,
                (false, true) => ReadLimit::ClosingMarks,
            },
            region: Region::Before,
            mark_run: None,
            marks_end: Position::default(),
            bad_checksum,
            skips_data: false,
        };
        if walk.label_format.is_some() && walk.volume.id.is_none() {
            let message = "the volume has labels, but does not begin with VOL1";
            walk.report(Problem::new(ProblemKind::LostVolumeLabel, 0, message));
        }
        Ok(walk)
    }

    /// Skips sound data blocks: they get no events, and are not decompressed.
    pub(super) fn skipping_data(mut self) -> Self {
        self.join_marks();
        Self { skips_data: self.sequence.is_none(), ..self }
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

    /// Returns the next event. The drive moves only when the queue is empty, so [`Self::block`]
    /// stays valid for all events about one block.
    #[inline]
    pub(super) fn next_event(&mut self) -> Result<Option<Event>, Error> {
        while self.events.is_empty() && self.state != State::Done {
            self.step()?;
        }
        Ok(self.events.pop_front())
    }

    fn step(&mut self) -> Result<(), Error> {
        let position = self.drive.position();
        let skips_data = self.skips_data && self.state == State::Data && !self.resyncing;
        let object = if skips_data { self.drive.skip() } else { self.drive.read() };
        let object = object.map_err(|source| Error::of_drive(&self.drive, source))?;
        let span = ObjectSpan { position, offset: object.offset, end: object.end };
        if !matches!(object.kind, ObjectKind::Block { .. } | ObjectKind::Mark | ObjectKind::End) {
            self.events.push_back(Event::Other(object));
        }
        if let Some(run) = &mut self.mark_run {
            *run = if object.kind == ObjectKind::Mark { *run + 1 } else { 0 };
        }
        match object.kind {
            ObjectKind::Block { fault: None, .. } if skips_data => self.count_block(),
            ObjectKind::Block { fault, .. } => self.on_block(span, fault)?,
            ObjectKind::Mark => self.on_mark(span)?,
            ObjectKind::Lost(fault) => self.on_loss(span, fault)?,
            ObjectKind::Gap => {}
            ObjectKind::Private { class } => {
                let bytes = span.end - span.offset;
                let message =
                    format!("a private record of class {class:X} is skipped: {bytes} bytes");
                let problem = Problem::new(ProblemKind::PrivateRecord, span.offset, message);
                self.report(problem.until(span.end));
            }
            ObjectKind::EndOfMedium => self.on_end(span)?,
            ObjectKind::End => {
                self.on_end(span)?;
                self.finish(span);
            }
        }
        Ok(())
    }
}
