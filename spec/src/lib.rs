//! The layout language of Metka, and its built-in descriptions.
//!
//! A spec file is read as a [`Source`], then lowered to a model and validated by
//! [`Spec::parse`]. The macros, the interpreter and the exports start from that model. It is hidden,
//! since it changes as the language grows.
//!
//! ```
//! use metka_spec::{Source, Spec};
//!
//! let text = r#"
//!     format = 1
//!     [layouts.Card]
//!     length = 4
//!     fields = [{ name = "hours", columns = "1-4", type = "decimal" }]
//! "#;
//! Spec::parse(&Source::new("card.toml", text))?;
//!
//! let short = Source::new("card.toml", &text.replace("1-4", "1-3"));
//! assert!(Spec::parse(&short).unwrap_err().message().contains("column 4"));
//! # Ok::<(), metka_spec::Error>(())
//! ```

#[doc(hidden)]
pub mod attributes;
mod builtin;
mod code;
mod error;
mod expected;
#[cfg(feature = "export")]
pub mod export;
mod geometry;
mod lower;
#[doc(hidden)]
pub mod model;
mod plural;
#[cfg(feature = "schema")]
mod schema;
mod source;
mod spelling;
#[doc(hidden)]
pub mod standards;
mod stored;
mod syntax;
mod validate;
mod whole;

pub use builtin::Builtin;
#[doc(hidden)]
pub use code::Code;
pub use error::Error;
#[doc(hidden)]
pub use plural::counted;
#[cfg(feature = "schema")]
pub use schema::json_schema;
pub use source::Source;
#[doc(hidden)]
pub use spelling::advice;
#[doc(hidden)]
pub use toml::Spanned;
pub use whole::{Native, Spec};
