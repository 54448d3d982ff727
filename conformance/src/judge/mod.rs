//! Applies the rules to the reader's events, in one pass.
//!
//! The reader has already worked out what each block and mark is. Blocks are judged as they pass,
//! and a section's labels when it ends, by which time any damage in it is known.
//!
//! Three mechanisms make one fault give only one finding. After a fault of labels or marks,
//! [`Structure`] reports nothing until the next HDR1. A field that has a finding is added to
//! [`ReportedFields`], and its copies get no finding. The [`Tally`] only counts a fault that
//! repeats.

mod blocks;
mod copies;
mod fields;
mod groups;
mod levels;
mod series;
mod structure;
mod volume;

use blocks::Blocks;
use fields::ReportedFields;
pub(crate) use fields::shown;
pub(crate) use levels::level_clause;
use metka::tape::read::{Event, File, Label, LabelKind, Problem, ProblemKind, Section, Volume};
use metka::{Level, Standard};
use series::Series;
use structure::Structure;
use volume::VolumeLabels;

use crate::Report;
use crate::report::Tally;

#[derive(Debug)]
pub(crate) struct Judge {
    tally: Tally,
    /// Whether the standard covers the set. If not, only damage is reported.
    covered: bool,
    structure: Structure,
    volume_labels: VolumeLabels,
    series: Series,
    blocks: Option<Blocks>,
    reported: ReportedFields,
    /// The labels read since the last tape mark.
    labels_in_a_row: usize,
    volumes: Vec<Volume>,
    files: Vec<File>,
}

impl Judge {
    pub(crate) fn new(standard: Standard) -> Self {
        Self {
            tally: Tally::new(standard),
            covered: true,
            structure: Structure::default(),
            volume_labels: VolumeLabels::default(),
            series: Series::default(),
            blocks: None,
            reported: ReportedFields::default(),
            labels_in_a_row: 0,
            volumes: Vec::new(),
            files: Vec::new(),
        }
    }

    /// Processes the next event. `data` is the reader's current block.
    #[inline]
    pub(crate) fn take(&mut self, event: Event, data: &[u8]) {
        if let Event::Block(block) = event {
            if self.structure.pass_block(block)
                && let Some(blocks) = &mut self.blocks
            {
                blocks.judge(block, data, &mut self.tally);
            }
            return;
        }
        if self.covered {
            self.judge(&event);
        }
        match event {
            Event::VolumeStart(volume) => {
                self.tally.enter_volume(&volume);
                self.covered &= volume::judge(&volume, &mut self.tally);
                (self.structure, self.volume_labels) = Default::default();
                self.series.enter_volume();
            }
            Event::Problem(problem) if structure::is_damage(&problem) => {
                self.structure.damage(&problem, &mut self.tally);
            }
            Event::FileStart(file) => {
                self.tally.enter_file(Some(&file));
                self.blocks = self.covered.then(|| Blocks::new(&file, self.tally.standard()));
                self.reported = ReportedFields::default();
            }
            Event::FileEnd(file) => {
                self.tally.enter_file(None);
                self.files.push(*file);
            }
            Event::VolumeEnd(volume) => self.volumes.push(*volume),
            _ => {}
        }
    }

    fn judge(&mut self, event: &Event) {
        self.volume_labels.judge_waiting(event, &mut self.structure, &mut self.tally);
        match event {
            Event::Label(label) => self.label(label),
            Event::Mark(mark) => {
                self.labels_in_a_row = 0;
                self.structure.mark(*mark, &mut self.tally);
            }
            Event::Problem(problem) => self.problem(problem),
            Event::FileStart(_) => self.series.enter_file(),
            Event::SectionStart(section) => {
                self.structure.enter_section(section);
                self.blocks.iter_mut().for_each(|blocks| blocks.enter_section(section));
            }
            Event::SectionEnd(section) => self.section(section),
            Event::VolumeEnd(_) => self.structure.end_volume(&mut self.tally),
            _ => {}
        }
    }

    fn label(&mut self, label: &Label) {
        self.structure.pass_label(label, &mut self.tally);
        if matches!(label.kind, LabelKind::Vol | LabelKind::Uvl) {
            return self.volume_labels.take(label, &mut self.structure, &mut self.tally);
        }
        self.volume_labels.close();
        self.labels_in_a_row += 1;
        if self.labels_in_a_row > Section::LABELS_KEPT {
            groups::judge_surplus(label, &mut self.structure, &mut self.tally);
        }
    }

    fn problem(&mut self, problem: &Problem) {
        // Such damage may mean a lost block, which could make a spanned record seem too long.
        if problem.is_damage() && problem.kind != ProblemKind::BlockCount {
            self.blocks.iter_mut().for_each(Blocks::interrupt);
        }
        self.structure.problem(problem, &mut self.tally);
    }

    fn section(&mut self, section: &Section) {
        let Self { tally, structure, series, reported, .. } = self;
        if structure.is_damaged() {
            return series.pass(section, tally);
        }
        let is_whole = structure.is_sound();
        for label in &section.header_labels {
            fields::judge(label, reported, tally);
            levels::judge_fields(label, reported, tally);
        }
        self.blocks
            .iter()
            .flat_map(|blocks| &blocks.contradicted)
            .for_each(|field| reported.add('2', field));
        let integrity =
            if is_whole { groups::judge(section, structure, tally) } else { Integrity::Broken };
        series.judge(section, integrity, reported, tally);
        if is_whole {
            copies::judge_trailer(section, reported, tally);
            if !structure.doubts_blocks() {
                copies::judge_block_count(section, tally);
            }
            levels::judge_format(section, reported, tally);
        }
        if integrity == Integrity::Sound {
            levels::judge_labels(section, tally);
        }
        for label in &section.trailer_labels {
            fields::judge(label, reported, tally);
        }
    }

    pub(crate) fn finish(mut self, level: Option<Level>) -> Report {
        if self.covered {
            self.series.finish(&mut self.tally);
        }
        self.tally.finish(level, self.volumes, self.files)
    }
}

/// How far a section's labels can be relied on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Integrity {
    Sound,
    /// Its groups are where they belong, but a label in them is missing or out of order.
    Disordered,
    /// A group or a mark is lost or out of place.
    Broken,
}

/// Whether a label is one of HDR, EOV and EOF.
fn is_system(label: &Label) -> bool {
    matches!(label.kind, LabelKind::Hdr | LabelKind::Eov | LabelKind::Eof)
}

/// The system label of a group with this number.
fn numbered(group: &[Label], number: char) -> Option<&Label> {
    group.iter().find(|label| is_system(label) && label.number() == number)
}
