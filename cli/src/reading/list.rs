//! `metka list`

use std::io::Write;
use std::path::PathBuf;

use metka::tape::read::Listing;

use super::input::{ImageFlags, Overrides};
use super::listing;
use crate::{Status, hints, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The volumes of a set, in any order
    #[arg(value_name = "IMAGE", required = true)]
    images: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    image_flags: ImageFlags,
    #[command(flatten)]
    overrides: Overrides,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let options = self.overrides.apply(self.image_flags.options());
        let mut listing = Listing::read(options.open(self.image_flags.images(&self.images)?)?)?;
        hints::add_to_problems(&mut listing.problems);
        if self.json {
            output::json(&listing)?;
        } else {
            let mut out = output::stdout();
            listing::print(&mut out, &listing.volumes, &listing.files)?;
            out.flush()?;
            listing::report(&listing.problems);
        }
        Ok(Status::sound_if(listing.is_sound()))
    }
}
