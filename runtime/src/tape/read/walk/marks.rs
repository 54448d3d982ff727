//! Tape marks, and the ways in which a volume ends.

use super::scout::WIPED;
use super::sections::{Ahead, OpenSection, Previous};
use super::{Place, Region, Spot, Walk, failure};
use crate::tape::drive;
use crate::tape::read::{
    Error, Event, Header, Label, Mark, MarkRole, Problem, ProblemKind, Severity,
};

/// The state after the two marks that close a volume (GOST 4.7.2, 4.8.2).
const CLOSED: Place = Place::Beyond { marks: 2 };

/// The first marks of a run, up to this many, each get their own event even if runs are joined.
const SINGLE_MARKS: u64 = 100;

impl Walk {
    pub(super) fn on_mark(&mut self, spot: Spot) -> Result<(), Error> {
        if let Some(sequence) = &mut self.sequence {
            sequence.pass_marks(1);
        }
        let labelled = self.labelling.is_some();
        let wiped = if self.place == CLOSED { self.wiped_until(spot)? } else { None };
        let (role, place) = match self.place {
            Place::Volume => {
                let leads = !labelled || spot.offset == 0;
                // An initialised volume has only marks after its labels.
                if leads || self.scout.run(self.drive.position(), spot.end)?.blocks > 0 {
                    let message = "a tape mark stands before the first file";
                    self.report(Problem::new(ProblemKind::StrayMark, spot.offset, message));
                }
                (MarkRole::Stray, if leads { Place::Volume } else { Place::Between })
            }
            Place::Header if self.holds_placeholder() => {
                self.section = None;
                (MarkRole::AfterHeader, CLOSED)
            }
            Place::Header => {
                self.start_section(Ahead::Data(self.drive.position(), spot.end))?;
                (MarkRole::AfterHeader, Place::Data)
            }
            Place::Data if labelled => (MarkRole::AfterData, Place::AfterData { marks: 1 }),
            Place::Data => {
                self.end_section(spot)?;
                self.shaken = false;
                (MarkRole::AfterData, Place::Between)
            }
            Place::AfterData { marks } => (MarkRole::Stray, Place::AfterData { marks: marks + 1 }),
            Place::Trailer => {
                self.end_section(spot)?;
                (MarkRole::AfterTrailer, Place::Between)
            }
            Place::Between if self.region == Region::OldData => (MarkRole::Beyond, self.place),
            // This may be the mark of a lost header group, so it does not close the volume.
            Place::Between if self.shaken => (MarkRole::Stray, self.place),
            Place::Between => (MarkRole::Closing, CLOSED),
            _ if let Some(end) = wiped => {
                let message = format!(
                    "zeros, which read as tape marks, have replaced what was here up to offset {end}"
                );
                self.report(Problem::new(ProblemKind::LostBytes, spot.offset, message).until(end));
                (self.shaken, self.damage_end) = (true, Some(end));
                (MarkRole::Stray, Place::Between)
            }
            Place::Beyond { marks } => {
                if self.place == CLOSED {
                    let message = "more than two tape marks close the volume";
                    self.report(Problem::new(ProblemKind::ClosingMarks, spot.offset, message));
                }
                (MarkRole::Beyond, Place::Beyond { marks: marks + 1 })
            }
            Place::Done => return Ok(()),
        };
        self.place = place;
        let mut count = 1;
        if self.mark_run > Some(SINGLE_MARKS) {
            count += self.skip_marks().map_err(|source| failure(&self.drive, source))?;
            self.sequence.iter_mut().for_each(|sequence| sequence.pass_marks(count - 1));
        }
        let mark = Mark { offset: spot.offset, position: spot.position, role, count };
        self.events.push_back(Event::Mark(mark));
        Ok(())
    }

    /// Skips the remaining marks of this run, and returns their number. Marks that the lookahead
    /// has read are not read again.
    fn skip_marks(&mut self) -> Result<u64, drive::Error> {
        let known = self.marks_end.objects().saturating_sub(self.drive.position().objects());
        if known == 0 {
            return self.drive.skip_marks();
        }
        self.drive.seek(self.marks_end).map(|()| known)
    }

    /// If a long run of marks is followed by more of the same set, returns the end of the run. Such
    /// a run is a wiped area, not the closing marks.
    fn wiped_until(&mut self, spot: Spot) -> Result<Option<u64>, Error> {
        if self.labelling.is_none() {
            return Ok(None);
        }
        let after = self.scout.after_marks(spot)?;
        self.marks_end = after.position;
        if after.position.objects() - spot.position.objects() < WIPED {
            return Ok(None);
        }
        let next = self.scout.landmark(after.position, after.offset)?.map(Header::of);
        let goes_on = |next: Header| {
            self.previous.as_ref().is_none_or(|Previous { header, .. }| {
                next.set_id == header.set_id && next.place() > header.place()
            })
        };
        Ok(next.is_some_and(goes_on).then_some(after.offset))
    }

    fn holds_placeholder(&self) -> bool {
        let first = self.section.as_ref().and_then(|open| open.first_header_label());
        first.is_some_and(Label::is_placeholder)
    }

    /// Notes a missing mark, unless damage just before it explains the loss. The trailer's block
    /// count later shows whether blocks were lost too.
    pub(super) fn lost_mark(&mut self, spot: Spot, after: &str) {
        if self.damage_end != Some(spot.offset) {
            let message = format!("no tape mark follows {after}");
            self.report(Problem::new(ProblemKind::LostMark, spot.offset, message));
            if let Some(open) = &mut self.section {
                open.lacks_mark = true;
            }
        }
    }

    /// Handles the end of the image or of the medium at `span`.
    pub(super) fn break_off(&mut self, spot: Spot) -> Result<(), Error> {
        let within = match self.place {
            Place::Beyond { .. } | Place::Done => return Ok(()),
            Place::Between => {
                if !self.shaken && self.region != Region::OldData {
                    let message = "one tape mark closes the volume, not two; \
                                   if the image was cut here, the rest of it is missing";
                    let problem = Problem::new(ProblemKind::ClosingMarks, spot.offset, message);
                    self.report(problem.about("one"));
                }
                None
            }
            Place::Volume if self.labelling.is_none() => None,
            Place::Data if self.labelling.is_none() => {
                if self.damage_end != Some(spot.offset) {
                    let message = "the image ends after a whole block, with no tape mark; \
                                   if it was cut here, the rest of it is missing";
                    let problem = Problem::new(ProblemKind::ClosingMarks, spot.offset, message);
                    self.report(problem.about("none"));
                }
                None
            }
            Place::Trailer if self.section.as_ref().is_some_and(OpenSection::is_confirmed) => {
                let message = "the image ends after the trailer labels, with no tape mark; \
                               if it was cut here, the rest of it is missing";
                let problem = Problem::new(ProblemKind::Cut, spot.offset, message);
                self.report(problem.with_severity(Severity::Note));
                None
            }
            Place::Volume => Some("after the volume labels"),
            Place::Header => Some("within the header labels"),
            Place::Data => Some("within the data"),
            Place::AfterData { marks: 1 } => Some("before the trailer labels"),
            Place::AfterData { .. } => None,
            Place::Trailer => Some("within the trailer labels"),
        };
        if let Some(within) = within {
            if self.damage_end != Some(spot.offset) {
                let message = format!("the volume breaks off {within}");
                self.report(Problem::new(ProblemKind::Cut, spot.offset, message));
            }
            if let Some(open) = &mut self.section {
                open.is_cut = true;
            }
        }
        self.end_section(spot)?;
        self.place = Place::Beyond { marks: 0 };
        Ok(())
    }

    pub(super) fn finish(&mut self, spot: Spot) {
        if self.unverified && self.previous.is_none() {
            self.report(super::sections::unverified(spot.offset));
        }
        self.volume.container = self.drive.container();
        self.events.push_back(Event::VolumeEnd(Box::new(self.volume.clone())));
        self.place = Place::Done;
    }
}
