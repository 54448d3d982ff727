//! [`Plan`] and the methods that set it up.

use std::fmt;
use std::io::Read;
use std::path::PathBuf;

use super::input::Input;
use crate::tape::write::progress::Progress;
use crate::tape::write::{Error, NewFile, NewSet, TextEncoding};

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
    pub(super) set: NewSet,
    pub(super) defaults: NewFile,
    pub(super) encoding: Option<TextEncoding>,
    pub(super) entries: Vec<Entry>,
    pub(super) namesake: Namesake,
    /// The plan file.
    pub(super) origin: Option<PathBuf>,
    pub(super) progress: Progress<'a>,
    pub(super) warnings: Warnings<'a>,
}

type Warn<'a> = dyn FnMut(&str) + 'a;

#[derive(Default)]
pub(super) struct Warnings<'a> {
    /// Warnings about the plan file. They are found before a listener can be set.
    pub(super) waiting: Vec<String>,
    pub(super) listener: Option<Box<Warn<'a>>>,
}

impl Warnings<'_> {
    pub(super) fn give(&mut self, warning: &str) {
        self.listener.iter_mut().for_each(|listener| listener(warning));
    }
}

impl fmt::Debug for Warnings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Warnings").field("waiting", &self.waiting).finish_non_exhaustive()
    }
}

#[derive(Debug)]
pub(super) struct Entry {
    pub(super) path: PathBuf,
    pub(super) file: NewFile,
    pub(super) encoding: Option<TextEncoding>,
    /// The copy of a stream. If there is one, `path` is only its name.
    pub(super) stream: Option<Input>,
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
}
