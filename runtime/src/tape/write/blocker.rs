//! Packs records into blocks, using the memory of only one block.

use super::limits;
use super::shape::BlockShape;
use super::{Error, RecordFormat};
use crate::labels::{
    self, IbmBlockDescriptor, IbmSegment, IbmSegmentDescriptor, RecordLength, Segment,
    SegmentControl,
};
use crate::tape::frames::{DRecord, SSegment, VSegment};
use crate::tape::text::{from_label_code, is_ebcdic};
use crate::{Code, Layout, Message};

/// The receiver of finished blocks.
pub(super) trait BlockSink {
    fn write_block(&mut self, block: &[u8]) -> Result<(), Error>;
}

/// The cause of an [`Error::Record`].
#[derive(Debug, thiserror::Error)]
enum RecordFault {
    #[error(
        "its length is {}{length}, but this file of format {format} holds at most {longest}",
        if *is_complete { "" } else { "at least " }
    )]
    TooLong { length: u64, is_complete: bool, format: RecordFormat, longest: u64 },
    #[error("its length is {length}, but every record of this file must have length {expected}")]
    ShortFixed { length: u64, expected: u64 },
    #[error("its length is {length}, but as a block of format U it needs at least {shortest}")]
    ShortUndefined { length: u64, shortest: usize },
    #[error("in format F a record made only of `^` would be taken for padding (GOST 7.5)")]
    AllPadding,
    #[error("the file ends within it")]
    Unfinished,
}

#[derive(Debug)]
pub(super) struct Blocker {
    name: String,
    shape: BlockShape,
    /// The code of control words and padding.
    code: Code,
    /// The padding byte `^`, if the standard pads blocks (GOST 7.5).
    fill: Option<u8>,
    block: Vec<u8>,
    /// Where the unfinished record or segment starts in the block.
    open: Option<usize>,
    /// The bytes of the unfinished record so far.
    length: u64,
    /// Whether a segment of that record was written in an earlier block.
    is_continued: bool,
    records: u64,
}

impl Blocker {
    pub(super) fn new(name: &str, shape: BlockShape, code: Code, pads: bool) -> Self {
        let mut block = Vec::with_capacity(shape.block_length);
        block.extend_from_slice(&shape.prefix);
        block.resize(shape.records_start(), 0);
        Self {
            name: name.to_owned(),
            shape,
            code,
            fill: from_label_code(code, b'^').filter(|_| pads),
            block,
            open: None,
            length: 0,
            is_continued: false,
            records: 0,
        }
    }

    /// Adds `data` to the current record, and ends the record if `ends` is true. If the data is
    /// refused, nothing changes.
    #[inline]
    pub(super) fn put(
        &mut self,
        data: &[u8],
        ends: bool,
        out: &mut impl BlockSink,
    ) -> Result<(), Error> {
        self.check_record(data, ends)?;
        if ends && self.open.is_none() && self.put_whole(data) {
            self.records += 1;
            return if self.shape.blocked { Ok(()) } else { self.emit(out) };
        }
        let start = if self.shape.format.spans() {
            self.put_segments(data, out)?
        } else {
            self.put_unsplit(data, out)?
        };
        if !ends {
            (self.open, self.length) = (Some(start), self.length + data.len() as u64);
            return Ok(());
        }
        self.close(start, if self.is_continued { Segment::Last } else { Segment::Whole })?;
        (self.open, self.length, self.is_continued) = (None, 0, false);
        self.records += 1;
        if self.shape.blocked { Ok(()) } else { self.emit(out) }
    }

    /// Adds a whole record, if it needs no translation and the block has room for it.
    #[inline]
    fn put_whole(&mut self, data: &[u8]) -> bool {
        match self.shape.format {
            RecordFormat::D if !is_ebcdic(self.code) => {
                self.append(&DRecord { data, ..DRecord::default() })
            }
            RecordFormat::S if !is_ebcdic(self.code) => {
                self.append(&SSegment { data, ..SSegment::default() })
            }
            format if format.has_descriptors() => {
                self.append(&VSegment { data, ..VSegment::default() })
            }
            _ => false,
        }
    }

    #[inline]
    fn append<'a>(&mut self, record: &impl Message<'a>) -> bool {
        let start = self.block.len();
        let end = start + record.byte_len();
        if end >= self.shape.records_end {
            return false;
        }
        self.block.resize(end, 0);
        record.write(&mut self.block[start..]).inspect_err(|_| self.block.truncate(start)).is_ok()
    }

    /// Writes the last block.
    pub(super) fn finish(&mut self, out: &mut impl BlockSink) -> Result<(), Error> {
        if self.open.is_some() {
            return Err(self.refusal(&RecordFault::Unfinished));
        }
        self.emit(out)
    }

    #[inline]
    fn check_record(&self, data: &[u8], ends: bool) -> Result<(), Error> {
        let BlockShape { format, longest, .. } = self.shape;
        let length = self.length + data.len() as u64;
        let fault = match format.kind() {
            _ if length > longest => {
                RecordFault::TooLong { length, is_complete: ends, format, longest }
            }
            _ if !ends => return Ok(()),
            labels::RecordFormat::Fixed if length < longest => {
                RecordFault::ShortFixed { length, expected: longest }
            }
            labels::RecordFormat::Fixed if self.is_all_fill(data) => RecordFault::AllPadding,
            labels::RecordFormat::Undefined if length < self.shape.shortest_undefined() as u64 => {
                RecordFault::ShortUndefined { length, shortest: self.shape.shortest_undefined() }
            }
            _ => return Ok(()),
        };
        Err(self.refusal(&fault))
    }

    fn is_all_fill(&self, data: &[u8]) -> bool {
        let before = self.open.map_or(&[][..], |start| &self.block[start..]);
        data.iter().chain(before).all(|&byte| Some(byte) == self.fill)
    }

    #[cold]
    fn refusal(&self, fault: &RecordFault) -> Error {
        Error::Record {
            file: self.name.clone(),
            record: self.records + 1,
            reason: fault.to_string(),
        }
    }

    /// Adds data to a record that cannot span blocks, and returns the record's start in the block.
    #[inline]
    fn put_unsplit(&mut self, data: &[u8], out: &mut impl BlockSink) -> Result<usize, Error> {
        let mut start = self.open.unwrap_or_else(|| self.reserve_control());
        if self.block.len() + data.len() > self.shape.records_end {
            let begun = self.block.split_off(start);
            self.emit(out)?;
            start = self.block.len();
            self.block.extend_from_slice(&begun);
        }
        self.block.extend_from_slice(data);
        Ok(start)
    }

    /// Adds data to a spanned record, and returns the start of its last segment. A full segment
    /// stays open, because it may turn out to be the last one.
    #[inline]
    fn put_segments(&mut self, mut data: &[u8], out: &mut impl BlockSink) -> Result<usize, Error> {
        let BlockShape { records_end, format, .. } = self.shape;
        let longest = if format == RecordFormat::S { limits::S_SEGMENT } else { records_end };
        let mut start = if let Some(start) = self.open {
            start
        } else {
            // Start a segment only if the block has room for at least one byte of its data.
            if self.block.len() + self.shape.format.control() >= records_end {
                self.emit(out)?;
            }
            self.reserve_control()
        };
        loop {
            let room = records_end.min(start + longest) - self.block.len();
            let (now, later) = data.split_at(room.min(data.len()));
            self.block.extend_from_slice(now);
            if later.is_empty() {
                return Ok(start);
            }
            // A block has only one segment of a record (GOST 6.1).
            self.close(start, if self.is_continued { Segment::Middle } else { Segment::First })?;
            self.emit(out)?;
            (start, data, self.is_continued) = (self.reserve_control(), later, true);
        }
    }

    #[inline]
    fn reserve_control(&mut self) -> usize {
        let start = self.block.len();
        self.block.resize(start + self.shape.format.control(), 0);
        start
    }

    /// Fills in the control word of the record or segment that ends the block.
    #[inline]
    fn close(&mut self, start: usize, segment: Segment) -> Result<(), Error> {
        let length = u16::try_from(self.block.len() - start).unwrap_or(u16::MAX);
        match self.shape.format {
            RecordFormat::F | RecordFormat::Fb | RecordFormat::U => {}
            RecordFormat::D => self.set_digits(start, &RecordLength { length }.to_bytes()?),
            RecordFormat::S => {
                self.set_digits(start, &SegmentControl { indicator: segment, length }.to_bytes()?);
            }
            RecordFormat::V | RecordFormat::Vb | RecordFormat::Vs | RecordFormat::Vbs => {
                let segment = match segment {
                    Segment::Whole => IbmSegment::Whole,
                    Segment::First => IbmSegment::First,
                    Segment::Middle => IbmSegment::Middle,
                    Segment::Last => IbmSegment::Last,
                };
                self.set(start, &IbmSegmentDescriptor { length, segment }.to_bytes()?);
            }
        }
        Ok(())
    }

    #[inline]
    fn set_digits<const N: usize>(&mut self, start: usize, word: &[u8; N]) {
        if is_ebcdic(self.code) {
            self.set(start, &word.map(|digit| from_label_code(self.code, digit).unwrap_or(digit)));
        } else {
            self.set(start, word);
        }
    }

    #[inline]
    fn set<const N: usize>(&mut self, start: usize, word: &[u8; N]) {
        self.block[start..start + N].copy_from_slice(word);
    }

    /// Writes the block, if it holds a record.
    fn emit(&mut self, out: &mut impl BlockSink) -> Result<(), Error> {
        let (start, length) = (self.shape.records_start(), self.block.len());
        if length == start {
            return Ok(());
        }
        if self.shape.format.has_descriptors() {
            let length = u16::try_from(length).unwrap_or(u16::MAX);
            self.set(0, &IbmBlockDescriptor { length }.to_bytes()?);
        }
        if let Some(fill) = self.fill {
            self.block.resize(self.shape.padded(length), fill);
        }
        out.write_block(&self.block)?;
        self.block.truncate(start);
        Ok(())
    }
}
