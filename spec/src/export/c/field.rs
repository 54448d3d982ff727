//! The getter and the setter of a field.

use std::fmt::{self, Write};

use metka_form::{
    Binary, Codec, Digits, Fill, Float, FloatFormat, Notation, Order, PlainDigits, ScaledBinary,
    Sign, Unit,
};

use super::bits::{Bits, reversed_run};
use super::init::Calls;
use super::{Writer, absent, comment, fill, introduction, literal};
use crate::export::names::identifier;
use crate::export::wording::{self, AS_STORED};
use crate::export::{below_spare, elements, nested_word};
use crate::model::{Content, Enum, Field, Layout, Value, Words};

/// The digits of the largest power of ten in an `int64_t`.
const MAX_DIGITS: usize = 18;

/// A function's result, its parameters after `bytes` and `index`, and its statements.
pub(super) struct Accessor(pub(super) String, pub(super) String, pub(super) Vec<String>);

impl Accessor {
    pub(super) fn new(result: &str, parameters: &str, lines: &[&str]) -> Self {
        Self(
            result.to_owned(),
            parameters.to_owned(),
            lines.iter().map(|&line| line.to_owned()).collect(),
        )
    }

    /// A function that returns whether a call succeeded.
    pub(super) fn fallible(parameters: &str, call: &str) -> Self {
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
    let is_binary = matches!(field.form.codec, Codec::Binary(_) | Codec::ScaledBinary(_));
    (storage.in_word || is_binary) && storage.unit != Unit::Characters && storage.width <= 64
}

impl Writer<'_> {
    /// Writes a field's accessors, and notes those that `init` calls.
    pub(super) fn field(
        &mut self,
        stem: &str,
        layout: &Layout,
        field: &Field,
        calls: &mut Calls,
    ) -> fmt::Result {
        if field.constant.is_some() || field.is_unused() {
            return Ok(());
        }
        let converted = self.accessors(field);
        let is_converted = converted.is_some();
        let (place, kind) = (layout.position_of(field), wording::field_type(layout, field));
        let remark = remark(field, is_converted).unwrap_or_default();
        let about = format!("{} [{place}: {kind}] {remark}", introduction(&field.about));
        writeln!(self.body, "\n{}", comment(&about))?;

        let name = identifier(&field.about.name, "field");
        let count =
            elements(field).map(|x| self.define(&format!("{stem}_{name}_count"), x)).transpose()?;
        let is_nested_bytes =
            matches!(field.content, Content::Nested(_)) && nested_word(self.spec, field).is_none();
        let bits = (is_number(field) && !is_nested_bytes).then(|| self.bits(field, 0));
        if bits.is_none() {
            self.define(&format!("{stem}_{name}_offset"), field.extent().start / 8)?;
            self.define(&format!("{stem}_{name}_length"), field.length())?;
        }
        let [get, set] = converted.unwrap_or_else(|| match &bits {
            Some(bits) => binary(Binary::UNSIGNED, field, bits),
            None => copy(field),
        });
        let mut write = |verb, constness, count: Option<&String>, accessor| {
            let Accessor(result, parameters, mut lines) = accessor;
            let index = if count.is_some() { ", size_t index" } else { "" };
            lines.splice(..0, count.iter().map(|count| format!("assert(index < {count});")));
            let parameters = format!("{constness}uint8_t *bytes{index}{parameters}");
            self.function(&result, &format!("{stem}_{verb}_{name}"), &parameters, &lines)
        };
        write("get", "const ", count.as_ref(), get)?;
        let set = write("set", "", count.as_ref(), set)?;
        if let Some(absent) = field.form.absent {
            // Text of several words is absent as a whole.
            let count = count.as_ref().filter(|_| field.count.is_some());
            let [has, clear] = absent::accessors(field, absent, bits.as_ref());
            write("has", "const ", count, has)?;
            calls.clear(field, &write("clear", "", count, clear)?);
        }
        calls.set_default(field, is_converted.then_some(&set));
        Ok(())
    }

    pub(super) fn bits(&mut self, field: &Field, zeros: u8) -> Bits {
        let bits = Bits::of(field, zeros);
        self.has_scattered_bits |= bits.is_scattered();
        bits
    }

    /// The accessors of the codecs that C has a type for. Any other field is given as it is stored.
    fn accessors(&mut self, field: &Field) -> Option<[Accessor; 2]> {
        let bytes = byte_arguments(field);
        Some(match (&field.content, field.form.codec) {
            (Content::Nested(_), _) => match nested_word(self.spec, field) {
                Some((_, words)) => word(words, &self.bits(field, 0)),
                None => copy(field),
            },
            (Content::Enum(values), Codec::Text(_)) => choice(field, values, &bytes),
            (_, Codec::Flag(_)) => integer("bool", "bool", "", &self.bits(field, 0)),
            (
                _,
                Codec::Binary(number) | Codec::ScaledBinary(ScaledBinary { binary: number, .. }),
            ) if is_number(field) => binary(number, field, &self.bits(field, number.shift)),
            (_, Codec::Float(Float { format: format @ (FloatFormat::F32 | FloatFormat::F64) })) => {
                float(format, &self.bits(field, 0))
            }
            (_, Codec::Mark(mark)) => marks(mark.bytes, &bytes),
            _ if let Some(digits) = known_digits(field)
                && digits.capacity(field.length()) <= MAX_DIGITS =>
            {
                self.has_digits = true;
                number(field, digits, &bytes)
            }
            (_, Codec::Text(_) | Codec::LabelDate(_) | Codec::PatternDate(_)) => {
                text(field, &bytes)
            }
            (_, Codec::Bytes(_)) => copy(field),
            _ => return None,
        })
    }
}

/// The field's digits, if `digits.h` knows their spelling.
fn known_digits(field: &Field) -> Option<Digits> {
    let (Codec::Digits(digits) | Codec::PlainDigits(PlainDigits { digits })) = field.form.codec
    else {
        return None;
    };
    let is_regular = field.code.has_regular_digits() || digits.notation == Notation::Packed;
    (is_regular && digits.fill != Fill::SpacesAfter).then_some(digits)
}

/// What a caller must know beyond the rules at the head of the header.
fn remark(field: &Field, is_converted: bool) -> Option<String> {
    if is_converted || known_digits(field).is_some() {
        return wording::units(field).filter(|_| is_converted);
    }
    let by_word = elements(field).is_some() && field.count.is_none();
    let more = if by_word { " Each index gives its bits in one word." } else { "" };
    Some(format!("{AS_STORED}{more}"))
}

pub(super) fn byte_address(field: &Field) -> String {
    let element = field.count.map(|_| match reversed_run(field) {
        1 => format!(" + index * {}", field.length()),
        run => {
            format!(" + (index / {run} * {run} + {} - index % {run}) * {}", run - 1, field.length())
        }
    });
    format!("bytes + {}{}", field.extent().start / 8, element.unwrap_or_default())
}

/// `field, length`
pub(super) fn byte_arguments(field: &Field) -> String {
    format!("{}, {}", byte_address(field), field.length())
}

fn encoded(field: &Field, character: char) -> String {
    format!("{:#04x}", field.code.encode(character).unwrap_or(0))
}

fn binary(Binary { signed, shift }: Binary, field: &Field, bits: &Bits) -> [Accessor; 2] {
    let width = (field.form.storage.width + usize::from(shift)).next_power_of_two().max(8);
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
    let (mut stored, mut number) = (format!("metka_get({outer})"), format!("metka_get({inner})"));
    let mut check = String::new();
    if words.word.is_repacked() {
        // The inner word's spare bits lie between its bits, or below them.
        let (low, spare) = (below_spare(words.word), words.word.spare);
        let (mask, above) = (format!("UINT64_C({})", (1_u64 << low) - 1), low + spare);
        check = format!("({number} >> {low} & UINT64_C({})) == 0 && ", (1_u64 << spare) - 1);
        stored = format!("({stored} & {mask}) | {stored} >> {low} << {above}");
        number = format!("({number} & {mask}) | {number} >> {above} << {low}");
    }
    let lines = [&*format!("memset(value, 0, {size});"), &format!("metka_set({inner}, {stored});")];
    let set = format!("{check}metka_set({outer}, {number})");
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
    let parameters = ", const void *value, size_t length";
    if field.code.unit() == 1 {
        let pad = encoded(field, field.pad());
        return [
            get,
            Accessor::fallible(
                parameters,
                &format!("metka_set_text({bytes}, {pad}, value, length)"),
            ),
        ];
    }
    let lines = [
        &*format!("if (length % 2 != 0 || !metka_set_text({bytes}, 0, value, length))"),
        "    return false;",
        &fill(field, field.pad(), &byte_address(field), "length", field.length()),
        "return true;",
    ];
    [get, Accessor::new("bool", parameters, &lines)]
}

fn copy(field: &Field) -> [Accessor; 2] {
    let (at, length) = (byte_address(field), field.length());
    let (get, set) =
        (format!("memmove(value, {at}, {length});"), format!("memmove({at}, value, {length});"));
    [
        Accessor::new("void", &format!(", uint8_t value[{length}]"), &[&get]),
        Accessor::new("bool", &format!(", const uint8_t value[{length}]"), &[&set, "return true;"]),
    ]
}
