//! The keys that a member's Rust type implies.

use metka_spec::form::{FloatFormat, Notation};
use metka_spec::syntax::{self, At, FlagOr, Type};
use quote::ToTokens;
use syn::Result;
use syn::spanned::Spanned;

use super::refuse;
use super::rust_type::{RustType, float_format, may_be_named};

/// What decides the keys, beside the member's type.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) in_word: bool,
    /// Whether the member names a type that converts it.
    pub(super) is_converted: bool,
}

/// A type that only the compiler knows.
pub(super) fn named(written: &syn::Type) -> Type {
    Type::Rust(written.to_token_stream().to_string().replace(' ', ""))
}

/// Adds `count`, `optional`, `type`, `length`, `signed` and `plain`, unless they are given.
pub(super) fn add(
    keys: &mut syntax::Field,
    whole: &At<&syn::Type>,
    setting: Setting,
) -> Result<()> {
    let mut inner = whole.value;
    let wants_bytes = match keys.kind.as_deref() {
        Some(kind) if !setting.is_converted => matches!(kind, Type::Bytes | Type::Reserved),
        _ => {
            keys.count.is_none()
                && (!setting.in_word || keys.length.is_some() || setting.is_converted)
        }
    };
    if let found @ RustType::Array(element, length) = RustType::of(inner)
        && !(wants_bytes && found.is_bytes())
    {
        keys.count = keys.count.take().or(length.map(|length| whole.with(length)));
        if keys.count.is_none() {
            return refuse(
                inner.span(),
                "the length of this array is not a plain number",
                "add `count = …`",
            );
        }
        inner = element;
    }
    if let RustType::Option(element) = RustType::of(inner) {
        keys.optional.get_or_insert(whole.with(FlagOr::Flag(true)));
        inner = element;
    }

    let found = if setting.is_converted { RustType::Other } else { RustType::of(inner) };
    let is_placed = setting.in_word || keys.columns.is_some() || keys.length.is_some();
    // A capital letter names a layout or an enum, even one that is called `Date` or `Decimal`.
    let is_named = matches!(keys.kind.as_deref(), Some(Type::Named(name)) if name.starts_with(char::is_uppercase));
    if is_named && matches!(found, RustType::Other | RustType::Date | RustType::Decimal) {
        keys.kind = Some(whole.with(named(inner)));
    } else if keys.kind.is_none() && !(matches!(found, RustType::Unit) && keys.constant.is_some()) {
        keys.kind = Some(whole.with(kind(keys, inner, is_placed, setting)?));
    }

    let is_integer = matches!(found, RustType::Integer { .. });
    match (keys.kind.as_deref(), found) {
        (Some(Type::Text), RustType::Text(Some(length)))
        | (Some(Type::Bytes | Type::Reserved), RustType::Array(_, Some(length)))
            if !is_placed =>
        {
            keys.length =
                Some(whole.with(length.saturating_mul(keys.count.as_deref().map_or(1, |x| *x))));
        }
        (Some(Type::Digits(_) | Type::Radix(_)), RustType::Integer { .. } | RustType::Decimal) => {
            keys.plain.get_or_insert(whole.with(is_integer));
        }
        _ => {}
    }
    if let (Some(Type::Digits(_)), RustType::Integer { signed, .. }) = (keys.kind.as_deref(), found)
    {
        keys.signed.get_or_insert(whole.with(signed));
    }
    Ok(())
}

fn kind(
    keys: &syntax::Field,
    element: &syn::Type,
    is_placed: bool,
    setting: Setting,
) -> Result<Type> {
    Ok(match RustType::of(element) {
        _ if keys.pattern.is_some() => Type::Date,
        _ if setting.is_converted && setting.in_word => Type::Binary(false, None),
        _ if setting.is_converted => Type::Bytes,
        RustType::Unit => Type::Blank,
        RustType::Bool => Type::Bool,
        RustType::Integer { signed, .. } if setting.in_word => Type::Binary(signed, None),
        RustType::Integer { signed, bits } if !is_placed => Type::Binary(signed, Some(bits)),
        RustType::Integer { .. } | RustType::Decimal => Type::Digits(Notation::Decimal),
        RustType::Float { bits: 32 } => Type::Float(FloatFormat::F32),
        RustType::Float { .. } => Type::Float(FloatFormat::F64),
        RustType::Text(_) => Type::Text,
        RustType::Date => Type::Date,
        found if found.is_bytes() => Type::Bytes,
        // A layout may be called `Ibm32` too, but it always has a place.
        _ if let Some((format, has_module)) = float_format(element)
            && (has_module || !is_placed) =>
        {
            Type::Float(format)
        }
        _ if may_be_named(element) => named(element),
        _ => {
            let help = "use bool, a number, `Text<N>`, `Date`, `Decimal`, `[u8; N]` or a type that derives \
                `Layout`, perhaps in an `Option` or an array; or convert it with `with = …`";
            return refuse(element.span(), "no field has this type", help);
        }
    })
}
