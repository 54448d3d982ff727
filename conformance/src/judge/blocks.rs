//! Checks data blocks and their records against HDR2 (GOST 6 and 7).
//!
//! This is the only code that runs for every block, and it allocates only for a new finding.

use metka::Standard;
use metka::labels::{Hdr2, RecordLength, Segment};
use metka::tape::Format;
use metka::tape::deblock::{Blocking, Fill, Flaw, Part, PartKind};
use metka::tape::read::{Block, File, Section};
use metka::{Field, Layout};

use crate::Rule;
use crate::report::{Fault, Scope, Tally};

/// What is known of the current file's blocks.
#[derive(Debug)]
pub(super) struct Blocks {
    /// How to split blocks into records, or `None` if HDR2 has too many faults to tell.
    blocking: Option<Blocking>,
    block_length: Option<usize>,
    record_length: Option<usize>,
    /// Whether this section lacks the HDR2 that the file has elsewhere. A stray mark before that
    /// label would make it look like data.
    lacks_label: bool,
    /// The length so far of a record that is still open, if its start was seen.
    open_record: Option<usize>,
    /// Whether any block has matched the format.
    has_sound_block: bool,
    /// The rule that the first faulty block broke. Blocks of a completely different format would
    /// break several rules, so all are reported under this one.
    first_flaw: Option<Rule>,
    /// The fields of HDR2 that the blocks contradict.
    pub(super) contradicted: Vec<&'static str>,
}

impl Blocks {
    pub(super) fn new(file: &File, standard: Standard) -> Self {
        let header = &file.header;
        let length = |value: Option<u32>| value.map(|value| value as usize);
        let is_undeclared = (header.format, header.block_length) == (None, None);
        let is_standard =
            |format: Format| standard.record_formats().iter().any(|f| f.value() == format.name());
        let is_usable = header.format.is_some_and(is_standard)
            && header.prefix_length.is_some()
            && (header.record_length.is_some() || header.format != Some(Format::F));
        Self {
            blocking: (is_usable || is_undeclared).then_some(file.blocking),
            block_length: length(header.block_length),
            record_length: length(header.record_length),
            lacks_label: false,
            open_record: None,
            has_sound_block: false,
            first_flaw: None,
            contradicted: Vec::new(),
        }
    }

    pub(super) fn enter_section(&mut self, section: &Section) {
        self.lacks_label =
            self.block_length.is_some() && super::numbered(&section.header_labels, '2').is_none();
    }

    /// Notes that blocks may be missing before the next one.
    pub(super) fn interrupt(&mut self) {
        self.open_record = None;
    }

    #[inline]
    pub(super) fn judge(&mut self, block: Block, data: &[u8], tally: &mut Tally) {
        if self.lacks_label {
            return self.interrupt();
        }
        let mut faults = Faults { tally, offset: block.offset };
        self.judge_length(block.length, &mut faults);
        let Some(blocking) = self.blocking else { return };
        if blocking.format == Format::F && self.record_length == Some(0) {
            self.contradict(&Hdr2::RECORD_LENGTH);
            faults
                .add(Rule::RecordLength, || "HDR2 gives format F, but a record length of 0".into());
        }

        let (mut has_record, mut is_sound, mut left_open) = (false, true, false);
        for part in blocking.parts(data) {
            match part.kind {
                PartKind::Fixed => judge_fixed(blocking, part, blocking.record_length, &mut faults),
                PartKind::Segment(_) if blocking.format == Format::F => {
                    judge_fixed(blocking, part, part.data.len(), &mut faults);
                }
                PartKind::Segment(segment) => {
                    self.judge_segment(blocking.format, part, segment, left_open, &mut faults);
                    left_open = matches!(segment, Segment::First | Segment::Middle);
                }
                PartKind::Prefix | PartKind::Padding(Fill::Standard) => continue,
                _ => {
                    is_sound = false;
                    self.judge_flaw(blocking, part, &mut faults);
                }
            }
            has_record = true;
        }
        self.has_sound_block |= is_sound;
        if !has_record {
            faults.add(Rule::EmptyBlock, || {
                format!("a block of {} characters holds no record", data.len())
            });
        }
    }

    #[inline]
    fn judge_length(&mut self, length: usize, faults: &mut Faults<'_>) {
        let standard = faults.tally.standard();
        let least = standard.min_block_length().map_or(0, |least| least as usize);
        let most = standard.max_block_length().map_or(usize::MAX, |most| most as usize);
        if let Some(declared) = self.block_length.filter(|&declared| length > declared) {
            self.contradict(&Hdr2::BLOCK_LENGTH);
            faults.add(Rule::BlockLength, || {
                format!("a block has {length} characters, but HDR2 allows {declared}")
            });
        } else if !(least..=most).contains(&length) {
            faults.add(Rule::BlockLimits, || {
                format!("a block has {length} characters, not from {least} to {most}")
            });
        }
    }

    #[inline]
    fn judge_segment(
        &mut self,
        format: Format,
        part: Part<'_>,
        segment: Segment,
        follows_open_segment: bool,
        faults: &mut Faults<'_>,
    ) {
        let starts = matches!(segment, Segment::Whole | Segment::First);
        if follows_open_segment && !starts {
            faults.add(Rule::OneSegmentPerBlock, || {
                format!("a second segment of the same record starts at {}", position(part))
            });
        }
        let (length, most) = match format {
            Format::D => (Some(part.data.len() + RecordLength::SIZE), self.record_length),
            Format::S => {
                let before = if starts { Some(0) } else { self.open_record };
                let length = before.map(|before| before.saturating_add(part.data.len()));
                (length, self.record_length.filter(|&most| most > 0))
            }
            _ => return,
        };
        self.open_record = length.filter(|_| matches!(segment, Segment::First | Segment::Middle));
        if let (Some(length), Some(most)) = (length, most)
            && length > most
        {
            let extent = if self.open_record.take().is_some() { "over " } else { "" };
            self.contradict(&Hdr2::RECORD_LENGTH);
            faults.add(Rule::RecordLength, || {
                format!("a record has {extent}{length} characters, but HDR2 allows {most}")
            });
        }
    }

    #[cold]
    fn judge_flaw(&mut self, blocking: Blocking, part: Part<'_>, faults: &mut Faults<'_>) {
        let Blocking { format, record_length, prefix_length, .. } = blocking;
        let (rule, field) = match part.kind {
            PartKind::Padding(_) => (Rule::BlockPadding, &Hdr2::RECORD_FORMAT),
            PartKind::Unframed(Flaw::ShortPrefix) => (Rule::BlockPrefix, &Hdr2::PREFIX_LENGTH),
            PartKind::Unframed(Flaw::ShortRecord) => (Rule::WholeRecords, &Hdr2::RECORD_LENGTH),
            PartKind::Unframed(Flaw::Overrun) => (Rule::WholeRecords, &Hdr2::RECORD_FORMAT),
            _ if format == Format::D => (Rule::LengthField, &Hdr2::RECORD_FORMAT),
            _ => (Rule::SegmentControlWord, &Hdr2::RECORD_FORMAT),
        };
        self.interrupt();
        self.contradict(field);
        let first = *self.first_flaw.get_or_insert(rule);
        faults.add(if self.has_sound_block { rule } else { first }, || {
            let (at, length) = (position(part), part.data.len());
            let (unit, word) = match format {
                Format::D => ("record", "length field"),
                _ => ("segment", "control word"),
            };
            match part.kind {
                PartKind::Padding(Fill::Nul) => format!("the padding from {at} is NUL, not ^"),
                PartKind::Padding(_) => format!("the padding from {at} holds more than ^"),
                PartKind::Unframed(Flaw::ShortPrefix) => format!(
                    "a block has {length} characters, but HDR2 declares a prefix of {prefix_length}"
                ),
                PartKind::Unframed(Flaw::ShortRecord) => format!(
                    "a block ends with {length} characters that are neither a record of \
                     {record_length} nor padding"
                ),
                PartKind::Unframed(Flaw::Overrun) => {
                    format!("the {unit} at {at} runs past the end of its block")
                }
                PartKind::Unframed(Flaw::Underrun) => {
                    format!("the {word} at {at} gives a length less than its own size")
                }
                _ => format!("HDR2 gives format {format}, but there is no {word} at {at}"),
            }
        });
    }

    fn contradict(&mut self, field: &Field) {
        if !self.contradicted.contains(&field.name()) {
            self.contradicted.push(field.name());
        }
    }
}

#[inline]
fn judge_fixed(blocking: Blocking, part: Part<'_>, length: usize, faults: &mut Faults<'_>) {
    let is_padding = |record: &[u8]| record.iter().all(|&byte| blocking.is_padding(byte));
    if let Some(index) = part.data.chunks(length.max(1)).position(is_padding) {
        faults.add(Rule::PaddingRecord, || format!("record {} of a block is all ^", index + 1));
    }
}

fn position(part: Part<'_>) -> String {
    format!("character {} of the block", part.start + 1)
}

/// Adds faults to the tally at the offset of one block.
struct Faults<'a> {
    tally: &'a mut Tally,
    offset: u64,
}

impl Faults<'_> {
    #[cold]
    fn add(&mut self, rule: Rule, message: impl FnOnce() -> String) {
        self.tally.add(rule, Scope::File, || Fault::at(self.offset, message()));
    }
}
