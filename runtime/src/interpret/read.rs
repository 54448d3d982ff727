//! Reads one element, by the same codecs as generated code.

use std::borrow::Cow;

use metka_form::{Unit, with_codec};
use metka_spec::model::{self, Content, Stored};

use super::node::{Field, Node};
use super::{Float, Raw, Value};
use crate::__private::Slot;
use crate::layout::{PackedText, Scalar};
use crate::{CalendarDate, Date, Decimal, Error, ErrorKind, TextView};

/// What an element holds. Text and bytes are not yet copied.
pub(super) enum Held<'n, 'b> {
    Value(Value<'n>),
    Text(TextView<'b>),
    Bytes(&'b [u8]),
    Nested(&'n Node),
}

impl<'n> Held<'n, '_> {
    pub(super) fn into_value(self) -> Value<'n> {
        match self {
            Self::Value(value) => value,
            Self::Text(text) => Value::Text(
                text.as_str().map_or_else(|| text.chars().collect(), str::to_owned).into(),
            ),
            Self::Bytes(bytes) => Value::Bytes(Cow::Owned(bytes.to_vec())),
            Self::Nested(node) => Value::Layout(&node.name),
        }
    }
}

/// One for each type that a codec reads.
macro_rules! held {
    ($($type:ty: |$value:pat_param| $held:expr,)*) => {$(
        impl<'b> From<$type> for Held<'_, 'b> {
            #[inline]
            fn from($value: $type) -> Self {
                $held
            }
        }
    )*};
}

held! {
    (): |()| Self::Value(Value::Absent),
    bool: |flag| Self::Value(Value::Flag(flag)),
    i128: |number| Self::Value(Value::Integer(number)),
    u128: |number| Self::Value(number.try_into().map_or(Value::WideInteger(number), Value::Integer)),
    Decimal: |number| Self::Value(Value::Decimal(number)),
    Float: |number| Self::Value(Value::Float(number)),
    Date: |date| Self::Value(Value::Date(date)),
    CalendarDate: |date| Self::Value(Value::CalendarDate(date)),
    TextView<'b>: |text| Self::Text(text),
    &'b [u8]: |bytes| Self::Bytes(bytes),
    PackedText<'b>: |text| {
        let padded: String = text.padded().map(char::from).collect();
        Self::Value(Value::Text(padded.trim_end_matches(char::from(text.pad())).to_owned().into()))
    },
}

impl Field {
    /// `slot` is that of the element `index`.
    #[inline]
    pub(super) fn read<'b>(
        &self,
        slot: &Slot,
        index: Option<usize>,
        bytes: &'b [u8],
    ) -> Result<Held<'_, 'b>, Error> {
        Ok(Held::Value(match &self.model.content {
            _ if slot.is_absent(bytes) => Value::Absent,
            _ if let Some(stored) = &self.constant => self.constant(stored, slot, bytes)?,
            _ if let Some(node) = &self.nested => return Ok(Held::Nested(node)),
            Content::Enum(choice) => variant(choice, slot, bytes)?,
            Content::Rest { masks, kept } => {
                let mask = masks[index.unwrap_or(0)];
                if !kept {
                    slot.no_rest(bytes, mask)?;
                }
                Value::Integer(slot.rest(bytes, mask).into())
            }
            Content::Scalar | Content::Nested(_) | Content::Rust(_) => {
                return with_codec!(&slot.form.codec, |codec| codec
                    .read(slot, bytes)
                    .map(Held::from));
            }
        }))
    }

    /// Whether the element's value, once it has been through JSON, is written as these same bytes.
    pub(super) fn is_usual(&self, slot: &Slot, bytes: &[u8]) -> bool {
        !matches!(self.model.content, Content::Scalar)
            || slot.is_absent(bytes)
            || with_codec!(&slot.form.codec, |codec| codec.is_usual(slot, bytes))
    }

    pub(super) fn raw(&self, slot: &Slot, index: Option<usize>, bytes: &[u8]) -> Raw {
        match (&self.model.content, slot.form.storage.unit) {
            (Content::Rest { masks, .. }, _) => {
                Raw::Number(slot.rest(bytes, masks[index.unwrap_or(0)]))
            }
            _ if slot.is_number() => Raw::Number(slot.form.storage.get(bytes)),
            (_, Unit::Characters) => {
                let stored = slot.raw(bytes);
                let text = TextView::new(stored, slot.charset, TextView::NO_PAD);
                let whole = text.as_str().filter(|text| text.len() == stored.len());
                Raw::Text(whole.map_or_else(|| text.padded_chars().collect(), str::to_owned))
            }
            (_, Unit::Bits | Unit::Bytes) => Raw::Bytes(slot.raw(bytes).to_vec()),
        }
    }

    fn constant(&self, stored: &Stored, slot: &Slot, bytes: &[u8]) -> Result<Value<'_>, Error> {
        let holds = match stored {
            Stored::Number(number) => slot.form.storage.get(bytes) == *number,
            Stored::Bytes(constant) => slot.raw(bytes) == constant,
        };
        match (self.model.constant.as_ref().filter(|_| holds), self.model.enumeration()) {
            (None, _) => Err(Error::new(ErrorKind::Constant)),
            (Some(_), Some(choice)) => variant(choice, slot, bytes),
            (Some(model::Value::Number(number)), None) => Ok(Value::Integer(*number)),
            (Some(model::Value::Text(text)), None) => Ok(Value::Text(text.into())),
            (Some(model::Value::Bytes(bytes)), None) => Ok(Value::Bytes(bytes.into())),
        }
    }
}

pub(super) fn variant<'n>(
    choice: &'n model::Enum,
    slot: &Slot,
    bytes: &[u8],
) -> Result<Value<'n>, Error> {
    let number = (!choice.is_text()).then(|| slot.number(bytes)).transpose()?;
    let known = choice.variants.iter().find(|variant| match &variant.value {
        model::Value::Number(value) => number == Some(*value),
        model::Value::Text(value) => slot.any_text(bytes).spells(value),
        model::Value::Bytes(_) => false,
    });
    if let Some(model::Variant { about, label, .. }) = known {
        let native = about.natives.first().map(|native| native.name.as_str());
        return Ok(Value::Variant { name: &about.name, native, label: label.as_deref() });
    } else if !choice.open {
        return Err(Error::new(ErrorKind::Value));
    }
    let text = || Held::Text(slot.any_text(bytes)).into_value();
    Ok(Value::Unknown(Box::new(number.map_or_else(text, Value::Integer))))
}
