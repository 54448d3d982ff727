//! Typed parsers and writers for fixed layouts, and what is built on them.

#![cfg_attr(not(feature = "std"), no_std)]

#[cfg(feature = "elbrus")]
pub mod elbrus;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod host;
#[cfg(feature = "tape")]
pub mod tape;

mod code;
mod name;

pub use code::Code;
pub use name::UnknownName;
