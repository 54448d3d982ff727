//! Text that is borrowed, and the step between its bytes and characters.

use crate::Code;

/// A byte that is no character of its code stands at this private-use code point plus its value,
/// so that it survives being a `char`.
const UNASSIGNED: u32 = 0xF700;

#[inline]
pub(crate) fn character_of(code: Code, byte: u8) -> char {
    let private = || char::from_u32(UNASSIGNED + u32::from(byte));
    code.decode(byte).or_else(private).unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub(crate) fn unassigned_byte(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(UNASSIGNED)?).ok()
}

#[inline]
pub(crate) fn byte_of(code: Code, character: char) -> Option<u8> {
    let unassigned = || unassigned_byte(character).filter(|&byte| code.decode(byte).is_none());
    code.encode(character).or_else(unassigned)
}

/// The text of a field, borrowed from the bytes that a view looks at.
///
/// It displays and compares as [`Text`](super::Text) does.
#[derive(Clone, Copy)]
pub struct TextView<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) code: Code,
    pub(super) pad: u8,
}

impl<'a> TextView<'a> {
    #[inline]
    pub(crate) const fn new(bytes: &'a [u8], code: Code, pad: u8) -> Self {
        Self { bytes, code, pad }
    }

    #[inline]
    pub(crate) const fn parts(self) -> (&'a [u8], Code, u8) {
        (self.bytes, self.code, self.pad)
    }

    /// The code of [`as_bytes`](Self::as_bytes).
    pub const fn code(self) -> Code {
        self.code
    }

    /// The stored bytes, without the padding at their end.
    #[inline]
    pub fn as_bytes(self) -> &'a [u8] {
        let last = self.bytes.iter().rposition(|&byte| byte != self.pad);
        &self.bytes[..last.map_or(0, |last| last + 1)]
    }

    /// The characters, without the padding at their end.
    ///
    /// A byte that is no character of the code is U+F700 plus its value.
    #[inline]
    pub fn chars(self) -> impl DoubleEndedIterator<Item = char> + Clone + use<'a> {
        self.as_bytes().iter().map(move |&byte| character_of(self.code, byte))
    }

    /// The number of those characters.
    pub fn len(self) -> usize {
        self.as_bytes().len()
    }

    /// Whether there is nothing but padding.
    pub fn is_empty(self) -> bool {
        self.as_bytes().is_empty()
    }

    pub(crate) fn padded_chars(self) -> impl Iterator<Item = char> + Clone {
        self.bytes.iter().map(move |&byte| character_of(self.code, byte))
    }

    /// The characters, with a Soviet code's `¤` as the `$` that every code takes.
    pub(crate) fn portable_chars(self) -> impl Iterator<Item = char> + Clone {
        self.portable(self.as_bytes())
    }

    fn portable(self, bytes: &[u8]) -> impl Iterator<Item = char> + Clone {
        let dollar = self.code.encode('$');
        let character = move |byte| character_of(self.code, byte);
        bytes.iter().map(move |&byte| if Some(byte) == dollar { '$' } else { character(byte) })
    }

    /// What comparisons look at.
    pub(super) fn significant(self) -> &'a [u8] {
        Self::new(self.as_bytes(), self.code, self.code.encode(' ').unwrap_or(0)).as_bytes()
    }

    pub(super) fn key(self) -> impl Iterator<Item = char> {
        self.portable(self.significant())
    }

    /// Whether writing `text` would give exactly these bytes.
    #[doc(hidden)]
    #[inline]
    pub fn spells(self, text: &str) -> bool {
        let mut wanted = text.chars().map(|character| byte_of(self.code, character));
        self.bytes.iter().all(|&byte| wanted.next().unwrap_or(Some(self.pad)) == Some(byte))
            && wanted.next().is_none()
    }
}
