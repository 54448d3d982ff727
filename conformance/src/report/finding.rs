use std::fmt;
use std::path::PathBuf;

use metka::host::Printable;
use metka::{Level, Standard};
use serde::Serialize;

use crate::rule::Clause;
use crate::{Rule, Severity};
use metka::tape::Hint;

/// One departure from a standard, at the first place where it occurs.
///
/// It displays in several lines that are safe to print on a terminal:
///
/// ```text
/// error[trailer-block-count]: EOF1 counts 12 blocks, but the section has 11
///  --> payroll.tap, file 2 "WAGES", offset 9120, columns 55-60
///   |
///   | EOF1WAGES            PAY00100010002000100 84032 00000 000012
///   |                                                       ^^^^^^
///   = GOST 25752-83, 2.7, table 7
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The rule.
    pub rule: Rule,
    /// The clause of the standard that is broken.
    pub clause: &'static str,
    /// How serious it is.
    pub severity: Severity,
    /// The levels that the set cannot meet because of it.
    pub denies: Vec<Level>,
    /// The volume's index in reading order.
    pub volume: usize,
    /// The volume's image.
    #[serde(serialize_with = "crate::page::lossy_path")]
    pub path: PathBuf,
    /// The number of the file that it concerns.
    pub file: Option<u32>,
    /// The name of that file.
    pub file_name: Option<String>,
    /// Where the label, block or mark starts in the image.
    pub offset: u64,
    /// The text of the label that it concerns, with one character for each column.
    pub label: Option<String>,
    /// The first and the last column at fault in that label, counted from 1.
    pub columns: Option<(usize, usize)>,
    /// What was found, and what was expected.
    pub message: String,
    /// How many times it occurs.
    pub count: u64,
    #[serde(skip)]
    pub(crate) standard: Standard,
    /// Whether it puts the tape outside the standard.
    #[serde(skip)]
    pub(crate) excludes: bool,
    #[serde(skip)]
    pub(crate) hint: Option<Hint>,
}

impl Finding {
    /// What the caller can change to get a better result, if anything.
    pub fn hint(&self) -> Option<Hint> {
        self.hint
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}[{}]: {}", self.severity, self.rule, Printable(&self.message))?;
        write!(f, " --> {}", Printable(self.path.display()))?;
        if let (Some(number), Some(name)) = (self.file, &self.file_name) {
            write!(f, ", file {number} \"{}\"", Printable(name))?;
        }
        write!(f, ", offset {}", self.offset)?;
        match self.columns {
            Some((first, last)) if first == last => writeln!(f, ", column {first}")?,
            Some((first, last)) => writeln!(f, ", columns {first}-{last}")?,
            None => writeln!(f)?,
        }
        if let Some(label) = &self.label {
            writeln!(f, "  |\n  | {}", Printable(label.trim_end()))?;
        }
        if let Some((first, last)) = self.columns {
            writeln!(f, "  | {:>last$}", "^".repeat(last + 1 - first))?;
        }
        if self.count > 1 {
            writeln!(f, "  = {} times in all, from here on", self.count)?;
        }
        write!(f, "  = {}", Clause::citation(self.standard, self.clause))
    }
}
