//! How an expression reads a part, or something within it.

use std::fmt::Write;

use metka_form::{
    Codec, Digits, Fill, Notation, Operator, PlainDigits, PlainRadix, Sign, VarintFormat,
};

use super::field::list;
use super::fixed::{self, Shape};
use super::message::{IS_LITTLE, Ids};
use super::term::Term;
use super::yaml::Map;
use super::{Types, layout};
use crate::model::{Element, Field, Layout, Message, Step, Variable, VariableKind};

/// The most digits of which JavaScript keeps every number.
const MAX_DIGITS: usize = 15;

pub(super) enum Value {
    Term(Term),
    /// Text or bytes, which are only compared.
    Text(Box<Text>),
}

pub(super) struct Text {
    pub(super) id: String,
    field: Field,
    /// Whether it is bytes to the spec, and so has no code.
    is_bytes: bool,
    /// Whether it is a string to Kaitai.
    is_string: bool,
    /// Whether it fills a field.
    is_padded: bool,
}

impl Text {
    /// What Kaitai has read when the spec has read this text, unless that cannot be.
    pub(super) fn literal(&self, text: &str) -> Option<String> {
        let field = &self.field;
        let bytes = match (self.is_bytes, self.is_padded) {
            (true, _) => text.into(),
            (false, true) => field.encode(text)?,
            (false, false) => field.code.encode_text(text).ok()?,
        };
        if !self.is_string {
            return Some(if bytes.is_empty() { "[].as<bytes>".to_owned() } else { list(&bytes) });
        }
        let mut text = text.to_owned();
        if self.is_padded && field.code.unit() == 1 {
            text.truncate(text.trim_end_matches(field.pad()).len());
        } else if self.is_padded {
            let spare = bytes.len() / 2 - text.encode_utf16().count();
            text.extend(std::iter::repeat_n(field.pad(), spare));
        }
        // Kaitai reads KOI-8 as KOI8-R.
        Some(string(&if field.code.encode('¤') == Some(b'$') {
            text.replace('¤', "$")
        } else {
            text
        }))
    }
}

fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b'!'..=b'~') if !b"\"\\".contains(&byte) => quoted.push(byte.into()),
            _ => _ = write!(quoted, "\\u{unit:04x}"),
        }
    }
    quoted + "\""
}

/// A value in the part with this index, unless Kaitai does not read it as one. `owner` leads to the
/// message, and `id` to the part or to its last element.
pub(super) fn in_part(
    types: &Types<'_>,
    (message, index): (&Message, usize),
    (owner, id): (&str, &str),
    steps: &[Step],
) -> Option<Value> {
    let (part, names) = (&message.parts[index], || steps.iter().map(|step| step.name.as_str()));
    match &part.element {
        Element::Variable(variable) => of_variable(variable, id),
        Element::Layout(name) => {
            in_layout(types, types.spec.layout(name)?, id, &names().collect::<Vec<_>>())
        }
        Element::Message(name, _) => {
            let (inner, (step, steps)) = (types.spec.message(name)?, steps.split_first()?);
            let index = inner.parts.iter().position(|part| part.about.name == step.name)?;
            let within = format!("{id}.{}", Ids::new(inner).parts[index]);
            in_part(types, (inner, index), (&format!("{id}."), &within), steps)
        }
        Element::Fixed(fixed) => {
            let field = fixed.field();
            let names: Vec<_> = [field.about.name.as_str()].into_iter().chain(names()).collect();
            let is_bounded = part.bounds_elements();
            match fixed::shape(types, (message, index), fixed, is_bounded) {
                Shape::Inline(keys, _) if steps.is_empty() => of_field(field, id, &keys),
                Shape::Inline(..) => {
                    in_layout(types, types.spec.layout(field.type_name()?)?, id, &names[1..])
                }
                Shape::Own(_, None) => in_layout(types, &fixed.layout, id, &names),
                Shape::Own(big, Some(little)) => {
                    let term = |name| match in_layout(
                        types,
                        &fixed.layout,
                        &format!("{id}.as<{name}>"),
                        &names,
                    )? {
                        Value::Term(term) => Some(term),
                        Value::Text(_) => None,
                    };
                    let is_little = Term::condition(format!("{owner}{IS_LITTLE}"));
                    Some(Value::Term(is_little.choose(term(little)?, term(big)?)))
                }
            }
        }
        Element::Cases(_) | Element::Rust(_) => None,
    }
}

fn in_layout(types: &Types<'_>, layout: &Layout, owner: &str, names: &[&str]) -> Option<Value> {
    fn find<'a>(layout: &'a Layout, name: &str) -> Option<&'a Field> {
        layout.fields.iter().find(|field| field.about.name == name)
    }
    let described = layout::describe(types, layout);
    let (mut field, mut id) = (find(layout, names.first()?)?, described.ids.get(names[0])?);
    for (at, name) in names.iter().enumerate().skip(1) {
        let inner = types.spec.layout(field.type_name()?)?;
        // The fields of a word that is nested in bits are instances of the outer layout.
        match described.ids.get(&format!("{id}.{name}")) {
            Some(instance) => (field, id) = (find(inner, name)?, instance),
            None if described.keys(id)?.get("type") == Some(types.name(&inner.about)) => {
                return in_layout(types, inner, &format!("{owner}.{id}"), &names[at..]);
            }
            None => return None,
        }
    }
    of_field(field, &format!("{owner}.{id}"), described.keys(id)?)
}

/// The value of a field, which Kaitai reads with these keys.
fn of_field(field: &Field, id: &str, keys: &Map) -> Option<Value> {
    let (kind, numbers) = (keys.get("type"), field.facts().numbers);
    let (is_string, is_sized) = (kind == Some("str"), keys.get("size").is_some());
    let is_bit = matches!(kind, Some("b1be" | "b1le"));
    let number = |text| Term::number(text, numbers.as_ref().is_none_or(|x| x.lowest < 0));
    let whole = || {
        number(if is_bit || keys.get("enum").is_some() {
            format!("{id}.to_i")
        } else {
            id.to_owned()
        })
    };
    let term = match field.form.codec {
        Codec::Flag(_) if is_bit || keys.get("value").is_some() => Term::condition(id.to_owned()),
        Codec::Flag(_) | Codec::Binary(_) | Codec::ScaledBinary(_)
            if !is_sized && field.width() <= 64 =>
        {
            whole()
        }
        Codec::Mark(mark) => match mark.characters {
            None => whole().test("==", &Term::literal(mark.bytes[1].into())),
            Some([_, yes]) if is_sized => {
                let yes = if is_string { string(&yes.to_string()) } else { list(&mark.bytes[1..]) };
                number(id.to_owned()).test("==", &number(yes))
            }
            Some(_) => return None,
        },
        codec @ (Codec::Text(_) | Codec::Bytes(_)) if is_sized => {
            let (id, field, is_bytes) =
                (id.to_owned(), field.clone(), matches!(codec, Codec::Bytes(_)));
            return Some(Value::Text(Box::new(Text {
                id,
                field,
                is_bytes,
                is_string,
                is_padded: true,
            })));
        }
        Codec::Radix(radix) | Codec::PlainRadix(PlainRadix { radix }) if is_string => {
            number(format!("{id}.to_i({})", 1 << radix.digit_bits))
        }
        Codec::Digits(digits) | Codec::PlainDigits(PlainDigits { digits })
            if is_sized && digits.notation == Notation::Decimal =>
        {
            decimal(field, digits, id, is_string)?
        }
        _ => return None,
    };
    Some(Value::Term(match numbers.map_or(0, |numbers| numbers.scale) {
        scale @ ..0 => term.apply(
            Operator::Multiply,
            Term::literal(10_i64.checked_pow(scale.unsigned_abs().into())?.into()),
        ),
        _ => term,
    }))
}

fn decimal(field: &Field, digits: Digits, id: &str, is_string: bool) -> Option<Term> {
    let is_unsigned = digits.sign == Sign::Unsigned;
    if is_string {
        // `to_i` takes no sign at the end, and no space after a sign.
        let is_read = is_unsigned || (digits.sign != Sign::Trailing && digits.fill == Fill::Zeros);
        return is_read.then(|| Term::number(format!("{id}.to_i"), !is_unsigned));
    }
    // In a code that Kaitai lacks, the low half of each byte is the digit, and is 0 in a space.
    let is_regular = field.code.has_regular_digits()
        && field.code.encode(' ').is_some_and(|space| space.is_multiple_of(16));
    let is_read = is_unsigned && digits.fill != Fill::SpacesAfter && field.length() <= MAX_DIGITS;
    let digit =
        |at| Term::number(format!("{id}[{at}]"), false).apply(Operator::BitAnd, Term::literal(15));
    let digits = (is_regular && is_read).then(|| (0..field.length()).map(digit))?;
    digits.reduce(|sum, digit| {
        sum.apply(Operator::Multiply, Term::literal(10)).apply(Operator::Add, digit)
    })
}

fn of_variable(variable: &Variable, id: &str) -> Option<Value> {
    let is_bytes = variable.kind == VariableKind::Bytes;
    let is_string = !is_bytes && variable.text.code.kaitai.is_some();
    let id = if variable.terminator.len() > 1 { format!("{id}.value") } else { id.to_owned() };
    Some(match variable.kind {
        VariableKind::Number(VarintFormat::Digits { base, .. }, signed) => {
            Value::Term(is_string.then(|| Term::number(format!("{id}.to_i({base})"), signed))?)
        }
        VariableKind::Number(_, signed) => Value::Term(Term::number(format!("{id}.value"), signed)),
        VariableKind::Text | VariableKind::Bytes => {
            let field = variable.text.clone();
            Value::Text(Box::new(Text { id, field, is_bytes, is_string, is_padded: false }))
        }
    })
}
