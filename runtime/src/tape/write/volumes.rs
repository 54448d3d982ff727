//! Writes sections to volumes, and changes the volume as GOST 4.11 and 4.12 require.

use std::path::PathBuf;

use super::blocker::BlockSink;
use super::destination::VolumeSupply;
use super::existing_set::ExistingSet;
use super::labelling::{Labelling, Recorded};
use super::labels::{FileLabels, Group};
use super::limits;
use super::reel::Reel;
use super::setting::InvalidSetting;
use super::{Error, NewSet};
use crate::Standard;
use crate::host::Lock;
use crate::tape::drive::Drive;
use crate::tape::image::Image;
use crate::tape::read::LabelKind;

#[derive(Debug)]
pub(super) struct Volumes {
    set: NewSet,
    pub(super) labelling: Labelling,
    supply: VolumeSupply,
    reel: Reel,
    /// The volume labels. They are held here until the first header group is written.
    opening: Vec<Recorded>,
    /// The identifiers of the set's volumes. The current volume is the last.
    pub(super) ids: Vec<String>,
    closed: Vec<Image>,
    section: Option<Section>,
    /// Whether a step has started and not succeeded, so that the tape is in an unknown state.
    is_broken: bool,
}

#[derive(Debug)]
struct Section {
    labels: FileLabels,
    number: usize,
    blocks: usize,
}

impl Volumes {
    pub(super) fn create(set: &NewSet, mut supply: VolumeSupply) -> Result<Self, Error> {
        let today = Labelling::today(set)?;
        let (drive, old) = supply.mount(set)?;
        let check_overwrite = |old| ExistingSet::check_overwrite(old, true, set, today);
        let kept = old.map(check_overwrite).transpose()?.flatten();
        let (volume, ebcdic) = kept.as_ref().map(|kept| (&kept.volume, kept.ebcdic_code())).unzip();
        let labelling = Labelling::new(set, volume, ebcdic.flatten(), today)?;
        let id = set.volume_id.as_deref();
        let mut volumes = Self::new(set, labelling, supply, drive, 0);
        volumes.label(kept, id, id.unwrap_or("TAPE01").to_owned())?;
        Ok(volumes)
    }

    pub(super) fn append(
        set: &NewSet,
        existing: &ExistingSet,
        inputs: Vec<PathBuf>,
        lock: Option<Lock>,
    ) -> Result<Self, Error> {
        let end = existing.end(set)?;
        let labelling = Labelling::new(
            set,
            Some(&existing.volume),
            existing.ebcdic_code(),
            Labelling::today(set)?,
        )?;
        existing.check_kept_label(set, set.volume_id.as_deref(), &labelling)?;
        if labelling.sequence_indicator != existing.volume.sequence_indicator {
            return Err(InvalidSetting::MixedSequenceIndicator.into());
        }
        let (supply, mut drive) =
            VolumeSupply::after(&existing.image, existing.continues, inputs, lock)?;
        if let Some(capacity) = set.capacity {
            drive.set_capacity(capacity)?;
        }
        drive.wind_to(end.objects)?;
        let mut volumes = Self::new(set, labelling, supply, drive, end.blocks_and_marks);
        volumes.ids.clone_from(&existing.ids);
        volumes.inherit(existing);
        Ok(volumes)
    }

    fn new(
        set: &NewSet,
        labelling: Labelling,
        supply: VolumeSupply,
        drive: Drive,
        count: u64,
    ) -> Self {
        Self {
            set: set.clone(),
            reel: Reel::new(drive, &labelling, count),
            labelling,
            supply,
            opening: Vec::new(),
            ids: Vec::new(),
            closed: Vec::new(),
            section: None,
            is_broken: false,
        }
    }

    /// Copies the owner and the accessibility of a kept VOL1 to the volumes that are labelled
    /// later.
    fn inherit(&mut self, kept: &ExistingSet) {
        self.labelling.owner.get_or_insert_with(|| kept.volume.owner.clone().unwrap_or_default());
        self.labelling.accessibility = self.labelling.accessibility.or(kept.volume.accessibility);
    }

    /// Prepares the labels of the volume just mounted: its `kept` labels, or else new ones for
    /// `id`.
    fn label(
        &mut self,
        kept: Option<ExistingSet>,
        asked: Option<&str>,
        id: String,
    ) -> Result<(), Error> {
        let user_labels = self.labelling.user_volume_labels(&self.set.volume_labels)?;
        if let Some(kept) = kept {
            kept.check_kept_label(&self.set, asked, &self.labelling)?;
            let stays = |kind| kind == LabelKind::Vol || user_labels.is_empty();
            self.opening = kept.labels.iter().filter(|it| stays(it.0)).map(|it| it.1).collect();
            self.ids.extend(kept.volume.id.clone());
            self.inherit(&kept);
        } else {
            self.opening = vec![self.labelling.volume_label(&id)?];
            self.ids.push(id);
        }
        self.opening.extend(user_labels);
        Ok(())
    }

    pub(super) fn longest_block(&self) -> usize {
        self.reel.drive.container().longest_block() - usize::from(self.labelling.sequence_indicator)
    }

    /// Runs a step that writes to the tape. If it fails, every later step is refused.
    #[inline]
    fn guarded(&mut self, step: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        if std::mem::replace(&mut self.is_broken, true) {
            return Err(Error::Abandoned);
        }
        step(self)?;
        self.is_broken = false;
        Ok(())
    }

    /// Ends the previous file, if there is one, and starts another.
    pub(super) fn start_file(&mut self, labels: FileLabels) -> Result<(), Error> {
        self.guarded(|this| {
            this.write_trailer(Group::EndOfFile)?;
            this.section = Some(Section { labels, number: 1, blocks: 0 });
            this.write_header()?;
            // The end-of-tape marker came in this header group or in the previous trailer group
            // (GOST figure 3).
            if this.reel.drive.past_end_of_tape() { this.change_volume() } else { Ok(()) }
        })
    }

    /// Closes the set, even past the end-of-tape marker (GOST 4.11.1.3), and commits its images.
    pub(super) fn finish(mut self, has_files: bool) -> Result<Vec<Image>, Error> {
        self.guarded(|this| {
            this.write_trailer(Group::EndOfFile)?;
            this.reel.write_labels(&this.opening)?;
            if !has_files && this.labelling.standard == Standard::Ibm {
                this.reel.write_labels(&[this.labelling.placeholder()?])?;
            } else if !has_files {
                this.reel.write_mark()?;
            }
            this.reel.write_mark()
        })?;
        self.closed.push(self.reel.drive.image()?);
        drop(self.reel);
        self.supply.commit()?;
        Ok(self.closed)
    }

    fn write_header(&mut self) -> Result<(), Error> {
        self.reel.write_labels(&std::mem::take(&mut self.opening))?;
        self.write_group(Group::Header)
    }

    fn write_trailer(&mut self, group: Group) -> Result<(), Error> {
        if self.section.is_some() {
            self.reel.write_mark()?;
        }
        self.write_group(group)
    }

    fn write_group(&mut self, group: Group) -> Result<(), Error> {
        let Some(Section { labels, number, blocks }) = &self.section else { return Ok(()) };
        self.reel.write_labels(&labels.group(&self.labelling, group, *number, *blocks)?)?;
        self.reel.write_mark()
    }

    /// Continues the file on the next volume (GOST 4.8, 4.10).
    ///
    /// If the end-of-tape marker falls within the opening labels of the new volume, it is ignored
    /// until the first data block. Otherwise a very short tape would cause an endless series of
    /// empty volumes.
    fn change_volume(&mut self) -> Result<(), Error> {
        if self.section.as_ref().is_some_and(|section| section.number == limits::SECTIONS) {
            return Err(InvalidSetting::TooManyVolumes.into());
        }
        self.write_trailer(Group::EndOfVolume)?;
        self.reel.write_mark()?;
        self.closed.push(self.reel.drive.image()?);

        let (drive, old) = self.supply.mount(&self.set)?;
        let (today, is_named) = (self.labelling.today, !self.supply.generates_names());
        let kept = old
            .map(|old| ExistingSet::check_overwrite(old, is_named, &self.set, today))
            .transpose()?;
        self.reel = Reel::new(drive, &self.labelling, 0);
        let mut id = next_volume_id(self.ids.last().map_or("", String::as_str));
        while self.ids.contains(&id) {
            id = next_volume_id(&id);
        }
        self.label(kept.flatten(), None, id)?;
        if let Some(section) = &mut self.section {
            (section.number, section.blocks) = (section.number + 1, 0);
        }
        self.write_header()
    }
}

impl BlockSink for Volumes {
    #[inline]
    fn write_block(&mut self, block: &[u8]) -> Result<(), Error> {
        self.guarded(|this| {
            if this.section.as_ref().is_some_and(|section| section.blocks == limits::BLOCKS) {
                this.change_volume()?;
            }
            this.reel.write_block(block)?;
            if let Some(section) = &mut this.section {
                section.blocks += 1;
            }
            // If this was the file's last block, its section on the next volume is empty (GOST
            // figure 2).
            if this.reel.drive.past_end_of_tape() { this.change_volume() } else { Ok(()) }
        })
    }
}

/// The identifier of the volume after `id`. The final number is incremented, and replaces letters
/// if it needs more room.
fn next_volume_id(id: &str) -> String {
    let id = id.trim_end();
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = id.len() - stem.len();
    let number = format!("{:0digits$}", id[stem.len()..].parse().unwrap_or(1_u64) + 1);
    let number = &number[number.len().saturating_sub(limits::VOLUME_ID)..];
    stem.chars().take(limits::VOLUME_ID - number.len()).chain(number.chars()).collect()
}

#[cfg(test)]
mod tests {
    use super::next_volume_id;

    #[test]
    fn volume_names_count_on() {
        let names = ["PAY001", "PAY999", "PAY", "BACKUP", "ТОМ9", "999999"].map(next_volume_id);
        assert_eq!(names, ["PAY002", "PA1000", "PAY2", "BACKU2", "ТОМ10", "000000"]);
    }
}
