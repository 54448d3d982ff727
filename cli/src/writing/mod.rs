//! The commands that write tapes.

mod convert;
mod progress;
mod record;
mod settings;

use anyhow::anyhow;
use metka::tape::write::Error;

use crate::Status;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Write files on a new volume set, or initialise a volume
    #[command(after_help = "Example:\n  metka create pay.tap wages.txt rates.txt --volume PAY001")]
    Create(Box<record::Create>),
    /// Add files to a volume set
    #[command(after_help = "Example:\n  metka append pay.tap bonus.txt")]
    Append(Box<record::Append>),
    /// Copy an image into another container
    #[command(after_help = "Example:\n  metka convert pay.tap pay.het")]
    Convert(convert::Args),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let outcome = match self {
            Self::Create(args) => args.run(),
            Self::Append(args) => args.run(),
            Self::Convert(args) => args.run(),
        };
        // A drive error always comes before any image is renamed. Later errors already say what
        // state they leave.
        outcome.map_err(|error| match error.downcast_ref() {
            Some(Error::Drive(_)) => anyhow!("{error:#}; no image was changed"),
            _ => error,
        })
    }
}

/// Applies a builder's method if its flag was given.
trait Given: Sized {
    fn given<T>(self, flag: Option<T>, method: impl FnOnce(Self, T) -> Self) -> Self {
        match flag {
            Some(value) => method(self, value),
            None => self,
        }
    }
}

impl<Builder> Given for Builder {}
