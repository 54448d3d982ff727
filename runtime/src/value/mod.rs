//! The types of fields that Rust does not have.

mod calendar_date;
mod date;
mod decimal;
pub mod float;
#[cfg(any(feature = "jiff", feature = "rust_decimal"))]
mod foreign;
mod text;

use core::fmt;

pub use calendar_date::CalendarDate;
pub use date::Date;
pub(crate) use date::year_in_window;
pub use decimal::Decimal;
pub(crate) use decimal::Spelling;
pub use text::{Text, TextView};

/// Why a string or another value is not a [`Text`], a [`Date`], a [`Decimal`] or the like.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct InvalidValue(Invalid);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Invalid {
    TooLong {
        room: usize,
        found: usize,
    },
    TooManyBytes {
        room: usize,
        found: usize,
    },
    NoCode(char),
    NotInCode(char, crate::Code),
    Date,
    CalendarDate,
    Float,
    #[cfg(any(feature = "jiff", feature = "rust_decimal"))]
    OutOfRange,
    Decimal,
    Hex {
        bytes: usize,
    },
}

impl fmt::Display for InvalidValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Invalid::TooLong { room, found } => {
                write!(f, "the text has {found} characters, and there is room for {room}")
            }
            Invalid::TooManyBytes { room, found } => {
                write!(f, "the text takes {found} bytes, and there is room for {room}")
            }
            Invalid::NoCode(character) => {
                write!(f, "no character code has {character:?} with the rest of the text")
            }
            Invalid::Date => f.write_str(
                "expected a day from 1960 to 2999 as YYYY-MM-DD, `none`, `never`, or the six characters cyyddd",
            ),
            Invalid::NotInCode(character, code) => write!(f, "{code} has no {character:?}"),
            Invalid::CalendarDate => f.write_str("expected a day of the years 1 to 9999 as YYYY-MM-DD"),
            Invalid::Float => f.write_str("expected a number in the range of the format, or its bits as \"0x…\""),
            #[cfg(any(feature = "jiff", feature = "rust_decimal"))]
            Invalid::OutOfRange => f.write_str("the other type has no such value"),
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
