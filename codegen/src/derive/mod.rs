//! `#[derive(Layout)]`: from a Rust type and its attributes to the model.
//!
//! The attributes and the Rust types fill the same typed keys as a spec file does, so they are
//! lowered and validated by the same code, and reach the same emitter.

mod attribute;
mod error_stub;
mod fit;
mod implied;
mod members;
pub(crate) mod message;
mod part_type;
mod rust_type;
mod variants;

use metka_spec::model::Item;
use metka_spec::{Spec, advice};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, Result};

use crate::emit::{Emitter, Target};
use crate::{crate_path, file};
use attribute::{Attribute, Places};

fn refuse<T>(span: Span, message: impl std::fmt::Display, help: &str) -> Result<T> {
    Err(Error::new(span, format!("{message}\nhelp: {help}")))
}

/// What a type is derived from.
enum Origin<'a> {
    Attributes(Attribute<'a>),
    /// An item of a spec file, and where the file is named.
    Spec(&'a Spec, Item<'a>, Span),
}

/// What every step of a derive needs.
struct Derive<'a> {
    emitter: Emitter,
    target: Target,
    places: &'a Places,
}

pub(crate) fn expand(input: &DeriveInput) -> TokenStream {
    let places = &Places::default();
    let mut attribute = Attribute::of(&input.attrs, "layout", input.ident.span(), places);
    let given = attribute.as_mut().ok().and_then(|keys| keys.take_path("crate"));
    let metka = given.and_then(|path| syn::parse2(path.into_token_stream()).ok());
    let metka = metka.unwrap_or_else(crate_path::of_metka);
    let target = Target { name: input.ident.clone(), visibility: input.vis.clone() };
    let derive = Derive { emitter: Emitter::new(metka.clone()), target, places };
    attribute
        .and_then(|keys| derive.item(input, keys))
        .unwrap_or_else(|error| error_stub::of(input, &metka, error))
}

impl Derive<'_> {
    fn item(&self, input: &DeriveInput, mut keys: Attribute<'_>) -> Result<TokenStream> {
        if !input.generics.params.is_empty() {
            let help = "a layout has one size and borrows nothing; its view borrows";
            return refuse(input.generics.span(), "a layout cannot be generic", help);
        }
        let is_struct = matches!(input.data, Data::Struct(_));
        let has_default = is_struct && keys.take_flag("default")?.is_some();
        let Some(path) = keys.take_text("spec")? else {
            return self.body(input, Origin::Attributes(keys), has_default);
        };
        let name = keys.take_text("name")?;
        keys.refuse_any("the spec file says everything else")?;
        let (name, span) = name.map_or_else(
            || (input.ident.unraw().to_string(), input.ident.span()),
            |name| (name.value(), name.span()),
        );
        let (source, watch) = file::read(&path)?;
        let spec = file::parse(&path, &source)?;
        let Some(item) = spec.item(&name) else {
            let help = advice(&name, spec.items().map(|item| item.about().name.as_str()));
            let help = format!("{help} (if the type is named otherwise, add `name = \"…\"`)");
            return refuse(span, format!("{} does not define `{name}`", path.value()), &help);
        };
        let items = self.body(input, Origin::Spec(&spec, item, path.span()), has_default)?;
        Ok(quote!(#watch #items))
    }

    fn body(
        &self,
        input: &DeriveInput,
        origin: Origin<'_>,
        has_default: bool,
    ) -> Result<TokenStream> {
        match &input.data {
            Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => {
                self.members(&data.fields, origin, has_default)
            }
            Data::Enum(data) => self.variants(data, origin),
            Data::Struct(_) | Data::Union(_) => refuse(
                input.ident.span(),
                "`Layout` is derived for enums, and for structs with named members",
                "give each member a name and a `#[field(…)]`, or implement `FieldType` for a newtype",
            ),
        }
    }
}
