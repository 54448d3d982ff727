use std::collections::HashMap;

use serde::Serialize;

use super::{Error, Event, File, Problem, ProblemKind, Reader, Severity, Topic, Volume};

/// The volumes and files of a set, and the problems found in it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Listing<F = File> {
    /// The volumes in reading order.
    pub volumes: Vec<Volume>,
    /// The files in tape order.
    pub files: Vec<F>,
    /// The problems. A repeated quirk is listed once. Damage is listed at each place, up to
    /// [`Listing::PROBLEMS_KEPT`] times for each kind, and the last entry counts the rest.
    pub problems: Vec<Problem>,
    /// For each kind and topic: how many are kept, and the index of the last.
    #[serde(skip)]
    kept: HashMap<(ProblemKind, Severity, Topic), (usize, usize)>,
}

impl<F> Default for Listing<F> {
    fn default() -> Self {
        Self { volumes: Vec::new(), files: Vec::new(), problems: Vec::new(), kept: HashMap::new() }
    }
}

impl Listing {
    /// How many problems of one kind are listed singly.
    pub const PROBLEMS_KEPT: usize = 1000;

    /// Reads a set to its end.
    ///
    /// # Errors
    ///
    /// An image cannot be read from the host, or the set has more files than
    /// [`Options::max_files`](super::Options::max_files) allows. Damage is no error.
    pub fn read(reader: Reader) -> Result<Self, Error> {
        let (mut reader, mut listing) = (reader.join_marks().limit_files(), Self::default());
        while let Some(event) = reader.next_event()? {
            listing.add(&event);
        }
        Ok(listing)
    }

    /// Adds an event to the listing. Use it if you also process the reader's events yourself.
    pub fn add(&mut self, event: &Event) {
        match event {
            Event::VolumeEnd(volume) => self.volumes.push(Volume::clone(volume)),
            Event::FileEnd(file) => self.files.push(File::clone(file)),
            Event::Problem(problem) => self.add_problem(problem),
            _ => {}
        }
    }
}

impl<F> Listing<F> {
    /// Whether no problem is damage.
    pub fn is_sound(&self) -> bool {
        !self.problems.iter().any(Problem::is_damage)
    }

    pub(crate) fn add_problem(&mut self, problem: &Problem) {
        // These notes are listed for every file, because the user must act on each file separately.
        use ProblemKind::{KeptAsData, NotAsDeclared, OldData};
        let by_file = matches!(problem.kind, NotAsDeclared | OldData | KeptAsData);
        let once = problem.severity == Severity::Note && !by_file;
        let limit = if once { 1 } else { Listing::PROBLEMS_KEPT };
        let (kept, last) =
            self.kept.entry((problem.kind, problem.severity, problem.topic)).or_default();
        if *kept < limit {
            *kept += 1;
            *last = self.problems.len();
            self.problems.push(problem.clone());
        } else {
            self.problems[*last].count += problem.count;
        }
    }
}
