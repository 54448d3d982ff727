//! A member's type holds every value of its field.

use metka_spec::form::ValueType;
use metka_spec::model::{Content, Field, Layout};
use proc_macro2::TokenStream;
use syn::spanned::Spanned;
use syn::{Result, Type};

use super::refuse;
use super::rust_type::{RustType, float_format, may_be_named, path_names};
use crate::emit::{Binding, Emitter};

/// The type that a spec file would give the field, as a user would write it.
pub(super) fn natural(field: &Field) -> String {
    if !field.is_stored() {
        return "()".to_owned();
    }
    let scalar = || Emitter::new(syn::parse_quote!(metka)).natural_type(field).to_string();
    let mut written =
        field.type_name().map_or_else(scalar, str::to_owned).replace(' ', "").replace(';', "; ");
    if field.is_optional() {
        written = format!("Option<{written}>");
    }
    field.count.map_or(written.clone(), |count| format!("[{written}; {count}]"))
}

/// The type of an element, within any array and `Option`, and the type that converts it.
pub(super) fn element<'a>(
    layout: &Layout,
    field: &Field,
    whole: &'a Type,
    with: Option<&'a Type>,
) -> Result<(&'a Type, Option<&'a Type>)> {
    let name = &field.about.name;
    let mismatch =
        |problem: String| refuse(whole.span(), problem, &format!("make it `{}`", natural(field)));
    let unsuited = || {
        let expected = field.expected();
        mismatch(if field.is_stored() {
            format!("this type does not suit `{name}`, which holds {expected}")
        } else if field.form.overlay {
            format!("`{name}` is an overlay, so only the view has its value")
        } else {
            format!("`{name}` always holds {expected}, so it is not stored")
        })
    };
    if !field.is_stored() {
        return if let RustType::Unit = RustType::of(whole) {
            Ok((whole, None))
        } else {
            unsuited()
        };
    }
    let inner = match (field.count, RustType::of(whole)) {
        (None, _) => whole,
        (Some(count), RustType::Array(inner, length)) if length.is_none_or(|x| x == count) => inner,
        (Some(count), _) => return mismatch(format!("`{name}` is an array of {count}")),
    };
    let inner = match RustType::of(inner) {
        RustType::Option(inner) if field.is_optional() => inner,
        _ if field.is_optional() => return unsuited(),
        _ => inner,
    };
    let is_scalar = matches!(field.content, Content::Scalar);
    match with {
        Some(with) if is_scalar => return Ok((inner, Some(with))),
        Some(with) => {
            return refuse(with.span(), "`with` converts only a built-in `type`", "remove it");
        }
        None if field.type_name().is_some() => {
            return if may_be_named(inner) { Ok((inner, None)) } else { unsuited() };
        }
        None => {}
    }
    let suits = match (value_type(field), RustType::of(inner)) {
        (
            ValueType::Integer { signed, bits: needed },
            RustType::Integer { signed: found, bits },
        ) => {
            if signed == found && bits < needed {
                let (sign, place) = (if signed { 'i' } else { 'u' }, layout.position_of(field));
                return mismatch(format!("`{sign}{bits}` is too narrow for `{name}` ({place})"));
            }
            signed == found
        }
        (ValueType::Float(format), RustType::Float { bits }) => {
            format.is_ieee() && format.bits() == bits
        }
        (ValueType::Float(format), _) if let Some((found, _)) = float_format(inner) => {
            found == format
        }
        (ValueType::CalendarDate, _)
            if path_names(inner).first().is_some_and(|x| *x == "CalendarDate") =>
        {
            true
        }
        (ValueType::Flag, RustType::Bool)
        | (ValueType::Date, RustType::Date)
        | (ValueType::Decimal, RustType::Decimal) => true,
        (ValueType::Text(needed), RustType::Text(length)) => {
            length.is_none_or(|length| length == needed)
        }
        (ValueType::Bytes(needed), found @ RustType::Array(_, length)) => {
            found.is_bytes() && length.is_none_or(|length| length == needed)
        }
        // Such a type converts itself. Other crates have a `Date` too.
        (_, RustType::Other) | (ValueType::CalendarDate, RustType::Date) if is_scalar => {
            return Ok((inner, Some(inner)));
        }
        _ => false,
    };
    if suits { Ok((inner, None)) } else { unsuited() }
}

/// Whether a member is text or bytes whose length is a constant, which only the compiler knows.
pub(super) fn has_unseen_length(binding: &Binding<'_>) -> bool {
    binding.with.is_none() && is_length_unseen(&binding.element)
}

pub(super) fn is_length_unseen(element: &TokenStream) -> bool {
    syn::parse2(element.clone()).is_ok_and(|element: Type| {
        matches!(RustType::of(&element), RustType::Text(None) | RustType::Array(_, None))
    })
}

/// The narrowest type for the field. The unnamed bits need only reach the highest of them.
fn value_type(field: &Field) -> ValueType {
    let Content::Rest { masks, .. } = &field.content else { return field.signature().value };
    let highest = masks.iter().filter_map(|mask| mask.checked_ilog2()).max();
    ValueType::Integer { signed: false, bits: highest.map_or(0, |bit| bit as usize + 1) }
}
