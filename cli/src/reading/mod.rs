//! The commands that read tapes.

mod dump;
mod extract;
pub(crate) mod input;
mod list;
pub(crate) mod listing;

use crate::Status;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// List the volumes and files of a tape set
    #[command(after_help = "Example:\n  metka list reel-2.tap reel-1.tap")]
    List(list::Args),
    /// Show every block and mark of a tape, and its labels field by field
    #[command(after_help = "Example:\n  metka dump payroll.tap --hex")]
    Dump(dump::Args),
    /// Copy the files of a tape set into a folder
    #[command(after_help = "Examples:\n  metka extract payroll.tap -C out\n  \
        metka extract payroll.tap -C out --file WAGES --spec wages.toml --layout Wage --as csv")]
    Extract(extract::Args),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::List(args) => args.run(),
            Self::Dump(args) => args.run(),
            Self::Extract(args) => args.run(),
        }
    }
}
