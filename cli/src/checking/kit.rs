//! `metka kit`

use std::io::Write;
use std::path::PathBuf;

use metka::Standard;
use metka::host::Printable;
use metka::tape::image::Container;
use metka_conformance::kit::Kit;

use crate::{Status, output, stream};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A new or empty folder
    #[arg(value_name = "DIR", value_parser = stream::no_dash())]
    folder: PathBuf,
    /// The standard: gost (GOST 25752-83) or bn (BN-85/3104-05)
    #[arg(long, value_name = "NAME", default_value = "gost")]
    standard: Standard,
    /// The container of the tapes: simh, e11, tpc, aws or het
    #[arg(long, value_name = "NAME", default_value = "simh")]
    container: Container,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let kit = Kit::new(self.standard, self.container)?;
        kit.write(&self.folder)?;
        if self.json {
            output::json(&kit)?;
        } else {
            let (mut out, readme) = (output::stdout(), self.folder.join("README.md"));
            let (sets, rules, title) = (kit.samples.len(), kit.rules.len(), kit.standard.title());
            writeln!(out, "Wrote {sets} conforming sets, and tapes for {rules} rules of {title}.")?;
            writeln!(out, "{} describes them.", Printable(readme.display()))?;
            out.flush()?;
        }
        Ok(Status::Sound)
    }
}
