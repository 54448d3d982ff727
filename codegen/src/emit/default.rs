//! The value of each member in a new record.

use metka_spec::Code;
use metka_spec::form::{Codec, Role, ValueType};
use metka_spec::model::DefaultValue;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::{Binding, Emitter, Target, optional};
use crate::names;

impl Emitter {
    pub(crate) fn default_impl(
        &self,
        Target { name, .. }: &Target,
        bindings: &[Binding<'_>],
    ) -> TokenStream {
        let members = bindings.iter().filter_map(|binding| {
            let member = binding.member.as_ref()?;
            let value = if binding.field.is_stored() { self.default(binding) } else { quote!(()) };
            Some(quote!(#member: #value))
        });
        quote! {
            #[automatically_derived]
            impl ::core::default::Default for #name {
                fn default() -> Self {
                    Self { #(#members),* }
                }
            }
        }
    }

    /// The field's `default`. Without one, reserved columns are spaces, and all else is empty or zero.
    pub(super) fn default(&self, binding: &Binding<'_>) -> TokenStream {
        let field = binding.field;
        let is_bytes =
            matches!(field.signature().value, ValueType::Bytes(_)) && field.type_name().is_none();
        let element = match &field.default {
            Some(value) if field.is_optional() => {
                optional(Some(self.given_default(binding, value)))
            }
            Some(value) => self.given_default(binding, value),
            None if is_bytes && !field.is_optional() && binding.with.is_none() => {
                let space =
                    field.code.encode_text(" ").ok().filter(|_| field.form.role == Role::Reserved);
                let fill = space.unwrap_or_else(|| vec![0]);
                let (unit, fill) = (fill.len(), Literal::byte_string(&fill));
                quote!(::core::array::from_fn(|index| #fill[index.rem_euclid(#unit)]))
            }
            None => quote!(::core::default::Default::default()),
        };
        if field.count.is_some() { quote!(::core::array::from_fn(|_| #element)) } else { element }
    }

    /// The spec has made sure that the field holds the value, so none of these fails.
    fn given_default(&self, binding: &Binding<'_>, value: &DefaultValue) -> TokenStream {
        let (metka, field, stored) = (&self.metka, binding.field, self.stored_type(binding));
        let value = match value {
            DefaultValue::Flag(flag) => flag.to_token_stream(),
            DefaultValue::Number(units, places)
                if field.signature().value == ValueType::Decimal =>
            {
                quote!(#metka::Decimal::new(#units, #places))
            }
            DefaultValue::Number(units, _) => Literal::i128_unsuffixed(*units).into_token_stream(),
            DefaultValue::Float(number) => {
                let natural = self.natural_type(field);
                quote!(<#stored as ::core::convert::From<_>>::from(<#natural>::from_f64(#number).unwrap_or_default()))
            }
            DefaultValue::Text(text) => {
                let code =
                    if let Codec::Text(_) = field.form.codec { field.code } else { Code::ascii() };
                let code = names::ident(&code.variant);
                quote!(#metka::Text::in_code(#text, #metka::Code::#code).unwrap_or_default())
            }
            DefaultValue::Bytes(bytes) => {
                let bytes = Literal::byte_string(bytes);
                quote!(*#bytes)
            }
            DefaultValue::Date(year, month, day) => {
                quote!(<#stored>::new(#year, #month, #day).unwrap_or_default())
            }
            DefaultValue::Variant(name) => {
                let variant = names::ident(name);
                quote!(<#stored>::#variant)
            }
        };
        let Some(convert) = self.conversion(binding, "from_stored") else { return value };
        let message = format!("the type of `{}` refuses its default", field.about.name);
        quote!(#convert(#value).expect(#message))
    }
}
