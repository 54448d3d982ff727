//! The spec language, from text to model.

mod builtin;
mod limits;
mod messages;
mod mistakes;
mod odd_messages;
mod spelling;

use metka_spec::{Error, Source, Spec};

/// Parses a spec whose `format` is left out.
fn parse(body: &str) -> Result<Spec, Error> {
    Spec::parse(&Source::new("made-up.toml", &format!("format = 1\n{body}")))
}

/// The layout `A` of eight columns, a field to a line.
fn record(fields: &[&str]) -> String {
    layout("A", "length = 8", fields)
}

/// The layout `A` of one 16-bit word.
fn word(fields: &[&str]) -> String {
    layout("A", "word = 16\nnumbering = 'lsb0'", fields)
}

fn layout(name: &str, shape: &str, fields: &[&str]) -> String {
    let fields = fields.iter().map(|field| format!("  {{ {field} }},")).collect::<Vec<_>>();
    format!("[layouts.{name}]\n{shape}\nfields = [\n{}\n]\n", fields.join("\n"))
}
