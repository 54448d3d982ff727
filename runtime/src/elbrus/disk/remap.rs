//! Bad tracks and their spares.

use serde::Serialize;

use super::geometry::{BLOCK_LENGTH, bytes};
use super::{Pack, Replacement, Track};
use crate::elbrus::error::refuse;
use crate::elbrus::{Error, ErrorKind};

/// What [`Pack::remap`] did.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Remapped {
    /// The new entry of the replacement table.
    #[serde(flatten)]
    pub replacement: Replacement,
    /// The blocks of the image that could not be read. The spare has zeros for them.
    pub lost_blocks: Vec<u32>,
}

impl Pack {
    /// The replacement table, without its free words.
    pub fn replacements(&self) -> &[Replacement] {
        &self.labels.current.replacements
    }

    /// Replaces a track by the next free spare that works, and copies its data there.
    ///
    /// If a spare track goes bad too, remap it by its own cylinder and head.
    ///
    /// # Errors
    ///
    /// The pack has no such track, the track is not in use or holds a label, no spare is left, or
    /// a write fails.
    pub fn remap(&mut self, bad: Track) -> Result<Remapped, Error> {
        self.image.require_writable()?;
        self.require_replaceable(bad).map_err(|error| error.about(self.image.name()))?;
        let (mut data, mut lost_blocks) = (Vec::new(), Vec::new());
        for block in bad.blocks() {
            let mut buffer = [0; BLOCK_LENGTH];
            if self.image.read_at(bytes(block), &mut buffer).is_err() {
                lost_blocks.push(block);
                buffer.fill(0);
            }
            data.extend(buffer);
        }
        self.require_no_conflict()?;
        let mut label = self.labels.current.clone();
        for slot in 0..label.fixed.spare_tracks {
            let replacement = Replacement { bad, spare: label.geometry.spare(slot), slot };
            let free = label.replacements.iter().all(|entry| entry.slot != slot);
            // Copy the data to the spare before any label refers to it.
            if free && self.copy_to_spare(&data, replacement.spare)? {
                label.replace(replacement)?;
                self.commit(&label)?;
                return Ok(Remapped { replacement, lost_blocks });
            }
        }
        let (image, spares) = (self.image.name(), label.fixed.spare_tracks);
        refuse!(
            Full,
            "{image} has used all of its {spares} spare tracks; move the data to another pack"
        )
    }

    /// Writes the data to a spare track, and returns whether it reads back correctly.
    fn copy_to_spare(&mut self, data: &[u8], spare: Track) -> Result<bool, Error> {
        let (offset, mut stored) = (bytes(spare.blocks().start), vec![0; data.len()]);
        match self.image.read_at(offset, &mut stored) {
            Err(error) if error.kind() == ErrorKind::Failed => return Ok(false),
            probe => probe?,
        }
        self.store(offset, data)?;
        self.image.sync()?;
        self.image.read_at(offset, &mut stored)?;
        Ok(stored == data)
    }

    fn require_replaceable(&self, track: Track) -> Result<(), Error> {
        let label = &self.labels.current;
        if let Some(reason) = label.geometry.lacks(track) {
            refuse!(Outside, "there is no {track}; {reason}");
        }
        if label.overlaps_label(&track.blocks()) {
            refuse!(
                Invalid,
                "{track} holds a label, which must be found without the replacement table"
            );
        }
        if let Some(spare) = label.chain(track).skip(1).last() {
            refuse!(Exists, "{track} is already replaced by {spare}; if that is bad too, remap it");
        }
        if label.geometry.is_spare(track) && label.replacements.iter().all(|x| x.spare != track) {
            refuse!(Invalid, "{track} is a spare that is not in use");
        }
        Ok(())
    }
}
