//! Labelled magnetic tapes: images, a simulated drive, reading and writing.
//!
//! ```text
//! image ─ drive ─┬─ read ─ deblock ─ extract
//!                └─ write
//! ```

pub mod deblock;
pub mod drive;
pub mod extract;
mod format;
mod host_names;
pub mod image;
mod pipeline;
pub mod read;
mod russian;
mod text;
pub(crate) mod text_file;
mod vendor_markers;
pub mod write;

pub use format::{Dialect, Format};
