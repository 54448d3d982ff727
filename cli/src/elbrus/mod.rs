//! The commands for Elbrus-B disk packs and device tables.

mod catalogue;
mod contents;
mod devices;
mod format;
mod list;
mod maintenance;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use metka::elbrus::disk::{Image, Pack, Side};
use metka::elbrus::{Error, Problem};
use metka::host::{Printable, Temporary, typed};
use serde::Serialize;

use crate::output::{self, BAD, DOUBTFUL};
use crate::{Status, interrupt, stream};

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Work on images of Elbrus-B disk packs
    #[command(subcommand, after_help = "Example:\n  metka disk list archive.pack")]
    Disk(Disk),
    /// Drive, show and check the device tables of the Elbrus-B
    #[command(subcommand, after_help = "Example:\n  metka devices run samples/night-shift.toml")]
    Devices(devices::Command),
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Disk {
    Format(format::Format),
    Add(catalogue::Add),
    Remove(catalogue::Remove),
    List(list::List),
    Write(contents::Write),
    Read(contents::Read),
    Remap(maintenance::Remap),
    Check(maintenance::Check),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Disk(Disk::Format(command)) => command.run(),
            Self::Disk(Disk::Add(command)) => command.run(),
            Self::Disk(Disk::Remove(command)) => command.run(),
            Self::Disk(Disk::List(command)) => command.run(),
            Self::Disk(Disk::Write(command)) => command.run(),
            Self::Disk(Disk::Read(command)) => command.run(),
            Self::Disk(Disk::Remap(command)) => command.run(),
            Self::Disk(Disk::Check(command)) => command.run(),
            Self::Devices(command) => command.run(),
        }
    }
}

/// The arguments that name a partition.
#[derive(Debug, clap::Args)]
struct PartitionArgs {
    /// The pack image
    pack: PathBuf,
    /// The partition's name: up to 12 Latin or Russian characters
    name: String,
    /// Which variant (copy) of that name
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = typed::number::<u8>)]
    variant: u8,
}

/// The choice between text and JSON for a command's result.
#[derive(Debug, Clone, Copy, clap::Args)]
struct Report {
    /// Print the result as JSON
    #[arg(long, display_order = 100)]
    json: bool,
}

impl Report {
    fn print(
        self,
        value: &impl Serialize,
        words: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.json {
            return output::json(value);
        }
        let mut out = output::stdout();
        words(&mut out)?;
        out.flush()
    }

    fn line(self, value: &impl Serialize, line: &str) -> anyhow::Result<Status> {
        self.print(value, |out| writeln!(out, "{}", Printable(line)))?;
        Ok(Status::Sound)
    }
}

/// A command's result, with what was wrong with the pack when it was opened.
#[derive(Serialize)]
struct Outcome<T> {
    #[serde(flatten)]
    result: T,
    problems: Vec<Problem>,
}

/// Opens a pack, and warns of whatever is wrong with its labels.
fn open(image: Image) -> Result<(Pack, Vec<Problem>), Error> {
    let pack = Pack::open(image)?;
    let problems = pack.check();
    let mut damage = problems.iter().filter(|problem| problem.is_damage()).peekable();
    if damage.peek().is_some() {
        damage.for_each(|problem| output::warning(&problem.message));
        let used = if pack.side() == Side::Copy { "the copy" } else { "the first label" };
        output::note(format_args!(
            "using {used}; run `metka disk check --repair` to restore the other"
        ));
    }
    Ok((pack, problems))
}

/// Opens a pack to read it. One on standard input is copied to a temporary file first.
fn image_to_read(path: &Path) -> anyhow::Result<Image> {
    if !stream::is_dash(path) {
        return Ok(Image::open(path)?);
    }
    let copy = Temporary::copy_of(stream::stdin()?).context("cannot read standard input")?;
    Ok(Image::open(copy.path())?.named(stream::INPUT.into()))
}

fn writable_image(path: &Path) -> anyhow::Result<Image> {
    ensure!(
        !stream::is_dash(path),
        "a pack is changed in place, so it cannot be a stream; give its file"
    );
    Ok(Image::open_writable(path)?)
}

/// Opens a pack to change it. The change is made in place, so signals are deferred until it is
/// complete.
fn image_to_change(path: &Path) -> anyhow::Result<Image> {
    writable_image(path).inspect(|_| interrupt::defer())
}

fn print_problems(out: &mut dyn Write, problems: &[Problem]) -> io::Result<()> {
    for problem in problems {
        let (style, kind) = if problem.is_damage() { (BAD, "damage") } else { (DOUBTFUL, "note") };
        let place = problem.offset.map(|offset| format!(" (offset {offset})")).unwrap_or_default();
        writeln!(out, "{style}{kind}{style:#}: {}{place}", Printable(&problem.message))?;
    }
    Ok(())
}
