//! The getter and the setter of a field.

use std::fmt::{self, Write};

use metka_form::{
    Absent, Binary, Codec, Digits, Fill, Float, FloatFormat, Notation, Order, PlainDigits,
    ScaledBinary, Sign, Unit,
};

use super::bits::Bits;
use super::{Writer, comment, introduction, literal};
use crate::export::names::identifier;
use crate::export::{nested_word, wording};
use crate::model::{Content, Enum, Field, Layout, Value, Words};

/// The digits of the largest power of ten in an `int64_t`.
const MAX_DIGITS: usize = 18;

/// A function's result, its parameters after `bytes` and `index`, and its statements.
struct Accessor(String, String, Vec<String>);

impl Accessor {
    fn new(result: &str, parameters: &str, lines: &[&str]) -> Self {
        Self(
            result.to_owned(),
            parameters.to_owned(),
            lines.iter().map(|&line| line.to_owned()).collect(),
        )
    }

    /// A function that returns whether a call succeeded.
    fn fallible(parameters: &str, call: &str) -> Self {
        Self::new("bool", parameters, &[&format!("return {call};")])
    }

    /// A function that returns whether a call to a setter of these bits succeeded.
    fn setter(parameters: &str, bits: &Bits, call: &str) -> Self {
        let lines = bits.before(&[&format!("return {};", bits.stored(call))]);
        Self("bool".to_owned(), parameters.to_owned(), lines)
    }
}

/// Whether a field's accessors take it as a number of up to 64 bits rather than as bytes.
fn is_number(field: &Field) -> bool {
    let storage = &field.form.storage;
    let is_text_in_one_word = matches!(field.form.codec, Codec::WordText(_)) && storage.in_word;
    let is_cut = storage.in_word || !matches!(field.form.codec, Codec::Float(_) | Codec::Mark(_));
    ((storage.unit == Unit::Bits && is_cut) || is_text_in_one_word)
        && storage.words == 1
        && storage.width <= 64
}

impl Writer<'_> {
    pub(super) fn field(&mut self, stem: &str, layout: &Layout, field: &Field) -> fmt::Result {
        if field.constant.is_some() || field.is_unused() {
            return Ok(());
        }
        let converted = self.accessors(layout, field);
        let (place, kind) = (layout.position_of(field), wording::field_type(layout, field));
        let remark = if converted.is_none() { " It is given as it is stored." } else { "" };
        let about = format!("{} [{place}: {kind}]{remark}", introduction(&field.about));
        writeln!(self.body, "\n{}", comment(&about))?;

        let name = identifier(&field.about.name, "field");
        let count =
            field.count.map(|x| self.define(&format!("{stem}_{name}_count"), x)).transpose()?;
        let is_nested_bytes =
            matches!(field.content, Content::Nested(_)) && nested_word(self.spec, field).is_none();
        let bits = (is_number(field) && !is_nested_bytes).then(|| self.bits(layout, field, 0));
        if bits.is_none() {
            self.define(&format!("{stem}_{name}_offset"), first_byte(field))?;
            self.define(&format!("{stem}_{name}_length"), length(field))?;
        }
        let [get, set] = converted.unwrap_or_else(|| match &bits {
            Some(bits) => binary(Binary::UNSIGNED, field, bits),
            None => copy(field),
        });
        let optional = field.form.absent.and_then(|absent| optional(field, absent, bits.as_ref()));
        let optional = optional
            .into_iter()
            .flat_map(|[has, clear]| [("has", "const ", has), ("clear", "", clear)]);
        let accessors = [("get", "const ", get), ("set", "", set)].into_iter().chain(optional);
        for (verb, constness, Accessor(result, parameters, mut lines)) in accessors {
            let index = if count.is_some() { ", size_t index" } else { "" };
            lines.splice(..0, count.iter().map(|count| format!("assert(index < {count});")));
            let parameters = format!("{constness}uint8_t *bytes{index}{parameters}");
            self.function(&result, &format!("{stem}_{verb}_{name}"), &parameters, &lines)?;
        }
        Ok(())
    }

    pub(super) fn bits(&mut self, layout: &Layout, field: &Field, zeros: u8) -> Bits {
        let bits = Bits::of(layout, field, zeros);
        self.has_scattered_bits |= bits.is_scattered();
        bits
    }

    /// The accessors of the codecs that C has a type for. Any other field is given as it is stored.
    fn accessors(&mut self, layout: &Layout, field: &Field) -> Option<[Accessor; 2]> {
        let bytes = byte_arguments(field);
        Some(match (&field.content, field.form.codec) {
            (Content::Nested(_), _) => match nested_word(self.spec, field) {
                Some((_, words)) if words.word.is_repacked() => return None,
                Some((_, words)) => word(words, &self.bits(layout, field, 0)),
                None => copy(field),
            },
            (Content::Enum(values), Codec::Text(_)) => choice(field, values, &bytes),
            (_, Codec::Flag(_)) => integer("bool", "bool", "", &self.bits(layout, field, 0)),
            (
                _,
                Codec::Binary(number) | Codec::ScaledBinary(ScaledBinary { binary: number, .. }),
            ) if is_number(field) => binary(number, field, &self.bits(layout, field, number.shift)),
            (_, Codec::Float(Float { format: format @ (FloatFormat::F32 | FloatFormat::F64) })) => {
                float(format, &self.bits(layout, field, 0))
            }
            (_, Codec::Mark(mark)) => marks(mark.bytes, &bytes),
            (_, Codec::Digits(digits) | Codec::PlainDigits(PlainDigits { digits }))
                if digits.capacity(field.length()) <= MAX_DIGITS
                    && digits.fill != Fill::SpacesAfter
                    && (field.code.has_regular_digits() || digits.notation == Notation::Packed) =>
            {
                self.has_digits = true;
                number(field, digits, &bytes)
            }
            (_, Codec::Text(_) | Codec::LabelDate(_) | Codec::PatternDate(_))
                if field.code.unit() == 1 =>
            {
                text(field, &bytes)
            }
            (_, Codec::Bytes(_)) => copy(field),
            _ => return None,
        })
    }
}

fn first_byte(field: &Field) -> usize {
    if field.form.storage.words > 1 { field.form.storage.offset } else { field.extent().start / 8 }
}

fn length(field: &Field) -> usize {
    field.form.storage.range().len()
}

fn byte_address(field: &Field) -> String {
    let element = field.count.map(|_| format!(" + index * {}", length(field)));
    format!("bytes + {}{}", first_byte(field), element.unwrap_or_default())
}

/// `field, length`
fn byte_arguments(field: &Field) -> String {
    format!("{}, {}", byte_address(field), length(field))
}

fn encoded(field: &Field, character: char) -> String {
    format!("{:#04x}", field.code.encode(character).unwrap_or(0))
}

/// The functions `has` and `clear`, unless the field's spaces take two bytes each.
fn optional(field: &Field, absent: Absent, bits: Option<&Bits>) -> Option<[Accessor; 2]> {
    if let Some(bits) = bits {
        let none = if absent == Absent::Ones { field.form.storage.largest() } else { 0 };
        let has = format!("return metka_get({}) != UINT64_C({none});", bits.arguments);
        let clear = bits.stored(&format!("metka_set({}, UINT64_C({none}))", bits.arguments));
        return Some([
            Accessor("bool".to_owned(), String::new(), bits.before(&[&has])),
            Accessor(
                "void".to_owned(),
                String::new(),
                bits.before(&[&format!("(void)({clear});")]),
            ),
        ]);
    }
    let byte = format!("{:#04x}", field.absent_byte(absent)?);
    let clear = format!("memset({}, {byte}, {});", byte_address(field), length(field));
    let has = format!("!metka_all({}, {byte})", byte_arguments(field));
    Some([Accessor::fallible("", &has), Accessor::new("void", "", &[&clear])])
}

fn binary(Binary { signed, shift }: Binary, field: &Field, bits: &Bits) -> [Accessor; 2] {
    let width = (field.width() + usize::from(shift)).next_power_of_two().max(8);
    let (family, variety) = if signed { ("int", "_signed") } else { ("uint", "") };
    integer(&format!("{family}{width}_t"), &format!("{family}64_t"), variety, bits)
}

/// The setter takes the widest type, so that C does not cut a value before it is checked.
fn integer(result: &str, taken: &str, variety: &str, bits: &Bits) -> [Accessor; 2] {
    let get = format!("return ({result})metka_get{variety}({});", bits.arguments);
    let set = format!("metka_set{variety}({}, value)", bits.arguments);
    [
        Accessor(result.to_owned(), String::new(), bits.before(&[&get])),
        Accessor::setter(&format!(", {taken} value"), bits, &set),
    ]
}

fn float(format: FloatFormat, bits: &Bits) -> [Accessor; 2] {
    let (kind, raw) =
        if format.bits() == 32 { ("float", "uint32_t") } else { ("double", "uint64_t") };
    let declared = format!("{kind} value;\n    {raw} raw = ({raw})metka_get({});", bits.arguments);
    let get = bits.before(&[&declared, "memcpy(&value, &raw, sizeof value);", "return value;"]);
    let mut set = Accessor::setter(
        &format!(", {kind} value"),
        bits,
        &format!("metka_set({}, raw)", bits.arguments),
    );
    set.2.splice(..0, [format!("{raw} raw;"), "memcpy(&raw, &value, sizeof raw);".to_owned()]);
    [Accessor(kind.to_owned(), String::new(), get), set]
}

fn number(field: &Field, digits: Digits, bytes: &str) -> [Accessor; 2] {
    let notation = match digits.notation {
        Notation::Decimal => "DECIMAL",
        Notation::Zoned => "ZONED",
        Notation::Packed => "PACKED",
    };
    let sign = match digits.sign {
        Sign::Unsigned => "UNSIGNED",
        Sign::Minus => "MINUS",
        Sign::Leading => "LEADING",
        Sign::Trailing => "TRAILING",
    };
    let (spaces, plain) =
        (digits.fill == Fill::Spaces, matches!(field.form.codec, Codec::PlainDigits(_)));
    let characters = ['0', ' ', '+', '-'].map(|character| encoded(field, character)).join(", ");
    let form = format!(
        "const struct metka_digits form = {{METKA_{notation}, METKA_{sign}, {spaces}, {plain}, {characters}}};"
    );
    [("get", ", int64_t *value"), ("set", ", int64_t value")].map(|(verb, parameters)| {
        let call = format!("return metka_{verb}_digits({bytes}, &form, value);");
        Accessor::new("bool", parameters, &[&form, &call])
    })
}

/// A nested word is passed as its own bytes, for its own accessors.
fn word(words: Words, bits: &Bits) -> [Accessor; 2] {
    let inner = format!("value, 0, {}, {}", words.stride(), words.word.order == Order::Little);
    let (size, outer) = (words.word.size, &bits.arguments);
    let lines = [
        &*format!("memset(value, 0, {size});"),
        &format!("metka_set({inner}, metka_get({outer}));"),
    ];
    let set = format!("metka_set({outer}, metka_get({inner}))");
    [
        Accessor("void".to_owned(), format!(", uint8_t value[{size}]"), bits.before(&lines)),
        Accessor::setter(&format!(", const uint8_t value[{size}]"), bits, &set),
    ]
}

fn marks(marks: [u8; 2], bytes: &str) -> [Accessor; 2] {
    let values = literal(&marks);
    let test = format!("if (!metka_get_choice({bytes}, {values}, 2, &mark))");
    let lines = ["int mark;", &test, "    return false;", "*value = mark == 1;", "return true;"];
    [
        Accessor::new("bool", ", bool *value", &lines),
        Accessor::fallible(
            ", bool value",
            &format!("metka_set_choice({bytes}, {values}, 2, value)"),
        ),
    ]
}

fn choice(field: &Field, choice: &Enum, bytes: &str) -> [Accessor; 2] {
    let stored = choice.variants.iter().filter_map(|variant| match &variant.value {
        Value::Text(text) => field.encode(text),
        Value::Number(_) | Value::Bytes(_) => None,
    });
    let values = literal(&stored.flatten().collect::<Vec<_>>());
    let call = format!("choice({bytes}, {values}, {}, value)", choice.variants.len());
    [
        Accessor::fallible(", int *value", &format!("metka_get_{call}")),
        Accessor::fallible(", int value", &format!("metka_set_{call}")),
    ]
}

fn text(field: &Field, bytes: &str) -> [Accessor; 2] {
    let [get, _] = copy(field);
    let call = format!("metka_set_text({bytes}, {}, value, length)", encoded(field, field.pad()));
    [get, Accessor::fallible(", const void *value, size_t length", &call)]
}

fn copy(field: &Field) -> [Accessor; 2] {
    let (at, length) = (byte_address(field), length(field));
    let (get, set) =
        (format!("memmove(value, {at}, {length});"), format!("memmove({at}, value, {length});"));
    [
        Accessor::new("void", &format!(", uint8_t value[{length}]"), &[&get]),
        Accessor::new("bool", &format!(", const uint8_t value[{length}]"), &[&set, "return true;"]),
    ]
}
