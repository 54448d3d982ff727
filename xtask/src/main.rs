//! Development tasks, run as `cargo xtask`.

mod bench;
mod cargo;
mod ci;
mod codegen;
mod corpus;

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
    /// Run every check that a change must pass
    Ci,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Codegen(args) => args.run(),
        Task::Corpus(args) => args.run(),
        Task::Bench(args) => args.run(),
        Task::Ci => ci::run(),
    }
}

fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the workspace")
}
