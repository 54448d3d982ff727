//! Splits one block into its prefix, records and padding.
#![expect(clippy::inline_always, reason = "the usual record must cost no call")]

use std::fmt;

use crate::labels::{
    IbmBlockDescriptor, IbmExtendedBlockDescriptor, IbmSegment, IbmSegmentDescriptor, RecordLength,
    Segment, SegmentControl,
};
use crate::tape::text::{is_label_code, to_label_code};
use crate::tape::{Dialect, Format};
use crate::{Code, Layout};

/// What pads a data block (GOST 7.5).
const PADDING: u8 = b'^';

/// Drives could not write a block shorter than this, so a short V block may be padded with any
/// bytes.
const SHORTEST_BLOCK: usize = 18;

/// How a file's records lie in its blocks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Blocking {
    /// The record format.
    pub format: Format,
    /// The length of a record of format F. Zero makes each block a record.
    pub record_length: usize,
    /// The bytes before the first record of each block (GOST 3.6.3).
    pub prefix_length: usize,
    /// The family of labels. It matters because only ISO tapes pad their blocks.
    pub dialect: Option<Dialect>,
    /// The code of control words and padding.
    pub code: Code,
}

impl Blocking {
    /// The blocking of an ISO tape in ASCII with no prefix. Set the other fields as needed.
    pub fn new(format: Format) -> Self {
        let dialect = Some(Dialect::Iso);
        Self { format, record_length: 0, prefix_length: 0, dialect, code: Code::Ascii }
    }

    /// The parts of `block` in order. Each of its bytes is in one part or in a control word.
    pub fn parts(self, block: &[u8]) -> Parts<'_> {
        Parts { blocking: self, block, at: 0, end: block.len(), started: false }
    }

    /// Whether blocks are padded with this byte.
    #[inline]
    pub fn is_padding(self, byte: u8) -> bool {
        // D and S are ISO formats, so they may be padded under any labels.
        (self.dialect == Some(Dialect::Iso) || self.format != Format::F)
            && (to_label_code(self.code, byte) == PADDING
                // Labels look the same in 037 and in the other EBCDIC codes, but `^` has a
                // different byte there.
                || (self.code == Code::Ebcdic037 && to_label_code(Code::Dkoi, byte) == PADDING))
    }

    /// Whether a block with a bad control word at `at` still seems to have the format. It does if
    /// only one character of that word is wrong, or if a later control word matches the end of the
    /// block.
    pub(super) fn resembles_format(self, block: &[u8], at: usize) -> bool {
        let mut parts = Parts { at, started: true, ..self.parts(block) };
        let is_near = match self.format {
            Format::D => parts.has_one_wrong_digit::<{ RecordLength::SIZE }>(),
            Format::S => parts.has_one_wrong_digit::<{ SegmentControl::SIZE }>(),
            _ => ibm_block_length(block) == Some(block.len()),
        };
        let fill = block.iter().rev().take_while(|&&byte| self.is_padding(byte)).count();
        let longest = if self.record_length > 0 { self.record_length } else { usize::MAX };
        is_near
            || (at + 1..block.len()).any(|start| {
                parts.at = start;
                parts.control().is_some_and(|(control, length, _)| {
                    // Look for a record that ends where the block or its padding does.
                    (control + 1..=longest.saturating_add(control)).contains(&length)
                        && (block.len() - fill..=block.len()).contains(&(start + length))
                })
            })
    }

    /// Whether each block is one record, so that nothing shows where the lines of a text end.
    pub(crate) fn is_unstructured(self) -> bool {
        self.format == Format::U || (self.format == Format::F && self.record_length == 0)
    }
}

/// A range of bytes in a block.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part<'a> {
    /// Where it starts in the block, control word included.
    pub start: usize,
    /// Its bytes, without the control word.
    pub data: &'a [u8],
    /// What they are.
    pub kind: PartKind,
}

/// What a [`Part`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PartKind {
    /// The block prefix, or IBM's block descriptor.
    Prefix,
    /// One or more whole records of format F.
    Fixed,
    /// A segment. A record of format D or U is [`Segment::Whole`].
    Segment(Segment),
    /// What follows the last record.
    Padding(Fill),
    /// The rest of the block, which does not follow the format.
    Unframed(Flaw),
}

/// What a block is padded with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fill {
    /// What the dialect prescribes.
    Standard,
    /// NUL bytes.
    Nul,
    /// `^` in place of a control word, and then other bytes, with no control word among them.
    Mixed,
}

/// Why the rest of a block does not follow the format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// The block is shorter than its prefix.
    ShortPrefix,
    /// The rest of the block is shorter than a record of format F.
    ShortRecord,
    /// A control word is expected but missing.
    NoControlWord,
    /// A control word gives a length that is less than the size of the word itself.
    Underrun,
    /// A control word gives a length that passes the end of the block.
    Overrun,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ShortPrefix => "the block is shorter than its prefix",
            Self::ShortRecord => "the block ends within a record",
            Self::NoControlWord => "a control word is missing or invalid",
            Self::Underrun => "a control word gives a length less than its own size",
            Self::Overrun => "a control word gives a length that passes the end of the block",
        })
    }
}

/// The iterator of [`Blocking::parts`].
#[derive(Debug, Clone)]
pub struct Parts<'a> {
    blocking: Blocking,
    block: &'a [u8],
    at: usize,
    /// Where the records end. A block descriptor may put that before or after the block's end.
    end: usize,
    started: bool,
}

impl<'a> Iterator for Parts<'a> {
    type Item = Part<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Part<'a>> {
        if self.started
            && let Some((control, length, segment)) = self.control()
            && (control..=self.room()).contains(&length)
        {
            return Some(self.take(control, length, PartKind::Segment(segment)));
        }
        // The slow path works on a copy, so that the compiler can keep `self` in registers.
        let mut copy = self.clone();
        let part = copy.any_part();
        (self.at, self.end, self.started) = (copy.at, copy.end, true);
        part
    }
}

impl<'a> Parts<'a> {
    #[inline(never)]
    fn any_part(&mut self) -> Option<Part<'a>> {
        if !self.started
            && let Some(prefix) = self.prefix()
        {
            return Some(prefix);
        }
        if self.at == self.block.len() {
            return (self.end > self.at).then(|| self.unframed(0, Flaw::Overrun));
        }
        Some(match (self.blocking.format, self.control()) {
            _ if self.blocking.is_unstructured() => {
                self.take_rest(PartKind::Segment(Segment::Whole))
            }
            (Format::F | Format::U, _) => self.fixed(),
            (Format::V, _) if self.at >= self.end => self.after_ibm_records(),
            (_, Some((control, length, segment))) => self.segment(control, length, segment),
            (Format::V, None) => self.unframed(0, Flaw::NoControlWord),
            (Format::D | Format::S, None) => self.padding_or(Flaw::NoControlWord),
        })
    }

    /// Parses the next control word. Returns its size, the length that it gives, and its segment
    /// type.
    #[inline(always)]
    fn control(&self) -> Option<(usize, usize, Segment)> {
        match self.blocking.format {
            Format::D => {
                let word = self.characters::<{ RecordLength::SIZE }>()?;
                let length = RecordLength::from_bytes(&word).ok()?.length;
                Some((RecordLength::SIZE, length.into(), Segment::Whole))
            }
            Format::S => {
                let word = self.characters::<{ SegmentControl::SIZE }>()?;
                let word = SegmentControl::from_bytes(&word).ok()?;
                Some((SegmentControl::SIZE, word.length.into(), word.indicator))
            }
            Format::V => {
                let (_, word) = IbmSegmentDescriptor::parse(self.rest()).ok()?;
                let segment = match word.segment {
                    IbmSegment::Whole => Segment::Whole,
                    IbmSegment::First => Segment::First,
                    IbmSegment::Middle => Segment::Middle,
                    IbmSegment::Last => Segment::Last,
                };
                Some((IbmSegmentDescriptor::SIZE, word.length.into(), segment))
            }
            Format::F | Format::U => None,
        }
    }

    /// The number of bytes left for records.
    #[inline]
    fn room(&self) -> usize {
        self.end.min(self.block.len()).saturating_sub(self.at)
    }

    fn prefix(&mut self) -> Option<Part<'a>> {
        if self.blocking.format == Format::V {
            return Some(self.block_descriptor());
        }
        match self.blocking.prefix_length {
            0 => None,
            length if length > self.block.len() => Some(self.unframed(0, Flaw::ShortPrefix)),
            length => Some(self.take(0, length, PartKind::Prefix)),
        }
    }

    fn fixed(&mut self) -> Part<'a> {
        let (rest, length) = (self.rest(), self.blocking.record_length);
        if rest.len() < length {
            return self.padding_or(Flaw::ShortRecord);
        }
        // Whole records of padding are padding too (GOST 7.5), unless nothing else is there.
        let padding = rest.iter().rev().take_while(|&&byte| self.blocking.is_padding(byte)).count();
        if padding == rest.len() && self.at > self.blocking.prefix_length {
            return self.take_rest(PartKind::Padding(Fill::Standard));
        }
        let used = if padding == rest.len() { rest.len() } else { rest.len() - padding };
        let records = used.div_ceil(length).min(rest.len() / length);
        self.take(0, records * length, PartKind::Fixed)
    }

    fn block_descriptor(&mut self) -> Part<'a> {
        match ibm_block_length(self.block) {
            Some(length) if length >= IbmBlockDescriptor::SIZE => {
                self.end = length;
                self.take(0, IbmBlockDescriptor::SIZE, PartKind::Prefix)
            }
            _ => self.unframed(0, Flaw::NoControlWord),
        }
    }

    fn after_ibm_records(&mut self) -> Part<'a> {
        if self.block.len() <= SHORTEST_BLOCK || self.rest().iter().all(|&byte| byte == 0) {
            self.take_rest(PartKind::Padding(Fill::Standard))
        } else {
            self.unframed(0, Flaw::NoControlWord)
        }
    }

    #[inline(always)]
    fn characters<const N: usize>(&self) -> Option<[u8; N]> {
        let (&bytes, code) = (self.rest().first_chunk::<N>()?, self.blocking.code);
        Some(if is_label_code(code) { bytes } else { translated(code, bytes) })
    }

    /// Whether a control word of `N` digits would fit the block if one character were corrected.
    fn has_one_wrong_digit<const N: usize>(&self) -> bool {
        let Some(word) = self.characters::<N>() else { return false };
        let length = &word[N - RecordLength::SIZE..];
        let digit = |byte: &u8| if byte.is_ascii_digit() { usize::from(byte - b'0') } else { 0 };
        let least = length.iter().fold(0, |sum, byte| sum * 10 + digit(byte));
        match word.iter().filter(|byte| !byte.is_ascii_digit()).count() {
            // All characters are digits, so the wrong one must be the segment indicator.
            0 => (N..=self.room()).contains(&least),
            1 => least <= self.room(),
            _ => false,
        }
    }

    fn segment(&mut self, control: usize, length: usize, segment: Segment) -> Part<'a> {
        if length < control {
            self.unframed(0, Flaw::Underrun)
        } else if length > self.room() {
            self.unframed(control, Flaw::Overrun)
        } else {
            self.take(control, length, PartKind::Segment(segment))
        }
    }

    fn padding_or(&mut self, flaw: Flaw) -> Part<'a> {
        let rest = self.rest();
        let padding = rest.iter().take_while(|&&byte| self.blocking.is_padding(byte)).count();
        let follows_record = self.at > self.blocking.prefix_length;
        let fill = if padding == rest.len() {
            Fill::Standard
        } else if !follows_record || self.blocking.dialect != Some(Dialect::Iso) {
            return self.unframed(0, flaw);
        } else if rest.iter().all(|&byte| byte == 0) {
            Fill::Nul
        } else if flaw == Flaw::NoControlWord
            && padding >= RecordLength::SIZE
            && !self.may_hide_record()
        {
            Fill::Mixed
        } else {
            return self.unframed(0, flaw);
        };
        self.take_rest(PartKind::Padding(fill))
    }

    /// Whether the rest of the block contains a control word. If so, it may hold a record and must
    /// not be dropped as padding.
    fn may_hide_record(&self) -> bool {
        (self.at..self.block.len()).any(|at| Self { at, ..self.clone() }.control().is_some())
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.block[self.at..]
    }

    #[inline]
    fn take(&mut self, control: usize, length: usize, kind: PartKind) -> Part<'a> {
        let part = Part { start: self.at, data: &self.rest()[control..length], kind };
        self.at += length;
        part
    }

    fn take_rest(&mut self, kind: PartKind) -> Part<'a> {
        self.take(0, self.rest().len(), kind)
    }

    fn unframed(&mut self, control: usize, flaw: Flaw) -> Part<'a> {
        self.end = self.block.len();
        self.take(control, self.rest().len(), PartKind::Unframed(flaw))
    }
}

#[cold]
fn translated<const N: usize>(code: Code, bytes: [u8; N]) -> [u8; N] {
    bytes.map(|byte| to_label_code(code, byte))
}

fn ibm_block_length(block: &[u8]) -> Option<usize> {
    if let Ok((_, word)) = IbmBlockDescriptor::parse(block) {
        return Some(word.length.into());
    }
    let (_, word) = IbmExtendedBlockDescriptor::parse(block).ok()?;
    usize::try_from(word.length).ok()
}
