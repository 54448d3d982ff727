//! The attributes and the instances of a field.

use std::collections::HashMap;
use std::ops::Range;

use metka_form::{
    Absent, Binary, Codec, Digits, Fill, Float, Mark, Notation, Order, PlainDigits, ScaledBinary,
    Sign, Storage, Unit,
};

use super::number::{Number, is_machine_integer, parts};
use super::yaml::Map;
use super::{Types, claim, documented};
use crate::export::names::Namespace;
use crate::export::wording::{self, AS_STORED};
use crate::export::{elements, nested_word};
use crate::model::{Content, Field, Item, Layout, Stored, Value, Words};

/// What the fields of a layout have become so far.
pub(super) struct Body<'a> {
    pub(super) types: &'a Types<'a>,
    pub(super) layout: &'a Layout,
    pub(super) namespace: Namespace,
    /// The stored bits of each attribute. Unused bits have none.
    pub(super) attributes: Vec<(Range<usize>, Option<Map>)>,
    pub(super) instances: Vec<(String, Map)>,
    /// See [`super::layout::Described::ids`].
    pub(super) ids: HashMap<String, String>,
}

impl<'a> Body<'a> {
    pub(super) fn field(&mut self, field: &'a Field, id: &str) {
        let storage = &field.form.storage;
        if field.is_unused() {
            if storage.split.is_none() && storage.word.spare == 0 {
                self.attributes.push((field.extent(), None));
            }
            return;
        }
        // Kaitai repeats only in stored order, and computes an instance only from one value.
        let is_repeatable = field.ranges.len() == 1
            && !storage.word.is_repacked()
            && (storage.run == 1 || storage.word.order == Order::Big)
            && self.cut_word(field).is_none()
            && self.nested(field).and(absent_bytes(field)).is_none()
            && single(field, storage).is_some_and(|bits| computed(field, &bits).is_none());
        let Some(count) = elements(field).filter(|_| !is_repeatable) else {
            return self.element(field, id, storage, field.count);
        };
        let mut indexes: Vec<_> = (0..count).collect();
        indexes.sort_by_key(|&index| self.layout.element(field, index).start);
        for index in indexes {
            let id = self.namespace.claim(&format!("{id}_{index}"));
            self.element(field, &id, &storage.element(index), None);
        }
    }

    fn element(&mut self, field: &'a Field, id: &str, storage: &Storage, repeat: Option<usize>) {
        let Some(bits) = single(field, storage) else { return self.joined(field, id, storage) };
        let (id, keys) = self.attribute(field, id, &bits, repeat);
        if field.form.overlay {
            self.instances.push((id, Map::default().bare("pos", bits.start / 8).then(keys)));
        } else {
            let all = bits.start..bits.start + bits.len() * repeat.unwrap_or(1);
            self.attributes.push((all, Some(Map::default().bare("id", id).then(keys))));
        }
    }

    /// An instance for a number in several parts, or for an overlay of bits.
    fn joined(&mut self, field: &'a Field, id: &str, storage: &Storage) {
        let (parts, order) = (stored_bits(field, storage), storage.word.order);
        let number: Number = if field.form.overlay {
            let (name, bytes) = (self.namespace.claim(&format!("{id}_bytes")), storage.range());
            let keys = Map::default().bare("pos", bytes.start).bare("size", bytes.len());
            self.instances.push((name.clone(), keys));
            parts.iter().map(|bits| Number::in_bytes(&name, bytes.start, bits, order)).collect()
        } else {
            let mut below = storage.width;
            let part = |(index, bits): (usize, Range<usize>)| {
                let name = self.namespace.claim(&format!("{id}_part_{index}"));
                let keys = Map::default().bare("id", &name).then(integer(field, &bits, 'u'));
                below -= bits.len();
                self.attributes
                    .push((bits.clone(), Some(keys.then(valid(field, below, bits.len())))));
                Number::attribute(&name, bits.len())
            };
            parts.into_iter().enumerate().map(part).collect()
        };
        let remark = remark_on_number(field).unwrap_or_default();
        let keys = self.value(field, &number).then(self.remark(field, &remark));
        self.instances.push((id.to_owned(), keys));
        self.contents(field, id, &number);
    }

    fn remark(&self, field: &Field, more: &str) -> Map {
        let (place, kind) =
            (self.layout.position_of(field), wording::field_type(self.layout, field));
        documented(&field.about, &format!("({place}: {kind}) {more}"))
    }

    fn nested(&self, field: &Field) -> Option<Item<'a>> {
        let Content::Nested(name) = &field.content else { return None };
        self.types.spec.item(name)
    }

    /// A nested word that is a number. One that fills its field, in the same order, is its bytes.
    fn cut_word(&self, field: &Field) -> Option<(Item<'a>, Words)> {
        let storage = &field.form.storage;
        nested_word(self.types.spec, field).filter(|(_, words)| {
            !(field.is_whole_bytes()
                && field.width() == words.stride()
                && words.word.order == storage.word.order
                && (storage.run == 1 || storage.word.order == Order::Big))
        })
    }

    /// The name and the keys of what reads these bits.
    fn attribute(
        &mut self,
        field: &'a Field,
        id: &str,
        bits: &Range<usize>,
        repeat: Option<usize>,
    ) -> (String, Map) {
        let (sized, storage) = (Map::default().bare("size", bits.len() / 8), &field.form.storage);
        let (mut name, mut remark) = (id.to_owned(), wording::units(field));
        let keys = match (field.stored_constant(), self.nested(field), field.form.codec) {
            (Some(Stored::Bytes(bytes)), ..) => Map::default().bare("contents", list(&bytes)),
            (_, Some(item), _) if self.cut_word(field).is_none() => {
                let typed = |keys: Map| keys.bare("type", self.types.name(item.about()));
                match absent_bytes(field) {
                    None => typed(sized),
                    // The inner layout would refuse what means no value.
                    Some(none) => {
                        name = self.namespace.claim(&format!("{id}_bytes"));
                        let keys = Map::default().bare("pos", bits.start / 8);
                        let keys = typed(keys.bare("size", field.length()));
                        let keys = keys.text("if", &format!("{name} != {}", list(&none)));
                        self.instances.push((id.to_owned(), keys));
                        sized
                    }
                }
            }
            _ if computed(field, bits).is_some() => {
                name = self.namespace.claim(&format!("{id}_bits"));
                let value = self.value(field, &Number::attribute(&name, bits.len()));
                self.instances.push((id.to_owned(), value));
                let is_negative = matches!(field.constant, Some(Value::Number(..0)));
                let valid = is_negative.then(|| valid(field, 0, bits.len()));
                integer(field, bits, 'u').then(valid.unwrap_or_default())
            }
            _ if let Some(binary) = binary_of(field) => {
                self.contents(field, id, &Number::attribute(id, bits.len()));
                let keys = integer(field, bits, if binary.signed { 's' } else { 'u' });
                match field.constant {
                    Some(Value::Number(number @ ..0)) => keys.text("valid", &number.to_string()),
                    Some(_) => keys.then(valid(field, 0, bits.len())),
                    None => self.with_enum(keys, field),
                }
            }
            (.., Codec::Float(Float { format }))
                if format.is_ieee() && is_machine_integer(bits) =>
            {
                integer(field, bits, 'f')
            }
            (.., Codec::Bytes(_) | Codec::Digits(Digits { notation: Notation::Packed, .. })) => {
                sized
            }
            (.., Codec::PlainDigits(plain)) if plain.digits.notation == Notation::Packed => sized,
            _ if storage.unit == Unit::Characters => {
                self.characters(field, repeat.is_none().then_some(id))
            }
            _ => {
                remark = Some(AS_STORED.to_owned());
                if storage.in_word { integer(field, bits, 'u') } else { sized }
            }
        };
        let repeated =
            repeat.map(|count| Map::default().bare("repeat", "expr").bare("repeat-expr", count));
        let remark = self.remark(field, &remark.unwrap_or_default());
        (name, keys.then(repeated.unwrap_or_default()).then(remark))
    }

    /// The keys of an instance whose bits are this number.
    fn value(&self, field: &Field, number: &Number) -> Map {
        let value = number.value(binary_of(field).unwrap_or(Binary::UNSIGNED));
        let test = if matches!(field.form.codec, Codec::Flag(_)) { " != 0" } else { "" };
        self.with_enum(Map::default().text("value", &(value + test)), field)
    }

    /// Adds an instance for each sub-field of a number, and for each field of a word nested in it.
    fn contents(&mut self, field: &'a Field, id: &str, number: &Number) {
        if let Some((Item::Layout(inner), _)) = self.cut_word(field) {
            self.inner_fields(id, number, inner);
        }
        let layout = self.layout;
        let is_child = |x: &&Field| {
            x.parent.is_some_and(|at| std::ptr::eq(&raw const layout.fields[at], field))
        };
        for child in layout.fields.iter().filter(is_child) {
            let shift = child.form.storage.shift - field.form.storage.shift;
            self.inside(&child.about.name, &number.slice(shift, child.width()), child);
        }
    }

    /// Adds an instance for each number in a word whose lowest bits are the number `whole`.
    fn inner_fields(&mut self, id: &str, whole: &Number, inner: &'a Layout) {
        let Some(words) = inner.words else { return };
        for field in inner.placed().filter(|field| !field.is_unused()) {
            for index in 0..field.count.unwrap_or(1) {
                let (element, ranges) = match field.count {
                    Some(_) => (format!("_{index}"), &vec![inner.element(field, index)]),
                    None => (String::new(), &field.ranges),
                };
                let number = ranges.iter().map(|x| whole.slice(words.shift(x), x.len())).collect();
                self.inside(&format!("{id}.{}{element}", field.about.name), &number, field);
            }
        }
    }

    /// Adds an instance for a field that lies in another number.
    fn inside(&mut self, name: &str, number: &Number, field: &Field) {
        let id = claim(&mut self.namespace, name, "field");
        self.ids.insert(name.to_owned(), id.clone());
        let remark = documented(&field.about, &remark_on_number(field).unwrap_or_default());
        self.instances.push((id.clone(), self.value(field, number).then(remark)));
        if let Some((Item::Layout(inner), _)) = nested_word(self.types.spec, field) {
            self.inner_fields(&id, number, inner);
        }
    }

    /// Text is a string in the codes that every runtime of Kaitai knows, and bytes in the others.
    fn characters(&mut self, field: &Field, single: Option<&str>) -> Map {
        let sized = Map::default().bare("size", field.length());
        // In most codes 0xFF is no character, and a parser would stop at it.
        let encoding =
            field.code.kaitai.as_ref().filter(|_| field.form.absent != Some(Absent::Ones));
        let Some(encoding) = encoding else { return sized };
        let keys = sized.bare("type", "str").bare("encoding", encoding);
        match (field.form.codec, single) {
            (Codec::Text(_) | Codec::LabelDate(_), _) if field.code.unit() == 1 => {
                keys.bare("pad-right", u32::from(field.pad()))
            }
            (Codec::Digits(digits) | Codec::PlainDigits(PlainDigits { digits }), Some(id))
                if digits.notation == Notation::Decimal
                    && digits.sign != Sign::Trailing
                    && digits.fill == Fill::Zeros =>
            {
                let mut value =
                    self.with_enum(Map::default().text("value", &format!("{id}.to_i")), field);
                match field.form.absent.and_then(|absent| field.absent_byte(absent)) {
                    None => {}
                    Some(byte @ (b' ' | b'0')) => {
                        let none = char::from(byte).to_string().repeat(field.length());
                        value = value.bare("if", format!("'{id} != \"{none}\"'"));
                    }
                    Some(_) => return keys,
                }
                self.instances.push((self.namespace.claim(&format!("{id}_value")), value));
                keys
            }
            _ => keys,
        }
    }

    fn with_enum(&self, keys: Map, field: &Field) -> Map {
        let numbers = field.enumeration().filter(|choice| !choice.is_text());
        numbers
            .into_iter()
            .fold(keys, |keys, choice| keys.bare("enum", self.types.name(&choice.about)))
    }
}

/// The stored bits of an element, the most significant part first.
fn stored_bits(field: &Field, storage: &Storage) -> Vec<Range<usize>> {
    match binary_of(field) {
        Some(binary) => parts(storage, binary.shift > 0),
        None if storage.in_word => parts(storage, false),
        None => vec![Range { start: 8 * storage.offset, end: 8 * storage.offset + field.width() }],
    }
}

/// The same, if one attribute can read them. An overlay can start only at a byte.
fn single(field: &Field, storage: &Storage) -> Option<Range<usize>> {
    let [bits] = stored_bits(field, storage).try_into().ok()?;
    let is_whole = bits.start.is_multiple_of(8) && bits.end.is_multiple_of(8);
    (is_whole || !field.form.overlay).then_some(bits)
}

/// The binary number that a field is, if Kaitai has one so wide.
fn binary_of(field: &Field) -> Option<Binary> {
    match field.form.codec {
        _ if field.width() > 64 => None,
        Codec::Flag(_) | Codec::Mark(Mark { characters: None, .. }) => Some(Binary::UNSIGNED),
        Codec::Binary(binary) | Codec::ScaledBinary(ScaledBinary { binary, .. }) => Some(binary),
        _ => None,
    }
}

/// The same, if its value must be computed from its bits.
fn computed(field: &Field, bits: &Range<usize>) -> Option<Binary> {
    binary_of(field)
        .filter(|binary| binary.shift > 0 || (binary.signed && !is_machine_integer(bits)))
}

/// What a reader must know of a field whose bits are given as a number.
fn remark_on_number(field: &Field) -> Option<String> {
    match field.form.codec {
        _ if binary_of(field).is_some() => wording::units(field),
        // The documentation of the export says that these are numbers in a nested word.
        Codec::Text(_)
        | Codec::Bytes(_)
        | Codec::LabelDate(_)
        | Codec::Digits(_)
        | Codec::PlainDigits(_) => None,
        _ => Some(AS_STORED.to_owned()),
    }
}

/// The check that some bits of a field are those of its constant, if it has one.
fn valid(field: &Field, shift: usize, width: usize) -> Map {
    let Some(Stored::Number(number)) = field.stored_constant() else { return Map::default() };
    match number >> shift & u64::MAX >> (64 - width) {
        bit if width == 1 => Map::default().bare("valid", bit == 1),
        bits => Map::default().text("valid", &bits.to_string()),
    }
}

/// What an optional field holds when it has no value, if that is zero bytes or 0xFF.
fn absent_bytes(field: &Field) -> Option<Vec<u8>> {
    let absent =
        field.form.absent.filter(|absent| matches!(absent, Absent::Zeros | Absent::Ones))?;
    Some(vec![field.absent_byte(absent)?; field.length()])
}

pub(super) fn list(bytes: &[u8]) -> String {
    let bytes: Vec<_> = bytes.iter().map(|byte| format!("{byte:#04x}")).collect();
    format!("[{}]", bytes.join(", "))
}

fn integer(field: &Field, bits: &Range<usize>, letter: char) -> Map {
    let suffix = suffix(field.form.storage.word.order);
    let name = match bits.len() {
        width if !is_machine_integer(bits) => format!("b{width}{suffix}"),
        8 => format!("{letter}1"),
        width => format!("{letter}{}{suffix}", width / 8),
    };
    Map::default().bare("type", name)
}

pub(super) fn suffix(order: Order) -> &'static str {
    match order {
        Order::Big => "be",
        Order::Little => "le",
    }
}
