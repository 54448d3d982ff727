//! The names of volumes and partitions: KOI-8, left-aligned, padded with NUL.

use std::fmt::{self, Write as _};

use super::Error;
use super::error::refuse;
use crate::{Code, Text, TextView};

/// The stored bytes of a name. As text, a byte that is no graphic character is written `\xNN`, so
/// every name on a pack can be shown and typed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Name<const N: usize>(pub(super) [u8; N]);

impl<const N: usize> Name<N> {
    /// Parses a name for a look-up. Any stored bytes are allowed.
    pub(super) fn parse(text: &str) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let mut rest = text;
        while let Some(character) = rest.chars().next() {
            let (byte, length) = match (escaped(rest.as_bytes()), Code::Koi8.encode(character)) {
                (Some(byte), _) => (byte, ESCAPE_LENGTH),
                (None, Some(byte)) => (byte, character.len_utf8()),
                (None, None) => refuse!(
                    Invalid,
                    "the name \"{text}\" has '{character}' (U+{:04X}), which KOI-8 lacks; \
                     use ASCII, or Russian letters other than Ё, ё and Ъ",
                    u32::from(character)
                ),
            };
            bytes.push(byte);
            rest = &rest[length..];
        }
        if !(1..=N).contains(&bytes.len()) {
            refuse!(Invalid, "the name \"{text}\" has {} characters; use 1 to {N}", bytes.len());
        }
        Ok(Self::padded(&bytes))
    }

    /// Parses a name for a new pack or partition. Control characters and outer spaces are refused.
    pub(super) fn new(text: &str) -> Result<Self, Error> {
        let name = Self::parse(text)?;
        let graphic = name.trimmed().iter().all(|&byte| graphic(byte).is_some());
        if !graphic || name.trimmed().is_empty() || text.contains('\0') {
            refuse!(Invalid, "the name \"{text}\" has a control character");
        }
        if name.trimmed().trim_ascii() != name.trimmed() {
            refuse!(Invalid, "the name \"{text}\" starts or ends with a space");
        }
        Ok(name)
    }

    /// The name of the partition that covers a whole volume (section 6.3).
    pub(super) fn of_whole<const V: usize>(volume: Name<V>) -> Self {
        Self::padded(&[&[0, 0], &volume.0[..]].concat())
    }

    fn padded(bytes: &[u8]) -> Self {
        Self(std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0)))
    }

    fn trimmed(&self) -> &[u8] {
        &self.0[..self.0.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
    }
}

const ESCAPE_LENGTH: usize = r"\xNN".len();

fn escaped(text: &[u8]) -> Option<u8> {
    let [b'\\', b'x', high, low, ..] = *text else { return None };
    let digit = |digit| char::from(digit).to_digit(16);
    u8::try_from(digit(high)? * 16 + digit(low)?).ok()
}

fn graphic(byte: u8) -> Option<char> {
    Code::Koi8.decode(byte).filter(|character| !character.is_control())
}

impl<const N: usize> fmt::Display for Name<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.trimmed();
        bytes.iter().enumerate().try_for_each(|(at, &byte)| match graphic(byte) {
            Some(character) if escaped(&bytes[at..]).is_none() => f.write_char(character),
            _ => write!(f, "\\x{byte:02X}"),
        })
    }
}

impl<const N: usize> From<Text<N>> for Name<N> {
    fn from(text: Text<N>) -> Self {
        Self::padded(text.as_bytes())
    }
}

impl<const N: usize> From<Name<N>> for Text<N> {
    fn from(name: Name<N>) -> Self {
        Self::of(TextView::new(&name.0, Code::Koi8.charset(), 0))
    }
}
