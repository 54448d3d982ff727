//! A whole label: the fixed part, the replacement table and the catalogue (section 6).

use std::ops::Range;

use super::Image;
use super::geometry::{BLOCK_LENGTH, Geometry, TRACK_BLOCKS, Track, bytes, overlaps};
use crate::Layout;
use crate::elbrus::Error;
use crate::elbrus::words::{self, CatalogueEntry, PackLabel, TrackReplacement, WORD};

/// ВЕРСИЯ of the labels that section 6.1 describes.
pub(super) const VERSION: u8 = 1;

/// A label whose fixed part is sound. All its bytes are kept, so an update changes only the words
/// that it needs to.
#[derive(Debug, Clone)]
pub(super) struct Label {
    pub(super) fixed: PackLabel,
    pub(super) geometry: Geometry,
    pub(super) replacements: Vec<Replacement>,
    pub(super) entries: Vec<CatalogueEntry>,
    bytes: Vec<u8>,
}

/// A bad track and the spare track that replaces it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Replacement {
    /// The track that is no longer used.
    pub bad: Track,
    /// The spare track that holds its blocks.
    pub spare: Track,
    /// Its word in the replacement table.
    #[serde(skip)]
    pub(super) slot: u16,
}

impl Label {
    /// A label with no replacements and an empty catalogue.
    pub(super) fn new(fixed: PackLabel, geometry: Geometry) -> Result<Self, Error> {
        let mut bytes = words::encode(&fixed)?;
        bytes.resize(usize::from(fixed.label_blocks) * BLOCK_LENGTH, 0);
        Ok(Self { fixed, geometry, replacements: Vec::new(), entries: Vec::new(), bytes })
    }

    /// The fixed part at a block, if the block starts with a key.
    pub(super) fn fixed_at(image: &mut Image, block: u32) -> Result<Option<PackLabel>, Error> {
        let mut head = [0; PackLabel::SIZE];
        image.read_at(bytes(block), &mut head)?;
        Ok(PackLabel::from_bytes(&head).ok())
    }

    /// Reads the label at `block`, whose fixed part has already been checked.
    pub(super) fn read(
        image: &mut Image,
        block: u32,
        fixed: PackLabel,
        geometry: Geometry,
    ) -> Result<Self, Error> {
        let mut label = Self::new(fixed, geometry)?;
        image.read_at(bytes(block), &mut label.bytes)?;
        label.index()?;
        Ok(label)
    }

    /// Decodes the replacement table and the catalogue.
    fn index(&mut self) -> Result<(), Error> {
        self.replacements.clear();
        for slot in 0..self.fixed.spare_tracks {
            let word = &self.bytes[Self::replacement_place(slot)];
            if !is_zero(word) {
                let entry: TrackReplacement = words::decode(word)?;
                self.replacements.push(Replacement {
                    bad: Track { cylinder: entry.bad_cylinder, head: entry.bad_head },
                    spare: Track { cylinder: entry.spare_cylinder, head: entry.spare_head },
                    slot,
                });
            }
        }
        let used = self.slots().take_while(|slot| !is_zero(&slot[..WORD]));
        self.entries = used.map(words::decode).collect::<Result<_, _>>()?;
        Ok(())
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(super) fn replacement_place(slot: u16) -> Range<usize> {
        let start = PackLabel::SIZE + usize::from(slot) * TrackReplacement::SIZE;
        start..start + TrackReplacement::SIZE
    }

    pub(super) fn entry_place(&self, slot: usize) -> Range<usize> {
        let start = usize::from(self.fixed.catalogue_word) * WORD + slot * CatalogueEntry::SIZE;
        start..start + CatalogueEntry::SIZE
    }

    pub(super) fn capacity(&self) -> usize {
        self.fixed.catalogue_entries.into()
    }

    fn slots(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.capacity()).map(|slot| &self.bytes[self.entry_place(slot)])
    }

    /// The first slot beyond the catalogue's end that still has a name in it.
    pub(super) fn stale_slot(&self) -> Option<usize> {
        let mut beyond = self.slots().enumerate().skip(self.entries.len());
        beyond.find(|(_, slot)| !is_zero(&slot[..WORD])).map(|(at, _)| at)
    }

    /// Adds an entry to a catalogue that has room.
    pub(super) fn push(&mut self, entry: &CatalogueEntry) -> Result<(), Error> {
        let slot = self.entries.len();
        let place = self.entry_place(slot);
        self.bytes[place].copy_from_slice(&words::encode(entry)?);
        // Clear the next slot, so that a stale entry there does not become part of the catalogue.
        if slot + 1 < self.capacity() {
            let next = self.entry_place(slot + 1);
            self.bytes[next].fill(0);
        }
        self.index()
    }

    /// Removes an entry and moves the later ones up, because an empty slot would end the catalogue.
    pub(super) fn remove(&mut self, slot: usize) -> Result<(), Error> {
        let (gone, last) = (self.entry_place(slot), self.entry_place(self.entries.len() - 1));
        self.bytes.copy_within(gone.end..last.end, gone.start);
        self.bytes[last].fill(0);
        self.index()
    }

    pub(super) fn replace(
        &mut self,
        Replacement { bad, spare, slot }: Replacement,
    ) -> Result<(), Error> {
        let entry = TrackReplacement {
            spare_cylinder: spare.cylinder,
            spare_head: spare.head,
            bad_cylinder: bad.cylinder,
            bad_head: bad.head,
        };
        self.bytes[Self::replacement_place(slot)].copy_from_slice(&words::encode(&entry)?);
        self.index()
    }

    pub(super) fn spare_for(&self, track: Track) -> Option<Track> {
        self.replacements.iter().find(|entry| entry.bad == track).map(|entry| entry.spare)
    }

    /// A track, its spare, the spare's spare if that went bad too, and so on.
    pub(super) fn chain(&self, track: Track) -> impl Iterator<Item = Track> {
        std::iter::successors(Some(track), |&track| self.spare_for(track))
            .take(self.replacements.len() + 1)
    }

    /// Where a block lies in the image.
    pub(super) fn locate(&self, block: u32) -> u64 {
        let track = Track::of(block);
        bytes(self.chain(track).last().unwrap_or(track).blocks().start + block % TRACK_BLOCKS)
    }

    /// The blocks of the first label, and of the copy.
    pub(super) fn places(&self) -> [Range<u32>; 2] {
        [0, self.fixed.copy_block].map(|start| start..start + u32::from(self.fixed.label_blocks))
    }

    pub(super) fn overlaps_label(&self, blocks: &Range<u32>) -> bool {
        self.places().iter().any(|place| overlaps(place, blocks))
    }

    /// Whether `ДЛ_ТОМА` ends before the spare tracks start, as one known formatter writes it.
    pub(super) fn is_short(&self) -> bool {
        self.fixed.blocks < self.geometry.blocks()
    }
}

pub(super) fn extent(entry: &CatalogueEntry) -> Range<u32> {
    entry.first_block..entry.first_block + entry.blocks
}

pub(super) fn is_zero(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}
