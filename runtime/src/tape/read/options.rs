use std::fmt;
use std::sync::Arc;

use super::{Error, Header, Reader};
use crate::Code;
use crate::tape::image::Image;

type Amendment = dyn Fn(&mut Header) + Send + Sync;

/// How to read a volume set, where the labels are not to be taken at their word.
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    pub(super) code: Option<Code>,
    pub(super) unlabelled: bool,
    pub(super) past_end: bool,
    pub(super) stops_at_closing_marks: bool,
    pub(super) max_files: Option<u64>,
    pub(super) amendments: Vec<Arc<Amendment>>,
}

impl Options {
    /// The default of [`max_files`](Self::max_files).
    pub const MAX_FILES: u64 = 100_000;

    /// Follows the labels in everything. A labelled volume is read up to its closing marks, unless
    /// the next file of its set stands right after them. An unlabelled one is read to its end.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the code of the data, and of the labels too if they can be in it.
    pub fn code(mut self, code: Code) -> Self {
        self.code = Some(code);
        self
    }

    /// Takes labels for data, so that whatever lies between two marks is a file.
    pub fn unlabelled(mut self, unlabelled: bool) -> Self {
        self.unlabelled = unlabelled;
        self
    }

    /// Reads on beyond the closing marks, where an earlier recording may survive.
    pub fn past_end(mut self, past_end: bool) -> Self {
        self.past_end = past_end;
        self
    }

    /// Takes the closing marks for the end whatever follows them, as the standards do.
    #[doc(hidden)]
    pub fn stop_at_closing_marks(mut self) -> Self {
        self.stops_at_closing_marks = true;
        self
    }

    /// Sets how many files a [`Listing`](super::Listing) or an extraction may keep in memory. Four
    /// user labels, or 32 losses, count as a file. A [`Reader`] alone keeps none, and has no limit.
    pub fn max_files(mut self, files: u64) -> Self {
        self.max_files = Some(files);
        self
    }

    /// Replaces header fields of each file before its data is read. VOL1 is out of reach, as
    /// GOST 3.3 requires, and the labels themselves are still reported as they stand.
    pub fn amend(mut self, amendment: impl Fn(&mut Header) + Send + Sync + 'static) -> Self {
        self.amendments.push(Arc::new(amendment));
        self
    }

    /// Opens the volumes of a set, given in any order.
    ///
    /// # Errors
    ///
    /// There is no image, or one of them cannot be opened or is not a tape.
    pub fn open(&self, images: impl IntoIterator<Item = Image>) -> Result<Reader, Error> {
        Reader::with_options(images.into_iter().collect(), self.clone())
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("code", &self.code)
            .field("unlabelled", &self.unlabelled)
            .field("past_end", &self.past_end)
            .finish_non_exhaustive()
    }
}
