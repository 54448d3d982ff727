//! What the macros and the interpreter both work out about the bytes of a field.

use crate::model::{Digits, Field, Form, Notation, Value};

/// A constant as it is stored.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stored {
    /// A binary number.
    Number(u64),
    /// Characters, which fill the field.
    Bytes(Vec<u8>),
}

#[doc(hidden)]
impl Field {
    /// The field's constant, if it has one and its code can spell it.
    pub fn stored_constant(&self) -> Option<Stored> {
        let columns = self.width / 8;
        let text = match (self.constant.as_ref()?, &self.form) {
            (Value::Text(text), _) => text.clone(),
            (Value::Number(number), Form::Digits(Digits { spaces: true, .. })) => {
                format!("{number:columns$}")
            }
            (Value::Number(number), Form::Digits(_) | Form::Named { binary: false, .. }) => {
                format!("{number:0columns$}")
            }
            (Value::Number(number), _) => return Some(Stored::Number(*number)),
        };
        self.encode(&text).map(Stored::Bytes)
    }

    /// Whether the field is a binary number rather than characters or bytes.
    pub fn is_binary(&self) -> bool {
        match self.form {
            Form::Flag | Form::Unsigned | Form::Signed | Form::Reserved | Form::Rest { .. } => true,
            Form::Named { binary, .. } => binary && !matches!(self.constant, Some(Value::Text(_))),
            _ => false,
        }
    }

    /// The bytes that the field's text admits, a bit to each.
    pub fn class_bits(&self) -> [u64; 4] {
        let mut bits = [0; 4];
        for byte in (0..=u8::MAX).filter(|&byte| self.admits(byte)) {
            bits[usize::from(byte / 64)] |= 1 << (byte % 64);
        }
        bits
    }

    /// The largest value of a field that holds a Rust integer.
    pub fn largest(&self) -> Option<u64> {
        match self.form {
            Form::Unsigned => Some(u64::MAX >> (64 - self.width)),
            Form::Signed => Some(u64::MAX >> (64 - self.width) >> 1),
            Form::Digits(digits) if digits.plain => {
                let digits = u32::try_from(digits.capacity(self.width / 8)).ok()?;
                Some(10_u64.checked_pow(digits)? - 1)
            }
            _ => None,
        }
    }
}

#[doc(hidden)]
impl Digits {
    /// Whether every column holds a digit and nothing else.
    pub fn is_bare(self) -> bool {
        self.plain && self.notation == Notation::Decimal && self.sign.is_none() && !self.spaces
    }
}
