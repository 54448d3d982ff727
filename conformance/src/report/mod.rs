//! What a check finds: the verdict for each level, and the findings.

mod finding;
mod tally;

use std::fmt;

pub use finding::Finding;
use metka::host::Printable;
use metka::tape::Hint;
use metka::tape::read::{File, Volume};
use metka::{Level, Standard};
use serde::Serialize;
pub(crate) use tally::{Fault, Location, Scope, Tally};

use crate::Rule;

/// The result of checking one volume set.
///
/// It displays as its findings and verdicts, in text that is safe to print on a terminal.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The standard by which the set was judged.
    pub standard: Standard,
    /// The level that was asked for, if one was.
    pub level: Option<Level>,
    /// The levels that the set meets. They need not be adjacent, nor start at 1.
    pub levels: Vec<Level>,
    /// The verdict for each of the four levels.
    pub verdicts: Vec<Verdict>,
    /// The findings in tape order. A finding that the standard does not cover the tape comes first.
    ///
    /// A fault that rules out only some levels is a [`Reason`] in their verdicts. It is also a
    /// finding if it rules out the requested level, or if no level is left.
    pub findings: Vec<Finding>,
    /// The volumes in reading order.
    pub volumes: Vec<Volume>,
    /// The files in tape order.
    pub files: Vec<File>,
}

impl Report {
    /// How many findings against one rule are listed. The last of them counts the rest.
    pub const FINDINGS_KEPT: usize = 20;

    /// Whether the set meets the level asked for, or with none asked for, any level.
    pub fn conforms(&self) -> bool {
        self.level.map_or(!self.levels.is_empty(), |level| self.levels.contains(&level))
    }

    /// Whether the standard covers the set at all. If not, the first finding says why.
    pub fn is_covered(&self) -> bool {
        !self.findings.first().is_some_and(|finding| finding.excludes)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings.iter().try_for_each(|finding| writeln!(f, "{finding}\n"))?;
        self.verdicts.iter().try_for_each(|verdict| writeln!(f, "{verdict}"))
    }
}

/// Whether a set meets one level.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The level.
    pub level: Level,
    /// Whether the set meets it.
    pub met: bool,
    /// Why the level is not met: each general rule that is broken, then each requirement of this
    /// level.
    pub reasons: Vec<Reason>,
}

impl Verdict {
    /// The reasons in one line. General rules are only named, because the findings give the
    /// details.
    pub fn why_not(&self) -> String {
        let general = self.reasons.iter().filter(|reason| !reason.rule.is_of_a_level());
        let broken: Vec<_> = general.map(|reason| reason.rule.name()).collect();
        let broken = (!broken.is_empty()).then(|| format!("breaks {}", broken.join(", ")));
        let own = self.reasons.iter().filter(|reason| reason.rule.is_of_a_level());
        let own = own.map(|reason| format!("{} ({})", Printable(&reason.message), reason.clause));
        broken.into_iter().chain(own).collect::<Vec<_>>().join("; ")
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.met {
            write!(f, "level {}: met", self.level)
        } else {
            write!(f, "level {}: not met: {}", self.level, self.why_not())
        }
    }
}

/// Why a level is missed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Reason {
    /// The rule that is broken.
    pub rule: Rule,
    /// Its clause for this level.
    pub clause: &'static str,
    /// What was found at the first occurrence.
    pub message: String,
    #[serde(skip)]
    pub(crate) hint: Option<Hint>,
}

impl Reason {
    /// What the caller can change to get a better result, if anything.
    pub fn hint(&self) -> Option<Hint> {
        self.hint
    }
}
