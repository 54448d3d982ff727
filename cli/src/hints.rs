//! Words the libraries' hints as instructions that name the flags.
//!
//! The libraries give only the cause of a problem. The instruction is appended to their message, so
//! that text, JSON and the reports of `certify` all show it.

// A hint that is added to a library must get its wording here.
#![warn(clippy::wildcard_enum_match_arm)]

use anyhow::anyhow;
use metka::elbrus;
use metka::tape::read::Problem;
use metka::tape::{Hint, extract, image, read, write};
use metka_conformance::software::Case;
use metka_conformance::{Report, archive};

fn for_tape(hint: Hint) -> Option<String> {
    let text = match hint {
        Hint::Container => "if it is a badly damaged image, use --container to name its container",
        Hint::MaxFiles => "use --max-files to raise it",
        Hint::PastEnd => "use --past-end to read them",
        Hint::Blocking => "use --format or --record-length if the records are divided wrongly",
        Hint::RecordLength => "use --record-length to divide the blocks into records",
        Hint::RecordLengthOrUndefined => {
            "use --record-length for another length, or --format U for one line per block"
        }
        Hint::OtherCode => "use --code if this is wrong",
        Hint::Code(code) => &format!("to extract it in that code, use --code {code}"),
        Hint::Text => "use --as text to get lines anyway",
        Hint::TextIn(code) => &format!("use --as text --code {code} to get lines"),
        Hint::CodeOrText => "use --code to name the code, or --as text to get lines anyway",
        Hint::CodeOrData => "use --code if the code is wrong, or --as data to keep them",
        Hint::Blocks => "use --as blocks to keep them",
        Hint::Jsonl => "use --as jsonl to keep the record boundaries",
        Hint::Layout => "use --layout NAME, with --spec FILE if the layout is your own",
        Hint::Trim => "use `extract --trim` to drop the blanks at the end of each line",
        Hint::TextRecords(length) => &format!("extract it with --record-length {length}"),
        Hint::DataRecords(length) => &format!("extract it with --record-length {length} --as data"),
        Hint::Overwrite => "use --force to overwrite it",
        Hint::SaveOldData => {
            "use `extract --past-end` to save them, then --force to overwrite them"
        }
        Hint::Consent => "use --consent if its owner agrees",
        Hint::Relabel => "use `create --relabel` to replace it",
        Hint::Lossy => "use --lossy to convert anyway",
        Hint::Encoding => "if it is text, use --encoding to name its encoding",
        Hint::Binary => "use --binary to record the file as it is",
        Hint::CodeOrBinary => {
            "use --code to choose another code, or --binary to record the file as it is"
        }
        Hint::Standard(standard) => {
            &format!("use --standard {standard} to check it by {}", standard.title())
        }
        Hint::SeparateSets => "check each set separately, or use `metka certify`",
        _ => return None,
    };
    Some(text.to_owned())
}

fn for_elbrus(hint: elbrus::Hint) -> Option<&'static str> {
    Some(match hint {
        elbrus::Hint::Overwrite => "use --force to overwrite it",
        elbrus::Hint::Overlap => "use --overlap to allow that",
        elbrus::Hint::ChooseLabel => {
            "first choose a label with `disk check --repair --keep first` or `--keep copy`"
        }
        _ => return None,
    })
}

fn append(message: &mut String, hint: Option<Hint>) {
    if let Some(instruction) = hint.and_then(for_tape) {
        message.extend(["; ", &instruction]);
    }
}

/// The message of an error with its causes, followed by the instruction for its hint.
pub(crate) fn describe(error: &anyhow::Error) -> String {
    let mut message = format!("{error:#}");
    let tape_hint = (error.downcast_ref().and_then(image::Error::hint))
        .or_else(|| error.downcast_ref().and_then(read::Error::hint))
        .or_else(|| error.downcast_ref().and_then(extract::Error::hint))
        .or_else(|| error.downcast_ref().and_then(write::Error::hint))
        .or_else(|| error.downcast_ref().and_then(metka_conformance::Error::hint));
    append(&mut message, tape_hint);
    if let Some(text) = error.downcast_ref().and_then(elbrus::Error::hint).and_then(for_elbrus) {
        message.extend(["; ", text]);
    }
    message
}

/// Words the hint about the container for `convert`, whose flag for it is `--from`.
pub(crate) fn for_convert(error: write::Error) -> anyhow::Error {
    let is_container = error.hint() == Some(Hint::Container);
    let error = anyhow::Error::from(error);
    if is_container {
        anyhow!("{error:#}; if it is a badly damaged image, use --from to name its container")
    } else {
        error
    }
}

pub(crate) fn add_to_problems(problems: &mut [Problem]) {
    for problem in problems {
        let hint = problem.hint();
        append(&mut problem.message, hint);
    }
}

pub(crate) fn add_to_written(report: &mut write::Report) {
    add_to_problems(&mut report.listing.problems);
    for source in &mut report.sources {
        let hints = source.hints().to_vec();
        source.notes.iter_mut().zip(hints).for_each(|(note, hint)| append(note, hint));
    }
}

pub(crate) fn add_to_check(report: &mut Report) {
    for finding in &mut report.findings {
        let hint = finding.hint();
        append(&mut finding.message, hint);
    }
    for reason in report.verdicts.iter_mut().flat_map(|verdict| &mut verdict.reasons) {
        let hint = reason.hint();
        append(&mut reason.message, hint);
    }
}

pub(crate) fn add_to_archive(certificate: &mut archive::Certificate) {
    certificate.sets.iter_mut().for_each(|set| add_to_check(&mut set.report));
    for omission in certificate.unreadable.iter_mut().chain(&mut certificate.skipped) {
        match omission.hint() {
            // `certify` always guesses the containers of an archive.
            Some(Hint::Container) => omission.message.push_str(
                "; if it is a badly damaged image, use `metka check --container NAME` on it",
            ),
            hint => append(&mut omission.message, hint),
        }
    }
}

pub(crate) fn add_to_case(case: &mut Case) {
    // The `--container` of `certify` tells the program under test what to write.
    let hint = case.hint().filter(|&hint| hint != Hint::Container);
    case.message.iter_mut().for_each(|message| append(message, hint));
}
