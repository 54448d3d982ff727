use std::borrow::Cow;
use std::path::PathBuf;

use super::blocker::Blocker;
use super::destination::VolumeSupply;
use super::existing_set::ExistingSet;
use super::labelling::Labelling;
use super::labels::FileLabels;
use super::levels::Levels;
use super::limits;
use super::setting::InvalidSetting;
use super::shape::BlockShape;
use super::volumes::Volumes;
use super::{Destination, Error, NewFile, NewSet};
use crate::tape::image::Image;
use crate::tape::read::Header;
use crate::{Date, Level, Standard};

/// Writes the files of one volume set in turn. See the [module](super) for an example.
///
/// If it is dropped unfinished, no file on the host is created or changed. While it exists it holds
/// a lock on the image that it will replace, and a second writer is refused with
/// [`Protection::InUse`](super::Protection::InUse).
#[derive(Debug)]
pub struct Writer {
    volumes: Volumes,
    blocker: Option<Blocker>,
    set_id: String,
    levels: Levels,
    /// The number and the expiry date of the previous file.
    previous: Option<(u32, Option<Date>)>,
    /// The files that the set had already.
    earlier: Vec<Header>,
}

/// Takes the records of a file. The file ends when the next is started or the set is finished.
#[derive(Debug)]
pub struct FileWriter<'a> {
    volumes: &'a mut Volumes,
    blocker: &'a mut Blocker,
}

/// A finished set.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Written {
    /// The volumes that were written, in order.
    pub images: Vec<Image>,
    /// The standard that they follow.
    pub standard: Standard,
    /// The levels that the set meets. Files that it had already are judged only by their formats
    /// and by which labels and fields they have.
    pub levels: Vec<Level>,
}

impl Writer {
    /// Starts a new set. If it is finished with no file, its volume is initialised.
    ///
    /// # Errors
    ///
    /// A setting is wrong, or the first volume is protected or cannot be mounted.
    pub fn create(set: &NewSet, destination: Destination) -> Result<Self, Error> {
        Self::create_with_inputs(set, destination, Vec::new())
    }

    /// Appends after the last file of a set. Only the last volume has to be given.
    ///
    /// Further volumes are stored like that one: in numbered files in the same folder, or in
    /// memory.
    ///
    /// # Errors
    ///
    /// A setting is wrong, or the set is protected, damaged or not labelled.
    pub fn append(set: &NewSet, images: impl IntoIterator<Item = Image>) -> Result<Self, Error> {
        Self::append_with_inputs(set, images.into_iter().collect(), Vec::new())
    }

    pub(super) fn create_with_inputs(
        set: &NewSet,
        destination: Destination,
        inputs: Vec<PathBuf>,
    ) -> Result<Self, Error> {
        Ok(Self::new(set, Volumes::create(set, VolumeSupply::new(destination, inputs))?))
    }

    pub(super) fn append_with_inputs(
        set: &NewSet,
        images: Vec<Image>,
        inputs: Vec<PathBuf>,
    ) -> Result<Self, Error> {
        let (existing, lock) = ExistingSet::lock_and_read(images, set)?;
        let mut writer = Self::new(set, Volumes::append(set, &existing, inputs, lock)?);
        if let Some(last) = existing.files.last() {
            // GOST 3.5.1
            if set.set_id.as_ref().is_some_and(|id| *id != last.header.set_id) {
                return Err(InvalidSetting::OtherSetId(last.header.set_id.clone()).into());
            }
            writer.set_id.clone_from(&last.header.set_id);
            writer.previous = Some((last.number, last.header.expires));
        }
        existing.files.iter().for_each(|file| writer.levels.add_earlier(file));
        writer.earlier = existing.files.into_iter().map(|file| file.header).collect();
        Ok(writer)
    }

    fn new(set: &NewSet, volumes: Volumes) -> Self {
        let labelling = &volumes.labelling;
        let first = volumes.ids.first().filter(|_| labelling.fills_set_id());
        Self {
            set_id: set.set_id.as_ref().or(first).cloned().unwrap_or_default(),
            levels: Levels::new(labelling),
            volumes,
            blocker: None,
            previous: None,
            earlier: Vec::new(),
        }
    }

    /// Ends the previous file, and starts another.
    ///
    /// # Errors
    ///
    /// A setting is wrong or the level forbids the file, which leaves the set as it was; or a
    /// volume fails.
    pub fn file(&mut self, file: &NewFile) -> Result<FileWriter<'_>, Error> {
        let file = &*self.with_required_labels(file);
        let about = |error: Error| error.about(format_args!("file \"{}\"", file.name));
        let number = self.previous.map_or(1, |(number, _)| number.saturating_add(1));
        let shape = self.shape(file).map_err(about)?;
        let labelling = &self.volumes.labelling;
        let labels =
            FileLabels::new(labelling, file, &shape, &self.set_id, number).map_err(about)?;
        self.check_order(number, file.expires).map_err(about)?;
        let mut levels = self.levels.clone();
        levels.add(labelling, file, shape.format, &self.set_id);
        levels.verify()?;

        let (code, pads) = (labelling.code, labelling.standard != Standard::Ibm);
        self.end_data()?;
        self.volumes.start_file(labels)?;
        (self.levels, self.previous) = (levels, Some((number, file.expires)));
        let blocker = self.blocker.insert(Blocker::new(&file.name, shape, code, pads));
        Ok(FileWriter { volumes: &mut self.volumes, blocker })
    }

    /// Ends the last file and the set, and gives the images their names.
    ///
    /// # Errors
    ///
    /// The last record is unfinished, or a volume fails.
    pub fn finish(mut self) -> Result<Written, Error> {
        self.end_data()?;
        let standard = self.volumes.labelling.standard;
        let images = self.volumes.finish(self.previous.is_some())?;
        Ok(Written { images, standard, levels: self.levels.met() })
    }

    fn with_required_labels<'a>(&self, file: &'a NewFile) -> Cow<'a, NewFile> {
        if !file.has_second_labels() && self.labelling().requires_second_labels() {
            Cow::Owned(file.clone().second_labels(true))
        } else {
            Cow::Borrowed(file)
        }
    }

    fn end_data(&mut self) -> Result<(), Error> {
        self.blocker.as_mut().map_or(Ok(()), |blocker| blocker.finish(&mut self.volumes))
    }

    fn check_order(&self, number: u32, expires: Option<Date>) -> Result<(), Error> {
        let rank =
            |date: Option<Date>| date.map(|it| (it.is_never(), it.calendar())).unwrap_or_default();
        let is_later = self.previous.is_some_and(|(_, before)| rank(expires) > rank(before));
        if number as usize > limits::FILES {
            Err(InvalidSetting::TooManyFiles.into())
        } else if is_later && self.labelling().standard.has_levels() {
            Err(InvalidSetting::ExpiryOrder.into())
        } else {
            Ok(())
        }
    }

    pub(super) fn shape(&self, file: &NewFile) -> Result<BlockShape, Error> {
        let shape = BlockShape::of(&self.with_required_labels(file), self.labelling().standard)?;
        let (length, longest) = (shape.block_length, self.volumes.longest_block());
        if length > longest {
            return Err(InvalidSetting::BlockOverContainer { length, longest }.into());
        }
        Ok(shape)
    }

    /// Checks all files against the level before any is written. The level that an error suggests
    /// then suits all of them.
    pub(super) fn preflight<'a>(
        &self,
        files: impl Iterator<Item = &'a NewFile>,
    ) -> Result<(), Error> {
        let mut levels = self.levels.clone();
        for file in files {
            let about = |error: Error| error.about(format_args!("file \"{}\"", file.name));
            let format = self.shape(file).map_err(about)?.format;
            levels.add(self.labelling(), &self.with_required_labels(file), format, &self.set_id);
        }
        levels.verify()
    }

    pub(super) fn labelling(&self) -> &Labelling {
        &self.volumes.labelling
    }

    pub(super) fn earlier(&self) -> &[Header] {
        &self.earlier
    }
}

impl FileWriter<'_> {
    /// Writes a record, or the end of one begun with [`write_part`](Self::write_part).
    ///
    /// # Errors
    ///
    /// [`Error::Record`] if the format cannot hold the record, in which case the file can still be
    /// continued; or a volume fails.
    #[inline]
    pub fn write_record(&mut self, data: &[u8]) -> Result<(), Error> {
        self.blocker.put(data, true, self.volumes)
    }

    /// Writes the start or the middle of a record, so that the whole record never has to be in
    /// memory.
    ///
    /// # Errors
    ///
    /// As [`write_record`](Self::write_record).
    #[inline]
    pub fn write_part(&mut self, data: &[u8]) -> Result<(), Error> {
        self.blocker.put(data, false, self.volumes)
    }
}
