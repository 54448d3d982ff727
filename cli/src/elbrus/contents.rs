//! `disk write` and `disk read`.

use std::fs::{self, File};
use std::io::{self, Read as _, Seek, Write as _};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use metka::elbrus::disk::{BLOCK_LENGTH, Partition};
use metka::host::typed;
use serde::Serialize;

use super::{Outcome, PartitionArgs, Report, image_to_read, open, writable_image};
use crate::interrupt::{self, Interruptible};
use crate::{Status, output, saving, stream};

/// Copy a file into a partition
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  metka disk write archive.pack ЗАРПЛАТА wages.dat")]
pub(crate) struct Write {
    #[command(flatten)]
    partition: PartitionArgs,
    /// The file, or - for standard input. It becomes the partition's whole contents, with zeros after it
    file: PathBuf,
    /// Write from this block of the partition on, and leave its other blocks as they are
    #[arg(long, value_name = "N", value_parser = typed::number::<u32>)]
    block: Option<u32>,
    #[command(flatten)]
    report: Report,
}

/// Copy a partition into a file
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  metka disk read archive.pack ЗАРПЛАТА -o wages.dat")]
pub(crate) struct Read {
    #[command(flatten)]
    partition: PartitionArgs,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The first block to read, counted from the partition's start
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = typed::number::<u32>)]
    block: u32,
    /// How many blocks to read [default: up to the partition's end]
    #[arg(long, value_name = "N", value_parser = typed::number::<u32>)]
    blocks: Option<u32>,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    report: Report,
}

#[derive(Serialize)]
struct Copied<'a> {
    partition: &'a Partition,
    block: u32,
    bytes: u64,
}

fn bytes(blocks: u32) -> u64 {
    u64::from(blocks) * BLOCK_LENGTH as u64
}

impl Write {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let PartitionArgs { pack, name, variant } = self.partition;
        let (mut pack, problems) = open(writable_image(&pack)?)?;
        let partition = pack.partition(&name, variant)?;
        let block = self.block.unwrap_or(0);
        let room = bytes(partition.blocks.saturating_sub(block));
        let path = self.file.display();
        let (file, length) = open_with_length(&self.file, room)?;
        ensure!(
            length <= room || room == 0,
            "{path} is longer than the {room} bytes that {partition} has from block {block}"
        );
        interrupt::defer();
        let file = Interruptible(file);
        match self.block {
            Some(block) => pack.write(&partition, block, length, file)?,
            None => pack.write_whole(&partition, length, file)?,
        }
        let line = format!("wrote {length} bytes to {partition}, from block {block}");
        let result = Copied { partition: &partition, block, bytes: length };
        self.report.line(&Outcome { result, problems }, &line)
    }
}

/// Opens a file and finds its length, which must be known before anything is written. A pipe is
/// first copied to a temporary file, up to one byte more than `room`.
fn open_with_length(path: &Path, room: u64) -> anyhow::Result<(File, u64)> {
    let found = stream::named_file(Some(path)).and_then(|path| path.metadata().ok());
    let unreadable = || format!("cannot read {}", path.display());
    if let Some(found) = found.filter(|found| found.is_file() && found.len() > 0) {
        return Ok((File::open(path).with_context(unreadable)?, found.len()));
    }
    let mut spool = tempfile::tempfile().context("cannot make a temporary file")?;
    let length =
        io::copy(&mut stream::open(path)?.take(room + 1), &mut spool).with_context(unreadable)?;
    spool.rewind()?;
    Ok((spool, length))
}

impl Read {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let PartitionArgs { pack: path, name, variant } = self.partition;
        let (mut pack, problems) = open(image_to_read(&path)?)?;
        let partition = pack.partition(&name, variant)?;
        let (block, output) = (self.block, self.output.display());
        let blocks = self.blocks.unwrap_or(partition.blocks.saturating_sub(block));
        if stream::is_dash(&self.output) {
            stream::refuse_json(self.report.json)?;
            stream::refuse_terminal("a partition")?;
            let mut out = output::bytes();
            pack.read(&partition, block, blocks, &mut out)?;
            out.flush()?;
            return Ok(Status::Sound);
        }
        let same = fs::canonicalize(&self.output)
            .is_ok_and(|x| fs::canonicalize(&path).is_ok_and(|y| x == y));
        ensure!(!same, "{output} is the pack itself");
        saving::save(&self.output, self.force, |file| {
            Ok(pack.read(&partition, block, blocks, file)?)
        })?;
        let line = format!("read {} bytes of {partition} into {output}", bytes(blocks));
        let result = Copied { partition: &partition, block, bytes: bytes(blocks) };
        self.report.line(&Outcome { result, problems }, &line)
    }
}
