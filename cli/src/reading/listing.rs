//! Prints volumes, files and problems, for every command that has them to show.

use std::io::{self, Write};

use metka::Date;
use metka::host::Printable;
use metka::tape::read::{File, Problem, Volume};

use crate::output::{self, STRONG};
use crate::table::Column::{Left, Right};
use crate::table::{Table, optional};

/// At most this many problems of one kind are shown, so that they do not push the others off the
/// screen.
const PROBLEMS_SHOWN: usize = 20;

/// Prints a line for each volume and a table of the files.
pub(crate) fn print(out: &mut impl Write, volumes: &[Volume], files: &[File]) -> io::Result<()> {
    volumes.iter().try_for_each(|volume| print_volume(out, volume))?;
    writeln!(out)?;
    if files.iter().all(|file| file.placeholder) {
        return writeln!(out, "{}", no_files(volumes));
    }
    let mut table = Table::new(&[
        Right("File"),
        Left("Name"),
        Left("Format"),
        Right("Record"),
        Right("Block"),
        Right("Blocks"),
        Right("Records"),
        Left("Created"),
        Left("Expires"),
        Left("Volumes"),
        Left("State"),
    ]);
    for file in files.iter().filter(|file| !file.placeholder) {
        let sections = file.sections.iter().map(|section| (section.volume + 1).to_string());
        let sections = (volumes.len() > 1).then(|| sections.collect::<Vec<_>>().join(","));
        table.row(&[
            &file.number,
            &file.full_name(),
            &file.header.recfm.clone().unwrap_or_else(|| optional(file.format)),
            &optional(file.header.record_length),
            &optional(file.header.block_length),
            &file.blocks,
            &file.records,
            &day(file.header.created),
            &expiry(file.header.expires),
            &optional(sections),
            &state(file),
        ]);
    }
    table.print(out)
}

pub(super) fn no_files(volumes: &[Volume]) -> &'static str {
    match volumes {
        [only] if only.id.is_some() => "No files: the volume is only initialised.",
        _ => "No files.",
    }
}

pub(crate) fn print_volume(out: &mut impl Write, volume: &Volume) -> io::Result<()> {
    let mut facts = vec![format!("{} image", volume.container.name().to_uppercase())];
    facts.push(match (volume.dialect, volume.version) {
        (None, _) => "no labels".into(),
        (Some(dialect), None) => format!("{dialect} labels in {}", volume.code),
        (Some(dialect), Some(version)) => {
            format!("{dialect} labels of version {version} in {}", volume.code)
        }
    });
    facts.extend(volume.sequence_indicator.then(|| "block sequence indicator".into()));
    facts.extend(volume.owner.as_ref().map(|owner| format!("owner \"{owner}\"")));
    facts.extend(volume.accessibility.map(|mark| format!("accessibility \"{mark}\"")));
    let id = volume.id.as_ref().filter(|id| !id.is_empty()).map(|id| format!(" {id}"));
    writeln!(
        out,
        "{STRONG}Volume{}{STRONG:#} ({}): {}",
        Printable(id.unwrap_or_default()),
        Printable(volume.path.display()),
        Printable(facts.join(", "))
    )
}

pub(super) fn state(file: &File) -> &'static str {
    match (file.complete, file.past_end) {
        (true, false) => "",
        (true, true) => "past the end",
        (false, false) => "INCOMPLETE",
        (false, true) => "INCOMPLETE, past the end",
    }
}

fn day(date: Option<Date>) -> String {
    optional(date.filter(|date| !date.is_none()))
}

fn expiry(date: Option<Date>) -> String {
    if date.is_some_and(Date::is_never) { "never".into() } else { day(date) }
}

/// Prints damage and quirks on standard error.
pub(crate) fn report(problems: &[Problem]) {
    let mut shown = Vec::new();
    let mut hidden = 0;
    for problem in problems {
        if shown.iter().filter(|&&kind| kind == problem.kind).count() == PROBLEMS_SHOWN {
            hidden += problem.count;
            continue;
        }
        shown.push(problem.kind);
        if problem.is_damage() {
            output::error(problem);
        } else {
            output::note(problem);
        }
    }
    if hidden > 0 {
        output::note(format_args!(
            "{hidden} more of the same kinds are not shown; use --json to list them"
        ));
    }
}
