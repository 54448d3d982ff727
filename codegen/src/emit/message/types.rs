//! The structs of a spec file's messages, and the enums of their cases.

use metka_spec::Spec;
use metka_spec::form::{Role, ValueType};
use metka_spec::model::{Case, Cases, Element, Message, Part, VariableKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::{CaseBinding, ElementBinding, Owner, PartBinding, forms};
use crate::emit::{Emitter, docs, tolerant};
use crate::names;

/// The types of one spec file.
struct Types<'a> {
    emitter: &'a Emitter,
    spec: &'a Spec,
}

impl Emitter {
    pub(in crate::emit) fn define_message(&self, message: &Message, spec: &Spec) -> TokenStream {
        Types { emitter: self, spec }.message(message)
    }
}

fn is_bytes(element: &Element) -> bool {
    match element {
        Element::Variable(variable) => variable.kind == VariableKind::Bytes,
        _ => element.field().is_some_and(|field| {
            field.count.is_none()
                && field.type_name().is_none()
                && matches!(field.signature().value, ValueType::Bytes(_))
        }),
    }
}

impl Types<'_> {
    fn derives(&self) -> TokenStream {
        let (private, serde, tolerant) =
            (&self.emitter.private, self.emitter.serde_path("serde"), tolerant());
        quote! {
            #tolerant
            #[allow(clippy::large_enum_variant, clippy::struct_field_names, clippy::struct_excessive_bools)]
            #[derive(
                ::core::fmt::Debug, ::core::clone::Clone, ::core::cmp::PartialEq, ::core::cmp::Eq,
                #private::serde::Serialize,
            )]
            #[serde(crate = #serde)]
        }
    }

    /// The type of an element, or for a field that of [`Binding::element`](crate::emit::Binding).
    fn element_type(&self, element: &Element, lifetime: &TokenStream) -> TokenStream {
        let metka = &self.emitter.metka;
        let named = |name: &str, borrows| {
            Owner { name: names::ident(name), borrows }.with_lifetime(lifetime)
        };
        match element {
            Element::Fixed(fixed) => self.emitter.natural_type(fixed.field()),
            Element::Variable(variable) => match variable.kind {
                VariableKind::Text => quote!(#metka::message::Str<#lifetime>),
                VariableKind::Bytes => quote!(&#lifetime [u8]),
                VariableKind::Number(_, false) => quote!(#metka::message::Varint<u64>),
                VariableKind::Number(_, true) => quote!(#metka::message::Varint<i64>),
            },
            Element::Message(name, true) => {
                let inner = named(name, true);
                quote!(#metka::message::Nested<#lifetime, #inner>)
            }
            Element::Layout(name)
            | Element::Rust(name)
            | Element::Message(name, false)
            | Element::Cases(Cases { name, .. }) => named(name, self.spec.outline(element).borrows),
        }
    }

    fn bind<'a>(&self, element: &'a Element, lifetime: &TokenStream) -> ElementBinding<'a> {
        let kind = self.element_type(element, lifetime);
        ElementBinding {
            element,
            kind,
            with: None,
            is_boxed: false,
            has_unseen_length: false,
            span: Span::call_site(),
        }
    }

    fn member_type(&self, message: &Message, index: usize) -> TokenStream {
        let (metka, part) = (&self.emitter.metka, &message.parts[index]);
        let value = self.bind(&part.element, &quote!('a)).value_type();
        let value = match (&part.view, &part.repeat) {
            _ if !part.is_stored() => return quote!(bool),
            _ if message.is_computed(index) => quote!(#metka::message::Computed<#value>),
            (Some(_), Some(_)) => quote!(#metka::message::ListView<'a, #value>),
            (Some(_), None) => quote!(#metka::message::View<'a, #value>),
            (None, Some(_)) => quote!(#metka::message::List<'a, #value>),
            (None, None) => value,
        };
        if part.condition.is_some() { quote!(::core::option::Option<#value>) } else { value }
    }

    /// The attribute for an element that serde does not take as it is. `is_plain` says that its
    /// member is only that element, or an `Option` of it.
    fn serde_attribute(
        &self,
        element: &Element,
        is_plain: bool,
        is_conditional: bool,
    ) -> Option<TokenStream> {
        let function = match element.field() {
            Some(field) if !field.is_stored() => {
                self.emitter.serde_path("message::present_or_null")
            }
            _ if is_bytes(element) => self.emitter.serde_path("message::as_hex"),
            field => {
                self.emitter.serde_with(field.filter(|_| is_plain)?, is_conditional)?
                    + "::serialize"
            }
        };
        Some(quote!(#[serde(serialize_with = #function)]))
    }

    fn member(&self, message: &Message, index: usize, binding: &PartBinding<'_>) -> TokenStream {
        let (metka, PartBinding { part, member, padding, .. }) = (&self.emitter.metka, binding);
        let is_computed = message.is_computed(index);
        let serde = match part.view {
            Some(_) => Some(quote!(#[serde(skip)])),
            None => self.serde_attribute(
                &part.element,
                part.repeat.is_none() && !is_computed,
                part.condition.is_some(),
            ),
        };
        let (docs, kind) = (
            docs::of(&part.about, &docs::of_part(part, is_computed)),
            self.member_type(message, index),
        );
        let padding_docs = format!(" The padding after `{}`.", part.about.name);
        let is_zeros =
            format!("{}::message::Padding::is_zeros", quote!(#metka).to_string().replace(' ', ""));
        let (member, padding) = (member.iter(), padding.iter());
        quote! {
            #(#docs #serde pub #member: #kind,)*
            #(#[doc = #padding_docs] #[serde(skip_serializing_if = #is_zeros)] pub #padding: #metka::message::Padding<'a>,)*
        }
    }

    fn message(&self, message: &Message) -> TokenStream {
        let owner =
            Owner { name: names::ident(&message.about.name), borrows: message.outline.borrows };
        let bind = |part| PartBinding {
            part,
            value: self.bind(&part.element, &quote!('_)),
            member: (part.is_stored() || part.condition.is_some())
                .then(|| names::ident(&part.about.name)),
            padding: part.align.map(|_| names::ident(&part.padding_name())),
        };
        let parts: Vec<_> = message.parts.iter().map(bind).collect();
        let members =
            parts.iter().enumerate().map(|(index, binding)| self.member(message, index, binding));
        let cases = message.parts.iter().filter_map(|part| {
            if let Element::Cases(cases) = &part.element {
                Some(self.cases(message, part, cases))
            } else {
                None
            }
        });
        let (name, derives, docs) = (
            owner.with_lifetime(&quote!('a)),
            self.derives(),
            docs::of(&message.about, "a message"),
        );
        let (default, new) = (
            self.emitter.message_default(&owner, &parts),
            self.constructor(message, &owner, &parts),
        );
        let codec = self.emitter.message(message, &owner, &parts);
        quote!(#docs #derives pub struct #name { #(#members)* } #default #new #codec #(#cases)*)
    }

    fn constructor(
        &self,
        message: &Message,
        owner: &Owner,
        parts: &[PartBinding<'_>],
    ) -> TokenStream {
        let given = parts.iter().enumerate().filter_map(
            |(index, PartBinding { part, value, member, .. })| {
                let field = forms::binding(value, None).map(|binding| binding.field);
                let is_plain = part.condition.is_none() && part.repeat.is_none();
                let has_default = is_plain
                    && field.is_some_and(|x| x.default.is_some() || x.form.role == Role::Reserved);
                let member = member.as_ref().filter(|_| {
                    !has_default && part.view.is_none() && !message.is_computed(index)
                })?;
                let is_converted =
                    part.repeat.is_some() || (field.is_none() && !is_bytes(&part.element));
                let kind = self.member_type(message, index);
                Some(if is_converted && part.condition.is_none() {
                    (
                        quote!(#member: impl ::core::convert::Into<#kind>),
                        quote!(#member: #member.into()),
                    )
                } else {
                    (quote!(#member: #kind), quote!(#member))
                })
            },
        );
        let (parameters, members): (Vec<_>, Vec<_>) = given.unzip();
        let (name, lifetime, tolerant) =
            (owner.with_lifetime(&quote!('a)), owner.borrows.then(|| quote!(<'a>)), tolerant());
        quote! {
            #tolerant
            #[allow(clippy::too_many_arguments, clippy::needless_update, clippy::fn_params_excessive_bools)]
            impl #lifetime #name {
                /// A new message, from its parts that are not computed and have no default.
                pub fn new(#(#parameters),*) -> Self {
                    Self { #(#members,)* ..::core::default::Default::default() }
                }
            }
        }
    }

    fn cases(&self, message: &Message, part: &Part, cases: &Cases) -> TokenStream {
        let owner = Owner {
            name: names::ident(&cases.name),
            borrows: self.spec.outline(&part.element).borrows,
        };
        let (name, lifetime) =
            (owner.with_lifetime(&quote!('a)), owner.borrows.then(|| quote!(<'a>)));
        let variant = |case: &Case| -> Ident { names::ident(&case.variant()) };
        let held = |case: &Case| self.bind(&case.element, &quote!('a)).value_type();
        let variants = cases.all().map(|case| {
            let (docs, serde) =
                (docs::of_case(case), self.serde_attribute(&case.element, true, false));
            let (variant, kind, own_name) = (variant(case), held(case), &case.name);
            quote!(#docs #[serde(rename = #own_name)] #variant(#serde #kind))
        });
        let named = cases
            .all()
            .filter(|case| matches!(case.element, Element::Layout(_) | Element::Message(..)));
        let conversions = named.map(|case| {
            let (variant, kind) = (variant(case), held(case));
            quote! {
                #[automatically_derived]
                impl #lifetime ::core::convert::From<#kind> for #name {
                    fn from(case: #kind) -> Self {
                        Self::#variant(case)
                    }
                }
            }
        });
        let bind = |case| CaseBinding {
            variant: variant(case),
            name: case.name.clone(),
            value: Some(self.bind(&case.element, &quote!('_))),
            values: &case.values,
            is_default: case.is_default,
        };
        let codec = self.emitter.cases(&owner, &cases.all().map(bind).collect::<Vec<_>>());
        let first = cases.all().find(|case| !matches!(case.element, Element::Message(_, true)));
        let (first, derives) = (variant(first.unwrap_or(&cases.cases[0])), self.derives());
        let docs = format!(" The cases of `{}` in a `{}`.", part.about.name, message.about.name);
        quote! {
            #[doc = #docs]
            #derives
            pub enum #name { #(#variants,)* }

            #[automatically_derived]
            impl #lifetime ::core::default::Default for #name {
                fn default() -> Self {
                    Self::#first(::core::default::Default::default())
                }
            }

            #(#conversions)*
            #codec
        }
    }
}
