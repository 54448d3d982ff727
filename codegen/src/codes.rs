//! The character codes of `metka-spec`, as an enum and its tables.

use metka_spec::Code;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(crate) fn expand() -> TokenStream {
    let codes = Code::all();
    let count = codes.len();
    let variants: Vec<_> = codes.iter().map(|code| format_ident!("{}", code.variant)).collect();
    let docs = codes.iter().map(|code| &code.doc);
    let tables = codes.iter().map(|code| {
        let Code { name, aliases, .. } = code;
        let characters = (0..=u8::MAX).map(|byte| {
            code.decode(byte).map_or_else(|| quote!(None), |character| quote!(Some(#character)))
        });
        quote!(Table::new(#name, &[#(#aliases),*], &[#(#characters),*]))
    });
    quote! {
        /// A character code: one byte to a character, without shift states.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            #(#[doc = #docs] #variants,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &'static [Self] = &[#(Self::#variants),*];
        }

        static TABLES: [Table; #count] = [#(#tables),*];
    }
}
