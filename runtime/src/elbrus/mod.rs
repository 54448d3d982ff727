//! The disk packs and device tables of the Elbrus-B.
//!
//! - [`words`] has every word of the document as a generated type.
//! - [`disk`] formats, checks, reads and writes pack images.
//! - [`devices`] keeps the tables as packed words, and drives them as the supervisor does.
//! - [`scenario`] plays a TOML script on them.
//!
//! The layouts come from «Структуры данных, связанные с управлением устройствами». The geometry
//! and the behaviour come from the published sources of the DVS supervisor. No image of a real
//! pack is known, so none of this has been checked against one.

pub mod devices;
pub mod disk;
pub mod scenario;
pub mod words;

mod channel;
mod choice;
mod error;
mod name;

pub use error::{Error, ErrorKind, Hint, Problem};
