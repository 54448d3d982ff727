//! Handles the objects that follow the closing marks.

use metka_spec::counted;

use super::open_section::Previous;
use super::{ObjectSpan, ReadLimit, Region, State, Walk};
use crate::tape::Hint;
use crate::tape::drive::Fault;
use crate::tape::read::{Ending, Error, Header, Label, LabelKind, Problem, ProblemKind, Topic};

impl Walk {
    /// Handles the first block after the closing marks. It sets the state to `Between` if the block
    /// should be read.
    pub(super) fn block_beyond(
        &mut self,
        span: ObjectSpan,
        fault: Option<Fault>,
    ) -> Result<(), Error> {
        if self.follows_lost_header(span)? {
            self.state = State::Between;
        } else if self.reads_unlabelled() && matches!(fault, None | Some(Fault::Flagged)) {
            self.read_on(span);
        } else if self.reads_unlabelled() {
            self.damage_beyond(span)?;
        } else if self.read_limit != ReadLimit::ClosingMarks
            && self.region != Region::OldData
            && self.is_later_header(span)
        {
            let message = "two tape marks close the volume, but a later file of the set follows \
                           them; it is read, and flagged as past the end";
            self.report(
                Problem::new(ProblemKind::StrayMark, span.offset, message)
                    .about(Topic::EarlyClosingMarks),
            );
            (self.state, self.region) = (State::Between, Region::Continued);
        } else {
            self.old_data(span, self.header_at(span).as_ref());
        }
        Ok(())
    }

    /// Handles damaged bytes after the closing marks. It sets the state to `Between` if reading
    /// should continue.
    pub(super) fn damage_beyond(&mut self, span: ObjectSpan) -> Result<(), Error> {
        if !self.reads_unlabelled() {
            self.old_data(span, None);
        } else if self.lookahead.has_sound_block(span)? {
            self.read_on(span);
        } else {
            // Many images end with junk.
            let message = format!(
                "{} beyond the end of the volume do not form sound blocks, and are not read",
                counted(span.end - span.offset, "byte")
            );
            let problem = Problem::new(ProblemKind::OldData, span.offset, message);
            self.report(
                problem.until(span.end).about(Topic::UnreadableTail).with_hint(Hint::PastEnd),
            );
        }
        Ok(())
    }

    /// Whether reading continues after two marks. On an unlabelled tape they may be an empty file
    /// and not the end.
    pub(super) fn reads_unlabelled(&self) -> bool {
        self.label_format.is_none() && self.read_limit == ReadLimit::Usual
    }

    fn read_on(&mut self, span: ObjectSpan) {
        if self.region == Region::Before {
            let outcome = "the files there are read, and flagged as past the end";
            let note = self.rest_note(span, None, outcome);
            self.report(note);
        }
        (self.state, self.region) = (State::Between, Region::Continued);
    }

    fn old_data(&mut self, span: ObjectSpan, first: Option<&Header>) {
        if self.read_limit != ReadLimit::Everything {
            let note = self.rest_note(span, first, "they are not read");
            self.report(note.with_hint(Hint::PastEnd));
            return self.finish(span);
        } else if self.region != Region::OldData {
            let note = self.rest_note(span, first, "reading continues");
            self.report(note);
        }
        (self.state, self.region) = (State::Between, Region::OldData);
    }

    /// A note on how many bytes of the image remain from `span` on, and the name of the first file
    /// there.
    fn rest_note(&mut self, span: ObjectSpan, first: Option<&Header>, outcome: &str) -> Problem {
        let end = self.drive.length().unwrap_or(0).max(span.end);
        let start = first.map(|first| format!(", starting with the file \"{}\"", first.name));
        let message = format!(
            "the image has {} beyond the end of the volume{}; {outcome}",
            counted(end - span.offset, "byte"),
            start.unwrap_or_default()
        );
        Problem::new(ProblemKind::OldData, span.offset, message).until(end)
    }

    fn header_at(&self, span: ObjectSpan) -> Option<Header> {
        self.label(span).filter(Label::opens_header).as_ref().map(Header::of)
    }

    /// Whether the block is the HDR1 of a later file of the set.
    fn is_later_header(&self, span: ObjectSpan) -> bool {
        let last = self.previous.as_ref().filter(|last| last.ending != Ending::Volume);
        last.zip(self.header_at(span)).is_some_and(|(last, next)| last.header.may_precede(&next))
    }

    /// Whether the block belongs to a file whose header group is lost. The first mark of such a
    /// file looks like a closing mark. The file is recognised by its trailer, which has a later
    /// number in the same set, and either has the right block count or comes right after the marks.
    fn follows_lost_header(&mut self, span: ObjectSpan) -> Result<bool, Error> {
        let (trailer, blocks) = match self.label(span) {
            Some(label) if label.opens_trailer() => (label, 0),
            Some(label) if label.kind == LabelKind::Hdr => return Ok(false),
            _ if self.label_format.is_none() => return Ok(false),
            _ => {
                let run = self.lookahead.run(span.position, span.offset)?;
                let Some(trailer) = run.trailer() else { return Ok(false) };
                (trailer.clone(), run.blocks)
            }
        };
        let (header, counts) = (Header::of(&trailer), trailer.counts(blocks) == Some(true));
        Ok(match &self.previous {
            Some(Previous { header: last, .. }) => {
                let is_same_day = last.created == header.created;
                let is_later = last.set_id == header.set_id
                    && last.sequence_number.is_some()
                    && last.sequence_number < header.sequence_number;
                (counts && last.is_followed_by(&header))
                    || (is_later && is_same_day && (counts || blocks == 0))
            }
            None => header.sequence_number == Some(1) && counts,
        })
    }
}
