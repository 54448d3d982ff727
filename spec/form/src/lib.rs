//! The resolved form of a field: a [`Storage`] and a scalar [`Codec`].
//!
//! `metka-spec` works it out once for each field. The macros copy it into generated code as a
//! constant, the interpreter uses it as it is, and the exports describe it.
//!
//! This crate is internal to Metka, and changes with any release.

#![no_std]

#[macro_use]
mod literal;

mod calendar;
mod checksum;
mod codec;
mod operator;
mod storage;
mod value_type;
mod varint;

pub use calendar::days_in_month;
pub use checksum::{CRCS, Checksum};
pub use codec::*;
pub use literal::{Literal, MODULE};
pub use operator::Operator;
pub use storage::{BitRange, Order, Packing, Split, Storage, Unit, Word};
pub use value_type::{Signature, ValueType};
pub use varint::VarintFormat;

/// The most messages that may lie one within another.
pub const MAX_NESTING: u8 = 64;

data! {
    /// All that is needed to read and write a field, except its character code.
    pub struct Form {
        /// Where the field, or its first element, lies.
        pub storage: Storage,
        /// How what is stored becomes a value.
        pub codec: Codec,
        /// What the field is for.
        pub role: Role,
        /// What an optional field holds when it has no value.
        pub absent: Option<Absent>,
        /// Whether NUL rather than spaces follows text.
        pub nul_padded: bool,
        /// Whether the field is a second reading of bytes that other fields keep.
        pub overlay: bool,
    }

    /// What a field is for.
    pub enum Role {
        /// It holds a scalar value.
        Value,
        /// It holds one fixed value.
        Constant,
        /// It has no meaning, and what it holds is kept.
        Reserved,
        /// It holds an enum, a layout or a family.
        Named,
    }

    /// What fills an optional field that has no value.
    pub enum Absent {
        /// Spaces.
        Spaces,
        /// The character `0`.
        ZeroDigits,
        /// Bits that are all zero.
        Zeros,
        /// Bits that are all one.
        Ones,
    }
}
