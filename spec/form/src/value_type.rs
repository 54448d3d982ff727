//! The Rust types that scalar codecs give.

use crate::FloatFormat;

/// The type of a value in generated code.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ValueType {
    /// `()`.
    Nothing,
    /// `bool`.
    Flag,
    /// The smallest Rust integer with so many bits.
    Integer {
        /// Whether it may be negative.
        signed: bool,
        /// The bits that its values need, with any sign.
        bits: usize,
    },
    /// `Decimal`.
    Decimal,
    /// The type in `metka::float` for this format.
    Float(FloatFormat),
    /// `Text<N>`.
    Text(usize),
    /// `Date`.
    Date,
    /// `CalendarDate`.
    CalendarDate,
    /// `[u8; N]`.
    Bytes(usize),
}

/// What generated code needs to know of a codec to declare the functions that call it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Signature {
    /// The type of its values.
    pub value: ValueType,
    /// Whether some bytes are no value.
    pub read_may_fail: bool,
    /// Whether some value of that type, or of a wider integer, does not fit.
    pub write_may_fail: bool,
    /// Whether a view gives the value without copying it.
    pub borrows: bool,
}
