//! The way in for `#[derive(Layout)]`.
//!
//! The derive writes its attributes as the TOML tables that a spec file would hold, with spans of
//! its own choosing, and they are lowered and validated as that file would be. Types that the
//! attributes name are Rust types, which only the compiler can check.

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, Deserializer};

use crate::lower::{self, Scope};
use crate::model::{Enum, Family, Layout};
use crate::syntax::At;
use crate::{Error, validate};

/// The keys of one item.
pub type Keys = Spanned<DeTable<'static>>;

fn read<T: DeserializeOwned>(keys: Keys) -> Result<T, Error> {
    T::deserialize(Deserializer::from(keys)).map_err(|error| Error::from_toml(&error))
}

/// Lowers and validates a layout.
///
/// # Errors
///
/// The first mistake.
pub fn layout(name: Spanned<String>, keys: Keys) -> Result<Layout, Error> {
    validate::layout(lower::layout(&At::new(name), &read(keys)?, &Scope::default())?)
}

/// Lowers and validates an enum.
///
/// # Errors
///
/// The first mistake.
pub fn enumeration(name: Spanned<String>, keys: Keys) -> Result<Enum, Error> {
    let choice = lower::enumeration(&At::new(name), &read(keys)?)?;
    validate::enumeration(&choice).map(|()| choice)
}

/// Lowers a family.
///
/// # Errors
///
/// The first mistake.
pub fn family(name: Spanned<String>, keys: Keys) -> Result<Family, Error> {
    lower::family(&At::new(name), &read(keys)?)
}
