//! A field's size, code and role suit its type, and it holds its constant.

use metka_form::{Absent, Binary, Codec, Notation, Unit};

use super::mistake;
use crate::Error;
use crate::model::{Content, Field, Layout, Value};

/// What is wrong with a field, and what to do about it.
type Misfit = (String, &'static str);

pub(super) fn check(layout: &Layout) -> impl Iterator<Item = Error> {
    layout.placed().filter_map(|field| {
        let own = matches!(field.content, Content::Scalar).then(|| field.facts().misfit).flatten();
        let role = || role(layout, field).map(|(problem, help)| (problem.to_owned(), help));
        let (problem, help) = own.or_else(role).or_else(|| constant(field))?;
        Some(mistake(&field.about, format!("`{}` {problem}", field.about.name), help))
    })
}

fn role(layout: &Layout, field: &Field) -> Option<(&'static str, &'static str)> {
    let is_simple = |field: &Field| {
        field.count.is_none()
            && field.constant.is_none()
            && field.form.storage.split.is_none()
            && !field.is_optional()
            && !field.form.overlay
    };
    let parent = field.parent.map(|parent| &layout.fields[parent]);
    let is_number = matches!(field.form.codec, Codec::Flag(_) | Codec::Binary(_))
        && field.type_name().is_none()
        && !field.is_unused();
    let marks_absence = match (field.form.codec, field.form.absent) {
        (Codec::Flag(_), Some(_)) => true,
        (Codec::Mark(mark), Some(absent)) => {
            field.absent_byte(absent).is_some_and(|x| mark.bytes.contains(&x))
        }
        _ => false,
    };
    Some(if parent.is_some() && !(is_simple(field) && is_number && field.default.is_none()) {
        ("is a sub-field, so it is one bool, uint or int", "use a nested layout, or an overlay")
    } else if parent.is_some_and(|parent| !is_simple(parent)) {
        ("lies in a field that is not one plain number", "use a nested layout")
    } else if field.constant.is_some() && (field.count.is_some() || field.is_optional()) {
        ("is a constant", "remove `count` and `optional`")
    } else if field.form.overlay && (field.constant.is_some() || field.is_unused()) {
        ("is an overlay, so it needs a value", "change its `type`, or remove `overlay`")
    } else if marks_absence {
        ("is optional, but what means no value is also true or false", "remove `optional`")
    } else if field.form.absent == Some(Absent::Spaces)
        && !field.length().is_multiple_of(field.code.unit())
    {
        ("has an odd number of bytes, which spaces in its code cannot fill", "change its `code`")
    } else {
        return None;
    })
}

fn constant(field: &Field) -> Option<Misfit> {
    let value = field.constant.as_ref().filter(|_| field.type_name().is_none())?;
    let is_allowed = match (field.form.codec, value) {
        (Codec::Flag(_) | Codec::Binary(Binary { shift: 0, .. }), Value::Number(_)) => {
            field.width() <= 64
        }
        (Codec::PlainDigits(plain), Value::Number(_)) => {
            !plain.digits.is_signed() && plain.digits.notation == Notation::Decimal
        }
        (Codec::Text(_), Value::Text(_)) | (Codec::Bytes(_), Value::Bytes(_)) => true,
        _ => false,
    };
    if !is_allowed {
        let help =
            "a constant is text, `{ hex = \"…\" }`, or a whole number in binary or in plain digits";
        return Some((format!("cannot have the constant {value}"), help));
    } else if let Some(reason) = too_wide(field, value) {
        return Some((
            format!("cannot hold {value}: {reason}"),
            "change the constant or the field",
        ));
    }
    let Value::Text(text) = value else { return None };
    let problem = format!("does not admit the characters of {value}");
    (!field.holds_text(text)).then_some((problem, "give it `class = \"any\"`"))
}

/// Why a field cannot hold a constant or an enum's value, if it cannot.
pub(super) fn too_wide(field: &Field, value: &Value) -> Option<String> {
    let is_signed = field.facts().numbers.is_some_and(|numbers| numbers.lowest < 0);
    let (needed, room, unit) = match value {
        Value::Number(..0) if !is_signed && field.type_name().is_none() => {
            return Some("the field has no sign".to_owned());
        }
        Value::Number(number) if field.form.storage.unit == Unit::Bits => {
            let magnitude = i128::BITS - (*number).max(!number).leading_zeros();
            (magnitude as usize + usize::from(is_signed), field.width(), "bits")
        }
        Value::Number(number) => (number.to_string().len(), field.length(), "digits"),
        Value::Text(text) => match field.code.encode_text(text) {
            Ok(bytes) => (bytes.len(), field.length(), "columns"),
            Err(lacking) => return Some(format!("{} has no {lacking:?}", field.code.name)),
        },
        Value::Bytes(bytes) if bytes.len() < field.length() => {
            return Some(format!("it has {} of the field's {} bytes", bytes.len(), field.length()));
        }
        Value::Bytes(bytes) => (bytes.len(), field.length(), "bytes"),
    };
    (needed > room).then(|| format!("it needs {needed} {unit}, and the field has {room}"))
}
