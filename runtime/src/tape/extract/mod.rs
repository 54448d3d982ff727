//! Copies the files of a volume set into a folder.
//!
//! ```no_run
//! use metka::tape::extract::Extraction;
//! use metka::tape::image::Image;
//! use metka::tape::read::Reader;
//!
//! let reader = Reader::new([Image::file("payroll.tap")])?;
//! for extracted in Extraction::new("out").run(reader)?.files {
//!     println!("{:?}, complete: {}", extracted.path, extracted.file.complete);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cards;
mod contents;
mod copy;
mod error;
mod jsonl;
mod lines;
mod mode;
mod notes;
mod output;
mod run;
mod sniff;
mod table;

use std::path::PathBuf;

pub use error::Error;
pub use mode::Mode;
use serde::{Serialize, Serializer};

use super::read::{File, Listing, Reader};
use crate::Code;
use crate::interpret::Codec;

/// What to extract, where to, and in what form.
#[derive(Debug, Clone)]
#[must_use]
pub struct Extraction {
    folder: PathBuf,
    mode: Mode,
    wanted: Vec<String>,
    layout: Option<Codec>,
    trim: bool,
    overwrite: bool,
}

/// A file of the set, and what became of it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Extracted {
    /// The file as the reader found it. It is also marked incomplete if characters had to be
    /// replaced.
    #[serde(flatten)]
    pub file: File,
    /// Where it was written, unless it was not asked for.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "lossy_path")]
    pub path: Option<PathBuf>,
    /// The form in which it was written: never [`Mode::Auto`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mode: Option<Mode>,
    /// The code from which its text was decoded.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<Code>,
}

impl Extraction {
    /// Extracts every file into `folder`, which is made if need be, in [`Mode::Auto`].
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        let (folder, mode) = (folder.into(), Mode::Auto);
        Self { folder, mode, wanted: Vec::new(), layout: None, trim: false, overwrite: false }
    }

    /// Chooses the form of the files written.
    pub fn mode(mut self, mode: Mode) -> Self {
        self.mode = mode;
        self
    }

    /// Extracts only the files with this number or name, ignoring case. Call it again to select
    /// more files.
    pub fn file(mut self, number_or_name: impl Into<String>) -> Self {
        self.wanted.push(number_or_name.into());
        self
    }

    /// Decodes each record with a layout, for [`Mode::Csv`] or [`Mode::Jsonl`]. Under
    /// [`Mode::Auto`] it gives CSV.
    pub fn layout(mut self, layout: Codec) -> Self {
        self.layout = Some(layout);
        self
    }

    /// Drops the blanks at the end of each line of text.
    pub fn trim(mut self, trim: bool) -> Self {
        self.trim = trim;
        self
    }

    /// Replaces files that are already in the folder. An image being read is never replaced.
    pub fn overwrite(mut self, overwrite: bool) -> Self {
        self.overwrite = overwrite;
        self
    }

    /// Reads the set from its start and writes the files. A damaged one is written as far as it can
    /// be read, and is marked incomplete.
    ///
    /// # Errors
    ///
    /// An output file already exists, in which case nothing is written; a selected file is not in
    /// the set; the set has [too many files](super::read::Options::max_files); or the host fails to
    /// read or write.
    pub fn run(&self, reader: Reader) -> Result<Listing<Extracted>, Error> {
        run::run(self, reader)
    }
}

#[expect(clippy::ref_option, reason = "serde passes a reference to the field")]
fn lossy_path<S: Serializer>(path: &Option<PathBuf>, serializer: S) -> Result<S::Ok, S::Error> {
    path.as_ref().map(|path| path.to_string_lossy()).serialize(serializer)
}
