//! Runs Cargo, and other programs, to their end.

use std::env;
use std::process::Command;

use anyhow::{Context, ensure};

/// Cargo in the workspace's root, with arguments separated by spaces.
pub(crate) fn command(arguments: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(arguments.split(' ')).current_dir(crate::workspace_root());
    command
}

pub(crate) fn run(mut command: Command) -> anyhow::Result<()> {
    let words = command.get_args().map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    let program = std::path::Path::new(command.get_program()).file_name().unwrap_or_default();
    let line = format!("{} {words}", program.display());
    println!("== {line}");
    let status = command.status().with_context(|| format!("starting `{line}`"))?;
    ensure!(status.success(), "`{line}` failed");
    Ok(())
}
