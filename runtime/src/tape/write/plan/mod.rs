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

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};

use input::Input;
pub use report::{Report, Source};

use super::destination::{numbered, whole_set};
use super::progress::Progress;
use super::{Destination, Error, NewFile, NewSet, TextEncoding, Writer};
use crate::tape::image::Image;

/// Files of the host, and how they are to be recorded.
///
/// Each line of a text file becomes a record, and any other file is recorded byte for byte. If no
/// format is set, each file gets the simplest format that can hold it.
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
    warnings: Warnings<'a>,
}

type Warn<'a> = dyn FnMut(&str) + 'a;

#[derive(Default)]
struct Warnings<'a> {
    /// Warnings about the plan file. They are found before a listener can be set.
    waiting: Vec<String>,
    listener: Option<Box<Warn<'a>>>,
}

impl Warnings<'_> {
    fn give(&mut self, warning: &str) {
        self.listener.iter_mut().for_each(|listener| listener(warning));
    }
}

impl fmt::Debug for Warnings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Warnings").field("waiting", &self.waiting).finish_non_exhaustive()
    }
}

#[derive(Debug)]
struct Entry {
    path: PathBuf,
    file: NewFile,
    encoding: Option<TextEncoding>,
    /// The copy of a stream. If there is one, `path` is only its name.
    stream: Option<Input>,
}

/// What to do with a file that has the same name as an earlier file in the set.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Namesake {
    /// It is given a different name.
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
        let path = path.as_ref();
        let plan =
            Self::from_source(&metka_spec::Source::read(path)?, path.parent().unwrap_or(path))?;
        Ok(Self { origin: Some(path.to_owned()), ..plan })
    }

    /// Like [`read`](Self::read), for text that is already in memory.
    #[doc(hidden)]
    pub fn from_source(source: &metka_spec::Source, folder: &Path) -> Result<Self, Error> {
        syntax::parse(source, folder)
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
        self.entries.push(Entry { path: path.into(), file, encoding: None, stream: None });
        self
    }

    /// Adds what a stream holds, as if it were a file called `name`.
    #[doc(hidden)]
    pub fn stream(mut self, name: impl Into<PathBuf>, stream: impl Read) -> Result<Self, Error> {
        let path = name.into();
        let stream = Some(Input::stream(&path, stream).map_err(|cause| Error::io(&path, cause))?);
        self.entries.push(Entry { path, file: NewFile::default(), encoding: None, stream });
        Ok(self)
    }

    /// Calls `listener` for each setting that is applied but is probably a mistake: a date of six
    /// digits or a capacity such as `"720m"` in the plan file, or another encoding given for a file
    /// that is valid UTF-8.
    pub fn on_warning(mut self, mut listener: impl FnMut(&str) + 'a) -> Self {
        self.warnings.waiting.drain(..).for_each(|warning| listener(&warning));
        self.warnings.listener = Some(Box::new(listener));
        self
    }

    /// Sets what to do with a file that has the same name as an earlier file.
    pub fn namesake(self, namesake: Namesake) -> Self {
        Self { namesake, ..self }
    }

    /// Calls `report` periodically with the bytes read, and with their total if it is known.
    pub fn progress(self, report: impl FnMut(u64, Option<u64>) + 'a) -> Self {
        Self { progress: Progress::new(report), ..self }
    }

    /// Writes a new set. With no files, it initialises a volume.
    ///
    /// # Errors
    ///
    /// A file cannot be read or recorded as planned, or [`Writer::create`] fails.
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
    /// A file cannot be read or recorded as planned, or [`Writer::append`] fails.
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
        let files = self.entries.iter().filter(|entry| entry.stream.is_none());
        files.map(|entry| &entry.path).chain(&self.origin).cloned().collect()
    }
}
