//! The procedural macros of Metka. Use them through the `metka` crate.
//!
//! `metka-spec` turns a spec file, or the attributes that `derive` collects, into one model, and
//! `emit` turns that model into Rust.

mod codes;
mod emit;
mod file;
mod home;
mod names;
mod standards;

use proc_macro::TokenStream;

fn expanded(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Defines a type for every layout, family and enum of a spec file.
///
/// The path is relative to the crate's `Cargo.toml`, and editing the file rebuilds the crate.
///
/// ```text
/// metka::layouts!("formats/payroll.toml");
/// ```
///
/// A layout `Card` gives the struct `Card`, which implements `Layout`, `Default` and serde's
/// traits and has a `Field` constant for each field; `CardView`, which decodes one field at a time
/// from any bytes; and `CardViewMut`, which edits one field in place. A family gives an enum of
/// its members, and one of their views.
///
/// If `metka` is reached through another crate, say how: `layouts!("…", crate = other::metka)`.
#[proc_macro]
pub fn layouts(input: TokenStream) -> TokenStream {
    expanded(file::layouts(input.into()))
}

/// The types of a built-in spec, for `metka` itself.
#[doc(hidden)]
#[proc_macro]
pub fn builtin_layouts(input: TokenStream) -> TokenStream {
    expanded(file::builtin(input.into()))
}

/// The enum `Code` and its tables, for `metka` itself.
#[doc(hidden)]
#[proc_macro]
pub fn builtin_codes(_: TokenStream) -> TokenStream {
    codes::expand().into()
}

/// The enums `Standard` and `Level` and their tables, for `metka` itself.
#[doc(hidden)]
#[proc_macro]
pub fn builtin_standards(_: TokenStream) -> TokenStream {
    expanded(standards::expand())
}
