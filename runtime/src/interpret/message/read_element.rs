//! Reads one element of a part, and shows it as fields and as JSON.

use std::ops::Range;

use metka_form::Order;
use metka_spec::model::VariableKind;
use serde_json::{Value as Json, json};

use super::path::Step;
use super::plan::{Element, Part, VariableNode};
use super::read::{Cursor, Reader, Stop, Within};
use super::scope::{Kept, Setting};
use super::write_element::variable_bytes;
use crate::FieldKind;
use crate::interpret::json::{self, MEANT, RAW};
use crate::interpret::node::{Body, Node};
use crate::interpret::read::Held;
use crate::interpret::{Error, Raw, Reading, Value, decode};
use crate::message::{Str, Varint};
use crate::value::Hex;

/// Whether no field has an error. It allocates nothing, unlike the list of fields.
fn is_sound(node: &Node, bytes: &[u8]) -> bool {
    let layout = match &node.body {
        Body::Layout(layout) => layout,
        Body::Family(family) => {
            return family.choose(bytes).map_or(family.open, |x| is_sound(&x.node, bytes));
        }
    };
    layout.fields.iter().filter(|field| !field.model.form.overlay).all(|field| {
        field.indices().all(|index| {
            let slot = field.element(index);
            match field.read(&slot, index, bytes) {
                Ok(Held::Nested(inner)) => {
                    is_sound(inner, slot.inner(bytes, &inner.shape, &mut [0; 8]))
                }
                held => held.is_ok(),
            }
        })
    })
}

impl<'n> Reader<'n, '_, '_> {
    fn show(
        &mut self,
        part: &'n Part,
        kind: FieldKind,
        place: Range<usize>,
        content: impl FnOnce() -> (Raw, Result<Value<'n>, Error>),
    ) {
        let Some(visit) = &mut self.visit else { return };
        let ((raw, value), start) = (content(), self.path.offset(place.start));
        visit(Reading {
            path: self.path.shown(),
            depth: self.path.depth(),
            kind,
            position: format!("offset {start}"),
            natives: &part.model.about.natives,
            doc: part.model.about.doc.as_deref(),
            bytes: start..self.path.offset(place.end),
            overlay: self.within == Within::Overlay,
            raw,
            value,
        });
    }

    /// Shows a list, a layout or a message, whose content is shown next.
    pub(super) fn show_holder(&mut self, part: &'n Part, at: usize, value: Value<'n>) {
        self.show(part, FieldKind::Named, at..at, || (Raw::Bytes(Vec::new()), Ok(value)));
    }

    pub(super) fn show_bytes(
        &mut self,
        part: &'n Part,
        place: Range<usize>,
        value: Result<Value<'n>, Error>,
    ) {
        let bytes = &self.bytes[place.clone()];
        self.show(part, FieldKind::Bytes, place, || (Raw::Bytes(bytes.to_vec()), value));
    }

    pub(super) fn element(
        &mut self,
        part: &'n Part,
        element: &'n Element,
        cursor: &mut Cursor,
        setting: &Setting<'n>,
        json: &mut Json,
    ) -> Result<Kept<'n>, Stop> {
        match element {
            Element::Fixed(..) | Element::Layout(_) => {
                let node = element.node(setting.order).ok_or(Stop::Fault)?;
                let (place, is_fixed_part) =
                    (self.take(cursor, node.size)?, matches!(element, Element::Fixed(..)));
                self.spend(cursor, node.size)?;
                self.layout(part, node, place.clone(), is_fixed_part);
                if self.wants_json {
                    let mut whole = json::node(node, &self.bytes[place.clone()]);
                    *json =
                        if is_fixed_part { whole[node.only_field().name()].take() } else { whole };
                }
                Ok(if is_fixed_part { Kept::Fixed(node, place) } else { Kept::Layout(node, place) })
            }
            Element::Variable(node) => self.variable(part, node, cursor, setting.order, json),
            Element::Message(index) => {
                let message = &self.plan.messages[*index];
                self.show_holder(part, cursor.at, Value::Layout(&message.model.about.name));
                self.message(message, cursor, setting, json)
            }
            Element::Cases(cases) => {
                let ((case, element), mut inner) = (&cases[setting.case.0], Json::Null);
                let outcome = self.under(Step::Case(&case.name), |this| {
                    this.element(part, element, cursor, setting, &mut inner)
                });
                if self.wants_json && (outcome.is_ok() || !inner.is_null()) {
                    *json = Json::Object([(case.name.clone(), inner)].into_iter().collect());
                }
                outcome
            }
        }
    }

    /// Adds the errors of a layout, and shows its fields.
    fn layout(&mut self, part: &'n Part, node: &'n Node, place: Range<usize>, is_fixed_part: bool) {
        let (bytes, mut fields) = (&self.bytes[place.clone()], Vec::new());
        if self.visit.is_none() && is_sound(node, bytes) {
            return;
        }
        let name = decode::add(node, bytes, None, &mut fields);
        if !is_fixed_part {
            self.show_holder(part, place.start, Value::Layout(name));
        }
        for field in fields {
            let value = field
                .value
                .map_err(|cause| self.path.in_layout(place.start, &cause, is_fixed_part));
            self.errors.extend(value.as_ref().err().filter(|_| !field.overlay).cloned());
            let Some(visit) = &mut self.visit else { continue };
            let [start, end] =
                [field.bytes.start, field.bytes.end].map(|at| self.path.offset(place.start + at));
            visit(Reading {
                path: self.path.of_field(&field.path, is_fixed_part),
                depth: self.path.depth() + field.depth + usize::from(!is_fixed_part),
                position: format!("offset {start}"),
                bytes: start..end,
                overlay: field.overlay || self.within == Within::Overlay,
                value,
                ..field
            });
        }
    }

    fn variable(
        &mut self,
        part: &'n Part,
        node: &'n VariableNode,
        cursor: &mut Cursor,
        order: Order,
        json: &mut Json,
    ) -> Result<Kept<'n>, Stop> {
        let (form, left) = (node.form(), &self.bytes[cursor.at..cursor.end]);
        let cut = form.cut(left);
        self.spend(cursor, cut.as_ref().map_or(left.len(), |(rest, _)| left.len() - rest.len()))?;
        let (rest, bytes) = cut.map_err(|fault| self.fail(cursor, &fault))?;
        let place = cursor.at..cursor.at + bytes.len();
        cursor.at = cursor.end - rest.len();
        let is_shown = self.wants_json || self.visit.is_some();
        let (kind, value) = match node.kind {
            VariableKind::Bytes => {
                (FieldKind::Bytes, Ok(is_shown.then(|| Value::Bytes(bytes.to_vec().into()))))
            }
            VariableKind::Text => {
                let text = form.read_value::<Str<'_>>(bytes, order);
                (
                    FieldKind::Text,
                    text.map(|text| is_shown.then(|| Value::Text(text.to_string().into()))),
                )
            }
            VariableKind::Number(..) => (
                FieldKind::Number,
                form.read_value::<Varint<i128>>(bytes, order).map(|x| Some(Value::Integer(*x))),
            ),
        };
        let value = value
            .map(|x| x.unwrap_or(Value::Absent))
            .map_err(|fault| self.path.fault(place.start, &fault));
        self.errors.extend(value.as_ref().err().cloned());
        if self.wants_json {
            let raw = || Hex(bytes).to_string();
            *json = match value.as_ref().map(|value| json!(value)) {
                Err(_) => json!({ RAW: raw() }),
                Ok(meant) if node.kind == VariableKind::Bytes => meant,
                Ok(meant)
                    if variable_bytes(node, &meant, order)
                        .is_ok_and(|x| x == left[..left.len() - rest.len()]) =>
                {
                    meant
                }
                Ok(meant) => json!({ RAW: raw(), MEANT: meant }),
            };
        }
        let raw = || match node.kind {
            VariableKind::Text => {
                Raw::Text(form.slot.spanning(bytes.len()).any_text(bytes).padded_chars().collect())
            }
            VariableKind::Bytes | VariableKind::Number(..) => Raw::Bytes(bytes.to_vec()),
        };
        self.show(part, kind, place.clone(), || (raw(), value));
        Ok(Kept::Variable(node, place, order))
    }
}
