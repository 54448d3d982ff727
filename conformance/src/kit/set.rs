//! Lays out a volume set block by block.
//!
//! The volume writer is not used here, so that it and the checker cannot share a mistake, and so
//! that any block can be made wrong.

use std::ops::Range;

use metka::Standard;
use metka::labels::{Hdr1, HdrN, Vol1};
use metka::tape::drive::Drive;
use metka::tape::image::{Container, Image};
use metka::{Code, Field, Layout};

use super::file::{File, digits};
use crate::Error;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Item {
    Block(Vec<u8>),
    /// A block that the image flags as read with an error.
    Flagged(Vec<u8>),
    Mark,
    /// The next volume begins.
    Reel,
}

/// A label with these fields, and spaces elsewhere.
pub(super) fn label(tag: &str, fields: &[(&Field, String)]) -> Item {
    let mut bytes = format!("{tag:<width$}", width = Hdr1::SIZE).into_bytes();
    for (field, text) in fields {
        write(&mut bytes, field, text);
    }
    Item::Block(bytes)
}

fn write(label: &mut [u8], field: &Field, text: &str) {
    let codes = text.chars().map(|c| Code::Koi8.encode(c).expect("the kit's own text is in KOI-8"));
    let padded = codes.chain(std::iter::repeat(b' '));
    label[field.bytes()].iter_mut().zip(padded).for_each(|(slot, byte)| *slot = byte);
}

/// The items of all volumes of a set, in order. Each editing method works on the last label with
/// the given tag.
#[derive(Debug, Clone)]
pub(super) struct Set {
    items: Vec<Item>,
}

impl Set {
    pub(super) fn new(standard: Standard, files: &[File]) -> Self {
        let mut items = vec![volume_label(standard, 1)];
        let mut volumes = 1;
        for (number, file) in (1..).zip(files) {
            let mut rest = file.blocks.as_slice();
            for (section, cut) in (1..).zip(file.cuts.iter().map(Some).chain([None])) {
                let blocks;
                (blocks, rest) = rest.split_at(cut.copied().unwrap_or(rest.len()));
                let trailer = if cut.is_some() { "EOV" } else { "EOF" };
                items.extend(group(file, ["HDR", "UHL"], [number, section, 0]));
                items.extend(blocks.iter().cloned().map(Item::Block).chain([Item::Mark]));
                items.extend(group(file, [trailer, "UTL"], [number, section, blocks.len()]));
                if cut.is_some() {
                    volumes += 1;
                    items.extend([Item::Mark, Item::Reel, volume_label(standard, volumes)]);
                }
            }
        }
        items.push(Item::Mark);
        Self { items }
    }

    pub(super) fn of(items: impl Into<Vec<Item>>) -> Self {
        Self { items: items.into() }
    }

    fn find(&self, tag: &str) -> usize {
        let is_it = |item: &Item| matches!(item, Item::Block(b) if b.starts_with(tag.as_bytes()));
        self.items.iter().rposition(is_it).expect("the kit edits labels that it has written")
    }

    pub(super) fn item(&self, tag: &str) -> Item {
        self.items[self.find(tag)].clone()
    }

    /// Changes the block that lies `step` items after a label.
    pub(super) fn edit(mut self, tag: &str, step: usize, edit: impl FnOnce(&mut Vec<u8>)) -> Self {
        let at = self.find(tag) + step;
        if let Item::Block(bytes) = &mut self.items[at] {
            edit(bytes);
        }
        self
    }

    pub(super) fn put(self, tag: &str, field: &Field, text: &str) -> Self {
        self.edit(tag, 0, |bytes| write(bytes, field, text))
    }

    /// Replaces the items that lie `steps` after a label, which is step 0.
    pub(super) fn splice(mut self, tag: &str, steps: Range<usize>, items: &[Item]) -> Self {
        let at = self.find(tag);
        self.items.splice(at + steps.start..at + steps.end, items.iter().cloned());
        self
    }

    pub(super) fn remove(self, tag: &str, steps: Range<usize>) -> Self {
        self.splice(tag, steps, &[])
    }

    pub(super) fn insert(self, tag: &str, step: usize, items: &[Item]) -> Self {
        self.splice(tag, step..step, items)
    }

    /// Exchanges a label with the item after it.
    pub(super) fn swap(mut self, tag: &str) -> Self {
        let at = self.find(tag);
        self.items.swap(at, at + 1);
        self
    }

    pub(super) fn then(mut self, items: &[Item]) -> Self {
        self.items.extend_from_slice(items);
        self
    }

    /// Adds another set's volumes after its own.
    pub(super) fn beside(self, other: &Self) -> Self {
        self.then(&[Item::Reel]).then(&other.items)
    }

    /// Changes each block. `edit` receives the block's index among the blocks and marks.
    pub(super) fn each_block(mut self, edit: impl Fn(usize, &mut Vec<u8>)) -> Self {
        for (place, item) in self.items.iter_mut().enumerate() {
            if let Item::Block(bytes) = item {
                edit(place, bytes);
            }
        }
        self
    }

    /// Writes the images `STEM-1.tap` and so on. A set with a flagged block is always written as
    /// SIMH.
    pub(super) fn record(&self, stem: &str, container: Container) -> Result<Vec<Image>, Error> {
        let is_flagged = self.items.iter().any(|item| matches!(item, Item::Flagged(_)));
        let container = if is_flagged { Container::Simh } else { container };
        let volumes = (1..).zip(self.items.split(|item| *item == Item::Reel));
        volumes
            .map(|(number, items)| {
                let mut drive = Drive::blank(container);
                items.iter().try_for_each(|item| match item {
                    Item::Block(bytes) => drive.write_block(bytes),
                    Item::Flagged(bytes) => drive.write_flagged_block(bytes),
                    Item::Mark | Item::Reel => drive.write_mark(),
                })?;
                let name = format!("{stem}-{number}.{}", super::extension(container));
                Ok(Image::memory(name, drive.image()?.bytes().unwrap_or_default()))
            })
            .collect()
    }
}

fn volume_label(standard: Standard, number: usize) -> Item {
    let version = standard.version().map(String::from).unwrap_or_default();
    label("VOL1", &[(&Vol1::VOLUME_ID, format!("KIT{number:03}")), (&Vol1::VERSION, version)])
}

/// A header or trailer group, with its mark.
fn group(
    file: &File,
    [system, user]: [&str; 2],
    [number, section, blocks]: [usize; 3],
) -> Vec<Item> {
    let counted = |field, value| (field, digits(field, value));
    let usual = [
        (&Hdr1::FILE_ID, file.name.into()),
        (&Hdr1::FILE_SET_ID, "KIT001".into()),
        counted(&Hdr1::SECTION_NUMBER, section),
        counted(&Hdr1::SEQUENCE_NUMBER, number),
        counted(&Hdr1::GENERATION_NUMBER, 1),
        counted(&Hdr1::GENERATION_VERSION, 0),
        (&Hdr1::CREATED, " 84032".into()),
        (&Hdr1::EXPIRES, " 00000".into()),
        counted(&Hdr1::BLOCK_COUNT, blocks),
    ];
    let free = |identifier: &str, number: char| {
        label(&format!("{identifier}{number}"), &[(&HdrN::CONTENTS, format!(" FOR {}", file.name))])
    };
    let mut items = vec![label(&format!("{system}1"), &[&usual[..], &file.first].concat())];
    items.extend(file.second.iter().map(|fields| label(&format!("{system}2"), fields)));
    items.extend(file.further.chars().map(|number| free(system, number)));
    items.extend(file.users.chars().map(|number| free(user, number)));
    items.push(Item::Mark);
    items
}
