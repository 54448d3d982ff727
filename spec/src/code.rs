//! Character codes, from `builtin/codes.toml`.

use std::fmt;
use std::sync::LazyLock;

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};

use crate::Source;

/// A code of one byte to a character.
#[derive(Deserialize, PartialEq, Eq)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Code {
    /// The name that a spec file uses.
    pub name: String,
    /// The name of its variant of `metka::Code`.
    pub variant: String,
    /// Other accepted names.
    pub aliases: Vec<String>,
    /// What the code is.
    pub doc: String,
    #[serde(deserialize_with = "table")]
    table: Vec<Option<char>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    codes: Vec<Code>,
}

fn table<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Option<char>>, D::Error> {
    let rows = String::deserialize(deserializer)?;
    let point = |hex| u32::from_str_radix(hex, 16).ok().and_then(char::from_u32);
    Ok(rows.split_whitespace().map(point).collect())
}

static CODES: LazyLock<Vec<Code>> = LazyLock::new(|| {
    let source = Source::new("codes.toml", include_str!("../builtin/codes.toml"));
    source.parse::<File>().unwrap_or_else(|error| panic!("{error}")).codes
});

impl Code {
    /// Every code. The first, ASCII, is the default.
    pub fn all() -> &'static [Self] {
        &CODES
    }

    /// Finds a code by its name or an alias, whatever the case and punctuation.
    pub fn named(name: &str) -> Option<&'static Self> {
        let bare = |name: &str| name.replace(['-', '_', ' '], "").to_lowercase();
        Self::all().iter().find(|code| {
            code.aliases.iter().chain([&code.name]).any(|known| bare(known) == bare(name))
        })
    }

    /// The character that a byte stands for.
    pub fn decode(&self, byte: u8) -> Option<char> {
        self.table.get(usize::from(byte)).copied().flatten()
    }

    /// The byte of a character. `$` takes the position of `¤` in a code that lacks it.
    pub fn encode(&self, character: char) -> Option<u8> {
        let find = |wanted| (0..=u8::MAX).find(|&byte| self.decode(byte) == Some(wanted));
        find(character).or_else(|| find('¤').filter(|_| character == '$'))
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
