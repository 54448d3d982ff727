//! Notes on how a recorded file will differ after extraction.

use super::scan_input::{InputKind, TextStats};
use super::text::TextFault;
use crate::tape::Hint;
use crate::tape::write::labelling::Labelling;
use crate::tape::write::{NewFile, RecordFormat, TextEncoding};
use crate::{Code, Standard};

/// A note on one recorded file.
#[derive(Debug, thiserror::Error)]
pub(super) enum Note {
    #[error("it is named \"{0}\" on the tape")]
    Renamed(String),
    #[error("extraction will name it \"{0}\"")]
    HostName(String),
    #[error(
        "line {line} has a control character or a lone CR, so the file is recorded byte for byte"
    )]
    Control { line: u64 },
    #[error("line {line} is not UTF-8, so the file is recorded byte for byte")]
    NotUtf8 { line: u64 },
    #[error("{} requires HDR2, so it is written", .0.title())]
    Hdr2Required(Standard),
    #[error("with no HDR2, the tape does not give its record length")]
    NoHdr2 { length: usize, is_binary: bool },
    #[error("it will come back {}", .0.join(", "))]
    Changed(Vec<&'static str>),
    #[error("format F pads {short} of its {lines} lines with blanks to {length} bytes")]
    Padded { short: u64, lines: u64, length: usize },
    #[error("its system code does not say that the text is in {0}")]
    UnnamedCode(Code),
    #[error("{from} will come back as {to}, which has the same byte in {code}")]
    SharedByte { from: char, to: char, code: Code },
}

impl Note {
    pub(super) fn hint(&self) -> Option<Hint> {
        match *self {
            Self::NotUtf8 { .. } => Some(Hint::Encoding),
            Self::NoHdr2 { length, is_binary: true } => Some(Hint::DataRecords(length)),
            Self::NoHdr2 { length, is_binary: false } => Some(Hint::TextRecords(length)),
            Self::Padded { .. } => Some(Hint::Trim),
            Self::UnnamedCode(code) => Some(Hint::Code(code)),
            _ => None,
        }
    }
}

pub(super) fn notes(contents: &InputKind, file: &NewFile, labelling: &Labelling) -> Vec<Note> {
    let mut notes = match contents {
        InputKind::Text(text) => text_notes(text, file, labelling),
        InputKind::Binary(None) => Vec::new(),
        InputKind::Binary(Some((line, TextFault::Control))) => vec![Note::Control { line: *line }],
        InputKind::Binary(Some((line, _))) => vec![Note::NotUtf8 { line: *line }],
    };
    if !file.has_second_labels() && labelling.requires_second_labels() {
        notes.push(Note::Hdr2Required(labelling.standard));
    } else if let (false, Some(length)) = (file.has_second_labels(), file.record_length) {
        notes.push(Note::NoHdr2 { length, is_binary: file.binary == Some(true) });
    }
    notes
}

fn text_notes(text: &TextStats, file: &NewFile, labelling: &Labelling) -> Vec<Note> {
    let mut notes = Vec::new();
    let is_recoded = text.encoding.is_some_and(|encoding| encoding != TextEncoding::UTF_8);
    let form = [
        (is_recoded && (text.is_beyond_ascii || text.has_byte_order_mark), "in UTF-8"),
        (text.has_byte_order_mark, "without its byte-order mark"),
        (text.has_crlf, "with LF for CRLF"),
        (text.lacks_last_newline, "with a newline after its last line"),
    ];
    let form: Vec<_> = form.into_iter().filter(|&(applies, _)| applies).map(|(_, it)| it).collect();
    if !form.is_empty() {
        notes.push(Note::Changed(form));
    }

    if let Some(length) =
        file.record_length.filter(|_| file.format.is_some_and(RecordFormat::is_fixed))
    {
        let short = text.lines - if length == text.longest { text.longest_lines } else { 0 };
        if short > 0 {
            notes.push(Note::Padded { short, lines: text.lines, length });
        }
    }

    let code = labelling.text_code;
    let marked = labelling.system_code_for_text();
    if marked.is_some() && file.system_code.is_some() && file.system_code != marked {
        notes.push(Note::UnnamedCode(code));
    }
    // `$` and `¤` share a byte in this code. Unless the code is named, KOI-8 and KOI-7 N0 read that
    // byte as `$`.
    if code.encode('$') == code.encode('¤') {
        match (matches!(code, Code::Koi8 | Code::Koi7N0), text.has_currency_sign, text.has_dollar) {
            (true, true, _) => notes.push(Note::SharedByte { from: '¤', to: '$', code }),
            (false, _, true) => notes.push(Note::SharedByte { from: '$', to: '¤', code }),
            _ => {}
        }
    }
    notes
}
