//! Checks a label against the requirements of section 6. Offsets count from the label's start.

use std::collections::HashSet;

use super::Image;
use super::geometry::{BLOCK_LENGTH, BLOCK_LENGTH_LOG2, Geometry, SPARE_TRACKS};
use super::label::{Label, Replacement, VERSION, extent};
use super::partition::title;
use crate::Layout;
use crate::elbrus::name::Name;
use crate::elbrus::words::{CatalogueEntry, PackLabel, WORD};
use crate::elbrus::{Error, Problem};

/// Reads a label and tests every invariant. The problems have offsets within the label.
pub(super) fn read_checked(image: &mut Image, block: u32) -> Result<Label, Vec<Problem>> {
    let unreadable = |error: Error| vec![Problem::damage(error.to_string()).at(0)];
    let Some(fixed) = Label::fixed_at(image, block).map_err(unreadable)? else {
        return Err(vec![Problem::damage("it does not start with the key ДИСК ВКБ").at(0)]);
    };
    let geometry = of_fixed_part(&fixed, block)?;
    let label = Label::read(image, block, fixed, geometry).map_err(unreadable)?;
    let flaws = of_tables(&label);
    if flaws.is_empty() { Ok(label) } else { Err(flaws) }
}

/// Checks the fixed part that was found at `block`. If it passes, the tables lie inside the label,
/// and both labels lie inside the pack.
fn of_fixed_part(fixed: &PackLabel, block: u32) -> Result<Geometry, Vec<Problem>> {
    let flaw = |message: String| Problem::damage(message).at(0);
    if fixed.version != VERSION {
        let message = format!("ВЕРСИЯ is {}, and only version {VERSION} is known", fixed.version);
        return Err(vec![flaw(message)]);
    }
    let geometry = Geometry::of(fixed.model).map_err(|error| vec![flaw(error.to_string())])?;
    let (end, length) = (geometry.blocks(), u32::from(fixed.label_blocks));
    let mut flaws = Vec::new();
    let mut expect = |field: &str, found: u32, expected: u32, reason: &str| {
        if found != expected {
            flaws.push(flaw(format!("{field} is {found}, not {expected}: {reason}")));
        }
    };
    expect(
        "ДЛ_БЛОКА",
        fixed.block_length_log2.into(),
        BLOCK_LENGTH_LOG2.into(),
        "a block is 128 words",
    );
    expect(
        "РЕЗЕРВ",
        fixed.spare_tracks.into(),
        SPARE_TRACKS.into(),
        "that is the model's number of spare tracks",
    );
    expect(
        "НАЧ_РЕЗЕРВ",
        fixed.first_spare_track,
        geometry.spare(0).number(),
        "the model's spare tracks start there",
    );
    expect(
        "НАЧ_КАТ",
        fixed.catalogue_word.into(),
        catalogue_word().into(),
        "the catalogue follows the replacement table",
    );

    // One known formatter subtracts both labels from ДЛ_ТОМА. The position of its copy may be
    // counted back from either ДЛ_ТОМА or the real end.
    let short = fixed.blocks == end - 2 * length;
    if !short {
        expect(
            "ДЛ_ТОМА",
            fixed.blocks,
            end,
            "that is the model's number of blocks before the spare tracks",
        );
    }
    if !(short && (fixed.blocks - length..end - length).contains(&fixed.copy_block)) {
        expect(
            "НАЧ_КОПИИ",
            fixed.copy_block,
            end - length,
            "the copy ends where the spare tracks start",
        );
    }
    if block != 0 {
        expect("НАЧ_КОПИИ", fixed.copy_block, block, "that is where this copy lies");
    }
    let needed = label_blocks(fixed.catalogue_entries);
    if usize::from(fixed.label_blocks) < needed {
        flaws.push(flaw(format!(
            "ДЛ_МЕТКИ is {length}, but a label with ДЛ_КАТ = {} takes {needed} blocks",
            fixed.catalogue_entries
        )));
    }
    if Name::from(fixed.name).to_string().is_empty() {
        flaws.push(flaw("ИМЯ_ТОМА is empty".to_owned()));
    }
    if flaws.is_empty() { Ok(geometry) } else { Err(flaws) }
}

/// The value of `НАЧ_КАТ`. The catalogue starts after the fixed part and one word for each spare
/// track.
pub(super) fn catalogue_word() -> u16 {
    u16::try_from(Label::replacement_place(SPARE_TRACKS).start / WORD).unwrap_or(u16::MAX)
}

/// The number of blocks in a label with this many catalogue entries.
pub(super) fn label_blocks(entries: u16) -> usize {
    let catalogue = usize::from(entries) * CatalogueEntry::SIZE;
    (usize::from(catalogue_word()) * WORD + catalogue).div_ceil(BLOCK_LENGTH)
}

/// Tests the replacement table and the catalogue.
fn of_tables(label: &Label) -> Vec<Problem> {
    let replacements = label.replacements.iter().filter_map(|entry| {
        let (slot, flaw) = (entry.slot, of_replacement(label, entry)?);
        let message = format!("word {slot} of the replacement table {flaw}");
        Some(Problem::damage(message).at(Label::replacement_place(slot).start as u64))
    });
    let whole = of_whole_volume(label).map(|flaw| in_slot(Problem::damage(flaw), label, 0));
    let mut seen = HashSet::new();
    let partitions = label.entries.iter().enumerate().filter_map(|(slot, entry)| {
        let (end, last) = (extent(entry).end, label.geometry.blocks() - 1);
        let flaw = if entry.blocks == 0 {
            "has no blocks".to_owned()
        } else if end - 1 > last {
            format!("ends at block {}, but the pack ends at {last}", end - 1)
        } else if !seen.insert((Name::from(entry.name), entry.variant)) {
            "is in the catalogue twice".to_owned()
        } else {
            return None;
        };
        Some(in_slot(Problem::damage(format!("{} {flaw}", title(entry))), label, slot))
    });
    Problem::truncate(replacements.chain(whole).chain(partitions))
}

fn of_replacement(
    label: &Label,
    &Replacement { bad, spare, slot }: &Replacement,
) -> Option<String> {
    let own = label.geometry.spare(slot);
    let serves_data = |start: &Replacement| {
        !label.geometry.is_spare(start.bad) && label.chain(start.bad).any(|track| track == bad)
    };
    let reason = if spare != own {
        return Some(format!("names {spare} as its spare, not {own}"));
    } else if let Some(reason) = label.geometry.lacks(bad) {
        format!("but {reason}")
    } else if label.overlaps_label(&bad.blocks()) {
        "which holds a label".to_owned()
    } else if label.spare_for(bad) != Some(spare) {
        "as an earlier word does".to_owned()
    } else if label.geometry.is_spare(bad) && !label.replacements.iter().any(serves_data) {
        "a spare that does not replace any data track".to_owned()
    } else {
        return None;
    };
    Some(format!("replaces {bad}, {reason}"))
}

/// Section 6.3: the first entry covers the whole volume.
fn of_whole_volume(label: &Label) -> Option<String> {
    let Some(entry) = label.entries.first() else {
        return Some("the catalogue lacks its entry for the whole volume".to_owned());
    };
    let (name, blocks) = (Name::of_whole(label.fixed.name.into()), label.fixed.blocks);
    let covers =
        entry.first_block == 0 && [blocks, label.geometry.blocks()].contains(&entry.blocks);
    (Name::from(entry.name) != name || entry.variant != 1 || !covers).then(|| {
        format!(
            "the catalogue starts with {}, {} blocks from block {}; the whole volume is \
             \"{name}\" variant 1, {blocks} blocks from block 0",
            title(entry),
            entry.blocks,
            entry.first_block
        )
    })
}

/// Notes the harmless oddities of a sound label.
pub(super) fn quirks(label: &Label) -> Vec<Problem> {
    let mut quirks = Vec::new();
    if label.is_short() {
        let (blocks, end) = (label.fixed.blocks, label.geometry.blocks());
        let message =
            format!("ДЛ_ТОМА is {blocks}, {} blocks short of the pack's {end}", end - blocks);
        quirks.push(Problem::note(message).at(0));
    }
    if label.fixed.variant != 0 {
        let message = format!("the label's ВАРИАНТ is {}, not 0", label.fixed.variant);
        quirks.push(Problem::note(message).at(0));
    }
    if let Some(slot) = label.stale_slot() {
        let message = format!("slot {slot} holds a name, but lies beyond the end of the catalogue");
        quirks.push(in_slot(Problem::note(message), label, slot));
    }
    let mut by_start: Vec<_> = label.entries.iter().enumerate().skip(1).collect();
    by_start.sort_by_key(|(_, entry)| entry.first_block);
    let mut furthest: Option<&CatalogueEntry> = None;
    for (slot, entry) in by_start {
        let earlier = furthest.filter(|earlier| extent(earlier).end > entry.first_block);
        let over_label = label.overlaps_label(&extent(entry)).then(|| "a label".to_owned());
        if let Some(other) = earlier.map(title).or(over_label) {
            let message = format!("{} overlaps {other}", title(entry));
            quirks.push(in_slot(Problem::note(message), label, slot));
        }
        if furthest.is_none_or(|earlier| extent(earlier).end < extent(entry).end) {
            furthest = Some(entry);
        }
    }
    Problem::truncate(quirks)
}

fn in_slot(problem: Problem, label: &Label, slot: usize) -> Problem {
    problem.at(label.entry_place(slot).start as u64)
}
