//! `decode`, `encode` and `spec`.

#[path = "../common/mod.rs"]
mod common;
mod decode;
mod encode;
mod export;
mod lines;
mod message_specs;
mod messages;
mod peers;
mod spec;

use common::Scratch;

const ASSORTED: &str = include_str!("fixtures/assorted.toml");
const MEDLEY: &str = include_str!("fixtures/medley.toml");
const MESSAGES: &str = include_str!("fixtures/messages.toml");
const PAYROLL: &str = include_str!("fixtures/payroll.toml");

/// A folder with the specs that the tests share.
fn with_specs() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("medley.toml", MEDLEY).write("payroll.toml", PAYROLL);
    scratch
}

/// The same, with the spec that has every type.
fn with_all_types() -> Scratch {
    let scratch = with_specs();
    scratch.write("assorted.toml", ASSORTED);
    scratch
}
