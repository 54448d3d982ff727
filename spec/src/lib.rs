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

mod builtin;
mod code;
mod error;
#[cfg(feature = "export")]
pub mod export;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod model;
mod native;
mod plural;
mod scalar;
#[cfg(feature = "schema")]
mod schema;
mod source;
mod spec;
mod spelling;
#[doc(hidden)]
pub mod standards;
#[doc(hidden)]
pub mod syntax;
mod validate;

pub use builtin::Builtin;
#[doc(hidden)]
pub use code::{Code, Encoding};
pub use error::Error;
#[doc(hidden)]
pub use metka_form as form;
pub use native::Native;
#[doc(hidden)]
pub use plural::counted;
#[cfg(feature = "schema")]
pub use schema::json_schema;
pub use source::Source;
pub use spec::Spec;
#[doc(hidden)]
pub use spelling::advice;
#[doc(hidden)]
pub use toml::Spanned;
