//! Every check that a change must pass, the quick ones first.

use std::env;
use std::process::Command;

use anyhow::{Context, ensure};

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
    let cargo = env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    for step in STEPS {
        println!("== cargo {step}");
        let status = Command::new(&cargo)
            .args(step.split(' '))
            .env("RUSTDOCFLAGS", "-D warnings")
            .current_dir(crate::workspace_root())
            .status()
            .context("starting cargo")?;
        ensure!(status.success(), "`cargo {step}` failed");
    }
    Ok(())
}
