//! Decides whether a block is a label, data or neither.

use super::lookahead::LONGEST_GROUP;
use super::sections::AfterHeader;
use super::{ObjectSpan, Region, State, Walk};
use crate::tape::drive::Fault;
use crate::tape::read::{Block, Error, Event, Header, Label, Problem, ProblemKind};

impl Walk {
    #[inline]
    pub(super) fn on_block(&mut self, span: ObjectSpan, fault: Option<Fault>) -> Result<(), Error> {
        if let State::Beyond { .. } = self.state {
            self.block_beyond(span, fault)?;
            if self.state != State::Between {
                return Ok(());
            }
        }
        let block = Block { offset: span.offset, end: span.end, length: self.block().len(), fault };
        if self.state == State::Data {
            self.on_block_in_data(span, block)?;
        } else if let Some(label) = self.label(span) {
            self.on_label(label, span)?;
        } else if self.is_stray(span, block)? {
            self.on_stray(block);
        } else {
            self.enter_data(span)?;
            self.push_data(block);
        }

        if let Some(fault) = fault {
            let message = match block.length {
                1 => format!("{fault}; the one byte read is kept"),
                length => format!("{fault}; the {length} bytes read are kept"),
            };
            self.report(Problem::new(ProblemKind::BadBlock, span.offset, message).until(span.end));
            if fault != Fault::Flagged {
                self.start_resync(span);
            }
        }
        if let Some(sequence) = &mut self.sequence
            && let Some(message) = sequence.pass_block(self.drive.block())
            && fault.is_none()
            && self.region != Region::OldData
        {
            self.report(Problem::new(ProblemKind::BlockSequence, span.offset, message));
        }
        Ok(())
    }

    pub(super) fn label(&self, span: ObjectSpan) -> Option<Label> {
        self.label_format.as_ref()?.label(self.drive.block(), span)
    }

    /// Handles a block within the data, which may look like a label. It is treated as a label only
    /// if the section's own trailer does not follow, and either it is the next expected label (a
    /// mark is lost) or the walk is resyncing after damage.
    #[inline]
    fn on_block_in_data(&mut self, span: ObjectSpan, block: Block) -> Result<(), Error> {
        let label_sized =
            self.label_format.as_ref().is_some_and(|l| l.is_label_sized(block.length));
        if label_sized && let Some(label) = self.label(span) {
            let expected = self.header().is_none_or(|header| header.expects_next(&label));
            if (expected || self.resyncing) && self.trailer_ahead(span)? != Some(TrailerOwner::Own)
            {
                return self.on_label(label, span);
            }
        }
        if self.damage_end == Some(span.offset)
            && self.trailer_ahead(span)? == Some(TrailerOwner::Another)
        {
            self.enter_data(span)?;
        }
        self.push_data(block);
        Ok(())
    }

    #[inline]
    fn push_data(&mut self, block: Block) {
        self.count_block();
        self.events.push_back(Event::Block(block));
    }

    #[inline]
    pub(super) fn count_block(&mut self) {
        if let Some(open) = &mut self.section {
            open.section.blocks += 1;
        }
    }

    /// Whether a block that is not a label is a stray block among the labels, and not the start of
    /// data.
    fn is_stray(&mut self, span: ObjectSpan, block: Block) -> Result<bool, Error> {
        let Some(label_format) = &self.label_format else { return Ok(false) };
        // Treat every block of an old recording as data, so that all of it can be extracted.
        if self.region == Region::OldData && self.state == State::Between {
            return Ok(false);
        }
        let label_sized =
            label_format.is_label_sized(block.length) || block.fault == Some(Fault::Cut);
        if let Some(label) = self.lookahead.label_near(span)? {
            let in_trailer = matches!(self.state, State::AfterData { .. } | State::Trailer);
            return Ok(in_trailer || !label.opens_trailer());
        }
        let run = self.lookahead.run(span.position, span.offset)?;
        let blocks = run.blocks;
        if !label_sized || blocks > LONGEST_GROUP || run.trailer().is_some() {
            return Ok(false);
        }
        // 80-byte blocks may be cards or unreadable labels. Decide by the next trailer, or by the
        // number of blocks if no label follows.
        let group = self.section.as_ref().map_or(0, |open| open.section.header_labels.len());
        Ok(match self.next_trailer(span)? {
            Some(TrailerOwner::Own) => !matches!(self.state, State::AfterData { .. }),
            None if self.lookahead.next_file_label(span.position, span.offset)?.is_none() => {
                blocks <= group.max(2) as u64
            }
            _ => true,
        })
    }

    fn on_stray(&mut self, block: Block) {
        self.events.push_back(Event::Stray(block));
        let what = if self.state == State::Volume && self.volume.id.is_some() {
            "follows the volume label, as a boot block does"
        } else {
            "is among the labels"
        };
        let start = self.volume.text(&self.block()[..block.length.min(4)]);
        let start = Some(start).filter(|start| start.chars().all(|c| c.is_ascii_graphic()));
        let start = start.map(|start| format!(" that begins \"{start}\"")).unwrap_or_default();
        let message = format!(
            "a block of {} bytes{start} {what}; it does not belong to any file",
            block.length
        );
        if block.fault.is_none() {
            self.report(
                Problem::new(ProblemKind::StrayBlock, block.offset, message).until(block.end),
            );
        }
        match self.state {
            State::AfterData { .. } => self.state = State::Trailer,
            // The block may be a garbled HDR1. In that case the next mark does not close the
            // volume.
            State::Between => self.resyncing = true,
            _ => {}
        }
    }

    /// Switches to the data state when a data block comes unexpectedly.
    fn enter_data(&mut self, span: ObjectSpan) -> Result<(), Error> {
        let state = self.state;
        match state {
            State::Header => {
                self.start_section(AfterHeader::Data(span.position, span.offset))?;
                self.lost_mark(span, "the header labels");
            }
            State::AfterData { .. } if self.next_trailer(span)? == Some(TrailerOwner::Own) => {
                let message = "there is a tape mark within the data, just before this block";
                self.report(Problem::new(ProblemKind::StrayMark, span.offset, message));
            }
            _ => {
                if state == State::Trailer {
                    self.lost_mark(span, "the trailer labels");
                }
                self.end_section(span)?;
                self.open_section(span);
                self.start_section(AfterHeader::Data(span.position, span.offset))?;
            }
        }
        self.state = State::Data;
        Ok(())
    }

    /// The owner of the trailer that follows the run of blocks at `span`.
    fn trailer_ahead(&mut self, span: ObjectSpan) -> Result<Option<TrailerOwner>, Error> {
        let trailer = self.lookahead.run(span.position, span.offset)?.trailer().map(Header::of);
        Ok(trailer.map(|trailer| self.trailer_owner(&trailer)))
    }

    /// The owner of the next trailer, if one comes before the next header. Any number of marks may
    /// come first.
    fn next_trailer(&mut self, span: ObjectSpan) -> Result<Option<TrailerOwner>, Error> {
        let trailer = self
            .lookahead
            .next_file_label(span.position, span.offset)?
            .filter(|label| label.opens_trailer());
        Ok(trailer.map(Header::of).map(|trailer| self.trailer_owner(&trailer)))
    }

    fn trailer_owner(&self, trailer: &Header) -> TrailerOwner {
        let is_another = self.header().is_some_and(|header| header.is_other_file(trailer));
        if is_another { TrailerOwner::Another } else { TrailerOwner::Own }
    }

    pub(super) fn on_loss(&mut self, span: ObjectSpan, fault: Fault) -> Result<(), Error> {
        if let State::Beyond { .. } = self.state {
            self.damage_beyond(span)?;
            if self.state != State::Between || !self.reads_unlabelled() {
                return Ok(());
            }
        }
        if self.label_format.is_none() && self.state != State::Data {
            self.enter_data(span)?;
        }
        let message = if span.end > span.offset {
            let (end, bytes) = (span.end, span.end - span.offset);
            format!("{fault}; nothing is recovered from the {bytes} bytes up to offset {end}")
        } else {
            fault.to_string()
        };
        self.report(Problem::new(ProblemKind::LostBytes, span.offset, message).until(span.end));
        if let Some(sequence) = &mut self.sequence {
            sequence.lose_count();
        }
        self.start_resync(span);
        Ok(())
    }

    fn start_resync(&mut self, span: ObjectSpan) {
        self.resyncing = true;
        self.damage_end = Some(span.end);
        if let Some(open) = &mut self.section {
            open.has_loss = true;
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum TrailerOwner {
    Own,
    Another,
}
