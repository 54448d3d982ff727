//! Joins the sections of a set's volumes into files.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::open_file::OpenFile;
use super::walk::Walk;
use super::{Ending, Event, Header, Options, Problem, ProblemKind, Section, Volume, order};
use crate::Code;
use crate::host::Printable;
use crate::tape::deblock::Pieces;
use crate::tape::drive;
use crate::tape::image::{self, Image};

/// Why a set cannot be read. Damage is never an error: it is a [`Problem`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No image was given.
    #[error("no image was given")]
    NoImage,
    /// An image cannot be opened, or is not a tape.
    #[error(transparent)]
    Image(#[from] image::Error),
    /// The host failed to read an image.
    #[error("{}: cannot read the image", Printable(.path.display()))]
    #[non_exhaustive]
    Drive {
        /// The image.
        path: PathBuf,
        /// The failure.
        source: drive::Error,
    },
}

/// Reads the volumes of a set in order. See the [module](super) for an example.
#[derive(Debug)]
pub struct Reader {
    options: Options,
    images: Vec<Image>,
    walk: Walk,
    events: VecDeque<Event>,
    file: Option<OpenFile>,
    /// The number of the file before, unless that file closed its set.
    previous: Option<u32>,
    /// Whether a section has begun on this volume.
    volume_used: bool,
    /// Whether the last block given out holds data of `file`.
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

    pub(super) fn with_options(images: Vec<Image>, options: Options) -> Result<Self, Error> {
        // A misspelt name should stop the work before any of it is done.
        for image in &images {
            image.mount()?;
        }
        Self::in_order(order::as_one_set(images, &options), options)
    }

    fn in_order(images: Vec<Image>, options: Options) -> Result<Self, Error> {
        let walk = Walk::start(images.first().ok_or(Error::NoImage)?, 0, &options)?;
        Ok(Self {
            options,
            images,
            walk,
            events: VecDeque::new(),
            file: None,
            previous: None,
            volume_used: false,
            in_data: false,
            ended: false,
        })
    }

    /// Another reader of the same set, at its start.
    pub(crate) fn afresh(&self) -> Result<Self, Error> {
        Self::in_order(self.images.clone(), self.options.clone())
    }

    /// The same set at its start, with one more amendment of its headers.
    pub(crate) fn amended(
        self,
        amendment: impl Fn(&mut Header) + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        Self::in_order(self.images, self.options.amend(amendment))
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

    fn next_volume(&mut self) -> Result<(), Error> {
        let index = self.walk.volume().index + 1;
        let Some(image) = self.images.get(index) else {
            self.ended = true;
            return Ok(());
        };
        self.walk = Walk::start(image, index, &self.options)?;
        self.volume_used = false;
        if self.file.is_none() {
            self.previous = None;
        }
        Ok(())
    }

    fn pass_on(&mut self, event: Event) {
        match event {
            Event::SectionStart(section) => self.start_section(&section),
            Event::SectionEnd(section) => {
                let is_last = section.ending == Ending::File || section.past_end;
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
            && file.goes_on_in(section, volume)
        {
            self.events.push_back(Event::SectionStart(Box::new(section.clone())));
            file.go_on(section, volume, &mut self.events);
            return;
        }

        self.end_file();
        let volume = self.walk.volume();
        let expected = self.previous.map_or(1, |previous| previous.saturating_add(1));
        let mut file = OpenFile::new(section, volume, expected, &self.options);
        self.events.push_back(Event::FileStart(Box::new(file.so_far().clone())));
        self.events.push_back(Event::SectionStart(Box::new(section.clone())));

        let (number, at) = (file.so_far().number, section.offset);
        let mut report = |problem: Problem| file.report(problem.on(volume), &mut self.events);
        match section.header.section() {
            1 if number > expected && self.previous.is_some() && !section.past_end => {
                let message =
                    format!("file {expected} is not here; the next is numbered {number:04}");
                report(Problem::new(ProblemKind::Numbering, at, message).about("gap"));
            }
            1 if number != expected && !section.past_end => {
                let message = format!("file {expected} by its place is numbered {number:04}");
                report(Problem::new(ProblemKind::Numbering, at, message));
            }
            1 => {}
            first if opens_volume || section.past_end => {
                let message = format!(
                    "this is section {first} of the file; give the volume before it as well"
                );
                report(Problem::new(ProblemKind::MissingVolume, at, message));
            }
            first => {
                let message = format!("a file that starts within a volume has section {first:04}");
                report(Problem::new(ProblemKind::Numbering, at, message).about("section"));
            }
        }
        self.previous = Some(number);
        self.file = Some(file);
    }

    fn end_file(&mut self) {
        if let Some(file) = self.file.take() {
            file.end(&mut self.events);
        }
    }
}
