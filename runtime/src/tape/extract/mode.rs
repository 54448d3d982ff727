use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::UnknownName;

/// The form of an extracted file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mode {
    /// [`Text`](Self::Text) if the whole file converts to text without loss, and otherwise
    /// [`Data`](Self::Data).
    Auto,
    /// One UTF-8 line for each record. No line end is added to records that contain their own.
    Text,
    /// The records end to end, without prefixes, control words or padding.
    Data,
    /// The data blocks end to end.
    Blocks,
    /// One JSON object for each record, with its text, its hex, or its fields under a layout.
    Jsonl,
    /// One row for each record, with a column for each field of a layout.
    Csv,
}

impl Mode {
    /// Every mode.
    pub const ALL: &[Self] =
        &[Self::Auto, Self::Text, Self::Data, Self::Blocks, Self::Jsonl, Self::Csv];

    /// Its name on the command line and in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Text => "text",
            Self::Data => "data",
            Self::Blocks => "blocks",
            Self::Jsonl => "jsonl",
            Self::Csv => "csv",
        }
    }

    /// The extension that is added to a file's name when its contents are converted to this form.
    pub(super) fn extension(self) -> Option<&'static str> {
        matches!(self, Self::Jsonl | Self::Csv).then_some(self.name())
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Mode {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        let known = Self::ALL.iter().find(|mode| mode.name().eq_ignore_ascii_case(text));
        let choices = |index| Self::ALL.get(index).copied().map(Self::name);
        known.copied().ok_or(UnknownName::new("mode", choices))
    }
}
