//! A member's type holds every value of its field.

use metka_spec::model::{Field, Form, Layout};
use syn::spanned::Spanned;
use syn::{Result, Type};

use super::refuse;
use super::rust_type::{RustType, may_be_named};
use crate::emit::{Binding, Emitter};

/// The type that a spec file would give the field, as a user would write it.
pub(super) fn natural(layout: &Layout, field: &Field) -> String {
    if !field.is_stored() {
        return "()".to_owned();
    }
    let mut written = match &field.form {
        Form::Named { name, .. } => name.trim_matches(['<', '>']).to_owned(),
        _ => Emitter::new(syn::parse_quote!(metka)).natural_type(layout, field).to_string(),
    };
    written = written.replace(' ', "").replace(';', "; ");
    if field.optional {
        written = format!("Option<{written}>");
    }
    field.count.map_or(written.clone(), |count| format!("[{written}; {count}]"))
}

/// The type of an element, within any array and `Option`.
pub(super) fn element<'a>(layout: &Layout, field: &Field, whole: &'a Type) -> Result<&'a Type> {
    let name = &field.about.name;
    let mismatch = |problem: String| {
        refuse(whole.span(), problem, &format!("make it `{}`", natural(layout, field)))
    };
    let unsuited = || {
        let expected = field.expected();
        mismatch(if field.is_stored() {
            format!("this type does not suit `{name}`, which holds {expected}")
        } else {
            format!("`{name}` always holds {expected}, so it is not stored")
        })
    };
    if !field.is_stored() {
        return if let RustType::Unit = RustType::of(whole) { Ok(whole) } else { unsuited() };
    }
    let inner = match (field.count, RustType::of(whole)) {
        (None, _) => whole,
        (Some(count), RustType::Array(inner, length)) if length.is_none_or(|x| x == count) => inner,
        (Some(count), _) => return mismatch(format!("`{name}` is an array of {count}")),
    };
    let inner = match RustType::of(inner) {
        RustType::Option(inner) if field.optional => inner,
        _ if field.optional => return unsuited(),
        _ => inner,
    };
    let (found, bytes) = (RustType::of(inner), field.width / 8);
    let suits = match (&field.form, found, integer(layout, field)) {
        (_, RustType::Integer { signed, bits }, Some(needed)) if signed == needed.0 => {
            if bits < needed.1 {
                let (sign, place) = (if signed { 'i' } else { 'u' }, layout.position_of(field));
                return mismatch(format!("`{sign}{bits}` is too narrow for `{name}` ({place})"));
            }
            true
        }
        (_, _, Some(_)) => false,
        (Form::Flag | Form::Marks(_), RustType::Bool, _)
        | (Form::Date, RustType::Date, _)
        | (Form::Digits(_), RustType::Decimal, _) => true,
        (Form::Text(_), RustType::Text(length), _) => length.is_none_or(|length| length == bytes),
        (Form::Bytes | Form::Reserved, RustType::Array(_, length), _) => {
            found.is_bytes() && length.is_none_or(|length| length == bytes)
        }
        (Form::Named { .. }, _, _) => may_be_named(inner),
        _ => false,
    };
    if suits { Ok(inner) } else { unsuited() }
}

/// Whether a member is text or bytes whose length is a constant, which only the compiler knows.
pub(super) fn has_unseen_length(binding: &Binding<'_>) -> bool {
    syn::parse2(binding.element.clone()).is_ok_and(|element: Type| {
        matches!(RustType::of(&element), RustType::Text(None) | RustType::Array(_, None))
    })
}

/// The sign and the bits of the narrowest integer for the field, if it holds one.
fn integer(layout: &Layout, field: &Field) -> Option<(bool, usize)> {
    match &field.form {
        Form::Unsigned => Some((false, field.width)),
        Form::Reserved if layout.words.is_some() => Some((false, field.width)),
        Form::Signed => Some((true, field.width)),
        Form::Digits(digits) if digits.plain => {
            Some((digits.sign.is_some(), digits.bits(field.width / 8)))
        }
        Form::Rest { masks, .. } => {
            let highest = masks.iter().filter_map(|mask| mask.checked_ilog2()).max();
            Some((false, highest.map_or(0, |bit| bit as usize + 1)))
        }
        _ => None,
    }
}
