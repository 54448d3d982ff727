//! Joins the sections of a set's volumes into files.

use std::collections::VecDeque;

use super::numbering::Numbering;
use super::open_file::OpenFile;
use super::walk::Walk;
use super::{Ending, Error, Event, File, Header, Options, Section, Volume, order};
use crate::Code;
use crate::tape::deblock::Pieces;
use crate::tape::image::Image;

/// Reads the volumes of a set in order. See the [module](super) for an example.
#[derive(Debug)]
pub struct Reader {
    options: Options,
    images: Vec<Image>,
    walk: Walk,
    events: VecDeque<Event>,
    file: Option<OpenFile>,
    numbering: Numbering,
    /// The total [`File::weight`] of the files so far, if the number of files is limited.
    kept: Option<u64>,
    /// Whether a section has begun on this volume.
    volume_used: bool,
    /// Whether the last block returned holds data of `file`.
    in_data: bool,
    ended: bool,
}

impl Reader {
    /// Opens the volumes of a set, given in any order, with the default [`Options`].
    ///
    /// # Errors
    ///
    /// There is no image, or one of them cannot be opened or is not a tape.
    pub fn new(images: impl IntoIterator<Item = Image>) -> Result<Self, Error> {
        Options::new().open(images)
    }

    fn with_options(images: Vec<Image>, options: Options) -> Result<Self, Error> {
        // Open every image first, so that a wrong path fails before any work is done.
        for image in &images {
            image.mount()?;
        }
        Self::of_sorted(order::sort_one_set(images, &options), options)
    }

    fn of_sorted(images: Vec<Image>, options: Options) -> Result<Self, Error> {
        let walk = Walk::start(images.first().ok_or(Error::NoImage)?, 0, &options)?;
        Ok(Self {
            options,
            images,
            walk,
            events: VecDeque::new(),
            file: None,
            numbering: Numbering::default(),
            kept: None,
            volume_used: false,
            in_data: false,
            ended: false,
        })
    }

    /// Reports a long run of marks in a few events, so that a tail of zeros is read as fast as
    /// data.
    #[doc(hidden)]
    #[must_use]
    pub fn join_marks(mut self) -> Self {
        self.walk.join_marks();
        self
    }

    /// Applies [`Options::max_files`], for a caller who keeps every file.
    #[doc(hidden)]
    #[must_use]
    pub fn limit_files(self) -> Self {
        Self { kept: self.kept.or(Some(0)), ..self }
    }

    /// Opens a second reader at the start of the same set. The new reader joins runs of marks.
    pub(crate) fn reopen(&self) -> Result<Self, Error> {
        Self::of_sorted(self.images.clone(), self.options.clone()).map(Self::join_marks)
    }

    /// Divides the blocks of the file that has just started into fixed records.
    pub(crate) fn set_record_length(&mut self, length: usize) {
        self.file.iter_mut().for_each(|file| file.set_record_length(length));
    }

    /// Restarts the reader with one more amendment of the headers.
    pub(crate) fn amended(
        self,
        amendment: impl Fn(&mut Header) + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        Self::of_sorted(self.images, self.options.amend(amendment))
    }

    /// The images in reading order.
    pub fn images(&self) -> &[Image] {
        &self.images
    }

    /// The next event, or `None` after the last volume.
    ///
    /// # Errors
    ///
    /// The host failed to read an image.
    pub fn next_event(&mut self) -> Result<Option<Event>, Error> {
        loop {
            if let Some(event) = self.events.pop_front() {
                if let Event::FileEnd(file) = &event {
                    self.count_file(file)?;
                }
                return Ok(Some(event));
            }
            if self.ended {
                return Ok(None);
            }
            self.in_data = false;
            match self.walk.next_event()? {
                Some(Event::Block(block)) => {
                    if let Some(file) = &mut self.file {
                        file.add_block(
                            block,
                            self.walk.block(),
                            self.walk.volume(),
                            &mut self.events,
                        );
                        self.in_data = true;
                    }
                    return Ok(Some(Event::Block(block)));
                }
                Some(event) => self.pass_on(event),
                None => self.next_volume()?,
            }
        }
    }

    /// The bytes of the last [`Event::Block`] or [`Event::Stray`], until the next event.
    pub fn block(&self) -> &[u8] {
        self.walk.block()
    }

    /// The records in the last [`Event::Block`], until the next event.
    pub fn pieces(&self) -> Pieces<'_> {
        match &self.file {
            Some(file) if self.in_data => file.pieces(self.walk.block()),
            _ => Pieces::none(),
        }
    }

    /// The volume being read.
    pub fn volume(&self) -> &Volume {
        self.walk.volume()
    }

    pub(crate) fn named_code(&self) -> Option<Code> {
        self.options.code
    }

    fn count_file(&mut self, file: &File) -> Result<(), Error> {
        let Some(kept) = &mut self.kept else { return Ok(()) };
        let limit = self.options.max_files.unwrap_or(Options::MAX_FILES);
        *kept += file.weight();
        if *kept > limit.saturating_mul(File::WEIGHT) {
            return Err(Error::TooManyFiles { path: self.volume().path.clone(), limit });
        }
        Ok(())
    }

    fn next_volume(&mut self) -> Result<(), Error> {
        let index = self.walk.volume().index + 1;
        let Some(image) = self.images.get(index) else {
            self.ended = true;
            return Ok(());
        };
        let before = std::mem::replace(&mut self.walk, Walk::start(image, index, &self.options)?);
        if before.joins_marks() {
            self.walk.join_marks();
        }
        self.volume_used = false;
        Ok(())
    }

    fn pass_on(&mut self, event: Event) {
        match event {
            Event::SectionStart(section) => self.start_section(&section),
            Event::SectionEnd(section) => {
                let is_last = section.ending == Ending::File || section.is_old;
                if let Some(file) = &mut self.file {
                    file.end_section(&section, self.walk.volume());
                }
                self.events.push_back(Event::SectionEnd(section));
                if is_last {
                    self.end_file();
                }
            }
            Event::Problem(problem) => match &mut self.file {
                Some(file) if file.in_section() => file.report(*problem, &mut self.events),
                _ => self.events.push_back(Event::Problem(problem)),
            },
            Event::VolumeEnd(volume) => {
                if volume.index + 1 == self.images.len() {
                    self.end_file();
                }
                self.events.push_back(Event::VolumeEnd(volume));
            }
            event => self.events.push_back(event),
        }
    }

    fn start_section(&mut self, section: &Section) {
        let opens_volume = !std::mem::replace(&mut self.volume_used, true);
        let volume = self.walk.volume();
        if let Some(file) = &mut self.file
            && opens_volume
            && file.continues_in(section, volume)
        {
            self.events.push_back(Event::SectionStart(Box::new(section.clone())));
            file.continue_in(section, volume, &mut self.events);
            return;
        }

        if opens_volume && self.file.is_none() {
            self.numbering.change_volume(&section.header);
        }
        self.end_file();
        let volume = self.walk.volume();
        let mut file = OpenFile::new(section, volume, self.numbering.due(), &self.options);
        // A gap means that other files are lost, so report it before this file starts.
        let gap = self.numbering.gap_before(section);
        let problem = self.numbering.take(section, opens_volume).filter(|_| gap.is_none());
        self.events.extend(gap.map(|gap| Event::Problem(Box::new(gap.on(volume)))));
        self.events.push_back(Event::FileStart(Box::new(file.so_far().clone())));
        self.events.push_back(Event::SectionStart(Box::new(section.clone())));
        if let Some(problem) = problem {
            file.report(problem.on(volume), &mut self.events);
        }
        self.file = Some(file);
    }

    fn end_file(&mut self) {
        if let Some(file) = self.file.take() {
            file.end(&mut self.events);
        }
    }
}

impl Options {
    /// Opens the volumes of a set, given in any order.
    ///
    /// # Errors
    ///
    /// There is no image, or one of them cannot be opened or is not a tape.
    pub fn open(&self, images: impl IntoIterator<Item = Image>) -> Result<Reader, Error> {
        Reader::with_options(images.into_iter().collect(), self.clone())
    }
}
