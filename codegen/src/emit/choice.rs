//! An enum as the type of a field.

use metka_spec::model::{Enum, Value};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Emitter, Holder, Target, err, ok, optional};
use crate::names;

pub(super) fn literal(value: &Value) -> Literal {
    match value {
        Value::Number(number) => Literal::u64_unsuffixed(*number),
        Value::Text(text) => Literal::string(text),
    }
}

impl Emitter {
    pub(crate) fn choice(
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
        let most = choice.variants.iter().map(|variant| match &variant.value {
            Value::Number(number) => *number,
            Value::Text(text) => text.chars().count() as u64,
        });
        let most = Literal::u64_unsuffixed(most.max().unwrap_or(0));
        let (other, held) = unknown.map(|x| (&x.variant, &x.held)).unzip();
        let otherwise = |kept: TokenStream| match other {
            Some(other) => ok(quote!(Self::#other(#kept))),
            None => err(quote!(#metka::Error::new(#metka::ErrorKind::Value))),
        };
        let other = other.into_iter();
        let (shape, read, write) = if choice.is_text() {
            let kept = optional(held.map(|held| quote!(<#held>::CAPACITY)));
            let otherwise = otherwise(quote!(#metka::Text::of(text)));
            (
                quote!(Texts { longest: #most, kept: #kept }),
                quote! {
                    let text = slot.any_text(bytes);
                    #(if text.spells(#values) { #known } else)* { #otherwise }
                },
                quote!(match self {
                    #(Self::#variants => slot.set_str(bytes, #values),)*
                    #(Self::#other(text) => slot.set_text(bytes, text.view()),)*
                }),
            )
        } else {
            let kept = optional(held.map(|held| quote!(<#held>::MAX as u64)));
            let otherwise = otherwise(quote!(other as #held));
            let rest = if held.is_some() { quote!(other) } else { quote!(_) };
            (
                quote!(Numbers { largest: #most, kept: #kept }),
                quote!(match slot.number(bytes)? { #(#values => #known,)* #rest => #otherwise }),
                quote!(slot.set_number(bytes, match *self {
                    #(Self::#variants => #values,)*
                    #(Self::#other(other) => other as u64,)*
                })),
            )
        };
        let shape = quote!(#private::Shape::#shape);
        self.part(
            &choice.about,
            target,
            &shape,
            &choice.expected(),
            &self.part_access(&read, &write),
        )
    }
}
