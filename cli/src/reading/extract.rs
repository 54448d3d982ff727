//! `metka extract`

use std::io::{self, Write};
use std::path::PathBuf;

use metka::interpret::Codec;
use metka::tape::extract::{Extracted, Extraction, Mode};
use metka::tape::read::Listing;

use super::input::{ImageFlags, Overrides};
use super::listing;
use crate::layouts::lookup;
use crate::stream::{self, StdoutStaging};
use crate::table::Column::{Left, Right};
use crate::table::Table;
use crate::{Status, hints, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The volumes of a set, in any order
    #[arg(value_name = "IMAGE", required = true)]
    images: Vec<PathBuf>,
    /// The folder to write into; it is created if needed. With -, the files go to standard output
    #[arg(short = 'C', long, value_name = "DIR", default_value = ".")]
    directory: PathBuf,
    /// Extract only this file; may be repeated
    #[arg(long = "file", value_name = "N|NAME")]
    files: Vec<String>,
    /// auto: text if the whole file converts without loss, or else data. text: one UTF-8 line per
    /// record. data: the records end to end. blocks: the blocks end to end. jsonl: one JSON object
    /// per record. csv: one row per record, by --layout
    #[arg(long = "as", value_name = "MODE", default_value_t = Mode::Auto)]
    mode: Mode,
    /// Decode each record with this layout, into csv or jsonl
    #[arg(long, value_name = "NAME")]
    layout: Option<String>,
    /// The spec file that has the layout
    #[arg(long, value_name = "FILE", requires = "layout")]
    spec: Option<PathBuf>,
    /// Drop the blanks at the end of each line of text
    #[arg(long)]
    trim: bool,
    /// Overwrite files that are already in the folder
    #[arg(long)]
    force: bool,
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
        let staging = stream::is_dash(&self.directory).then(|| {
            stream::refuse_terminal("a file from a tape")
                .and_then(|()| StdoutStaging::new(self.json))
        });
        let staging = staging.transpose()?;
        let folder = staging.as_ref().map_or(self.directory.as_path(), StdoutStaging::folder);
        let job = Extraction::new(folder).mode(self.mode).trim(self.trim).overwrite(self.force);
        let mut job = self.files.into_iter().fold(job, Extraction::file);
        if let Some(name) = &self.layout {
            let found = lookup::layout(self.spec.as_deref(), name)?;
            job = job.layout(Codec::new(&found.spec, &found.name)?);
        }
        let options = self.overrides.apply(self.image_flags.options());
        let mut listing = job.run(options.open(self.image_flags.images(&self.images)?)?)?;
        hints::add_to_problems(&mut listing.problems);
        if staging.is_some() {
            listing.files.iter().flat_map(|file| &file.path).try_for_each(|it| stream::send(it))?;
            listing::report(&listing.problems);
        } else if self.json {
            output::json(&listing)?;
        } else {
            print(&listing)?;
            listing::report(&listing.problems);
        }
        Ok(Status::sound_if(listing.is_sound()))
    }
}

fn print(listing: &Listing<Extracted>) -> io::Result<()> {
    let mut table = Table::new(&[
        Right("File"),
        Left("Name"),
        Right("Records"),
        Left("As"),
        Left("Path"),
        Left("State"),
    ]);
    for Extracted { file, path, mode, code, .. } in &listing.files {
        let (Some(path), Some(mode)) = (path, mode) else { continue };
        let form = code.map_or_else(|| mode.to_string(), |code| format!("{mode} from {code}"));
        let state = listing::state(file);
        table.row(&[
            &file.number,
            &file.full_name(),
            &file.records,
            &form,
            &path.display(),
            &state,
        ]);
    }
    let mut out = output::stdout();
    if listing.files.is_empty() {
        writeln!(out, "{}", listing::no_files(&listing.volumes))?;
    }
    table.print(&mut out)?;
    out.flush()
}
