//! `metka create` and `metka append`

use std::io::Write;
use std::path::PathBuf;

use anyhow::ensure;
use metka::host::Printable;
use metka::tape::image::{Container, Image};
use metka::tape::write::{Destination, Namesake, NewSet, Report};
use metka_conformance::Checker;

use super::Given;
use super::settings::Settings;
use crate::reading::listing;
use crate::stream::{self, StdoutStaging};
use crate::{Status, hints, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Create {
    /// The first volume: .tap, .e11, .tpc, .aws or .het. Further ones are numbered files beside it.
    /// With -, a set of one volume goes to standard output
    #[arg(value_name = "OUT")]
    image: PathBuf,
    /// Each line of a text file becomes a record; any other file is recorded byte for byte
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The container, whatever OUT's extension: simh, e11, tpc, aws or het
    #[arg(long, value_name = "NAME")]
    container: Option<Container>,
    /// The first volume's identifier, of up to six characters [default: TAPE01]
    #[arg(long, value_name = "ID", help_heading = "Set")]
    volume: Option<String>,
    /// The owner of the volumes
    #[arg(long, value_name = "NAME", help_heading = "Set")]
    owner: Option<String>,
    #[command(flatten)]
    settings: Settings,
    /// Replace the VOL1 of a labelled volume, which is otherwise kept
    #[arg(long, help_heading = "Protection")]
    relabel: bool,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Append {
    /// The last volume of a set, or any if they are numbered files
    #[arg(value_name = "IMAGE", value_parser = stream::no_dash())]
    image: PathBuf,
    /// Each line of a text file becomes a record; any other file is recorded byte for byte
    #[arg(value_name = "FILE", required_unless_present = "plan")]
    files: Vec<PathBuf>,
    /// The container, if the guess is wrong: simh, e11, tpc, aws or het
    #[arg(long, value_name = "NAME")]
    container: Option<Container>,
    #[command(flatten)]
    settings: Settings,
    /// Record a file whose name is on the tape as the next generation of that file
    #[arg(long, help_heading = "Files")]
    next_generation: bool,
    /// Record it as the next version of that file's generation
    #[arg(long, conflicts_with = "next_generation", help_heading = "Files")]
    next_version: bool,
}

impl Create {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let set = NewSet::new()
            .given(self.volume, NewSet::volume_id)
            .given(self.owner, NewSet::owner)
            .relabel(self.relabel);
        let staging = StdoutStaging::for_image(&self.image, self.settings.json)?;
        let path = staging.as_ref().map_or(self.image, StdoutStaging::image);
        let destination = Destination::file(&path).given(self.container, Destination::container);
        let mut report = self.settings.plan(set, &self.files)?.create(destination)?;
        hints::add_to_written(&mut report);
        if staging.is_none() {
            return print(&report, self.settings.json);
        }
        let volumes = report.listing.volumes.len();
        ensure!(
            volumes == 1,
            "the set takes {volumes} volumes, but a stream holds one; give a file name"
        );
        stream::send(&path)?;
        Ok(conclude(&report))
    }
}

impl Append {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let namesake = match (self.next_generation, self.next_version) {
            (true, _) => Namesake::NextGeneration,
            (_, true) => Namesake::NextVersion,
            _ => Namesake::Rename,
        };
        let plan = self.settings.plan(NewSet::new(), &self.files)?.namesake(namesake);
        let image = Image::file(self.image).given(self.container, Image::container);
        let mut report = plan.append(image)?;
        hints::add_to_written(&mut report);
        // Check the whole set, because the existing files may break rules that the writer does not
        // check.
        if !report.levels.is_empty() {
            let volumes = report.listing.volumes.iter();
            let images =
                volumes.map(|volume| Image::file(&volume.path).container(volume.container));
            report.levels = Checker::new().standard(report.standard).check(images)?.levels;
        }
        print(&report, self.settings.json)
    }
}

fn print(report: &Report, json: bool) -> anyhow::Result<Status> {
    if json {
        output::json(report)?;
    } else {
        let mut out = output::stdout();
        listing::print(&mut out, &report.listing.volumes, &report.listing.files)?;
        if !report.listing.files.is_empty() {
            writeln!(out, "\n{}", verdict(report))?;
        }
        out.flush()?;
        listing::report(&report.listing.problems);
    }
    Ok(conclude(report))
}

/// Prints the notes on the files, and returns the exit status.
fn conclude(report: &Report) -> Status {
    for source in &report.sources {
        for note in &source.notes {
            output::note(format_args!("{}: {note}", Printable(source.path.display())));
        }
    }
    for path in &report.left_over {
        output::note(format_args!("{} is not part of this set", Printable(path.display())));
    }
    Status::sound_if(report.listing.is_sound())
}

fn verdict(report: &Report) -> String {
    let title = report.standard.title();
    let numbers: Vec<String> = report.levels.iter().map(ToString::to_string).collect();
    match &numbers[..] {
        [] if !report.standard.has_levels() => format!("The set follows {title}."),
        [] => format!("The set meets no level of {title}; run `metka check` to see why."),
        [only] => format!("The set meets level {only} of {title}."),
        [lower @ .., last] => {
            format!("The set meets levels {} and {last} of {title}.", lower.join(", "))
        }
    }
}
