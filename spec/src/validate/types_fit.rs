//! A field holds every value of the enum, layout or family that is its type.

use super::fields_fit::{too_wide, whole_bytes};
use super::refuse;
use crate::Error;
use crate::model::{Enum, Field, Form, Item, Layout, Spec, Value};

/// The digits of the largest power of ten in a `u64`.
const MAX_DIGITS: usize = 19;

pub(super) fn check(spec: &Spec) -> Result<(), Error> {
    for layout in &spec.layouts {
        for field in &layout.fields {
            let Form::Named { name, binary } = &field.form else { continue };
            match spec.item(name) {
                Some(Item::Enum(choice)) => holds_enum(layout, field, choice, *binary)?,
                Some(Item::Layout(inner)) => holds_layout(layout, field, inner)?,
                Some(Item::Family(family)) => (family.members.iter())
                    .filter_map(|member| spec.layout(member))
                    .try_for_each(|member| holds_layout(layout, field, member))?,
                None => {}
            }
        }
    }
    Ok(())
}

fn holds_enum(layout: &Layout, field: &Field, choice: &Enum, binary: bool) -> Result<(), Error> {
    let (about, name) = (&field.about, &choice.about.name);
    let placed = match (choice.is_text(), binary) {
        (true, _) => whole_bytes(field),
        (false, true) if layout.words.is_some() => layout.within_words(field),
        (false, true) => field.width <= 64,
        (false, false) => field.width / 8 <= MAX_DIGITS,
    };
    if !placed {
        let help = "text lies in whole bytes, and a number in one word, 8 bytes or 19 digits";
        return refuse(about, format!("`{}` is no place for a `{name}`", about.name), help);
    }
    for variant in &choice.variants {
        if let Some(reason) = too_wide(field, &variant.value, binary) {
            let message = format!(
                "`{name}::{}` = {} is too wide for `{}`: {reason}",
                variant.about.name, variant.value, about.name
            );
            return refuse(about, message, "widen the field, or change the value");
        }
        if field.optional
            && matches!(&variant.value, Value::Text(text) if text.trim_matches(' ').is_empty())
        {
            let message =
                format!("`{}` is optional, but spaces are a value of `{name}`", about.name);
            return refuse(about, message, "remove `optional`");
        }
    }
    Ok(())
}

fn holds_layout(layout: &Layout, field: &Field, inner: &Layout) -> Result<(), Error> {
    let (about, name) = (&field.about, &inner.about.name);
    if let Some(needed) = inner.significant_bits().filter(|_| layout.within_words(field)) {
        let bits = inner.size * 8;
        if (needed..=bits).contains(&field.width) {
            return Ok(());
        }
        return refuse(
            about,
            format!(
                "`{}` has {} bits, but `{name}` takes {needed} to {}",
                about.name, field.width, bits
            ),
            "a field holds the lowest bits of a nested word",
        );
    }
    if whole_bytes(field) && field.width == inner.size * 8 {
        return Ok(());
    }
    let message = format!("`{}` is not the {} whole bytes of a `{name}`", about.name, inner.size);
    refuse(about, message, "give the field the size of its layout, times its `count`")
}

/// Makes room in each open enum for whatever its widest field may hold.
pub(super) fn size_unknown_values(spec: &mut Spec) {
    for choice in &mut spec.enums {
        let own = choice.variants.iter().map(|variant| match &variant.value {
            Value::Number(number) => (u64::BITS - number.leading_zeros()) as usize,
            Value::Text(text) => 8 * text.chars().count(),
        });
        let fields = spec.layouts.iter().flat_map(|layout| &layout.fields);
        let used = fields.filter_map(|field| match &field.form {
            Form::Named { name, binary } if *name == choice.about.name => {
                Some(if *binary || choice.is_text() {
                    field.width
                } else {
                    // A decimal digit is a little under 10/3 bits.
                    (field.width / 8 * 10).div_ceil(3).min(64)
                })
            }
            _ => None,
        });
        let widest = own.chain(used).max();
        choice.unknown = choice.unknown.and(widest);
    }
}
