use std::fmt;

use serde::Serialize;

use crate::elbrus::name::Name;
use crate::elbrus::words::CatalogueEntry;

/// A partition, as the catalogue has it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Partition {
    /// Its name. A byte that is no graphic character of KOI-8 is written `\xNN`.
    pub name: String,
    /// Which variant, or copy, of that name it is.
    pub variant: u8,
    /// Its first block on the pack.
    pub first_block: u32,
    /// Its length in blocks.
    pub blocks: u32,
}

impl Partition {
    pub(super) fn of(entry: &CatalogueEntry) -> Self {
        let CatalogueEntry { variant, first_block, blocks, .. } = *entry;
        Self { name: Name::from(entry.name).to_string(), variant, first_block, blocks }
    }
}

impl fmt::Display for Partition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "partition \"{}\" variant {}", self.name, self.variant)
    }
}

pub(super) fn title(entry: &CatalogueEntry) -> String {
    Partition::of(entry).to_string()
}
