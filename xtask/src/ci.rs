//! Every check that a change must pass, the quick ones first.

use crate::cargo;

const STEPS: [&str; 8] = [
    "fmt --all --check",
    "check --locked --workspace",
    "check --locked --package metka --no-default-features",
    "clippy --locked --workspace --all-targets -- -D warnings",
    // The README's test command.
    "test --workspace",
    // The tests that need other people's tools, which `.ci/run` installs.
    "test --locked --workspace --tests -- --ignored",
    "doc --locked --workspace --no-deps",
    "xtask codegen --check",
];

pub(crate) fn run() -> anyhow::Result<()> {
    for step in STEPS {
        let mut command = cargo::command(step);
        command.env("RUSTDOCFLAGS", "-D warnings");
        cargo::run(command)?;
    }
    Ok(())
}
