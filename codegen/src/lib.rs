//! The procedural macros of Metka. Use them through the `metka` crate.
