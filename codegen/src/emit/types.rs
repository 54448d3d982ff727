//! The structs and families of a spec file.

use metka_spec::form::{FloatFormat, Role, ValueType};
use metka_spec::model::{About, Family, Field, Layout, UNKNOWN};
use metka_spec::{Code, Spec};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::{Binding, Emitter, Holder, Members, Target, docs, number, tolerant};
use crate::names;

pub(super) fn integer(signed: bool, bits: usize) -> TokenStream {
    let sign = if signed { 'i' } else { 'u' };
    format_ident!("{sign}{}", bits.next_power_of_two().max(8)).into_token_stream()
}

pub(crate) fn float_type(format: FloatFormat) -> TokenStream {
    match format {
        FloatFormat::F32 => quote!(F32),
        FloatFormat::F64 => quote!(F64),
        FloatFormat::Ibm32 => quote!(Ibm32),
        FloatFormat::Ibm64 => quote!(Ibm64),
        FloatFormat::VaxF => quote!(VaxF),
        FloatFormat::VaxD => quote!(VaxD),
        FloatFormat::VaxG => quote!(VaxG),
    }
}

pub(super) fn public(about: &About) -> Target {
    Target { name: names::ident(&about.name), visibility: syn::parse_quote!(pub) }
}

impl Emitter {
    pub(crate) fn spec(&self, spec: &Spec) -> TokenStream {
        let enums = spec.enums.iter().map(|choice| self.define_enum(choice, spec));
        let layouts = spec.layouts.iter().map(|layout| self.define_layout(layout));
        let families = spec.families.iter().map(|family| self.define_family(family));
        let messages = spec.messages.iter().map(|message| self.define_message(message, spec));
        quote!(#(#enums)* #(#layouts)* #(#families)* #(#messages)*)
    }

    /// The smallest type that holds an element of the field.
    pub(crate) fn natural_type(&self, field: &Field) -> TokenStream {
        let metka = &self.metka;
        if let Some(name) = field.type_name() {
            return names::ident(name).into_token_stream();
        }
        match field.signature().value {
            ValueType::Nothing => quote!(()),
            ValueType::Flag => quote!(bool),
            ValueType::Integer { signed, bits } => integer(signed, bits),
            ValueType::Decimal => quote!(#metka::Decimal),
            ValueType::Float(format) => {
                let name = float_type(format);
                quote!(#metka::float::#name)
            }
            ValueType::Text(length) => {
                let length = number(length);
                quote!(#metka::Text<#length>)
            }
            ValueType::Date => quote!(#metka::Date),
            ValueType::CalendarDate => quote!(#metka::CalendarDate),
            ValueType::Bytes(length) => {
                let length = number(length);
                quote!([u8; #length])
            }
        }
    }

    fn serde_format(&self, format: &str) -> String {
        format!("{}::<{format}>", self.serde_path("As"))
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
            element: self.natural_type(field),
            with: None,
            member: field.is_stored().then(|| names::ident(&field.about.name)),
            visibility: target.visibility.clone(),
        };
        let bindings: Vec<_> = layout.fields.iter().map(bind).collect();
        let stored = || bindings.iter().filter(|binding| binding.member.is_some());
        let members = stored().map(|binding| self.member(binding));
        let default = self.default_impl(&target, &bindings);
        let fillers = stored().filter_map(|binding| {
            let (name, value, default) =
                (filler(binding)?, binding.member_type(), self.default(binding));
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

            #default

            #tolerant
            impl #name {
                #(#fillers)*
            }

            #codec
        }
    }

    /// The format of a member that serde does not take as it is.
    pub(super) fn serde_with(&self, field: &Field, is_conditional: bool) -> Option<String> {
        let own = match field.signature().value {
            _ if field.type_name().is_some() => None,
            ValueType::Bytes(_) => Some("Hex".to_owned()),
            ValueType::Integer { bits: 65.., .. } => Some("Wide".to_owned()),
            ValueType::Text(_) => {
                (Code::all().iter().position(|code| code.name == field.code.name))
                    .filter(|_| field.code.name != Code::ascii().name)
                    .map(|index| format!("InCode<{index}>"))
            }
            _ => None,
        };
        let mut format = self.serde_path(&own.or(field.count.map(|_| "Plain".to_owned()))?);
        let outers = [
            (field.is_optional(), "Maybe"),
            (field.count.is_some(), "Array"),
            (is_conditional, "Maybe"),
        ];
        for (applies, outer) in outers {
            if applies {
                format = format!("{}<{format}>", self.serde_path(outer));
            }
        }
        Some(self.serde_format(&format))
    }

    fn member(&self, binding: &Binding<'_>) -> TokenStream {
        let with = self.serde_with(binding.field, false).into_iter();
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
            tags: family.tags.clone(),
            span: Span::call_site(),
            known: (variants.iter())
                .map(|variant| Holder { variant: variant.clone(), held: variant.to_token_stream() })
                .collect(),
            unknown: family.open.then(|| names::ident(UNKNOWN)),
        };
        let (name, first, hex) =
            (&target.name, &variants[0], self.serde_format(&self.serde_path("Hex")));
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

/// The function that gives a member which serde's input may leave out.
fn filler(Binding { field, .. }: &Binding<'_>) -> Option<proc_macro2::Ident> {
    (field.form.role == Role::Reserved || field.default.is_some() || field.is_optional())
        .then(|| format_ident!("__default_{}", field.about.name))
}
