//! The procedural macros of Metka. Use them through the `metka` crate.

mod codes;

use proc_macro::TokenStream;

/// The enum `Code` and its tables, for `metka` itself.
#[doc(hidden)]
#[proc_macro]
pub fn builtin_codes(_: TokenStream) -> TokenStream {
    codes::expand().into()
}
