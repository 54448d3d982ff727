//! From the model to Rust.
//!
//! `types` and `enum_type` define the types of a spec file. The other modules write what goes with a
//! type, whether it was defined there or by the user. Every path in the output is absolute, so a
//! user's `Result` or `Error` changes nothing.

mod access;
mod assertions;
mod default;
mod description;
mod docs;
mod enum_codec;
mod enum_type;
mod family;
mod layout;
mod message;
mod range_check;
mod types;
mod view;
mod writer;

use metka_spec::model::{Field, Layout};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::Visibility;

pub(crate) use family::Members;
pub(crate) use message::{CaseBinding, ElementBinding, Owner, PartBinding};
pub(crate) use types::float_type;

pub(crate) struct Emitter {
    /// The path of `metka`, and of what it keeps for generated code.
    metka: syn::Path,
    private: TokenStream,
    /// An attribute for families and open enums, which gain members as a spec grows.
    growing: TokenStream,
}

/// The Rust type that an item of the model is emitted for.
pub(crate) struct Target {
    pub(crate) name: Ident,
    pub(crate) visibility: Visibility,
}

/// A field of the model, and what it is in Rust.
pub(crate) struct Binding<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) field: &'a Field,
    /// The type of the field, or of an element, without any `Option`.
    pub(crate) element: TokenStream,
    /// The type whose `FieldType` converts between that type and the one that is stored.
    pub(crate) with: Option<TokenStream>,
    /// Its member of the struct. For a field that is not stored, such a member is `()`.
    pub(crate) member: Option<Ident>,
    pub(crate) visibility: Visibility,
}

/// A variant that holds a value: a member of a family, or what an open enum does not know.
pub(crate) struct Holder {
    pub(crate) variant: Ident,
    pub(crate) held: TokenStream,
}

impl Emitter {
    pub(crate) fn new(metka: syn::Path) -> Self {
        Self { private: quote!(#metka::__private), metka, growing: TokenStream::new() }
    }

    /// For `metka`'s own specs, whose growth must break no other crate.
    pub(crate) fn builtin() -> Self {
        Self { growing: quote!(#[non_exhaustive]), ..Self::new(syn::parse_quote!(crate)) }
    }

    fn result(&self, value: impl ToTokens) -> TokenStream {
        let metka = &self.metka;
        quote!(::core::result::Result<#value, #metka::Error>)
    }
}

pub(crate) fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(
        || quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}

/// A compile error as a type. The compiler reports nothing more about whatever uses that type.
///
/// The macro alone would expand to `()` there, but in an array's length it stays an error.
pub(crate) fn error_type(error: &syn::Error) -> TokenStream {
    let error = error.to_compile_error();
    quote!(<[u8; #error] as ::core::iter::IntoIterator>::IntoIter)
}

fn ok(value: impl ToTokens) -> TokenStream {
    quote!(::core::result::Result::Ok(#value))
}

fn err(error: impl ToTokens) -> TokenStream {
    quote!(::core::result::Result::Err(#error))
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// Lints that the names in a spec, or its unused parts, would set off.
fn tolerant() -> TokenStream {
    quote! {
        #[allow(dead_code, non_camel_case_types, non_snake_case)]
        #[allow(clippy::len_without_is_empty, clippy::iter_not_returning_iterator)]
        #[allow(clippy::pub_underscore_fields, clippy::wrong_self_convention)]
    }
}
