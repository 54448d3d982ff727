//! Identifiers for languages and file systems that are stricter than the spec language.

use std::collections::{HashMap, HashSet};

use heck::ToSnakeCase;

use super::Export;

/// A name in lower case that starts with a letter. One that would not is led by `stem`.
pub(super) fn identifier(name: &str, stem: &str) -> String {
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_").to_snake_case();
    match name.chars().next() {
        Some('a'..='z') => name,
        Some(_) => format!("{stem}_{name}"),
        None => stem.to_owned(),
    }
}

/// Names that must differ. Those that would not, such as `Ab` and `AB`, are numbered.
#[derive(Debug, Default)]
pub(super) struct Namespace(HashSet<String>);

impl Namespace {
    pub(super) fn without(reserved: &str) -> Self {
        Self(reserved.split_whitespace().map(str::to_owned).collect())
    }

    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while !self.0.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }

    /// An identifier for each exported item, by the item's own name.
    pub(super) fn claim_items<'a>(&mut self, export: &Export<'a>) -> HashMap<&'a str, String> {
        let names = export.items.iter().map(|item| item.about().name.as_str());
        names.map(|name| (name, self.claim(&identifier(name, "item")))).collect()
    }
}
