//! One field: its type, its place and its resolved form.

use metka_form::{
    Absent, Binary, Codec, Digits, Float, Form, Order, PlainDigits, Role, Text, Unit, ValueType,
};

use super::place::Place;
use super::scope::Scope;
use super::storage::{self, Access};
use super::{about, default};
use crate::model::{Class, Content, Field, Value, Variant, Words};
use crate::syntax::{self, At, FlagOr, Keys, Literal, Optional, Pad, Type};
use crate::{Code, Error, advice};

/// What a field takes from its layout.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub(super) words: Option<Words>,
    pub(super) order: Order,
    pub(super) code: &'static Code,
}

/// The field's `type`, or the one that its other keys imply.
pub(super) fn kind(keys: &syntax::Field, in_word: bool) -> Type {
    match (&keys.kind, keys.constant.as_deref()) {
        (Some(kind), _) => kind.value.clone(),
        (None, Some(Literal::Text(_))) => Type::Text,
        (None, Some(Literal::Bytes(_))) => Type::Bytes,
        (None, constant) if in_word && keys.length.is_none() => {
            Type::Binary(matches!(constant, Some(Literal::Integer(..0))), None)
        }
        (None, Some(_)) => Type::Digits(metka_form::Notation::Decimal),
        (None, None) if keys.pattern.is_some() => Type::Date,
        (None, None) => Type::Text,
    }
}

/// Resolves a field. Each key is taken out of a copy as it is used, and any that is left does not
/// apply to the field's type.
pub(super) fn resolve(
    written: &At<syntax::Field>,
    mut place: Place,
    settings: Settings,
    scope: &Scope<'_>,
) -> Result<Field, Error> {
    let in_word = settings.words.is_some();
    let (kind, keys) = (kind(written, in_word), &mut written.value.clone());
    let content = scope.content(&kind, written)?;
    let name = keys.name.take().map(|name| name.value).unwrap_or_default();
    let about = about(&written.with(name), keys.doc.take(), keys.source.take(), keys.native.take());
    let refuse = |(problem, help): (&str, &str)| {
        let subject =
            if about.name.is_empty() { "the field".into() } else { format!("`{}`", about.name) };
        written.error(format!("{subject} {problem}")).with_help(help)
    };

    let is_single = matches!(kind, Type::Reserved | Type::Blank | Type::WordText(_));
    let count =
        keys.count.take_if(|_| !is_single).map(|x| elements(&x, place.bits())).transpose()?;
    let width = place.bits() / count.unwrap_or(1);
    let (unit, codec) = kind.resolve(keys, width, in_word)?;
    if let (Type::Binary(..) | Type::Float(_), Some(length)) = (&kind, kind.length(keys))
        && width != 8 * length
    {
        let problem = format!("has {width} bits, but `{}` has {}", kind.name(), 8 * length);
        return Err(refuse((&problem, "change its place or its `type`")));
    }
    let is_named = !matches!(content, Content::Scalar);
    let access = match unit {
        _ if is_named => Access::Either,
        Unit::Bits => Access::Number,
        Unit::Bytes | Unit::Characters => Access::Bytes,
    };
    let has_order = !in_word && (unit == Unit::Bits || matches!(kind, Type::WordText(_)));
    let order = match codec {
        Codec::Float(Float { format }) if format.is_vax() && !in_word => Order::Little,
        _ => keys.order.take_if(|_| has_order).map_or(settings.order, |order| *order),
    };
    let (unit, codec) = of_enum(&content, unit).unwrap_or((unit, codec));
    let storage = match kind {
        Type::WordText(alphabet) => {
            storage::of_word_text(&mut place, settings.words, (alphabet, order))
        }
        _ => storage::of(&place, count.unwrap_or(1), settings.words, (unit, order, access)),
    };
    let storage = storage.map_err(refuse)?;
    let is_nested_bytes =
        matches!(content, Content::Nested(_) | Content::Rust(_)) && !storage.in_word;
    let codec = if is_nested_bytes { metka_form::Bytes {}.into() } else { codec };

    let own_code = keys.code.take_if(|_| is_named || unit == Unit::Characters);
    let role = match kind {
        _ if keys.constant.is_some() => Role::Constant,
        Type::Reserved => Role::Reserved,
        _ if is_named => Role::Named,
        _ => Role::Value,
    };
    let form = Form {
        storage,
        codec,
        role,
        absent: None,
        nul_padded: (is_named || kind == Type::Text) && is_nul_padded(keys)?,
        overlay: keys.overlay.take().is_some_and(|key| !matches!(*key, FlagOr::Flag(false))),
    };
    let mut field = Field {
        about,
        ranges: place.ranges,
        count,
        parent: None,
        form,
        content,
        constant: None,
        default: None,
        class: if kind == Type::Text { scope.class(keys)? } else { Class::Any },
        code: own_code.as_ref().map_or(Ok(settings.code), super::code)?,
        own_code: own_code.is_some(),
    };
    field.apply_code();
    if !field.is_unused() {
        field.form.absent = keys.optional.take().map_or(Ok(None), |key| absent(&key, &field))?;
        field.constant = keys.constant.take().map(|key| constant(&key, &field)).transpose()?;
    }
    let default = keys.default.take_if(|_| field.is_stored());
    let has_sub_fields =
        in_word && codec == Binary::UNSIGNED.into() && matches!(kind, Type::Binary(..));
    keys.fields.take_if(|_| has_sub_fields);
    nothing_is_left(keys, &kind, in_word)?;
    field.default = default
        .filter(|_| field.facts().misfit.is_none())
        .map(|key| default::of(&key, &field))
        .transpose()?;

    if field.about.name.is_empty() && field.constant.is_none() && !field.is_unused() {
        let help = "add a `name`, or make it `type = \"reserved\"`";
        return Err(written.error("the field has no name").with_help(help));
    }
    Ok(field)
}

/// The codec that gives an enum's stored value.
fn of_enum(content: &Content, unit: Unit) -> Option<(Unit, Codec)> {
    let Content::Enum(choice) = content else { return None };
    let signed = choice.is_signed();
    Some(match unit {
        _ if choice.is_text() => (Unit::Characters, Text::ANY.into()),
        Unit::Bits => (unit, Binary { signed, shift: 0 }.into()),
        Unit::Bytes | Unit::Characters => {
            (unit, PlainDigits { digits: Digits::of_enum(signed) }.into())
        }
    })
}

fn nothing_is_left(keys: &mut syntax::Field, kind: &Type, in_word: bool) -> Result<(), Error> {
    (keys.kind, keys.columns, keys.bits, keys.word, keys.length) = (None, None, None, None, None);
    let help = if keys.signed.is_some() && matches!(kind, Type::Binary(..)) {
        "a signed binary number has `type = \"int\"`, or a type such as `i16`"
    } else if keys.default.is_some() {
        "a constant, a blank and an overlay have no default; remove it"
    } else {
        "remove it, or change the field's `type`"
    };
    let place = if in_word { "word" } else { "record" };
    keys.given().next().map_or(Ok(()), |key| {
        let message = format!("`{}` does not apply to type `{}` in a {place}", *key, kind.name());
        Err(key.error(message).with_help(help))
    })
}

fn elements(count: &At<usize>, bits: usize) -> Result<usize, Error> {
    if bits.is_multiple_of(**count) {
        return Ok(**count);
    }
    Err(count
        .error(format!("the field does not divide into {} equal elements", **count))
        .with_help("an array's place covers all its elements"))
}

fn is_nul_padded(keys: &mut syntax::Field) -> Result<bool, Error> {
    match keys.pad.take() {
        Some(pad) if *pad == Pad::Zero => Err(pad.error("text is padded with `space` or `nul`")),
        pad => Ok(pad.is_some_and(|pad| *pad == Pad::Nul)),
    }
}

fn absent(key: &At<FlagOr<Optional>>, field: &Field) -> Result<Option<Absent>, Error> {
    let unit = field.form.storage.unit;
    let is_digits = unit == Unit::Characters
        && !matches!(field.signature().value, ValueType::Text(_) | ValueType::Bytes(_));
    let absent = match key.value {
        FlagOr::Flag(false) => return Ok(None),
        FlagOr::Flag(true) => Absent::Spaces,
        FlagOr::Value(Optional::As(absent)) => absent,
        FlagOr::Value(Optional::Zeros) if is_digits => Absent::ZeroDigits,
        FlagOr::Value(Optional::Zeros) => Absent::Zeros,
    };
    if absent == Absent::Spaces
        && (unit == Unit::Bits || matches!(field.form.codec, Codec::WordText(_)))
    {
        return Err(key.error("only characters can be spaces").with_help(
            "say what means no value: `optional = \"zeros\"` or `optional = \"ones\"`",
        ));
    }
    Ok(Some(absent))
}

/// A constant or a variant's value.
pub(super) fn value(written: &At<Literal>) -> Result<Value, Error> {
    match &**written {
        Literal::Integer(number) => Ok(Value::Number(*number)),
        Literal::Text(text) => Ok(Value::Text(text.clone())),
        Literal::Bytes(bytes) => Ok(Value::Bytes(bytes.clone())),
        Literal::Flag(_) => {
            Err(written.error("a value is a number or a string").with_help("write 0 or 1"))
        }
        Literal::Float(_) => Err(written.error("a value is a whole number or a string")),
    }
}

fn constant(key: &At<Literal>, field: &Field) -> Result<Value, Error> {
    match (&**key, field.form.codec) {
        (Literal::Flag(flag), Codec::Flag(_)) => Ok(Value::Number((*flag).into())),
        _ if field.type_name().is_some() => {
            variant(key, field).map(|variant| variant.value.clone())
        }
        _ => value(key),
    }
}

/// The variant of the field's enum that a key names, or whose value it is.
pub(super) fn variant<'a>(key: &At<Literal>, field: &'a Field) -> Result<&'a Variant, Error> {
    let Some(choice) = field.enumeration() else {
        return Err(key
            .error("this type has no constants")
            .with_help("give the constant as a plain number or text"));
    };
    let value = value(key)?;
    let found = if let Value::Text(name) = &value { choice.variant(name) } else { None };
    found.or_else(|| choice.variants.iter().find(|x| x.value == value)).ok_or_else(|| {
        let names = choice.variants.iter().map(|variant| variant.about.name.as_str());
        key.error(format!("{value} is not a value of `{}`", choice.about.name))
            .with_help(advice(value.to_string().trim_matches('"'), names))
    })
}
