//! `metka convert`

use std::io::Write;
use std::path::PathBuf;

use metka::host::Printable;
use metka::tape::image::{Container, Image};
use metka::tape::read::Severity;
use metka::tape::write::{Conversion, Converted};

use super::{Given, progress};
use crate::{Status, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The image to copy, labelled or not
    #[arg(value_name = "IN")]
    original: PathBuf,
    /// The new image: .tap, .e11, .tpc, .aws or .het
    #[arg(value_name = "OUT")]
    copy: PathBuf,
    /// The container of IN, if the guess is wrong: simh, e11, tpc, aws or het
    #[arg(long, value_name = "NAME")]
    from: Option<Container>,
    /// The container of OUT, whatever its extension
    #[arg(long, value_name = "NAME")]
    to: Option<Container>,
    /// Go on where OUT cannot hold something: drop error flags, and split blocks that are too long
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
        let converted =
            Conversion::new(Image::file(&self.original).given(self.from, Image::container))
                .given(self.to, Conversion::container)
                .lossy(self.lossy)
                .overwrite(self.force)
                .progress(progress::bar())
                .write(&self.copy)?;
        let Converted { path, from, to, blocks, marks, problems, .. } = &converted;
        if self.json {
            output::json(&converted)?;
        } else {
            let (mut out, path) = (output::stdout(), Printable(path.display()));
            writeln!(out, "{path}: {blocks} blocks and {marks} marks, from {from} to {to}")?;
            out.flush()?;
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
