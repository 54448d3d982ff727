//! Character codes, from `builtin/codes.toml`.

use std::fmt;
use std::sync::{LazyLock, OnceLock};

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::Source;

/// A character code.
#[derive(Deserialize)]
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
    /// How characters become bytes.
    #[serde(default)]
    pub encoding: Encoding,
    /// The encoding that every runtime of Kaitai Struct knows it by, if there is one.
    pub kaitai: Option<String>,
    #[serde(default)]
    table: String,
    upper: Option<String>,
    #[serde(skip)]
    characters: OnceLock<Vec<Option<char>>>,
}

/// How characters become bytes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum Encoding {
    /// A byte to a character, by a table.
    #[default]
    Table,
    /// UTF-8.
    #[serde(rename = "utf-8")]
    Utf8,
    /// UTF-16, little-endian.
    #[serde(rename = "utf-16le")]
    Utf16Le,
    /// UTF-16, big-endian.
    #[serde(rename = "utf-16be")]
    Utf16Be,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    codes: Vec<Code>,
}

static CODES: LazyLock<Vec<Code>> = LazyLock::new(|| {
    let source = Source::new("codes.toml", include_str!("../builtin/codes.toml"));
    source.parse::<File>().unwrap_or_else(|error| panic!("{error}")).codes
});

impl Code {
    /// Every code.
    pub fn all() -> &'static [Self] {
        &CODES
    }

    /// ASCII, the code of a layout that names none.
    pub fn ascii() -> &'static Self {
        &CODES[0]
    }

    /// Finds a code by its name or an alias, whatever the case and punctuation.
    pub fn named(name: &str) -> Option<&'static Self> {
        let bare = |name: &str| name.replace(['-', '_', ' '], "").to_lowercase();
        let name = bare(name);
        Self::all()
            .iter()
            .find(|code| code.aliases.iter().chain([&code.name]).any(|x| bare(x) == name))
    }

    /// The character that a byte alone stands for.
    pub fn decode(&self, byte: u8) -> Option<char> {
        let characters = self.characters.get_or_init(|| {
            let has_ascii = self.upper.is_some() || self.encoding == Encoding::Utf8;
            let ascii = ('\0'..='\x7F').map(Some).filter(|_| has_ascii);
            let point = |hex| u32::from_str_radix(hex, 16).ok().and_then(char::from_u32);
            let rows = self.upper.as_ref().unwrap_or(&self.table);
            ascii.chain(rows.split_whitespace().map(point)).collect()
        });
        characters.get(usize::from(byte)).copied().flatten()
    }

    /// The one byte of a character. `$` takes the position of `¤` in a code that lacks it.
    pub fn encode(&self, character: char) -> Option<u8> {
        let find = |wanted| (0..=u8::MAX).find(|&byte| self.decode(byte) == Some(wanted));
        find(character).or_else(|| find('¤').filter(|_| character == '$'))
    }

    /// The bytes of a text.
    ///
    /// # Errors
    ///
    /// The first character that the code lacks.
    pub fn encode_text(&self, text: &str) -> Result<Vec<u8>, char> {
        Ok(match self.encoding {
            Encoding::Table => return text.chars().map(|c| self.encode(c).ok_or(c)).collect(),
            Encoding::Utf8 => text.into(),
            Encoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        })
    }

    /// Whether every character takes one byte.
    pub fn is_single_byte(&self) -> bool {
        self.encoding == Encoding::Table
    }

    /// The bytes of a space, and of every other character of ASCII.
    pub fn unit(&self) -> usize {
        if matches!(self.encoding, Encoding::Utf16Le | Encoding::Utf16Be) { 2 } else { 1 }
    }

    /// Whether text in ASCII needs no translation.
    pub fn extends_ascii(&self) -> bool {
        (0..0x80).all(|byte| {
            self.decode(byte) == Some(byte.into()) || self.encode(byte.into()) == Some(byte)
        })
    }

    /// Whether the digits are neighbouring bytes whose low halves are their values.
    pub fn has_regular_digits(&self) -> bool {
        self.encode('0').is_some_and(|zero| zero.is_multiple_of(16))
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
