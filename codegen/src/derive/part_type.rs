//! The type of a message's member: the keys that it implies, and whether it suits its part.

use metka_spec::form::VarintFormat;
use metka_spec::model::{Element, Part, VariableKind};
use metka_spec::syntax::{self, At, Literal};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{GenericArgument, PathArguments, Result, Type};

use super::implied::{self, Setting};
use super::rust_type::{RustType, path_names};
use super::{fit, refuse};
use crate::emit::{ElementBinding, Emitter};

/// The type of a member, from the outside inwards.
pub(super) struct PartType<'a> {
    whole: &'a Type,
    is_optional: bool,
    /// `Computed`, `View`, `ListView`, `List`, `Vec` or `Box`, or nothing.
    container: &'static str,
    element: &'a Type,
    with: Option<Type>,
}

/// The first type among the arguments of a type of this name.
fn argument<'a>(written: &'a Type, name: &str) -> Option<&'a Type> {
    let last = match written {
        Type::Group(inner) => return argument(&inner.elem, name),
        Type::Path(path) => path.path.segments.last().filter(|last| last.ident == name)?,
        _ => return None,
    };
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    arguments
        .args
        .iter()
        .find_map(|x| if let GenericArgument::Type(inner) = x { Some(inner) } else { None })
}

fn is_called(written: &Type, name: &str) -> bool {
    path_names(written).first().is_some_and(|last| *last == name)
}

pub(super) fn is_padding(written: &Type) -> bool {
    is_called(written, "Padding") && has_lifetime(written)
}

fn has_lifetime(written: &Type) -> bool {
    written.to_token_stream().to_string().contains('\'')
}

/// The type with `'_` for each lifetime.
fn without_lifetimes(tokens: TokenStream) -> TokenStream {
    let mut follows_quote = false;
    let erase = |token: TokenTree| {
        let is_quote = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '\'');
        match (token, std::mem::replace(&mut follows_quote, is_quote)) {
            (TokenTree::Ident(name), true) => Ident::new("_", name.span()).into(),
            (TokenTree::Group(group), _) => {
                Group::new(group.delimiter(), without_lifetimes(group.stream())).into()
            }
            (token, _) => token,
        }
    };
    tokens.into_iter().map(erase).collect()
}

/// What a type holds, if it is one of those whose size depends on the data.
fn variable_kind(written: &Type) -> Option<VariableKind> {
    if let Some(number) = argument(written, "Varint") {
        return Some(VariableKind::Number(VarintFormat::Leb128, is_called(number, "i64")));
    }
    let is_byte = |element: &Type| is_called(element, "u8");
    match written {
        Type::Group(inner) => variable_kind(&inner.elem),
        Type::Reference(reference) => match &*reference.elem {
            Type::Slice(slice) => is_byte(&slice.elem).then_some(VariableKind::Bytes),
            other => is_called(other, "str").then_some(VariableKind::Text),
        },
        _ if argument(written, "Vec").is_some_and(is_byte) => Some(VariableKind::Bytes),
        _ => (is_called(written, "Str") || is_called(written, "String"))
            .then_some(VariableKind::Text),
    }
}

/// A part that the struct's attribute describes.
pub(super) fn without_member<'a>(
    emitter: &Emitter,
    part: &'a Part,
    span: Span,
) -> Result<ElementBinding<'a>> {
    let Some(field) =
        part.element.field().filter(|field| !field.is_stored() && part.condition.is_none())
    else {
        let help = "only a constant or a blank without `if` may be in the struct's attribute";
        return refuse(span, format!("no member keeps `{}`", part.about.name), help);
    };
    let kind = emitter.natural_type(field);
    Ok(ElementBinding {
        element: &part.element,
        kind,
        with: None,
        is_boxed: false,
        has_unseen_length: false,
        span,
    })
}

impl<'a> PartType<'a> {
    /// Takes a type apart, and adds the keys that it implies.
    pub(super) fn of(
        keys: &mut syntax::Part,
        whole: &At<&'a Type>,
        with: Option<Type>,
    ) -> Result<Self> {
        let optional = argument(whole, "Option").filter(|_| keys.own.condition.is_some());
        let inner = optional.unwrap_or(whole);
        let is_bytes = variable_kind(inner).is_some() && keys.own.count.is_none();
        let mut containers = ["Computed", "View", "ListView", "List", "Vec", "Box"].into_iter();
        let held =
            containers.find_map(|name| Some((name, argument(inner, name)?))).filter(|_| !is_bytes);
        let (container, element) = held.unwrap_or(("", inner));
        let kind = Self { whole, is_optional: optional.is_some(), container, element, with };
        keys.is_list = kind.is_list();
        kind.suits_the_keys(keys)?;

        let implied = match variable_kind(element).filter(|_| kind.with.is_none()) {
            Some(VariableKind::Text) => syntax::Type::Text,
            Some(VariableKind::Bytes) => syntax::Type::Bytes,
            Some(VariableKind::Number(_, is_signed)) => {
                let is_digits = matches!(
                    keys.field.kind.as_deref(),
                    Some(syntax::Type::Digits(_) | syntax::Type::Radix(_))
                );
                keys.field.signed =
                    keys.field.signed.take().or((is_signed && is_digits).then(|| whole.with(true)));
                syntax::Type::Named(if is_signed { "sleb128" } else { "leb128" }.to_owned())
            }
            None if has_lifetime(element)
                || container == "Box"
                || keys.own.switch.is_some()
                || keys.own.args.is_some() =>
            {
                implied::named(element)
            }
            None => return kind.imply_field(keys, whole).map(|()| kind),
        };
        keys.field.kind.get_or_insert(whole.with(implied));
        keys.is_variable = true;
        Ok(kind)
    }

    /// Refuses a type that would imply keys which hide the mistake.
    fn suits_the_keys(&self, keys: &syntax::Part) -> Result<()> {
        let is_never_a_field = |inner: &Type| {
            has_lifetime(inner) || variable_kind(inner).is_some() || is_called(inner, "Vec")
        };
        let is_built_in = variable_kind(self.element).is_some()
            || matches!(
                RustType::of(self.element),
                RustType::Bool
                    | RustType::Integer { .. }
                    | RustType::Float { .. }
                    | RustType::Array(..)
            );
        if !self.is_optional && argument(self.whole, "Option").is_some_and(is_never_a_field) {
            self.refuse("nothing says when this part is absent", "add `if`, or remove `Option`")
        } else if keys.own.switch.is_some() && is_built_in {
            let help = "make it an enum that derives `Message`, or remove `switch`";
            self.refuse("this type has no cases for a `switch` to choose", help)
        } else {
            Ok(())
        }
    }

    fn is_list(&self) -> bool {
        ["ListView", "List", "Vec"].contains(&self.container)
    }

    /// Adds the keys that the same type implies in a layout.
    fn imply_field(&self, keys: &mut syntax::Part, whole: &At<&Type>) -> Result<()> {
        let number = |key: &Option<At<Literal>>| match key.as_ref()? {
            key @ At { value: Literal::Integer(number), .. } => {
                Some(key.with(usize::try_from(*number).ok()?))
            }
            _ => None,
        };
        let syntax::Part { field, own, .. } = keys;
        let size = if self.is_list() { &mut own.each } else { &mut own.length };
        (field.length, field.count) =
            (number(size), number(&own.count).filter(|_| !self.is_list()));
        let unit = syn::parse_quote!(());
        let is_flag =
            own.condition.is_some() && !self.is_optional && is_called(self.element, "bool");
        let element = whole.with(if is_flag { &unit } else { self.element });
        implied::add(
            field,
            &element,
            Setting { in_word: false, is_converted: self.with.is_some() },
        )?;
        let literal =
            |key: Option<At<usize>>| key.map(|key| key.with(Literal::Integer(*key as i128)));
        *size = size.take().or(literal(field.length.take()));
        own.count = own.count.take().or(literal(field.count.take()));
        Ok(())
    }

    fn refuse<T>(&self, message: &str, help: &str) -> Result<T> {
        refuse(self.whole.span(), message, help)
    }

    /// Makes sure that what is around the element is what the part needs.
    pub(super) fn suits(&self, part: &Part, is_computed: bool) -> Result<()> {
        let name = &part.about.name;
        let (what, allowed): (_, &[&str]) = match (&part.view, &part.repeat) {
            (Some(_), Some(_)) => ("a repeated view", &["ListView"]),
            (Some(_), None) => ("a view", &["View"]),
            (None, Some(_)) => ("repeated", &["List", "Vec"]),
            (None, None) if is_computed => ("computed", &["Computed", ""]),
            (None, None) if matches!(part.element, Element::Rust(_)) => {
                ("one value, which is not computed", &["", "Box"])
            }
            (None, None) => ("one value, which is not computed", &[""]),
        };
        if part.condition.is_some() && !part.is_stored() {
            let help = "make it `bool`, which says whether it is there";
            return if is_called(self.whole, "bool") {
                Ok(())
            } else {
                self.refuse(&format!("`{name}` has no value"), help)
            };
        } else if part.condition.is_some() && !self.is_optional {
            return self.refuse(
                &format!("`{name}` has a condition, so it may be absent"),
                "put its type in an `Option`",
            );
        } else if allowed.contains(&self.container) {
            return Ok(());
        }
        let help = match (allowed[0], RustType::of(self.element)) {
            ("List", RustType::Array(..)) => "make it a `List` or a `Vec`; an array has up to 256 elements, and its `length` in bytes".to_owned(),
            ("", _) if self.is_list() => {
                let message = format!("nothing says how many elements `{name}` has");
                return self.refuse(&message, "add a `count` or an `until`");
            }
            ("", _) => format!("remove `{}`", self.container),
            (container, _) => format!("make it a `{container}` of its element"),
        };
        self.refuse(&format!("`{name}` is {what}"), &help)
    }

    pub(super) fn suits_a_case(&self) -> Result<()> {
        let is_single = ["", "Box"].contains(&self.container);
        if is_single {
            Ok(())
        } else {
            self.refuse("a case holds one value", "put this in a message of its own")
        }
    }

    pub(super) fn bind<'e>(
        &self,
        emitter: &Emitter,
        element: &'e Element,
    ) -> Result<ElementBinding<'e>> {
        let (kind, with) = match (element, variable_kind(self.element)) {
            (Element::Fixed(fixed), _) if !fixed.field().is_stored() => {
                if !is_called(self.whole, "bool") {
                    fit::element(&fixed.layout, fixed.field(), self.element, None)?;
                }
                (emitter.natural_type(fixed.field()), None)
            }
            (Element::Fixed(fixed), _) => {
                let (kind, with) =
                    fit::element(&fixed.layout, fixed.field(), self.element, self.with.as_ref())?;
                (kind.to_token_stream(), with.map(ToTokens::to_token_stream))
            }
            (Element::Variable(variable), found) => {
                let natural = |kind| match kind {
                    VariableKind::Text => "Str<'a>",
                    VariableKind::Bytes => "&'a [u8]",
                    VariableKind::Number(_, false) => "Varint<u64>",
                    VariableKind::Number(_, true) => "Varint<i64>",
                };
                if found.map(natural) != Some(natural(variable.kind)) || self.with.is_some() {
                    let help = format!("make it `{}`", natural(variable.kind));
                    return self.refuse(
                        "this type does not suit a part whose size depends on the data",
                        &help,
                    );
                }
                (without_lifetimes(self.element.to_token_stream()), None)
            }
            _ => (without_lifetimes(self.element.to_token_stream()), None),
        };
        let has_unseen_length = with.is_none() && fit::is_length_unseen(&kind);
        Ok(ElementBinding {
            element,
            kind,
            with,
            is_boxed: self.container == "Box",
            has_unseen_length,
            span: self.whole.span(),
        })
    }
}
