//! Certifies someone's reader or writer by running it on test cases.
//!
//! ```no_run
//! use metka_conformance::Checker;
//! use metka_conformance::software::Program;
//!
//! let program = Program::parse("my-reader --into {dir} {volumes}")?;
//! let certificate = Checker::new().certify_reader(&program, |case| println!("{case}"))?;
//! assert!(certificate.conforms());
//! # Ok::<(), metka_conformance::Error>(())
//! ```

mod failure;
mod process;
mod program;
mod reader;
mod writer;

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use failure::Failure;
use metka::host::{Printable, Temporary};
use metka::tape::Hint;
use metka::{Level, Standard};
pub use program::Program;
use serde::Serialize;

use crate::kit::write_file;
use crate::page::{self, Stamp};
use crate::{Checker, Error};

/// The levels that a program supports, case by case.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Certificate {
    #[serde(flatten)]
    stamp: Stamp,
    role: Role,
    /// The command as it was given.
    pub command: String,
    /// The standard by which it was judged.
    pub standard: Standard,
    /// The level that was asked for, if one was.
    pub level: Option<Level>,
    /// The levels for which no case failed.
    pub levels: Vec<Level>,
    /// The cases in the order in which they ran.
    pub cases: Vec<Case>,
}

/// What the program was tested as.
#[derive(Debug, Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Role {
    Reader,
    Writer,
}

/// One run of the program. It displays as one line that is safe to print on a terminal.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// Its name. A reader's case is the set of that name in the [kit](crate::kit).
    pub name: String,
    /// What it tries.
    pub description: &'static str,
    /// The levels that it counts toward.
    pub levels: Vec<Level>,
    /// How it went.
    pub outcome: Outcome,
    /// Why it did not pass.
    pub message: Option<String>,
    #[serde(skip)]
    hint: Option<Hint>,
}

/// How a [`Case`] went.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// The program did what was asked.
    Passed,
    /// The program gave a wrong result, crashed or hung.
    Failed,
    /// The command lacks a placeholder that the case needs. This rules out no level.
    Skipped,
}

impl Certificate {
    fn new(role: Role, checker: Checker, program: &Program, cases: Vec<Case>) -> Self {
        let failed = || cases.iter().filter(|case| case.outcome == Outcome::Failed);
        let supported = |level: &Level| !failed().any(|case| case.levels.contains(level));
        Self {
            stamp: Stamp::CURRENT,
            role,
            command: program.text.clone(),
            standard: checker.standard,
            level: checker.level,
            levels: Level::ALL.iter().copied().filter(supported).collect(),
            cases,
        }
    }

    /// Whether the program supports the level asked for, or with none asked for, all four.
    pub fn conforms(&self) -> bool {
        self.level.map_or(self.levels == Level::ALL, |level| self.levels.contains(&level))
    }

    /// Writes `report.json`, `junit.xml` and `report.html` into `folder`, over any earlier ones.
    ///
    /// # Errors
    ///
    /// The host fails to write.
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        let [junit, html] = page::render(["software.xml", "software.html"], self.standard, self);
        page::write_reports(folder, [page::json(self), junit, html])
    }
}

impl Case {
    fn new(
        name: String,
        description: &'static str,
        levels: &[Level],
        run: Result<(), Failure>,
    ) -> Self {
        let outcome = match run {
            Ok(()) => Outcome::Passed,
            Err(Failure::NoCapacity) => Outcome::Skipped,
            Err(_) => Outcome::Failed,
        };
        let (message, hint) =
            run.err().map(|failure| (failure.to_string(), failure.hint())).unzip();
        Self { name, description, levels: levels.to_vec(), outcome, message, hint: hint.flatten() }
    }

    /// What the caller can change to get a better result, if anything.
    pub fn hint(&self) -> Option<Hint> {
        self.hint
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:<7}  {}", self.outcome, self.name)?;
        self.message.iter().try_for_each(|message| write!(f, ": {}", Printable(message)))
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Skipped => "skipped",
        })
    }
}

impl Program {
    /// Runs a case in its own temporary folder. The folder's name is removed from the message, so
    /// that reports are reproducible.
    fn run_case(
        &self,
        name: String,
        description: &'static str,
        levels: &[Level],
        run: impl FnOnce(&Path) -> Result<Result<(), Failure>, Error>,
    ) -> Result<Case, Error> {
        let scratch = Temporary::folder().map_err(Error::io(&std::env::temp_dir()))?;
        let outcome = run(scratch.path())?;
        if let (Err(_), Some(kept)) = (&outcome, &self.kept) {
            for path in files_in(scratch.path()) {
                let within = path.strip_prefix(scratch.path()).unwrap_or(&path);
                write_file(
                    &kept.join(&name).join(within),
                    &start_of(&path).map_err(Error::io(&path))?,
                )?;
            }
        }
        let folder = scratch.path().join("").display().to_string();
        let case = Case::new(name, description, levels, outcome);
        Ok(Case { message: case.message.map(|message| message.replace(&folder, "")), ..case })
    }
}

/// Reads the start of a file. No case needs more than this.
fn start_of(path: &Path) -> io::Result<Vec<u8>> {
    const LONGEST: u64 = 1 << 20;
    let mut bytes = Vec::new();
    File::open(path)?.take(LONGEST).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The files below `folder`, by name.
fn files_in(folder: &Path) -> Vec<std::path::PathBuf> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    entries.filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path).collect()
}
