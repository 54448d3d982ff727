//! Bytes to JSON that loses nothing.

use metka_form::ValueType;
use metka_spec::model::UNKNOWN;
use serde_json::{Map, Value as Json, json};

use super::node::{Body, Family, Field, Member, Node};
use super::read::Held;
use super::walk::{Always, Element, Outer, Visitor, walk};
use super::{Raw, Value};
use crate::__private::Slot;
use crate::value::Hex;

/// The key under which a field's bits or bytes are given as they are. No field has such a name.
pub(super) const RAW: &str = "$raw";

/// Beside it, the value that an unusual spelling stands for.
pub(super) const MEANT: &str = "value";

impl Field {
    /// Whether `$raw` gives the field's bits as a number, rather than its bytes in hex.
    pub(super) fn is_raw_a_number(&self, slot: &Slot) -> bool {
        let is_float = matches!(self.value_type, ValueType::Float(_));
        slot.is_number() && (slot.form.storage.in_word || !is_float)
    }

    /// The value of `$raw`.
    pub(super) fn raw_json(&self, slot: &Slot, index: Option<usize>, bytes: &[u8]) -> Json {
        match self.raw(slot, index, bytes) {
            Raw::Number(bits) if self.is_raw_a_number(slot) => json!(bits),
            _ => json!(Hex(slot.raw(bytes)).to_string()),
        }
    }
}

/// The key and the value of an object that has one of each.
pub(super) fn only(value: &Json) -> Option<(&str, &Json)> {
    let object = value.as_object().filter(|object| object.len() == 1)?;
    object.iter().next().map(|(key, value)| (key.as_str(), value))
}

pub(super) fn node(node: &Node, bytes: &[u8]) -> Json {
    let mut object = Object { bytes, members: Map::new(), elements: Vec::new(), has_failed: false };
    let Ok(member) = walk(node, None, &mut object);
    match (&node.body, member) {
        (Body::Layout(_), _) => Json::Object(object.members),
        (Body::Family(_), Some(member)) => json!({ &member.node.name: object.members }),
        (Body::Family(family), None) => {
            json!({ (if family.open { UNKNOWN } else { RAW }): Hex(bytes).to_string() })
        }
    }
}

struct Object<'b> {
    bytes: &'b [u8],
    members: Map<String, Json>,
    /// The elements of the current field so far, and whether any of them has an error.
    elements: Vec<Json>,
    has_failed: bool,
}

impl<'n> Visitor<'n> for Object<'_> {
    type Stop = std::convert::Infallible;

    fn member(
        &mut self,
        _: &'n Node,
        family: &'n Family,
        _: Outer<'_, 'n>,
    ) -> Always<Option<&'n Member>> {
        Ok(family.choose(self.bytes))
    }

    fn element(&mut self, element: &Element<'_, 'n>) -> Always<()> {
        let (Element { field, index, .. }, slot, bytes) = (*element, &*element.slot(), self.bytes);
        if field.model.is_second_reading() {
            return Ok(());
        }
        let raw = || field.raw_json(slot, index, bytes);
        let held = field.read(slot, index, bytes);
        self.has_failed |= held.is_err();
        let value = match held {
            Err(_) => json!({ RAW: raw() }),
            Ok(Held::Nested(inner)) => node(inner, slot.inner(bytes, &inner.shape, &mut [0; 8])),
            Ok(held) if !field.is_usual(slot, bytes) => {
                json!({ RAW: raw(), MEANT: held.into_value() })
            }
            Ok(Held::Value(Value::Date(date))) => json!(date),
            Ok(Held::Value(Value::Unknown(value))) => json!({ UNKNOWN: value }),
            Ok(held) => json!(held.into_value()),
        };
        let whole = match field.model.count {
            None => value,
            Some(count) => {
                self.elements.push(value);
                if self.elements.len() < count {
                    return Ok(());
                }
                Json::Array(std::mem::take(&mut self.elements))
            }
        };
        if std::mem::take(&mut self.has_failed) || field.model.is_stored() {
            self.members.insert(field.name().to_owned(), whole);
        }
        Ok(())
    }
}
