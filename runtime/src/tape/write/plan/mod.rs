//! Records files of the host on a set.

mod choose;
mod feed;
mod input;
mod names;
mod report;
mod run;
mod survey;
mod syntax;
mod text;

use std::path::{Path, PathBuf};

pub use report::{Report, Source};
pub use text::TextEncoding;

use super::destination::{numbered, whole_set};
use super::progress::Progress;
use super::{Destination, Error, NewFile, NewSet, Writer};
use crate::tape::image::Image;

/// Files of the host, and how they are to be recorded.
///
/// Text becomes a record a line, and anything else is recorded byte for byte. Where no format is
/// set, each file gets the simplest that holds it.
///
/// ```no_run
/// use metka::tape::write::{Destination, NewSet, Plan};
///
/// let plan = Plan::new().set(NewSet::new().volume_id("PAY001")).file("wages.txt");
/// let report = plan.create(Destination::file("pay.tap"))?;
/// println!("{:?}", report.levels);
/// # Ok::<(), metka::tape::write::Error>(())
/// ```
#[derive(Debug, Default)]
#[must_use]
pub struct Plan<'a> {
    set: NewSet,
    defaults: NewFile,
    encoding: Option<TextEncoding>,
    entries: Vec<Entry>,
    namesake: Namesake,
    /// The plan file.
    origin: Option<PathBuf>,
    progress: Progress<'a>,
}

#[derive(Debug)]
struct Entry {
    path: PathBuf,
    file: NewFile,
    encoding: Option<TextEncoding>,
}

/// What becomes of a file that is named like one before it in the set.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Namesake {
    /// It gets a name of its own.
    #[default]
    Rename,
    /// It is the next generation of that file (GOST 3.5.4).
    NextGeneration,
    /// It is the next version of that file's generation (GOST 3.5.5).
    NextVersion,
}

impl<'a> Plan<'a> {
    /// A plan with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a plan file. The paths in it start from its folder.
    ///
    /// # Errors
    ///
    /// The file cannot be read or has a mistake.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        syntax::read(path.as_ref())
    }

    /// Adds settings for the set. They overrule those that the plan has.
    pub fn set(self, set: NewSet) -> Self {
        Self { set: set.or(self.set), ..self }
    }

    /// Adds settings for every file that has none of its own. They overrule the defaults that the
    /// plan has, and the name is not used.
    pub fn defaults(self, defaults: NewFile) -> Self {
        Self { defaults: defaults.or(&self.defaults), ..self }
    }

    /// Names the encoding of text that has no byte-order mark. By default it is UTF-8.
    pub fn encoding(self, encoding: TextEncoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Adds a file, under the valid identifier that is closest to its name.
    pub fn file(self, path: impl Into<PathBuf>) -> Self {
        self.file_as(path, NewFile::default())
    }

    /// Adds a file with settings of its own. If they have no name, it is named as by
    /// [`file`](Self::file).
    pub fn file_as(mut self, path: impl Into<PathBuf>, file: NewFile) -> Self {
        self.entries.push(Entry { path: path.into(), file, encoding: None });
        self
    }

    /// Says what becomes of a file that is named like one before it.
    pub fn namesake(self, namesake: Namesake) -> Self {
        Self { namesake, ..self }
    }

    /// Calls `report` now and then with the bytes read, and with their total if it is known.
    pub fn progress(self, report: impl FnMut(u64, Option<u64>) + 'a) -> Self {
        Self { progress: Progress::new(report), ..self }
    }

    /// Writes a new set. With no files, it initialises a volume.
    ///
    /// # Errors
    ///
    /// A file cannot be read or recorded as planned, or as [`Writer::create`].
    pub fn create(self, destination: Destination) -> Result<Report, Error> {
        let writer = Writer::create_apart(&self.set, destination, self.inputs())?;
        let mut report = self.run(writer, Vec::new())?;
        let volumes = &report.listing.volumes;
        let further =
            (volumes.len() + 1..).map_while(|at| Some(numbered(&volumes.first()?.path, at)));
        report.left_over = further.take_while(|path| path.is_file()).collect();
        Ok(report)
    }

    /// Adds the files to the set that `image` is a volume of. Its other volumes are looked for
    /// among the numbered files beside it.
    ///
    /// # Errors
    ///
    /// A file cannot be read or recorded as planned, or as [`Writer::append`].
    pub fn append(self, image: Image) -> Result<Report, Error> {
        if self.entries.is_empty() {
            return Err(Error::setting("there is no file to add"));
        }
        let mut volumes = whole_set(image);
        let writer = Writer::append_apart(&self.set, volumes.clone(), self.inputs())?;
        volumes.pop();
        self.run(writer, volumes)
    }

    fn inputs(&self) -> Vec<PathBuf> {
        self.entries.iter().map(|entry| &entry.path).chain(&self.origin).cloned().collect()
    }
}
