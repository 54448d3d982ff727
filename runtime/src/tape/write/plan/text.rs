//! Reads a host file as lines in a tape's code, in pieces, so that no line has to fit in memory.

use super::input::{CHUNK, Input};
use crate::Code;
use crate::tape::text::Encoder;
use crate::tape::text_file::TextEncoding;
use crate::tape::write::Error;

/// Why a file cannot be taken as lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TextFault {
    /// It has a control character that does not occur in text.
    Control,
    /// Its bytes are not in the encoding.
    Malformed(TextEncoding),
    /// The tape's code has no such character.
    Lacking(char),
}

/// The receiver of the lines.
pub(super) trait LineSink {
    /// Reports that another chunk was read: its `raw` bytes, and the `text` that they decode to.
    fn read(&mut self, raw: &[u8], text: &str);

    fn piece(&mut self, bytes: &[u8], ends_line: bool) -> Result<(), Error>;
}

/// Passes the lines of `input` to `sink`, and returns the first fault with its line number.
///
/// A byte-order mark overrules `encoding`. [`TextFault::Lacking`] is returned only if the rest of
/// the file is valid text.
pub(super) fn read_lines(
    input: &Input,
    encoding: Option<TextEncoding>,
    code: Code,
    sink: &mut impl LineSink,
) -> Result<Option<(u64, TextFault)>, Error> {
    let mut file = input.open()?;
    let mut lines = LineEncoder::new(code);
    let (mut raw, mut text) = (Vec::new(), String::new());
    input.read(&mut file, &mut raw)?;
    let (encoding, mut mark) =
        TextEncoding::of_mark(&raw).unwrap_or((encoding.unwrap_or(TextEncoding::UTF_8), 0));
    let mut decoder = encoding.decoder();
    loop {
        let last = raw.len() < CHUNK;
        let is_sound = decoder.decode(&raw[std::mem::take(&mut mark)..], &mut text, last);

        // Hold back a final CR, because the next chunk may start with its LF.
        let held = usize::from(!last && text.ends_with('\r'));
        sink.read(&raw, &text[..text.len() - held]);
        if !lines.split(&text[..text.len() - held], sink)? {
            return Ok(Some((lines.number, TextFault::Control)));
        }
        text.drain(..text.len() - held);
        if !is_sound {
            return Ok(Some((lines.number, TextFault::Malformed(encoding))));
        }
        if last {
            if lines.is_open {
                lines.piece("", true, sink)?;
            }
            return Ok(lines.lacking);
        }
        input.read(&mut file, &mut raw)?;
    }
}

struct LineEncoder {
    encoder: Encoder,
    /// The tape's byte for each printable ASCII character that needs no shift, or else zero.
    plain: [u8; 256],
    is_ascii: bool,
    bytes: Vec<u8>,
    number: u64,
    is_open: bool,
    /// Whether part of this line has gone through the encoder, which may have changed its shift
    /// state.
    is_shifted: bool,
    lacking: Option<(u64, TextFault)>,
}

impl LineEncoder {
    fn new(code: Code) -> Self {
        let mut plain = [0; 256];
        for byte in b' '..=b'~' {
            plain[usize::from(byte)] = code.encode(byte.into()).unwrap_or(0);
        }
        Self {
            encoder: Encoder::new(code),
            plain,
            is_ascii: (b' '..=b'~').all(|byte| plain[usize::from(byte)] == byte),
            bytes: Vec::new(),
            number: 1,
            is_open: false,
            is_shifted: false,
            lacking: None,
        }
    }

    /// Passes the lines of `text` to `sink`. Returns `false` at a control character.
    fn split(&mut self, text: &str, sink: &mut impl LineSink) -> Result<bool, Error> {
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', text.as_bytes()) {
            let line = &text[start..end];
            if !self.piece(line.strip_suffix('\r').unwrap_or(line), true, sink)? {
                return Ok(false);
            }
            start = end + 1;
        }
        Ok(start == text.len() || self.piece(&text[start..], false, sink)?)
    }

    #[inline]
    fn piece(&mut self, text: &str, ends: bool, sink: &mut impl LineSink) -> Result<bool, Error> {
        // A fold has no early exit, so it is vectorised.
        let printable = || text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
        if !self.is_shifted && self.is_ascii && printable() {
            sink.piece(text.as_bytes(), ends)?;
        } else if self.encode(text, ends) {
            sink.piece(&self.bytes, ends)?;
        } else {
            return Ok(false);
        }
        self.number += u64::from(ends);
        self.is_open = !ends;
        Ok(true)
    }

    fn encode(&mut self, text: &str, ends: bool) -> bool {
        self.bytes.clear();
        self.bytes.extend(text.bytes().map(|byte| self.plain[usize::from(byte)]));
        if !self.is_shifted && !self.bytes.contains(&0) {
            return true;
        }
        if text.contains(|c: char| c.is_control() && !matches!(c, '\t' | '\x0C')) {
            return false;
        }
        self.bytes.clear();
        if let Err(character) = self.encoder.encode(text, &mut self.bytes) {
            self.lacking.get_or_insert((self.number, TextFault::Lacking(character)));
        }
        if ends {
            self.encoder.end_record(&mut self.bytes);
        }
        self.is_shifted = !ends;
        true
    }
}
