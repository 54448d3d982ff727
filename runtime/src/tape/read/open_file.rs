//! The file being read: its counts, its records and its losses.

use std::collections::VecDeque;

use super::partial_blocks::PartialBlocks;
use super::{
    Block, Ending, Event, Extent, File, Header, Label, LabelKind, Options, Problem, ProblemKind,
    Section, Topic, Volume,
};
use crate::tape::Format;
use crate::tape::deblock::{Blocking, Deblocker, Fill, Irregularity, Pieces};

use crate::tape::Hint;

#[derive(Debug)]
pub(super) struct OpenFile {
    file: File,
    deblocker: Deblocker,
    /// The header of the latest section, as recorded.
    header: Header,
    /// How and where the latest section ended, once it has.
    ended: Option<SectionEnd>,
    /// The quirks already noted for this file.
    noted: Vec<(ProblemKind, Topic)>,
    /// One problem for all blocks that do not match the declared format, kept until a block does
    /// match.
    undeclared: Option<Problem>,
    partial_blocks: PartialBlocks,
    trailer_labels: Vec<String>,
}

#[derive(Debug)]
struct SectionEnd {
    ending: Ending,
    volume: Volume,
    offset: u64,
}

impl OpenFile {
    pub(super) fn new(section: &Section, volume: &Volume, place: u32, options: &Options) -> Self {
        let mut header = section.header.clone();
        for amend in &options.amendments {
            amend(&mut header);
        }
        let length = |value: Option<u32>| value.unwrap_or(0) as usize;
        let blocking = Blocking {
            // Without HDR2 a file is of format F (GOST 8.1.4).
            format: header.format.unwrap_or(Format::F),
            record_length: length(header.record_length),
            prefix_length: length(header.prefix_length),
            dialect: volume.dialect,
            code: header.own_page(volume.code).unwrap_or(volume.code),
        };
        let file = File {
            number: header.sequence_number.unwrap_or(place),
            header,
            format: section.header.format,
            blocking,
            blocks: 0,
            bytes: 0,
            records: 0,
            complete: true,
            past_end: section.past_end,
            placeholder: false,
            sections: vec![Extent { volume: volume.index, offset: section.offset, blocks: 0 }],
            losses: Vec::new(),
            user_labels: user_labels(&section.header_labels),
        };
        Self {
            file,
            deblocker: Deblocker::new(blocking),
            header: section.header.clone(),
            ended: None,
            noted: Vec::new(),
            undeclared: None,
            partial_blocks: PartialBlocks::default(),
            trailer_labels: Vec::new(),
        }
    }

    pub(super) fn set_record_length(&mut self, length: usize) {
        self.file.blocking.record_length = length;
        self.deblocker = Deblocker::new(self.file.blocking);
    }

    pub(super) fn so_far(&self) -> &File {
        &self.file
    }

    pub(super) fn in_section(&self) -> bool {
        self.ended.is_none()
    }

    pub(super) fn pieces<'a>(&self, block: &'a [u8]) -> Pieces<'a> {
        self.deblocker.pieces(block)
    }

    /// Whether the first section of `volume` belongs to this file.
    pub(super) fn continues_in(&self, section: &Section, volume: &Volume) -> bool {
        let (last, next) = (&self.header, &section.header);
        let Some(ended) = &self.ended else { return false };
        if ended.ending != Ending::Volume {
            return last.is_same_file(next) && next.section() > last.section();
        }
        // After EOV, allow one mismatched field. Reject a second dump of the same reel.
        let same_name = last.name == next.name;
        let same_number = last.sequence_number == next.sequence_number;
        if next.section() == last.section() + 1 {
            same_name || (same_number && last.set_id == next.set_id)
        } else {
            let reread = next.section() <= last.section() && ended.volume.id == volume.id;
            same_name && same_number && !reread
        }
    }

    pub(super) fn continue_in(
        &mut self,
        section: &Section,
        volume: &Volume,
        events: &mut VecDeque<Event>,
    ) {
        let (expected, found) = (self.header.section() + 1, section.header.section());
        let before = std::mem::replace(&mut self.header, section.header.clone());
        self.ended = None;
        self.file.sections.push(Extent { volume: volume.index, offset: section.offset, blocks: 0 });
        if found != expected {
            let message = format!(
                "section {found} comes where section {expected} is expected; a volume may be missing"
            );
            let problem = Problem::new(ProblemKind::MissingVolume, section.offset, message);
            self.report(problem.on(volume), events);
        } else if let Some(field) = before.other_recording(&section.header) {
            let message = format!(
                "section {found} has a different {field} from the previous one, so this volume may \
                 belong to another recording"
            );
            let problem = Problem::new(ProblemKind::ForeignSection, section.offset, message);
            self.record(problem.on(volume), events);
        }
    }

    #[inline]
    pub(super) fn add_block(
        &mut self,
        block: Block,
        data: &[u8],
        volume: &Volume,
        events: &mut VecDeque<Event>,
    ) {
        self.file.blocks += 1;
        self.file.bytes += data.len() as u64;
        let mut found = Vec::new();
        self.deblocker.advance(data, block.fault.is_some(), |irregularity| {
            // Report each irregularity once per block, not once per segment.
            if !found.contains(&irregularity) {
                found.push(irregularity);
            }
        });

        let place = |problem: Problem| problem.until(block.end).on(volume);
        if self.file.blocks == 1
            && volume.dialect.is_some()
            && let Some(problem) = self.unknown_blocking(block.offset)
        {
            self.record(place(problem), events);
        }
        let mut is_whole = block.fault.is_none();
        for irregularity in found {
            let problem = |kind, message| place(Problem::new(kind, block.offset, message));
            let format = self.file.blocking.format;
            let unframed = |at: usize, flaw| {
                let message = format!(
                    "at byte {} of a block of format {format}, {flaw}; the bytes are kept as one \
                     record",
                    at + 1
                );
                problem(ProblemKind::BrokenRecord, message).with_hint(Hint::Blocking)
            };
            match irregularity {
                Irregularity::ShortRecord(left) => {
                    self.partial_blocks.add_partial(&self.file, (data.len(), left), problem);
                    is_whole = false;
                }
                Irregularity::NotAsDeclared => {
                    let message =
                        format!("the blocks are not of format {format}, so each is kept whole");
                    self.add_undeclared(
                        problem(ProblemKind::NotAsDeclared, message)
                            .about(Topic::Format)
                            .with_hint(Hint::Blocking),
                    );
                }
                Irregularity::Doubtful(at, flaw) => self.add_undeclared(unframed(at, flaw)),
                Irregularity::Unframed(at, flaw) => self.record(unframed(at, flaw), events),
                Irregularity::Padding(Fill::Nul, _) => {
                    let message = "blocks are padded with NUL, not ^".into();
                    self.record(
                        problem(ProblemKind::Padding, message).about(Topic::NulPadding),
                        events,
                    );
                }
                Irregularity::Padding(_, length) => {
                    let message = format!(
                        "the last {length} bytes of a block start with the padding ^ but hold other \
                         bytes too, and are left out"
                    );
                    self.record(
                        problem(ProblemKind::Padding, message).with_hint(Hint::Blocks),
                        events,
                    );
                }
                Irregularity::NoLastSegment => {
                    let message = "a record starts before the previous record has its last segment";
                    self.record(problem(ProblemKind::BrokenChain, message.into()), events);
                }
                Irregularity::NoFirstSegment => {
                    let message = "a segment continues a record that has no first segment";
                    self.record(problem(ProblemKind::BrokenChain, message.into()), events);
                }
            }
        }
        if is_whole {
            self.partial_blocks.add_whole();
        }
        if self.deblocker.is_proven()
            && let Some(first) = self.undeclared.take()
        {
            let format = self.file.blocking.format;
            let (message, hint) = if first.is_damage() {
                (first.message, first.hint)
            } else {
                let message = format!(
                    "the file's first blocks are not of format {format}; they are kept whole"
                );
                (message, None)
            };
            let problem = Problem::new(ProblemKind::BrokenRecord, first.offset, message);
            let problem = Problem { hint, volume: first.volume, path: first.path, ..problem };
            self.record(problem.until(first.end), events);
        }
    }

    fn unknown_blocking(&self, offset: u64) -> Option<Problem> {
        let Blocking { format, record_length, .. } = self.file.blocking;
        let (topic, cause) = match self.file.header.format {
            _ if format != Format::F || record_length != 0 => return None,
            None => (Topic::Format, "no HDR2 gives a record format"),
            Some(_) => (Topic::RecordLength, "HDR2 gives format F but no record length"),
        };
        let message = format!("{cause}, so each block is a record");
        let problem = Problem::new(ProblemKind::UnknownBlocking, offset, message);
        Some(problem.about(topic).with_hint(Hint::RecordLength))
    }

    /// Merges `problem` with that of the earlier blocks that did not match the format. If the kinds
    /// differ, the newer message is kept.
    fn add_undeclared(&mut self, problem: Problem) {
        self.undeclared = Some(match self.undeclared.take() {
            Some(first) if first.kind == problem.kind => Problem { end: problem.end, ..first },
            Some(Problem { volume, path, offset, .. }) => {
                Problem { volume, path, offset, ..problem }
            }
            None => problem,
        });
    }

    /// Records a problem that the walk found within one of this file's sections.
    pub(super) fn report(&mut self, problem: Problem, events: &mut VecDeque<Event>) {
        use ProblemKind::{BlockSequence, Cut, LostBytes, LostTrailer, MissingVolume};
        let interrupts =
            matches!(problem.kind, LostBytes | MissingVolume | Cut | LostTrailer | BlockSequence);
        if interrupts && problem.is_damage() {
            self.deblocker.interrupt();
        }
        self.record(problem, events);
    }

    fn record(&mut self, mut problem: Problem, events: &mut VecDeque<Event>) {
        problem.file = Some(self.file.number);
        if problem.is_damage() {
            self.file.add_loss((&problem).into());
        } else if matches!(problem.kind, ProblemKind::StrayBlock | ProblemKind::LostMark) {
            // These are reported every time, because each occurs at a different place.
        } else if self.noted.contains(&(problem.kind, problem.topic)) {
            return;
        } else {
            self.noted.push((problem.kind, problem.topic));
        }
        events.push_back(Event::Problem(Box::new(problem)));
    }

    pub(super) fn end_section(&mut self, section: &Section, volume: &Volume) {
        if let Some(extent) = self.file.sections.last_mut() {
            extent.blocks = section.blocks;
        }
        self.trailer_labels = user_labels(&section.trailer_labels);
        let offset = section.trailer_labels.first().map_or(section.offset, |label| label.offset);
        self.ended = Some(SectionEnd { ending: section.ending, volume: volume.clone(), offset });
    }

    pub(super) fn end(mut self, events: &mut VecDeque<Event>) {
        let partial_blocks = std::mem::take(&mut self.partial_blocks).finish();
        for problem in self.undeclared.take().into_iter().chain(partial_blocks) {
            self.record(problem, events);
        }
        if let Some(SectionEnd { ending, volume, offset }) = self.ended.take() {
            if ending == Ending::Volume {
                let next = self.header.section() + 1;
                let message =
                    format!("the file continues in section {next}; give that volume as well");
                let problem = Problem::new(ProblemKind::MissingVolume, offset, message);
                self.record(problem.on(&volume), events);
            } else if self.deblocker.is_open() && self.file.complete {
                let message = "the file ends before its last record has its last segment";
                let problem = Problem::new(ProblemKind::BrokenChain, offset, message);
                self.record(problem.on(&volume), events);
            }
        }
        self.file.records = self.deblocker.records();
        self.file.placeholder =
            self.header.is_placeholder() && self.file.blocks == 0 && self.file.complete;
        self.file.user_labels.append(&mut self.trailer_labels);
        events.push_back(Event::FileEnd(Box::new(self.file)));
    }
}

fn user_labels(group: &[Label]) -> Vec<String> {
    let is_users = |label: &&Label| matches!(label.kind, LabelKind::Uhl | LabelKind::Utl);
    group.iter().filter(is_users).map(Label::to_string).collect()
}
