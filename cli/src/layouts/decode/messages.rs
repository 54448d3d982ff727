//! Prints the messages of a stream, as trees or as JSON.

use std::io::{self, Read, Write};

use metka::host::Hex;
use metka::interpret::{DecodedMessage, MessageCodec, Raw, Reading, Value};
use metka::io::MessageReader;
use metka_spec::counted;

use super::{Args, meaning};
use crate::output::{self, STRONG};
use crate::table::Column::{Left, Right};
use crate::table::{Table, optional};

/// The most bytes and characters of a value that a tree shows.
const SHOWN_BYTES: usize = 16;
const SHOWN_CHARACTERS: usize = 48;
/// The rows that are aligned together, so that a large tree is not held in memory.
const ROWS: usize = 10_000;
/// The most errors that are printed for one message.
const MAX_ERRORS: usize = 100;

/// Fills a large buffer before it returns. A message is looked at again after every read, which for
/// the small pieces of a pipe would take quadratic time.
struct LargeReads<R>(R);

impl<R: Read> Read for LargeReads<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.len() < 1 << 17 {
            return self.0.read(buffer);
        }
        let count = io::copy(&mut self.0.by_ref().take(buffer.len() as u64), &mut &mut *buffer)?;
        usize::try_from(count).map_err(io::Error::other)
    }
}

/// Prints the messages, and says whether all are sound.
pub(super) fn print(
    args: &Args,
    codec: &MessageCodec,
    name: &str,
    input: impl Read,
) -> anyhow::Result<bool> {
    let mut reader =
        MessageReader::new(LargeReads(input)).with_limit(usize::MAX).with_offset(args.offset);
    let (mut out, mut is_sound) = (output::stream(), true);
    for number in args.numbers() {
        let message = match codec.decode_next(&mut reader) {
            Ok(Some(message)) => message,
            Ok(None) => {
                args.ensure_not_empty(name, number)?;
                break;
            }
            Err(error) if error.io().is_some() => anyhow::bail!("cannot read {name}: {error}"),
            Err(error) => {
                output::error(format_args!(
                    "record {number}: {} takes no bytes at offset {}",
                    codec.name(),
                    error.offset()
                ));
                return Ok(false);
            }
        };
        if args.json {
            output::write_json(&mut out, &message.to_json().to_string())?;
            writeln!(out)?;
        } else {
            let gap = if number > 1 { "\n" } else { "" };
            writeln!(
                out,
                "{gap}{STRONG}{}{STRONG:#} at offset {}",
                codec.name(),
                message.offset()
            )?;
            print_tree(&mut out, &message)?;
        }
        for error in message.errors().take(MAX_ERRORS) {
            out.flush()?;
            output::error(format_args!("record {number}: {error}"));
            is_sound = false;
        }
        if let more @ 1.. = message.errors().skip(MAX_ERRORS).count() {
            output::note(format_args!("record {number} has {}", counted(more, "more error")));
        }
    }
    out.flush()?;
    Ok(is_sound)
}

fn print_tree(out: &mut impl Write, message: &DecodedMessage<'_>) -> io::Result<()> {
    let empty = || {
        Table::new(&[Right("Offset"), Left("Part"), Left("Native"), Left("Raw"), Left("Meaning")])
    };
    let (mut table, mut rows, mut outcome) = (empty(), 0, Ok(()));
    message.for_each_field(|field| {
        let name = format!("{}{}", "  ".repeat(field.depth), own_name(&field));
        let native = optional(field.natives.first().map(|native| &native.name));
        table.row(&[&field.bytes.start, &name, &native, &raw(&field), &cut(&meaning(&field))]);
        rows += 1;
        if rows % ROWS == 0 {
            let full = std::mem::replace(&mut table, empty());
            outcome = std::mem::replace(&mut outcome, Ok(())).and_then(|()| full.print(out));
        }
    });
    outcome.and_then(|()| table.print(out))
}

/// The last name of a path, with its index.
fn own_name<'a>(field: &'a Reading<'_>) -> &'a str {
    field.path.rsplit('.').next().unwrap_or_default()
}

fn cut(text: &str) -> String {
    text.char_indices()
        .nth(SHOWN_CHARACTERS)
        .map_or(text.to_owned(), |(at, _)| format!("{}…", &text[..at]))
}

fn raw(field: &Reading<'_>) -> String {
    let bytes = match (&field.value, &field.raw) {
        (Ok(Value::Layout(_)), _) => return String::new(),
        (Ok(Value::Bytes(bytes)), _) => &bytes[..],
        (_, Raw::Bytes(bytes)) => bytes,
        (_, raw) => return cut(&raw.to_string()),
    };
    match bytes.split_at_checked(SHOWN_BYTES) {
        Some((shown, [_, ..])) => format!("{}… ({})", Hex(shown), counted(bytes.len(), "byte")),
        _ => Hex(bytes).to_string(),
    }
}
