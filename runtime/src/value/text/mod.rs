//! Text of a fixed width.

mod traits;
mod view;

use core::str::FromStr;

use serde::{Deserialize, Deserializer};
pub use view::TextView;
pub(crate) use view::{byte_of, character_of, unassigned_byte};

use super::{Invalid, InvalidValue};
use crate::Code;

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
