//! The types of fields that Rust does not have.

mod date;
mod decimal;
mod text;

use core::fmt;

pub use date::Date;
pub use decimal::Decimal;
pub(crate) use decimal::Spelling;
pub use text::{Text, TextView};
pub(crate) use text::{byte_of, character_of, unassigned_byte};

/// Why a string is not a [`Text`], a [`Date`] or a [`Decimal`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct InvalidValue(Invalid);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Invalid {
    TooLong { room: usize, found: usize },
    NoCode(char),
    Date,
    Decimal,
    Hex { bytes: usize },
}

impl fmt::Display for InvalidValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Invalid::TooLong { room, found } => {
                write!(f, "the text has {found} characters, and there is room for {room}")
            }
            Invalid::NoCode(character) => {
                write!(f, "no character code has {character:?} with the rest of the text")
            }
            Invalid::Date => f.write_str(
                "expected a day from 1960 to 2999 as YYYY-MM-DD, `none`, `never`, or the six characters cyyddd",
            ),
            Invalid::Decimal => f.write_str("expected a number such as -12.50, of up to 38 digits"),
            Invalid::Hex { bytes } => write!(f, "expected {} hex digits", 2 * bytes),
        }
    }
}

impl core::error::Error for InvalidValue {}

/// Bytes as hex digits.
pub(crate) struct Hex<'a>(pub(crate) &'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

/// Fills the bytes from hex digits, between which there may be spaces.
pub(crate) fn unhex(text: &str, bytes: &mut [u8]) -> Result<(), InvalidValue> {
    let invalid = InvalidValue(Invalid::Hex { bytes: bytes.len() });
    let mut digits = text.chars().filter(|c| !c.is_whitespace());
    let mut digit = || u8::try_from(digits.next()?.to_digit(16)?).ok();
    for byte in bytes {
        *byte = digit().zip(digit()).map(|(high, low)| high << 4 | low).ok_or(invalid)?;
    }
    digits.next().map_or(Ok(()), |_| Err(invalid))
}
