//! An enum of a spec file, and its methods.

use metka_spec::Spec;
use metka_spec::form::Unit;
use metka_spec::model::{Enum, Field, UNKNOWN, Value, Variant};
use proc_macro2::TokenStream;
use quote::quote;

use super::enum_codec::literal;
use super::types::{integer, public};
use super::{Emitter, Holder, docs, number, optional, tolerant};
use crate::names;

/// The bits of the enum's widest value. For an open enum that may be whatever one of its fields holds.
fn widest(choice: &Enum, spec: &Spec) -> usize {
    let own = choice.variants.iter().map(|variant| match &variant.value {
        Value::Number(number) => {
            (i128::BITS - (*number).max(!number).leading_zeros()) as usize
                + usize::from(choice.is_signed())
        }
        Value::Text(text) => 8 * text.chars().count(),
        Value::Bytes(bytes) => 8 * bytes.len(),
    });
    let fields = spec.fields().map(|(_, field)| field);
    let held = |field: &Field| match field.form.storage.unit {
        // A decimal digit is a little under 10/3 bits.
        Unit::Characters if !choice.is_text() => {
            ((field.length() * 10).div_ceil(3) + usize::from(choice.is_signed())).min(64)
        }
        _ => field.width(),
    };
    let used = fields.filter(|field| choice.open && field.type_name() == Some(&choice.about.name));
    own.chain(used.map(held)).max().unwrap_or(0)
}

impl Emitter {
    pub(super) fn define_enum(&self, choice: &Enum, spec: &Spec) -> TokenStream {
        let (metka, target, derives) = (&self.metka, public(&choice.about), self.derives());
        let bits = widest(choice, spec);
        let length = number(bits / 8);
        let held = if choice.is_text() {
            quote!(#metka::Text<#length>)
        } else {
            integer(choice.is_signed(), bits)
        };
        let methods = enum_methods(choice, &held);
        let unknown = choice.open.then(|| Holder { variant: names::ident(UNKNOWN), held });
        let variants = choice.variants.iter().map(|variant| {
            let docs = docs::of(&variant.about, &docs::stored_as(&variant.value));
            let name = names::ident(&variant.about.name);
            let own_name = &variant.about.name;
            let label = variant.label.iter().filter(|label| *label != own_name);
            quote!(#docs #(#[serde(rename = #label, alias = #own_name)])* #name)
        });
        let kept = unknown
            .as_ref()
            .map(|Holder { variant, held }| quote!(#[doc = " Any other value."] #variant(#held)));
        let sort =
            if unknown.is_some() { "other values are kept" } else { "other values are errors" };
        let (name, docs) = (&target.name, docs::of(&choice.about, sort));
        let growing = unknown.as_ref().map(|_| &self.growing);
        let (codec, tolerant) = (self.enum_codec(choice, &target, unknown.as_ref()), tolerant());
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

fn enum_methods(choice: &Enum, number: &TokenStream) -> TokenStream {
    let variants: Vec<_> = choice.variants.iter().map(|x| names::ident(&x.about.name)).collect();
    let values: Vec<_> = choice.variants.iter().map(|x| literal(&x.value)).collect();
    let names = choice.variants.iter().map(|variant| &variant.about.name);
    let natives =
        choice.variants.iter().map(|x| optional(x.about.natives.first().map(|x| &x.name)));
    let other: Vec<_> = choice.open.then(|| names::ident(UNKNOWN)).into_iter().collect();
    let (some, none) = (quote!(::core::option::Option::Some), optional(None::<bool>));
    let value = match (choice.is_text(), choice.open) {
        (true, true) => quote! {
            /// The stored text, unless it is an unknown one.
            pub const fn value(self) -> ::core::option::Option<&'static str> {
                match self { #(Self::#variants => #some(#values),)* #(Self::#other(_) => #none,)* }
            }
        },
        (true, false) => quote! {
            /// The stored text.
            pub const fn value(self) -> &'static str {
                match self { #(Self::#variants => #values,)* }
            }
        },
        (false, _) => {
            quote! {
                /// The stored number.
                pub const fn value(self) -> #number {
                    match self { #(Self::#variants => #values,)* #(Self::#other(other) => other,)* }
                }
            }
        }
    };
    let unknown_name = UNKNOWN;
    let given = if choice.is_text() { quote!(&str) } else { number.clone() };
    let labels = choice.variants.iter().map(Variant::shown);
    let label = choice.variants.iter().any(|variant| variant.label.is_some()).then(|| {
        quote! {
            /// The label of the variant, or else its name.
            pub const fn label(self) -> &'static str {
                match self { #(Self::#variants => #labels,)* #(Self::#other(_) => #unknown_name,)* }
            }
        }
    });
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

        #label
        #value

        /// The named variant that is stored so.
        #[allow(unreachable_patterns)]
        pub fn from_value(value: #given) -> ::core::option::Option<Self> {
            match value { #(#values => #some(Self::#variants),)* _ => #none }
        }
    }
}
