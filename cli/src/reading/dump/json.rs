use std::io::{self, BufWriter, StdoutLock, Write};

use metka::host::Hex;
use metka::tape::read::{Block, Event, Listing, Reader};
use serde_json::{Value, json};

use super::{Printer, describe, fields};
use crate::output::write_json;

pub(super) struct Json {
    out: BufWriter<StdoutLock<'static>>,
    hex: bool,
    separator: &'static str,
}

impl Json {
    pub(super) fn start(hex: bool) -> io::Result<Self> {
        let mut out = BufWriter::new(io::stdout().lock());
        write!(out, "{{\"objects\": [")?;
        Ok(Self { out, hex, separator: "\n" })
    }

    fn block(&self, kind: &str, block: &Block, reader: &Reader) -> Value {
        let mut object = json!({ "offset": block.offset, "kind": kind, "length": block.length });
        if let Some(fault) = block.fault {
            object["fault"] = fault.to_string().into();
        }
        if self.hex {
            object["hex"] = Hex(reader.block()).to_string().into();
        }
        object
    }
}

impl Printer for Json {
    fn event(&mut self, event: &Event, reader: &Reader) -> io::Result<()> {
        let object = match event {
            Event::Label(label) => json!({
                "offset": label.offset,
                "kind": "label",
                "length": label.length,
                "tag": label.tag(),
                "fields": fields(label).collect::<Vec<_>>(),
            }),
            Event::Mark(mark) => json!({ "offset": mark.offset, "kind": "mark" }),
            Event::Block(block) => self.block("block", block, reader),
            Event::Stray(block) => self.block("stray", block, reader),
            Event::Other(object) => {
                let (kind, detail) = describe(object);
                json!({ "offset": object.offset, "kind": kind, "end": object.end, "detail": detail })
            }
            _ => return Ok(()),
        };
        self.out.write_all(std::mem::replace(&mut self.separator, ",\n").as_bytes())?;
        write_json(&mut self.out, &object.to_string())
    }

    fn finish(mut self, listing: &Listing) -> io::Result<()> {
        let (volumes, problems) = (json!(listing.volumes), json!(listing.problems));
        write_json(
            &mut self.out,
            &format!("\n],\n\"volumes\": {volumes},\n\"problems\": {problems}}}\n"),
        )?;
        self.out.flush()
    }
}
