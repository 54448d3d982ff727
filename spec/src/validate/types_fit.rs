//! A field holds every value of the enum, layout or family that is its type.

use metka_form::{Absent, Unit};

use super::fields_fit::too_wide;
use super::refuse;
use crate::model::{Content, Enum, Field, Item, Layout, Value};
use crate::{Error, Spec};

pub(super) fn check(spec: &Spec) -> impl Iterator<Item = Error> {
    let check = |field: &Field| match &field.content {
        Content::Enum(choice) => holds_enum(field, choice),
        Content::Nested(name) => match spec.item(name) {
            Some(Item::Layout(inner)) => holds_layout(field, inner),
            Some(Item::Family(family)) => (family.members.iter())
                .filter_map(|member| spec.layout(member))
                .try_for_each(|member| holds_layout(field, member)),
            Some(Item::Enum(_) | Item::Message(_)) | None => Ok(()),
        },
        Content::Scalar | Content::Rust(_) | Content::Rest { .. } => Ok(()),
    };
    spec.fields()
        .filter_map(move |(layout, field)| placed(layout, field).and_then(|()| check(field)).err())
}

fn placed(layout: &Layout, field: &Field) -> Result<(), Error> {
    let Some(choice) = field.enumeration() else { return Ok(()) };
    let is_placed = match field.form.storage.unit {
        _ if choice.is_text() => field.is_whole_bytes() && field.facts().misfit.is_none(),
        Unit::Bits if layout.words.is_some() => field.form.storage.in_word,
        Unit::Bits => field.width() <= 64,
        Unit::Bytes | Unit::Characters => {
            field.length() <= 19 - usize::from(choice.is_signed()) && field.facts().misfit.is_none()
        }
    };
    if is_placed {
        return Ok(());
    }
    let help =
        "text lies in whole characters, and a number in one word, 8 bytes or 19 one-byte digits";
    refuse(
        &field.about,
        format!("`{}` is no place for a `{}`", field.about.name, choice.about.name),
        help,
    )
}

fn holds_enum(field: &Field, choice: &Enum) -> Result<(), Error> {
    let (about, name) = (&field.about, &choice.about.name);
    for variant in &choice.variants {
        if let Some(reason) = too_wide(field, &variant.value) {
            let message = format!(
                "`{name}::{}` = {} is too wide for `{}`: {reason}",
                variant.about.name, variant.value, about.name
            );
            return refuse(about, message, "widen the field, or change the value");
        } else if field
            .form
            .absent
            .is_some_and(|absent| means_absent(field, absent, &variant.value))
        {
            let message = format!(
                "`{}` is optional, but `{name}::{}` is stored as no value is",
                about.name, variant.about.name
            );
            return refuse(about, message, "remove `optional`");
        }
    }
    Ok(())
}

fn means_absent(field: &Field, absent: Absent, value: &Value) -> bool {
    match (value, absent) {
        (Value::Text(text), Absent::Spaces) => text.trim_matches(' ').is_empty(),
        (Value::Text(text), _) => field.encode(text).is_some_and(|bytes| {
            bytes.into_iter().all(|byte| Some(byte) == field.absent_byte(absent))
        }),
        (Value::Number(number), Absent::ZeroDigits) => *number == 0,
        (Value::Number(number), _) if field.form.storage.unit == Unit::Bits => {
            let ones = i128::from(field.form.storage.largest());
            number & ones == if absent == Absent::Ones { ones } else { 0 }
        }
        (Value::Number(_) | Value::Bytes(_), _) => false,
    }
}

fn holds_layout(field: &Field, inner: &Layout) -> Result<(), Error> {
    let (about, name, width) = (&field.about, &inner.about.name, field.width());
    let word = inner.single_word().zip(inner.significant_bits());
    if let Some((words, needed)) = word.filter(|_| field.form.storage.in_word) {
        if (needed..=words.bits()).contains(&width) {
            return Ok(());
        }
        let message = format!(
            "`{}` has {width} bits, but `{name}` takes {needed} to {}",
            about.name,
            words.bits()
        );
        return refuse(about, message, "a field holds the lowest bits of a nested word");
    } else if field.is_whole_bytes() && field.length() == inner.size {
        return Ok(());
    }
    let message = format!("`{}` is not the {} whole bytes of a `{name}`", about.name, inner.size);
    refuse(about, message, "give the field the size of its layout, times its `count`")
}
