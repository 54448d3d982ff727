//! The map of a pack: what each range of blocks is used for.

use std::ops::Range;

use serde::Serialize;

use super::label::extent;
use super::{Pack, Partition};

/// A run of blocks with one use.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Region {
    /// Its first block.
    pub first_block: u32,
    /// Its length in blocks.
    pub blocks: u32,
    /// What it is for.
    #[serde(flatten)]
    pub kind: RegionKind,
}

/// What a [`Region`] is for.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum RegionKind {
    /// The first label.
    Label,
    /// A partition.
    #[non_exhaustive]
    Partition {
        /// Its name.
        name: String,
        /// Its variant.
        variant: u8,
    },
    /// Room for partitions.
    Free,
    /// The label's copy.
    Copy,
    /// Blocks that a short `ДЛ_ТОМА` leaves out of the volume.
    Unused,
    /// The spare tracks.
    Spare,
}

impl Pack {
    /// Every block of the pack, in regions ordered by their start. Partitions may overlap others.
    pub fn map(&self) -> Vec<Region> {
        let label = &self.labels.current;
        let region =
            |kind, Range { start, end }| Region { first_block: start, blocks: end - start, kind };
        let [first, copy] = label.places();
        let spare = label.geometry.blocks()..label.geometry.all_blocks();
        let unused = self.gaps(label.fixed.blocks..spare.start);
        let mut map = vec![
            region(RegionKind::Label, first),
            region(RegionKind::Copy, copy),
            region(RegionKind::Spare, spare),
        ];
        map.extend(self.partitions().map(|Partition { name, variant, first_block, blocks }| {
            Region { first_block, blocks, kind: RegionKind::Partition { name, variant } }
        }));
        map.extend(self.free_extents().into_iter().map(|free| region(RegionKind::Free, free)));
        map.extend(unused.into_iter().map(|unused| region(RegionKind::Unused, unused)));
        map.sort_by_key(|region| region.first_block);
        map
    }

    pub(super) fn free_extents(&self) -> Vec<Range<u32>> {
        self.gaps(0..self.label().blocks)
    }

    /// The runs among these blocks that hold neither a label nor a partition.
    fn gaps(&self, within: Range<u32>) -> Vec<Range<u32>> {
        let partitions = self.entries().iter().skip(1).map(extent);
        let mut taken: Vec<_> = partitions.chain(self.labels.current.places()).collect();
        taken.push(within.end..within.end);
        taken.sort_by_key(|extent| extent.start);
        let mut next = within.start;
        let before = |extent: Range<u32>| {
            let gap = next..extent.start.min(within.end);
            next = next.max(extent.end);
            gap
        };
        taken.into_iter().map(before).filter(|gap| !gap.is_empty()).collect()
    }
}
