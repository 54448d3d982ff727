//! `metka spec check`

use std::io::Write;
use std::path::PathBuf;

use metka::host::Printable;
use metka_spec::Spec;
use metka_spec::counted;
use serde_json::json;

use crate::layouts::lookup;
use crate::{Status, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The spec files
    #[arg(value_name = "SPEC", required = true)]
    specs: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let sources = self.specs.iter().map(|path| lookup::source(path));
        let sources: Vec<_> = sources.collect::<Result<_, _>>()?;
        let (mut specs, mut problems) = (Vec::new(), Vec::new());
        let mut out = output::stdout();
        for (path, source) in self.specs.iter().zip(&sources) {
            let path = path.display().to_string();
            let checked = Spec::parse(source);
            specs.push(json!({ "path": path, "valid": checked.is_ok() }));
            match &checked {
                _ if self.json => {}
                Ok(spec) => {
                    writeln!(out, "{}: valid, with {}", Printable(&path), contents(spec))?;
                    out.flush()?;
                }
                Err(first) => first.all().for_each(output::error),
            }
            problems.extend(checked.as_ref().err().into_iter().flat_map(metka_spec::Error::all).map(|error| {
                json!({ "path": path, "line": error.line(), "message": error.message(), "help": error.help() })
            }));
        }
        drop(out);
        if self.json {
            output::json(&json!({ "specs": specs, "problems": problems }))?;
        }
        Ok(Status::sound_if(problems.is_empty()))
    }
}

/// `2 layouts and 1 message`
fn contents(spec: &Spec) -> String {
    match (spec.layouts.len(), spec.messages.len()) {
        (layouts, 0) => counted(layouts, "layout"),
        (0, messages) => counted(messages, "message"),
        (layouts, messages) => {
            format!("{} and {}", counted(layouts, "layout"), counted(messages, "message"))
        }
    }
}
