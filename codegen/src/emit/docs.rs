//! Rustdoc from the model's words.

use std::collections::BTreeSet;

use metka_spec::model::About;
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

/// A value of an enum, as the place in [`of`].
pub(super) fn stored_as(value: impl std::fmt::Display) -> String {
    format!("stored as {}", plain(&value.to_string()))
}
