//! A struct: its members as the fields of a layout.

use metka_spec::model::{Content, Field, Item, Layout};
use metka_spec::syntax::{self, At, FlagOr, OneOrMore};
use metka_spec::{advice, lower};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Fields, Ident, Result, Type};

use super::attribute::Attribute;
use super::implied::{self, Setting};
use super::{Derive, Origin, fit, refuse};
use crate::emit::{Binding, Emitter};

struct Member<'a> {
    /// The name of its field.
    name: String,
    ident: &'a Ident,
    syntax: &'a syn::Field,
    with: Option<Type>,
}

/// The overlays whose `type` is a Rust path, by their names.
type OverlayTypes = Vec<(String, Type)>;

impl Derive<'_> {
    pub(super) fn members(
        &self,
        fields: &Fields,
        origin: Origin<'_>,
        has_default: bool,
    ) -> Result<TokenStream> {
        let Self { emitter, target, places } = self;
        let (mut members, mut attributes, mut types) = (Vec::new(), Vec::new(), Vec::new());
        for (ident, syntax) in
            fields.iter().filter_map(|field| Some((field.ident.as_ref()?, field)))
        {
            let mut keys = Attribute::of(&syntax.attrs, "field", ident.span(), places)?;
            let name =
                keys.take_text("name")?.map_or_else(|| ident.unraw().to_string(), |x| x.value());
            members.push(Member { name, ident, syntax, with: keys.take_path("with") });
            attributes.push(keys);
        }
        let (layout, spec) = match origin {
            Origin::Attributes(attribute) => {
                let keys =
                    self.layout_keys(attribute, members.iter().zip(attributes), &mut types)?;
                let mut fields = keys.fields.iter().flat_map(|fields| fields.iter());
                if let Some(key) =
                    fields.find_map(|field| field.default.as_ref()).filter(|_| !has_default)
                {
                    let help =
                        "add `#[layout(default)]` to the struct, in place of `#[derive(Default)]`";
                    return refuse(places.span(key), "nothing uses this default", help);
                }
                (places.lower(&target.name, &keys, lower::layout)?, None)
            }
            Origin::Spec(spec, Item::Layout(layout), _) => {
                attributes
                    .iter()
                    .try_for_each(|keys| keys.refuse_any("the spec file describes the field"))?;
                (without_rest(layout, &members), Some(spec))
            }
            Origin::Spec(_, item, span) => {
                let message = format!("`{}` is not a layout of fields", item.about().name);
                return refuse(span, message, "derive it for an enum");
            }
        };
        all_are_fields(&layout, &members)?;
        let bindings =
            layout.fields.iter().map(|field| self.bind(&layout, field, &members, &types));
        let mut bindings: Vec<_> = bindings.collect::<Result<_>>()?;
        let conversions: TokenStream =
            bindings.iter_mut().filter_map(|x| emitter.assert_converts(target, x)).collect();
        let checks = bindings.iter().map(|binding| {
            let item = spec.zip(binding.field.type_name()).and_then(|(spec, name)| spec.item(name));
            let same =
                item.zip(binding.named()).map(|(item, named)| emitter.assert_is(named, item));
            let length = fit::has_unseen_length(binding).then(|| Emitter::assert_length(binding));
            let fits = emitter.assert_fits(target, binding);
            quote!(#same #fits #length)
        });
        let default = has_default.then(|| emitter.default_impl(target, &bindings));
        let codec = emitter.layout(&layout, target, &bindings);
        Ok(quote!(#conversions #(#checks)* #default #codec))
    }

    /// The fields of the struct's attribute come first, then the members, then the overlays.
    fn layout_keys<'a>(
        &self,
        mut attribute: Attribute<'_>,
        members: impl Iterator<Item = (&'a Member<'a>, Attribute<'a>)>,
        types: &mut OverlayTypes,
    ) -> Result<syntax::Layout> {
        let (places, own) = (self.places, std::mem::take(&mut attribute.fields));
        let (in_word, mut rest) = (attribute.has("word"), Vec::new());
        let mut keys: At<syntax::Layout> = attribute.into_keys()?;
        let own = own.into_iter().map(|field| self.field_keys(field, types));
        let mut fields: Vec<_> = own.collect::<Result<_>>()?;
        for (member, mut attribute) in members {
            let name = places.at(member.ident.span(), member.name.clone());
            if let Some(span) = attribute.take_flag("rest")? {
                attribute.refuse_any("`rest` stands alone")?;
                if keys.rest.is_some() || (in_word && !rest.is_empty()) {
                    return refuse(
                        span,
                        "`rest` is given twice",
                        "one member keeps all unnamed bits",
                    );
                }
                rest.push(name);
                continue;
            }
            let mut field = self.field_keys(attribute, types)?;
            field.value.name = Some(name);
            let written = places.at(member.syntax.ty.span(), &member.syntax.ty);
            implied::add(
                &mut field.value,
                &written,
                Setting { in_word, is_converted: member.with.is_some() },
            )?;
            fields.push(field);
        }
        fields.sort_by_key(|field| field.overlay.is_some());
        keys.value.fields = Some(keys.with(fields));
        let rest =
            if rest.is_empty() { FlagOr::Flag(false) } else { FlagOr::Value(OneOrMore(rest)) };
        let rest = keys.with(rest);
        keys.value.rest.get_or_insert(rest);
        Ok(keys.value)
    }

    fn field_keys(
        &self,
        mut attribute: Attribute<'_>,
        types: &mut OverlayTypes,
    ) -> Result<At<syntax::Field>> {
        let (inner, named) = (std::mem::take(&mut attribute.fields), attribute.take_path("type"));
        let inner = inner.into_iter().map(|field| self.field_keys(field, types));
        let inner: Vec<_> = inner.collect::<Result<_>>()?;
        let mut keys: At<syntax::Field> = attribute.into_keys()?;
        keys.value.fields = inner.first().map(|first| first.with(inner.clone()));
        match (named, &keys.name, &keys.overlay) {
            (Some(named), Some(name), Some(_)) => {
                types.push((name.value.clone(), named.clone()));
                keys.value.kind = Some(self.places.at(named.span(), implied::named(&named)));
            }
            (Some(named), ..) => {
                let help = "put the name of a built-in type in quotes: `type = \"u16\"`";
                return refuse(
                    named.span(),
                    "only an overlay without a member names a Rust type",
                    help,
                );
            }
            (None, ..) => {}
        }
        Ok(keys)
    }

    fn bind<'a>(
        &self,
        layout: &'a Layout,
        field: &'a Field,
        members: &[Member<'_>],
        types: &OverlayTypes,
    ) -> Result<Binding<'a>> {
        let name = &field.about.name;
        let member = members.iter().find(|member| member.name == *name);
        let fitted = member
            .map(|x| fit::element(layout, field, &x.syntax.ty, x.with.as_ref()))
            .transpose()?;
        let (element, with) = match (fitted, types.iter().find(|overlay| overlay.0 == *name)) {
            (Some((element, with)), _) if field.is_stored() => (element.to_token_stream(), with),
            (None, _) if field.is_stored() => {
                let message = format!("no member keeps `{name}` ({})", layout.position_of(field));
                let help = format!("add `{name}: {}`", fit::natural(field));
                return refuse(self.target.name.span(), message, &help);
            }
            (_, Some((_, named))) => (named.to_token_stream(), None),
            (_, None) => (self.emitter.natural_type(field), None),
        };
        Ok(Binding {
            layout,
            field,
            element,
            with: with.map(ToTokens::to_token_stream),
            member: member.map(|member| member.ident.clone()),
            visibility: member.map_or(&self.target.visibility, |member| &member.syntax.vis).clone(),
        })
    }
}

/// Where the struct has no member for the bits that no field names, they must be zero.
fn without_rest(layout: &Layout, members: &[Member<'_>]) -> Layout {
    let mut layout = layout.clone();
    for Field { about, content, .. } in &mut layout.fields {
        if let Content::Rest { kept, .. } = content {
            *kept &= members.iter().any(|member| member.name == about.name);
        }
    }
    layout
}

fn all_are_fields(layout: &Layout, members: &[Member<'_>]) -> Result<()> {
    let own = || layout.fields.iter().filter(|field| field.parent.is_none());
    for (index, member) in members.iter().enumerate() {
        let (name, span) = (&member.name, member.ident.span());
        if !own().any(|field| field.about.name == *name) {
            let help = advice(name, own().map(|field| field.about.name.as_str()));
            return refuse(span, format!("`{}` has no field `{name}`", layout.about.name), &help);
        } else if members[..index].iter().any(|earlier| earlier.name == *name) {
            return refuse(span, format!("two members are the field `{name}`"), "remove one");
        }
    }
    Ok(())
}
