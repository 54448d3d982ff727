//! The getter and the setter of a field.

use std::fmt::{self, Write};

use super::{Writer, comment, introduction, literal};
use crate::export::names::identifier;
use crate::export::storage::{Storage, order, reversed_run};
use crate::export::wording;
use crate::model::{Digits, Enum, Field, Layout, Notation, Order, Sign, Value, Words};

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
}

impl Writer<'_> {
    pub(super) fn field(&mut self, stem: &str, layout: &Layout, field: &Field) -> fmt::Result {
        let storage = Storage::of(self.spec, layout, field);
        if field.constant.is_some() || matches!(storage, Storage::Unused) {
            return Ok(());
        }
        let (place, kind) =
            (layout.position(field.extent()), wording::field_type(self.spec, layout, field));
        writeln!(
            self.body,
            "\n{}",
            comment(&format!("{} [{place}: {kind}]", introduction(&field.about)))
        )?;
        let name = identifier(&field.about.name, "field");
        let count = field
            .count
            .map(|count| self.define(&format!("{stem}_{name}_count"), count))
            .transpose()?;
        if !matches!(
            storage,
            Storage::Flag | Storage::Unsigned(_) | Storage::Signed | Storage::Word(..)
        ) {
            self.define(&format!("{stem}_{name}_offset"), field.start / 8)?;
            self.define(&format!("{stem}_{name}_length"), field.width / 8)?;
        }

        let (bits, bytes) = (bit_arguments(layout, field), byte_arguments(field));
        let [get, set] = match storage {
            Storage::Flag => binary("bool", "bool", "", &bits),
            Storage::Unsigned(_) => binary(&integer("uint", field), "uint64_t", "", &bits),
            Storage::Signed => binary(&integer("int", field), "int64_t", "_signed", &bits),
            Storage::Word(_, words) => word(words, &bits),
            Storage::Marks(marks) => self::marks(field, marks, &bytes),
            Storage::Text(Some(values)) => choice(field, values, &bytes),
            Storage::Digits(digits, _) if digits.capacity(field.width / 8) <= MAX_DIGITS => {
                self.has_digits = true;
                number(field, digits, &bytes)
            }
            Storage::Text(None) => text(field, &bytes),
            Storage::Digits(..) | Storage::Nested(_) | Storage::Bytes | Storage::Unused => {
                copy(field)
            }
        };
        let mut accessors = vec![("get", "const ", get), ("set", "", set)];
        if field.optional {
            let (space, at) = (encoded(field, ' '), byte_address(field));
            let clear = format!("memset({at}, {space}, {});", field.width / 8);
            accessors.push((
                "has",
                "const ",
                Accessor::fallible("", &format!("!metka_all({bytes}, {space})")),
            ));
            accessors.push(("clear", "", Accessor::new("void", "", &[&clear])));
        }
        for (verb, constness, Accessor(result, parameters, mut lines)) in accessors {
            let index = if count.is_some() { ", size_t index" } else { "" };
            lines.splice(..0, count.iter().map(|count| format!("assert(index < {count});")));
            let parameters = format!("{constness}uint8_t *bytes{index}{parameters}");
            self.function(&result, &format!("{stem}_{verb}_{name}"), &parameters, &lines)?;
        }
        Ok(())
    }
}

/// `bytes, start, width, little`
fn bit_arguments(layout: &Layout, field: &Field) -> String {
    let Field { start, width, .. } = field;
    let start = match (field.count, reversed_run(layout, field)) {
        (None, _) => start.to_string(),
        (_, 1) => format!("{start} + index * {width}"),
        (_, run) => {
            format!("{start} + (index / {run} * {run} + {} - index % {run}) * {width}", run - 1)
        }
    };
    format!("bytes, {start}, {width}, {}", order(layout, field) == Order::Little)
}

fn byte_address(field: &Field) -> String {
    let element = field.count.map(|_| format!(" + index * {}", field.width / 8));
    format!("bytes + {}{}", field.start / 8, element.unwrap_or_default())
}

/// `field, length`
fn byte_arguments(field: &Field) -> String {
    format!("{}, {}", byte_address(field), field.width / 8)
}

fn integer(family: &str, field: &Field) -> String {
    format!("{family}{}_t", field.width.next_power_of_two().max(8))
}

fn encoded(field: &Field, character: char) -> String {
    format!("{:#04x}", field.code.encode(character).unwrap_or(0))
}

/// The setter takes the widest type, so that C does not cut a value before it is checked.
fn binary(result: &str, taken: &str, variety: &str, bits: &str) -> [Accessor; 2] {
    [
        Accessor::new(result, "", &[&format!("return ({result})metka_get{variety}({bits});")]),
        Accessor::fallible(
            &format!(", {taken} value"),
            &format!("metka_set{variety}({bits}, value)"),
        ),
    ]
}

fn number(field: &Field, digits: Digits, bytes: &str) -> [Accessor; 2] {
    let notation = match digits.notation {
        Notation::Decimal => "DECIMAL",
        Notation::Zoned => "ZONED",
        Notation::Packed => "PACKED",
    };
    let sign = match digits.sign {
        None => "UNSIGNED",
        Some(Sign::Minus) => "MINUS",
        Some(Sign::Leading) => "LEADING",
        Some(Sign::Trailing) => "TRAILING",
    };
    let Digits { spaces, plain, .. } = digits;
    let characters = ['0', ' ', '+', '-'].map(|character| encoded(field, character)).join(", ");
    let form = format!(
        "const struct metka_digits form = {{METKA_{notation}, METKA_{sign}, {spaces}, {plain}, {characters}}};"
    );
    [("get", ", int64_t *value"), ("set", ", int64_t value")].map(|(verb, parameters)| {
        let call = format!("return metka_{verb}_digits({bytes}, &form, value);");
        Accessor::new("bool", parameters, &[&form, &call])
    })
}

/// A nested word is handed over as its own bytes, for its own accessors.
fn word(words: Words, bits: &str) -> [Accessor; 2] {
    let inner = format!("value, 0, {}, {}", words.bits, words.order == Order::Little);
    let size = words.bits / 8;
    let lines =
        [format!("memset(value, 0, {size});"), format!("metka_set({inner}, metka_get({bits}));")];
    [
        Accessor::new("void", &format!(", uint8_t value[{size}]"), &[&lines[0], &lines[1]]),
        Accessor::fallible(
            &format!(", const uint8_t value[{size}]"),
            &format!("metka_set({bits}, metka_get({inner}))"),
        ),
    ]
}

fn marks(field: &Field, marks: [char; 2], bytes: &str) -> [Accessor; 2] {
    let values = literal(&marks.map(|mark| field.code.encode(mark).unwrap_or(0)));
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
        Value::Number(_) => None,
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
    let call = format!("metka_set_text({bytes}, {}, value, length)", encoded(field, field.pad));
    [get, Accessor::fallible(", const void *value, size_t length", &call)]
}

fn copy(field: &Field) -> [Accessor; 2] {
    let (at, length) = (byte_address(field), field.width / 8);
    let (get, set) =
        (format!("memmove(value, {at}, {length});"), format!("memmove({at}, value, {length});"));
    [
        Accessor::new("void", &format!(", uint8_t value[{length}]"), &[&get]),
        Accessor::new("bool", &format!(", const uint8_t value[{length}]"), &[&set, "return true;"]),
    ]
}
