//! `metka decode`

mod hex;
mod records;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read, Seek, SeekFrom, Write};
use std::num::NonZeroU64;
use std::path::PathBuf;

use anyhow::{Context, bail, ensure};
use metka::Code;
use metka::interpret::{Codec, Decoded, Raw, Reading, Value};
use metka_spec::export::wording::counted;
use metka_spec::model::UNKNOWN;

use self::records::{Record, Records};
use super::target::{Target, named_file};
use crate::output::STRONG;
use crate::table::Column::Left;
use crate::table::{Table, optional};
use crate::{Status, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    target: Target,
    /// One record, or several end to end [default: standard input]
    file: Option<PathBuf>,
    /// The bytes in hex, instead of a file
    #[arg(long, conflicts_with = "file")]
    hex: Option<String>,
    /// Start at this byte, counted from 0
    #[arg(long, value_name = "N", default_value_t = 0)]
    offset: u64,
    /// Stop after this many records
    #[arg(long, value_name = "N")]
    count: Option<NonZeroU64>,
    /// Take each line as a record, and fill a short one with spaces
    #[arg(long)]
    lines: bool,
    /// Print a line of JSON for each record, which `encode` turns back into the same bytes
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let codec = self.target.codec()?;
        let (name, input) = self.open()?;
        let space = codec.code().unwrap_or(Code::Ascii).encode(' ');
        let line_filler = space.filter(|_| self.lines);
        let mut records = Records { input, size: codec.size(), line_filler, offset: self.offset };
        let unreadable = || format!("cannot read {name}");

        let (mut out, mut sound, mut in_lines) = (output::stream(), true, false);
        for number in 1..=self.count.map_or(u64::MAX, NonZeroU64::get) {
            let Some(record) = records.next(number == 1).with_context(unreadable)? else {
                ensure!(number > 1 || self.offset > 0, "{name} is empty");
                ensure!(number > 1, "{name} has no byte at offset {}", self.offset);
                break;
            };
            in_lines |=
                number == 1 && !self.lines && records.at_line_end().with_context(unreadable)?;
            for problem in self.show(&mut out, &codec, number, &record)? {
                out.flush()?;
                output::error(format_args!("record {number}, offset {}: {problem}", record.offset));
                sound = false;
            }
        }
        out.flush()?;
        if in_lines && !sound {
            output::note(
                "a line ends after the first record; if each record is a line, give --lines",
            );
        }
        Ok(Status::sound_if(sound))
    }

    /// The input from `--offset` on, and what messages call it.
    fn open(&self) -> anyhow::Result<(String, Box<dyn BufRead>)> {
        let skipped = |mut input: Box<dyn BufRead>| {
            io::copy(&mut input.by_ref().take(self.offset), &mut io::sink()).map(|_| input)
        };
        let (name, input) = match (&self.hex, named_file(self.file.as_deref())) {
            (Some(hex), _) => {
                ("--hex".to_owned(), skipped(Box::new(Cursor::new(hex::parse(hex)?))))
            }
            (None, Some(path)) => {
                let input = File::open(path).map(BufReader::new).and_then(|mut file| {
                    // A pipe that has a name cannot seek.
                    match file.seek(SeekFrom::Start(self.offset)) {
                        Ok(_) => Ok(Box::new(file) as Box<dyn BufRead>),
                        Err(_) => skipped(Box::new(file)),
                    }
                });
                (path.display().to_string(), input)
            }
            (None, None) if self.file.is_none() && io::stdin().is_terminal() => {
                bail!("there is nothing to decode; give a FILE or --hex")
            }
            (None, None) => ("standard input".to_owned(), skipped(Box::new(io::stdin().lock()))),
        };
        let input = input.with_context(|| format!("cannot read {name}"))?;
        Ok((name, input))
    }

    /// Prints a record, and returns what is wrong with it.
    fn show(
        &self,
        out: &mut impl Write,
        codec: &Codec,
        number: u64,
        record: &Record,
    ) -> anyhow::Result<Vec<String>> {
        let Ok(decoded) = codec.decode(&record.bytes) else {
            let found = if self.lines {
                "the line is longer".to_owned()
            } else {
                format!("the input ends after {}", record.bytes.len())
            };
            return Ok(vec![format!(
                "{} takes {}, but {found}",
                codec.name(),
                counted(codec.size(), "byte")
            )]);
        };
        if number == 1 && decoded.layout == UNKNOWN && matches!(decoded.fields[0].raw, Raw::Text(_))
        {
            let name = codec.name();
            output::note(format_args!(
                "no member of {name} has this tag; if the code is another, give --code"
            ));
        }
        if self.json {
            output::write_json(out, &decoded.to_json().to_string())?;
            writeln!(out)?;
        } else {
            let gap = if number > 1 { "\n" } else { "" };
            writeln!(out, "{gap}{STRONG}{}{STRONG:#} at offset {}", decoded.layout, record.offset)?;
            print_fields(out, &decoded)?;
        }
        Ok(decoded.errors().map(ToString::to_string).collect())
    }
}

fn print_fields(out: &mut impl Write, decoded: &Decoded<'_>) -> io::Result<()> {
    let mut table = Table::new(&[
        Left("Position"),
        Left("Field"),
        Left("Native"),
        Left("Raw"),
        Left("Meaning"),
    ]);
    for field in &decoded.fields {
        let position = format!("{}{}", "  ".repeat(field.depth), field.position);
        let native = optional(field.natives.first().map(|native| &native.name));
        table.row(&[&position, &field.path, &native, &field.raw, &meaning(field)]);
    }
    table.print(out)
}

fn meaning(field: &Reading<'_>) -> String {
    match &field.value {
        Ok(Value::Variant { name, native: Some(native), .. }) => format!("{name} ({native})"),
        Ok(Value::Unknown(value)) => format!("unknown: {value}"),
        Ok(Value::Date(date)) => date.to_string(),
        // The raw form says all that there is to say of bytes.
        Ok(Value::Bytes(_)) => String::new(),
        Ok(value) => value.to_string(),
        Err(_) => "(invalid)".to_owned(),
    }
}
