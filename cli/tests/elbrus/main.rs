//! `metka disk` and `metka devices`.

#[path = "../common/mod.rs"]
mod common;

mod devices;
mod disk;
