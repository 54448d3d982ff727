//! `#[derive(Layout)]`: from a Rust type and its attributes to the model.
//!
//! The attributes become the tables that a spec file would hold, so they are lowered and validated
//! by the same code, and reach the same emitter.

mod fit;
mod keys;
mod members;
mod remains;
mod rust_type;
mod variants;

use metka_spec::model::Item;
use metka_spec::{Spec, advice};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, Result};

use crate::emit::{Emitter, Target};
use crate::{file, home};
use keys::Keys;

fn refuse<T>(span: Span, message: impl std::fmt::Display, help: &str) -> Result<T> {
    Err(Error::new(span, format!("{message}\nhelp: {help}")))
}

/// What a type is derived from.
enum Origin<'a> {
    Attributes(Keys),
    /// An item of a spec file, and where the file is named.
    Spec(&'a Spec, Item<'a>, Span),
}

pub(crate) fn expand(input: &DeriveInput) -> TokenStream {
    let keys = Keys::of(&input.attrs, "layout", input.ident.span());
    let home = keys.as_ref().ok().and_then(|keys| keys.home.clone());
    let emitter = Emitter::new(home.unwrap_or_else(home::of_metka));
    let target = Target { name: input.ident.clone(), visibility: input.vis.clone() };
    keys.and_then(|keys| derive(&emitter, input, &target, keys)).unwrap_or_else(|error| {
        let stub = emitter.stub(input, remains::size(input), &remains::constants(input));
        let error = error.into_compile_error();
        quote!(#error #stub)
    })
}

fn derive(
    emitter: &Emitter,
    input: &DeriveInput,
    target: &Target,
    mut keys: Keys,
) -> Result<TokenStream> {
    if !input.generics.params.is_empty() {
        let help = "a layout has one size and borrows nothing; its view borrows";
        return refuse(input.generics.span(), "a layout cannot be generic", help);
    }
    let Some(path) = keys.take_text("spec")? else {
        return from(emitter, input, target, Origin::Attributes(keys));
    };
    let name = keys.take_text("name")?;
    keys.refuse_any("the spec file says everything else")?;
    let (name, span) = name.map_or_else(
        || (input.ident.unraw().to_string(), input.ident.span()),
        |name| (name.value(), name.span()),
    );
    let (spec, watch) = file::read(&path)?;
    let Some(item) = spec.item(&name) else {
        let help = advice(&name, spec.items().map(|item| item.about().name.as_str()));
        let help = format!("{help} (if the type is named otherwise, add `name = \"…\"`)");
        return refuse(span, format!("{} does not define `{name}`", path.value()), &help);
    };
    let items = from(emitter, input, target, Origin::Spec(&spec, item, path.span()))?;
    Ok(quote!(#watch #items))
}

fn from(
    emitter: &Emitter,
    input: &DeriveInput,
    target: &Target,
    origin: Origin<'_>,
) -> Result<TokenStream> {
    match &input.data {
        Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => {
            members::derive(emitter, target, &data.fields, origin)
        }
        Data::Enum(data) => variants::derive(emitter, target, data, origin),
        Data::Struct(_) | Data::Union(_) => refuse(
            input.ident.span(),
            "`Layout` is derived for enums, and for structs with named members",
            "give each member a name and a `#[field(…)]`",
        ),
    }
}
