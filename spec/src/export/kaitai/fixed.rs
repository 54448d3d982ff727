//! A part that is a field: an attribute if one can read it, and else a type of its own.

use metka_form::Codec;

use super::Types;
use super::layout::{self, Described};
use super::yaml::Map;
use crate::export::wording::{self, AS_STORED};
use crate::model::{ByteOrder, Fixed, Message};

/// Where the byte order depends on the data, each has the name of the little-endian type too.
pub(super) enum Shape {
    /// The keys of an attribute.
    Inline(Map, Option<String>),
    /// The name of a type that holds the field as a layout would.
    Own(String, Option<String>),
}

/// The shape of a field in the part with this index. Only a type can be bounded by a length.
pub(super) fn shape(
    types: &Types<'_>,
    (message, index): (&Message, usize),
    fixed: &Fixed,
    is_bounded: bool,
) -> Shape {
    let is_before_choice = matches!(message.order, ByteOrder::Chosen(_, first) if index < first);
    let big = layout::describe(types, &fixed.layout);
    let little = fixed.little.as_ref().filter(|_| !is_before_choice);
    let little = little.map(|layout| layout::describe(types, layout)).filter(|x| *x != big);
    match (attribute(&big).filter(|_| !is_bounded), little.as_ref().map(attribute)) {
        (Some(keys), None) => {
            // Not every language reads a number that NUL follows.
            let is_radix =
                matches!(fixed.field().form.codec, Codec::Radix(_) | Codec::PlainRadix(_));
            let is_ended = is_radix && keys.get("type") == Some("str");
            return Shape::Inline(if is_ended { keys.bare("terminator", 0) } else { keys }, None);
        }
        // Kaitai has no enums for a type that a switch chooses.
        (Some(keys), Some(Some(ref little))) if let Some(name) = machine_type(little) => {
            return Shape::Inline(keys.without(&["enum"]), Some(name.to_owned()));
        }
        _ => {}
    }
    let part = &message.parts[index];
    let case = part.switch.as_ref().map(|_| format!(".{}", wording::element_type(fixed.field())));
    let stem = format!("{}.{}{}", message.about.name, part.about.name, case.unwrap_or_default());
    let define = |end: &str, described: Described| {
        types.define(&format!("{stem}.{end}"), || described.into_map())
    };
    match little {
        Some(little) => Shape::Own(define("be", big), Some(define("le", little))),
        None => Shape::Own(define("field", big), None),
    }
}

/// The keys of a layout's only attribute, if it has nothing else.
fn attribute(described: &Described) -> Option<Map> {
    let ([keys], []) = (&described.seq[..], &described.instances[..]) else { return None };
    Some(keys.clone().without(&["id", "-orig-id", "doc"]))
}

fn machine_type(keys: &Map) -> Option<&str> {
    keys.get("type")
        .filter(|name| super::is_built_in(name) && name.ends_with("le") && !name.starts_with('b'))
}

/// What a reader must know of a field that Kaitai does not convert.
pub(super) fn remark(types: &Types<'_>, fixed: &Fixed) -> Option<String> {
    let seq = layout::describe(types, &fixed.layout).seq;
    let is_stored =
        seq.iter().any(|keys| keys.get("doc").is_some_and(|doc| doc.contains(AS_STORED)));
    if is_stored { Some(AS_STORED.to_owned()) } else { wording::units(fixed.field()) }
}
