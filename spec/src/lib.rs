//! The layout language of Metka, and its built-in descriptions.

mod code;
mod error;
mod source;
mod spelling;

pub use code::Code;
pub use error::Error;
pub use source::Source;
#[doc(hidden)]
pub use toml::Spanned;
