//! The report of a plan.

use std::path::PathBuf;

use serde::{Serialize, Serializer};

use super::notes::Note;
use crate::tape::Hint;
use crate::tape::read::{Listing, lossy_path};
use crate::{Level, Standard};

/// What a [`Plan`](super::Plan) wrote.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The whole set, as read back from its images.
    #[serde(flatten)]
    pub listing: Listing,
    /// The standard that it follows.
    pub standard: Standard,
    /// As [`Written::levels`](crate::tape::write::Written::levels).
    pub levels: Vec<Level>,
    /// The host files, in the order in which they were recorded.
    pub sources: Vec<Source>,
    /// Files that are named like further volumes of the set, but do not belong to it.
    #[serde(serialize_with = "lossy_paths")]
    pub left_over: Vec<PathBuf>,
}

/// A host file that was recorded.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Source {
    /// Where it is on the host.
    #[serde(serialize_with = "lossy_path")]
    pub path: PathBuf,
    /// Its identifier on the tape.
    pub name: String,
    /// Whether it was recorded byte for byte rather than line by line.
    pub binary: bool,
    /// Notes on a changed name, and on each way in which a default extraction will differ from the
    /// original. [`hints`](Self::hints) says what the caller can do about each.
    pub notes: Vec<String>,
    #[serde(skip)]
    hints: Vec<Option<Hint>>,
}

impl Source {
    pub(super) fn new(path: PathBuf, name: String, binary: bool) -> Self {
        Self { path, name, binary, notes: Vec::new(), hints: Vec::new() }
    }

    pub(super) fn add_note(&mut self, note: &Note) {
        self.notes.push(note.to_string());
        self.hints.push(note.hint());
    }

    /// The hint for each of the [`notes`](Self::notes), in the same order.
    pub fn hints(&self) -> &[Option<Hint>] {
        &self.hints
    }
}

fn lossy_paths<S: Serializer>(paths: &[PathBuf], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(paths.iter().map(|path| path.to_string_lossy()))
}
