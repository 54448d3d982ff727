//! The report of a plan, with notes on how each file will differ after extraction.

use std::path::PathBuf;

use serde::{Serialize, Serializer};

use super::scan_input::{InputKind, TextStats};
use super::text::TextFault;
use crate::tape::read::{Listing, lossy_path};
use crate::tape::text_file::TextEncoding;
use crate::tape::write::labelling::Labelling;
use crate::tape::write::{NewFile, RecordFormat};
use crate::{Code, Level, Standard};

/// What a [`Plan`](super::Plan) wrote.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The whole set, as read back from its images.
    #[serde(flatten)]
    pub listing: Listing,
    /// The standard that it follows.
    pub standard: Standard,
    /// As [`Written::levels`](crate::tape::write::Written::levels).
    pub levels: Vec<Level>,
    /// The host files, in the order in which they were recorded.
    pub sources: Vec<Source>,
    /// Files that are named like further volumes of the set, but do not belong to it.
    #[serde(serialize_with = "lossy_paths")]
    pub left_over: Vec<PathBuf>,
}

/// A host file that was recorded.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Source {
    /// Where it is on the host.
    #[serde(serialize_with = "lossy_path")]
    pub path: PathBuf,
    /// Its identifier on the tape.
    pub name: String,
    /// Whether it was recorded byte for byte rather than line by line.
    pub binary: bool,
    /// Notes on a changed name, and on each way in which a default extraction will differ from the
    /// original. [`hints`](Self::hints) says what the caller can do about each.
    pub notes: Vec<String>,
}

fn lossy_paths<S: Serializer>(paths: &[PathBuf], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(paths.iter().map(|path| path.to_string_lossy()))
}

pub(super) fn notes(contents: &InputKind, file: &NewFile, labelling: &Labelling) -> Vec<String> {
    let mut notes = match contents {
        InputKind::Text(text) => text_notes(text, file, labelling),
        InputKind::Binary(None) => Vec::new(),
        InputKind::Binary(Some((line, TextFault::Control))) => vec![format!(
            "line {line} has a control character or a lone CR, so the file is recorded byte for byte"
        )],
        InputKind::Binary(Some((line, _))) => vec![format!(
            "line {line} is not UTF-8, so the file is recorded byte for byte; if it is text, \
             --encoding names its encoding"
        )],
    };
    if !file.has_second_labels() && labelling.requires_second_labels() {
        notes.push(format!("{} requires HDR2, so it is written", labelling.standard.title()));
    } else if let (false, Some(length)) = (file.has_second_labels(), file.record_length) {
        let mode = if file.binary == Some(true) { " --as data" } else { "" };
        notes.push(format!("with no HDR2, extract needs --record-length {length}{mode}"));
    }
    notes
}

fn text_notes(text: &TextStats, file: &NewFile, labelling: &Labelling) -> Vec<String> {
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
        notes.push(format!("it will come back {}", form.join(", ")));
    }

    if let Some(length) =
        file.record_length.filter(|_| file.format.is_some_and(RecordFormat::is_fixed))
    {
        let short = text.lines - if length == text.longest { text.longest_lines } else { 0 };
        if short > 0 {
            notes.push(format!(
                "format F pads {short} of its {} lines with blanks to {length} bytes; \
                 `extract --trim` drops the blanks at the end of a line",
                text.lines
            ));
        }
    }

    let code = labelling.text_code;
    let marked = labelling.system_code_for_text();
    if marked.is_some() && file.system_code.is_some() && file.system_code != marked {
        notes.push(format!(
            "its system code does not name its code, so extract needs --code {code}"
        ));
    }
    // `$` and `¤` share a byte in this code. Unless the code is named, KOI-8 and KOI-7 N0 read that
    // byte as `$`.
    if code.encode('$') == code.encode('¤') {
        match (matches!(code, Code::Koi8 | Code::Koi7N0), text.has_currency_sign, text.has_dollar) {
            (true, true, _) => {
                notes.push(format!("¤ will come back as $, which has the same byte in {code}"));
            }
            (false, _, true) => {
                notes.push(format!("$ will come back as ¤, which has the same byte in {code}"));
            }
            _ => {}
        }
    }
    notes
}
