//! An enum: its variants as named values, or as the members of a family.

use metka_spec::model::{Enum, Family, Item, UNKNOWN};
use metka_spec::syntax::{self, At, Literal};
use metka_spec::{Spec, advice, lower};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{DataEnum, Fields, Result, Type};

use super::attribute::{Attribute, Places};
use super::rust_type::{RustType, literal};
use super::{Derive, Origin, refuse};
use crate::emit::{Emitter, Holder, Members, Target};

struct Variant<'a> {
    name: String,
    syntax: &'a syn::Variant,
    /// Its attribute, until that is taken to describe it.
    keys: Option<Attribute<'a>>,
    /// The type of its one unnamed field.
    held: Option<&'a Type>,
    /// Its discriminant, if literals alone decide it.
    number: Option<i128>,
}

struct Variants<'a> {
    known: Vec<Variant<'a>>,
    unknown: Option<(&'a syn::Ident, &'a Type)>,
}

fn variants<'a>(data: &'a DataEnum, places: &'a Places) -> Result<Variants<'a>> {
    let mut all = Variants { known: Vec::new(), unknown: None };
    let mut next = Some(0_i128);
    for syntax in &data.variants {
        let number = syntax.discriminant.as_ref().map_or(next, |(_, written)| literal(written));
        next = number.and_then(|number| number.checked_add(1));
        let (name, span) = (syntax.ident.unraw().to_string(), syntax.ident.span());
        let mut keys = Attribute::of(&syntax.attrs, "layout", span, places)?;
        let held = match &syntax.fields {
            Fields::Unit => None,
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Some(&fields.unnamed[0].ty),
            _ => {
                let help = "a variant holds nothing, one layout, or the unknown value";
                return refuse(syntax.fields.span(), "this variant cannot be stored", help);
            }
        };
        match (keys.take_flag("unknown")?, held) {
            (marked, Some(held)) if marked.is_some() || name == UNKNOWN => {
                keys.refuse_any("this variant keeps what the others do not name")?;
                if all.unknown.replace((&syntax.ident, held)).is_some() {
                    return refuse(span, "two variants keep unknown values", "remove one");
                }
            }
            (Some(_), _) => {
                let advice = format!("write `{name}(u8)`, with a type that holds the field");
                return refuse(
                    span,
                    format!("`{name}` has no room for the unknown value"),
                    &advice,
                );
            }
            (None, _) => all.known.push(Variant { name, syntax, keys: Some(keys), held, number }),
        }
    }
    Ok(all)
}

impl Derive<'_> {
    pub(super) fn variants(&self, data: &DataEnum, origin: Origin<'_>) -> Result<TokenStream> {
        let Self { emitter, target, places } = self;
        let mut all = variants(data, places)?;
        let open = places.at(target.name.span(), all.unknown.is_some());
        match origin {
            Origin::Attributes(attribute) if attribute.has("tag") => {
                let span = attribute.span;
                let mut keys = attribute.into_keys::<syntax::Family>()?.value;
                let names = all.known.iter().map(|variant| open.with(variant.name.clone()));
                keys.members.get_or_insert(open.with(names.collect()));
                keys.open.get_or_insert(open);
                family(
                    emitter,
                    target,
                    &places.lower(&target.name, &keys, lower::family)?,
                    &all,
                    span,
                    None,
                )
            }
            Origin::Attributes(attribute) => {
                let mut keys = attribute.into_keys::<syntax::Enum>()?.value;
                let values =
                    all.known.iter_mut().filter_map(|x| Some(value(x.keys.take()?, x, places)));
                keys.values = Some(open.with(values.collect::<Result<_>>()?));
                keys.open.get_or_insert(open);
                enumeration(
                    emitter,
                    target,
                    &places.lower(&target.name, &keys, lower::enumeration)?,
                    &all,
                )
            }
            Origin::Spec(_, Item::Enum(model), _) => enumeration(emitter, target, model, &all),
            Origin::Spec(spec, Item::Family(model), span) => {
                family(emitter, target, model, &all, span, Some(spec))
            }
            Origin::Spec(_, Item::Layout(layout), span) => refuse(
                span,
                format!("`{}` is a layout of fields", layout.about.name),
                "derive it for a struct",
            ),
            Origin::Spec(_, Item::Message(message), span) => refuse(
                span,
                format!("`{}` is a message", message.about.name),
                "use `layouts!` for it, or describe it with `#[derive(Message)]`",
            ),
        }
    }
}

/// A variant without a `value` has its discriminant.
fn value(
    attribute: Attribute<'_>,
    variant: &Variant<'_>,
    places: &Places,
) -> Result<At<syntax::Variant>> {
    let Variant { name, syntax, number, .. } = variant;
    let written = syntax.discriminant.as_ref().map(|(_, expression)| expression);
    let span = written.map_or_else(|| syntax.ident.span(), Spanned::span);
    if number.is_none() && !attribute.has("value") {
        let help = "write a number, or add `#[layout(value = …)]`";
        return refuse(span, format!("the value of `{name}` is not a plain number"), help);
    }
    let mut keys: At<syntax::Variant> = attribute.into_keys()?;
    keys.value.stored =
        keys.value.stored.or(number.map(|number| places.at(span, Literal::Integer(number))));
    keys.value.name.get_or_insert(places.at(syntax.ident.span(), name.clone()));
    Ok(keys)
}

/// The variants are those of the model, and there is one for unknown values if it is open.
fn agree(target: &Target, all: &Variants<'_>, names: &[&str], open: bool) -> Result<()> {
    for Variant { name, syntax, keys, .. } in &all.known {
        keys.iter().try_for_each(|keys| keys.refuse_any("the variant is described elsewhere"))?;
        if !names.contains(&name.as_str()) {
            let help = advice(name, names.iter().copied());
            return refuse(syntax.ident.span(), format!("the spec has no variant `{name}`"), &help);
        }
    }
    let (name, span) = (&target.name, target.name.span());
    if let Some(missing) = names.iter().find(|name| !all.known.iter().any(|x| x.name == **name)) {
        return refuse(span, format!("`{name}` lacks the variant `{missing}`"), "add it");
    }
    match (open, all.unknown) {
        (true, None) => {
            refuse(span, format!("`{name}` is open"), "add a variant `Unknown(…)` to keep the rest")
        }
        (false, Some((variant, _))) => {
            refuse(variant.span(), format!("`{name}` is closed"), "remove this variant")
        }
        _ => Ok(()),
    }
}

fn enumeration(
    emitter: &Emitter,
    target: &Target,
    model: &Enum,
    all: &Variants<'_>,
) -> Result<TokenStream> {
    if let Some(held) = all.known.iter().find_map(|variant| variant.held) {
        let help = "for a family, add `#[layout(tag = \"…\")]` to the enum; \
            for unknown values, add `#[layout(unknown)]` to this variant";
        return refuse(held.span(), "a named value holds nothing", help);
    }
    let names: Vec<_> = model.variants.iter().map(|x| x.about.name.as_str()).collect();
    agree(target, all, &names, model.open)?;
    let unknown = all.unknown.map(|(variant, held)| match (RustType::of(held), model.is_text()) {
        (RustType::Text(_), true) | (RustType::Integer { bits: ..=64, .. }, false) => {
            Ok(Holder { variant: variant.clone(), held: held.to_token_stream() })
        }
        (_, text) => {
            let help =
                if text { "make it `Text<N>`" } else { "make it an integer of up to 64 bits" };
            refuse(held.span(), "this type cannot keep an unknown value", help)
        }
    });
    Ok(emitter.enum_codec(model, target, unknown.transpose()?.as_ref()))
}

fn family(
    emitter: &Emitter,
    target: &Target,
    model: &Family,
    all: &Variants<'_>,
    span: Span,
    spec: Option<&Spec>,
) -> Result<TokenStream> {
    agree(target, all, &model.members.iter().map(String::as_str).collect::<Vec<_>>(), model.open)?;
    if let Some((_, held)) = all.unknown.filter(|(_, held)| !RustType::of(held).is_bytes()) {
        let help = "make it `[u8; N]`, of the members' size";
        return refuse(held.span(), "this type cannot keep an unknown member", help);
    }
    let holder = |Variant { name, syntax, held, .. }: &Variant<'_>| {
        let Some(layout) = held else {
            let advice = format!("write `{name}({name})`");
            return refuse(syntax.ident.span(), "a member of a family holds a layout", &advice);
        };
        Ok(Holder { variant: syntax.ident.clone(), held: layout.to_token_stream() })
    };
    let mut members = Members {
        tags: model.tags.clone(),
        span,
        known: all.known.iter().map(holder).collect::<Result<_>>()?,
        unknown: all.unknown.map(|(variant, _)| variant.clone()),
    };
    let checks: TokenStream =
        members.known.iter_mut().map(|x| emitter.assert_layout(target, x)).collect();
    let same = all.known.iter().zip(&members.known).filter_map(|(variant, holder)| {
        Some(emitter.assert_is(&holder.held, spec?.item(&variant.name)?))
    });
    let (decided, codec) =
        (emitter.assert_decided(target, &members), emitter.family(model, target, &members));
    Ok(quote!(#checks #(#same)* #decided #codec))
}
