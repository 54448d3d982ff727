//! A struct: its members as the fields of a layout.

use metka_spec::model::{Field, Form, Item, Layout};
use metka_spec::{advice, attributes};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Fields, Ident, Result, Type};

use super::keys::{Given, Keys};
use super::rust_type::{RustType, may_be_named};
use super::{Origin, fit, refuse};
use crate::emit::{Binding, Emitter, Target};

struct Member<'a> {
    /// The name of its field.
    name: String,
    ident: &'a Ident,
    syntax: &'a syn::Field,
}

pub(super) fn derive(
    emitter: &Emitter,
    target: &Target,
    fields: &Fields,
    origin: Origin<'_>,
) -> Result<TokenStream> {
    let (mut members, mut all_keys) = (Vec::new(), Vec::new());
    for (ident, syntax) in fields.iter().filter_map(|field| Some((field.ident.as_ref()?, field))) {
        let mut keys = Keys::of(&syntax.attrs, "field", ident.span())?;
        let name = keys.take_text("name")?.map_or_else(|| ident.unraw().to_string(), |x| x.value());
        members.push(Member { name, ident, syntax });
        all_keys.push(keys);
    }
    let (layout, spec) = match origin {
        Origin::Attributes(keys) => (described(keys, &target.name, &members, all_keys)?, None),
        Origin::Spec(spec, Item::Layout(layout), _) => {
            all_keys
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
        layout.fields.iter().map(|field| bind(emitter, target, &layout, field, &members));
    let bindings: Vec<_> = bindings.collect::<Result<_>>()?;
    let checks = bindings.iter().map(|binding| {
        let Form::Named { name, .. } = &binding.field.form else { return None };
        let item = spec.and_then(|spec| spec.item(name));
        let same = item.zip(binding.part()).map(|(item, part)| emitter.assert_is(part, item));
        let fits = emitter.assert_fits(target, binding);
        Some(quote!(#same #fits))
    });
    let lengths = bindings.iter().filter(|binding| fit::has_unseen_length(binding));
    let lengths = lengths.map(Emitter::assert_length);
    let codec = emitter.layout(&layout, target, &bindings);
    Ok(quote!(#(#checks)* #(#lengths)* #codec))
}

/// Where the struct has no member for the bits that no field names, they must be zero.
fn without_rest(layout: &Layout, members: &[Member<'_>]) -> Layout {
    let mut layout = layout.clone();
    for Field { about, form, .. } in &mut layout.fields {
        if let Form::Rest { kept, .. } = form {
            *kept &= members.iter().any(|member| member.name == about.name);
        }
    }
    layout
}

fn described(
    mut keys: Keys,
    name: &Ident,
    members: &[Member<'_>],
    all_keys: Vec<Keys>,
) -> Result<Layout> {
    let in_word = keys.has("word");
    for (member, mut field) in members.iter().zip(all_keys) {
        let own_name = Given::Text(member.name.clone());
        if let Some((span, given)) = field.take("rest") {
            if !matches!(given, Given::Flag(true)) {
                return refuse(span, "`rest` takes no value here", "write `#[field(rest)]`");
            }
            field.refuse_any("`rest` stands alone")?;
            if keys.has("rest") {
                return refuse(span, "`rest` is given twice", "one member keeps all unnamed bits");
            }
            keys.imply("rest", span, own_name);
        } else {
            field.imply("name", member.ident.span(), own_name);
            imply_from_type(&mut field, &member.syntax.ty, in_word)?;
            keys.push("fields", field);
        }
    }
    keys.imply("fields", name.span(), Given::List(Vec::new()));
    if in_word {
        keys.imply("rest", name.span(), Given::Flag(false));
    }
    keys.lower(name, attributes::layout)
}

/// Adds `count`, `optional`, `type`, `signed` and `plain` as the member's type implies them.
fn imply_from_type(keys: &mut Keys, whole: &Type, in_word: bool) -> Result<()> {
    let (span, mut inner) = (whole.span(), whole);
    let wants_bytes = match keys.text("type") {
        Some(kind) => kind == "bytes" || kind == "reserved",
        None => !keys.has("count") && (!in_word || keys.has("length")),
    };
    if let found @ RustType::Array(element, length) = RustType::of(inner)
        && !(wants_bytes && found.is_bytes())
    {
        if let Some(length) = length {
            keys.imply("count", span, Given::Number(length as u64));
        } else if !keys.has("count") {
            return refuse(
                span,
                "the length of this array is not a plain number",
                "add `count = …`",
            );
        }
        inner = element;
    }
    if let RustType::Option(element) = RustType::of(inner) {
        keys.imply("optional", span, Given::Flag(true));
        inner = element;
    }
    let found = RustType::of(inner);
    // A capital letter names a layout or an enum, even one that is called `Date` or `Decimal`.
    let named = keys.text("type").is_some_and(|kind| kind.starts_with(char::is_uppercase));
    let kind = match found {
        RustType::Other | RustType::Date | RustType::Decimal if named => {
            keys.take("type").and(None)
        }
        RustType::Unit if keys.has("const") => return Ok(()),
        RustType::Unit => Some("blank"),
        RustType::Bool => Some("bool"),
        RustType::Integer { signed, .. } if in_word => Some(if signed { "int" } else { "uint" }),
        RustType::Integer { .. } | RustType::Decimal => Some("decimal"),
        RustType::Text(_) => Some("text"),
        RustType::Date => Some("date"),
        _ if found.is_bytes() => Some("bytes"),
        _ if may_be_named(inner) => None,
        _ => {
            let help = "use bool, u8 to u64, i8 to i64, `Text<N>`, `Date`, `Decimal`, `[u8; N]` or \
                a type that derives `Layout`, perhaps in an `Option`, perhaps in an array";
            return refuse(inner.span(), "no field has this type", help);
        }
    };
    let rust = || format!("<{}>", inner.to_token_stream());
    keys.imply("type", span, Given::Text(kind.map_or_else(rust, str::to_owned)));
    if matches!(keys.text("type"), Some("decimal" | "zoned" | "packed")) {
        if let RustType::Integer { signed, .. } = found {
            keys.imply("signed", span, Given::Flag(signed));
        }
        keys.imply("plain", span, Given::Flag(matches!(found, RustType::Integer { .. })));
    }
    Ok(())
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

fn bind<'a>(
    emitter: &Emitter,
    target: &Target,
    layout: &'a Layout,
    field: &'a Field,
    members: &[Member<'_>],
) -> Result<Binding<'a>> {
    let name = &field.about.name;
    let Some(member) = members.iter().find(|member| member.name == *name) else {
        if field.is_stored() {
            let message = format!("no member keeps `{name}` ({})", layout.position_of(field));
            let help = format!("add `{name}: {}`", fit::natural(layout, field));
            return refuse(target.name.span(), message, &help);
        }
        let (element, visibility) =
            (emitter.natural_type(layout, field), target.visibility.clone());
        return Ok(Binding { layout, field, element, member: None, visibility });
    };
    Ok(Binding {
        layout,
        field,
        element: fit::element(layout, field, &member.syntax.ty)?.to_token_stream(),
        member: Some(member.ident.clone()),
        visibility: member.syntax.vis.clone(),
    })
}
