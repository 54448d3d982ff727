//! The notes that explain the choices an extraction made for a file.

use super::cards::CARD;
use super::contents::{Contents, NotText};
use crate::Code;
use crate::tape::read::{File, Problem, ProblemKind, Topic};
use crate::tape::{Format, Hint};

fn note(kind: ProblemKind, file: &File, message: impl Into<String>) -> Problem {
    let offset = file.sections.first().map_or(0, |section| section.offset);
    Problem { file: Some(file.number), ..Problem::new(kind, offset, message) }
}

/// Returns a note if the code is doubtful, or was guessed and differs from `of_labels`, the code of
/// the labels.
pub(super) fn code(file: &File, contents: &Contents, of_labels: Code) -> Option<Problem> {
    let code = contents.code;
    let (topic, hint, message) = match contents.alternative {
        Some(other @ Code::Dkoi) => (
            Topic::Code(other),
            Hint::Code(other),
            format!("the text is read in {code}, but it may be Russian text in {other}"),
        ),
        Some(other @ Code::Ebcdic037) => (
            Topic::NoRussian,
            Hint::Code(other),
            format!(
                "the text is read in {code} like the labels, but it has no Russian, so ¤ and ! \
                 may be $ and | in {other}"
            ),
        ),
        Some(other) => (
            Topic::Brackets,
            Hint::Code(other),
            format!("the text is read in {code}, but Ý and ¨ may be [ and ] in {other}"),
        ),
        None if contents.is_guess && ![Code::Ascii, of_labels].contains(&code) => {
            (Topic::Code(code), Hint::OtherCode, format!("the text seems to be in {code}"))
        }
        None => return None,
    };
    Some(note(ProblemKind::GuessedCode, file, message).about(topic).with_hint(hint))
}

pub(super) fn cards(file: &File) -> Problem {
    let message = format!(
        "the blocks hold text in multiples of {CARD} bytes, so they are divided into cards"
    );
    note(ProblemKind::UnknownBlocking, file, message)
        .about(Topic::Cards)
        .with_hint(Hint::RecordLengthOrUndefined)
}

/// Returns a note if a file that looks like text is written as data.
pub(super) fn kept_as_data(file: &File, contents: &Contents) -> Option<Problem> {
    let code = contents.code;
    let (hint, reason) = match contents.not_text {
        _ if !contents.looks_like_text => return None,
        _ if file.header.holds_line_ends => {
            (Hint::Text, "HDR2 says that its records are not lines".to_owned())
        }
        Some(NotText::Byte { record, byte }) => (
            Hint::Text,
            format!("record {record} has the byte {byte:02X}, which is not text in {code}"),
        ),
        Some(NotText::NotRussian { record, byte }) => (
            Hint::CodeOrText,
            format!(
                "record {record} has the byte {byte:02X}, which is not text in {code}, and there \
                 are too few Russian words to guess a Russian code"
            ),
        ),
        Some(NotText::LineEnd { record }) => {
            (Hint::Text, format!("record {record} has a line end of its own"))
        }
        Some(NotText::ControlWords) => {
            (Hint::Text, format!("its blocks are not of format {}", file.blocking.format))
        }
        Some(NotText::OtherCode(other)) => {
            (Hint::TextIn(other), format!("it seems to be in {other}, not {code}"))
        }
        None => return None,
    };
    let message = format!("the file looks like text but is written as data, because {reason}");
    Some(note(ProblemKind::KeptAsData, file, message).with_hint(hint))
}

/// Returns a note if a file was written as data, and its record boundaries cannot be recovered from
/// the output.
pub(super) fn record_boundaries(file: &File, has_unequal_blocks: bool) -> Option<Problem> {
    let is_variable = matches!(file.blocking.format, Format::D | Format::S | Format::V);
    let is_lost = is_variable || (file.blocking.is_unstructured() && has_unequal_blocks);
    (is_lost && file.records > 1 && !file.header.holds_line_ends).then(|| {
        let message = "the file is written as data, which does not show where each record ends";
        note(ProblemKind::RecordBoundaries, file, message).with_hint(Hint::Jsonl)
    })
}
