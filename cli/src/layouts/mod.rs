//! The commands that work on layouts.

pub(crate) mod lookup;
mod saving;
mod spec;

use crate::Status;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Check, list, show and export descriptions of layouts
    #[command(subcommand, after_help = "Example:\n  metka spec show Hdr1")]
    Spec(spec::Command),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Spec(command) => command.run(),
        }
    }
}
