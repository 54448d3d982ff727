//! A layout as a sequence of attributes in stored order, and instances for what lies inside them.

use std::ops::Range;

use metka_form::Order;

use super::field::{Body, suffix};
use super::yaml::Map;
use super::{RESERVED, Types, claim};
use crate::export::names::Namespace;
use crate::model::Layout;

/// The widest bit field that every runtime of Kaitai reads.
const WIDEST_GAP: usize = 32;

pub(super) fn describe(types: &Types<'_>, layout: &Layout) -> Map {
    let mut fields: Vec<_> = layout.placed().filter(|field| field.parent.is_none()).collect();
    fields.sort_by_key(|field| field.extent().start);
    let mut namespace = Namespace::without(RESERVED);
    // Fields choose their names before anything that is derived from them does.
    let ids: Vec<_> =
        fields.iter().map(|field| claim(&mut namespace, &field.about.name, "field")).collect();
    let mut body = Body { types, layout, namespace, attributes: Vec::new(), instances: Vec::new() };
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
    Map::default().list("seq", seq).map("instances", body.instances.into_iter().collect())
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
