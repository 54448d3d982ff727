//! Checks tape marks, lost and stray labels, and damage, from the reader's problems (GOST 4).

use metka::tape::drive;
use metka::tape::read::{Block, Label, LabelKind, Mark, MarkRole, Problem, ProblemKind, Section};

use super::numbered;
use crate::Rule;
use crate::report::{Fault, Scope, Tally};

/// The structural state of the current volume.
#[derive(Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "independent facts")]
pub(super) struct Structure {
    state: State,
    /// The offset of the last fault or damage. Further problems at the same offset are not
    /// reported.
    explained: Option<u64>,
    /// The offset of the last data block, if it is flagged as bad but correctly framed.
    flagged: Option<u64>,
    /// Whether a finding already says that the section has lost or gained a block.
    doubts_blocks: bool,
    has_label: bool,
    has_section: bool,
    section_has_header: bool,
    is_closed: bool,
    /// The offset of the last mark.
    last_mark: u64,
}

/// What has happened since the last HDR1.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Sound,
    /// A label or mark is lost or misplaced, so the reader's interpretation of the rest is a guess.
    Disturbed,
    /// Part of the image is unreadable, so even the contents of the labels may be wrong.
    Damaged,
}

/// Whether a problem lies in the image rather than in what was recorded.
pub(super) fn is_damage(problem: &Problem) -> bool {
    matches!(problem.kind, ProblemKind::BadBlock | ProblemKind::LostBytes)
}

impl Structure {
    pub(super) fn is_sound(&self) -> bool {
        self.state == State::Sound
    }

    pub(super) fn is_damaged(&self) -> bool {
        self.state == State::Damaged
    }

    pub(super) fn doubts_blocks(&self) -> bool {
        self.doubts_blocks
    }

    /// Reports a fault of structure, unless it may follow from an earlier one.
    pub(super) fn fault(&mut self, rule: Rule, fault: Fault<'_>, tally: &mut Tally) {
        let is_new = self.explained.replace(fault.offset()) != Some(fault.offset());
        if is_new && self.is_sound() {
            self.state = State::Disturbed;
            tally.report(rule, fault);
        }
    }

    pub(super) fn enter_section(&mut self, section: &Section) {
        (self.has_section, self.doubts_blocks) = (true, false);
        self.section_has_header = numbered(&section.header_labels, '1').is_some();
        if self.section_has_header {
            self.state = State::Sound;
        }
    }

    pub(super) fn pass_label(&mut self, label: &Label, tally: &mut Tally) {
        let is_first = !std::mem::replace(&mut self.has_label, true);
        if is_first && (label.kind, label.number()) != (LabelKind::Vol, '1') {
            let message = format!("the first label is {}, not VOL1", label.tag());
            self.fault(Rule::VolumeLabelFirst, Fault::of(label, message), tally);
        }
    }

    /// Records a data block, and returns whether its contents should be checked.
    #[inline]
    pub(super) fn pass_block(&mut self, block: Block) -> bool {
        self.flagged = (block.fault == Some(drive::Fault::Flagged)).then_some(block.offset);
        block.fault.is_none() && self.is_sound()
    }

    pub(super) fn mark(&mut self, mark: Mark, tally: &mut Tally) {
        self.last_mark = mark.offset;
        self.is_closed |= mark.role == MarkRole::Closing;
        if mark.role == MarkRole::Beyond {
            self.beyond(mark.offset, "a further tape mark follows the closing pair", tally);
        }
    }

    fn beyond(&self, offset: u64, message: &str, tally: &mut Tally) {
        if self.is_sound() {
            tally.add(Rule::BeyondEnd, Scope::Set, || Fault::at(offset, message));
        }
    }

    pub(super) fn damage(&mut self, problem: &Problem, tally: &mut Tally) {
        if self.flagged != Some(problem.offset) {
            (self.state, self.explained) = (State::Damaged, Some(problem.offset));
        }
        tally.add(Rule::ImageDamage, Scope::File, || Fault::at(problem.offset, &problem.message));
    }

    pub(super) fn problem(&mut self, problem: &Problem, tally: &mut Tally) {
        let fault = || Fault::at(problem.offset, &problem.message);
        let rule = match problem.kind {
            ProblemKind::StrayBlock | ProblemKind::StrayMark if !self.has_label => {
                let message = "the volume does not begin with VOL1";
                return self.fault(
                    Rule::VolumeLabelFirst,
                    Fault::at(problem.offset, message),
                    tally,
                );
            }
            ProblemKind::OldData => {
                return self.beyond(
                    problem.offset,
                    "more is recorded after the closing marks",
                    tally,
                );
            }
            ProblemKind::BrokenChain | ProblemKind::BlockSequence if self.is_sound() => {
                let is_chain = problem.kind == ProblemKind::BrokenChain;
                let rule = if is_chain { Rule::SegmentOrder } else { Rule::BlockSequence };
                self.doubts_blocks = true;
                return tally.add(rule, Scope::File, fault);
            }

            ProblemKind::LostHeader if !self.section_has_header => Rule::MissingHeader,
            ProblemKind::LostTrailer => Rule::MissingTrailer,
            ProblemKind::ForeignTrailer => Rule::TrailerCopy,
            ProblemKind::LostMark => Rule::MissingMark,
            ProblemKind::StrayMark => Rule::StrayMark,
            ProblemKind::StrayBlock => Rule::StrayBlock,
            ProblemKind::MisplacedLabel => Rule::LabelGroup,
            ProblemKind::Cut => Rule::TruncatedVolume,
            _ => return,
        };
        self.fault(rule, fault(), tally);
    }

    pub(super) fn end_volume(&mut self, tally: &mut Tally) {
        if !self.has_section {
            self.fault(
                Rule::MissingHeader,
                Fault::at(self.last_mark, "the volume holds no file"),
                tally,
            );
        } else if !self.is_closed {
            let message = "one tape mark closes the volume, not two";
            self.fault(Rule::ClosingMarks, Fault::at(self.last_mark, message), tally);
        }
    }
}
