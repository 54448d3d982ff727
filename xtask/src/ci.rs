//! Every check that a change must pass, the quick ones first.

use crate::cargo;

const STEPS: &[&str] = &[
    "fmt --all --check",
    "fmt --manifest-path bench/Cargo.toml --check",
    "fmt --manifest-path fuzz/Cargo.toml --check",
    "check --locked --workspace",
    "clippy --locked --workspace --all-targets -- -D warnings",
    "clippy --locked --package metka --no-default-features -- -D warnings",
    "clippy --locked --package metka --no-default-features --features labels,io,jiff,rust_decimal -- -D warnings",
    "clippy --locked --package metka --no-default-features --features interpret -- -D warnings",
    "clippy --locked --package metka --no-default-features --features tape -- -D warnings",
    // The README's test command.
    "test --workspace",
    // The tests that need other people's tools, which `.ci/run` installs, or one version of rustdoc.
    "test --locked --workspace --tests -- --ignored",
    "doc --locked --workspace --no-deps",
    "xtask codegen --check",
    "clippy --locked --manifest-path bench/Cargo.toml --all-targets -- -D warnings",
    "clippy --locked --manifest-path fuzz/Cargo.toml --all-targets -- -D warnings",
    "test --locked --manifest-path fuzz/Cargo.toml --test inputs",
    "xtask install",
];

pub(crate) fn run() -> anyhow::Result<()> {
    for step in STEPS {
        let mut command = cargo::command(step);
        command.env("RUSTDOCFLAGS", "-D warnings");
        cargo::run(command)?;
    }
    Ok(())
}
