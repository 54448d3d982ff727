//! The procedural macros of Metka. Use them through the `metka` crate.
//!
//! `metka-spec` turns a spec file, or the attributes that `derive` collects, into one model, and
//! `emit` turns that model into Rust.

mod codes;
mod crate_path;
mod derive;
mod emit;
mod file;

mod names;
#[cfg(test)]
mod snapshots;
mod standards;

use proc_macro::TokenStream;

fn expanded(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Defines a type for every layout, family, message and enum of a spec file.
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
/// A message `Chunk` gives the struct `Chunk`, which implements `Message`, `Default` and `Serialize`
/// and has a function `new`. The cases of its part `body` give the enum `ChunkBody`.
///
/// If `metka` is reached through another crate, say how: `layouts!("…", crate = other::metka)`.
#[proc_macro]
pub fn layouts(input: TokenStream) -> TokenStream {
    expanded(file::layouts(input.into()))
}

/// Makes a struct a layout, and an enum a family or the type of a field.
///
/// `#[layout(…)]` and `#[field(…)]` take the keys of a spec file. A member's name, doc comment and
/// type supply `name`, `doc`, `type`, `length`, `count`, `optional` and `signed`.
///
/// | On | Attribute | Says |
/// |---|---|---|
/// | a struct | Nothing, or `#[layout(length = 40)]` | It is a record of bytes |
/// | a struct | `#[layout(default)]` | It implements `Default`, from each field's `default` |
/// | a struct | `#[layout(word = 64, numbering = "lsb1")]` | It is one or more words |
/// | a struct | `#[layout(field(columns = "1-3", const = "PAY"))]` | A constant, a blank or an overlay, which needs no member |
/// | a member | `#[field(columns = "4-23")]`, `#[field(bits = "58-50")]` | Where it lies, if not after the member before it |
/// | a member | `#[field(type = "u32", with = Marker)]` | `Marker` converts it, by the trait `FieldType` |
/// | a member | `#[field(bits = "8-1", field(name = "top", bits = "8"))]` | A sub-field |
/// | a member | `#[field(rest)]` | It keeps columns that no field names, or such bits, which otherwise must be zero |
/// | an enum | `#[layout(tag = "kind")]` | It is a family, and each variant holds a layout |
/// | a variant | `#[layout(value = "F")]` | How it is stored, if not as its discriminant |
/// | a variant | `#[layout(unknown)]` | It keeps what the others do not name |
/// | any type | `#[layout(spec = "file.toml", name = "Card")]` | The spec file describes it, and it is checked against that |
/// | any type | `#[layout(crate = other::metka)]` | `metka` is reached through another crate |
///
/// The views and the `Field` constants are those that `layouts!` gives.
#[proc_macro_derive(Layout, attributes(layout, field))]
pub fn derive_layout(input: TokenStream) -> TokenStream {
    expanded(syn::parse(input).map(|input| derive::expand(&input)))
}

/// Makes a struct a message, and an enum the cases of a `switch`.
///
/// `#[message(…)]` and `#[part(…)]` take the keys of a spec file. A member's name, doc comment and
/// type supply `name`, `doc` and `type`, as they do for a layout.
///
/// | On | Attribute | Says |
/// |---|---|---|
/// | a struct | `#[message(order = "little", args = ["count"])]` | The keys of the message |
/// | a struct | `#[message(default)]` | It implements `Default`, from each part's `default` |
/// | a struct | `#[message(part(const = "RIFF"))]` | A constant before the first member |
/// | a member | `#[part(length = "size", switch = "kind")]` | The keys of the part |
/// | a member | `#[part(args(count = "rows * 2"))]` | The arguments of its type |
/// | a variant | `#[case(value = 1)]`, `#[case(value = ["IHDR", "Kind::Header"])]` | The values that choose it |
/// | a variant | `#[case(default)]` | Any other value chooses it |
/// | any type | `#[message(crate = other::metka)]` | `metka` is reached through another crate |
///
/// The module `metka::message` has an example, and the types that members may have.
#[proc_macro_derive(Message, attributes(message, part, case))]
pub fn derive_message(input: TokenStream) -> TokenStream {
    expanded(syn::parse(input).map(|input| derive::message::expand(&input)))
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
