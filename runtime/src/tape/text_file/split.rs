//! Splits a file into lines before it is decoded, so that each line has its offset.

use std::io::{self, BufRead, Read};

use crate::Code;

/// How a file stores the characters of ASCII.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Units {
    Bytes,
    Utf16Le,
    Utf16Be,
}

impl Units {
    pub(super) fn of(code: Code) -> Self {
        match code {
            Code::Utf16Le => Self::Utf16Le,
            Code::Utf16Be => Self::Utf16Be,
            _ => Self::Bytes,
        }
    }

    pub(super) fn width(self) -> usize {
        if self == Self::Bytes { 1 } else { 2 }
    }

    pub(super) fn value(self, unit: &[u8]) -> Option<u16> {
        match (self, unit) {
            (Self::Bytes, &[byte]) => Some(byte.into()),
            (Self::Utf16Le, &[low, high]) | (Self::Utf16Be, &[high, low]) => {
                Some(u16::from_le_bytes([low, high]))
            }
            _ => None,
        }
    }
}

const LF: u16 = 0x0A;
const CR: u16 = 0x0D;
pub(super) const CTRL_Z: u8 = 0x1A;

pub(super) struct Splitter<R> {
    pub(super) input: R,
    pub(super) units: Units,
    /// Whether a CR alone ends a line. In a binary field it is data.
    pub(super) splits_at_cr: bool,
    /// How many bytes of a line are kept.
    pub(super) longest: usize,
    /// The blank character. Only blanks and Ctrl-Z may follow the bytes that are kept.
    pub(super) blank: u16,
    pub(super) offset: u64,
    /// The unit after a CR, if that was not LF.
    pub(super) peeked: Option<Vec<u8>>,
}

/// A line without its end.
pub(super) struct RawLine {
    pub(super) offset: u64,
    pub(super) bytes: Vec<u8>,
    /// Whether the dropped end of the line had characters other than blanks and Ctrl-Z.
    pub(super) is_cut: bool,
}

fn is_filler(unit: u16, blank: u16) -> bool {
    unit == blank || unit == u16::from(CTRL_Z)
}

impl<R: BufRead> Splitter<R> {
    pub(super) fn next(&mut self) -> io::Result<Option<RawLine>> {
        let mut line = RawLine { offset: self.offset, bytes: Vec::new(), is_cut: false };
        loop {
            self.take_plain_bytes(&mut line)?;
            let unit = self.unit()?;
            self.offset += unit.len() as u64;
            match self.units.value(&unit) {
                // DOS's `copy` ends even UTF-16 with a Ctrl-Z of one byte.
                None if matches!(unit[..], [] | [CTRL_Z]) => {
                    return Ok((self.offset > line.offset).then_some(line));
                }
                Some(LF) => return Ok(Some(line)),
                Some(CR) => {
                    let next = self.unit()?;
                    if self.units.value(&next) == Some(LF) {
                        self.offset += next.len() as u64;
                        return Ok(Some(line));
                    }
                    self.peeked = Some(next);
                    if self.splits_at_cr {
                        return Ok(Some(line));
                    }
                }
                _ => {}
            }
            if line.bytes.len() < self.longest {
                line.bytes.extend(unit);
            } else {
                line.is_cut |= self.units.value(&unit).is_none_or(|it| !is_filler(it, self.blank));
            }
        }
    }

    pub(super) fn is_at_end(&mut self) -> io::Result<bool> {
        Ok(self.peeked.as_ref().is_none_or(Vec::is_empty) && self.input.fill_buf()?.is_empty())
    }

    /// Takes the buffered bytes up to the next CR or LF at once.
    fn take_plain_bytes(&mut self, line: &mut RawLine) -> io::Result<()> {
        if self.units == Units::Bytes && self.peeked.is_none() {
            let buffered = self.input.fill_buf()?;
            let count = memchr::memchr2(b'\n', b'\r', buffered).unwrap_or(buffered.len());
            let room = self.longest.saturating_sub(line.bytes.len());
            let (kept, rest) = buffered[..count].split_at(room.min(count));
            line.bytes.extend_from_slice(kept);
            line.is_cut |= rest.iter().any(|&byte| !is_filler(byte.into(), self.blank));
            self.input.consume(count);
            self.offset += count as u64;
        }
        Ok(())
    }

    /// The next unit, which is short or empty at the end of the file.
    fn unit(&mut self) -> io::Result<Vec<u8>> {
        if let Some(unit) = self.peeked.take() {
            return Ok(unit);
        }
        let mut unit = Vec::new();
        self.input.by_ref().take(self.units.width() as u64).read_to_end(&mut unit)?;
        Ok(unit)
    }
}
