//! A field's place suits its type, and holds its constant.

use super::refuse;
use crate::Error;
use crate::model::{Field, Form, Layout, Notation, Value};

/// The digits of the largest power of ten in an `i128`.
const MAX_DIGITS: usize = 38;
/// The characters of `cyyddd`.
const DATE_BYTES: usize = 6;

pub(super) fn check(layout: &Layout) -> Result<(), Error> {
    for field in &layout.fields {
        let misfit =
            place(layout, field).or_else(|| role(layout, field)).or_else(|| constant(field));
        if let Some((problem, help)) = misfit {
            return refuse(&field.about, format!("`{}` {problem}", field.about.name), help);
        }
    }
    Ok(())
}

type Misfit = Option<(String, &'static str)>;

#[expect(clippy::unnecessary_wraps, reason = "it is an arm of the rules below")]
fn misfit(problem: impl Into<String>, help: &'static str) -> Misfit {
    Some((problem.into(), help))
}

pub(super) fn whole_bytes(field: &Field) -> bool {
    field.start.is_multiple_of(8) && field.width.is_multiple_of(8)
}

fn place(layout: &Layout, field: &Field) -> Misfit {
    let (in_word, bytes) = (layout.words.is_some(), field.width / 8);
    let in_bits = match field.form {
        Form::Flag | Form::Unsigned | Form::Signed | Form::Reserved | Form::Rest { .. } => in_word,
        Form::Named { .. } => layout.within_words(field),
        _ => false,
    };
    match &field.form {
        _ if in_bits && !layout.within_words(field) => misfit(
            "crosses from one word into the next",
            "split it, or make it `bytes` or an array",
        ),
        _ if !in_bits && !whole_bytes(field) => misfit(
            "does not lie in whole bytes",
            "move it to a byte boundary, or change its `count`",
        ),
        Form::Flag if field.width != 1 => misfit(
            format!("has {} bits, but a bool has one", field.width),
            "make it a number or an array",
        ),
        Form::Marks(_) if bytes != 1 => misfit(
            format!("has {bytes} columns, but a bool has one"),
            "make it an enum or an array",
        ),
        Form::Marks(marks) if marks.iter().any(|&mark| field.code.encode(mark).is_none()) => {
            misfit(format!("has a mark that {} lacks", field.code.name), "change `marks` or `code`")
        }
        Form::Marks(marks) if field.optional && marks.contains(&' ') => {
            misfit("is optional, but a space is one of its marks", "remove `optional`")
        }
        Form::Unsigned | Form::Signed if field.width > 64 => {
            misfit("is wider than the 8 bytes of a binary number", "make it `bytes` or an array")
        }
        Form::Date if bytes != DATE_BYTES => misfit(
            format!("has {bytes} characters, but a date has {DATE_BYTES}"),
            "a date is cyyddd",
        ),
        Form::Digits(digits) if !(1..=MAX_DIGITS).contains(&digits.capacity(bytes)) => misfit(
            format!("has room for {} digits", digits.capacity(bytes)),
            "a number has 1 to 38 digits",
        ),
        Form::Digits(digits) if usize::from(digits.scale) > MAX_DIGITS => {
            misfit(format!("has {} decimal places", digits.scale), "`scale` is at most 38")
        }
        _ => None,
    }
}

fn role(layout: &Layout, field: &Field) -> Misfit {
    let simple = field.count.is_none() && field.constant.is_none();
    if let Some(parent) = field.parent.map(|parent| &layout.fields[parent]) {
        if !simple || !matches!(field.form, Form::Flag | Form::Unsigned | Form::Signed) {
            return misfit("is a sub-field, so it is one bool, uint or int", "use a nested layout");
        }
        if parent.count.is_some() || parent.constant.is_some() {
            return misfit("lies in an array or a constant", "use a nested layout");
        }
    }
    if field.constant.is_some() && (field.count.is_some() || field.optional) {
        return misfit("is a constant", "remove `count` and `optional`");
    }
    None
}

fn constant(field: &Field) -> Misfit {
    let value = field.constant.as_ref()?;
    let binary = match (&field.form, value) {
        (Form::Named { .. }, _) => return None,
        (Form::Flag | Form::Unsigned, Value::Number(_)) => true,
        (Form::Text(_), Value::Text(_)) => false,
        (Form::Digits(digits), Value::Number(_))
            if digits.plain && digits.sign.is_none() && digits.notation == Notation::Decimal =>
        {
            false
        }
        _ => {
            return misfit(
                format!("cannot have the constant {value}"),
                "a constant is text, or a whole number in an unsigned field",
            );
        }
    };
    if let Some(reason) = too_wide(field, value, binary) {
        return misfit(
            format!("cannot hold {value}: {reason}"),
            "change the constant or the field",
        );
    }
    match value {
        Value::Text(text) if !field.encode(text)?.into_iter().all(|byte| field.admits(byte)) => {
            misfit(format!("does not admit the characters of {value}"), "give it `class = \"any\"`")
        }
        _ => None,
    }
}

/// Why a field cannot hold a value, if it cannot.
pub(super) fn too_wide(field: &Field, value: &Value, binary: bool) -> Option<String> {
    let (needed, room, unit) = match value {
        Value::Number(number) if binary => {
            ((u64::BITS - number.leading_zeros()) as usize, field.width, "bits")
        }
        Value::Number(number) => (number.to_string().len(), field.width / 8, "digits"),
        Value::Text(text) => {
            if let Some(lacking) = text.chars().find(|&c| field.code.encode(c).is_none()) {
                return Some(format!("{} has no {lacking:?}", field.code.name));
            }
            (text.chars().count(), field.width / 8, "characters")
        }
    };
    (needed > room).then(|| format!("it needs {needed} {unit}, and the field has {room}"))
}
