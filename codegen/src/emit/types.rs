//! The structs and families of a spec file.

use metka_spec::model::{About, Family, Field, Form, Layout, Spec, UNKNOWN};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::{Binding, Emitter, Holder, Members, Target, docs, number, tolerant};
use crate::names;

pub(super) fn integer(signed: bool, bits: usize) -> TokenStream {
    let sign = if signed { 'i' } else { 'u' };
    format_ident!("{sign}{}", bits.next_power_of_two().max(8)).into_token_stream()
}

pub(super) fn public(about: &About) -> Target {
    Target { name: names::ident(&about.name), visibility: syn::parse_quote!(pub) }
}

impl Emitter {
    pub(crate) fn spec(&self, spec: &Spec) -> TokenStream {
        let enums = spec.enums.iter().map(|choice| self.define_enum(choice));
        let layouts = spec.layouts.iter().map(|layout| self.define_layout(layout));
        let families = spec.families.iter().map(|family| self.define_family(family));
        quote!(#(#enums)* #(#layouts)* #(#families)*)
    }

    /// The smallest type that holds an element of the field.
    pub(crate) fn natural_type(&self, layout: &Layout, field: &Field) -> TokenStream {
        let (metka, length) = (&self.metka, number(field.width / 8));
        match &field.form {
            Form::Flag | Form::Marks(_) => quote!(bool),
            Form::Reserved if layout.words.is_none() => quote!([u8; #length]),
            Form::Bytes => quote!([u8; #length]),
            Form::Unsigned | Form::Reserved | Form::Rest { .. } => integer(false, field.width),
            Form::Signed => integer(true, field.width),
            Form::Digits(digits) if digits.plain => {
                integer(digits.sign.is_some(), digits.bits(field.width / 8))
            }
            Form::Digits(_) => quote!(#metka::Decimal),
            Form::Text(_) => quote!(#metka::Text<#length>),
            Form::Date => quote!(#metka::Date),
            Form::Blank => quote!(()),
            Form::Named { name, .. } => names::ident(name).into_token_stream(),
        }
    }

    fn serde_path(&self, item: &str) -> String {
        format!("{}::{item}", self.private.to_string().replace(' ', ""))
    }

    pub(super) fn derives(&self) -> TokenStream {
        let (private, serde, tolerant) = (&self.private, self.serde_path("serde"), tolerant());
        quote! {
            #tolerant
            #[derive(
                ::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
                #private::serde::Serialize, #private::serde::Deserialize,
            )]
            #[serde(crate = #serde, deny_unknown_fields)]
        }
    }

    fn define_layout(&self, layout: &Layout) -> TokenStream {
        let target = public(&layout.about);
        let bind = |field| Binding {
            layout,
            field,
            element: self.natural_type(layout, field),
            member: field.is_stored().then(|| names::ident(&field.about.name)),
            visibility: target.visibility.clone(),
        };
        let bindings: Vec<_> = layout.fields.iter().map(bind).collect();
        let stored = || bindings.iter().filter(|binding| binding.member.is_some());
        let members = stored().map(|binding| self.member(binding));
        let (member_names, defaults) = (stored().map(|x| &x.member), stored().map(default));
        let fillers = stored().filter_map(|binding| {
            let (name, value, default) =
                (filler(binding)?, binding.member_type(), default(binding));
            Some(quote!(fn #name() -> #value { #default }))
        });
        let (name, derives, tolerant) = (&target.name, self.derives(), tolerant());
        let docs = docs::of(&layout.about, &format!("size in bytes: {}", layout.size));
        let codec = self.layout(layout, &target, &bindings);
        quote! {
            #docs
            #derives
            pub struct #name {
                #(#members,)*
            }

            #[automatically_derived]
            impl ::core::default::Default for #name {
                fn default() -> Self {
                    Self { #(#member_names: #defaults),* }
                }
            }

            #tolerant
            impl #name {
                #(#fillers)*
            }

            #codec
        }
    }

    fn member(&self, binding: &Binding<'_>) -> TokenStream {
        let with = match (binding.is_bytes(), binding.field.count) {
            (true, None) => Some("hex"),
            (true, Some(_)) => Some("hex_array"),
            (false, count) => count.map(|_| "array"),
        };
        let with = with.map(|module| self.serde_path(module)).into_iter();
        let layout = &binding.layout.about.name;
        let filler = filler(binding).map(|name| format!("{layout}::{name}")).into_iter();
        let (name, value) = (&binding.member, binding.member_type());
        let docs = docs::of(&binding.field.about, &binding.position());
        quote!(#docs #(#[serde(with = #with)])* #(#[serde(default = #filler)])* pub #name: #value)
    }

    fn define_family(&self, family: &Family) -> TokenStream {
        let (metka, target, derives) = (&self.metka, public(&family.about), self.derives());
        let variants: Vec<_> = family.members.iter().map(|member| names::ident(member)).collect();
        let members = Members {
            tags: family.tags.iter().map(|tag| names::constant(tag)).collect(),
            known: (variants.iter())
                .map(|variant| Holder { variant: variant.clone(), held: variant.to_token_stream() })
                .collect(),
            unknown: family.open.then(|| names::ident(UNKNOWN)),
        };
        let (name, first, hex) = (&target.name, &variants[0], self.serde_path("hex"));
        let unknown = members.unknown.as_ref().map(|unknown| {
            quote! {
                /// The bytes, where the tag is that of no member.
                #unknown(#[serde(with = #hex)] [u8; <#first as #metka::Layout>::SIZE])
            }
        });
        let docs = docs::of(&family.about, &format!("chosen by `{}`", family.tags.join("` and `")));
        let variant_docs =
            variants.iter().map(|variant| format!(" The tag is that of `{variant}`."));
        let (codec, growing) = (self.family(family, &target, &members), &self.growing);
        quote! {
            #docs
            #derives
            #growing
            pub enum #name {
                #(#[doc = #variant_docs] #variants(#variants),)*
                #unknown
            }

            #[automatically_derived]
            impl ::core::default::Default for #name {
                fn default() -> Self {
                    Self::#first(::core::default::Default::default())
                }
            }

            #(
                #[automatically_derived]
                impl ::core::convert::From<#variants> for #name {
                    fn from(member: #variants) -> Self {
                        Self::#variants(member)
                    }
                }
            )*

            #codec
        }
    }
}

/// The function that gives a member without meaning when serde's input leaves it out.
fn filler(Binding { field, .. }: &Binding<'_>) -> Option<proc_macro2::Ident> {
    matches!(field.form, Form::Reserved | Form::Rest { .. })
        .then(|| format_ident!("__default_{}", field.about.name))
}

/// Reserved columns are spaces, and all else is empty or zero.
fn default(binding: &Binding<'_>) -> TokenStream {
    let (field, length) = (binding.field, number(binding.field.width / 8));
    let element = if binding.is_bytes() {
        let byte = field.code.encode(' ').filter(|_| field.form == Form::Reserved).unwrap_or(0);
        quote!([#byte; #length])
    } else {
        quote!(::core::default::Default::default())
    };
    field.count.map(number).map_or(element.clone(), |count| quote!([#element; #count]))
}
