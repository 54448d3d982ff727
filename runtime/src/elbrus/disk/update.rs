//! Changes the labels so that a pack survives an interruption at any byte.
//!
//! A label has no checksum, and half of a new one over half of an old one could pass every test.
//! So a label's key is erased before the label is written, and put back last. The label that does
//! not hold is written first: at every moment one label is whole, and is the old or the new.

use super::catalogue::title;
use super::geometry::{bytes, meet};
use super::label::{Label, extent, is_zero};
use super::survey::{Side, Survey, only_in};
use super::{Image, Pack};
use crate::Layout;
use crate::elbrus::Error;
use crate::elbrus::error::refuse;
use crate::elbrus::words::{PackLabel, WORD};

impl Pack {
    /// Rewrites the label that is bad from the one that holds, and says which it rewrote.
    ///
    /// # Errors
    ///
    /// The image is open for reading, the write fails, or the copy was never written and a
    /// partition has its place.
    pub fn repair(&mut self) -> Result<Option<Side>, Error> {
        self.repair_from(self.survey.side)
    }

    /// As [`repair`](Self::repair), but where both labels are sound and differ, keeps this one.
    ///
    /// # Errors
    ///
    /// As [`repair`](Self::repair), or the label to keep is bad.
    pub fn repair_from(&mut self, keep: Side) -> Result<Option<Side>, Error> {
        let label = match &self.survey.other {
            _ if self.survey.agrees() => return Ok(None),
            _ if keep == self.survey.side => self.survey.label.clone(),
            Ok(other) => other.clone(),
            Err(flaws) => {
                let summary = format!("{} cannot be repaired from {keep}", self.image.name());
                return Err(Error::damaged(summary, flaws.clone()));
            }
        };
        self.write_labels(&label, &[keep.other()])?;
        Ok(Some(keep.other()))
    }

    /// Makes a label the pack's, on both sides.
    pub(super) fn commit(&mut self, label: &Label) -> Result<(), Error> {
        self.spare_the_copy()?;
        self.write_labels(label, &[self.survey.side.other(), self.survey.side])
    }

    /// Where each label has something of its own, only the user can say which is right.
    pub(super) fn spare_the_copy(&self) -> Result<(), Error> {
        if let Ok(copy) = &self.survey.other
            && let Some(what) = only_in(copy, &self.survey.label).first()
        {
            refuse!(
                Damaged,
                "{}: only the label's copy has {what}; first choose a label with \
                 `disk check --repair --keep first` or `--keep copy`",
                self.image.name()
            );
        }
        Ok(())
    }

    fn write_labels(&mut self, label: &Label, sides: &[Side]) -> Result<(), Error> {
        self.image.require_writable()?;
        self.spare_the_data(label)?;
        let written = sides.iter().try_for_each(|&side| write(&mut self.image, label, side));
        // After a failure only the image can tell which label holds.
        match Survey::of(&mut self.image) {
            Ok(survey) => self.survey = survey,
            Err(error) => {
                self.image.forbid_writing();
                return written.and(Err(error));
            }
        }
        written
    }

    /// A formatter that wrote no copy did not keep partitions away from its place either.
    fn spare_the_data(&mut self, label: &Label) -> Result<(), Error> {
        let never_written = self.survey.side == Side::First
            && self.survey.other.is_err()
            && (label.is_short() || holds_data(&mut self.image, label));
        let [_, copy] = label.places();
        match label.entries.iter().skip(1).find(|entry| meet(&extent(entry), &copy)) {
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

/// Whether the copy's place has anything but zeros or a spoilt copy, which after its key starts as
/// the label does.
fn holds_data(image: &mut Image, label: &Label) -> bool {
    let mut stored = vec![0; label.bytes().len()];
    image.read_at(bytes(Side::Copy.block(label)), &mut stored).is_ok()
        && !is_zero(&stored)
        && stored[WORD..PackLabel::SIZE] != label.bytes()[WORD..PackLabel::SIZE]
}

/// Each part is read back before the next is written, since a wrong label may pass for sound.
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
