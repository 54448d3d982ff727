//! An enum of a spec file, and its methods.

use metka_spec::model::{Enum, UNKNOWN, Value};
use proc_macro2::TokenStream;
use quote::quote;

use super::choice::literal;
use super::types::{integer, public};
use super::{Emitter, Holder, docs, number, optional, tolerant};
use crate::names;

impl Emitter {
    pub(super) fn define_enum(&self, choice: &Enum) -> TokenStream {
        let (metka, target, derives) = (&self.metka, public(&choice.about), self.derives());
        let unknown = choice.unknown.map(|bits| {
            let length = number(bits / 8);
            let held =
                if choice.is_text() { quote!(#metka::Text<#length>) } else { integer(false, bits) };
            Holder { variant: names::ident(UNKNOWN), held }
        });
        let variants = choice.variants.iter().map(|variant| {
            let docs = docs::of(&variant.about, &docs::stored_as(&variant.value));
            let name = names::ident(&variant.about.name);
            quote!(#docs #name)
        });
        let kept = unknown
            .as_ref()
            .map(|Holder { variant, held }| quote!(#[doc = " Any other value."] #variant(#held)));
        let sort =
            if unknown.is_some() { "other values are kept" } else { "other values are errors" };
        let (name, docs) = (&target.name, docs::of(&choice.about, sort));
        let growing = unknown.as_ref().map(|_| &self.growing);
        let methods = enum_methods(choice, unknown.as_ref());
        let (codec, tolerant) = (self.choice(choice, &target, unknown.as_ref()), tolerant());
        quote! {
            #docs
            #derives
            #[derive(::core::default::Default)]
            #growing
            pub enum #name {
                #[default]
                #(#variants,)*
                #kept
            }

            #tolerant
            impl #name {
                #methods
            }

            #codec
        }
    }
}

fn enum_methods(choice: &Enum, unknown: Option<&Holder>) -> TokenStream {
    let variants: Vec<_> = choice.variants.iter().map(|x| names::ident(&x.about.name)).collect();
    let values: Vec<_> = choice.variants.iter().map(|x| literal(&x.value)).collect();
    let names = choice.variants.iter().map(|variant| &variant.about.name);
    let natives =
        choice.variants.iter().map(|x| optional(x.about.natives.first().map(|x| &x.name)));
    let other: Vec<_> = unknown.iter().map(|holder| &holder.variant).collect();
    let (some, none) = (quote!(::core::option::Option::Some), optional(None::<bool>));
    let value = match (choice.is_text(), unknown) {
        (true, Some(_)) => quote! {
            /// The stored text, unless it is an unknown one.
            pub const fn value(self) -> ::core::option::Option<&'static str> {
                match self { #(Self::#variants => #some(#values),)* #(Self::#other(_) => #none,)* }
            }
        },
        (true, None) => quote! {
            /// The stored text.
            pub const fn value(self) -> &'static str {
                match self { #(Self::#variants => #values,)* }
            }
        },
        (false, _) => {
            let number = number_type(choice);
            quote! {
                /// The stored number.
                pub const fn value(self) -> #number {
                    match self { #(Self::#variants => #values,)* #(Self::#other(other) => other,)* }
                }
            }
        }
    };
    let unknown_name = UNKNOWN;
    let given = if choice.is_text() { quote!(&str) } else { number_type(choice) };
    quote! {
        /// Every named value.
        pub const ALL: &'static [Self] = &[#(Self::#variants),*];

        /// The name of the variant.
        pub const fn name(self) -> &'static str {
            match self { #(Self::#variants => #names,)* #(Self::#other(_) => #unknown_name,)* }
        }

        /// Its name in the source document; the first, if there are several.
        pub const fn native(self) -> ::core::option::Option<&'static str> {
            match self { #(Self::#variants => #natives,)* #(Self::#other(_) => #none,)* }
        }

        #value

        /// The named variant that is stored so.
        #[allow(unreachable_patterns)]
        pub fn from_value(value: #given) -> ::core::option::Option<Self> {
            match value { #(#values => #some(Self::#variants),)* _ => #none }
        }
    }
}

fn number_type(choice: &Enum) -> TokenStream {
    let bits = choice.variants.iter().filter_map(|variant| match variant.value {
        Value::Number(number) => Some(number.checked_ilog2()? as usize + 1),
        Value::Text(_) => None,
    });
    integer(false, bits.chain(choice.unknown).max().unwrap_or(0))
}
