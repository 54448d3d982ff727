//! Labelled magnetic tapes: images, a simulated drive, reading and writing.
//!
//! ```text
//! image ─ drive ─┬─ read ─ deblock ─ extract
//!                └─ write
//! ```

pub mod drive;
mod format;
pub mod image;
mod text;
pub mod write;

pub use format::{Dialect, Format};
