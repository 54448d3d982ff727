//! `Serialize` for the messages of a spec file. It gives what the interpreter gives, without views.

use metka_spec::form::ValueType;
use metka_spec::model::{Cases, Element, Message, VariableKind};
use proc_macro2::TokenStream;
use quote::quote;

use super::Owner;
use crate::emit::Emitter;
use crate::names;

pub(super) fn is_bytes(element: &Element) -> bool {
    match element {
        Element::Variable(variable) => variable.kind == VariableKind::Bytes,
        _ => element.field().is_some_and(|field| {
            let is_scalar = field.count.is_none() && field.type_name().is_none();
            is_scalar && matches!(field.signature().value, ValueType::Bytes(_))
        }),
    }
}

impl Emitter {
    /// What is serialized for `value`, which is a reference. `is_plain` says that it is only one
    /// element, or an `Option` of it.
    fn serialized(
        &self,
        element: &Element,
        value: TokenStream,
        is_plain: bool,
        is_conditional: bool,
    ) -> TokenStream {
        let private = &self.private;
        match element.field() {
            Some(field) if !field.is_stored() => quote!(&(#value).then_some(true)),
            _ if is_bytes(element) => quote!(&#private::message::InHex(#value)),
            Some(field)
                if is_plain && let Some(format) = self.serde_with(field, is_conditional) =>
            {
                let format: TokenStream = format.parse().expect("it is a path");
                quote!(&#format::of(#value))
            }
            _ => value,
        }
    }

    fn serialize_impl(&self, owner: &Owner, body: &TokenStream) -> TokenStream {
        let (private, name) = (&self.private, owner.with_lifetime(&quote!('_)));
        quote! {
            #[automatically_derived]
            impl #private::serde::Serialize for #name {
                #[allow(unused_mut, unused_imports)]
                fn serialize<__S: #private::serde::Serializer>(&self, serializer: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                    use #private::serde::ser::SerializeStruct as _;
                    #body
                }
            }
        }
    }

    pub(super) fn serialize_message(&self, message: &Message, owner: &Owner) -> TokenStream {
        let (mut count, mut paddings, mut members) = (0_usize, Vec::new(), Vec::new());
        for (index, part) in message.parts.iter().enumerate().filter(|x| x.1.view.is_none()) {
            let (name, member) = (&part.about.name, names::ident(&part.about.name));
            if part.has_member() {
                let is_plain = part.repeat.is_none() && !message.is_computed(index);
                let value = self.serialized(
                    &part.element,
                    quote!(&self.#member),
                    is_plain,
                    part.condition.is_some(),
                );
                members.push(quote!(members.serialize_field(#name, #value)?;));
                count += 1;
            }
            if part.align.is_some() {
                let (name, member) = (part.padding_name(), names::ident(&part.padding_name()));
                members.push(quote!(if !self.#member.is_zeros() { members.serialize_field(#name, &self.#member)?; }));
                paddings.push(member);
            }
        }
        let name = &message.about.name;
        self.serialize_impl(
            owner,
            &quote! {
                let count = #count #(+ !self.#paddings.is_zeros() as usize)*;
                let mut members = serializer.serialize_struct(#name, count)?;
                #(#members)*
                members.end()
            },
        )
    }

    pub(super) fn serialize_cases(&self, cases: &Cases, owner: &Owner) -> TokenStream {
        let arms = (0_u32..).zip(cases.all()).map(|(index, case)| {
            let (variant, value) = (names::ident(&case.variant()), self.serialized(&case.element, quote!(value), true, false));
            let (owner, name) = (&cases.name, &case.name);
            quote!(Self::#variant(value) => serializer.serialize_newtype_variant(#owner, #index, #name, #value))
        });
        self.serialize_impl(owner, &quote!(match self { #(#arms,)* }))
    }
}
