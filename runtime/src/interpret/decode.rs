//! Bytes to a list of fields.

use std::fmt;
use std::ops::Range;

use metka_spec::model::{Native, UNKNOWN};

use super::error::Trail;
use super::node::{Body, Held, Node, variant};
use super::{Error, Raw, Value, json};
use crate::FieldKind;

/// The fields of one record or word.
#[derive(Clone)]
pub struct Decoded<'a> {
    /// The name of the layout. For a family it is the chosen member's, or `Unknown`.
    pub layout: &'a str,
    /// Every field and element in the order of the description, each nested one after the field
    /// that holds it. Where a family has no member for the tag, there is only that tag.
    pub fields: Vec<Reading<'a>>,
    node: &'a Node,
    bytes: &'a [u8],
}

/// One field, or one element of an array.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading<'a> {
    /// Its name, after those of the fields that it is nested in: `address.channel`, `months[2]`.
    pub path: String,
    /// How many fields it lies in.
    pub depth: usize,
    /// What sort of thing it holds.
    pub kind: FieldKind,
    /// Its place in its own layout, as the source document prints it.
    pub position: String,
    /// Its names in the source documents.
    pub natives: &'a [Native],
    /// What the field is for.
    pub doc: Option<&'a str>,
    /// The bytes in which it lies, counted from 0 in the outermost layout.
    pub bytes: Range<usize>,
    /// What it stores.
    pub raw: Raw,
    /// What that means.
    pub value: Result<Value<'a>, Error>,
}

impl<'a> Decoded<'a> {
    pub(super) fn new(node: &'a Node, bytes: &'a [u8]) -> Self {
        let mut fields = Vec::new();
        let layout = walk(node, bytes, None, &mut fields);
        Self { layout, fields, node, bytes }
    }

    /// The errors of the fields. The first is the one that generated code would give.
    pub fn errors(&self) -> impl Iterator<Item = &Error> {
        self.fields.iter().filter_map(|field| field.value.as_ref().err())
    }

    /// The value as the generated type would serialize it, which
    /// [`Codec::encode`](super::Codec::encode) turns back into the same bytes.
    ///
    /// To that end a field with an error, and a number with an unusual spelling, is
    /// `{"$raw": …}` with its bits as a number or its bytes in hex.
    pub fn to_json(&self) -> serde_json::Value {
        json::whole(self.node, self.bytes)
    }
}

impl fmt::Debug for Decoded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut decoded = f.debug_struct("Decoded");
        decoded.field("layout", &self.layout).field("fields", &self.fields).finish_non_exhaustive()
    }
}

fn reading<'a>(
    trail: &Trail<'_, 'a>,
    bytes: &[u8],
    value: Result<Value<'a>, Error>,
) -> Reading<'a> {
    let (field, offset) = (trail.field, trail.offset());
    let slot = field.element(trail.index);
    // A field of a nested word has no bytes of its own in the outer word.
    let holders = std::iter::successors(trail.outer, |outer| outer.outer);
    let word = holders.map(|x| x.field.element(x.index)).filter(|slot| slot.place.in_word).last();
    Reading {
        path: trail.path(),
        depth: trail.depth(),
        kind: field.kind,
        position: trail.position(),
        natives: &field.model.about.natives,
        doc: field.model.about.doc.as_deref(),
        bytes: offset..offset + word.as_ref().unwrap_or(&slot).range().len(),
        raw: field.raw(&slot, trail.index, bytes),
        value,
    }
}

/// Adds the fields of a node, and gives the name of the layout that they are of.
fn walk<'a>(
    node: &'a Node,
    bytes: &[u8],
    outer: Option<&Trail<'_, 'a>>,
    fields: &mut Vec<Reading<'a>>,
) -> &'a str {
    let layout = match &node.body {
        Body::Layout(layout) => layout,
        Body::Family(family) => {
            if let Some(member) = family.choose(bytes) {
                return walk(&member.node, bytes, outer, fields);
            }
            let tag = Trail::of_tag(outer, family, bytes);
            let kept = || Value::Unknown(Box::new(Value::Bytes(bytes.to_vec().into())));
            let value = family.open.then(kept).ok_or_else(|| tag.unknown_tag(node, bytes));
            fields.push(reading(&tag, bytes, value));
            return UNKNOWN;
        }
    };
    for trail in Trail::all(outer, layout) {
        let (field, slot) = (trail.field, trail.field.element(trail.index));
        let held = field.read(&slot, trail.index, bytes);
        let nested = if let Ok(Held::Nested(node)) = held { Some(node) } else { None };
        let value = match (held, &field.constant_of) {
            (Ok(_), Some(choice)) => variant(choice, &slot, bytes),
            (held, _) => held.map(Held::into_value),
        };
        fields.push(reading(&trail, bytes, value.map_err(|cause| trail.unread(&cause, bytes))));
        if let Some(node) = nested {
            let holder = fields.len() - 1;
            let name = walk(node, slot.inner(bytes, node.shape, &mut [0; 8]), Some(&trail), fields);
            fields[holder].value = Ok(Value::Layout(name));
        }
    }
    &node.name
}
