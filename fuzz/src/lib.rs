//! What must hold for any bytes at all. Each module's `run` panics if it does not.

pub mod container;
pub mod deblocker;
pub mod disk_label;
pub mod reader;
pub mod spec;
