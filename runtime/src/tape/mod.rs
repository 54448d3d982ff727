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
pub mod image;
mod pipeline;
pub mod read;
mod signs;
mod text;
pub mod write;

pub use format::{Dialect, Format};
