//! A field's `default`, as a value of its type.

use metka_form::{Absent, Codec, Fill, FloatFormat, PlainDigits, Sign, Unit, ValueType};

use crate::Error;
use crate::model::{Content, DefaultValue, Field, Value, Variant};
use crate::scalar::Numbers;
use crate::syntax::{At, Literal};

pub(super) fn of(key: &At<Literal>, field: &Field) -> Result<DefaultValue, Error> {
    let value = match (&field.content, &key.value) {
        (Content::Enum(_), _) => {
            Some(DefaultValue::Variant(super::field::variant(key, field)?.about.name.clone()))
        }
        (Content::Rust(_), Literal::Text(name)) => Some(DefaultValue::Variant(name.clone())),
        (Content::Nested(_) | Content::Rust(_), _) => {
            let help = "give defaults to the fields of a layout, and name the variant of an enum";
            return Err(key.error("this type has no such default").with_help(help));
        }
        (Content::Scalar | Content::Rest { .. }, literal) => scalar(literal, field),
    };
    value.filter(|value| !means_absent(value, field)).ok_or_else(|| {
        key.error("the field cannot hold this default")
            .with_help(format!("it holds {}", field.expected()))
    })
}

/// Whether the value is stored as the zeros or ones that mean no value in this field.
fn means_absent(value: &DefaultValue, field: &Field) -> bool {
    let Some(absent) = field.form.absent else { return false };
    let (numbers, is_binary) = (field.facts().numbers, field.form.storage.unit == Unit::Bits);
    let stored = match value {
        DefaultValue::Number(units, places) => {
            numbers.and_then(|numbers| stored(*units, *places, numbers.scale))
        }
        DefaultValue::Variant(name) => match field.enumeration().and_then(|x| x.variant(name)) {
            Some(Variant { value: Value::Number(number), .. }) => Some(*number),
            _ => None,
        },
        DefaultValue::Float(number) => return absent == Absent::Zeros && number.to_bits() == 0,
        DefaultValue::Bytes(bytes) => {
            let filler = if absent == Absent::Ones { u8::MAX } else { 0 };
            return absent != Absent::Spaces && bytes.iter().all(|&byte| byte == filler);
        }
        DefaultValue::Flag(_) | DefaultValue::Text(_) | DefaultValue::Date(..) => None,
    };
    let all_ones = numbers.and_then(
        |Numbers { lowest, highest, step, .. }| {
            if lowest < 0 { Some(-step) } else { highest.try_into().ok() }
        },
    );
    match (absent, field.form.codec) {
        (
            Absent::ZeroDigits,
            Codec::PlainDigits(PlainDigits { digits }) | Codec::Digits(digits),
        ) => {
            let is_all_digits =
                matches!(digits.sign, Sign::Unsigned | Sign::Minus) && digits.fill == Fill::Zeros;
            is_all_digits && stored == Some(0)
        }
        (Absent::Zeros, _) => is_binary && stored == Some(0),
        (Absent::Ones, Codec::Bcd(_)) | (Absent::ZeroDigits | Absent::Spaces, _) => false,
        (Absent::Ones, _) => is_binary && stored.is_some() && stored == all_ones,
    }
}

/// The stored number for `units` with so many decimal places, if there is an exact one.
fn stored(units: i128, places: u8, scale: i8) -> Option<i128> {
    let power = i32::from(scale) - i32::from(places);
    let factor = 10_i128.checked_pow(power.unsigned_abs())?;
    if power >= 0 {
        units.checked_mul(factor)
    } else {
        (units % factor == 0).then(|| units / factor)
    }
}

fn scalar(literal: &Literal, field: &Field) -> Option<DefaultValue> {
    match (field.signature().value, literal) {
        (ValueType::Flag, Literal::Flag(flag)) => Some(DefaultValue::Flag(*flag)),
        (ValueType::Integer { .. } | ValueType::Decimal, _) => number(&digits(literal)?, field),
        (ValueType::Float(format), _) => {
            let number: f64 = digits(literal)?.parse().ok()?;
            let is_wide = matches!(format, FloatFormat::F64 | FloatFormat::VaxG);
            let range = if is_wide { 1e-307..=1e307 } else { 1e-37..=1e38 };
            (number == 0.0 || range.contains(&number.abs())).then_some(DefaultValue::Float(number))
        }
        (ValueType::Text(length), Literal::Text(text)) => {
            let fits = if let Codec::WordText(packed) = field.form.codec {
                text.len() <= length
                    && text.bytes().all(|x| packed.alphabet.characters().any(|y| x == y))
            } else {
                field.holds_text(text)
            };
            fits.then(|| DefaultValue::Text(text.clone()))
        }
        (ValueType::Bytes(length), Literal::Bytes(bytes)) => {
            (bytes.len() == length).then(|| DefaultValue::Bytes(bytes.clone()))
        }
        (ValueType::Date | ValueType::CalendarDate, Literal::Text(text)) => date(text, field),
        (
            ValueType::Nothing
            | ValueType::Flag
            | ValueType::Text(_)
            | ValueType::Bytes(_)
            | ValueType::Date
            | ValueType::CalendarDate,
            _,
        ) => None,
    }
}

fn digits(literal: &Literal) -> Option<String> {
    match literal {
        Literal::Integer(number) => Some(number.to_string()),
        Literal::Float(number) => Some(number.to_string()),
        Literal::Text(text) => Some(text.clone()),
        Literal::Flag(_) | Literal::Bytes(_) => None,
    }
}

fn number(text: &str, field: &Field) -> Option<DefaultValue> {
    let (whole, places) = text.split_once('.').unwrap_or((text, ""));
    let places = places.trim_end_matches('0');
    let units: i128 = format!("{whole}{places}").parse().ok()?;
    let value = DefaultValue::Number(units, places.len().try_into().ok()?);
    if let Codec::Point(point) = field.form.codec {
        let length =
            value.to_string().len() + usize::from(point.sign == Sign::Leading && units >= 0);
        return (length <= field.length() && (units >= 0 || point.sign != Sign::Unsigned))
            .then_some(value);
    }
    let numbers = field.facts().numbers?;
    let stored = stored(units, places.len().try_into().ok()?, numbers.scale)?;
    let is_exact = stored % numbers.step == 0;
    let fits = stored >= numbers.lowest && stored.max(0).unsigned_abs() <= numbers.highest;
    (is_exact && fits).then_some(value)
}

fn date(text: &str, field: &Field) -> Option<DefaultValue> {
    let [year, month, day] = text.split('-').collect::<Vec<_>>()[..] else { return None };
    let (year, month, day): (u16, u8, u8) =
        (year.parse().ok()?, month.parse().ok()?, day.parse().ok()?);
    let years = match field.form.codec {
        Codec::PatternDate(date) if date.year_digits() == 4 => 1..10_000,
        Codec::PatternDate(_) => 1960..2060,
        _ => 1960..3000,
    };
    let days = 1..=metka_form::days_in_month(year, month)?;
    (years.contains(&year) && days.contains(&day)).then_some(DefaultValue::Date(year, month, day))
}
