//! The spec language, from text to model.

mod builtin;
