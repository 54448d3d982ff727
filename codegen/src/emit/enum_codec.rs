//! An enum as the type of a field.

use metka_spec::model::{Enum, Value};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Emitter, Holder, Target, err, ok, optional, tolerant};
use crate::names;

pub(super) fn literal(value: &Value) -> Literal {
    match value {
        Value::Number(number) => Literal::i128_unsuffixed(*number),
        Value::Text(text) => Literal::string(text),
        Value::Bytes(bytes) => Literal::byte_string(bytes),
    }
}

impl Emitter {
    pub(crate) fn enum_codec(
        &self,
        choice: &Enum,
        target: &Target,
        unknown: Option<&Holder>,
    ) -> TokenStream {
        let Self { metka, private, .. } = self;
        let variants: Vec<_> =
            choice.variants.iter().map(|x| names::ident(&x.about.name)).collect();
        let values: Vec<_> = choice.variants.iter().map(|x| literal(&x.value)).collect();
        let known = variants.iter().map(|variant| ok(quote!(Self::#variant)));
        let (other, held) = unknown.map(|x| (&x.variant, &x.held)).unzip();
        let otherwise = |kept: TokenStream| match other {
            Some(other) => ok(quote!(Self::#other(#kept))),
            None => err(quote!(#metka::Error::new(#metka::ErrorKind::Value))),
        };
        let other: Vec<_> = other.into_iter().collect();
        let operand = quote!(#private::message::Operand);
        let (shape, read, write, term) = if choice.is_text() {
            let kept = optional(held.map(|held| quote!(<#held>::CAPACITY)));
            let otherwise = otherwise(quote!(#metka::Text::of(text)));
            (
                quote!(Texts { values: &[#(#values),*], kept: #kept }),
                quote! {
                    let text = slot.any_text(bytes);
                    #(if text.spells(#values) { #known } else)* { #otherwise }
                },
                quote!(match self {
                    #(Self::#variants => slot.set_str(bytes, #values),)*
                    #(Self::#other(text) => slot.set_text(bytes, text.view()),)*
                }),
                quote!(match self {
                    #(Self::#variants => #operand::Literal(#values),)*
                    #(Self::#other(text) => #operand::Padded(text.view()),)*
                }),
            )
        } else {
            let (lowest, highest) = (choice.numbers().min(), choice.numbers().max());
            let kept =
                optional(held.map(|held| quote!((<#held>::MIN as i128, <#held>::MAX as i128))));
            let otherwise = otherwise(quote!(other as #held));
            let rest = if held.is_some() { quote!(other) } else { quote!(_) };
            let number = quote!(match *self {
                #(Self::#variants => #values,)*
                #(Self::#other(other) => other as i128,)*
            });
            (
                quote!(Numbers { values: (#lowest, #highest), kept: #kept }),
                quote!(match slot.number(bytes)? { #(#values => #known,)* #rest => #otherwise }),
                quote!(slot.set_number(bytes, #number)),
                quote!(#operand::Number(#number)),
            )
        };
        let (name, own_name, expected) = (&target.name, &choice.about.name, choice.expected());
        let (value, nothing, tolerant) =
            (self.result(quote!(Self)), self.result(quote!(())), tolerant());
        quote! {
            #tolerant
            #[automatically_derived]
            impl #private::Named for #name {
                const NAME: &'static str = #own_name;
                const SHAPE: #private::Shape = #private::Shape::#shape;
                const EXPECTED: &'static str = #expected;

                #[inline(always)]
                fn read(slot: &#private::Slot, bytes: &[u8]) -> #value {
                    #read
                }

                #[inline(always)]
                fn write(&self, slot: &#private::Slot, bytes: &mut [u8]) -> #nothing {
                    #write
                }
            }

            #[automatically_derived]
            impl #private::message::Choice for #name {
                #[inline]
                fn stored(&self) -> #operand<'_> {
                    #term
                }
            }

            #[automatically_derived]
            impl #private::message::Element<'_> for #name {}
        }
    }
}
