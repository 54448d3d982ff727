//! Typed parsers and writers for fixed layouts, and what is built on them.

#![cfg_attr(not(feature = "std"), no_std)]

#[cfg(feature = "elbrus")]
pub mod elbrus;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod host;
#[cfg(feature = "interpret")]
pub mod interpret;
#[cfg(feature = "labels")]
pub mod labels;
#[cfg(feature = "tape")]
pub mod tape;

mod code;
mod layout;
mod name;
mod value;

#[cfg(feature = "labels")]
pub use labels::standard::{Clauses, Level, Standard};
#[doc(hidden)]
pub use layout::private as __private;
pub use layout::{Description, Error, ErrorKind, Field, FieldKind, Layout};
pub use metka_codegen::{Layout, layouts};
pub use nom;
pub use value::{Date, Decimal, InvalidValue, Text, TextView};
pub use {code::Code, name::UnknownName};
