use metka::tape::image::Image;
use metka::tape::read::{Event, Options};
use metka::{Level, Standard};

use crate::judge::Judge;
use crate::{Error, Report};

/// Checks one volume set by GOST 25752-83. Its volumes may be given in any order.
///
/// # Errors
///
/// As [`Checker::check`].
pub fn check(images: impl IntoIterator<Item = Image>) -> Result<Report, Error> {
    Checker::new().check(images)
}

/// The standard and the level by which tapes and tape software are judged.
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct Checker {
    pub(crate) standard: Standard,
    pub(crate) level: Option<Level>,
}

impl Default for Checker {
    fn default() -> Self {
        Self::new()
    }
}

impl Checker {
    /// A checker for GOST 25752-83 that accepts any level.
    pub fn new() -> Self {
        Self { standard: Standard::Gost, level: None }
    }

    /// Judges by this standard, which is one of [`STANDARDS`](crate::STANDARDS).
    pub fn standard(self, standard: Standard) -> Self {
        Self { standard, ..self }
    }

    /// Asks for this level. All four still get a verdict.
    pub fn level(self, level: Level) -> Self {
        Self { level: Some(level), ..self }
    }

    /// Checks one volume set in one pass. Its volumes may be given in any order.
    ///
    /// # Errors
    ///
    /// The standard has no levels, an image cannot be opened or is not a tape, or the set has more
    /// than [`Options::MAX_FILES`] files. Damage is no error: it is a finding.
    pub fn check(&self, images: impl IntoIterator<Item = Image>) -> Result<Report, Error> {
        self.check_watching(images, |_| {})
    }

    /// Like [`Self::check`], and also passes each of the reader's events to `watch`.
    pub(crate) fn check_watching(
        self,
        images: impl IntoIterator<Item = Image>,
        mut watch: impl FnMut(&Event),
    ) -> Result<Report, Error> {
        let mut judge = Judge::new(crate::with_levels(self.standard)?);
        let mut reader =
            Options::new().stop_at_closing_marks().open(images)?.join_marks().limit_files();
        while let Some(event) = reader.next_event()? {
            watch(&event);
            judge.take(event, reader.block());
        }
        Ok(judge.finish(self.level))
    }
}
