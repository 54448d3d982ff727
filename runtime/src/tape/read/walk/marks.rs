//! Tape marks, and the ways in which a volume ends.

use super::lookahead::WIPED_MARKS;
use super::open_section::{OpenSection, Previous};
use super::sections::AfterHeader;
use super::{ObjectSpan, Region, State, Walk};
use crate::tape::drive;
use crate::tape::read::{
    Error, Event, Header, Label, Mark, MarkRole, Problem, ProblemKind, Severity, Topic,
};

/// The state after the two marks that close a volume (GOST 4.7.2, 4.8.2).
const CLOSED: State = State::Beyond { marks: 2 };

/// The first marks of a run, up to this many, each get their own event even if runs are joined.
const SINGLE_MARKS: u64 = 100;

impl Walk {
    pub(super) fn on_mark(&mut self, span: ObjectSpan) -> Result<(), Error> {
        if let Some(sequence) = &mut self.sequence {
            sequence.pass_marks(1);
        }
        let labelled = self.label_format.is_some();
        let wiped = if self.state == CLOSED { self.wiped_until(span)? } else { None };
        let (role, state) = match self.state {
            State::Volume => {
                let leads = !labelled || span.offset == 0;
                // An initialised volume has only marks after its labels.
                if leads || self.lookahead.run(self.drive.position(), span.end)?.blocks > 0 {
                    let message = "a tape mark comes before the first file";
                    self.report(Problem::new(ProblemKind::StrayMark, span.offset, message));
                }
                (MarkRole::Stray, if leads { State::Volume } else { State::Between })
            }
            State::Header if self.holds_placeholder() => {
                self.section = None;
                (MarkRole::AfterHeader, CLOSED)
            }
            State::Header => {
                self.start_section(AfterHeader::Data(self.drive.position(), span.end))?;
                (MarkRole::AfterHeader, State::Data)
            }
            State::Data if labelled => (MarkRole::AfterData, State::AfterData { marks: 1 }),
            State::Data => {
                self.end_section(span)?;
                self.resyncing = false;
                (MarkRole::AfterData, State::Between)
            }
            State::AfterData { marks } => (MarkRole::Stray, State::AfterData { marks: marks + 1 }),
            State::Trailer => {
                self.end_section(span)?;
                (MarkRole::AfterTrailer, State::Between)
            }
            State::Between if self.region == Region::OldData => (MarkRole::Beyond, self.state),
            // This may be the mark of a lost header group, so it does not close the volume.
            State::Between if self.resyncing => (MarkRole::Stray, self.state),
            State::Between => (MarkRole::Closing, CLOSED),
            _ if let Some(end) = wiped => {
                let message = format!(
                    "the contents up to offset {end} were overwritten with zeros, which read as tape marks"
                );
                self.report(Problem::new(ProblemKind::LostBytes, span.offset, message).until(end));
                (self.resyncing, self.damage_end) = (true, Some(end));
                (MarkRole::Stray, State::Between)
            }
            State::Beyond { marks } => {
                if self.state == CLOSED {
                    let message = "more than two tape marks close the volume";
                    self.report(Problem::new(ProblemKind::ClosingMarks, span.offset, message));
                }
                (MarkRole::Beyond, State::Beyond { marks: marks + 1 })
            }
            State::Done => return Ok(()),
        };
        self.state = state;
        let mut count = 1;
        if self.mark_run > Some(SINGLE_MARKS) {
            count += self.skip_marks().map_err(|source| Error::of_drive(&self.drive, source))?;
            self.sequence.iter_mut().for_each(|sequence| sequence.pass_marks(count - 1));
        }
        let mark = Mark { offset: span.offset, position: span.position, role, count };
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
    fn wiped_until(&mut self, span: ObjectSpan) -> Result<Option<u64>, Error> {
        if self.label_format.is_none() {
            return Ok(None);
        }
        let after = self.lookahead.after_marks(span)?;
        self.marks_end = after.position;
        if after.position.objects() - span.position.objects() < WIPED_MARKS {
            return Ok(None);
        }
        let next = self.lookahead.next_file_label(after.position, after.offset)?.map(Header::of);
        let goes_on = |next: Header| {
            self.previous.as_ref().is_none_or(|Previous { header, .. }| {
                next.set_id == header.set_id && next.sort_key() > header.sort_key()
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
    pub(super) fn lost_mark(&mut self, span: ObjectSpan, after: &str) {
        if self.damage_end != Some(span.offset) {
            let message = format!("no tape mark follows {after}");
            self.report(Problem::new(ProblemKind::LostMark, span.offset, message));
            if let Some(open) = &mut self.section {
                open.lacks_mark = true;
            }
        }
    }

    /// Handles the end of the image or of the medium at `span`.
    pub(super) fn on_end(&mut self, span: ObjectSpan) -> Result<(), Error> {
        let within = match self.state {
            State::Beyond { .. } | State::Done => return Ok(()),
            State::Between => {
                if !self.resyncing && self.region != Region::OldData {
                    let message = "one tape mark closes the volume, not two; \
                                   if the image was cut here, the rest of it is missing";
                    let problem = Problem::new(ProblemKind::ClosingMarks, span.offset, message);
                    self.report(problem.about(Topic::OneClosingMark));
                }
                None
            }
            State::Volume if self.label_format.is_none() => None,
            State::Data if self.label_format.is_none() => {
                if self.damage_end != Some(span.offset) {
                    let message = "the image ends after a whole block, with no tape mark; \
                                   if it was cut here, the rest of it is missing";
                    let problem = Problem::new(ProblemKind::ClosingMarks, span.offset, message);
                    self.report(problem.about(Topic::NoClosingMark));
                }
                None
            }
            State::Trailer if self.section.as_ref().is_some_and(OpenSection::is_confirmed) => {
                let message = "the image ends after the trailer labels, with no tape mark; \
                               if it was cut here, the rest of it is missing";
                let problem = Problem::new(ProblemKind::Cut, span.offset, message);
                self.report(problem.with_severity(Severity::Note));
                None
            }
            State::Volume => Some("after the volume labels"),
            State::Header => Some("within the header labels"),
            State::Data => Some("within the data"),
            State::AfterData { marks: 1 } => Some("before the trailer labels"),
            State::AfterData { .. } => None,
            State::Trailer => Some("within the trailer labels"),
        };
        if let Some(within) = within {
            if self.damage_end != Some(span.offset) {
                let message = format!("the volume breaks off {within}");
                self.report(Problem::new(ProblemKind::Cut, span.offset, message));
            }
            if let Some(open) = &mut self.section {
                open.is_cut = true;
            }
        }
        self.end_section(span)?;
        self.state = State::Beyond { marks: 0 };
        Ok(())
    }

    pub(super) fn finish(&mut self, span: ObjectSpan) {
        if self.bad_checksum && self.previous.is_none() {
            self.report(super::sections::bad_checksum(span.offset));
        }
        self.volume.container = self.drive.container();
        self.events.push_back(Event::VolumeEnd(Box::new(self.volume.clone())));
        self.state = State::Done;
    }
}
