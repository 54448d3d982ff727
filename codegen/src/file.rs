//! Spec files named in Rust source.

use metka_spec::{Builtin, Source, Spec};
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{LitStr, Path, Token};

use crate::emit::Emitter;
use crate::home;

/// A parsed spec file, and the item that makes the compiler watch it.
pub(crate) fn read(path: &LitStr) -> syn::Result<(Spec, TokenStream)> {
    let name = path.value();
    let whole = home::manifest_folder().join(&name);
    let file = std::fs::File::open(&whole).map_err(|cause| {
        let cause = match cause.kind() {
            std::io::ErrorKind::NotFound => "there is no such file".to_owned(),
            _ => cause.to_string(),
        };
        let help = "the path is relative to the folder of the crate's Cargo.toml";
        syn::Error::new(path.span(), format!("cannot read {name}: {cause}\nhelp: {help}"))
    })?;
    let spec = Source::from_reader(name, file).and_then(|source| Spec::parse(&source));
    let spec = spec.map_err(|error| syn::Error::new(path.span(), error))?;
    let whole = whole.to_string_lossy();
    Ok((
        spec,
        quote!(
            const _: &[u8] = ::core::include_bytes!(#whole);
        ),
    ))
}

pub(crate) fn layouts(input: TokenStream) -> syn::Result<TokenStream> {
    let arguments = |input: ParseStream<'_>| {
        let path: LitStr = input.parse()?;
        let mut home = None;
        if input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            input.parse::<Token![crate]>()?;
            input.parse::<Token![=]>()?;
            home = Some(input.parse::<Path>()?);
            input.parse::<Option<Token![,]>>()?;
        }
        Ok((path, home))
    };
    let (path, home) = arguments.parse2(input)?;
    let (spec, watch) = read(&path)?;
    let items = Emitter::new(home.unwrap_or_else(home::of_metka)).spec(&spec);
    Ok(quote!(#watch #items))
}

pub(crate) fn builtin(input: TokenStream) -> syn::Result<TokenStream> {
    let name: LitStr = syn::parse2(input)?;
    let refused = |message: String| syn::Error::new(name.span(), message);
    let builtin = Builtin::named(&name.value()).ok_or_else(|| refused("no such spec".into()))?;
    let spec = Spec::parse(&builtin.source()).map_err(|error| refused(error.to_string()))?;
    Ok(Emitter::builtin().spec(&spec))
}
