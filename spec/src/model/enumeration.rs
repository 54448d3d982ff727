//! Named values.

use std::fmt;

use super::About;

/// A constant, or the value of a variant.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Value {
    /// A number.
    Number(i128),
    /// Text, which is padded to the field's width.
    Text(String),
    /// Bytes. Only a constant has them.
    Bytes(Vec<u8>),
}

/// Named values: all numbers, or all text.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Enum {
    /// Its names and documentation.
    pub about: About,
    /// Its values. There is at least one.
    pub variants: Vec<Variant>,
    /// Whether an unknown value is kept. If not, it is an error.
    pub open: bool,
}

/// One value of an enum.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Variant {
    /// Its names and documentation.
    pub about: About,
    /// How it is stored.
    pub value: Value,
    /// The text that stands for it in JSON and in tables, instead of its name.
    pub label: Option<String>,
}

impl Variant {
    /// Its label, or else its name.
    pub fn shown(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.about.name)
    }
}

impl Enum {
    /// Whether its values are text rather than numbers.
    pub fn is_text(&self) -> bool {
        matches!(self.variants[0].value, Value::Text(_))
    }

    /// Its values, if they are numbers.
    pub fn numbers(&self) -> impl Iterator<Item = i128> {
        self.variants
            .iter()
            .filter_map(|x| if let Value::Number(x) = x.value { Some(x) } else { None })
    }

    /// Whether one of its values is negative, so that its fields have a sign.
    pub fn is_signed(&self) -> bool {
        self.numbers().any(i128::is_negative)
    }

    /// The variant with this name or label.
    pub fn variant(&self, name: &str) -> Option<&Variant> {
        self.variants.iter().find(|variant| variant.about.name == name || variant.shown() == name)
    }

    /// What a field of this type may hold.
    pub fn expected(&self) -> String {
        const LISTED: usize = 12;
        let name = &self.about.name;
        if self.open || self.variants.len() > LISTED {
            return format!("a value of `{name}` that fits the field");
        }
        let values: Vec<_> = self.variants.iter().map(|x| x.value.to_string()).collect();
        format!("a value of `{name}`: {}", values.join(", "))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Bytes(bytes) => {
                f.write_str("the bytes ")?;
                bytes.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
            }
        }
    }
}
