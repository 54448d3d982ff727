//! Bytes to a list of fields.

use std::fmt;
use std::ops::Range;

use metka_spec::Native;
use metka_spec::model::UNKNOWN;

use super::node::{Family, Layout, Member, Node};
use super::read::Held;
use super::walk::{Always, Element, Outer, Visitor, walk};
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
    /// Whether it is an overlay, or lies in one. Its error is then no error of the record.
    pub overlay: bool,
    /// What it stores.
    pub raw: Raw,
    /// What that means.
    pub value: Result<Value<'a>, Error>,
}

impl<'a> Decoded<'a> {
    pub(super) fn new(node: &'a Node, bytes: &'a [u8]) -> Self {
        let mut fields = Vec::new();
        let layout = add(node, bytes, None, &mut fields);
        Self { layout, fields, node, bytes }
    }

    /// The errors of the fields, except overlays. The first is the one that generated code would give.
    pub fn errors(&self) -> impl Iterator<Item = &Error> {
        self.fields
            .iter()
            .filter(|field| !field.overlay)
            .filter_map(|field| field.value.as_ref().err())
    }

    /// The value as the generated type would serialize it, which
    /// [`Codec::encode`](super::Codec::encode) turns back into the same bytes.
    ///
    /// To that end a field with an error, and a number with an unusual spelling, is
    /// `{"$raw": …}` with its bits as a number or its bytes in hex. Overlays are left out.
    pub fn to_json(&self) -> serde_json::Value {
        json::node(self.node, self.bytes)
    }
}

impl fmt::Debug for Decoded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut decoded = f.debug_struct("Decoded");
        decoded.field("layout", &self.layout).field("fields", &self.fields).finish_non_exhaustive()
    }
}

/// Adds the fields of a node, and gives the name of the layout that they are of.
pub(super) fn add<'n>(
    node: &'n Node,
    bytes: &[u8],
    outer: Outer<'_, 'n>,
    fields: &mut Vec<Reading<'n>>,
) -> &'n str {
    let mut readings = Readings { bytes, fields, layout: UNKNOWN };
    let Ok(_) = walk(node, outer, &mut readings);
    readings.layout
}

struct Readings<'a, 'n> {
    bytes: &'a [u8],
    fields: &'a mut Vec<Reading<'n>>,
    layout: &'n str,
}

impl<'n> Readings<'_, 'n> {
    fn push(&mut self, element: &Element<'_, 'n>, value: Result<Value<'n>, Error>) {
        let (field, offset, slot) = (element.field, element.offset(), element.slot());
        // A field of a nested word has no bytes of its own in the outer word.
        let holders = element.outward().skip(1).map(Element::slot);
        let word = holders.filter(|slot| slot.form.storage.in_word).last();
        self.fields.push(Reading {
            path: element.path(),
            depth: element.depth(),
            kind: field.kind,
            position: element.position(),
            natives: &field.model.about.natives,
            doc: field.model.about.doc.as_deref(),
            bytes: offset..offset + word.as_ref().unwrap_or(&slot).range().len(),
            overlay: element.is_in_overlay(),
            raw: field.raw(&slot, element.index, self.bytes),
            value,
        });
    }
}

impl<'n> Visitor<'n> for Readings<'_, 'n> {
    type Stop = std::convert::Infallible;

    fn member(
        &mut self,
        node: &'n Node,
        family: &'n Family,
        outer: Outer<'_, 'n>,
    ) -> Always<Option<&'n Member>> {
        let (bytes, member) = (self.bytes, family.choose(self.bytes));
        if member.is_none() {
            let tag = Element::of_tag(outer, family, bytes);
            let kept = || Value::Unknown(Box::new(Value::Bytes(bytes.to_vec().into())));
            self.push(&tag, family.open.then(kept).ok_or_else(|| tag.unknown_tag(node, bytes)));
        }
        Ok(member)
    }

    fn layout(&mut self, layout: &'n Layout, _: Outer<'_, 'n>) -> Always<()> {
        self.layout = layout.name();
        Ok(())
    }

    fn element(&mut self, element: &Element<'_, 'n>) -> Always<()> {
        let (bytes, slot, holder) = (self.bytes, element.slot(), self.fields.len());
        let held = element.field.read(&slot, element.index, bytes);
        let nested = if let Ok(Held::Nested(node)) = held { Some(node) } else { None };
        self.push(
            element,
            held.map(Held::into_value).map_err(|cause| element.read_error(&cause, bytes)),
        );
        if let Some(node) = nested {
            let name =
                add(node, slot.inner(bytes, &node.shape, &mut [0; 8]), Some(element), self.fields);
            self.fields[holder].value = Ok(Value::Layout(name));
        }
        Ok(())
    }
}
