//! The rules, and the clauses that they come from.

use std::fmt;
use std::str::FromStr;

use metka::Standard;
use serde::{Serialize, Serializer};

/// Declares [`Rule`], so that a rule's documentation is also its explanation at run time.
macro_rules! rules {
    ($(
        #[doc = $summary:literal] $(#[doc = $line:literal])*
        $variant:ident $name:literal $severity:ident gost[$($gost:literal),*] bn[$($bn:literal),*]
    )*) => {
        /// A requirement of the standards that can be decided from an image.
        ///
        /// It displays and parses as its [name](Self::name), which never changes.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = $summary] $(#[doc = $line])* $variant,)*
        }

        impl Rule {
            /// Every rule, by subject.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        pub(super) const ENTRIES: &[super::Entry] = &[$(super::Entry {
            name: $name,
            severity: super::Severity::$severity,
            summary: $summary,
            explanation: concat!($($line),*),
            gost: &[$($gost),*],
            bn: &[$($bn),*],
        }),*];
    };
}

mod catalogue;
mod clauses;
mod reference;

pub use catalogue::Rule;
pub(crate) use clauses::Clause;
pub use reference::rules_page;

struct Entry {
    name: &'static str,
    severity: Severity,
    summary: &'static str,
    explanation: &'static str,
    gost: &'static [&'static str],
    bn: &'static [&'static str],
}

/// How serious a finding is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// It rules out all four levels, or only some if the rule is a requirement of particular
    /// levels.
    Error,
    /// It departs from the standard, but rules out no level.
    Warning,
    /// It concerns something that the standard does not cover.
    Note,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

impl Rule {
    fn entry(self) -> &'static Entry {
        &catalogue::ENTRIES[self as usize]
    }

    /// Its name, such as `trailer-block-count`.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// The severity of a finding against this rule.
    pub fn severity(self) -> Severity {
        self.entry().severity
    }

    /// What it requires, in one sentence.
    pub fn summary(self) -> &'static str {
        self.entry().summary.trim_start()
    }

    /// The details that the summary leaves out, in one paragraph.
    pub fn explanation(self) -> &'static str {
        self.entry().explanation.trim_start()
    }

    /// The clauses of `standard` that it comes from, the chief one first. There are none if that
    /// standard has no such rule.
    pub fn clauses(self, standard: Standard) -> &'static [&'static str] {
        match standard {
            Standard::Gost => self.entry().gost,
            Standard::Bn => self.entry().bn,
            _ => &[],
        }
    }

    pub(crate) fn applies(self, standard: Standard) -> bool {
        !self.clauses(standard).is_empty()
    }

    /// Whether the rule applies to some levels only.
    pub(crate) fn is_of_a_level(self) -> bool {
        matches!(self, Self::LevelFiles | Self::LevelLabels | Self::LevelFormat | Self::LevelFields)
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Serialize for Rule {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl FromStr for Rule {
    type Err = metka::UnknownName;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.iter().find(|rule| rule.name().eq_ignore_ascii_case(name));
        let choices = |index| Self::ALL.get(index).copied().map(Self::name);
        known.copied().ok_or(metka::UnknownName::new("rule", choices))
    }
}
