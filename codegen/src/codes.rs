//! The character codes of `metka-spec`, as an enum and its tables.

use metka_spec::{Code, Encoding};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

pub(crate) fn expand() -> TokenStream {
    let codes = Code::all();
    let variants: Vec<_> = codes.iter().map(|code| format_ident!("{}", code.variant)).collect();
    let docs = codes.iter().map(|code| &code.doc);
    let names = codes.iter().map(|Code { name, aliases, .. }| quote!(&[#name, #(#aliases),*]));
    let charsets = codes.iter().zip(&variants).map(|(code, variant)| {
        let (encoding, extends_ascii) = (encoding(code), code.extends_ascii());
        let space = code.encode(' ').unwrap_or(b' ');
        quote!(Charset { code: Code::#variant, encoding: #encoding, space: #space, extends_ascii: #extends_ascii })
    });
    quote! {
        /// A character code without shift states.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            #(#[doc = #docs] #variants,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &'static [Self] = &[#(Self::#variants),*];

            #[inline]
            pub(crate) const fn charset(self) -> &'static Charset {
                match self {
                    #(Self::#variants => {
                        static CHARSET: Charset = #charsets;
                        &CHARSET
                    })*
                }
            }
        }

        /// For each code, its name and then its aliases.
        const NAMES: &[&[&str]] = &[#(#names),*];
    }
}

fn encoding(code: &Code) -> TokenStream {
    /// A surrogate, which is no character.
    const NONE: u16 = 0xD800;

    match code.encoding {
        Encoding::Utf8 => return quote!(Encoding::Utf8),
        Encoding::Utf16Le => return quote!(Encoding::Utf16(Order::Little)),
        Encoding::Utf16Be => return quote!(Encoding::Utf16(Order::Big)),
        Encoding::Table => {}
    }
    let point = |byte| code.decode(byte).and_then(|x| u16::try_from(x).ok()).unwrap_or(NONE);
    let characters: Vec<_> = (0..=u8::MAX).flat_map(|byte| point(byte).to_le_bytes()).collect();
    // Searching the code for each character would add to every user's build.
    let mut by_point = [0; 0x460];
    for byte in (0..=u8::MAX).rev() {
        if let Some(place) = by_point.get_mut(usize::from(point(byte))) {
            *place = byte;
        }
    }
    by_point[usize::from(b'$')] = code.encode('$').unwrap_or(0);
    let bytes = [&by_point[..0x100], &by_point[0x400..]].concat();
    let (characters, bytes) = (Literal::byte_string(&characters), Literal::byte_string(&bytes));
    quote!(Encoding::Table(&Table { characters: *#characters, bytes: *#bytes }))
}
