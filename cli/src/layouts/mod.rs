//! The commands that work on layouts.

mod decode;
mod encode;
pub(crate) mod lookup;
mod spec;
mod target;

use crate::Status;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Show the fields of some bytes, by a layout
    #[command(after_help = "Examples:\n  metka decode DeviceEntry --hex 100a000028000002\n  \
        metka decode Card cards.txt --spec payroll.toml --lines --json")]
    Decode(decode::Args),
    /// Turn fields in JSON into bytes, by a layout
    #[command(
        after_help = "Example:\n  metka encode Card cards.json --spec payroll.toml -o cards.bin"
    )]
    Encode(encode::Args),
    /// Check, list, show and export descriptions of layouts
    #[command(subcommand, after_help = "Example:\n  metka spec show Hdr1")]
    Spec(spec::Command),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Decode(args) => args.run(),
            Self::Encode(args) => args.run(),
            Self::Spec(command) => command.run(),
        }
    }
}
