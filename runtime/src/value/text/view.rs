//! Text that is borrowed.

use crate::Code;
use crate::charset::{Charset, Encoding};

/// The text of a field, borrowed from the bytes that a view looks at.
///
/// It displays and compares as [`Text`](super::Text) does.
#[derive(Clone, Copy)]
pub struct TextView<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) charset: &'static Charset,
    pub(super) pad: u8,
}

impl<'a> TextView<'a> {
    /// The padding of a string, which has none. No UTF-8 has this byte.
    pub(crate) const NO_PAD: u8 = 0xFF;

    #[inline]
    pub(crate) const fn new(bytes: &'a [u8], charset: &'static Charset, pad: u8) -> Self {
        Self { bytes, charset, pad }
    }

    #[inline]
    pub(crate) const fn of_str(text: &'a str) -> Self {
        Self::new(text.as_bytes(), const { Code::Utf8.charset() }, Self::NO_PAD)
    }

    #[inline]
    pub(crate) const fn parts(self) -> (&'a [u8], &'static Charset, u8) {
        (self.bytes, self.charset, self.pad)
    }

    /// The code of [`as_bytes`](Self::as_bytes).
    pub const fn code(self) -> Code {
        self.charset.code
    }

    /// The stored bytes, without the padding at their end.
    #[inline]
    pub fn as_bytes(self) -> &'a [u8] {
        self.charset.trim(self.bytes, self.pad)
    }

    /// The text without its padding, if it is stored as ASCII or UTF-8. Nothing is copied.
    ///
    /// Text in any other form has [`chars`](Self::chars), and `to_string`.
    ///
    /// ```
    /// use metka::{Code, Text};
    ///
    /// assert_eq!(Text::<8>::from_bytes(b"ADA", Code::Koi8)?.as_str(), Some("ADA"));
    /// assert_eq!(Text::<8>::from_bytes(b"\xC1\xC4\xC1", Code::Ebcdic037)?.as_str(), None);
    /// # Ok::<(), metka::InvalidValue>(())
    /// ```
    #[inline]
    pub fn as_str(self) -> Option<&'a str> {
        let bytes = self.as_bytes();
        let is_itself =
            |&byte: &u8| byte.is_ascii() && self.charset.decode(byte) == Some(byte.into());
        let is_utf8 = match self.charset.encoding {
            Encoding::Utf8 => true,
            _ if self.charset.code == Code::Ascii => bytes.is_ascii(),
            Encoding::Table(_) | Encoding::Utf16(_) => bytes.iter().all(is_itself),
        };
        is_utf8.then(|| core::str::from_utf8(bytes).ok()).flatten()
    }

    /// The characters, without the padding at their end.
    ///
    /// A byte that is no character of the code is U+F700 plus its value. In UTF-16 it is U+FFFD.
    #[inline]
    pub fn chars(self) -> impl DoubleEndedIterator<Item = char> + Clone + use<'a> {
        Self { bytes: self.as_bytes(), ..self }.padded_chars()
    }

    /// The number of those characters.
    pub fn len(self) -> usize {
        if self.charset.is_single_byte() { self.as_bytes().len() } else { self.chars().count() }
    }

    /// Whether there is nothing but padding.
    pub fn is_empty(self) -> bool {
        self.as_bytes().is_empty()
    }

    #[inline]
    pub(crate) fn padded_chars(self) -> impl DoubleEndedIterator<Item = char> + Clone + use<'a> {
        self.charset.characters(self.bytes).map(|(Ok(character) | Err(character))| character)
    }

    /// The characters, with a Soviet code's `¤` as the `$` that every code takes.
    pub(crate) fn portable_chars(self) -> impl Iterator<Item = char> + Clone {
        Self { bytes: self.as_bytes(), ..self }.portable()
    }

    pub(crate) fn portable(self) -> impl Iterator<Item = char> + Clone {
        let dollar = self.charset.encode('$').map(|byte| self.charset.character_of(byte));
        self.padded_chars()
            .map(move |character| if Some(character) == dollar { '$' } else { character })
    }

    /// The text without padding and without spaces at its end, which comparisons ignore.
    pub(super) fn without_spaces(self) -> Self {
        Self { bytes: self.charset.trim(self.as_bytes(), self.charset.space), ..self }
    }

    pub(super) fn key(self) -> impl Iterator<Item = char> {
        self.without_spaces().portable()
    }

    /// The bytes after those that `text` would be written as, if the text starts so.
    #[inline]
    pub(super) fn after(self, text: &str) -> Option<&'a [u8]> {
        text.chars().try_fold(self.bytes, |rest, character| {
            let wanted = self.charset.bytes_of(character)?;
            let (found, rest) = rest.split_at_checked(wanted.len())?;
            found.iter().copied().eq(wanted).then_some(rest)
        })
    }

    /// Whether writing `text` would give exactly these bytes.
    #[doc(hidden)]
    #[inline]
    pub fn spells(self, text: &str) -> bool {
        self.after(text).is_some_and(|rest| self.charset.trim(rest, self.pad).is_empty())
    }
}
