//! The structs of a spec file's messages, and the enums of their cases.

use metka_spec::Spec;
use metka_spec::form::Role;
use metka_spec::model::{Case, Cases, Element, Field, Message, Part, VariableKind, WhenAbsent};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::serial::is_bytes;
use super::{CaseBinding, ElementBinding, Owner, PartBinding};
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

fn derives() -> TokenStream {
    let tolerant = tolerant();
    quote! {
        #tolerant
        #[allow(clippy::large_enum_variant, clippy::struct_field_names, clippy::struct_excessive_bools)]
        #[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::cmp::PartialEq, ::core::cmp::Eq)]
    }
}

impl Types<'_> {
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

    fn member(&self, message: &Message, index: usize, binding: &PartBinding<'_>) -> TokenStream {
        let (metka, PartBinding { part, member, padding, .. }) = (&self.emitter.metka, binding);
        let is_computed = message.is_computed(index);
        let (docs, kind) = (
            docs::of(&part.about, &docs::of_part(part, is_computed)),
            self.member_type(message, index),
        );
        let padding_docs = format!(" The padding after `{}`.", part.about.name);
        let (member, padding) = (member.iter(), padding.iter());
        quote! {
            #(#docs pub #member: #kind,)*
            #(#[doc = #padding_docs] pub #padding: #metka::message::Padding<'a>,)*
        }
    }

    fn message(&self, message: &Message) -> TokenStream {
        let owner =
            Owner { name: names::ident(&message.about.name), borrows: message.outline.borrows };
        let bind = |part| PartBinding {
            part,
            value: self.bind(&part.element, &quote!('_)),
            member: part.has_member().then(|| names::ident(&part.about.name)),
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
        let (name, derives, docs) =
            (owner.with_lifetime(&quote!('a)), derives(), docs::of(&message.about, "a message"));
        let (default, new) =
            (self.emitter.message_default(&owner, &parts), self.constructor(message, &owner));
        let serialize = self.emitter.serialize_message(message, &owner);
        let codec = self.emitter.message(message, &owner, &parts);
        quote!(#docs #derives pub struct #name { #(#members)* } #default #new #serialize #codec #(#cases)*)
    }

    /// The parameter of `new` for a part, and the member that is made of it.
    fn parameter(&self, message: &Message, index: usize) -> Option<(TokenStream, TokenStream)> {
        let part = &message.parts[index];
        let (name, field) = (names::ident(&part.about.name), part.element.field());
        let has_default = |field: &Field| {
            !field.is_stored() || field.default.is_some() || field.form.role == Role::Reserved
        };
        let kind = self.member_type(message, index);
        match (&part.condition, message.is_computed(index)) {
            (Some(_), true) if part.check.is_some() => Some((
                quote!(#name: bool),
                quote!(#name: #name.then(::core::default::Default::default)),
            )),
            _ if part.view.is_some() => None,
            (_, true) => None,
            (None, _) if part.repeat.is_none() && field.is_some_and(has_default) => None,
            (None, _) if part.repeat.is_some() || (field.is_none() && !is_bytes(&part.element)) => {
                Some((
                    quote!(#name: impl ::core::convert::Into<#kind>),
                    quote!(#name: #name.into()),
                ))
            }
            _ => Some((quote!(#name: #kind), quote!(#name))),
        }
    }

    fn constructor(&self, message: &Message, owner: &Owner) -> TokenStream {
        let given = (0..message.parts.len()).filter_map(|index| self.parameter(message, index));
        // A length with the same condition as its part is there if that part is.
        let paired = message.parts.iter().flat_map(|part| {
            let paired = part.solutions.iter().filter(|x| x.when_absent == WhenAbsent::Absent);
            paired.map(move |solution| {
                let [target, part] = [&message.parts[solution.target.part], part]
                    .map(|x| names::ident(&x.about.name));
                quote!(new.#target = new.#part.is_some().then(::core::default::Default::default);)
            })
        });
        let (parameters, members): (Vec<_>, Vec<_>) = given.unzip();
        let (name, lifetime, tolerant) =
            (owner.with_lifetime(&quote!('a)), owner.borrows.then(|| quote!(<'a>)), tolerant());
        quote! {
            #tolerant
            #[allow(unused_mut, clippy::let_and_return)]
            #[allow(clippy::too_many_arguments, clippy::needless_update, clippy::fn_params_excessive_bools)]
            impl #lifetime #name {
                /// A new message, from its parts that are not computed and have no default.
                pub fn new(#(#parameters),*) -> Self {
                    let mut new = Self { #(#members,)* ..::core::default::Default::default() };
                    #(#paired)*
                    new
                }
            }
        }
    }

    /// The case whose default holds the fewest levels of messages, and so comes to an end.
    fn shallowest<'c>(&self, cases: &'c Cases) -> Option<&'c Case> {
        let mut ended: Vec<&str> = Vec::new();
        for _ in &self.spec.messages {
            let ends = |element: &Element| !matches!(element, Element::Message(name, _) if !ended.contains(&name.as_str()));
            if let Some(case) = cases.all().find(|case| ends(&case.element)) {
                return Some(case);
            }
            let part_ends = |part: &Part| {
                let is_empty =
                    part.condition.is_some() || part.repeat.is_some() || part.view.is_some();
                is_empty || part.element.alternatives().into_iter().any(ends)
            };
            let messages = self.spec.messages.iter().filter(|x| x.parts.iter().all(part_ends));
            ended = messages.map(|x| x.about.name.as_str()).collect();
        }
        None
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
            let (docs, variant, kind) = (docs::of_case(case), variant(case), held(case));
            quote!(#docs #variant(#kind))
        });
        let serialize = self.emitter.serialize_cases(cases, &owner);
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
        let first = first.or_else(|| self.shallowest(cases));
        let (first, derives) = (variant(first.unwrap_or(&cases.cases[0])), derives());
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
            #serialize
            #codec
        }
    }
}
