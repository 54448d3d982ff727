//! Changes the labels so that a pack survives an interruption at any byte.
//!
//! A label has no checksum, so a partly overwritten label could pass every check. Therefore a
//! label's key is erased before the label is written, and restored last. The label that is not in
//! use is written first, so at every moment one label is complete: either the old or the new.

use super::geometry::{bytes, overlaps};
use super::label::{Label, extent, is_zero};
use super::partition::title;
use super::select_label::{LabelPair, Side, only_in};
use super::{Image, Pack};
use crate::Layout;
use crate::elbrus::error::refuse;
use crate::elbrus::words::{PackLabel, WORD};
use crate::elbrus::{Error, ErrorKind, Hint};

impl Pack {
    /// Rewrites the bad label from the label in use, and returns which one it rewrote.
    ///
    /// # Errors
    ///
    /// The image is open for reading, the write fails, or the copy was never written and a
    /// partition has its place.
    pub fn repair(&mut self) -> Result<Option<Side>, Error> {
        self.repair_from(self.labels.side)
    }

    /// Like [`repair`](Self::repair), but if both labels are sound and differ, keeps the label
    /// `keep`.
    ///
    /// # Errors
    ///
    /// As [`repair`](Self::repair), or the label to keep is bad.
    pub fn repair_from(&mut self, keep: Side) -> Result<Option<Side>, Error> {
        let label = match &self.labels.other {
            _ if self.labels.agrees() => return Ok(None),
            _ if keep == self.labels.side => self.labels.current.clone(),
            Ok(other) => other.clone(),
            Err(flaws) => {
                let summary = format!("{} cannot be repaired from {keep}", self.image.name());
                return Err(Error::damaged(summary, flaws.clone()));
            }
        };
        self.write_labels(&label, &[keep.other()])?;
        Ok(Some(keep.other()))
    }

    /// Writes `label` as both the first label and the copy.
    pub(super) fn commit(&mut self, label: &Label) -> Result<(), Error> {
        self.require_no_conflict()?;
        self.write_labels(label, &[self.labels.side.other(), self.labels.side])
    }

    /// Refuses an update if each label has entries that the other lacks. Only the user can say
    /// which label is right.
    pub(super) fn require_no_conflict(&self) -> Result<(), Error> {
        if let Ok(copy) = &self.labels.other
            && let Some(what) = only_in(copy, &self.labels.current).first()
        {
            let message = format!("{}: only the label's copy has {what}", self.image.name());
            return Err(Error::new(ErrorKind::Damaged, message).with_hint(Hint::ChooseLabel));
        }
        Ok(())
    }

    fn write_labels(&mut self, label: &Label, sides: &[Side]) -> Result<(), Error> {
        self.image.require_writable()?;
        self.require_room_for_copy(label)?;
        let written = sides.iter().try_for_each(|&side| write(&mut self.image, label, side));
        // Read the labels again, because after a failed write either of them may be the valid one.
        match LabelPair::of(&mut self.image) {
            Ok(labels) => self.labels = labels,
            Err(error) => {
                self.image.forbid_writing();
                return written.and(Err(error));
            }
        }
        written
    }

    /// Refuses to write the copy over a partition. A formatter that wrote no copy did not reserve
    /// its blocks either.
    fn require_room_for_copy(&mut self, label: &Label) -> Result<(), Error> {
        let never_written = self.labels.side == Side::First
            && self.labels.other.is_err()
            && (label.is_short() || holds_data(&mut self.image, label));
        let [_, copy] = label.places();
        match label.entries.iter().skip(1).find(|entry| overlaps(&extent(entry), &copy)) {
            Some(entry) if never_written => refuse!(
                Overlap,
                "{}: writing the label's copy would destroy the end of {}; \
                 save that partition and remove it first",
                self.image.name(),
                title(entry)
            ),
            _ => Ok(()),
        }
    }
}

/// Whether the copy's blocks hold user data: anything other than zeros or a damaged copy. A damaged
/// copy is recognised because its fixed part, after the key, equals the label's.
fn holds_data(image: &mut Image, label: &Label) -> bool {
    let mut stored = vec![0; label.bytes().len()];
    image.read_at(bytes(Side::Copy.block(label)), &mut stored).is_ok()
        && !is_zero(&stored)
        && stored[WORD..PackLabel::SIZE] != label.bytes()[WORD..PackLabel::SIZE]
}

/// Writes one label. Each part is read back before the next is written, because a wrongly written
/// label may still pass the checks.
pub(super) fn write(image: &mut Image, label: &Label, side: Side) -> Result<(), Error> {
    let start = bytes(side.block(label));
    let (key, body) = label.bytes().split_at(WORD);
    for (offset, part) in [(start, &[0; WORD][..]), (start + WORD as u64, body), (start, key)] {
        image.write_at(offset, part)?;
        image.sync()?;
        let mut stored = vec![0; part.len()];
        image.read_at(offset, &mut stored)?;
        if stored != part {
            refuse!(Transient, "{}: {side} did not read back as it was written", image.name());
        }
    }
    Ok(())
}
