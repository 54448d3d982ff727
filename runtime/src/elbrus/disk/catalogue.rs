//! Finds, adds and removes partitions (section 6.3).

use std::ops::Range;

use super::Pack;
use super::geometry::overlaps;
use super::label::extent;
use super::partition::{Partition, title};
use crate::elbrus::error::refuse;
use crate::elbrus::name::Name;
use crate::elbrus::words::CatalogueEntry;
use crate::elbrus::{Error, ErrorKind, Hint};

/// A partition to add.
#[derive(Debug, Clone)]
#[must_use]
pub struct NewPartition {
    name: String,
    blocks: u32,
    variant: u8,
    first_block: Option<u32>,
    overlap: bool,
}

impl NewPartition {
    /// A partition of `blocks` blocks, with a name of up to 12 characters.
    pub fn new(name: impl Into<String>, blocks: u32) -> Self {
        Self { name: name.into(), blocks, variant: 1, first_block: None, overlap: false }
    }

    /// Its variant, from 1. The default is 1.
    pub fn variant(self, variant: u8) -> Self {
        Self { variant, ..self }
    }

    /// Where it starts. The default is the first free extent that is long enough.
    pub fn first_block(self, block: u32) -> Self {
        Self { first_block: Some(block), ..self }
    }

    /// Whether the place asked for may overlap other partitions or a label. The default is no.
    pub fn overlap(self, overlap: bool) -> Self {
        Self { overlap, ..self }
    }
}

impl Pack {
    /// The partitions in the order of the catalogue, without the one for the whole volume.
    pub fn partitions(&self) -> impl Iterator<Item = Partition> {
        self.entries().iter().skip(1).map(Partition::of)
    }

    /// The catalogue's first entry, which covers the volume and is named for it.
    pub fn whole_volume(&self) -> Partition {
        Partition::of(&self.entries()[0])
    }

    pub(in crate::elbrus) fn entries(&self) -> &[CatalogueEntry] {
        &self.labels.current.entries
    }

    /// Finds a partition.
    ///
    /// # Errors
    ///
    /// The catalogue has no such name, or not that variant of it.
    pub fn partition(&self, name: &str, variant: u8) -> Result<Partition, Error> {
        Ok(Partition::of(&self.entries()[self.slot(name, variant)?]))
    }

    fn slot(&self, name: &str, variant: u8) -> Result<usize, Error> {
        let wanted = Name::parse(name)?;
        let named = || self.entries().iter().enumerate().filter(|(_, x)| wanted == x.name.into());
        if let Some((slot, _)) = named().find(|(_, entry)| entry.variant == variant) {
            return Ok(slot);
        }
        let variants: Vec<_> = named().map(|(_, entry)| entry.variant.to_string()).collect();
        let (image, variants) = (self.image.name(), variants.join(", "));
        if variants.is_empty() {
            refuse!(NotFound, "{image} has no partition \"{name}\"");
        }
        refuse!(NotFound, "{image} has no variant {variant} of \"{name}\", only {variants}")
    }

    /// Adds a partition. Its blocks keep whatever they held.
    ///
    /// # Errors
    ///
    /// The name cannot be stored or is taken, the catalogue is full, there is no room, the place
    /// is taken, or the label cannot be written.
    pub fn add(&mut self, new: &NewPartition) -> Result<Partition, Error> {
        let (label, image) = (&self.labels.current, self.image.name());
        let name = Name::new(&new.name)?.into();
        if new.variant == 0 {
            refuse!(Invalid, "variants count from 1; to the supervisor, 0 means the working one");
        }
        if new.blocks == 0 {
            refuse!(Invalid, "a partition has at least one block");
        }
        if let Ok(taken) = self.partition(&new.name, new.variant) {
            refuse!(Exists, "{image} already has {taken}; choose another name or variant");
        }
        if label.entries.len() == label.capacity() {
            let entries = label.capacity();
            refuse!(
                Full,
                "the catalogue of {image} is full with {entries} entries; remove a partition"
            );
        }
        let first_block = match new.first_block {
            Some(first) => self.check_position(first, new)?,
            None => self.first_fit(new.blocks)?,
        };
        let (variant, blocks) = (new.variant, new.blocks);
        let entry = CatalogueEntry { name, variant, first_block, blocks, ..Default::default() };
        let mut label = label.clone();
        label.push(&entry)?;
        self.commit(&label)?;
        Ok(Partition::of(&entry))
    }

    fn first_fit(&self, blocks: u32) -> Result<u32, Error> {
        let free = self.free_extents();
        if let Some(extent) = free.iter().find(|extent| extent.end - extent.start >= blocks) {
            return Ok(extent.start);
        }
        let (image, longest) = (self.image.name(), free.iter().map(Range::len).max().unwrap_or(0));
        refuse!(
            Full,
            "{image} has no room for {blocks} blocks; its longest free extent has {longest}"
        )
    }

    fn check_position(&self, first: u32, new: &NewPartition) -> Result<u32, Error> {
        let (label, image) = (&self.labels.current, self.image.name());
        let asked = format!("blocks {first} to {}", u64::from(first) + u64::from(new.blocks) - 1);
        let Some(end) = first.checked_add(new.blocks).filter(|&end| end <= label.fixed.blocks)
        else {
            refuse!(Outside, "{image}: {asked} go past the last block, {}", label.fixed.blocks - 1);
        };
        let taken =
            label.entries.iter().skip(1).find(|entry| overlaps(&extent(entry), &(first..end)));
        match taken.map(title).or(label.overlaps_label(&(first..end)).then(|| "a label".to_owned()))
        {
            Some(other) if !new.overlap => {
                let message = format!("{image}: {asked} overlap {other}");
                Err(Error::new(ErrorKind::Overlap, message).with_hint(Hint::Overlap))
            }
            _ => Ok(first),
        }
    }

    /// Removes a partition from the catalogue. Its blocks keep their data.
    ///
    /// # Errors
    ///
    /// There is no such partition, it is the whole volume, or the label cannot be written.
    pub fn remove(&mut self, name: &str, variant: u8) -> Result<Partition, Error> {
        let slot = self.slot(name, variant)?;
        if slot == 0 {
            refuse!(Invalid, "the entry for the whole volume cannot be removed");
        }
        let mut label = self.labels.current.clone();
        let removed = Partition::of(&label.entries[slot]);
        label.remove(slot)?;
        self.commit(&label)?;
        Ok(removed)
    }
}
