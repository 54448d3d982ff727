//! `disk add` and `disk remove`.

use metka::elbrus::disk::{NewPartition, Partition};
use metka::host::typed;
use serde::Serialize;

use super::{Outcome, PartitionArgs, Report, image_to_change, open};
use crate::Status;

/// Add a partition to a pack's catalogue
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  metka disk add archive.pack ЗАРПЛАТА --blocks 2000")]
pub(crate) struct Add {
    #[command(flatten)]
    partition: PartitionArgs,
    /// Its length, in blocks of 1024 bytes
    #[arg(long, value_name = "N", value_parser = typed::number::<u32>)]
    blocks: u32,
    /// Its first block [default: the first free extent that is long enough]
    #[arg(long, value_name = "BLOCK", value_parser = typed::number::<u32>)]
    at: Option<u32>,
    /// Let it overlap other partitions or a label
    #[arg(long, requires = "at")]
    overlap: bool,
    #[command(flatten)]
    report: Report,
}

/// Remove a partition from a pack's catalogue; its blocks keep their data
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  metka disk remove archive.pack ЗАРПЛАТА --variant 2")]
pub(crate) struct Remove {
    #[command(flatten)]
    partition: PartitionArgs,
    #[command(flatten)]
    report: Report,
}

#[derive(Serialize)]
struct Changed<'a> {
    partition: &'a Partition,
}

impl Add {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let PartitionArgs { pack, name, variant } = self.partition;
        let mut new = NewPartition::new(name, self.blocks).variant(variant).overlap(self.overlap);
        if let Some(block) = self.at {
            new = new.first_block(block);
        }
        let (mut pack, problems) = open(image_to_change(&pack)?)?;
        let added = pack.add(&new)?;
        let outcome = Outcome { result: Changed { partition: &added }, problems };
        self.report.line(&outcome, &format!("added {}", placed(&added)))
    }
}

impl Remove {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let PartitionArgs { pack, name, variant } = self.partition;
        let (mut pack, problems) = open(image_to_change(&pack)?)?;
        let removed = pack.remove(&name, variant)?;
        let outcome = Outcome { result: Changed { partition: &removed }, problems };
        self.report.line(&outcome, &format!("removed {}", placed(&removed)))
    }
}

fn placed(partition: &Partition) -> String {
    let Partition { first_block, blocks, .. } = partition;
    format!("{partition}: blocks {first_block} to {}", first_block + blocks - 1)
}
