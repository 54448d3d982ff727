//! Decides whether a block is a label, data or neither.

use super::scout::LONGEST_GROUP;
use super::sections::Ahead;
use super::{Place, Region, Spot, Walk};
use crate::tape::drive::Fault;
use crate::tape::read::{Block, Error, Event, Header, Label, Problem, ProblemKind};

impl Walk {
    #[inline]
    pub(super) fn on_block(&mut self, spot: Spot, fault: Option<Fault>) -> Result<(), Error> {
        if let Place::Beyond { .. } = self.place {
            self.block_beyond(spot, fault)?;
            if self.place != Place::Between {
                return Ok(());
            }
        }
        let block = Block { offset: spot.offset, end: spot.end, length: self.block().len(), fault };
        if self.place == Place::Data {
            self.among_data(spot, block)?;
        } else if let Some(label) = self.label(spot) {
            self.on_label(label, spot)?;
        } else if self.is_stray(spot, block)? {
            self.on_stray(block);
        } else {
            self.enter_data(spot)?;
            self.push_data(block);
        }

        if let Some(fault) = fault {
            let message = match block.length {
                1 => format!("{fault}; the one byte read is kept"),
                length => format!("{fault}; the {length} bytes read are kept"),
            };
            self.report(Problem::new(ProblemKind::BadBlock, spot.offset, message).until(spot.end));
            if fault != Fault::Flagged {
                self.shake(spot);
            }
        }
        if let Some(sequence) = &mut self.sequence
            && let Some(message) = sequence.pass_block(self.drive.block())
            && fault.is_none()
            && self.region != Region::OldData
        {
            self.report(Problem::new(ProblemKind::BlockSequence, spot.offset, message));
        }
        Ok(())
    }

    pub(super) fn label(&self, spot: Spot) -> Option<Label> {
        self.labelling.as_ref()?.label(self.drive.block(), spot)
    }

    /// Handles a block within the data, which may look like a label. It is treated as a label only
    /// if the section's own trailer does not follow, and either it is the next expected label (a
    /// mark is lost) or the walk is resyncing after damage.
    #[inline]
    fn among_data(&mut self, spot: Spot, block: Block) -> Result<(), Error> {
        let label_sized = self.labelling.as_ref().is_some_and(|l| l.is_label_sized(block.length));
        if label_sized && let Some(label) = self.label(spot) {
            let expected = self.header().is_none_or(|header| header.leads_to(&label));
            if (expected || self.shaken) && self.trailer_ahead(spot)? != Some(Whose::Own) {
                return self.on_label(label, spot);
            }
        }
        if self.damage_end == Some(spot.offset) && self.trailer_ahead(spot)? == Some(Whose::Another)
        {
            self.enter_data(spot)?;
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
    fn is_stray(&mut self, spot: Spot, block: Block) -> Result<bool, Error> {
        let Some(labelling) = &self.labelling else { return Ok(false) };
        // Treat every block of an old recording as data, so that all of it can be extracted.
        if self.region == Region::OldData && self.place == Place::Between {
            return Ok(false);
        }
        let label_sized = labelling.is_label_sized(block.length) || block.fault == Some(Fault::Cut);
        if let Some(label) = self.scout.label_near(spot)? {
            let in_trailer = matches!(self.place, Place::AfterData { .. } | Place::Trailer);
            return Ok(in_trailer || !label.opens_trailer());
        }
        let run = self.scout.run(spot.position, spot.offset)?;
        let blocks = run.blocks;
        if !label_sized || blocks > LONGEST_GROUP || run.trailer().is_some() {
            return Ok(false);
        }
        // 80-byte blocks may be cards or unreadable labels. Decide by the next trailer, or by the
        // number of blocks if no label follows.
        let group = self.section.as_ref().map_or(0, |open| open.section.header_labels.len());
        Ok(match self.next_trailer(spot)? {
            Some(Whose::Own) => !matches!(self.place, Place::AfterData { .. }),
            None if self.scout.landmark(spot.position, spot.offset)?.is_none() => {
                blocks <= group.max(2) as u64
            }
            _ => true,
        })
    }

    fn on_stray(&mut self, block: Block) {
        self.events.push_back(Event::Stray(block));
        let what = if self.place == Place::Volume && self.volume.id.is_some() {
            "follows the volume label, as a boot block does"
        } else {
            "stands among the labels"
        };
        let start = self.volume.text(&self.block()[..block.length.min(4)]);
        let start = Some(start).filter(|start| start.chars().all(|c| c.is_ascii_graphic()));
        let start = start.map(|start| format!(" that begins \"{start}\"")).unwrap_or_default();
        let message = format!("a block of {} bytes{start} {what}; it is in no file", block.length);
        if block.fault.is_none() {
            self.report(
                Problem::new(ProblemKind::StrayBlock, block.offset, message).until(block.end),
            );
        }
        match self.place {
            Place::AfterData { .. } => self.place = Place::Trailer,
            // The block may be a garbled HDR1. In that case the next mark does not close the
            // volume.
            Place::Between => self.shaken = true,
            _ => {}
        }
    }

    /// Switches to the data state when a data block comes unexpectedly.
    fn enter_data(&mut self, spot: Spot) -> Result<(), Error> {
        let place = self.place;
        match place {
            Place::Header => {
                self.start_section(Ahead::Data(spot.position, spot.offset))?;
                self.lost_mark(spot, "the header labels");
            }
            Place::AfterData { .. } if self.next_trailer(spot)? == Some(Whose::Own) => {
                let message = "a tape mark stands within the data, just before this block";
                self.report(Problem::new(ProblemKind::StrayMark, spot.offset, message));
            }
            _ => {
                if place == Place::Trailer {
                    self.lost_mark(spot, "the trailer labels");
                }
                self.end_section(spot)?;
                self.open_section(spot);
                self.start_section(Ahead::Data(spot.position, spot.offset))?;
            }
        }
        self.place = Place::Data;
        Ok(())
    }

    /// The owner of the trailer that follows the run of blocks at `span`.
    fn trailer_ahead(&mut self, spot: Spot) -> Result<Option<Whose>, Error> {
        let trailer = self.scout.run(spot.position, spot.offset)?.trailer().map(Header::of);
        Ok(trailer.map(|trailer| self.whose(&trailer)))
    }

    /// The owner of the next trailer, if one comes before the next header. Any number of marks may
    /// come first.
    fn next_trailer(&mut self, spot: Spot) -> Result<Option<Whose>, Error> {
        let trailer =
            self.scout.landmark(spot.position, spot.offset)?.filter(|label| label.opens_trailer());
        Ok(trailer.map(Header::of).map(|trailer| self.whose(&trailer)))
    }

    fn whose(&self, trailer: &Header) -> Whose {
        let is_another = self.header().is_some_and(|header| header.is_other_file(trailer));
        if is_another { Whose::Another } else { Whose::Own }
    }

    pub(super) fn on_loss(&mut self, spot: Spot, fault: Fault) -> Result<(), Error> {
        if let Place::Beyond { .. } = self.place {
            self.damage_beyond(spot)?;
            if self.place != Place::Between || !self.reads_unlabelled() {
                return Ok(());
            }
        }
        if self.labelling.is_none() && self.place != Place::Data {
            self.enter_data(spot)?;
        }
        let message = if spot.end > spot.offset {
            let (end, bytes) = (spot.end, spot.end - spot.offset);
            format!("{fault}; nothing is recovered from the {bytes} bytes up to offset {end}")
        } else {
            fault.to_string()
        };
        self.report(Problem::new(ProblemKind::LostBytes, spot.offset, message).until(spot.end));
        if let Some(sequence) = &mut self.sequence {
            sequence.lose_count();
        }
        self.shake(spot);
        Ok(())
    }

    fn shake(&mut self, spot: Spot) {
        self.shaken = true;
        self.damage_end = Some(spot.end);
        if let Some(open) = &mut self.section {
            open.has_loss = true;
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Whose {
    Own,
    Another,
}
