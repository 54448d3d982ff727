//! Builds `metka` as users do, and hands it to the benchmark crate.

use std::env::consts::EXE_SUFFIX;

use crate::cargo;

#[derive(Debug, clap::Args)]
#[command(disable_help_flag = true)]
pub(crate) struct Args {
    /// What to pass on to the benchmark
    #[arg(allow_hyphen_values = true)]
    arguments: Vec<String>,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        cargo::run(cargo::command("build --release --package metka-cli --target-dir target"))?;
        let mut bench = cargo::command("run --release --manifest-path bench/Cargo.toml --");
        bench.arg(format!("--metka=target/release/metka{EXE_SUFFIX}")).args(self.arguments);
        cargo::run(bench)
    }
}
