//! `metka encode`

mod overlays;
mod values;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;

use anyhow::{Context, ensure};
use metka::host::Hex;
use metka_spec::Source;

use self::overlays::Overlays;
use super::target::Target;
use crate::stream::{self, named_file};
use crate::{Status, output, saving};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    target: Target,
    /// A JSON object of fields, several in a row, or an array of them [default: standard input]
    file: Option<PathBuf>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Overwrite that file if it is there
    #[arg(long, requires = "output")]
    force: bool,
    /// Write a line of hex for each record, as is always done on a terminal
    #[arg(long)]
    hex: bool,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let (codec, spec) = self.target.codec_and_spec()?;
        let overlays = Overlays::of(&spec);
        let source = self.source()?;
        let file = named_file(self.output.as_deref());
        let hex = self.hex || (file.is_none() && io::stdout().is_terminal());
        let values = values::parse(&source)?;
        // Every record is tried before any is written. They are not kept: they may be far larger
        // than their JSON.
        for (line, value) in &values {
            let place = || format!("{}, line {line}", source.name());
            if let (_, Some(warning)) = overlays.encode(&codec, value).with_context(place)? {
                output::warning(format_args!("{}: {warning}", place()));
            }
        }
        let write = |out: &mut dyn Write| {
            let mut out = BufWriter::new(out);
            for (_, value) in &values {
                let (bytes, _) = overlays.encode(&codec, value)?;
                if hex { writeln!(out, "{}", Hex(&bytes)) } else { out.write_all(&bytes) }?;
            }
            Ok(out.flush()?)
        };
        match file {
            Some(path) => saving::save(path, self.force, write)?,
            None => write(&mut output::bytes())?,
        }
        Ok(Status::Sound)
    }

    fn source(&self) -> anyhow::Result<Source> {
        if let Some(path) = named_file(self.file.as_deref()) {
            let is_json = path.to_str().is_some_and(|text| text.starts_with('{')) && !path.exists();
            ensure!(!is_json, "FILE is the name of a file; give the JSON itself on standard input");
            return Ok(Source::read(path)?);
        }
        if io::stdin().is_terminal() {
            output::note("reading JSON from the terminal");
        }
        stream::source("-".as_ref())
    }
}
