//! What a field means, and what it stores.

use std::borrow::Cow;
use std::fmt;

use serde::{Serialize, Serializer};

use crate::layout::Quoted;
use crate::value::Hex;
use crate::value::float::Float;
use crate::{CalendarDate, Date, Decimal};

/// What a field means.
///
/// It displays as a cell of a table: text as it is, with any controls; nothing where the value or
/// the date is absent. It serializes as one too, with `null` for nothing, and a string for an
/// integer of more than 64 bits.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// No value, in an optional or a blank field.
    Absent,
    /// True or false.
    Flag(bool),
    /// A number that is a Rust integer in generated code.
    Integer(i128),
    /// Any other exact number.
    Decimal(Decimal),
    /// Text, without its padding.
    Text(Cow<'a, str>),
    /// A date written `cyyddd`.
    Date(Date),
    /// Bytes that are not interpreted. They display as hex.
    Bytes(Cow<'a, [u8]>),
    /// A named value of an enum.
    #[non_exhaustive]
    Variant {
        /// Its name.
        name: &'a str,
        /// Its first name in the source document.
        native: Option<&'a str>,
        /// The text that it displays as, instead of its name.
        label: Option<&'a str>,
    },
    /// The number or text that an open enum does not name, or the bytes of an unknown member of
    /// an open family.
    Unknown(Box<Value<'a>>),
    /// A nested layout or message of this name. Its fields are read next.
    Layout(&'a str),
    /// An unsigned number of 16 bytes that is too large for [`Integer`](Self::Integer).
    WideInteger(u128),
    /// A floating-point number.
    Float(Float),
    /// A date written to a pattern.
    CalendarDate(CalendarDate),
    /// A repeated part of a message. Its elements are read next.
    List,
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Absent | Self::List => f.pad(""),
            Self::Date(date) if date.is_none() => f.pad(""),
            Self::Flag(flag) => flag.fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Decimal(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Date(date) => date.fmt(f),
            Self::Bytes(bytes) => Hex(bytes).fmt(f),
            Self::WideInteger(number) => number.fmt(f),
            Self::Float(number) => number.fmt(f),
            Self::CalendarDate(date) => date.fmt(f),
            Self::Variant { label: Some(name), .. }
            | Self::Variant { name, .. }
            | Self::Layout(name) => name.fmt(f),
            Self::Unknown(value) => value.fmt(f),
        }
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Absent | Self::List => serializer.serialize_none(),
            Self::Date(date) if date.is_none() => serializer.serialize_none(),
            Self::Flag(flag) => flag.serialize(serializer),
            Self::Integer(number) => match (u64::try_from(*number), i64::try_from(*number)) {
                (Ok(number), _) => number.serialize(serializer),
                (_, Ok(number)) => number.serialize(serializer),
                _ => serializer.collect_str(number),
            },
            Self::Decimal(number) => number.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::Unknown(value) => value.serialize(serializer),
            Self::Float(number) => number.serialize(serializer),
            Self::Date(_)
            | Self::CalendarDate(_)
            | Self::WideInteger(_)
            | Self::Bytes(_)
            | Self::Variant { .. }
            | Self::Layout(_) => serializer.collect_str(self),
        }
    }
}

/// What a field stores, whether or not it may.
///
/// It displays safely on a terminal: a number or bytes in hex, text in quotes with escapes.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Raw {
    /// The bits of a binary field.
    Number(u64),
    /// The characters, with their padding.
    Text(String),
    /// The bytes.
    Bytes(Vec<u8>),
}

impl fmt::Display for Raw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Number(number) => format!("{number:#X}"),
            Self::Text(text) => Quoted(text.chars()).to_string(),
            Self::Bytes(bytes) => Hex(bytes).to_string(),
        })
    }
}

impl Serialize for Raw {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(number) => number.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::Bytes(bytes) => serializer.collect_str(&Hex(bytes)),
        }
    }
}
