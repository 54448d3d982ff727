//! Development tasks, run as `cargo xtask`.

mod bench;
mod cargo;
mod ci;
mod codegen;
mod corpus;
mod docs;
mod install;

use std::path::Path;

use clap::Parser;

#[derive(Debug, Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Regenerate the reference pages and the JSON Schema
    Codegen(codegen::Args),
    /// Read a folder of tapes and compare the result with its expected.json
    Corpus(corpus::Args),
    /// Measure Metka beside its peers
    Bench(bench::Args),
    /// Install Metka from its packages and from the last commit, and use it as the README does
    Install,
    /// Run every check that a change must pass
    Ci,
}

/// Runs the task that the command line names.
///
/// # Errors
///
/// The task failed.
pub fn run() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Codegen(args) => args.run(),
        Task::Corpus(args) => args.run(),
        Task::Bench(args) => args.run(),
        Task::Install => install::run(),
        Task::Ci => ci::run(),
    }
}

fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the workspace")
}
