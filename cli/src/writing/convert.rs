//! `metka convert`

use std::io::Write;
use std::path::PathBuf;

use metka::host::Printable;
use metka::tape::image::Container;
use metka::tape::read::Severity;
use metka::tape::write::{Conversion, Converted};

use super::{Given, progress};
use crate::stream::{self, StdoutStaging};
use crate::{Status, hints, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The image to copy, labelled or not
    #[arg(value_name = "IN")]
    original: PathBuf,
    /// The new image: .tap, .e11, .tpc, .aws or .het. With -, it goes to standard output
    #[arg(value_name = "OUT")]
    copy: PathBuf,
    /// The container of IN, if the guess is wrong: simh, e11, tpc, aws or het
    #[arg(long, value_name = "NAME")]
    from: Option<Container>,
    /// The container of OUT, whatever its extension
    #[arg(long, value_name = "NAME")]
    to: Option<Container>,
    /// Continue if OUT cannot hold something: drop error flags, and split blocks that are too long
    #[arg(long)]
    lossy: bool,
    /// Replace OUT if it exists
    #[arg(long)]
    force: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let staging = StdoutStaging::for_image(&self.copy, self.json)?;
        let converted = Conversion::new(stream::image(&self.original, self.from)?)
            .given(self.to, Conversion::container)
            .lossy(self.lossy)
            .overwrite(self.force)
            .progress(progress::bar())
            .write(staging.as_ref().map_or(self.copy, StdoutStaging::image))
            .map_err(hints::for_convert)?;
        let Converted { path, from, to, blocks, marks, problems, .. } = &converted;
        if staging.is_some() {
            stream::send(path)?;
        } else if self.json {
            output::json(&converted)?;
        } else {
            let (mut out, path) = (output::stdout(), Printable(path.display()));
            writeln!(out, "{path}: {blocks} blocks and {marks} marks, from {from} to {to}")?;
            out.flush()?;
        }
        if !self.json {
            for problem in problems {
                let (original, offset) = (self.original.display(), problem.offset);
                let more = match problem.count {
                    1 => String::new(),
                    count => format!(" ({count} times in all)"),
                };
                let original = Printable(original);
                output::warning(format_args!(
                    "{original}, offset {offset}: {}{more}",
                    problem.message
                ));
            }
        }
        Ok(Status::sound_if(!problems.iter().any(|problem| problem.severity == Severity::Damage)))
    }
}
