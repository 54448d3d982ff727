//! Typed parsers and writers for fixed layouts and messages, and what is built on them.

#![cfg_attr(not(feature = "std"), no_std)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(all(feature = "io", not(feature = "std")))]
extern crate std;

#[cfg(feature = "elbrus")]
pub mod elbrus;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod host;
#[cfg(feature = "interpret")]
pub mod interpret;
#[cfg(feature = "io")]
pub mod io;
#[cfg(feature = "labels")]
pub mod labels;
pub mod message;
#[cfg(feature = "tape")]
pub mod tape;

mod charset;
mod code;
mod layout;
mod name;
mod value;

#[cfg(feature = "labels")]
pub use labels::standard::{Clauses, Level, Standard};
#[doc(hidden)]
pub use layout::private as __private;
pub use layout::{Description, Error, ErrorKind, Field, FieldKind, FieldType, Layout, Word};
pub use message::Message;
pub use metka_codegen::{Layout, Message, layouts};
pub use nom;
pub use value::{CalendarDate, Date, Decimal, InvalidValue, Text, TextView, float};
pub use {code::Code, name::UnknownName};

// Generated and derived messages compile in the earlier edition too.
#[cfg(doctest)]
#[doc = concat!("```edition2021\n", include_str!("../tests/messages/rust_users.rs"), "fn main() {}\n```")]
mod messages_in_edition_2021 {}
