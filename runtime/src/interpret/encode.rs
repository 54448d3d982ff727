//! JSON to bytes.

use std::fmt::Display;

use metka_spec::advice;
use metka_spec::model::{self, Stored, UNKNOWN};
use serde::Deserialize;
use serde_json::{Map, Value as Json};

use super::error::Trail;
use super::json::{MEANT, RAW};
use super::node::{Body, Family, Field, Form, Layout, Node, variant};
use super::{Error, Raw};
use crate::__private::Slot;
use crate::layout::Quoted;
use crate::value::unhex;
use crate::{Decimal, FieldKind};

type Outer<'a> = Option<&'a Trail<'a, 'a>>;

pub(super) fn whole(node: &Node, value: &Json) -> Result<Vec<u8>, Error> {
    written(node, value, None)
}

/// A key or a value of the input, fit for a message.
fn shown(value: &Json) -> String {
    const SHOWN: usize = 40;
    match value {
        Json::String(text) => Quoted(text.chars().take(SHOWN)).to_string(),
        Json::Array(elements) => format!("an array of {}", elements.len()),
        Json::Object(_) => "an object".to_owned(),
        _ => value.to_string(),
    }
}

fn misshapen(node: &Node, outer: Outer<'_>, reason: impl Display) -> Error {
    outer.map_or_else(|| Error::other(format!("{} {reason}", node.name)), |x| x.refuse(&reason))
}

/// The key and the value of an object that has one of each.
fn only(value: &Json) -> Option<(&str, &Json)> {
    let object = value.as_object().filter(|object| object.len() == 1)?;
    object.iter().next().map(|(key, value)| (key.as_str(), value))
}

/// The bytes and the number of an object that has just those.
fn spelt(value: &Json) -> Option<[&Json; 2]> {
    let object = value.as_object().filter(|object| object.len() == 2)?;
    Some([object.get(RAW)?, object.get(MEANT)?])
}

fn written(node: &Node, value: &Json, outer: Outer<'_>) -> Result<Vec<u8>, Error> {
    let mut bytes = vec![0; node.size];
    let kept = matches!(node.body, Body::Family(Family { open: true, .. }));
    if let Some((_, hex)) = only(value).filter(|(key, _)| *key == RAW || (kept && *key == UNKNOWN))
    {
        let refused =
            |cause| misshapen(node, outer, format!("cannot hold {}: {cause}", shown(hex)));
        unhex(hex.as_str().unwrap_or_default(), &mut bytes).map_err(refused)?;
        return Ok(bytes);
    }
    match (&node.body, value) {
        (Body::Family(family), _) => {
            let names = || family.members.iter().map(|member| member.node.name.as_str());
            let Some((name, value)) = only(value) else {
                let first = &family.members[0].node.name;
                let reason =
                    format!("is an object with one key, the member: {{\"{first}\": {{…}}}}");
                return Err(misshapen(node, outer, reason));
            };
            let Some(member) = family.members.iter().find(|member| member.node.name == name) else {
                let reason =
                    format!("has no member {}; {}", shown(&name.into()), advice(name, names()));
                return Err(misshapen(node, outer, reason));
            };
            written(&member.node, value, outer)
        }
        (Body::Layout(layout), Json::Object(given)) => {
            check_keys(layout, given).map_err(|reason| misshapen(node, outer, reason))?;
            for field in &layout.fields {
                let trail = Trail { outer, layout, field, index: None };
                write_field(trail, given.get(&field.model.about.name), &mut bytes)?;
            }
            Ok(bytes)
        }
        (Body::Layout(_), _) => {
            Err(misshapen(node, outer, format!("is an object of fields, not {}", shown(value))))
        }
    }
}

fn check_keys(layout: &Layout, given: &Map<String, Json>) -> Result<(), String> {
    fn name(field: &Field) -> &str {
        &field.model.about.name
    }
    if let Some(key) = given.keys().find(|key| !layout.fields.iter().any(|x| name(x) == *key)) {
        let help = advice(key, layout.fields.iter().map(name));
        return Err(format!("has no field {}; {help}", shown(&key.as_str().into())));
    }
    let is_given = |field: &Field| given.contains_key(name(field));
    let is_missing = |(index, field): &(usize, &Field)| {
        let needed = field.model.is_stored() && field.kind != FieldKind::Reserved;
        let in_parts =
            || layout.fields.iter().any(|x| x.model.parent == Some(*index) && is_given(x));
        needed && !field.model.optional && !is_given(field) && !in_parts()
    };
    let missing = layout.fields.iter().enumerate().filter(is_missing);
    match missing.map(|(_, field)| format!("`{}`", name(field))).collect::<Vec<_>>() {
        missing if missing.is_empty() => Ok(()),
        missing => Err(format!("lacks a value for {}", missing.join(", "))),
    }
}

fn write_field(trail: Trail<'_, '_>, value: Option<&Json>, bytes: &mut [u8]) -> Result<(), Error> {
    let field = trail.field;
    for index in field.indices() {
        let slot = field.element(index);
        match &field.form {
            Form::Constant(Stored::Number(number)) => slot.place.set(bytes, *number),
            Form::Constant(Stored::Bytes(constant)) => slot.set_bytes(bytes, constant),
            Form::Bytes | Form::Blank => slot.set_blank(bytes),
            _ if field.model.optional => slot.set_blank(bytes),
            _ => {}
        }
    }
    match (value, field.model.count) {
        (None, _) => Ok(()),
        (Some(value), None) => write_element(&trail, value, bytes),
        (Some(Json::Array(values)), Some(count)) if values.len() == count => {
            let mut elements = field.indices().zip(values);
            elements.try_for_each(|(index, x)| write_element(&Trail { index, ..trail }, x, bytes))
        }
        (Some(value), Some(count)) => {
            Err(trail.refuse(format!("cannot hold {}: expected an array of {count}", shown(value))))
        }
    }
}

fn write_element(trail: &Trail<'_, '_>, value: &Json, bytes: &mut [u8]) -> Result<(), Error> {
    let (field, slot) = (trail.field, &*trail.field.element(trail.index));
    let because =
        |cause: &dyn Display| trail.refuse(format!("cannot hold {}: {cause}", shown(value)));
    let expected = |what: &str| because(&format_args!("expected {what}"));
    let number = |value: &Json| match value {
        Json::Number(_) | Json::String(_) => Decimal::deserialize(value).map_err(|x| because(&x)),
        _ => Err(expected("a number")),
    };
    let whole =
        |value| Ok(number(value)?.rescale(0).ok_or_else(|| expected("a whole number"))?.units());
    let text = || value.as_str().ok_or_else(|| expected("a string"));
    let flag = || value.as_bool().ok_or_else(|| expected("true or false"));
    let set_hex = |hex: &Json, bytes: &mut [u8]| {
        unhex(hex.as_str().unwrap_or_default(), slot.raw_mut(bytes))
            .map_err(|cause| because(&cause))
    };
    let raw = only(value).filter(|(key, _)| *key == RAW).map(|(_, raw)| raw);
    let outcome = match (&field.form, raw) {
        _ if field.model.optional && value.is_null() => Ok(()),
        (Form::Decimal, _) if let Some([hex, meant]) = spelt(value) => {
            set_hex(hex, bytes)?;
            let (stored, meant) = (slot.decimal(bytes), number(meant)?);
            let agrees = |stored: Decimal| {
                meant.rescale(stored.scale()).map(Decimal::units) == Some(stored.units())
            };
            let help = "its `$raw` does not spell its `value`; give only one of them";
            return if stored.is_ok_and(agrees) { Ok(()) } else { Err(because(&help)) };
        }
        (Form::Nested(node), _) => {
            slot.set_inner(bytes, node.shape, &written(node, value, Some(trail))?)
        }
        (Form::Rest { masks, kept }, _) => {
            let mask = if *kept || raw.is_some() { masks[trail.index.unwrap_or(0)] } else { 0 };
            slot.set_rest(bytes, mask, whole(raw.unwrap_or(value))?)
        }
        (_, Some(raw)) => match field.raw(slot, trail.index, bytes) {
            Raw::Number(_) => slot.set_unsigned(bytes, whole(raw)?),
            _ => return set_hex(raw, bytes),
        },
        (Form::Bytes, _) => return set_hex(value, bytes),
        (Form::Flag, _) => return flag().map(|flag| slot.set_flag(bytes, flag)),
        (Form::Mark, _) => return flag().map(|flag| slot.set_mark(bytes, flag)),
        (Form::Date, _) => {
            let date = if value.is_null() { "none" } else { text()? };
            return date.parse().map(|x| slot.set_date(bytes, x)).map_err(|cause| because(&cause));
        }
        (Form::Unsigned, _) => slot.set_unsigned(bytes, whole(value)?),
        (Form::Signed, _) => slot.set_signed(bytes, whole(value)?),
        (Form::Plain, _) => slot.set_plain(bytes, whole(value)?),
        (Form::Decimal, _) => slot.set_decimal(bytes, number(value)?),
        (Form::Text, _) => slot.set_str(bytes, text()?),
        (Form::Blank | Form::Constant(_), _) => {
            return restates(field, value).then_some(()).ok_or_else(|| expected(&field.expected));
        }
        (Form::Choice(choice), _) => {
            let stored = stored_value(choice, value).ok_or_else(|| {
                let names = choice.variants.iter().map(|variant| variant.about.name.as_str());
                because(&advice(value.as_str().unwrap_or_default(), names))
            })?;
            set_choice(choice, &stored, slot, bytes)
        }
    };
    outcome.map_err(|cause| trail.unwritten(&cause))
}

/// Whether a value that is given for a constant or a blank is what the field holds anyway.
fn restates(field: &Field, value: &Json) -> bool {
    let given = match (&field.constant_of, value) {
        (Some(choice), _) => stored_value(choice, value),
        (None, Json::String(text)) if field.model.constant.is_none() => {
            return text.trim().is_empty();
        }
        (None, Json::Null) => return field.model.constant.is_none(),
        (None, Json::String(text)) => Some(model::Value::Text(text.clone())),
        (None, Json::Bool(flag)) => Some(model::Value::Number((*flag).into())),
        (None, _) => value.as_u64().map(model::Value::Number),
    };
    given.is_some() && given == field.model.constant
}

/// What to store for a variant's name, its native name, or a value itself.
fn stored_value(choice: &model::Enum, value: &Json) -> Option<model::Value> {
    let unknown = only(value).filter(|(key, _)| *key == UNKNOWN).map(|(_, value)| value);
    let named = |name: &str| {
        let variants = || choice.variants.iter();
        let native = || variants().find(|x| x.about.natives.iter().any(|x| x.name == name));
        variants().find(|x| x.about.name == name).or_else(native).map(|x| x.value.clone())
    };
    value.as_str().and_then(named).or_else(|| match unknown.unwrap_or(value) {
        Json::String(text) if choice.is_text() => {
            let text = model::Value::Text(text.clone());
            // A misspelt name must not pass for an unknown value.
            (unknown.is_some() || choice.variants.iter().any(|x| x.value == text)).then_some(text)
        }
        number => number.as_u64().filter(|_| !choice.is_text()).map(model::Value::Number),
    })
}

fn set_choice(
    choice: &model::Enum,
    value: &model::Value,
    slot: &Slot,
    bytes: &mut [u8],
) -> Result<(), crate::Error> {
    match value {
        model::Value::Number(number) => slot.set_number(bytes, *number)?,
        model::Value::Text(text) => slot.set_str(bytes, text)?,
    }
    let refusal = |cause: crate::Error| cause.holding(|| slot.found(bytes)).while_writing();
    variant(choice, slot, bytes).map(drop).map_err(refusal)
}
