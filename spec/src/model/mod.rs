//! What a valid description says, whether it came from a spec file or from a derive.
//!
//! Each [`Field`] has its resolved [`Form`](metka_form::Form), which the emitter, the interpreter
//! and the exports all read.
//!
//! A place is a number of bits from the layout's start. Bits are counted through the bytes in their
//! stored order: from the most significant end of each byte, or in little-endian words from the
//! least significant. So a field of whole bytes lies at `start / 8`. A word that does not fill its
//! bytes is counted as if it lay at their least significant end.

mod about;
mod class;
mod element;
mod enumeration;
mod expression;
mod field;
mod layout;
mod message;
mod part;

pub use about::About;
pub use class::Class;
pub use element::{Case, Cases, Element, Fixed, Variable, VariableKind};
pub use enumeration::{Enum, Value, Variant};
pub use expression::{Expression, Formula, Path, Step};
pub use field::{Content, DefaultValue, Field, Stored};
pub use layout::{Family, Item, Layout, Numbering, Words};
pub use message::{ByteOrder, Message, Outline, Run};
pub use part::{Check, Part, Repeat, Solution, View, WhenAbsent};

/// The variant in which an open enum or family keeps what it does not know.
pub const UNKNOWN: &str = "Unknown";
