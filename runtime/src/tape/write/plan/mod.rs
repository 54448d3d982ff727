//! Records files of the host on a set.

mod builder;
mod choose;
mod feed;
mod input;
mod names;
mod notes;
mod report;
mod run;
mod scan_input;
mod syntax;
mod text;

pub use builder::{Namesake, Plan};
pub use report::{Report, Source};
