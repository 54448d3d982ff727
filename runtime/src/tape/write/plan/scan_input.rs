//! Finds out whether a host file is text, and what its lines need.

use super::input::{CHUNK, Input, LineCause};
use super::text::{LineSink, TextFault, read_lines};
use crate::tape::text_file::TextEncoding;
use crate::tape::write::Error;
use crate::tape::write::labelling::Labelling;
use crate::tape::write::progress::Progress;

/// A text file's lines, measured in the tape's code.
#[derive(Debug, Default)]
#[expect(clippy::struct_excessive_bools, reason = "independent findings")]
pub(super) struct TextStats {
    pub(super) encoding: Option<TextEncoding>,
    pub(super) lines: u64,
    /// The greatest length, the first line that has it, and how many do.
    pub(super) longest: usize,
    pub(super) longest_at: u64,
    pub(super) longest_lines: u64,
    pub(super) has_line_of_padding: bool,
    pub(super) has_byte_order_mark: bool,
    pub(super) has_crlf: bool,
    pub(super) lacks_last_newline: bool,
    pub(super) has_dollar: bool,
    pub(super) has_currency_sign: bool,
    pub(super) is_beyond_ascii: bool,
}

#[derive(Debug)]
pub(super) enum InputKind {
    Text(TextStats),
    /// A binary file. If it resembles text, this holds the line and the fault that ruled text out.
    Binary(Option<(u64, TextFault)>),
}

pub(super) fn scan(
    input: &Input,
    encoding: Option<TextEncoding>,
    must_be_text: bool,
    labelling: &Labelling,
    progress: &mut Progress<'_>,
) -> Result<InputKind, Error> {
    let (text, code) = (TextStats { encoding, ..TextStats::default() }, labelling.text_code);
    let fill = labelling.byte(b'^');
    let mut sink = Scanner { text, progress, fill, length: 0, is_padding: true, is_started: false };
    let Some((line, fault)) = read_lines(input, encoding, code, &mut sink)? else {
        return Ok(InputKind::Text(sink.text));
    };
    let cause = match fault {
        TextFault::Control | TextFault::Malformed(_)
            if !must_be_text && (fault == TextFault::Control || encoding.is_none()) =>
        {
            return Ok(InputKind::Binary(looks_like_text(input)?.then_some((line, fault))));
        }
        TextFault::Control => LineCause::Control,
        TextFault::Malformed(encoding) => LineCause::Malformed(encoding),
        TextFault::Lacking(character) => LineCause::Lacking { code, character },
    };
    Err(input.at_line(line, &cause))
}

/// Whether the file is valid UTF-8 with no byte-order mark, and is not all ASCII. Text in another
/// encoding hardly ever is.
pub(super) fn is_unmarked_utf_8(input: &Input) -> Result<bool, Error> {
    let (mut file, mut decoder) = (input.open()?, TextEncoding::UTF_8.decoder());
    let (mut raw, mut text, mut is_ascii) = (Vec::new(), String::new(), true);
    loop {
        let is_last = input.read(&mut file, &mut raw)? < CHUNK;
        text.clear();
        if !decoder.decode(&raw, &mut text, is_last) || (is_ascii && text.starts_with('\u{FEFF}')) {
            return Ok(false);
        }
        is_ascii &= text.is_ascii();
        if is_last {
            return Ok(!is_ascii);
        }
    }
}

fn looks_like_text(input: &Input) -> Result<bool, Error> {
    let mut start = Vec::new();
    input.read(&mut input.open()?, &mut start)?;
    // Old texts have backspaces, escapes and DOS's end-of-file character.
    Ok(start
        .iter()
        .all(|byte| !byte.is_ascii_control() || b"\t\n\x0C\r\x08\x1B\x1A".contains(byte)))
}

struct Scanner<'a, 'b> {
    text: TextStats,
    progress: &'a mut Progress<'b>,
    fill: u8,
    /// The length of the current line so far.
    length: usize,
    is_padding: bool,
    is_started: bool,
}

impl LineSink for Scanner<'_, '_> {
    fn read(&mut self, raw: &[u8], chunk: &str) {
        self.progress.advance(raw.len());
        let text = &mut self.text;
        if !std::mem::replace(&mut self.is_started, true)
            && let Some((encoding, _)) = TextEncoding::of_mark(raw)
        {
            (text.encoding, text.has_byte_order_mark) = (Some(encoding), true);
        }
        text.has_crlf |= memchr::memchr(b'\r', chunk.as_bytes()).is_some();
        text.has_dollar |= memchr::memchr(b'$', chunk.as_bytes()).is_some();
        if !chunk.is_ascii() {
            text.is_beyond_ascii = true;
            text.has_currency_sign |= chunk.contains('¤');
        }
        if !chunk.is_empty() {
            text.lacks_last_newline = !chunk.ends_with('\n');
        }
    }

    #[inline]
    fn piece(&mut self, bytes: &[u8], ends_line: bool) -> Result<(), Error> {
        self.length = self.length.saturating_add(bytes.len());
        self.is_padding = self.is_padding && bytes.iter().all(|&byte| byte == self.fill);
        if ends_line {
            let text = &mut self.text;
            text.lines += 1;
            if self.length > text.longest {
                (text.longest, text.longest_at, text.longest_lines) = (self.length, text.lines, 0);
            }
            text.longest_lines += u64::from(self.length == text.longest);
            text.has_line_of_padding |= self.is_padding;
            (self.length, self.is_padding) = (0, true);
        }
        Ok(())
    }
}
