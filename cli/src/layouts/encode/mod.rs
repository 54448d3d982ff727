//! `metka encode`

mod overlays;
mod records;
mod values;
mod window;

use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::num::NonZeroU64;
use std::path::PathBuf;

use anyhow::{Context, ensure};
use metka::host::{Hex, typed};
use serde_json::Value;

use self::overlays::Overlays;
use self::records::Records;
use super::target::{AnyCodec, Target};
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
    /// The most MiB that the JSON of one record may have
    #[arg(long, value_name = "MIB", default_value = "4", value_parser = typed::number::<NonZeroU64>)]
    record_limit: NonZeroU64,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        match self.target.codec()? {
            AnyCodec::Layout(codec, spec) => {
                let overlays = Overlays::of(&spec);
                self.write(|value| Ok(overlays.encode(&codec, value)?))
            }
            AnyCodec::Message(codec) => self.write(|value| Ok((codec.encode(value)?, None))),
        }
    }

    /// `encode` gives the bytes of a record, and any warning about it.
    fn write(
        &self,
        encode: impl Fn(&Value) -> anyhow::Result<(Vec<u8>, Option<String>)>,
    ) -> anyhow::Result<Status> {
        let (name, input) = self.input()?;
        let file = named_file(self.output.as_deref());
        let hex = self.hex || (file.is_none() && io::stdout().is_terminal());
        let limit =
            usize::try_from(self.record_limit.get()).unwrap_or(usize::MAX).min(usize::MAX >> 22)
                << 20;
        let write = |out: &mut dyn Write| {
            let mut records = Records::new(&name, input, limit);
            let mut out = BufWriter::new(out);
            let mut is_empty = true;
            while let Some((line, value)) = records.next()? {
                let place = || format!("{name}, line {line}");
                let (bytes, warning) = encode(&value).with_context(place)?;
                if let Some(warning) = warning {
                    output::warning(format_args!("{}: {warning}", place()));
                }
                if hex { writeln!(out, "{}", Hex(&bytes)) } else { out.write_all(&bytes) }?;
                is_empty = false;
            }
            ensure!(!is_empty, "{name} has no record; give a JSON object of fields");
            Ok(out.flush()?)
        };
        match file {
            Some(path) => saving::save(path, self.force, write)?,
            None => saving::print(write)?,
        }
        Ok(Status::Sound)
    }

    /// The input, with the name that errors cite.
    fn input(&self) -> anyhow::Result<(String, Box<dyn Read>)> {
        if let Some(path) = named_file(self.file.as_deref()) {
            let is_json = path.to_str().is_some_and(|text| text.starts_with('{')) && !path.exists();
            ensure!(!is_json, "FILE is the name of a file; give the JSON itself on standard input");
            return Ok((path.display().to_string(), stream::open(path)?));
        }
        if io::stdin().is_terminal() {
            output::note("reading JSON from the terminal");
        }
        Ok((stream::INPUT.to_owned(), Box::new(stream::stdin()?)))
    }
}
