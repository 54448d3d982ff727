//! Stands in for the items of a derive that has failed, so that their users add no errors.
//!
//! The error is emitted as a type, and every item here is made of that type.

use std::collections::BTreeSet;

use metka_spec::Spec;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Ident};

use super::attribute::{Attribute, Places};
use crate::emit::error_type;
use crate::{file, names};

/// The fields that the type would have had.
#[derive(Default)]
struct Fields {
    all: BTreeSet<String>,
    /// The sub-fields, which have methods.
    inner: BTreeSet<String>,
    has_default: bool,
}

fn name_in(attribute: &mut Attribute<'_>) -> Option<String> {
    Some(attribute.take_text("name").ok()??.value())
}

fn fields(input: &DeriveInput) -> Fields {
    let (mut found, places, span) = (Fields::default(), Places::default(), input.ident.span());
    let Data::Struct(data) = &input.data else { return found };
    for member in &data.fields {
        let mut attribute = Attribute::of(&member.attrs, "field", span, &places).ok();
        let name = attribute.as_mut().and_then(name_in);
        found.all.extend(name.or(member.ident.as_ref().map(|ident| ident.unraw().to_string())));
        found.inner.extend(attribute.iter_mut().flat_map(|x| &mut x.fields).filter_map(name_in));
    }
    if let Ok(mut attribute) = Attribute::of(&input.attrs, "layout", span, &places) {
        found.has_default = attribute.has("default");
        found.all.extend(attribute.fields.iter_mut().filter_map(name_in));
        let name = name_in(&mut attribute).unwrap_or_else(|| input.ident.unraw().to_string());
        let source =
            attribute.take_text("spec").ok().flatten().and_then(|path| file::read(&path).ok());
        let spec = source.and_then(|(source, _)| Spec::parse(&source).ok());
        for field in
            spec.iter().filter_map(|spec| spec.layout(&name)).flat_map(|layout| &layout.fields)
        {
            if field.parent.is_some() { &mut found.inner } else { &mut found.all }
                .insert(field.about.name.clone());
        }
    }
    let is_name =
        |name: &String| name != "_" && syn::parse_str::<Ident>(&format!("r#{name}")).is_ok();
    found.inner.retain(is_name);
    found.all = found.all.into_iter().filter(is_name).chain(found.inner.clone()).collect();
    found
}

pub(super) fn of(input: &DeriveInput, metka: &syn::Path, error: syn::Error) -> TokenStream {
    let DeriveInput { ident: name, vis, generics, .. } = input;
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let mut errors = error.into_iter();
    let (first, failed) =
        (errors.next().as_ref().map(error_type), format_ident!("__{}Error", name));
    let errors = errors.map(syn::Error::into_compile_error);
    let (view, view_mut) = (names::view(name), names::view_mut(name));
    let Fields { all, inner, has_default } = fields(input);
    let constants: BTreeSet<_> = all.iter().map(|name| names::constant(name)).collect();
    let (getters, setters) =
        (inner.iter().map(|x| names::ident(x)), inner.iter().map(|x| names::setter(x)));
    let result = |value| quote!(::core::result::Result<#value, #metka::Error>);
    let (value, bytes, any) = (result(quote!(Self)), result(quote!(#failed)), quote!(#failed::ANY));
    let default = has_default.then(|| {
        quote!(impl #parameters ::core::default::Default for #name #arguments #bounds {
            fn default() -> Self { #any }
        })
    });
    quote! {
        #vis type #failed = #first;
        #(#errors)*
        #vis type #view<'a> = #failed;
        #vis type #view_mut<'a> = #failed;

        #[allow(dead_code, missing_docs)]
        impl #parameters #name #arguments #bounds {
            #(pub const #constants: #metka::Field = #any;)*
            #(
                pub fn #getters(&self) -> #failed { #any }
                pub fn #setters(&mut self, _: #failed) -> #failed { #any }
            )*
        }

        impl #parameters #metka::Layout for #name #arguments #bounds {
            const SIZE: usize = #any;
            const DESCRIPTION: &'static #metka::Description = #any;
            const __SHAPE: #metka::__private::Shape = #any;
            type Bytes = #failed;
            type View<'view> = #failed;
            fn from_bytes(_: &[u8]) -> #value { #any }
            fn to_bytes(&self) -> #bytes { #any }
            fn view(_: &#failed) -> #failed { #any }
        }

        impl #parameters #metka::Word for #name #arguments #bounds {
            type Integer = #failed;
        }

        #default
    }
}
