//! Character codes.

use core::fmt;
use core::str::FromStr;

use metka_form::Order;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::charset::{Charset, Encoding, Table};
use crate::name::{self, UnknownName};

metka_codegen::builtin_codes!();

impl Code {
    /// The name that spec files, JSON and the command line use, such as `koi7-n2`.
    pub const fn name(self) -> &'static str {
        NAMES[self as usize][0]
    }

    /// The character that a byte stands for. In UTF-8 and UTF-16, one that is a whole character.
    #[inline]
    pub const fn decode(self, byte: u8) -> Option<char> {
        self.charset().decode(byte)
    }

    /// The byte of a character, if it takes one byte. The Soviet codes take `$` for their currency
    /// sign `¤`.
    #[inline]
    pub const fn encode(self, character: char) -> Option<u8> {
        self.charset().encode(character)
    }

    /// The byte of the same character in another code.
    ///
    /// The currency sign of a Soviet code becomes the `$` whose position it has.
    #[inline]
    pub fn translate(self, byte: u8, to: Self) -> Option<u8> {
        if self.encode('$') == Some(byte) { to.encode('$') } else { to.encode(self.decode(byte)?) }
    }

    /// Whether every character takes one byte, as in all codes but UTF-8 and UTF-16.
    pub const fn is_single_byte(self) -> bool {
        self.charset().is_single_byte()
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
        let known =
            |code: &Self| NAMES[*code as usize].iter().any(|name| name::matches(text, name));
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
