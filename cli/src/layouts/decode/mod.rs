//! `metka decode`

mod hex;
mod messages;
mod records;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read, Seek, SeekFrom, Write};
use std::num::NonZeroU64;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Once;

use anyhow::{Context, bail, ensure};
use metka::Code;
use metka::host::typed;
use metka::interpret::{Codec, Decoded, Raw, Reading, Value};
use metka::tape::write::TextEncoding;
use metka_spec::model::UNKNOWN;

use self::records::{Record, Records};
use super::target::{AnyCodec, Target};
use crate::output::STRONG;
use crate::stream::{self, named_file};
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
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = typed::bytes::<u64>)]
    offset: u64,
    /// Stop after this many records
    #[arg(long, value_name = "N", value_parser = typed::number::<NonZeroU64>)]
    count: Option<NonZeroU64>,
    /// Take each line of a text file as a record, and fill a short one with spaces
    #[arg(long)]
    lines: bool,
    /// The encoding of those lines, such as windows-1251, ibm866, cp437 or koi8-r [default: that
    /// of a byte-order mark, or utf-8]
    #[arg(long, value_name = "NAME", requires = "lines")]
    encoding: Option<TextEncoding>,
    /// Print a line of JSON for each record, which `encode` turns back into the same bytes
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let codec = self.target.codec()?;
        let (name, input) = self.open()?;
        let codec = match codec {
            AnyCodec::Layout(codec, _) => codec,
            AnyCodec::Message(codec) => {
                let message = codec.name();
                ensure!(
                    !self.lines,
                    "--lines is for layouts; let the message `{message}` end with `until = 10`"
                );
                return messages::print(&self, &codec, &name, input).map(Status::sound_if);
            }
        };
        let unreadable = || format!("cannot read {name}");
        let mut records = if self.lines {
            Records::lines(input, self.offset, &codec, self.encoding).with_context(unreadable)?
        } else {
            Records::Fixed(input, self.offset)
        };

        // Where nothing names a code, Cyrillic goes into KOI-8, as it does for `create`.
        let koi8 = codec.code().is_none().then(|| codec.in_code(Code::Koi8).ok()).flatten();
        let koi8_note = Once::new();

        let (mut out, mut sound, mut in_lines) = (output::stream(), true, false);
        for number in self.numbers() {
            let Some(mut record) = records.next(&codec, number == 1).with_context(unreadable)?
            else {
                self.ensure_not_empty(&name, number)?;
                break;
            };
            records.report_encoding(&codec, &name)?;
            in_lines |= number == 1 && records.at_line_end().with_context(unreadable)?;
            let other = koi8.as_ref().filter(|_| record.change_to_koi8(&codec)).inspect(|_| {
                koi8_note.call_once(|| output::note("the spec names no code, so Cyrillic is taken as koi8; use --code if this is wrong"));
            });
            for problem in self.show(&mut out, other.unwrap_or(&codec), number, &record)? {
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

    /// The numbers of the records that are wanted.
    fn numbers(&self) -> RangeInclusive<u64> {
        1..=self.count.map_or(u64::MAX, NonZeroU64::get)
    }

    /// Refuses an input that ends where the record with this number would start, if that is the first.
    fn ensure_not_empty(&self, name: &str, number: u64) -> anyhow::Result<()> {
        ensure!(number > 1 || self.offset > 0, "{name} is empty");
        ensure!(number > 1, "{name} has no byte at offset {}", self.offset);
        Ok(())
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
            (None, None) => (stream::INPUT.to_owned(), skipped(Box::new(stream::stdin()?))),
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
        let decoded = match &record.bytes {
            Ok(bytes) => codec.decode(bytes)?,
            Err(problem) => return Ok(vec![problem.clone()]),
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
        Ok(value @ Value::Variant { native: Some(native), .. }) => format!("{value} ({native})"),
        Ok(Value::Unknown(value)) => format!("unknown: {value}"),
        Ok(Value::Date(date)) => date.to_string(),
        // The raw form says all that there is to say of bytes.
        Ok(Value::Bytes(_)) => String::new(),
        Ok(value) => value.to_string(),
        Err(_) if field.overlay => "(does not apply)".to_owned(),
        Err(_) => "(invalid)".to_owned(),
    }
}
