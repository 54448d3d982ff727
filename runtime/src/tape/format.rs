use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::UnknownName;

/// The family of labels on a volume.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// ISO 1001 in any version, which GOST 25752-83 and BN-85/3104-05 follow.
    Iso,
    /// IBM standard labels, which the ES EVM used too.
    Ibm,
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Iso => "ISO",
            Self::Ibm => "IBM",
        })
    }
}

/// How records are stored in blocks. The names are HDR2's format letters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Format {
    /// Records of one length (GOST 6.2).
    F,
    /// Records that begin with their length in four digits (GOST 6.3).
    D,
    /// Records in segments, which may span blocks and volumes (GOST 6.4).
    S,
    /// Undefined: a block is a record (BN 6.1.5).
    U,
    /// IBM's variable and spanned records, behind binary descriptor words.
    V,
}

impl Format {
    const ALL: [Self; 5] = [Self::F, Self::D, Self::S, Self::U, Self::V];

    /// The letter that HDR2 gives it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::F => "F",
            Self::D => "D",
            Self::S => "S",
            Self::U => "U",
            Self::V => "V",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        let known = Self::ALL.into_iter().find(|format| format.name().eq_ignore_ascii_case(text));
        let choices = |index| Self::ALL.get(index).copied().map(Self::name);
        known.ok_or(UnknownName::new("record format", choices))
    }
}
