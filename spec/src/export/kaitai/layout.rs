//! A layout as a sequence of attributes in stored order, and instances for what lies inside them.

use std::ops::Range;

use metka_form::{
    Binary, Codec, Fill, Float, FloatFormat, Notation, Order, PlainDigits, ScaledBinary, Sign, Unit,
};

use super::yaml::Map;
use super::{RESERVED, Types, claim, documented};
use crate::export::names::Namespace;
use crate::export::{nested_word, wording};
use crate::model::{Content, Field, Item, Layout, Stored, Value, Words};

/// The widest bit field that every runtime of Kaitai reads.
const WIDEST_GAP: usize = 32;

pub(super) fn describe(types: &Types<'_>, layout: &Layout) -> Map {
    if let Some(words) = layout.words.filter(|words| words.word.is_repacked()) {
        return stored_words(layout, words);
    }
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
        seq.extend(gap(at..bits.start, order).chain(attribute));
        at = bits.end;
    }
    seq.extend(gap(at..layout.size * 8, order));
    Map::default().list("seq", seq).map("instances", body.instances.into_iter().collect())
}

/// Kaitai cannot cut fields from words whose bits are not in order, so it gets their bytes.
fn stored_words(layout: &Layout, words: Words) -> Map {
    let fields = layout.placed().map(|field| {
        format!(
            "{} ({}: {})",
            field.about.name,
            layout.position_of(field),
            wording::field_type(layout, field)
        )
    });
    let doc = format!(
        "The words as they are stored. They hold {}.",
        fields.collect::<Vec<_>>().join("; ")
    );
    let keys =
        Map::default().bare("id", "words").bare("size", words.word.size).bare("repeat", "expr");
    let keys = keys
        .bare("repeat-expr", layout.size / words.word.size)
        .text("doc", &super::in_comment(&doc));
    Map::default().list("seq", vec![keys])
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

struct Body<'a> {
    types: &'a Types<'a>,
    layout: &'a Layout,
    namespace: Namespace,
    /// The bits of each attribute. Unused bits have none.
    attributes: Vec<(Range<usize>, Option<Map>)>,
    instances: Vec<(String, Map)>,
}

impl<'a> Body<'a> {
    fn field(&mut self, field: &'a Field, id: &str) {
        let (layout, storage) = (self.layout, &field.form.storage);
        let is_computed =
            self.cut_word(field).is_some() || computed(field, &layout.element(field, 0)).is_some();
        let is_reversed =
            layout.words.is_some() && storage.word.order == Order::Little && storage.run > 1;
        if field.is_unused() {
            self.attributes.push((field.extent(), None));
        } else if field.form.overlay {
            self.overlay(field, id);
        } else if storage.split.is_some() || (storage.words > 1 && storage.in_word) {
            self.pieces(field, id);
        } else if let Some(count) =
            field.count.filter(|_| is_computed || is_reversed || field.ranges.len() > 1)
        {
            // Kaitai repeats only in stored order, and computes an instance only from one value.
            let mut elements: Vec<_> =
                (0..count).map(|index| (index, layout.element(field, index))).collect();
            elements.sort_by_key(|(_, bits)| bits.start);
            for (index, bits) in elements {
                let id = self.namespace.claim(&format!("{id}_{index}"));
                let attribute = self.attribute(field, &id, &bits, None);
                self.attributes.push((bits, Some(attribute)));
            }
        } else {
            let first = field.extent().start;
            let attribute = self.attribute(field, id, &(first..first + field.width()), field.count);
            self.attributes.push((field.extent(), Some(attribute)));
        }
    }

    fn remark(&self, field: &Field, more: &str) -> Map {
        let (place, kind) =
            (self.layout.position_of(field), wording::field_type(self.layout, field));
        documented(&field.about, &format!("({place}: {kind}) {more}"))
    }

    fn overlay(&mut self, field: &'a Field, id: &str) {
        let bits = field.extent();
        let (start, end) = (bits.start / 8, bits.end.div_ceil(8));
        let placed = Map::default().bare("pos", start).bare("size", end - start);
        let keys = match self
            .nested(field)
            .filter(|_| field.count.is_none() && self.cut_word(field).is_none())
        {
            Some(item) => {
                placed.bare("type", self.types.name(item.about())).then(self.remark(field, ""))
            }
            None => placed.then(self.remark(field, "These are the bytes in which it lies.")),
        };
        self.instances.push((id.to_owned(), keys));
    }

    /// An attribute for each range of a field, and an instance that joins those of a split number.
    fn pieces(&mut self, field: &'a Field, id: &str) {
        let (mut terms, mut below) = (Vec::new(), field.width());
        for (index, bits) in field.ranges.iter().enumerate() {
            let piece = self.namespace.claim(&format!("{id}_{index}"));
            let keys = Map::default().bare("id", &piece).then(integer(field, bits, 'u'));
            let keys = keys.then(self.remark(field, "This is one of its parts, as it is stored."));
            self.attributes.push((bits.clone(), Some(keys)));
            below -= bits.len();
            terms.push(format!("{} * {}", number(&piece, bits.len()), 1_u128 << below.min(64)));
        }
        if field.form.storage.split.is_some() {
            let bits = format!("({})", terms.join(" + "));
            let value = binary_of(field)
                .map_or(bits.clone(), |binary| value_of(binary, &bits, field.width()));
            self.instances.push((
                id.to_owned(),
                Map::default().text("value", &value).then(self.remark(field, "")),
            ));
        }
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

    fn attribute(
        &mut self,
        field: &'a Field,
        id: &str,
        bits: &Range<usize>,
        repeat: Option<usize>,
    ) -> Map {
        let (sized, storage) = (Map::default().bare("size", field.length()), &field.form.storage);
        let (mut stored_as, mut remark) = (id.to_owned(), "");
        let keys = match (field.stored_constant(), self.nested(field), field.form.codec) {
            (Some(Stored::Bytes(bytes)), ..) => {
                let bytes: Vec<_> = bytes.iter().map(|byte| format!("{byte:#04x}")).collect();
                Map::default().bare("contents", format!("[{}]", bytes.join(", ")))
            }
            (_, Some(item), _) if self.cut_word(field).is_none() => {
                sized.bare("type", self.types.name(item.about()))
            }
            _ if let Some(binary) = computed(field, bits) => {
                stored_as = self.namespace.claim(&format!("{id}_bits"));
                let value = value_of(binary, &number(&stored_as, field.width()), field.width());
                self.instances.push((
                    id.to_owned(),
                    Self::with_enum(self.types, Map::default().text("value", &value), field),
                ));
                integer(field, bits, 'u')
            }
            _ if binary_of(field).is_some() => self.binary(field, id, bits),
            (.., Codec::Float(Float { format: FloatFormat::F32 | FloatFormat::F64 }))
                if is_machine_integer(bits) =>
            {
                integer(field, bits, 'f')
            }
            (.., Codec::Bytes(_)) => sized,
            _ if storage.unit == Unit::Characters => {
                self.characters(field, repeat.is_none().then_some(id))
            }
            _ => {
                remark = "It is given as it is stored.";
                if storage.in_word { integer(field, bits, 'u') } else { sized }
            }
        };
        let repeated =
            repeat.map(|count| Map::default().bare("repeat", "expr").bare("repeat-expr", count));
        let keys =
            Map::default().bare("id", stored_as).then(keys).then(repeated.unwrap_or_default());
        keys.then(self.remark(field, remark))
    }

    fn binary(&mut self, field: &'a Field, id: &str, bits: &Range<usize>) -> Map {
        let is_signed = binary_of(field).is_some_and(|binary| binary.signed);
        let keys = integer(field, bits, if is_signed { 's' } else { 'u' });
        let whole = number(id, field.width());
        if let Some((Item::Layout(inner), _)) = self.cut_word(field) {
            self.inner_fields(id, &whole, inner);
        }
        let is_child = |x: &&Field| {
            x.parent.is_some_and(|at| std::ptr::eq(&raw const self.layout.fields[at], field))
        };
        for child in self.layout.fields.iter().filter(is_child).collect::<Vec<_>>() {
            self.inside(
                &child.about.name,
                &whole,
                child.form.storage.shift - field.form.storage.shift,
                child,
            );
        }
        match &field.constant {
            Some(Value::Number(bit)) if field.width() == 1 => keys.bare("valid", *bit == 1),
            Some(Value::Number(number)) => keys.text("valid", &number.to_string()),
            _ => Self::with_enum(self.types, keys, field),
        }
    }

    /// Adds an instance for each number in a word whose lowest bits are the number `whole`.
    fn inner_fields(&mut self, id: &str, whole: &str, inner: &'a Layout) {
        let Some(words) = inner.words else { return };
        for field in inner.placed().filter(|field| field.form.storage.split.is_none()) {
            for index in 0..field.count.unwrap_or(1) {
                let element = field.count.map(|_| format!("_{index}")).unwrap_or_default();
                let name = format!("{id}_{}{element}", field.about.name);
                self.inside(&name, whole, words.shift(&inner.element(field, index)), field);
            }
        }
    }

    /// Adds an instance for a field that lies `shift` bits up in the number `whole`.
    fn inside(&mut self, name: &str, whole: &str, shift: usize, field: &Field) {
        let bits = format!("({whole} >> {shift} & {:#x})", field.form.storage.largest());
        let value = match (field.form.codec, binary_of(field)) {
            _ if field.is_unused() => return,
            (Codec::Flag(_), _) => format!("{bits} != 0"),
            (_, Some(binary)) => value_of(binary, &bits, field.width()),
            (_, None) => bits.clone(),
        };
        let id = claim(&mut self.namespace, name, "field");
        let keys = Self::with_enum(self.types, Map::default().text("value", &value), field);
        self.instances.push((id.clone(), keys.then(documented(&field.about, ""))));
        if let Some((Item::Layout(inner), _)) = nested_word(self.types.spec, field) {
            self.inner_fields(&id, &bits, inner);
        }
    }

    /// Text is a string in the codes that every runtime of Kaitai knows, and bytes in the others.
    fn characters(&mut self, field: &Field, single: Option<&str>) -> Map {
        let sized = Map::default().bare("size", field.length());
        let Some(encoding) = &field.code.kaitai else { return sized };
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
                let mut value = Self::with_enum(
                    self.types,
                    Map::default().text("value", &format!("{id}.to_i")),
                    field,
                );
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

    fn with_enum(types: &Types<'_>, keys: Map, field: &Field) -> Map {
        let numbers = field.enumeration().filter(|choice| !choice.is_text());
        numbers.into_iter().fold(keys, |keys, choice| keys.bare("enum", types.name(&choice.about)))
    }
}

/// The binary number that a field is, if Kaitai has one so wide.
fn binary_of(field: &Field) -> Option<Binary> {
    match field.form.codec {
        _ if field.width() > 64 => None,
        Codec::Flag(_) => Some(Binary::UNSIGNED),
        Codec::Binary(binary) | Codec::ScaledBinary(ScaledBinary { binary, .. }) => Some(binary),
        _ => None,
    }
}

/// The same, if its value must be computed from its bits.
fn computed(field: &Field, bits: &Range<usize>) -> Option<Binary> {
    binary_of(field)
        .filter(|binary| binary.shift > 0 || (binary.signed && !is_machine_integer(bits)))
}

fn value_of(Binary { signed, shift }: Binary, bits: &str, width: usize) -> String {
    let sign = 1_u64 << (width - 1);
    let value = if signed { format!("({bits} ^ {sign:#x}) - {sign:#x}") } else { bits.to_owned() };
    if shift == 0 { value } else { format!("({value}) * {}", 1_u64 << shift) }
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

fn is_machine_integer(bits: &Range<usize>) -> bool {
    bits.start.is_multiple_of(8) && matches!(bits.len(), 8 | 16 | 32 | 64)
}

fn suffix(order: Order) -> &'static str {
    match order {
        Order::Big => "be",
        Order::Little => "le",
    }
}

/// An attribute as a number. Kaitai makes a single bit a boolean.
fn number(id: &str, width: usize) -> String {
    if width == 1 { format!("{id}.to_i") } else { id.to_owned() }
}
