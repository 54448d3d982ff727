//! `disk remap` and `disk check`.

use std::path::PathBuf;

use metka::elbrus::disk::{Pack, Replacement, Side, Track};
use metka::elbrus::{ErrorKind, Problem};
use metka::host::{Printable, typed};
use serde::Serialize;

use super::{Outcome, Report, image_to_change, image_to_read, open, print_problems};
use crate::{Status, output};

/// Replace a bad track by the next free spare, and copy its data there
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  metka disk remap archive.pack --cylinder 3 --head 7")]
pub(crate) struct Remap {
    /// The pack image
    pack: PathBuf,
    /// The track's cylinder, from 0
    #[arg(long, value_name = "C", value_parser = typed::number::<u16>)]
    cylinder: u16,
    /// The track's head, from 0 to 18
    #[arg(long, value_name = "H", value_parser = typed::number::<u16>)]
    head: u16,
    #[command(flatten)]
    report: Report,
}

/// Test a pack's label and its copy, and compare them
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  metka disk check archive.pack --repair")]
pub(crate) struct Check {
    /// The pack image
    pack: PathBuf,
    /// Rewrite the bad label from the sound one
    #[arg(long)]
    repair: bool,
    /// The label to keep if both are sound but differ [default: the one in use]
    #[arg(long, value_name = "LABEL", requires = "repair")]
    keep: Option<Keep>,
    #[command(flatten)]
    report: Report,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Keep {
    First,
    Copy,
}

#[derive(Serialize)]
struct Verdict {
    sound: bool,
    /// The label in use, or `None` if neither is sound.
    label: Option<Side>,
    repaired: Option<Side>,
    /// The problems found before any repair.
    problems: Vec<Problem>,
}

impl Remap {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let track = Track { cylinder: self.cylinder, head: self.head };
        let (mut pack, problems) = open(image_to_change(&self.pack)?)?;
        let remapped = pack.remap(track)?;
        for block in &remapped.lost_blocks {
            output::warning(format_args!("block {block} could not be read, and is now zeros"));
        }
        let Replacement { bad, spare, .. } = remapped.replacement;
        let outcome = Outcome { result: &remapped, problems };
        self.report.line(&outcome, &format!("{bad} is now on the spare at {spare}"))?;
        Ok(Status::sound_if(remapped.lost_blocks.is_empty()))
    }
}

impl Check {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let image =
            if self.repair { image_to_change(&self.pack)? } else { image_to_read(&self.pack)? };
        let (verdict, conclusion) = match Pack::open(image) {
            Ok(pack) => self.examine(pack)?,
            Err(error) if error.kind() == ErrorKind::Damaged => {
                let problems = error.problems().to_vec();
                let verdict = Verdict { sound: false, label: None, repaired: None, problems };
                (verdict, format!("{}: the pack cannot be opened or repaired", self.pack.display()))
            }
            Err(error) => return Err(error.into()),
        };
        self.report.print(&verdict, |out| {
            print_problems(out, &verdict.problems)?;
            writeln!(out, "{}", Printable(conclusion))
        })?;
        Ok(Status::sound_if(verdict.sound))
    }

    fn examine(&self, mut pack: Pack) -> anyhow::Result<(Verdict, String)> {
        let problems = pack.check();
        let repaired = match self.keep {
            _ if !self.repair => None,
            None => pack.repair()?,
            Some(Keep::First) => pack.repair_from(Side::First)?,
            Some(Keep::Copy) => pack.repair_from(Side::Copy)?,
        };
        let sound = !pack.check().iter().any(Problem::is_damage);
        let state = match repaired {
            _ if !sound => {
                format!("{} is in use; use --repair to restore the other from it", pack.side())
            }
            Some(side) => format!("{side} has been restored"),
            None => "both labels are sound and agree".to_owned(),
        };
        let verdict = Verdict { sound, label: Some(pack.side()), repaired, problems };
        Ok((verdict, format!("{}: {state}", self.pack.display())))
    }
}
