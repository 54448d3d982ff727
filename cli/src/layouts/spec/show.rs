//! `metka spec show`

use std::io::{self, Write};
use std::path::PathBuf;

use metka::host::{Hex, Printable};
use metka_spec::Spec;
use metka_spec::export::{self, wording};
use metka_spec::model::{Item, Layout, Value, Words};
use serde::Serialize;
use serde_json::json;

use super::{Heading, Named, doc, show_message};
use crate::layouts::lookup;
use crate::output::STRONG;
use crate::table::Column::Left;
use crate::table::{Table, optional};
use crate::{Status, output};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A layout, a family, a message or an enum
    #[arg(value_name = "LAYOUT")]
    name: String,
    /// The spec file that has it, if it is not built in
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let found = lookup::item(self.spec.as_deref(), &self.name)?;
        if self.json {
            output::json(&describe(&found.spec, found.item()))?;
        } else {
            print(&found.spec, found.item())?;
        }
        Ok(Status::Sound)
    }
}

fn print(spec: &Spec, item: Item<'_>) -> io::Result<()> {
    let mut out = output::stdout();
    let about = item.about();
    let title = format!("{STRONG}{}{STRONG:#}  {}", about.name, Printable(wording::natives(about)));
    writeln!(out, "{}", title.trim_end())?;
    let source =
        about.source.as_deref().map(|source| format!("Source: {}", wording::one_line(source)));
    for line in [doc(about), source.unwrap_or_default(), wording::summary(item)] {
        if !line.is_empty() {
            writeln!(out, "{}", Printable(line))?;
        }
    }
    writeln!(out)?;
    match item {
        Item::Message(message) => show_message::print(&mut out, spec, message)?,
        Item::Layout(layout) => print_layout(&mut out, layout)?,
        Item::Family(family) => {
            let mut table = Table::new(&[Left("Tag"), Left("Layout"), Left("What it is")]);
            for (member, tags) in wording::members(spec, family) {
                table.row(&[&tags, &member.about.name, &doc(&member.about)]);
            }
            table.print(&mut out)?;
        }
        Item::Enum(choice) => {
            let mut table = Table::new(&[
                Left("Value"),
                Left("Name"),
                Left("Label"),
                Left("Native"),
                Left("Meaning"),
            ]);
            for variant in &choice.variants {
                let about = &variant.about;
                let label = optional(variant.label.as_ref());
                table.row(&[
                    &variant.value,
                    &about.name,
                    &label,
                    &wording::native(about),
                    &doc(about),
                ]);
            }
            table.print(&mut out)?;
        }
    }
    out.flush()
}

fn print_layout(out: &mut impl Write, layout: &Layout) -> io::Result<()> {
    writeln!(out, "{}", export::drawing(layout))?;
    let mut table = Table::new(&[
        Left("Position"),
        Left("Field"),
        Left("Native"),
        Left("Type"),
        Left("Meaning"),
    ]);
    for field in layout.placed() {
        table.row(&[
            &layout.position_of(field),
            &wording::path(layout, field),
            &wording::native(&field.about),
            &wording::field_type(layout, field),
            &doc(&field.about),
        ]);
    }
    table.print(out)?;
    wording::rest(layout).map_or(Ok(()), |rest| writeln!(out, "\n{rest}"))
}

/// JSON with the keys of both its parts.
#[derive(Serialize)]
pub(super) struct Joined<T> {
    #[serde(flatten)]
    pub(super) first: T,
    #[serde(flatten)]
    pub(super) more: serde_json::Value,
}

pub(super) fn stored(value: &Value) -> serde_json::Value {
    match value {
        // Beyond 64 bits, JSON gets the digits in quotes.
        Value::Number(number) => {
            serde_json::to_value(number).unwrap_or_else(|_| json!(number.to_string()))
        }
        Value::Text(text) => json!(text),
        Value::Bytes(bytes) => json!({ "hex": Hex(bytes).to_string() }),
    }
}

fn describe<'a>(spec: &Spec, item: Item<'a>) -> Joined<Heading<'a>> {
    let more = match item {
        Item::Message(message) => show_message::describe(spec, message),
        Item::Layout(layout) => {
            let fields = layout.placed().map(|field| Joined {
                first: Named::from(&field.about),
                more: json!({
                    "parent": field.parent.map(|parent| &layout.fields[parent].about.name),
                    "position": layout.position_of(field),
                    "type": wording::element_type(field),
                    "bits": field.width(),
                    "count": field.count,
                    "optional": field.is_optional(),
                    "overlay": field.form.overlay,
                    "default": field.default.as_ref().map(ToString::to_string),
                    "const": field.constant.as_ref().map(stored),
                }),
            });
            json!({ "word": layout.words.map(Words::bits), "fields": fields.collect::<Vec<_>>() })
        }
        Item::Family(family) => {
            json!({ "open": family.open, "tags": family.tags, "members": family.members })
        }
        Item::Enum(choice) => {
            let values = choice.variants.iter().map(|variant| Joined {
                first: Named::from(&variant.about),
                more: json!({ "value": stored(&variant.value), "label": variant.label }),
            });
            json!({ "open": choice.open, "values": values.collect::<Vec<_>>() })
        }
    };
    Joined { first: Heading::new(spec, item), more }
}
