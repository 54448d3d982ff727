//! Numbers that take as many bytes as they need.

use core::fmt;
use core::ops::Deref;

use metka_form::{Order, VarintFormat};
use serde::{Serialize, Serializer};

use super::operand::Settable;
use crate::charset::Charset;

/// A number whose size depends on the data, such as LEB128. `T` is `u64` or `i64`.
///
/// It dereferences to its value. One that was read from more bytes than it needs is written in as
/// many again, but is equal to any other of its value.
///
/// ```
/// use metka::message::Varint;
///
/// assert_eq!(*Varint::from(300_u64), 300);
/// ```
#[derive(Clone, Copy, Default)]
pub struct Varint<T> {
    value: T,
    /// Its bytes, if they are more than it needs, and else 0.
    length: u8,
    /// Whether its hex digits are not in the case that new ones are written in.
    has_other_case: bool,
}

impl<T> Varint<T> {
    /// A number that is written in at least this many bytes.
    pub const fn with_length(value: T, length: u8) -> Self {
        Self { value, length, has_other_case: false }
    }

    pub(crate) fn map<U>(self, convert: impl FnOnce(T) -> Option<U>) -> Option<Varint<U>> {
        let Self { value, length, has_other_case } = self;
        Some(Varint { value: convert(value)?, length, has_other_case })
    }
}

/// How such a number is written.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Notation {
    pub(crate) format: VarintFormat,
    pub(crate) is_signed: bool,
    pub(crate) charset: &'static Charset,
}

impl Notation {
    pub(crate) fn holds(self, value: i128) -> bool {
        if self.is_signed { i64::try_from(value).is_ok() } else { u64::try_from(value).is_ok() }
    }

    /// The bits of a number in each byte, and whether the lowest come first.
    fn groups(self, order: Order) -> (u32, bool) {
        match self.format {
            VarintFormat::Leb128 => (7, true),
            VarintFormat::Vlq => (7, false),
            VarintFormat::Binary | VarintFormat::Digits { .. } => (8, order == Order::Little),
        }
    }

    fn shortest(self, value: i128) -> usize {
        let size = if let VarintFormat::Digits { base, .. } = self.format {
            value.unsigned_abs().checked_ilog(base.into()).unwrap_or(0) + 1 + u32::from(value < 0)
        } else {
            let bits = i128::BITS - value.max(!value).leading_zeros() + u32::from(self.is_signed);
            bits.div_ceil(self.groups(Order::Big).0).max(1)
        };
        size as usize
    }

    pub(crate) fn size(self, number: Varint<i128>) -> usize {
        self.shortest(number.value).max(number.length.into())
    }

    /// Reads all these bytes.
    pub(crate) fn read(self, bytes: &[u8], order: Order) -> Option<Varint<i128>> {
        let length = u8::try_from(bytes.len()).ok().filter(|&length| length > 0)?;
        let (value, has_other_case) = if let VarintFormat::Digits { base, lowercase } = self.format
        {
            self.read_digits(bytes, base, lowercase)?
        } else {
            let (bits, is_reversed) = self.groups(order);
            let at = |index| if is_reversed { bytes.len() - 1 - index } else { index };
            let group = |index| i128::from(bytes[at(index)]) & ((1 << bits) - 1);
            let sign = -i128::from(self.is_signed && group(0) >> (bits - 1) == 1);
            let add =
                |value: i128, index| Some(value << bits | group(index)).filter(|&x| self.holds(x));
            ((0..bytes.len()).try_fold(sign, add)?, false)
        };
        let length = if bytes.len() > self.shortest(value) { length } else { 0 };
        Some(Varint { value, length, has_other_case })
    }

    fn read_digits(self, bytes: &[u8], base: u8, lowercase: bool) -> Option<(i128, bool)> {
        let mut digits = bytes.iter().map(|&byte| self.charset.character_of(byte)).peekable();
        let sign =
            if digits.next_if(|&first| self.is_signed && first == '-').is_some() { -1 } else { 1 };
        let (has_small, has_capitals) =
            (digits.clone().any(char::is_lowercase), digits.clone().any(char::is_uppercase));
        let value = digits.try_fold(0, |value: i128, digit| {
            let value = value * i128::from(base) + sign * i128::from(digit.to_digit(base.into())?);
            self.holds(value).then_some(value)
        })?;
        // Neither a negative zero nor mixed case could be written back.
        let is_usual = (sign > 0 || value < 0) && !(has_small && has_capitals);
        is_usual.then_some((value, if lowercase { has_capitals } else { has_small }))
    }

    /// Fills as many bytes as its size. Gives `None` if the code lacks one of its characters.
    pub(crate) fn write(self, number: Varint<i128>, bytes: &mut [u8], order: Order) -> Option<()> {
        let (last, value) = (bytes.len() - 1, number.value);
        if let VarintFormat::Digits { base, lowercase } = self.format {
            let mut left = value.unsigned_abs();
            for (index, byte) in bytes.iter_mut().enumerate().rev() {
                let digit = char::from_digit((left % u128::from(base)).try_into().ok()?, 16)?;
                let digit = if lowercase == number.has_other_case {
                    digit.to_ascii_uppercase()
                } else {
                    digit
                };
                *byte = self.charset.encode(if index == 0 && value < 0 { '-' } else { digit })?;
                left /= u128::from(base);
            }
            return Some(());
        }
        let (bits, is_reversed) = self.groups(order);
        for (index, byte) in bytes.iter_mut().enumerate() {
            let weight = u32::try_from(if is_reversed { index } else { last - index }).ok()?;
            let group = (value >> (weight * bits).min(i128::BITS - 1)) & ((1 << bits) - 1);
            *byte = u8::try_from(group).ok()? | u8::from(bits == 7 && index < last) << 7;
        }
        Some(())
    }
}

impl<T> From<T> for Varint<T> {
    fn from(value: T) -> Self {
        Self::with_length(value, 0)
    }
}

impl<T> Deref for Varint<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

#[doc(hidden)]
impl<T: Settable> Settable for Varint<T> {
    #[inline]
    fn set(&mut self, number: i128) -> Option<()> {
        self.value.set(number)
    }
}

impl<T: PartialEq> PartialEq for Varint<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Varint<T> {}

impl<T: fmt::Debug> fmt::Debug for Varint<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T: fmt::Display> fmt::Display for Varint<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T: Serialize> Serialize for Varint<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(serializer)
    }
}
