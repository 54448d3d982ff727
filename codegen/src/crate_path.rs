//! The name by which the crate being compiled knows `metka`.
//!
//! The manifest is read with the TOML parser that specs need anyway. `proc-macro-crate` would
//! add a second one to every user's build.

use std::path::{Path, PathBuf};

use toml::{Table, Value};

use crate::names;

const PACKAGE: &str = "metka";

pub(crate) fn manifest_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

pub(crate) fn of_metka() -> syn::Path {
    let name = renamed(&manifest_folder()).unwrap_or_else(|| PACKAGE.to_owned());
    let name = names::ident(&name.replace('-', "_"));
    syn::parse_quote!(::#name)
}

fn manifest(folder: &Path) -> Option<Table> {
    std::fs::read_to_string(folder.join("Cargo.toml")).ok()?.parse().ok()
}

fn renamed(folder: &Path) -> Option<String> {
    let own = manifest(folder)?;
    let root = own.get("package").and_then(|package| package.get("workspace")?.as_str());
    let root = root.map_or_else(|| folder.to_owned(), |root| folder.join(root));
    let workspace = root.ancestors().find_map(|folder| manifest(folder)?.remove("workspace"));
    let is_metka = |name: &str, keys: &Value| {
        let inherited = || workspace.as_ref()?.get("dependencies")?.get(name);
        let keys = keys.get("workspace").and_then(|_| inherited()).unwrap_or(keys);
        keys.get("package").and_then(Value::as_str).unwrap_or(name) == PACKAGE
    };
    let targets = own.get("target").and_then(Value::as_table).into_iter().flat_map(Table::values);
    let sections: Vec<&Table> =
        [&own].into_iter().chain(targets.filter_map(Value::as_table)).collect();
    ["dependencies", "dev-dependencies", "build-dependencies"]
        .into_iter()
        .flat_map(|kind| sections.iter().filter_map(move |section| section.get(kind)?.as_table()))
        .flatten()
        .find_map(|(name, keys)| is_metka(name, keys).then(|| name.clone()))
}
