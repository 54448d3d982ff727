//! A layout as a sequence of attributes in stored order, and instances for what lies inside them.

use super::yaml::Map;
use super::{RESERVED, Types, claim, documented};
use crate::export::names::Namespace;
use crate::export::storage::{Storage, order, reversed_run};
use crate::export::wording;
use crate::model::{Enum, Field, Item, Layout, Notation, Order, Sign, Stored, Value, Words};

/// The widest bit field that every runtime of Kaitai reads.
const WIDEST_GAP: usize = 32;

pub(super) fn describe(types: &Types<'_>, layout: &Layout) -> Map {
    let mut fields: Vec<_> =
        wording::placed(layout).filter(|field| field.parent.is_none()).collect();
    fields.sort_by_key(|field| field.start);
    let mut namespace = Namespace::without(RESERVED);
    // Fields choose their names before anything that is derived from them does.
    let ids: Vec<_> =
        fields.iter().map(|field| claim(&mut namespace, &field.about.name, "field")).collect();
    let mut body = Body { types, layout, namespace, seq: Vec::new(), instances: Vec::new() };
    let mut at = 0;
    for (field, id) in fields.into_iter().zip(&ids) {
        body.skip(at, field.start);
        body.field(field, id);
        at = field.extent().end;
    }
    body.skip(at, layout.size * 8);
    Map::default().list("seq", body.seq).map("instances", body.instances.into_iter().collect())
}

struct Body<'a> {
    types: &'a Types<'a>,
    layout: &'a Layout,
    namespace: Namespace,
    seq: Vec<Map>,
    instances: Vec<(String, Map)>,
}

impl<'a> Body<'a> {
    /// Passes over bits that have no meaning.
    fn skip(&mut self, mut start: usize, end: usize) {
        let order = self.layout.words.map_or(Order::Big, |words| words.order);
        while start < end {
            let (width, attribute) = if start.is_multiple_of(8) && end - start >= 8 {
                let bytes = (end - start) / 8;
                (bytes * 8, Map::default().bare("size", bytes))
            } else {
                let width = (end - start).min(WIDEST_GAP - start % 8);
                (width, Map::default().bare("type", format!("b{width}{}", suffix(order))))
            };
            self.seq.push(attribute);
            start += width;
        }
    }

    fn field(&mut self, field: &'a Field, id: &str) {
        let storage = self.storage(field);
        let computed = match storage {
            Storage::Unused => return self.skip(field.start, field.extent().end),
            Storage::Signed => !is_machine_integer(field),
            Storage::Word(..) => true,
            _ => false,
        };
        match field.count {
            // Kaitai repeats only in stored order, and computes an instance only from one value.
            Some(count) if computed || reversed_run(self.layout, field) > 1 => {
                let mut indexes: Vec<_> = (0..count).collect();
                indexes.sort_by_key(|&index| self.layout.element_start(field, index));
                for index in indexes {
                    let id = self.namespace.claim(&format!("{id}_{index}"));
                    self.attribute(field, &id, None);
                }
            }
            count => self.attribute(field, id, count),
        }
    }

    /// A nested word that fills its field, in the same byte order, is simply its bytes.
    fn storage(&self, field: &Field) -> Storage<'a> {
        match Storage::of(self.types.spec, self.layout, field) {
            Storage::Word(item, words)
                if field.start.is_multiple_of(8)
                    && field.width == words.bits
                    && words.order == order(self.layout, field)
                    && reversed_run(self.layout, field) == 1 =>
            {
                Storage::Nested(item)
            }
            storage => storage,
        }
    }

    fn attribute(&mut self, field: &'a Field, id: &str, repeat: Option<usize>) {
        let (layout, storage) = (self.layout, self.storage(field));
        let sized = Map::default().bare("size", field.width / 8);
        let mut stored_as = id.to_owned();
        let mut keys = match storage {
            Storage::Signed if is_machine_integer(field) => self.integer(field, 's'),
            Storage::Signed => {
                stored_as = self.namespace.claim(&format!("{id}_bits"));
                let value = signed(&number(&stored_as, field), field.width);
                self.instances.push((id.to_owned(), Map::default().text("value", &value)));
                self.integer(field, 'u')
            }
            Storage::Flag | Storage::Unsigned(_) | Storage::Word(..) => {
                self.binary(field, id, storage)
            }
            Storage::Nested(item) => sized.bare("type", self.types.name(item.about())),
            Storage::Bytes | Storage::Unused => sized,
            Storage::Digits(digits, _) if digits.notation == Notation::Packed => sized,
            Storage::Marks(_) | Storage::Digits(..) | Storage::Text(_) => {
                self.characters(field, repeat.is_none().then_some(id), storage)
            }
        };
        if let Some(count) = repeat {
            keys = keys.bare("repeat", "expr").bare("repeat-expr", count);
        }
        let place = layout.position(field.extent());
        let remark = format!("({place}: {})", wording::field_type(self.types.spec, layout, field));
        let named = Map::default().bare("id", stored_as);
        self.seq.push(named.then(keys).then(documented(&field.about, &remark)));
    }

    fn integer(&self, field: &Field, letter: char) -> Map {
        let suffix = suffix(order(self.layout, field));
        let name = match field.width {
            width if !is_machine_integer(field) => format!("b{width}{suffix}"),
            8 => format!("{letter}1"),
            width => format!("{letter}{}{suffix}", width / 8),
        };
        Map::default().bare("type", name)
    }

    fn binary(&mut self, field: &'a Field, id: &str, storage: Storage<'a>) -> Map {
        let keys = self.integer(field, 'u');
        let whole = number(id, field);
        if let Storage::Word(Item::Layout(inner), words) = storage {
            self.nested(id, &whole, inner, words);
        }
        for child in &self.layout.fields {
            let parent = child.parent.map(|parent| &self.layout.fields[parent]);
            if let Some((parent, words)) = parent.zip(self.layout.words)
                && parent.start == field.start
            {
                let shift =
                    words.shift(child.start, child.width) - words.shift(field.start, field.width);
                self.inside(&child.about.name, &whole, shift, self.layout, child);
            }
        }
        match (&field.constant, storage) {
            (Some(Value::Number(bit)), _) if field.width == 1 => keys.bare("valid", *bit == 1),
            (Some(Value::Number(number)), _) => keys.text("valid", &number.to_string()),
            (_, Storage::Unsigned(choice)) => self.with_enum(keys, choice),
            _ => keys,
        }
    }

    /// Adds an instance for each number in a word whose lowest bits are the number `whole`.
    fn nested(&mut self, id: &str, whole: &str, inner: &'a Layout, words: Words) {
        for field in wording::placed(inner) {
            for index in 0..field.count.unwrap_or(1) {
                let element = field.count.map(|_| format!("_{index}")).unwrap_or_default();
                let shift = words.shift(inner.element_start(field, index), field.width);
                self.inside(
                    &format!("{id}_{}{element}", field.about.name),
                    whole,
                    shift,
                    inner,
                    field,
                );
            }
        }
    }

    /// Adds an instance for a field of `owner` that lies `shift` bits up in the number `whole`.
    fn inside(&mut self, name: &str, whole: &str, shift: usize, owner: &'a Layout, field: &Field) {
        let bits = format!("({whole} >> {shift} & {:#x})", u64::MAX >> (64 - field.width));
        let storage = Storage::of(self.types.spec, owner, field);
        let value = |value: &str| Map::default().text("value", value);
        let keys = match storage {
            Storage::Unused => return,
            Storage::Flag => value(&format!("{bits} != 0")),
            Storage::Signed => value(&signed(&bits, field.width)),
            Storage::Unsigned(choice) => self.with_enum(value(&bits), choice),
            _ => value(&bits),
        };
        let id = claim(&mut self.namespace, name, "field");
        self.instances.push((id.clone(), keys.then(documented(&field.about, ""))));
        if let Storage::Word(Item::Layout(inner), words) = storage {
            self.nested(&id, &bits, inner, words);
        }
    }

    /// Text is a string in the codes that every runtime of Kaitai knows, and bytes in the others.
    fn characters(&mut self, field: &Field, single: Option<&str>, storage: Storage<'_>) -> Map {
        if let Some(Stored::Bytes(bytes)) = field.stored_constant() {
            let bytes: Vec<_> = bytes.iter().map(|byte| format!("{byte:#04x}")).collect();
            return Map::default().bare("contents", format!("[{}]", bytes.join(", ")));
        }
        let sized = Map::default().bare("size", field.width / 8);
        let encoding = match field.code.name.as_str() {
            "ascii" => "ASCII",
            // KOI8-R has the letters of KOI-8 in the same places.
            "koi8" => "KOI8-R",
            _ => return sized,
        };
        let keys = sized.bare("type", "str").bare("encoding", encoding);
        match (storage, single) {
            (Storage::Text(_), _) => keys.bare("pad-right", u32::from(field.pad)),
            (Storage::Digits(digits, choice), Some(id))
                if digits.notation == Notation::Decimal
                    && digits.sign != Some(Sign::Trailing)
                    && !digits.spaces =>
            {
                let mut value =
                    self.with_enum(Map::default().text("value", &format!("{id}.to_i")), choice);
                if field.optional {
                    let blank = " ".repeat(field.width / 8);
                    value = value.bare("if", format!("'{id} != \"{blank}\"'"));
                }
                self.instances.push((self.namespace.claim(&format!("{id}_value")), value));
                keys
            }
            _ => keys,
        }
    }

    fn with_enum(&self, keys: Map, choice: Option<&Enum>) -> Map {
        choice
            .into_iter()
            .fold(keys, |keys, choice| keys.bare("enum", self.types.name(&choice.about)))
    }
}

fn is_machine_integer(field: &Field) -> bool {
    field.start.is_multiple_of(8) && matches!(field.width, 8 | 16 | 32 | 64)
}

fn suffix(order: Order) -> &'static str {
    match order {
        Order::Big => "be",
        Order::Little => "le",
    }
}

/// An attribute as a number. Kaitai makes a single bit a boolean.
fn number(id: &str, field: &Field) -> String {
    if field.width == 1 { format!("{id}.to_i") } else { id.to_owned() }
}

/// The value of bits in two's complement.
fn signed(bits: &str, width: usize) -> String {
    let sign = 1_u64 << (width - 1);
    format!("({bits} ^ {sign:#x}) - {sign:#x}")
}
