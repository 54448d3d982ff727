use std::fmt::Display;
use std::io::{self, Write};

use metka::host::{Hex, Printable};
use metka::tape::read::{Block, Event, Label, Listing, Reader};

use super::{Printer, describe, fields};
use crate::output::{self, BAD, STRONG};
use crate::reading::listing;
use crate::table::optional;

/// How many bytes of a block are shown in its preview, and in each line of hex.
const PREVIEW: usize = 48;
const HEX_LINE: usize = 16;

pub(super) struct Text {
    out: Box<dyn Write>,
    hex: bool,
    /// The data blocks of the section so far.
    blocks: u64,
}

impl Text {
    pub(super) fn new(hex: bool) -> Self {
        Self { out: Box::new(output::stream()), hex, blocks: 0 }
    }

    fn line(&mut self, offset: u64, length: Option<u64>, what: impl Display) -> io::Result<()> {
        writeln!(self.out, "{offset:>10}  {:>7}  {what}", optional(length))
    }

    fn label(&mut self, label: &Label) -> io::Result<()> {
        let tag = format_args!("{STRONG}{}{STRONG:#}", Printable(label.tag()));
        self.line(label.offset, Some(label.length as u64), tag)?;
        for field in fields(label) {
            let (columns, name) = (field.columns, field.name);
            write!(self.out, "{columns:>26}  {name:<20}  \"{}\"", Printable(&field.text))?;
            match (field.error, field.meaning) {
                (Some(error), _) => writeln!(self.out, "  {BAD}{}{BAD:#}", Printable(error))?,
                (None, Some(meaning)) => writeln!(self.out, "  {}", Printable(meaning))?,
                (None, None) => writeln!(self.out)?,
            }
        }
        Ok(())
    }

    fn block(&mut self, block: &Block, name: impl Display, reader: &Reader) -> io::Result<()> {
        let data = reader.block();
        let fault = optional(block.fault.map(|fault| format!("  {BAD}{fault}{BAD:#}")));
        let shown = if self.hex { String::new() } else { format!("  {}", preview(data, reader)) };
        self.line(block.offset, Some(block.length as u64), format_args!("{name}{shown}{fault}"))?;
        if self.hex {
            for (line, bytes) in data.chunks(HEX_LINE).enumerate() {
                let hex: Vec<String> = bytes.chunks(4).map(|word| Hex(word).to_string()).collect();
                let at = line * HEX_LINE;
                writeln!(self.out, "{at:>26}  {:<35}  {}", hex.join(" "), preview(bytes, reader))?;
            }
        }
        Ok(())
    }
}

fn preview(bytes: &[u8], reader: &Reader) -> String {
    let text = reader.volume().text(&bytes[..bytes.len().min(PREVIEW)]);
    let is_unprintable = |c: char| c.is_control() || c == char::REPLACEMENT_CHARACTER;
    format!("|{}|", text.replace(is_unprintable, "."))
}

impl Printer for Text {
    fn event(&mut self, event: &Event, reader: &Reader) -> io::Result<()> {
        match event {
            Event::VolumeStart(volume) => {
                listing::print_volume(&mut self.out, volume)?;
                writeln!(self.out, "\n{STRONG}    Offset   Length  Object{STRONG:#}")
            }
            Event::Label(label) => self.label(label),
            Event::Mark(mark) => {
                let more = optional((mark.count > 1).then(|| format!(", {} times", mark.count)));
                self.line(mark.offset, None, format_args!("{STRONG}mark{STRONG:#}{more}"))
            }
            Event::SectionStart(_) => {
                self.blocks = 0;
                Ok(())
            }
            Event::Block(block) => {
                self.blocks += 1;
                self.block(block, format!("block {}", self.blocks), reader)
            }
            Event::Stray(block) => self.block(block, "stray block", reader),
            Event::Other(object) => {
                let (name, detail) = describe(object);
                let detail = optional(detail.map(|detail| format!(": {detail}")));
                self.line(
                    object.offset,
                    Some(object.end - object.offset),
                    format_args!("{name}{detail}"),
                )
            }
            _ => Ok(()),
        }
    }

    fn finish(mut self, listing: &Listing) -> io::Result<()> {
        self.out.flush()?;
        listing::report(&listing.problems);
        Ok(())
    }
}
