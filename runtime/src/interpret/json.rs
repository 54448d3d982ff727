//! Bytes to JSON that loses nothing.

use metka_spec::model::UNKNOWN;
use serde_json::{Map, Value as Json, json};

use super::node::{Body, Field, Held, Node};
use super::{Raw, Value};
use crate::value::Hex;

/// The key under which a field's bits or bytes are given as they are. No field has such a name.
pub(super) const RAW: &str = "$raw";

/// Beside it, the number that an unusual spelling stands for.
pub(super) const MEANT: &str = "value";

pub(super) fn whole(node: &Node, bytes: &[u8]) -> Json {
    let layout = match &node.body {
        Body::Layout(layout) => layout,
        Body::Family(family) => {
            let unknown = json!(Hex(bytes).to_string());
            return match family.choose(bytes) {
                Some(member) => json!({ &member.node.name: whole(&member.node, bytes) }),
                None if family.open => json!({ UNKNOWN: unknown }),
                None => json!({ RAW: unknown }),
            };
        }
    };
    let fails = |field: &Field| {
        field.indices().any(|index| field.read(&field.element(index), index, bytes).is_err())
    };
    let mut members = Map::new();
    for field in layout.fields.iter().filter(|field| field.model.is_stored() || fails(field)) {
        let value = match field.model.count {
            Some(_) => field.indices().map(|index| element(field, index, bytes)).collect(),
            None => element(field, None, bytes),
        };
        members.insert(field.model.about.name.clone(), value);
    }
    Json::Object(members)
}

fn element(field: &Field, index: Option<usize>, bytes: &[u8]) -> Json {
    let slot = field.element(index);
    let raw = || match field.raw(&slot, index, bytes) {
        Raw::Number(bits) => json!({ RAW: bits }),
        _ => json!({ RAW: Hex(slot.raw(bytes)).to_string() }),
    };
    match field.read(&slot, index, bytes) {
        Ok(Held::Nested(node)) => whole(node, slot.inner(bytes, node.shape, &mut [0; 8])),
        Ok(Held::Value(Value::Decimal(number))) if !slot.is_usual(number) => {
            json!({ RAW: Hex(slot.raw(bytes)).to_string(), MEANT: number })
        }
        Ok(Held::Value(Value::Date(date))) => json!(date),
        Ok(Held::Value(Value::Unknown(value))) => json!({ UNKNOWN: value }),
        Ok(held) => json!(held.into_value()),
        Err(_) => raw(),
    }
}
