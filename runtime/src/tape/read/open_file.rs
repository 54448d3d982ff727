//! The file being read: its counts, its records and its losses.

use std::collections::VecDeque;

use super::{
    Block, Ending, Event, Extent, File, Header, Label, LabelKind, Options, Problem, ProblemKind,
    Section, Volume,
};
use crate::tape::Format;
use crate::tape::deblock::{Blocking, Deblocker, Fill, Irregularity, Pieces};

#[derive(Debug)]
pub(super) struct OpenFile {
    file: File,
    deblocker: Deblocker,
    /// The header of the latest section, as recorded.
    header: Header,
    /// How and where the latest section ended, once it has.
    ended: Option<SectionEnd>,
    /// The quirks already noted for this file.
    noted: Vec<(ProblemKind, &'static str)>,
    /// The blocks that were not of the declared format, while no block has been.
    undeclared: Option<Problem>,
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
            code: volume.code,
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
            trailer_labels: Vec::new(),
        }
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
    pub(super) fn goes_on_in(&self, section: &Section, volume: &Volume) -> bool {
        let (last, next) = (&self.header, &section.header);
        let Some(ended) = &self.ended else { return false };
        if ended.ending != Ending::Volume {
            return last.is_same_file(next) && next.section() > last.section();
        }
        // After EOV one wrong field is a misprint. Another image of the same reel is no sequel.
        let same_name = last.name == next.name;
        let same_number = last.sequence_number == next.sequence_number;
        if next.section() == last.section() + 1 {
            same_name || (same_number && last.set_id == next.set_id)
        } else {
            let reread = next.section() <= last.section() && ended.volume.id == volume.id;
            same_name && same_number && !reread
        }
    }

    pub(super) fn go_on(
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
                "section {found} comes where section {expected} should; a volume may be missing"
            );
            let problem = Problem::new(ProblemKind::MissingVolume, section.offset, message);
            self.report(problem.on(volume), events);
        } else if let Some(field) = before.other_recording(&section.header) {
            let message = format!(
                "section {found} has another {field} than the one before it, so this volume may \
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
            // A block of broken chains would otherwise give a problem for each segment.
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
        for irregularity in found {
            let problem = place(self.describe(irregularity, block.offset));
            if let Irregularity::NotAsDeclared | Irregularity::Doubtful(..) = irregularity {
                self.undeclared = Some(match self.undeclared.take() {
                    Some(Problem { volume, path, offset, .. }) => {
                        Problem { volume, path, offset, ..problem }
                    }
                    None => problem,
                });
            } else {
                self.record(problem, events);
            }
        }
        if self.deblocker.is_proven()
            && let Some(first) = self.undeclared.take()
        {
            let format = self.file.blocking.format;
            let message = if first.is_damage() {
                first.message
            } else {
                format!("the file's first blocks are not of format {format}; they are kept whole")
            };
            let problem = Problem::new(ProblemKind::BrokenRecord, first.offset, message);
            let problem = Problem { volume: first.volume, path: first.path, ..problem };
            self.record(problem.until(first.end), events);
        }
    }

    fn unknown_blocking(&self, offset: u64) -> Option<Problem> {
        let Blocking { format, record_length, .. } = self.file.blocking;
        let (topic, cause) = match self.file.header.format {
            _ if format != Format::F || record_length != 0 => return None,
            None => ("format", "no HDR2 gives a record format"),
            Some(_) => ("length", "HDR2 gives format F but no record length"),
        };
        let message = format!("{cause}, so each block is a record; --record-length divides them");
        Some(Problem::new(ProblemKind::UnknownBlocking, offset, message).about(topic))
    }

    fn describe(&self, irregularity: Irregularity, offset: u64) -> Problem {
        let Blocking { format, record_length, .. } = self.file.blocking;
        let problem = |kind, message: String| Problem::new(kind, offset, message);
        match irregularity {
            Irregularity::NotAsDeclared => problem(
                ProblemKind::NotAsDeclared,
                format!(
                    "the blocks are not of format {format}, so each is kept whole; \
                     --format and --record-length override HDR2"
                ),
            )
            .about("format"),
            Irregularity::ShortRecord(length) => problem(
                ProblemKind::NotAsDeclared,
                format!(
                    "a block ends with {length} bytes of a record of {record_length}, and they are \
                     kept; --record-length and --format override HDR2"
                ),
            ),
            Irregularity::Doubtful(at, flaw) | Irregularity::Unframed(at, flaw) => problem(
                ProblemKind::BrokenRecord,
                format!(
                    "at byte {} of a block of format {format}, {flaw}; the bytes are kept as one \
                     record, and --format overrides HDR2",
                    at + 1
                ),
            ),
            Irregularity::Padding(Fill::Nul) => {
                problem(ProblemKind::Padding, "blocks are padded with NUL, not ^".into())
                    .about("nul")
            }
            Irregularity::Padding(_) => problem(
                ProblemKind::Padding,
                "other bytes follow the ^ that ends a block's records; --as blocks keeps them"
                    .into(),
            ),
            Irregularity::NoLastSegment => problem(
                ProblemKind::BrokenChain,
                "a record starts before the one before it has its last segment".into(),
            ),
            Irregularity::NoFirstSegment => problem(
                ProblemKind::BrokenChain,
                "a segment continues a record that has no first segment".into(),
            ),
        }
    }

    /// Takes a problem that the walk met within one of this file's sections.
    pub(super) fn report(&mut self, problem: Problem, events: &mut VecDeque<Event>) {
        use ProblemKind::{BlockSequence, Cut, LostBytes, LostTrailer, MissingVolume};
        if matches!(problem.kind, LostBytes | MissingVolume | Cut | LostTrailer | BlockSequence) {
            self.deblocker.interrupt();
        }
        self.record(problem, events);
    }

    fn record(&mut self, mut problem: Problem, events: &mut VecDeque<Event>) {
        problem.file = Some(self.file.number);
        if problem.is_damage() {
            self.file.add_loss((&problem).into());
        } else if problem.kind == ProblemKind::StrayBlock {
            // Each is left out of the file, so each is counted.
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
        if let Some(problem) = self.undeclared.take() {
            self.record(problem, events);
        }
        if let Some(SectionEnd { ending, volume, offset }) = self.ended.take() {
            if ending == Ending::Volume {
                let next = self.header.section() + 1;
                let message =
                    format!("the file goes on in section {next}; give that volume as well");
                let problem = Problem::new(ProblemKind::MissingVolume, offset, message);
                self.record(problem.on(&volume), events);
            } else if self.deblocker.is_open() && self.file.complete {
                let message = "the file ends before its last record has its last segment";
                let problem = Problem::new(ProblemKind::BrokenChain, offset, message);
                self.record(problem.on(&volume), events);
            }
        }
        self.file.records = self.deblocker.records();
        self.file.user_labels.append(&mut self.trailer_labels);
        events.push_back(Event::FileEnd(Box::new(self.file)));
    }
}

fn user_labels(group: &[Label]) -> Vec<String> {
    let is_users = |label: &&Label| matches!(label.kind, LabelKind::Uhl | LabelKind::Utl);
    group.iter().filter(is_users).map(Label::to_string).collect()
}
