//! `check`, `certify` and `kit`.

mod check;
#[path = "../common/mod.rs"]
mod common;
mod software;

/// A scratch folder with the test kit in `kit`.
fn with_kit() -> common::Scratch {
    let scratch = common::Scratch::new();
    scratch.run("kit kit").exits(0);
    scratch
}
