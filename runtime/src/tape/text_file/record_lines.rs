//! The lines of a text file as fixed records in a layout's code.

use std::collections::VecDeque;
use std::io::{self, BufRead, Chain, Cursor, Read};

use encoding_rs::{IBM866, UTF_16BE, UTF_16LE, WINDOWS_1251};

use super::TextEncoding;
use super::split::{CTRL_Z, RawLine, Splitter, Units};
use crate::Code;
use crate::tape::russian::Evidence;
use crate::tape::text::{is_bcd, is_ebcdic};

/// This many bytes of the file are examined to detect its encoding.
const SAMPLE: u64 = 64 << 10;

/// Reads a file line by line.
///
/// The encoding comes from a byte-order mark, or else from the caller. Without either, the file is
/// UTF-8 if its first non-ASCII line is valid UTF-8. Otherwise its bytes are taken to be in the
/// layout's code. For a layout in UTF-8 or UTF-16 such a line is malformed instead. Blanks past a
/// record's end, blank lines at the file's end and a final Ctrl-Z are dropped.
pub struct RecordLines<R> {
    lines: Splitter<Chain<Cursor<Vec<u8>>, R>>,
    size: usize,
    code: Code,
    /// The space in that code, or in UTF-16 its less significant byte.
    blank: u8,
    reading: Reading,
    remark: Option<LineRemark>,
    /// Blank lines that are held back. They become records only if another record follows them.
    held: VecDeque<BlankLines>,
    /// The record that follows the held lines.
    after_held: Option<Line>,
}

/// A line of the file.
#[derive(Debug)]
pub struct Line {
    /// Where it starts.
    pub offset: u64,
    /// Its record, filled with spaces.
    pub record: Result<Vec<u8>, LineFault>,
    /// Its record in KOI-8, if the code is ASCII and the line needs KOI-8.
    pub in_koi8: Option<Vec<u8>>,
}

/// Why a line cannot be converted to a record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LineFault {
    /// The line has characters other than blanks after the end of the record.
    TooLong,
    /// Its bytes are not in the encoding of this name.
    Malformed(&'static str),
    /// The layout's code lacks this character.
    Lacking(char),
}

/// What was found out about a file's encoding.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LineRemark {
    /// It is not UTF-8, so its bytes are taken to be in the layout's code.
    NotUtf8,
    /// It is not UTF-8, and reads better as Russian in the encoding of this name than in the layout's code.
    Legacy(&'static str),
    /// It is valid UTF-8, but is read in the encoding of this name, as the caller asked.
    AlsoUtf8(&'static str),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// Every line so far is ASCII.
    Undecided,
    Decoded(TextEncoding),
    AsItIs,
}

/// A run of equal blank lines, stored once so that any number of them takes little memory.
struct BlankLines {
    offset: u64,
    step: u64,
    count: u64,
    record: Vec<u8>,
}

impl<R: BufRead> RecordLines<R> {
    /// Reads records of `size` bytes from `input`, which is at `offset` in its file.
    ///
    /// # Errors
    ///
    /// The input cannot be read.
    pub fn new(
        mut input: R,
        offset: u64,
        (size, code): (usize, Code),
        named: Option<TextEncoding>,
    ) -> io::Result<Self> {
        let mut start = Vec::new();
        input.by_ref().take(SAMPLE).read_to_end(&mut start)?;
        let marked = TextEncoding::of_mark(&start).filter(|_| offset == 0);
        let mark = marked.map_or(0, |(_, length)| length);
        start.drain(..mark);
        let known = named.or_else(|| unmarked_utf_16(&start, code));
        let (reading, remark) = match (marked, known) {
            (Some((encoding, _)), _) => (Reading::Decoded(encoding), None),
            (None, Some(encoding)) => {
                let is_doubtful = encoding != TextEncoding::UTF_8 && is_utf_8_beyond_ascii(&start);
                let remark = is_doubtful.then(|| LineRemark::AlsoUtf8(encoding.name()));
                (Reading::Decoded(encoding), remark)
            }
            (None, None) => detect(&start, code),
        };
        let units = match reading {
            Reading::Decoded(it) if it == TextEncoding::whatwg(UTF_16LE) => Units::Utf16Le,
            Reading::Decoded(it) if it == TextEncoding::whatwg(UTF_16BE) => Units::Utf16Be,
            _ => Units::Bytes,
        };
        let is_stored = reading == Reading::AsItIs;
        let may_be_binary = units == Units::Bytes && (is_stored || start.contains(&0));
        let blank = code.charset().space;
        let lines = Splitter {
            units,
            splits_at_cr: !may_be_binary || !start.contains(&b'\n'),
            // A character takes at most four bytes, and a Ctrl-Z may follow the record.
            longest: 4 * (size + 1),
            blank: if is_stored { blank } else { b' ' }.into(),
            offset: offset + mark as u64,
            peeked: None,
            input: Cursor::new(start).chain(input),
        };
        let held = VecDeque::new();
        Ok(Self { lines, size, code, blank, reading, remark, held, after_held: None })
    }

    /// What has been found out about the encoding since this was last asked.
    pub fn take_remark(&mut self) -> Option<LineRemark> {
        self.remark.take()
    }

    /// The next line, or `None` after the last record.
    ///
    /// # Errors
    ///
    /// The input cannot be read.
    pub fn next_line(&mut self) -> io::Result<Option<Line>> {
        while self.after_held.is_none() {
            let Some(raw) = self.lines.next()? else { return Ok(None) };
            let mut bytes = self.in_code(&raw, self.code);
            let units = Units::of(self.code);
            let is_filler = |unit: &[u8]| {
                units.value(unit).and_then(|value| u8::try_from(value).ok()).is_some_and(|byte| {
                    [self.blank, CTRL_Z].contains(&byte)
                        || self.code.charset().characters(unit).eq([Ok('\t')])
                })
            };
            if let Ok(bytes) = &mut bytes
                && bytes.len() != self.size
                && bytes.chunks(units.width()).all(is_filler)
            {
                self.resize(bytes);
                self.hold(raw.offset, bytes);
                continue;
            }
            let is_last = self.lines.is_at_end()?;
            let is_ascii = bytes.as_ref().is_ok_and(|bytes| bytes.is_ascii());
            let record = bytes.and_then(|bytes| self.filled(bytes, is_last));
            let is_decoded = matches!(self.reading, Reading::Decoded(_));
            let in_koi8 = (self.code == Code::Ascii && is_decoded && !is_ascii)
                .then(|| {
                    self.in_code(&raw, Code::Koi8).and_then(|bytes| self.filled(bytes, is_last))
                })
                .and_then(Result::ok)
                // Do not offer KOI-8 for a line with `$`, because KOI-8 would turn it into `¤`.
                .filter(|bytes| !bytes.is_ascii() && !bytes.contains(&b'$'));
            self.after_held = Some(Line { offset: raw.offset, record, in_koi8 });
        }
        let Some(first) = self.held.front_mut() else { return Ok(self.after_held.take()) };
        let line = Line { offset: first.offset, record: Ok(first.record.clone()), in_koi8: None };
        (first.offset, first.count) = (first.offset + first.step, first.count - 1);
        self.held.pop_front_if(|first| first.count == 0);
        Ok(Some(line))
    }

    fn filled(&self, mut bytes: Vec<u8>, is_last: bool) -> Result<Vec<u8>, LineFault> {
        // In a record of full length the last byte may be a binary field.
        let may_be_field = bytes.len() >= self.size && !self.lines.splits_at_cr;
        let kept = if may_be_field { self.size } else { 0 };
        // CP/M fills a file's last sector with Ctrl-Z.
        let charset = self.code.charset();
        if is_last {
            bytes.truncate(charset.trim(&bytes, CTRL_Z).len().max(kept));
        }
        let fits = charset.trim(&bytes, self.blank).len() <= self.size;
        self.resize(&mut bytes);
        fits.then_some(bytes).ok_or(LineFault::TooLong)
    }

    /// Cuts `bytes` to the size of a record, or fills them up with spaces.
    fn resize(&self, bytes: &mut Vec<u8>) {
        let length = bytes.len().min(self.size);
        bytes.resize(self.size, 0);
        self.code.charset().fill(&mut bytes[length..], self.blank);
    }

    fn hold(&mut self, offset: u64, record: &[u8]) {
        let step = self.lines.offset - offset;
        match self.held.back_mut() {
            Some(last) if last.step == step && last.record == record => last.count += 1,
            _ => {
                self.held.push_back(BlankLines { offset, step, count: 1, record: record.to_vec() });
            }
        }
    }

    fn in_code(&mut self, line: &RawLine, code: Code) -> Result<Vec<u8>, LineFault> {
        if line.is_cut {
            return Err(LineFault::TooLong);
        } else if self.reading == Reading::Undecided && !line.bytes.is_ascii() {
            (self.reading, self.remark) = detect(&line.bytes, self.code);
        }
        let encoding = match self.reading {
            Reading::AsItIs => return Ok(line.bytes.clone()),
            Reading::Undecided => TextEncoding::UTF_8,
            Reading::Decoded(encoding) => encoding,
        };
        let mut text = String::new();
        if !encoding.decoder().decode(&line.bytes, &mut text, true) {
            return Err(LineFault::Malformed(encoding.name()));
        }
        match code {
            Code::Utf8 => return Ok(text.into_bytes()),
            Code::Utf16Le => return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Code::Utf16Be => return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            _ => {}
        }
        let has_ascii_bytes = !is_ebcdic(code) && !is_bcd(code);
        // KOI-7's Cyrillic letters share their bytes with Latin letters, and may be typed as those
        // letters.
        let byte = |c: char| match u8::try_from(c) {
            Ok(byte) if byte == CTRL_Z || (byte.is_ascii() && has_ascii_bytes) => Ok(byte),
            _ => code.encode(c).ok_or(LineFault::Lacking(c)),
        };
        let record = text.chars().map(byte).collect();
        // An ASCII layout may store UTF-8 in a bytes field. A field of any other type will report
        // an error.
        let may_be_kept = code == Code::Ascii && encoding == TextEncoding::UTF_8;
        match record {
            Err(_) if may_be_kept && text.trim_end().len() <= self.size => Ok(text.into_bytes()),
            record => record,
        }
    }
}

/// How to read a file that has no byte-order mark and no named encoding.
fn detect(sample: &[u8], code: Code) -> (Reading, Option<LineRemark>) {
    let mut lines = sample.split(|byte| b"\r\n".contains(byte));
    let Some(first) = lines.find(|line| !line.is_ascii()) else {
        return (Reading::Undecided, None);
    };
    if is_utf_8_beyond_ascii(first) || is_bcd(code) || !code.is_single_byte() {
        return (Reading::Decoded(TextEncoding::UTF_8), None);
    }
    let as_it_is = Evidence::of(code, [sample]);
    let legacy = [WINDOWS_1251, IBM866].into_iter().find(|encoding| {
        let text = encoding.decode_without_bom_handling(sample).0;
        code == Code::Koi8 && Evidence::of_text(&text).is_better_than(&as_it_is)
    });
    let legacy = legacy.map(|encoding| LineRemark::Legacy(encoding.name()));
    (Reading::AsItIs, Some(legacy.unwrap_or(LineRemark::NotUtf8)))
}

/// Whether the sample is UTF-8 and not all ASCII. It may end in the middle of a character.
fn is_utf_8_beyond_ascii(sample: &[u8]) -> bool {
    match str::from_utf8(sample) {
        Ok(text) => !text.is_ascii(),
        Err(error) => error.error_len().is_none() && !sample[..error.valid_up_to()].is_ascii(),
    }
}

/// Detects UTF-16 with no byte-order mark: it has UTF-16 line ends, and only Latin and Cyrillic
/// text. Failing that, for a layout in UTF-16 a file with a zero byte is in the layout's `code`.
fn unmarked_utf_16(sample: &[u8], code: Code) -> Option<TextEncoding> {
    let is_in = |units: Units| {
        let values = || sample.chunks(2).map(|unit| units.value(unit));
        let is_text = |value: u16| matches!(value, 0x09..=0x0D | 0x1A | 0x20..0x500);
        values().any(|value| value == Some(0x0A))
            && values().all(|value| value.is_some_and(is_text))
    };
    let orders = || [(Units::Utf16Le, UTF_16LE), (Units::Utf16Be, UTF_16BE)].into_iter();
    let of_layout = || orders().find(|it| it.0 == Units::of(code) && sample.contains(&0));
    let found = orders().find(|it| is_in(it.0)).or_else(of_layout);
    found.map(|(_, encoding)| TextEncoding::whatwg(encoding))
}
