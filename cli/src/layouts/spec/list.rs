//! `metka spec list`

use std::io::Write;
use std::path::PathBuf;

use serde::Serialize;
use serde_json::json;

use super::{Heading, doc};
use crate::layouts::lookup;
use crate::table::Column::{Left, Right};
use crate::table::{Table, optional};
use crate::{Status, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A spec file, or the name of a built-in spec [default: all that are built in]
    spec: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Entry<'a> {
    spec: &'a str,
    #[serde(flatten)]
    heading: Heading<'a>,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let specs = lookup::load_or_builtins(self.spec.as_deref())?;
        let mut table = Table::new(&[
            Left("Spec"),
            Left("Name"),
            Left("Kind"),
            Right("Bytes"),
            Left("What it is"),
        ]);
        let mut entries = Vec::new();
        for loaded in &specs {
            let spec = optional(self.spec.is_none().then_some(&loaded.name));
            for item in loaded.spec.items() {
                let heading = Heading::new(&loaded.spec, item);
                table.row(&[
                    &spec,
                    &heading.named.name,
                    &heading.kind,
                    &optional(heading.size),
                    &doc(item.about()),
                ]);
                entries.push(Entry { spec: &loaded.name, heading });
            }
        }
        if self.json {
            output::json(&json!({ "items": entries }))?;
        } else {
            let mut out = output::stdout();
            if entries.is_empty() {
                writeln!(out, "No layouts.")?;
            }
            table.print(&mut out)?;
            out.flush()?;
        }
        Ok(Status::Sound)
    }
}
