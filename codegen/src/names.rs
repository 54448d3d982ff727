//! The names of generated items, kept apart from those that a spec chooses.

use proc_macro2::{Ident, Span};
use quote::format_ident;

/// A validated name, made raw if it is a keyword.
pub(crate) fn ident(name: &str) -> Ident {
    match syn::parse_str(name) {
        Ok(ident) if name != "gen" => ident,
        _ => Ident::new_raw(name, Span::call_site()),
    }
}

/// A field's constant. An inherent one would hide a constant of `Layout` with the same name.
pub(crate) fn constant(field: &str) -> Ident {
    match field.to_uppercase().as_str() {
        name @ ("SIZE" | "DESCRIPTION") => format_ident!("{name}_FIELD"),
        name => ident(name),
    }
}

pub(crate) fn getter(field: &str) -> Ident {
    match field {
        "new" | "as_bytes" => format_ident!("{field}_field"),
        _ => ident(field),
    }
}

pub(crate) fn setter(field: &str) -> Ident {
    format_ident!("set_{field}")
}

pub(crate) fn view(layout: &Ident) -> Ident {
    format_ident!("{layout}View", span = Span::call_site())
}

pub(crate) fn view_mut(layout: &Ident) -> Ident {
    format_ident!("{layout}ViewMut", span = Span::call_site())
}
