//! Builds its own inputs, checks that the contenders agree, and prints ratios from one run.

mod build_time;
mod codecs;
mod commands;
mod report;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use commands::Bench;

#[derive(Debug, Parser)]
#[command(name = "cargo xtask bench")]
struct Args {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// The size of the tapes that whole commands are timed on
    #[arg(long, default_value_t = 500, value_parser = clap::value_parser!(u64).range(10..))]
    megabytes: u64,
    /// The binary to measure
    #[arg(long, hide = true)]
    metka: PathBuf,
}

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Whole commands beside `cp` and Hercules' tools
    Commands,
    /// Ten times the input
    Scaling,
    /// Peak memory on a 2 GB image and a 1 GB record
    Memory,
    /// A downstream crate's clean build beside binrw's and deku's
    Build,
    /// Generated codecs beside hand-written code and other crates'
    Codecs,
}

fn main() -> anyhow::Result<()> {
    let Args { parts, megabytes, metka } = Args::parse();
    // The codecs come last, since a child's peak memory counts what its parent has used.
    for part in Part::value_variants().iter().filter(|x| parts.is_empty() || parts.contains(x)) {
        let bench = || Bench::new(&metka, megabytes);
        match part {
            Part::Codecs => codecs::run()?,
            Part::Commands => commands::peers::run(&bench()?)?,
            Part::Scaling => commands::scaling::run(&bench()?)?,
            Part::Memory => commands::memory::run(&bench()?)?,
            Part::Build => build_time::run(&bench()?)?,
        }
    }
    Ok(())
}
