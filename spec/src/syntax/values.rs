//! The types of the keys that take one of several words, or one of several sorts of value.

use metka_form::{Absent, Order, Packing, Sign};

use super::written::{At, Table, Typed, Written, choose};
use crate::Error;
use crate::error::Mistakes;
use crate::model::Numbering;

/// Reads types whose values are written as words.
macro_rules! choices {
    ($($type:ty { $($word:literal => $value:expr,)* })*) => {$(
        #[cfg(feature = "schema")]
        impl crate::schema::Described for $type {
            fn schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
                schemars::json_schema!({ "enum": [$($word),*] })
            }
        }

        impl Typed for $type {
            fn read(written: At<Written>, _: &mut Mistakes) -> Result<Self, Error> {
                choose(&written, &[$(($word, $value)),*])
            }
        }
    )*};
}

choices! {
    Numbering { "lsb0" => Self::Lsb0, "lsb1" => Self::Lsb1, "msb0" => Self::Msb0, "msb1" => Self::Msb1, }
    Order { "big" => Self::Big, "little" => Self::Little, }
    Packing { "low" => Self::Low, "high" => Self::High, "core-dump" => Self::CoreDump, }
    Sign { "minus" => Self::Minus, "leading" => Self::Leading, "trailing" => Self::Trailing, }
    Pad { "space" => Self::Space, "zero" => Self::Zero, "nul" => Self::Nul, }
    Justify { "right" => Self::Right, "left" => Self::Left, }
    End { "none" => Self(None), "nul" => Self(Some('\0')), "space" => Self(Some(' ')), }
    Optional {
        "spaces" => Self::As(Absent::Spaces),
        "zeros" => Self::Zeros,
        "nul" => Self::As(Absent::Zeros),
        "ones" => Self::As(Absent::Ones),
    }
}

/// What fills a field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "the variants are the words of the language")]
pub enum Pad {
    Space,
    Zero,
    Nul,
}

/// The end of its field at which a number is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "the variants are the words of the language")]
pub enum Justify {
    Right,
    Left,
}

/// The character that follows a number.
#[derive(Debug, Clone, Copy)]
pub struct End(pub Option<char>);

/// What means that a value is absent.
#[derive(Debug, Clone, Copy)]
pub enum Optional {
    /// The digit 0 in a number or a date of characters, and zero bits in any other field.
    Zeros,
    /// This, whatever the type of the field.
    As(Absent),
}

/// True or false, or a value that says more than `true` does.
#[derive(Debug, Clone)]
pub enum FlagOr<T> {
    /// True or false.
    Flag(bool),
    /// The value.
    Value(T),
}

impl<T: Typed> Typed for FlagOr<T> {
    fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error> {
        match *written {
            Written::Flag(flag) => Ok(Self::Flag(flag)),
            Written::Text(_) | Written::List(_) => T::read(written, mistakes).map(Self::Value),
            _ => Err(written.unexpected("true, false or a string")),
        }
    }
}

/// A constant, a default, a place or the value of a variant.
#[derive(Debug, Clone, PartialEq)]
pub enum Literal {
    /// True or false.
    Flag(bool),
    /// A whole number.
    Integer(i128),
    /// A number with a point or an exponent.
    Float(f64),
    /// A string.
    Text(String),
    /// Bytes, written `{ hex = "7f45" }`.
    Bytes(Vec<u8>),
}

impl Typed for Literal {
    fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error> {
        Ok(match &written.value {
            Written::Flag(flag) => Self::Flag(*flag),
            Written::Integer(number) => Self::Integer(*number),
            Written::Float(number) => Self::Float(*number),
            Written::Text(text) => Self::Text(text.clone()),
            Written::Bytes(bytes) => Self::Bytes(bytes.clone()),
            Written::Table(entries)
                if let [(key, hex)] = &entries[..]
                    && **key == "hex" =>
            {
                Self::Bytes(unhex(&At::read(hex.clone(), mistakes)?)?)
            }
            Written::List(_) | Written::Table(_) => {
                return Err(written.unexpected("a string, a number or `{ hex = \"…\" }`"));
            }
        })
    }
}

fn unhex(text: &At<String>) -> Result<Vec<u8>, Error> {
    let digit = |c: char| u8::try_from(c.to_digit(16)?).ok();
    let digits: Option<Vec<u8>> = text.chars().filter(|c| !c.is_whitespace()).map(digit).collect();
    match digits.as_deref().map(<[u8]>::as_chunks) {
        Some((pairs @ [_, ..], [])) => {
            Ok(pairs.iter().map(|[high, low]| high << 4 | low).collect())
        }
        _ => Err(text
            .error("these are not bytes in hex")
            .with_help("write two hex digits for each byte: \"7f45\" or \"7f 45\"")),
    }
}

/// A name in the source document, or names by language.
#[derive(Debug, Clone)]
pub enum Natives {
    /// One name.
    One(String),
    /// Names by language.
    ByLanguage(Table<String>),
}

impl Typed for Natives {
    fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error> {
        match written.value {
            Written::Text(name) => Ok(Self::One(name)),
            Written::Table(_) => Table::read(written, mistakes).map(Self::ByLanguage),
            _ => Err(written.unexpected("a name, or a table of names by language")),
        }
    }
}
