//! `#[derive(Message)]`: a struct's members as the parts of a message, and an enum's variants as
//! the cases of a `switch`.

use metka_spec::lower;
use metka_spec::model::Expression;
use metka_spec::syntax::{self, At, Written};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DataEnum, DeriveInput, Fields, Ident, Result};

use super::attribute::{Attribute, Places};
use super::part_type::{self, PartType};
use super::refuse;
use crate::crate_path;
use crate::emit::{CaseBinding, Emitter, Owner, PartBinding};

struct Derive<'a> {
    emitter: &'a Emitter,
    owner: &'a Owner,
    places: &'a Places,
}

struct Member<'a> {
    ident: &'a Ident,
    kind: PartType<'a>,
    /// The member after it, if that keeps its padding.
    padding: Option<Ident>,
}

pub(crate) fn expand(input: &DeriveInput) -> TokenStream {
    let places = &Places::default();
    let mut attribute = Attribute::of(&input.attrs, "message", input.ident.span(), places);
    let given = attribute.as_mut().ok().and_then(|keys| keys.take_path("crate"));
    let metka = given.and_then(|path| syn::parse2(path.into_token_stream()).ok());
    let emitter = &Emitter::new(metka.unwrap_or_else(crate_path::of_metka));
    let (generics, borrows) = (&input.generics, input.generics.lifetimes().count() == 1);
    if generics.params.len() > usize::from(borrows) {
        let help = "it may have one lifetime, which is that of the input";
        return refuse(generics.span(), "a message cannot be generic", help)
            .unwrap_or_else(syn::Error::into_compile_error);
    }
    let owner = &Owner { name: input.ident.clone(), borrows };
    let derive = Derive { emitter, owner, places };
    let has_default = attribute.as_ref().is_ok_and(|keys| keys.has("default"));
    let outcome = attribute.and_then(|keys| match &input.data {
        Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => {
            derive.members(&data.fields, keys)
        }
        Data::Enum(data) => derive.variants(data, keys),
        Data::Struct(_) | Data::Union(_) => refuse(
            input.ident.span(),
            "`Message` is derived for enums, and for structs with named members",
            "give each member a name",
        ),
    });
    outcome.unwrap_or_else(|error| {
        let (name, (parameters, arguments, _)) = (&owner.name, generics.split_for_impl());
        let default = has_default.then(|| {
            quote!(impl #parameters ::core::default::Default for #name #arguments {
                fn default() -> Self { ::core::unreachable!() }
            })
        });
        let mut errors = error.into_iter().map(syn::Error::into_compile_error);
        let stub = emitter.message_stub(owner, &errors.next().unwrap_or_default());
        quote!(#stub #default #(#errors)*)
    })
}

impl Derive<'_> {
    /// The keys of a member or a variant, with those that its type implies.
    fn part<'t>(
        &self,
        mut attribute: Attribute<'_>,
        ident: &Ident,
        written: &'t syn::Type,
    ) -> Result<(At<syntax::Part>, PartType<'t>)> {
        let with = attribute.take_path("with");
        let mut keys: At<syntax::Part> = attribute.into_keys()?;
        let given = keys.field.name.as_ref().map(|key| key.with(())).or(keys
            .own
            .cases
            .as_ref()
            .map(|key| key.with(())));
        if let Some(key) = given {
            let help = "a part has the name of its member, and its cases are the variants of the member's type";
            return refuse(self.places.span(&key), "this key does not go here", help);
        }
        keys.value.field.name = Some(self.places.at(ident.span(), ident.unraw().to_string()));
        let kind = PartType::of(&mut keys.value, &self.places.at(written.span(), written), with)?;
        Ok((keys, kind))
    }

    fn members(&self, fields: &Fields, mut attribute: Attribute<'_>) -> Result<TokenStream> {
        let Self { emitter, owner, places } = self;
        let has_default = attribute.take_flag("default")?.is_some();
        let leading = std::mem::take(&mut attribute.fields).into_iter().map(Attribute::into_keys);
        let mut parts: Vec<At<syntax::Part>> = leading.collect::<Result<_>>()?;
        let mut members: Vec<Option<Member<'_>>> = parts.iter().map(|_| None).collect();
        for (ident, field) in fields.iter().filter_map(|field| Some((field.ident.as_ref()?, field)))
        {
            let keys = Attribute::of(&field.attrs, "part", ident.span(), places)?;
            if !part_type::is_padding(&field.ty) {
                let (keys, kind) = self.part(keys, ident, &field.ty)?;
                parts.push(keys);
                members.push(Some(Member { ident, kind, padding: None }));
            } else if let Some(Some(Member { padding: padding @ None, .. })) = members.last_mut()
                && parts.last().is_some_and(|part| part.own.align.is_some())
            {
                keys.refuse_any("the part before it has the `align`")?;
                *padding = Some(ident.clone());
            } else {
                return refuse(
                    ident.span(),
                    "there is no padding here",
                    "put it after a member that has `align`",
                );
            }
        }
        if let Some(key) =
            parts.iter().find_map(|part| part.field.default.as_ref()).filter(|_| !has_default)
        {
            let help = "add `#[message(default)]` to the struct, in place of `#[derive(Default)]`";
            return refuse(places.span(key), "nothing uses this default", help);
        }
        let mut keys: At<syntax::Message> = attribute.into_keys()?;
        keys.value.parts = Some(keys.with(parts));
        let message = places.lower(&owner.name, &keys.value, lower::message)?;

        let bind = |(index, member): (usize, &Option<Member<'_>>)| {
            let part = &message.parts[index];
            let Some(Member { ident, kind, padding }) = member else {
                let value = part_type::without_member(emitter, part, owner.name.span())?;
                return Ok(PartBinding { part, value, member: None, padding: None });
            };
            kind.suits(part, message.is_computed(index))?;
            let value = kind.bind(emitter, &part.element)?;
            Ok(PartBinding {
                part,
                value,
                member: Some((*ident).clone()),
                padding: padding.clone(),
            })
        };
        let parts: Vec<_> = members.iter().enumerate().map(bind).collect::<Result<_>>()?;
        let (default, codec) = (
            has_default.then(|| emitter.message_default(owner, &parts)),
            emitter.message(&message, owner, &parts),
        );
        Ok(quote!(#default #codec))
    }

    fn variants(&self, data: &DataEnum, attribute: Attribute<'_>) -> Result<TokenStream> {
        let Self { emitter, owner, places } = self;
        let code = syntax::Message {
            code: attribute.only("code", "an enum of cases has only a `code`")?,
            ..syntax::Message::default()
        };
        let (mut parts, mut cases, mut seen) = (Vec::new(), Vec::new(), Vec::new());
        for syn::Variant { attrs, ident, fields, .. } in &data.variants {
            let mut keys = Attribute::of(attrs, "case", ident.span(), places)?;
            let is_default = keys.take_flag("default")?.is_some();
            let values =
                keys.take("value").map_or(Ok(Vec::new()), |written| self.values(written))?;
            if values.is_empty() && !is_default {
                let help = "add `#[case(value = …)]`, or `#[case(default)]` for any other value";
                return refuse(ident.span(), "no value chooses this case", help);
            }
            let own: Vec<_> =
                values.iter().cloned().map(Some).chain(is_default.then_some(None)).collect();
            if own.iter().any(|value| seen.contains(value)) {
                let message = if is_default && seen.contains(&None) {
                    "an earlier case is the `default` too"
                } else {
                    "an earlier case is chosen by the same value"
                };
                return refuse(keys.span, message, "change one of them");
            }
            seen.extend(own);
            let kind = match fields {
                Fields::Unit => keys.refuse_any("the case holds nothing").map(|()| None)?,
                Fields::Unnamed(held) if held.unnamed.len() == 1 => {
                    let (keys, kind) = self.part(keys, ident, &held.unnamed[0].ty)?;
                    kind.suits_a_case()?;
                    parts.push(keys);
                    Some(kind)
                }
                _ => {
                    return refuse(
                        fields.span(),
                        "a case holds one value or none",
                        "put these in a message of their own",
                    );
                }
            };
            cases.push((ident, kind, values, is_default));
        }
        if cases.is_empty() {
            return refuse(owner.name.span(), "the enum has no cases", "add a variant");
        }
        let keys = syntax::Message { parts: Some(places.at(owner.name.span(), parts)), ..code };
        let elements = places.lower(&owner.name, &keys, lower::cases)?;
        let mut elements = elements.iter();
        let cases = cases.iter().map(|(ident, kind, values, is_default)| {
            let value = kind
                .as_ref()
                .and_then(|kind| Some(kind.bind(emitter, elements.next()?)))
                .transpose()?;
            Ok(CaseBinding {
                name: ident.unraw().to_string(),
                variant: (*ident).clone(),
                value,
                values,
                is_default: *is_default,
            })
        });
        Ok(emitter.cases(owner, &cases.collect::<Result<Vec<_>>>()?))
    }

    fn values(&self, written: At<Written>) -> Result<Vec<Expression>> {
        let value = |written: At<Written>| match &*written {
            Written::Flag(flag) => Ok(Expression::Number((*flag).into())),
            Written::Integer(number) => Ok(Expression::Number(*number)),
            Written::Text(text)
                if text.contains("::") && syn::parse_str::<syn::Path>(text).is_ok() =>
            {
                Ok(Expression::Variant(text.clone()))
            }
            Written::Text(text) => Ok(Expression::Text(text.clone())),
            _ => refuse(
                self.places.span(&written),
                "this cannot choose a case",
                "write a number, text or \"Kind::Variant\", or a list of them",
            ),
        };
        if let Written::List(list) = written.value {
            list.into_iter().map(value).collect()
        } else {
            Ok(vec![value(written)?])
        }
    }
}
