//! A layout as a sequence of attributes in stored order, and instances for what lies inside them.

use std::collections::HashMap;
use std::ops::Range;

use metka_form::Order;

use super::field::{Body, suffix};
use super::yaml::Map;
use super::{RESERVED, Types, claim};
use crate::export::names::Namespace;
use crate::model::Layout;

/// The widest bit field that every runtime of Kaitai reads.
const WIDEST_GAP: usize = 32;

#[derive(PartialEq)]
pub(super) struct Described {
    pub(super) seq: Vec<Map>,
    pub(super) instances: Vec<(String, Map)>,
    /// The identifier of each field by its name. That of a field in a word that is nested in bits
    /// is under the word's identifier, a dot and its name.
    pub(super) ids: HashMap<String, String>,
}

impl Described {
    /// The keys of an attribute or an instance.
    pub(super) fn keys(&self, id: &str) -> Option<&Map> {
        let instance = self.instances.iter().find(|instance| instance.0 == id);
        instance.map(|x| &x.1).or_else(|| self.seq.iter().find(|keys| keys.get("id") == Some(id)))
    }

    /// Whether it reads at offsets, and so needs a stream of its own.
    pub(super) fn seeks(&self) -> bool {
        self.instances.iter().any(|(_, keys)| keys.get("pos").is_some())
    }

    pub(super) fn into_map(self) -> Map {
        Map::default().list("seq", self.seq).map("instances", self.instances.into_iter().collect())
    }
}

pub(super) fn describe(types: &Types<'_>, layout: &Layout) -> Described {
    let mut fields: Vec<_> = layout.placed().filter(|field| field.parent.is_none()).collect();
    fields.sort_by_key(|field| field.extent().start);
    let mut namespace = Namespace::without(RESERVED);
    // Fields choose their names before anything that is derived from them does.
    let ids: Vec<_> =
        fields.iter().map(|field| claim(&mut namespace, &field.about.name, "field")).collect();
    let by_name = fields.iter().map(|field| field.about.name.clone()).zip(ids.clone()).collect();
    let (attributes, instances) = (Vec::new(), Vec::new());
    let mut body = Body { types, layout, namespace, attributes, instances, ids: by_name };
    fields.into_iter().zip(&ids).for_each(|(field, id)| body.field(field, id));

    body.attributes.sort_by_key(|(bits, _)| bits.start);
    let (mut seq, mut at) = (Vec::new(), 0);
    let order = layout.words.map_or(Order::Big, |words| words.word.order);
    for (bits, attribute) in body.attributes {
        seq.extend(gap(at..bits.start, order));
        at = bits.end;
        match attribute {
            Some(attribute) => seq.push(attribute),
            None => seq.extend(gap(bits, order)),
        }
    }
    seq.extend(gap(at..layout.size * 8, order));
    Described { seq, instances: body.instances, ids: body.ids }
}

/// The attributes that pass over bits without a meaning.
fn gap(mut bits: Range<usize>, order: Order) -> impl Iterator<Item = Map> {
    std::iter::from_fn(move || {
        let (width, attribute) = if bits.is_empty() {
            return None;
        } else if bits.start.is_multiple_of(8) && bits.len() >= 8 {
            (bits.len() / 8 * 8, Map::default().bare("size", bits.len() / 8))
        } else {
            let width = bits.len().min(WIDEST_GAP - bits.start % 8);
            (width, Map::default().bare("type", format!("b{width}{}", suffix(order))))
        };
        bits.start += width;
        Some(attribute)
    })
}
