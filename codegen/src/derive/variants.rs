//! An enum: its variants as named values, or as the members of a family.

use metka_spec::model::{Enum, Family, Item, UNKNOWN};
use metka_spec::{Spec, advice, attributes};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{DataEnum, Fields, Result, Type};

use super::keys::{Given, Keys};
use super::rust_type::{RustType, literal};
use super::{Origin, refuse};
use crate::emit::{Emitter, Holder, Members, Target};
use crate::names;

struct Variant<'a> {
    name: String,
    syntax: &'a syn::Variant,
    keys: Keys,
    /// The type of its one unnamed field.
    held: Option<&'a Type>,
    /// Its discriminant, if literals alone decide it.
    number: Option<u64>,
}

struct Variants<'a> {
    known: Vec<Variant<'a>>,
    unknown: Option<(&'a syn::Ident, &'a Type)>,
}

fn variants(data: &DataEnum) -> Result<Variants<'_>> {
    let mut all = Variants { known: Vec::new(), unknown: None };
    let mut next = Some(0_u64);
    for syntax in &data.variants {
        let number = syntax.discriminant.as_ref().map_or(next, |(_, written)| literal(written));
        next = number.and_then(|number| number.checked_add(1));
        let (name, span) = (syntax.ident.unraw().to_string(), syntax.ident.span());
        let mut keys = Keys::of(&syntax.attrs, "layout", span)?;
        let held = match &syntax.fields {
            Fields::Unit => None,
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Some(&fields.unnamed[0].ty),
            _ => {
                let help = "a variant holds nothing, one layout, or the unknown value";
                return refuse(syntax.fields.span(), "this variant cannot be stored", help);
            }
        };
        match (keys.take("unknown"), held) {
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
            (None, _) => all.known.push(Variant { name, syntax, keys, held, number }),
        }
    }
    Ok(all)
}

pub(super) fn derive(
    emitter: &Emitter,
    target: &Target,
    data: &DataEnum,
    origin: Origin<'_>,
) -> Result<TokenStream> {
    let mut all = variants(data)?;
    let span = target.name.span();
    match origin {
        Origin::Attributes(mut keys) => {
            keys.imply("open", span, Given::Flag(all.unknown.is_some()));
            if keys.has("tag") {
                let names = all.known.iter().map(|x| (span, Given::Text(x.name.clone())));
                keys.imply("members", span, Given::List(names.collect()));
                let span = keys.span;
                let model = keys.lower(&target.name, attributes::family)?;
                family(emitter, target, &model, &all, span, None)
            } else {
                add_values(&mut keys, &mut all.known)?;
                keys.imply("values", span, Given::List(Vec::new()));
                choice(emitter, target, &keys.lower(&target.name, attributes::enumeration)?, &all)
            }
        }
        Origin::Spec(_, Item::Enum(model), _) => choice(emitter, target, model, &all),
        Origin::Spec(spec, Item::Family(model), span) => {
            family(emitter, target, model, &all, span, Some(spec))
        }
        Origin::Spec(_, Item::Layout(layout), span) => refuse(
            span,
            format!("`{}` is a layout of fields", layout.about.name),
            "derive it for a struct",
        ),
    }
}

/// A variant without a `value` has its discriminant.
fn add_values(keys: &mut Keys, known: &mut [Variant<'_>]) -> Result<()> {
    for Variant { name, syntax, keys: own, number, .. } in known {
        let mut own = std::mem::replace(own, Keys::new(own.span));
        let written = syntax.discriminant.as_ref().map(|(_, expression)| expression);
        let span = written.map_or_else(|| syntax.ident.span(), Spanned::span);
        match *number {
            Some(number) => own.imply("value", span, Given::Number(number)),
            None if own.has("value") => {}
            None => {
                let help = "write a number from 0, or add `#[layout(value = …)]`";
                return refuse(span, format!("the value of `{name}` is not a plain number"), help);
            }
        }
        own.imply("name", syntax.ident.span(), Given::Text(name.clone()));
        keys.push("values", own);
    }
    Ok(())
}

/// The variants are those of the model, and there is one for unknown values if it is open.
fn agree(target: &Target, all: &Variants<'_>, names: &[&str], open: bool) -> Result<()> {
    for Variant { name, syntax, keys, .. } in &all.known {
        keys.refuse_any("the variant is described elsewhere")?;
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

fn choice(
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
    agree(target, all, &names, model.unknown.is_some())?;
    let unknown = all.unknown.map(|(variant, held)| match (RustType::of(held), model.is_text()) {
        (RustType::Text(_), true) | (RustType::Integer { signed: false, .. }, false) => {
            Ok(Holder { variant: variant.clone(), held: held.to_token_stream() })
        }
        (_, text) => {
            let help = if text { "make it `Text<N>`" } else { "make it u8, u16, u32 or u64" };
            refuse(held.span(), "this type cannot keep an unknown value", help)
        }
    });
    Ok(emitter.choice(model, target, unknown.transpose()?.as_ref()))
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
    let tag = |tag: &String| {
        if syn::parse_str::<syn::Ident>(&tag.to_uppercase()).is_err() {
            return refuse(
                span,
                format!("`{tag}` is not the name of a field"),
                "name one field, or list several: `tag = [\"a\", \"b\"]`",
            );
        }
        let mut constant = names::constant(tag);
        constant.set_span(span);
        Ok(constant)
    };
    let members = Members {
        tags: model.tags.iter().map(tag).collect::<Result<_>>()?,
        known: all.known.iter().map(holder).collect::<Result<_>>()?,
        unknown: all.unknown.map(|(variant, _)| variant.clone()),
    };
    let same = all.known.iter().zip(&members.known).filter_map(|(variant, holder)| {
        Some(emitter.assert_is(&holder.held, spec?.item(&variant.name)?))
    });
    let (decided, codec) =
        (emitter.assert_decided(&members, span), emitter.family(model, target, &members));
    Ok(quote!(#(#same)* #decided #codec))
}
