//! Writes one element from JSON, by the same codecs as generated code.

use std::fmt::{self, Display};

use metka_form::{FloatFormat, ValueType, with_codec};
use metka_spec::advice;
use metka_spec::model::{self, Content, UNKNOWN};
use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::json::{MEANT, RAW, only};
use super::node::Field;
use super::read::{Held, variant};
use super::{Float, Value};
use crate::__private::Slot;
use crate::layout::Scalar;
use crate::value::unhex;
use crate::{CalendarDate, Date, Decimal, InvalidValue, TextView};

/// Why a value was not written.
pub(super) enum Refusal<'n> {
    /// It is of the right sort, but the field does not hold it.
    Field(crate::Error),
    /// It is not of this sort.
    Expected(&'n str),
    Invalid(InvalidValue),
    Number(serde_json::Error),
    /// The enum has no variant of this name.
    Variant(&'n model::Enum, String),
    RawDisagrees,
}

impl Display for Refusal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Field(cause) => cause.fmt(f),
            Self::Expected(what) => write!(f, "expected {what}"),
            Self::Invalid(cause) => cause.fmt(f),
            Self::Number(cause) => cause.fmt(f),
            Self::Variant(choice, name) => {
                advice(name, choice.variants.iter().map(model::Variant::shown)).fmt(f)
            }
            Self::RawDisagrees => {
                f.write_str("its `$raw` does not spell its `value`; give only one of them")
            }
        }
    }
}

type Outcome<T> = Result<T, Refusal<'static>>;

/// A type that a codec writes.
trait FromJson<'j>: Sized {
    /// `buffer` is for a value that borrows something other than the JSON.
    fn from_json(value: &'j Json, wanted: ValueType, buffer: &'j mut Vec<u8>) -> Outcome<Self>;
}

macro_rules! from_json {
    ($($type:ty: |$value:ident, $wanted:pat_param, $buffer:pat_param| $body:expr,)*) => {$(
        impl<'j> FromJson<'j> for $type {
            fn from_json($value: &'j Json, $wanted: ValueType, $buffer: &'j mut Vec<u8>) -> Outcome<Self> {
                $body
            }
        }
    )*};
}

from_json! {
    (): |value, _, _| {
        let is_blank = value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty());
        is_blank.then_some(()).ok_or(Refusal::Expected("spaces"))
    },
    bool: |value, _, _| value.as_bool().ok_or(Refusal::Expected("true or false")),
    i128: |value, _, _| whole(value),
    u128: |value, _, _| match value.as_str().map(str::parse) {
        Some(Ok(number)) => Ok(number),
        _ => whole(value)?.try_into().or(Err(Refusal::Expected("a number from 0"))),
    },
    Decimal: |value, _, _| number(value),
    Float: |value, wanted, _| match (wanted, value) {
        (ValueType::Float(format), Json::Number(_) | Json::String(_)) => {
            Float::deserialize(format, value).map_err(Refusal::Number)
        }
        _ => Err(Refusal::Expected("a number")),
    },
    Date: |value, _, _| if value.is_null() { "none" } else { text(value)? }.parse().map_err(Refusal::Invalid),
    CalendarDate: |value, _, _| text(value)?.parse().map_err(Refusal::Invalid),
    TextView<'j>: |value, _, _| text(value).map(TextView::of_str),
    &'j [u8]: |value, wanted, buffer| {
        buffer.resize(if let ValueType::Bytes(length) = wanted { length } else { 0 }, 0);
        set_hex(value, buffer)?;
        Ok(buffer)
    },
}

fn text(value: &Json) -> Outcome<&str> {
    value.as_str().ok_or(Refusal::Expected("a string"))
}

fn number(value: &Json) -> Outcome<Decimal> {
    match value {
        Json::String(text) if let Ok(i128::MIN) = text.parse() => Ok(i128::MIN.into()),
        Json::Number(_) | Json::String(_) => Decimal::deserialize(value).map_err(Refusal::Number),
        _ => Err(Refusal::Expected("a number")),
    }
}

fn whole(value: &Json) -> Outcome<i128> {
    Ok(number(value)?.rescale(0).ok_or(Refusal::Expected("a whole number"))?.units())
}

fn set_hex(hex: &Json, bytes: &mut [u8]) -> Outcome<()> {
    unhex(hex.as_str().unwrap_or_default(), bytes).map_err(Refusal::Invalid)
}

/// The bytes and the value of an object that has just those.
fn with_spelling(value: &Json) -> Option<[&Json; 2]> {
    let object = value.as_object().filter(|object| object.len() == 2)?;
    Some([object.get(RAW)?, object.get(MEANT)?])
}

impl Field {
    /// Writes an element that is not a nested layout. `slot` is that of the element `index`.
    pub(super) fn write(
        &self,
        slot: &Slot,
        index: Option<usize>,
        value: &Json,
        bytes: &mut [u8],
    ) -> Result<(), Refusal<'_>> {
        let raw = only(value).filter(|(key, _)| *key == RAW).map(|(_, raw)| raw);
        match (&self.model.content, raw) {
            (Content::Rest { masks, kept }, _) => {
                let mask = if *kept || raw.is_some() { masks[index.unwrap_or(0)] } else { 0 };
                return slot
                    .set_rest(bytes, mask, whole(raw.unwrap_or(value))?)
                    .map_err(Refusal::Field);
            }
            (_, Some(raw)) => return self.set_raw(slot, raw, bytes),
            _ if self.constant.is_some() => {
                return self
                    .restates_constant(value)
                    .then_some(())
                    .ok_or(Refusal::Expected(&self.expected));
            }
            (Content::Enum(choice), None) => set_variant(choice, value, slot, bytes)?,
            (_, None) if let Some([raw, meant]) = with_spelling(value) => {
                self.set_spelt(slot, raw, meant, bytes)?;
            }
            (_, None) => {
                let (wanted, buffer) = (self.value_type, &mut Vec::new());
                with_codec!(&slot.form.codec, |codec| codec.write(
                    slot,
                    bytes,
                    FromJson::from_json(value, wanted, buffer)?
                ))
                .map_err(Refusal::Field)?;
            }
        }
        slot.is_present(bytes).map_err(Refusal::Field)
    }

    /// Writes the value of `$raw`: the bits of a number, or else bytes in hex.
    fn set_raw(&self, slot: &Slot, raw: &Json, bytes: &mut [u8]) -> Outcome<()> {
        if self.is_raw_a_number(slot) {
            metka_form::Binary::UNSIGNED.write(slot, bytes, whole(raw)?).map_err(Refusal::Field)
        } else {
            set_hex(raw, slot.raw_mut(bytes))
        }
    }

    /// Writes an unusual spelling, and makes sure that it is of the value beside it.
    fn set_spelt(&self, slot: &Slot, raw: &Json, meant: &Json, bytes: &mut [u8]) -> Outcome<()> {
        self.set_raw(slot, raw, bytes)?;
        let agrees = match self.read(slot, None, bytes).map(Held::into_value) {
            Ok(Value::Decimal(stored)) => stored == number(meant)?,
            Ok(Value::Float(stored)) => {
                // Either may be a number or its digits in quotes.
                let number = |value: &Json| Float::deserialize(FloatFormat::F64, value).ok();
                number(meant).is_some_and(|meant| number(&json!(stored)) == Some(meant))
            }
            Ok(stored) => json!(stored) == *meant,
            Err(_) => false,
        };
        agrees.then_some(()).ok_or(Refusal::RawDisagrees)
    }

    /// Whether a value that is given for a constant is what the field holds anyway.
    fn restates_constant(&self, value: &Json) -> bool {
        let Some(constant) = &self.model.constant else { return false };
        match (self.model.enumeration(), constant, value) {
            (Some(choice), ..) => stored_value(choice, value).as_ref() == Some(constant),
            (None, model::Value::Text(text), _) => value == text,
            (None, model::Value::Number(number), Json::Bool(flag)) => *number == i128::from(*flag),
            (None, model::Value::Number(number), _) => integer(value) == Some(*number),
            (None, model::Value::Bytes(bytes), _) => {
                let mut given = vec![0; bytes.len()];
                set_hex(value, &mut given).is_ok() && given == *bytes
            }
        }
    }
}

fn integer(value: &Json) -> Option<i128> {
    value.as_number()?.as_i128()
}

/// What to store for a variant's name, label or native name, or for a value itself.
fn stored_value(choice: &model::Enum, value: &Json) -> Option<model::Value> {
    let unknown = only(value).filter(|(key, _)| *key == UNKNOWN).map(|(_, value)| value);
    let named = |name: &str| {
        let native =
            || choice.variants.iter().find(|x| x.about.natives.iter().any(|x| x.name == name));
        choice.variant(name).or_else(native).map(|variant| variant.value.clone())
    };
    value.as_str().and_then(named).or_else(|| match unknown.unwrap_or(value) {
        Json::String(text) if choice.is_text() => {
            let text = model::Value::Text(text.clone());
            // A misspelt name must not pass for an unknown value.
            (unknown.is_some() || choice.variants.iter().any(|x| x.value == text)).then_some(text)
        }
        number => integer(number).filter(|_| !choice.is_text()).map(model::Value::Number),
    })
}

fn set_variant<'n>(
    choice: &'n model::Enum,
    value: &Json,
    slot: &Slot,
    bytes: &mut [u8],
) -> Result<(), Refusal<'n>> {
    let written = match stored_value(choice, value) {
        Some(model::Value::Number(number)) => slot.set_number(bytes, number),
        Some(model::Value::Text(text)) => slot.set_str(bytes, &text),
        Some(model::Value::Bytes(_)) | None => {
            return Err(Refusal::Variant(choice, value.as_str().unwrap_or_default().to_owned()));
        }
    };
    written.map_err(Refusal::Field)?;
    let refusal =
        |cause: crate::Error| Refusal::Field(cause.holding(|| slot.excerpt(bytes)).while_writing());
    variant(choice, slot, bytes).map(drop).map_err(refusal)
}
