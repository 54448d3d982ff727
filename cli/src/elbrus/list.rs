//! `disk list`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use metka::elbrus::Problem;
use metka::elbrus::disk::{Pack, Partition, Region, RegionKind, Replacement, Side};
use metka::elbrus::words::{DiskModel, LabelKey};
use metka::host::Printable;
use serde::Serialize;

use super::{Report, image_to_read, open};
use crate::table::{Column, Table, optional};
use crate::{Status, output};

/// The characters across the map.
const WIDTH: u64 = 32;

/// Show a pack's partitions and replaced tracks, with a map
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  metka disk list archive.pack")]
pub(crate) struct List {
    /// The pack image
    pack: PathBuf,
    #[command(flatten)]
    report: Report,
}

#[derive(Serialize)]
pub(super) struct Summary<'a> {
    path: String,
    name: String,
    model: &'static str,
    key: &'static str,
    created: String,
    computer: u16,
    label: Side,
    blocks: u32,
    free_blocks: u32,
    catalogue_entries: u16,
    spare_tracks: u16,
    whole_volume: Partition,
    partitions: Vec<Partition>,
    replacements: &'a [Replacement],
    map: Vec<Region>,
    problems: Vec<Problem>,
}

impl List {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let (pack, problems) = open(image_to_read(&self.pack)?)?;
        let summary = Summary::of(&self.pack, &pack, problems);
        let notes = summary.problems.iter().filter(|problem| !problem.is_damage());
        notes.for_each(|problem| output::note(&problem.message));
        self.report.print(&summary, |mut out| summary.print(&mut out))?;
        Ok(Status::Sound)
    }
}

impl<'a> Summary<'a> {
    pub(super) fn of(path: &Path, pack: &'a Pack, problems: Vec<Problem>) -> Self {
        let (label, map) = (pack.label(), pack.map());
        let free = map.iter().filter(|region| region.kind == RegionKind::Free);
        Self {
            path: path.display().to_string(),
            name: pack.name(),
            model: if label.model == DiskModel::Ec100m { "ec-100m" } else { "ec-200m" },
            key: if label.key == LabelKey::Cyrillic { "cyrillic" } else { "lookalike" },
            created: pack.created().to_string(),
            computer: label.computer,
            label: pack.side(),
            blocks: label.blocks,
            free_blocks: free.map(|region| region.blocks).sum(),
            catalogue_entries: label.catalogue_entries,
            spare_tracks: label.spare_tracks,
            whole_volume: pack.whole_volume(),
            partitions: pack.partitions().collect(),
            replacements: pack.replacements(),
            map,
            problems,
        }
    }

    pub(super) fn headline(&self) -> String {
        let Self { path, name, model, blocks, free_blocks, .. } = self;
        format!("{path}: volume {name}, {model}, {blocks} blocks, {free_blocks} free")
    }

    fn print(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{}", Printable(self.headline()))?;
        writeln!(
            out,
            "formatted {}; in use: {} of {} catalogue entries, {} of {} spare tracks\n",
            self.created.replace('T', " "),
            self.partitions.len() + 1,
            self.catalogue_entries,
            self.replacements.len(),
            self.spare_tracks,
        )?;
        let mut table = Table::new(&[
            Column::Left("Partition"),
            Column::Right("Variant"),
            Column::Right("First"),
            Column::Right("Last"),
            Column::Right("Blocks"),
            Column::Left("Map"),
        ]);
        let end = self.map.iter().map(|region| region.first_block + region.blocks).max();
        for region @ Region { first_block, blocks, .. } in &self.map {
            let (name, variant, mark) = match &region.kind {
                RegionKind::Partition { name, variant, .. } => (name.as_str(), Some(variant), '█'),
                RegionKind::Label => ("(label)", None, '▒'),
                RegionKind::Copy => ("(label copy)", None, '▒'),
                RegionKind::Spare => ("(spare tracks)", None, '▒'),
                RegionKind::Free => ("(free)", None, '░'),
                _ => ("(unused)", None, '░'),
            };
            let (last, bar) = (first_block + blocks - 1, bar(region, mark, end.unwrap_or(1)));
            table.row(&[&name, &optional(variant), first_block, &last, blocks, &bar]);
        }
        table.print(out)?;
        if !self.replacements.is_empty() {
            writeln!(out)?;
        }
        let mut tracks = Table::new(&[Column::Left("Bad track"), Column::Left("Spare")]);
        self.replacements.iter().for_each(|entry| tracks.row(&[&entry.bad, &entry.spare]));
        tracks.print(out)
    }
}

/// Draws the whole pack as one line, with `mark` at the blocks of the region.
fn bar(region: &Region, mark: char, end: u32) -> String {
    let cell = |block: u32| u64::from(block) * WIDTH / u64::from(end);
    let marked = cell(region.first_block)..=cell(region.first_block + region.blocks - 1);
    (0..WIDTH).map(|cell| if marked.contains(&cell) { mark } else { '·' }).collect()
}
