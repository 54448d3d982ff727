//! Character codes.

use core::fmt;
use core::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::name::{self, UnknownName};

metka_codegen::builtin_codes!();

/// Every character of every code lies in Latin-1 or in this much of the Cyrillic block.
const CYRILLIC: core::ops::Range<usize> = 0x400..0x460;
const LATIN: usize = 0x100;
const REPERTOIRE: usize = LATIN + CYRILLIC.end - CYRILLIC.start;

struct Table {
    name: &'static str,
    aliases: &'static [&'static str],
    characters: &'static [Option<char>; 256],
    bytes: [Option<u8>; REPERTOIRE],
}

#[inline]
const fn index(character: char) -> Option<usize> {
    match character as usize {
        point if point < LATIN => Some(point),
        point if point >= CYRILLIC.start && point < CYRILLIC.end => {
            Some(point - CYRILLIC.start + LATIN)
        }
        _ => None,
    }
}

impl Table {
    const fn new(
        name: &'static str,
        aliases: &'static [&'static str],
        characters: &'static [Option<char>; 256],
    ) -> Self {
        let mut bytes = [None; REPERTOIRE];
        let mut byte = 0;
        loop {
            if let Some(character) = characters[byte as usize] {
                bytes[index(character).expect("a character outside the repertoire")] = Some(byte);
            }
            if byte == u8::MAX {
                break;
            }
            byte += 1;
        }
        if bytes['$' as usize].is_none() {
            bytes['$' as usize] = bytes['¤' as usize];
        }
        Self { name, aliases, characters, bytes }
    }
}

impl Code {
    #[inline]
    const fn table(self) -> &'static Table {
        &TABLES[self as usize]
    }

    /// The name that spec files, JSON and the command line use, such as `koi7-n2`.
    pub const fn name(self) -> &'static str {
        self.table().name
    }

    /// The character that a byte stands for.
    #[inline]
    pub const fn decode(self, byte: u8) -> Option<char> {
        self.table().characters[byte as usize]
    }

    /// The byte of a character. The Soviet codes take `$` for their currency sign `¤`.
    #[inline]
    pub const fn encode(self, character: char) -> Option<u8> {
        match index(character) {
            Some(index) => self.table().bytes[index],
            None => None,
        }
    }

    /// The byte of the same character in another code.
    ///
    /// The currency sign of a Soviet code becomes the `$` whose position it has.
    #[inline]
    pub fn translate(self, byte: u8, to: Self) -> Option<u8> {
        if self.encode('$') == Some(byte) { to.encode('$') } else { to.encode(self.decode(byte)?) }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Takes the usual spellings too, in any case: `KOI-8`, `koi7`, `ebcdic`, `cp037`.
impl FromStr for Code {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        let known = |code: &Self| {
            name::matches(text, code.name())
                || code.table().aliases.iter().any(|alias| name::matches(text, alias))
        };
        let choices = |index| Self::ALL.get(index).copied().map(Self::name);
        Self::ALL.iter().copied().find(known).ok_or(UnknownName::new("character code", choices))
    }
}

impl Serialize for Code {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Code {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        name::deserialize(deserializer, "the name of a character code")
    }
}
