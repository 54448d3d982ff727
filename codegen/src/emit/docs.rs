//! Rustdoc from the model's words.

use std::collections::BTreeSet;

use metka_spec::model::{About, Case, Expression, Part, Repeat};
use proc_macro2::TokenStream;
use quote::quote;

/// A spec's text is not Markdown. Unescaped, it could make a link, some HTML or a doctest.
fn plain(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.split_whitespace().collect::<Vec<_>>().join(" ").chars() {
        if "\\`*_[]<>#~".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

fn sentence(text: &str) -> String {
    let mut characters = text.chars();
    let first = characters.next().map(char::to_uppercase);
    format!(" {}{}.", first.map(String::from_iter).unwrap_or_default(), characters.as_str())
}

/// What it is, then `place`, its native names and its source. The native names are aliases.
pub(super) fn of(about: &About, place: &str) -> TokenStream {
    let natives: Vec<_> = about.natives.iter().map(|native| plain(&native.name)).collect();
    let natives = (!natives.is_empty()).then(|| format!("in the source: {}", natives.join(", ")));
    let source = about.source.as_deref().map(|source| format!("see {}", plain(source)));
    let facts = [Some(place.to_owned()), natives, source].into_iter().flatten();
    let facts: String = facts.map(|fact| sentence(&fact)).collect();
    let summary = about.doc.iter().flat_map(|doc| [format!(" {}", plain(doc)), String::new()]);
    let aliases: BTreeSet<String> = (about.natives.iter())
        .map(|native| native.name.replace(['"', '\''], ""))
        .map(|name| name.split_whitespace().collect::<Vec<_>>().join(" "))
        .filter(|name| !name.is_empty() && *name != about.name)
        .collect();
    quote!(#(#[doc = #summary])* #[doc = #facts] #(#[doc(alias = #aliases)])*)
}

/// What it is and where, for a constant or a method.
pub(super) fn brief(about: &About, place: &str) -> TokenStream {
    let summary = about.doc.as_deref().map(|doc| format!(" {}", plain(doc))).unwrap_or_default();
    let text = summary + &sentence(place);
    quote!(#[doc = #text])
}

/// What decides a part of a message, as the place in [`of`].
pub(super) fn of_part(part: &Part, is_computed: bool) -> String {
    let (repeat, formula) = match &part.repeat {
        Some(Repeat::Count(count)) => ("count", Some(count)),
        Some(Repeat::Until(until)) => ("until", Some(until)),
        Some(Repeat::Rest | Repeat::Terminator(_)) | None => ("", None),
    };
    let keys = [
        ("if", part.condition.as_ref()),
        ("at", part.at()),
        ("length", part.length.as_ref()),
        (repeat, formula),
        ("chosen by", part.switch.as_ref()),
    ];
    let facts = keys
        .into_iter()
        .filter_map(|(key, formula)| Some(format!("{key} {}", plain(&formula?.source))));
    let check = part
        .check
        .iter()
        .map(|check| format!("the {} of {}", plain(&check.name), plain(&check.source)));
    let facts: Vec<_> =
        facts.chain(check).chain(is_computed.then(|| "computed when written".to_owned())).collect();
    if facts.is_empty() { format!("the part `{}`", part.about.name) } else { facts.join(", ") }
}

/// The values that choose a case.
pub(super) fn of_case(case: &Case) -> TokenStream {
    let values = case.values.iter().filter_map(|value| match value {
        Expression::Number(number) => Some(number.to_string()),
        Expression::Text(text) => Some(plain(&format!("{text:?}"))),
        _ => None,
    });
    let values: Vec<_> =
        values.chain(case.is_default.then(|| "any other value".to_owned())).collect();
    let text = sentence(&format!("for {}", values.join(", ")));
    quote!(#[doc = #text])
}

/// A value of an enum, as the place in [`of`].
pub(super) fn stored_as(value: impl std::fmt::Display) -> String {
    format!("stored as {}", plain(&value.to_string()))
}
