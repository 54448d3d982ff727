//! Text of a fixed width.

mod traits;
mod view;

use core::str::FromStr;

use serde::{Deserialize, Deserializer};
pub use view::TextView;

use super::{Invalid, InvalidValue};
use crate::Code;
use crate::charset::Charset;

/// Text of up to `N` bytes, held in place. In most codes that is `N` characters.
///
/// It keeps the bytes that were read, so that they are written back as they were. Text from one
/// field may be put in a field with another code or padding. Padding and spaces at the end count
/// for nothing in a comparison.
///
/// ```
/// let name: metka::Text<17> = "ОТЧЕТ".parse()?;
/// assert_eq!(name, "ОТЧЕТ");
/// assert_eq!(name.len(), 5);
/// # Ok::<(), metka::InvalidValue>(())
/// ```
#[derive(Clone, Copy)]
pub struct Text<const N: usize> {
    bytes: [u8; N],
    charset: Unaligned,
    pad: u8,
}

/// Without alignment a record of many short texts has no gaps between them.
#[derive(Clone, Copy)]
#[repr(C, packed)]
struct Unaligned(&'static Charset);

impl<const N: usize> Text<N> {
    /// The most bytes that it holds.
    pub const CAPACITY: usize = N;

    /// No characters.
    pub const EMPTY: Self =
        Self { bytes: [b' '; N], charset: Unaligned(Code::Ascii.charset()), pad: b' ' };

    /// Takes a string. Whether a field admits its characters shows when it is written.
    ///
    /// It is kept in the first code in which it fits. Without the feature `std` only ASCII, the
    /// Soviet codes, EBCDIC 037 and Unicode are tried, so that no other table is linked. Use
    /// [`in_code`](Self::in_code) for any other.
    ///
    /// # Errors
    ///
    /// If it is longer than `N` characters, or no [`Code`] has them all in `N` bytes.
    pub fn new(text: &str) -> Result<Self, InvalidValue> {
        const COMMON: &[&Charset] = &[
            Code::Ascii.charset(),
            Code::Koi8.charset(),
            Code::Koi7N1.charset(),
            Code::Koi7N2.charset(),
            Code::Dkoi.charset(),
            Code::Ebcdic037.charset(),
            Code::Utf8.charset(),
            Code::Utf16Le.charset(),
        ];
        let found = text.chars().count();
        if found > N {
            return Err(InvalidValue(Invalid::TooLong { room: N, found }));
        }
        let charsets = COMMON.iter().copied();
        #[cfg(feature = "std")]
        let charsets = charsets.chain(Code::ALL.iter().map(|code| code.charset()));
        charsets.clone().find_map(|charset| Self::in_charset(text, charset).ok()).ok_or_else(|| {
            let known = |charset: &Charset| text.chars().map_while(|c| charset.byte_of(c)).count();
            let lacking = text.chars().nth(charsets.map(known).max().unwrap_or(0));
            InvalidValue(Invalid::NoCode(lacking.unwrap_or_default()))
        })
    }

    /// Takes a string, and keeps it in this code.
    ///
    /// ```
    /// use metka::{Code, Text};
    ///
    /// let price = Text::<4>::in_code("5 €", Code::Cp1252)?;
    /// assert_eq!(price.as_bytes(), b"5 \x80");
    /// # Ok::<(), metka::InvalidValue>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the code lacks one of its characters, or it takes more than `N` bytes.
    #[inline]
    pub fn in_code(text: &str, code: Code) -> Result<Self, InvalidValue> {
        Self::in_charset(text, code.charset())
    }

    pub(crate) fn in_charset(text: &str, charset: &'static Charset) -> Result<Self, InvalidValue> {
        let (mut bytes, mut found) = ([0; N], 0);
        for character in text.chars() {
            let lacking = InvalidValue(Invalid::NotInCode(character, charset.code));
            for byte in charset.bytes_of(character).ok_or(lacking)? {
                if let Some(place) = bytes.get_mut(found) {
                    *place = byte;
                }
                found += 1;
            }
        }
        let room = N - N % charset.unit();
        if found > room {
            return Err(InvalidValue(Invalid::TooManyBytes { room, found }));
        }
        // A space at the end is part of the text for a field that is padded with NUL.
        let pad = if text.ends_with(' ') { 0 } else { charset.space };
        charset.fill(&mut bytes[found..], pad);
        Ok(Self { bytes, charset: Unaligned(charset), pad })
    }

    /// Takes bytes in a code, even ones that are no characters. NULs at the end are padding.
    ///
    /// # Errors
    ///
    /// If there are more than `N`.
    pub fn from_bytes(bytes: &[u8], code: Code) -> Result<Self, InvalidValue> {
        match bytes.len() {
            found if found > N => Err(InvalidValue(Invalid::TooLong { room: N, found })),
            _ => Ok(Self::of(TextView::new(bytes, code.charset(), 0))),
        }
    }

    /// Copies the text of a field of at most `N` bytes.
    #[doc(hidden)]
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the length is a constant")]
    pub fn of(view: TextView<'_>) -> Self {
        let mut bytes = [0; N];
        let (text, rest) = bytes.split_at_mut(view.bytes.len());
        text.copy_from_slice(view.bytes);
        view.charset.fill(rest, view.pad);
        Self { bytes, charset: Unaligned(view.charset), pad: view.pad }
    }

    /// Takes at most `N` characters of ASCII.
    pub(crate) fn of_ascii(characters: impl Iterator<Item = u8>, pad: u8) -> Self {
        let mut bytes = [pad; N];
        bytes.iter_mut().zip(characters).for_each(|(place, byte)| *place = byte);
        Self { bytes, pad, ..Self::EMPTY }
    }

    /// Borrows the text.
    #[inline]
    pub const fn view(&self) -> TextView<'_> {
        TextView::new(&self.bytes, self.charset.0, self.pad)
    }

    /// The code of [`as_bytes`](Self::as_bytes).
    pub const fn code(&self) -> Code {
        self.view().code()
    }

    /// The stored bytes, without the padding at their end.
    pub fn as_bytes(&self) -> &[u8] {
        self.view().as_bytes()
    }

    /// As [`TextView::as_str`].
    pub fn as_str(&self) -> Option<&str> {
        self.view().as_str()
    }

    /// As [`TextView::chars`].
    pub fn chars(&self) -> impl DoubleEndedIterator<Item = char> + Clone {
        self.view().chars()
    }

    /// The number of characters, without the padding.
    pub fn len(&self) -> usize {
        self.view().len()
    }

    /// Whether there is nothing but padding.
    pub fn is_empty(&self) -> bool {
        self.view().is_empty()
    }
}

impl<const N: usize> Default for Text<N> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<const N: usize> FromStr for Text<N> {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        Self::new(text)
    }
}

impl<const N: usize> TryFrom<&str> for Text<N> {
    type Error = InvalidValue;

    fn try_from(text: &str) -> Result<Self, InvalidValue> {
        Self::new(text)
    }
}

impl<'de, const N: usize> Deserialize<'de> for Text<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        crate::name::deserialize(deserializer, "text")
    }
}
