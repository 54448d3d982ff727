//! Text whose length depends on the data.

use core::fmt::{self, Write};

use serde::{Serialize, Serializer};

use crate::charset::Charset;
use crate::layout::Quoted;
use crate::{Code, TextView};

/// Text of any length, borrowed from the input or from a `&str`.
///
/// It has no padding, so every character counts. It is translated if it is written in another code.
///
/// ```
/// use metka::message::Str;
///
/// let name = Str::from("Ada");
/// assert_eq!((name.as_str(), name.to_string()), (Some("Ada"), "Ada".to_owned()));
/// ```
#[derive(Clone, Copy)]
pub struct Str<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) charset: &'static Charset,
}

impl<'a> Str<'a> {
    /// The code of [`as_bytes`](Self::as_bytes).
    pub const fn code(self) -> Code {
        self.charset.code
    }

    /// The stored bytes, without any terminator.
    pub const fn as_bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// The text, if it is stored as ASCII or UTF-8. Any other has [`chars`](Self::chars) and `to_string`.
    pub fn as_str(self) -> Option<&'a str> {
        self.view().as_str().filter(|text| text.len() == self.bytes.len())
    }

    /// The characters. A byte that is none is U+F700 plus its value, or in UTF-16 U+FFFD.
    pub fn chars(self) -> impl DoubleEndedIterator<Item = char> + Clone + use<'a> {
        self.view().padded_chars()
    }

    /// Whether it has no characters.
    pub const fn is_empty(self) -> bool {
        self.bytes.is_empty()
    }

    /// The characters, with a Soviet code's `¤` as the `$` that every code takes.
    pub(super) fn portable(self) -> impl Iterator<Item = char> {
        self.view().portable()
    }

    const fn view(self) -> TextView<'a> {
        TextView::new(self.bytes, self.charset, TextView::NO_PAD)
    }
}

impl<'a> From<&'a str> for Str<'a> {
    fn from(text: &'a str) -> Self {
        Self { bytes: text.as_bytes(), charset: const { Code::Utf8.charset() } }
    }
}

#[cfg(feature = "alloc")]
impl<'a> From<&'a alloc::string::String> for Str<'a> {
    fn from(text: &'a alloc::string::String) -> Self {
        text.as_str().into()
    }
}

impl Default for Str<'_> {
    fn default() -> Self {
        "".into()
    }
}

impl PartialEq for Str<'_> {
    fn eq(&self, other: &Self) -> bool {
        if core::ptr::eq(self.charset, other.charset) {
            return self.bytes == other.bytes;
        }
        self.portable().eq(other.portable()) || self.chars().eq(other.chars())
    }
}

impl Eq for Str<'_> {}

impl PartialEq<str> for Str<'_> {
    fn eq(&self, other: &str) -> bool {
        *self == Str::from(other)
    }
}

impl PartialEq<&str> for Str<'_> {
    fn eq(&self, other: &&str) -> bool {
        *self == Str::from(*other)
    }
}

impl fmt::Display for Str<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_str() {
            Some(text) => f.pad(text),
            None => self.chars().try_for_each(|character| f.write_char(character)),
        }
    }
}

impl fmt::Debug for Str<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Quoted(self.chars()), f)
    }
}

impl Serialize for Str<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
