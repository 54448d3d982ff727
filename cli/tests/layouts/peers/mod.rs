//! Other people's compilers take the exports, and what they make agrees with Rust.

mod c;
mod kaitai;
mod samples;

use std::process::Command;

use metka_spec::{Builtin, Source, Spec};

/// Each spec to try: its name, the argument that names it, and its model.
fn specs() -> Vec<(&'static str, &'static str, Spec)> {
    let medley = Spec::parse(&Source::new("medley.toml", crate::MEDLEY)).unwrap();
    let builtins =
        Builtin::ALL.iter().map(|builtin| (builtin.name(), builtin.name(), builtin.spec()));
    builtins.chain([("medley", "medley.toml", medley)]).collect()
}

#[track_caller]
fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn unhex(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}
