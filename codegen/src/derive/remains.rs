//! What can still be told of a type whose derive has failed, for the stub that stands in for it.

use std::collections::BTreeSet;

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput};

use super::keys::Keys;
use crate::names;

/// No sound layout is larger.
const LARGEST: u64 = 1 << 16;

pub(super) fn size(input: &DeriveInput) -> usize {
    let size = || {
        let keys = Keys::of(&input.attrs, "layout", input.ident.span()).ok()?;
        let words = || (keys.number("word")? / 8).checked_mul(keys.number("words").unwrap_or(1));
        usize::try_from(keys.number("length").or_else(words)?.min(LARGEST)).ok()
    };
    size().unwrap_or(0)
}

/// The constants that its fields would have had.
pub(super) fn constants(input: &DeriveInput) -> Vec<Ident> {
    let Data::Struct(data) = &input.data else { return Vec::new() };
    let keys = Keys::of(&input.attrs, "layout", input.ident.span());
    let unstored = keys.iter().flat_map(Keys::field_names).map(str::to_owned);
    let members = data.fields.iter().filter_map(|x| Some(x.ident.as_ref()?.unraw().to_string()));
    let is_name = |name: &String| syn::parse_str::<Ident>(&name.to_uppercase()).is_ok();
    let all = unstored.chain(members).filter(is_name).map(|name| names::constant(&name));
    all.collect::<BTreeSet<_>>().into_iter().collect()
}
