//! Spec files named in Rust source.

use metka_spec::model::Cases;
use metka_spec::{Builtin, Source, Spec};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::{LitStr, Path, Token};

use crate::emit::{Emitter, error_type};
use crate::{crate_path, names};

/// The text of a spec file, and the item that makes the compiler watch it.
pub(crate) fn read(path: &LitStr) -> syn::Result<(Source, TokenStream)> {
    let name = path.value();
    let whole = crate_path::manifest_folder().join(&name);
    let file = std::fs::File::open(&whole).map_err(|cause| {
        let cause = match cause.kind() {
            std::io::ErrorKind::NotFound => "there is no such file".to_owned(),
            _ => cause.to_string(),
        };
        let help = "the path is relative to the folder of the crate's Cargo.toml";
        syn::Error::new(path.span(), format!("cannot read {name}: {cause}\nhelp: {help}"))
    })?;
    let source =
        Source::from_reader(name, file).map_err(|error| syn::Error::new(path.span(), error))?;
    let whole = whole.to_string_lossy();
    Ok((
        source,
        quote!(
            const _: &[u8] = ::core::include_bytes!(#whole);
        ),
    ))
}

/// The spec, or one error that lists all its mistakes.
pub(crate) fn parse(path: &LitStr, source: &Source) -> syn::Result<Spec> {
    Spec::parse(source).map_err(|error| {
        let all: Vec<_> = error.all().map(ToString::to_string).collect();
        syn::Error::new(path.span(), all.join("\n\n"))
    })
}

pub(crate) fn layouts(input: TokenStream) -> syn::Result<TokenStream> {
    let arguments = |input: ParseStream<'_>| {
        let path: LitStr = input.parse()?;
        let mut metka = None;
        if input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            input.parse::<Token![crate]>()?;
            input.parse::<Token![=]>()?;
            metka = Some(input.parse::<Path>()?);
            input.parse::<Option<Token![,]>>()?;
        }
        Ok((path, metka))
    };
    let (path, metka) = arguments.parse2(input)?;
    let (source, watch) = read(&path)?;
    let items = match parse(&path, &source) {
        Ok(spec) => Emitter::new(metka.unwrap_or_else(crate_path::of_metka)).spec(&spec),
        Err(error) => error_stub(&error, &source),
    };
    Ok(quote!(#watch #items))
}

/// The names of the messages in a file that may have mistakes, and of the enums of their cases.
fn message_types(source: &Source) -> Vec<String> {
    let file: toml::Table = source.text().parse().unwrap_or_default();
    let mut types = Vec::new();
    for (name, message) in
        file.get("messages").and_then(toml::Value::as_table).into_iter().flatten()
    {
        let parts = message.get("parts").and_then(toml::Value::as_array).into_iter().flatten();
        let switches = parts.filter(|part| part.get("cases").is_some());
        let parts = switches.filter_map(|part| part.get("name")?.as_str());
        types.extend(parts.map(|part| Cases::name_of(name, part)));
        types.push(name.clone());
    }
    types
}

/// Makes each name of a spec that has a mistake an alias of the error.
fn error_stub(error: &syn::Error, source: &Source) -> TokenStream {
    let (mut given, messages) = (Spec::names_in(source), message_types(source));
    given.extend(messages.iter().cloned());
    given.sort_unstable();
    given.dedup();
    let types: Vec<syn::Ident> =
        given.iter().filter_map(|name| syn::parse_str(name).ok()).collect();
    let Some(first) = types.first() else { return error.to_compile_error() };
    let (error, failed) = (error_type(error), format_ident!("__{}Error", first));
    // Most messages borrow, and a spec with a mistake does not say which.
    let lifetimes =
        types.iter().map(|name| messages.iter().any(|x| name == x).then(|| quote!(<'a>)));
    let views = types.iter().flat_map(|name| [names::view(name), names::view_mut(name)]);
    let views = views.filter(|view| !types.contains(view));
    quote! {
        pub type #failed = #error;
        #(#[allow(non_camel_case_types)] pub type #types #lifetimes = #failed;)*
        #(#[allow(non_camel_case_types)] pub type #views<'a> = #failed;)*
    }
}

pub(crate) fn builtin(input: TokenStream) -> syn::Result<TokenStream> {
    let name: LitStr = syn::parse2(input)?;
    let refused = |message: String| syn::Error::new(name.span(), message);
    let parse = |name: &str| {
        let builtin = Builtin::named(name).or((name == "frames").then_some(Builtin::FRAMES));
        let builtin = builtin.ok_or_else(|| refused("no such spec".into()))?;
        Spec::parse(&builtin.source()).map_err(|error| refused(error.to_string()))
    };
    let mut spec = parse(&name.value())?;
    if name.value() == "frames" {
        // Its copies of the control words get no types of their own.
        let labels = parse("labels")?;
        spec.layouts.retain(|layout| labels.item(&layout.about.name).is_none());
        spec.enums.retain(|choice| labels.item(&choice.about.name).is_none());
    }
    Ok(Emitter::builtin().spec(&spec))
}
