//! JSON to bytes.

use std::fmt::Display;

use metka_form::{Absent, ValueType};
use metka_spec::advice;
use metka_spec::model::{Stored, UNKNOWN};
use serde_json::Value as Json;

use super::Error;
use super::json::{RAW, only};
use super::node::{Body, Family, Field, Layout, Member, Node};
use super::walk::{Element, Outer, Visitor, walk};
use super::write::Refusal;
use crate::FieldKind;
use crate::layout::Quoted;
use crate::value::unhex;

pub(super) fn node(node: &Node, value: &Json, outer: Outer<'_, '_>) -> Result<Vec<u8>, Error> {
    let mut encoder =
        Encoder { name: &node.name, value, bytes: vec![0; node.size], writes_overlays: false };
    let is_open = matches!(node.body, Body::Family(Family { open: true, .. }));
    if let Some((_, hex)) =
        only(value).filter(|(key, _)| *key == RAW || (is_open && *key == UNKNOWN))
    {
        let outcome = unhex(hex.as_str().unwrap_or_default(), &mut encoder.bytes);
        outcome.map_err(|cause| {
            encoder.refuse(outer, format!("cannot hold {}: {cause}", shown(hex)))
        })?;
        return Ok(encoder.bytes);
    }
    let chosen = walk(node, outer, &mut encoder)?.map_or(node, |member| &member.node);
    // An overlay is written last, over whatever the fields under it hold.
    if chosen.first_layout().fields.iter().any(|field| field.model.form.overlay) {
        encoder.writes_overlays = true;
        walk(chosen, outer, &mut encoder)?;
    }
    Ok(encoder.bytes)
}

/// A key or a value of the input, fit for a message.
pub(super) fn shown(value: &Json) -> String {
    const SHOWN: usize = 40;
    match value {
        Json::String(text) => Quoted(text.chars().take(SHOWN)).to_string(),
        Json::Array(elements) => format!("an array of {}", elements.len()),
        Json::Object(_) => "an object".to_owned(),
        _ => value.to_string(),
    }
}

impl Field {
    pub(super) fn needs_value(&self) -> bool {
        self.model.is_stored()
            && self.kind != FieldKind::Reserved
            && !self.model.is_optional()
            && self.default.is_none()
    }
}

struct Encoder<'a> {
    /// The name and the value of the node, or of the member once that is chosen.
    name: &'a str,
    value: &'a Json,
    bytes: Vec<u8>,
    writes_overlays: bool,
}

impl Encoder<'_> {
    fn refuse(&self, outer: Outer<'_, '_>, reason: impl Display) -> Error {
        outer.map_or_else(|| Error::other(format!("{} {reason}", self.name)), |x| x.refuse(&reason))
    }

    /// Whether the field needs a value, and neither it nor a second reading of its bits has one.
    fn lacks(&self, layout: &Layout, index: usize) -> bool {
        let (field, given) = (&layout.fields[index], |field: &Field| self.value.get(field.name()));
        let stands_in = |other: &Field| {
            let (own, over) = (field.model.extent(), other.model.extent());
            let covers = other.model.form.overlay && over.start <= own.start && own.end <= over.end;
            given(other).is_some_and(|value| {
                other.model.parent == Some(index) || (covers && !value.is_null())
            })
        };
        field.needs_value() && given(field).is_none() && !layout.fields.iter().any(stands_in)
    }

    /// Writes what the element holds when no value is given.
    fn prefill(&mut self, element: &Element<'_, '_>) {
        let (field, slot, bytes) = (element.field, element.slot(), &mut self.bytes);
        match (&field.constant, field.model.form.absent, field.value_type) {
            (Some(Stored::Number(number)), ..) => slot.form.storage.set(bytes, *number),
            (Some(Stored::Bytes(constant)), ..) => slot.set_bytes(bytes, constant),
            (_, None | Some(Absent::Spaces), ValueType::Bytes(_) | ValueType::Nothing)
                if field.nested.is_none() =>
            {
                slot.set_blank(bytes);
            }
            _ => slot.set_absent(bytes),
        }
    }
}

impl<'a, 'n: 'a> Visitor<'n> for Encoder<'a> {
    type Stop = Error;

    fn member(
        &mut self,
        _: &'n Node,
        family: &'n Family,
        outer: Outer<'_, 'n>,
    ) -> Result<Option<&'n Member>, Error> {
        let Some((name, value)) = only(self.value) else {
            let first = &family.members[0].node.name;
            return Err(self.refuse(
                outer,
                format!("is an object with one key, the member: {{\"{first}\": {{…}}}}"),
            ));
        };
        let Some(member) = family.members.iter().find(|member| member.node.name == name) else {
            let help = advice(name, family.members.iter().map(|member| member.node.name.as_str()));
            return Err(
                self.refuse(outer, format!("has no member {}; {help}", shown(&name.into())))
            );
        };
        if only(value).is_some_and(|(key, _)| key == RAW) {
            self.bytes = node(&member.node, value, outer)?;
            return Ok(None);
        }
        (self.name, self.value) = (&member.node.name, value);
        Ok(Some(member))
    }

    fn layout(&mut self, layout: &'n Layout, outer: Outer<'_, 'n>) -> Result<(), Error> {
        let Json::Object(given) = self.value else {
            return Err(
                self.refuse(outer, format!("is an object of fields, not {}", shown(self.value)))
            );
        };
        let names = || layout.fields.iter().map(Field::name);
        let mut unmet = layout.fields.iter().filter(|field| field.needs_value()).count();
        for key in given.keys() {
            let Some(field) = layout.fields.iter().find(|field| field.name() == key) else {
                let (help, key) = (advice(key, names()), shown(&key.as_str().into()));
                return Err(self.refuse(outer, format!("has no field {key}; {help}")));
            };
            unmet -= usize::from(field.needs_value());
        }
        if unmet == 0 {
            return Ok(());
        }
        let missing = names().enumerate().filter(|(index, _)| self.lacks(layout, *index));
        match missing.map(|(_, name)| format!("`{name}`")).collect::<Vec<_>>() {
            missing if missing.is_empty() => Ok(()),
            missing => Err(self.refuse(outer, format!("lacks a value for {}", missing.join(", ")))),
        }
    }

    fn element(&mut self, element: &Element<'_, 'n>) -> Result<(), Error> {
        let Element { field, index, .. } = *element;
        if field.model.form.overlay != self.writes_overlays {
            return Ok(());
        } else if !field.model.is_second_reading() {
            self.prefill(element);
        }
        let value = match (self.value.get(field.name()), field.model.count.zip(index)) {
            (None, _) if let Some(default) = &field.default => default,
            (None, _) => return Ok(()),
            (Some(Json::Null), _) if self.writes_overlays => return Ok(()),
            (Some(value), None) => value,
            (Some(Json::Array(values)), Some((count, index))) if values.len() == count => {
                &values[index]
            }
            (Some(value), Some((count, _))) => {
                let whole = Element { index: None, ..*element };
                return Err(whole.refuse(format!(
                    "cannot hold {}: expected an array of {count}",
                    shown(value)
                )));
            }
        };
        let (slot, bytes) = (&*element.slot(), &mut self.bytes);
        let outcome = match &field.nested {
            _ if value.is_null() && field.model.is_optional() => Ok(()),
            Some(inner) => {
                let written =
                    slot.set_inner(bytes, &inner.shape, &node(inner, value, Some(element))?);
                written.and_then(|()| slot.is_present(bytes)).map_err(Refusal::Field)
            }
            None => field.write(slot, index, value, bytes),
        };
        outcome.map_err(|refusal| match refusal {
            Refusal::Field(cause) => element.write_error(&cause),
            other => element.refuse(format!("cannot hold {}: {other}", shown(value))),
        })
    }
}
