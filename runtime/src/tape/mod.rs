//! Labelled magnetic tapes: images, a simulated drive, reading and writing.

pub mod drive;
pub mod image;
pub mod write;
