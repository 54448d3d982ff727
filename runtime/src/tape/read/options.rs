use std::fmt;
use std::sync::Arc;

use super::Header;
use crate::Code;

type Amendment = dyn Fn(&mut Header) + Send + Sync;

/// Options for reading a volume set, mainly to override what its labels say.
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

    /// The default options, which follow the labels. A labelled volume is read up to its closing
    /// marks, unless the next file of its set comes right after them. An unlabelled volume is read
    /// to its end.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the code of the data. It is also used for the labels, if it is of the same family
    /// (ASCII or EBCDIC). BCD and UTF-16 are of neither.
    pub fn code(mut self, code: Code) -> Self {
        self.code = Some(code);
        self
    }

    /// Treats labels as data, so that everything between two marks is a file.
    pub fn unlabelled(mut self, unlabelled: bool) -> Self {
        self.unlabelled = unlabelled;
        self
    }

    /// Continues reading after the closing marks, where an earlier recording may survive.
    pub fn past_end(mut self, past_end: bool) -> Self {
        self.past_end = past_end;
        self
    }

    /// Always stops at the closing marks, as the standards require, even if more files follow.
    #[doc(hidden)]
    pub fn stop_at_closing_marks(mut self) -> Self {
        self.stops_at_closing_marks = true;
        self
    }

    /// Sets how many files a [`Listing`](super::Listing) or an extraction may keep in memory. Four
    /// user labels, or 32 losses, count as one file. A [`Reader`](super::Reader) alone keeps no
    /// files, and has no limit.
    pub fn max_files(mut self, files: u64) -> Self {
        self.max_files = Some(files);
        self
    }

    /// Changes header fields of each file before its data is read. VOL1 cannot be changed (GOST
    /// 3.3), and the labels themselves are still reported as recorded.
    pub fn amend(mut self, amendment: impl Fn(&mut Header) + Send + Sync + 'static) -> Self {
        self.amendments.push(Arc::new(amendment));
        self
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
