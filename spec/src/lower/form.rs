//! What a field holds: its `type`, and the keys that go with that type.

use std::ops::Range;

use super::{Scope, class::class, value};
use crate::model::{Digits, Field, Form, Notation, Sign, Value};
use crate::syntax::{self, At, Pad, Scalar};
use crate::{Error, advice};

pub(crate) const TYPES: [&str; 11] = [
    "bool", "uint", "int", "text", "decimal", "zoned", "packed", "date", "bytes", "reserved",
    "blank",
];

/// Gives a field that has its place its form.
pub(super) fn complete(
    field: &mut Field,
    keys: &At<syntax::Field>,
    in_word: bool,
    scope: &Scope<'_>,
) -> Result<(), Error> {
    let kind = match (keys.kind.as_deref(), keys.constant.as_deref()) {
        (Some(kind), _) => kind.as_str(),
        (None, Some(Scalar::Text(_))) => "text",
        (None, _) if in_word && keys.length.is_none() => "uint",
        (None, Some(_)) => "decimal",
        (None, None) => "text",
    };
    let (form, allowed) = match kind {
        "bool" if in_word => (Form::Flag, "count const"),
        "bool" => (Form::Marks(marks(keys.marks.as_ref())?), "count optional code marks"),
        "uint" if in_word => (Form::Unsigned, "count const fields"),
        "uint" => (Form::Unsigned, "count const order"),
        "int" if in_word => (Form::Signed, "count"),
        "int" => (Form::Signed, "count order"),
        "text" => {
            (Form::Text(class(keys, scope)?), "count const length optional code class chars pad")
        }
        "decimal" => (
            Form::Digits(digits(Notation::Decimal, keys, field)?),
            "count const length optional code pad signed sign scale plain",
        ),
        "zoned" => (
            Form::Digits(digits(Notation::Zoned, keys, field)?),
            "count length optional code signed sign scale plain",
        ),
        "packed" => (
            Form::Digits(digits(Notation::Packed, keys, field)?),
            "count length optional signed scale plain",
        ),
        "date" => (Form::Date, "count length optional code"),
        "bytes" => (Form::Bytes, "count length"),
        "reserved" => (Form::Reserved, ""),
        "blank" => (Form::Blank, "length code"),
        name => {
            known_type(keys, name, scope)?;
            let binary = in_word || keys.binary.as_deref() == Some(&true);
            let allowed = if in_word {
                "count const length code pad"
            } else if binary {
                "count const binary order"
            } else {
                "count const optional code pad binary"
            };
            (Form::Named { name: name.to_owned(), binary }, allowed)
        }
    };
    if let Some((key, span)) = given(keys).find(|(key, _)| !allowed.split(' ').any(|x| x == *key)) {
        let place = if in_word { "word" } else { "record" };
        let help = match key {
            "signed" if kind == "uint" => "a signed binary number has `type = \"int\"`",
            "optional" if kind.starts_with('<') => {
                "only characters can be blank; remove the `Option`"
            }
            _ => "remove it, or change the field's `type`",
        };
        let kind = kind.trim_matches(['<', '>']);
        let message = format!("`{key}` does not apply to type `{kind}` in a {place}");
        return Err(Error::at(span, message).with_help(help));
    }
    if let (Form::Text(_) | Form::Named { .. }, Some(pad)) = (&form, &keys.pad) {
        field.pad = match **pad {
            Pad::Space => ' ',
            Pad::Nul => '\0',
            Pad::Zero => return Err(pad.error("text is padded with `space` or `nul`")),
        };
    }
    field.constant = keys.constant.as_ref().map(|key| constant(key, &form, scope)).transpose()?;
    field.optional = keys.optional.as_deref() == Some(&true);
    field.order = keys.order.as_deref().copied().unwrap_or(field.order);
    field.form = form;
    let needs_name =
        field.constant.is_none() && !matches!(field.form, Form::Reserved | Form::Blank);
    if needs_name && field.about.name.is_empty() {
        let help = "add a `name`, or make it `type = \"reserved\"`";
        return Err(keys.error("the field has no name").with_help(help));
    }
    Ok(())
}

/// The keys that depend on the type and are present.
fn given(keys: &syntax::Field) -> impl Iterator<Item = (&'static str, Range<usize>)> {
    fn at<T>(name: &'static str, key: Option<&At<T>>) -> Option<(&'static str, Range<usize>)> {
        Some((name, key?.span()))
    }
    [
        at("binary", keys.binary.as_ref()),
        at("chars", keys.chars.as_ref()),
        at("class", keys.class.as_ref()),
        at("code", keys.code.as_ref()),
        at("const", keys.constant.as_ref()),
        at("count", keys.count.as_ref()),
        at("fields", keys.fields.as_ref()),
        at("length", keys.length.as_ref()),
        at("marks", keys.marks.as_ref()),
        at("optional", keys.optional.as_ref()),
        at("order", keys.order.as_ref()),
        at("pad", keys.pad.as_ref()),
        at("plain", keys.plain.as_ref()),
        at("scale", keys.scale.as_ref()),
        at("sign", keys.sign.as_ref()),
        at("signed", keys.signed.as_ref()),
    ]
    .into_iter()
    .flatten()
}

fn known_type(keys: &At<syntax::Field>, name: &str, scope: &Scope<'_>) -> Result<(), Error> {
    let defined = scope.types.as_deref().unwrap_or_default();
    // The derive gives a Rust type in angle brackets, which no key written by hand would have.
    if defined.contains(&name) || (scope.types.is_none() && name.starts_with('<')) {
        return Ok(());
    }
    let span = keys.kind.as_ref().map_or_else(|| keys.span(), At::span);
    let help = advice(name, TYPES.iter().chain(defined).copied());
    Err(Error::at(span, format!("unknown type `{name}`")).with_help(help))
}

fn marks(key: Option<&At<String>>) -> Result<[char; 2], Error> {
    let Some(key) = key else { return Ok(['0', '1']) };
    match key.chars().collect::<Vec<_>>()[..] {
        [no, yes] if no != yes => Ok([no, yes]),
        _ => Err(key
            .error("`marks` is two different characters")
            .with_help("write the one for false, then the one for true: \"NY\"")),
    }
}

fn digits(notation: Notation, keys: &syntax::Field, field: &Field) -> Result<Digits, Error> {
    let usual = if notation == Notation::Decimal { Sign::Minus } else { Sign::Trailing };
    let sign = match (keys.signed.as_deref(), &keys.sign) {
        (Some(false), Some(sign)) => return Err(sign.error("an unsigned number has no `sign`")),
        (_, Some(sign)) if **sign == Sign::Minus && notation == Notation::Zoned => {
            return Err(sign.error("a zoned number's sign is `leading` or `trailing`"));
        }
        (_, Some(sign)) => Some(**sign),
        (Some(signed), None) => signed.then_some(usual),
        (None, None) => (notation != Notation::Decimal).then_some(usual),
    };
    let spaces = match &keys.pad {
        Some(pad) if **pad == Pad::Nul => {
            return Err(pad.error("a number is padded with `zero` or `space`"));
        }
        pad => pad.as_deref() == Some(&Pad::Space),
    };
    let scale = keys.scale.as_deref().copied().unwrap_or(0);
    let mut digits = Digits { notation, sign, spaces, scale, plain: false };
    let integer = scale == 0 && digits.bits(field.width.div_ceil(8)) <= 64;
    digits.plain = match &keys.plain {
        Some(plain) if **plain && !integer => {
            return Err(plain
                .error("no Rust integer holds this number")
                .with_help("a plain number has no `scale` and at most 18 digits; use `Decimal`"));
        }
        Some(plain) => **plain,
        None => {
            let one_spelling = notation == Notation::Decimal && sign.is_none() && !spaces;
            integer && (one_spelling || keys.constant.is_some())
        }
    };
    Ok(digits)
}

fn constant(key: &At<Scalar>, form: &Form, scope: &Scope<'_>) -> Result<Value, Error> {
    match (form, &**key) {
        (Form::Flag, Scalar::Flag(flag)) => Ok(Value::Number(u64::from(*flag))),
        (Form::Named { name, .. }, written) => {
            let Some(choice) = scope.enums.iter().find(|choice| choice.about.name == *name) else {
                return Err(key
                    .error("this type has no constants")
                    .with_help("give the constant as a plain number or text"));
            };
            let value = value(key)?;
            let by_name = |name: &String| choice.variants.iter().find(|x| x.about.name == *name);
            let found = if let Scalar::Text(name) = written { by_name(name) } else { None };
            let found = found.or_else(|| choice.variants.iter().find(|x| x.value == value));
            found.map(|variant| variant.value.clone()).ok_or_else(|| {
                let names = choice.variants.iter().map(|variant| variant.about.name.as_str());
                key.error(format!("{value} is not a value of `{name}`"))
                    .with_help(advice(value.to_string().trim_matches('"'), names))
            })
        }
        _ => value(key),
    }
}
