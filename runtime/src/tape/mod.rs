//! Labelled magnetic tapes: images, a simulated drive, reading and writing.
//!
//! ```text
//! image ─ drive ─┬─ read ─ deblock ─ extract
//!                └─ write
//! ```

pub mod deblock;
pub mod drive;
pub mod extract;
mod file_fault;
mod format;
mod frames;
mod hint;
mod host_names;
pub mod image;
mod pipeline;
pub mod read;
mod russian;
mod text;
pub(crate) mod text_file;
mod utf8;
mod vendor_markers;
pub mod write;

pub use format::{Dialect, Format};
pub use hint::Hint;
