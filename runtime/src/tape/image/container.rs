use std::fmt;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::UnknownName;

/// How an image frames its blocks and marks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Container {
    /// A 32-bit length before and after each block, which is padded to an even length.
    Simh,
    /// As [`Simh`](Self::Simh), without the padding.
    E11,
    /// A 16-bit length before each block.
    Tpc,
    /// Chunks that each give their own length and that of the one before.
    Aws,
    /// As [`Aws`](Self::Aws), with compressed blocks.
    Het,
}

impl Container {
    /// Every container.
    pub const ALL: &[Self] = &[Self::Simh, Self::E11, Self::Tpc, Self::Aws, Self::Het];

    /// The container that a path's extension stands for, in either case: `tap` or `simh`, `e11` or
    /// `tpe`, `tpc`, `aws` and `het`.
    pub fn from_extension(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "tap" => Some(Self::Simh),
            "tpe" => Some(Self::E11),
            other => other.parse().ok(),
        }
    }

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Simh => "simh",
            Self::E11 => "e11",
            Self::Tpc => "tpc",
            Self::Aws => "aws",
            Self::Het => "het",
        }
    }
}

impl fmt::Display for Container {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Container {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.iter().find(|known| known.name().eq_ignore_ascii_case(name));
        let choices = |index| Self::ALL.get(index).copied().map(Self::name);
        known.copied().ok_or(UnknownName::new("container", choices))
    }
}
