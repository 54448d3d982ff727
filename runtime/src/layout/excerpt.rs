//! What a field held, kept for an error without allocating.

use core::fmt::{self, Display, Write};

use crate::charset::unassigned_byte;
use crate::value::Hex;

/// The most bytes that an error quotes.
const KEPT: usize = 36;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Excerpt {
    Nothing,
    /// The start of some text, in UTF-8.
    Text(Head),
    Bytes(Head),
    /// The bytes of an `i128`, whose alignment would make every error larger, and a scale.
    Number([u8; 16], u8),
    Bits(u64),
    Date(crate::CalendarDate),
    /// An integer with more bits than its word.
    WideWord(u64),
    Length {
        expected: usize,
        found: usize,
    },
    Combinator(nom::error::ErrorKind),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Head {
    bytes: [u8; KEPT],
    length: u8,
    cut: bool,
}

impl Head {
    const EMPTY: Self = Self { bytes: [0; KEPT], length: 0, cut: false };

    fn push(&mut self, more: &[u8]) {
        let start = usize::from(self.length);
        match self.bytes.get_mut(start..start + more.len()) {
            Some(room) if !self.cut => {
                room.copy_from_slice(more);
                self.length += u8::try_from(more.len()).unwrap_or_default();
            }
            _ => self.cut = true,
        }
    }

    fn kept(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }

    fn ellipsis(&self) -> &'static str {
        if self.cut { "…" } else { "" }
    }
}

impl Excerpt {
    pub(crate) fn text(characters: impl Iterator<Item = char>) -> Self {
        let mut head = Head::EMPTY;
        for character in characters.take(KEPT + 1) {
            head.push(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
        Self::Text(head)
    }

    pub(crate) fn bytes(bytes: &[u8]) -> Self {
        let mut head = Head::EMPTY;
        bytes.chunks(1).take(KEPT + 1).for_each(|byte| head.push(byte));
        Self::Bytes(head)
    }

    #[inline]
    pub(crate) const fn number(units: i128, scale: u8) -> Self {
        Self::Number(units.to_ne_bytes(), scale)
    }
}

impl Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Nothing => f.write_str("a value"),
            Self::Text(head) => {
                let text = core::str::from_utf8(head.kept()).unwrap_or_default();
                write!(f, "{}{}", Quoted(text.chars()), head.ellipsis())
            }
            Self::Bytes(head) => write!(f, "the bytes {}{}", Hex(head.kept()), head.ellipsis()),
            Self::Number(units, scale) => {
                crate::Decimal::new(i128::from_ne_bytes(units), scale).fmt(f)
            }
            Self::WideWord(word) => write!(f, "has too few bits for the word {word:#X}"),
            Self::Date(date) => date.fmt(f),
            Self::Bits(bits) => write!(f, "{bits:#X}"),
            Self::Length { expected, found } => {
                write!(f, "takes {expected} bytes, but the input has {found}")
            }
            Self::Combinator(kind) => write!(f, "the parser failed at: {}", kind.description()),
        }
    }
}

/// Text in quotes, with controls and bytes that are no character escaped.
pub(crate) struct Quoted<I>(pub(crate) I);

impl<I: Iterator<Item = char> + Clone> Display for Quoted<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for character in self.0.clone() {
            match unassigned_byte(character) {
                Some(byte) => write!(f, "\\x{byte:02X}")?,
                None if character == '\'' => f.write_char(character)?,
                None => character.escape_debug().fmt(f)?,
            }
        }
        f.write_char('"')
    }
}
