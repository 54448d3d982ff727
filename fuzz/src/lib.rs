//! Invariants that must hold for any input. Each module's `run` panics if one is broken.

pub mod container;
pub mod deblocker;
pub mod disk_label;
pub mod message;
pub mod reader;
pub mod spec;
