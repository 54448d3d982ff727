//! Text of a fixed width.

use core::cmp::Ordering;
use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};
use core::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Invalid, InvalidValue};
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
/// It displays and compares as [`Text`] does.
#[derive(Clone, Copy)]
pub struct TextView<'a> {
    bytes: &'a [u8],
    code: Code,
    pad: u8,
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
    fn significant(self) -> &'a [u8] {
        Self::new(self.as_bytes(), self.code, self.code.encode(' ').unwrap_or(0)).as_bytes()
    }

    fn key(self) -> impl Iterator<Item = char> {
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

/// Up to `N` characters, held in place.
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
    code: Code,
    pad: u8,
}

impl<const N: usize> Text<N> {
    /// The most characters that it holds.
    pub const CAPACITY: usize = N;

    /// No characters.
    pub const EMPTY: Self = Self { bytes: [b' '; N], code: Code::Ascii, pad: b' ' };

    /// Takes a string. Whether a field admits its characters shows when it is written.
    ///
    /// # Errors
    ///
    /// If it is longer than `N` characters, or no [`Code`] has them all.
    pub fn new(text: &str) -> Result<Self, InvalidValue> {
        let found = text.chars().count();
        if found > N {
            return Err(InvalidValue(Invalid::TooLong { room: N, found }));
        }
        let known = |code| text.chars().map_while(move |character| byte_of(code, character));
        let Some(code) = Code::ALL.iter().copied().find(|&code| known(code).count() == found)
        else {
            let furthest = Code::ALL.iter().map(|&code| known(code).count()).max();
            let lacking = text.chars().nth(furthest.unwrap_or(0)).unwrap_or_default();
            return Err(InvalidValue(Invalid::NoCode(lacking)));
        };
        // A space at the end is part of the text for a field that is padded with NUL.
        let pad = if text.ends_with(' ') { 0 } else { code.encode(' ').unwrap_or(0) };
        let mut bytes = [pad; N];
        bytes.iter_mut().zip(known(code)).for_each(|(place, byte)| *place = byte);
        Ok(Self { bytes, code, pad })
    }

    /// Takes bytes in a code, even ones that are no characters. NULs at the end are padding.
    ///
    /// # Errors
    ///
    /// If there are more than `N`.
    pub fn from_bytes(bytes: &[u8], code: Code) -> Result<Self, InvalidValue> {
        match bytes.len() {
            found if found > N => Err(InvalidValue(Invalid::TooLong { room: N, found })),
            _ => Ok(Self::of(TextView::new(bytes, code, 0))),
        }
    }

    /// Copies the text of a field of at most `N` characters.
    #[doc(hidden)]
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the length is a constant")]
    pub fn of(view: TextView<'_>) -> Self {
        let mut bytes = [view.pad; N];
        bytes[..view.bytes.len()].copy_from_slice(view.bytes);
        Self { bytes, code: view.code, pad: view.pad }
    }

    /// Borrows the text.
    #[inline]
    pub const fn view(&self) -> TextView<'_> {
        TextView::new(&self.bytes, self.code, self.pad)
    }

    /// The code of [`as_bytes`](Self::as_bytes).
    pub const fn code(&self) -> Code {
        self.code
    }

    /// The stored bytes, without the padding at their end.
    pub fn as_bytes(&self) -> &[u8] {
        self.view().as_bytes()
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

impl TextView<'_> {
    const fn view(&self) -> Self {
        *self
    }

    fn write(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|character| f.write_char(character))
    }
}

macro_rules! as_text {
    ($([$($generics:tt)*] $text:ty),*) => {$(
        /// A byte that is no character shows as U+FFFD. Controls are not escaped.
        impl<$($generics)*> fmt::Display for $text {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let spare = f.width().unwrap_or(0).saturating_sub(self.len());
                let before = match f.align() {
                    Some(fmt::Alignment::Right) => spare,
                    Some(fmt::Alignment::Center) => spare / 2,
                    _ => 0,
                };
                let fill = |count| core::iter::repeat_n(f.fill(), count);
                let shown = |c| unassigned_byte(c).map_or(c, |_| char::REPLACEMENT_CHARACTER);
                let mut all = fill(before).chain(self.chars().map(shown)).chain(fill(spare - before));
                all.try_for_each(|character| f.write_char(character))
            }
        }

        impl<$($generics)*> fmt::Debug for $text {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&crate::layout::Quoted(self.chars()), f)
            }
        }

        impl<$($generics)*> Serialize for $text {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(&fmt::from_fn(|f| self.view().write(f)))
            }
        }

        impl<$($generics)*> PartialEq for $text {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl<$($generics)*> Eq for $text {}

        impl<$($generics)*> PartialOrd for $text {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<$($generics)*> Ord for $text {
            fn cmp(&self, other: &Self) -> Ordering {
                self.view().key().cmp(other.view().key())
            }
        }

        impl<$($generics)*> Hash for $text {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.view().key().chain([char::MAX]).for_each(|character| character.hash(state));
            }
        }

        impl<$($generics)*> PartialEq<str> for $text {
            fn eq(&self, other: &str) -> bool {
                let wanted = other.trim_end_matches(' ').chars().map(|c| byte_of(self.code, c));
                self.view().significant().iter().copied().map(Some).eq(wanted)
            }
        }

        impl<$($generics)*> PartialEq<&str> for $text {
            fn eq(&self, other: &&str) -> bool {
                self == *other
            }
        }
    )*};
}

as_text!([const N: usize] Text<N>, [] TextView<'_>);
