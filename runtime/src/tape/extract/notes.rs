//! The notes that explain the choices an extraction made for a file.

use super::cards::CARD;
use super::contents::{Contents, NotText};
use crate::Code;
use crate::tape::Format;
use crate::tape::read::{File, Problem, ProblemKind};

fn note(kind: ProblemKind, file: &File, message: impl Into<String>) -> Problem {
    let offset = file.sections.first().map_or(0, |section| section.offset);
    Problem { file: Some(file.number), ..Problem::new(kind, offset, message) }
}

/// Returns a note if the code is doubtful, or was guessed and differs from `of_labels`, the code of
/// the labels.
pub(super) fn code(file: &File, contents: &Contents, of_labels: Code) -> Option<Problem> {
    let code = contents.code;
    let (topic, message) = match (contents.alternative, contents.not_text) {
        (Some(Code::Dkoi), _) => {
            ("dkoi", format!("the text is read in {code}; if it is Russian, use --code dkoi"))
        }
        (Some(other @ Code::Ebcdic037), _) => (
            "english",
            format!(
                "the text has no Russian, but is read in {code} as the labels are; \
                 if ¤ and ! should be $ and |, use --code {other}"
            ),
        ),
        (Some(other), _) => (
            "brackets",
            format!("the text is read in {code}; if Ý and ¨ should be [ and ], use --code {other}"),
        ),
        (None, _) if contents.is_guess && ![Code::Ascii, of_labels].contains(&code) => {
            (code.name(), format!("the text seems to be in {code}; use --code if this is wrong"))
        }
        _ => return None,
    };
    Some(note(ProblemKind::GuessedCode, file, message).about(topic))
}

pub(super) fn cards(file: &File) -> Problem {
    let message = format!(
        "the blocks hold text in multiples of {CARD} bytes, so they are divided into cards; \
         use --record-length for another length, or --format U for a line a block"
    );
    note(ProblemKind::UnknownBlocking, file, message).about("cards")
}

/// Returns a note if a file that looks like text is written as data.
pub(super) fn kept_as_data(file: &File, contents: &Contents) -> Option<Problem> {
    let (code, as_text) = (contents.code, "use --as text to get lines anyway");
    let reason = match contents.not_text {
        _ if !contents.looks_like_text => return None,
        _ if file.header.holds_line_ends => {
            format!("HDR2 says that its records are not lines; {as_text}")
        }
        Some(NotText::Byte { record, byte }) => {
            format!(
                "record {record} has the byte {byte:02X}, which is not text in {code}; {as_text}"
            )
        }
        Some(NotText::NotRussian { record, byte }) => format!(
            "record {record} has the byte {byte:02X}, which is not text in {code}, and too few \
             Russian words to guess a Russian code; use --code to name the code, or --as text to get lines anyway"
        ),
        Some(NotText::LineEnd { record }) => {
            format!("record {record} has a line end of its own; {as_text}")
        }
        Some(NotText::ControlWords) => {
            format!("its blocks are not of format {}; {as_text}", file.blocking.format)
        }
        Some(NotText::OtherCode(other)) => {
            format!(
                "it seems to be in {other}, not {code}; use --as text --code {other} to get lines"
            )
        }
        None => return None,
    };
    let message = format!("the file looks like text but is written as data, because {reason}");
    Some(note(ProblemKind::KeptAsData, file, message))
}

/// Returns a note if a file was written as data, and its record boundaries cannot be recovered from
/// the output.
pub(super) fn record_boundaries(file: &File, has_unequal_blocks: bool) -> Option<Problem> {
    let is_variable = matches!(file.blocking.format, Format::D | Format::S | Format::V);
    let is_lost = is_variable || (file.blocking.is_unstructured() && has_unequal_blocks);
    (is_lost && file.records > 1 && !file.header.holds_line_ends).then(|| {
        let message = "the file is written as data, which does not show where each record ends; \
                       use --as jsonl to keep the record boundaries";
        note(ProblemKind::RecordBoundaries, file, message)
    })
}
