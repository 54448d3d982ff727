//! A field's `default`, as a value of its type.

use metka_form::{Codec, FloatFormat, Sign, ValueType};

use crate::Error;
use crate::model::{Content, DefaultValue, Field};
use crate::syntax::{At, Literal};

pub(super) fn of(key: &At<Literal>, field: &Field) -> Result<DefaultValue, Error> {
    let value = match (&field.content, &key.value) {
        (Content::Enum(_), _) => {
            return super::field::variant(key, field)
                .map(|x| DefaultValue::Variant(x.about.name.clone()));
        }
        (Content::Rust(_), Literal::Text(name)) => Some(DefaultValue::Variant(name.clone())),
        (Content::Nested(_) | Content::Rust(_), _) => {
            let help = "give defaults to the fields of a layout, and name the variant of an enum";
            return Err(key.error("this type has no such default").with_help(help));
        }
        (Content::Scalar | Content::Rest { .. }, literal) => scalar(literal, field),
    };
    value.ok_or_else(|| {
        key.error("the field cannot hold this default")
            .with_help(format!("it holds {}", field.expected()))
    })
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
    let power = i32::from(numbers.scale) - i32::try_from(places.len()).ok()?;
    let factor = 10_i128.checked_pow(power.unsigned_abs())?;
    let stored = if power >= 0 { units.checked_mul(factor)? } else { units / factor };
    let is_exact = (power >= 0 || units % factor == 0) && stored % numbers.step == 0;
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
