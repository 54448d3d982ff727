//! `metka spec`

mod check;
mod export;
mod list;
mod show;
mod show_message;

use metka_spec::Spec;
use metka_spec::export::wording;
use metka_spec::model::{About, Item};
use serde::Serialize;

use crate::Status;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Check spec files for mistakes
    #[command(after_help = "Example:\n  metka spec check payroll.toml")]
    Check(check::Args),
    /// List the layouts, families, messages and enums of a spec
    #[command(after_help = "Examples:\n  metka spec list\n  metka spec list payroll.toml")]
    List(list::Args),
    /// Draw a layout and describe its fields, or list the parts of a message
    #[command(
        after_help = "Examples:\n  metka spec show DiskEntry\n  metka spec show Card --spec payroll.toml"
    )]
    Show(show::Args),
    /// Write a spec as a Markdown page with diagrams, a C header or a Kaitai description
    #[command(after_help = "Examples:\n  metka spec export payroll.toml --as markdown -C docs\n  \
                            metka spec export elbrus --as c --layout DeviceEntry")]
    Export(export::Args),
}

impl Command {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        match self {
            Self::Check(args) => args.run(),
            Self::List(args) => args.run(),
            Self::Show(args) => args.run(),
            Self::Export(args) => args.run(),
        }
    }
}

/// The JSON keys that everything with a name has.
#[derive(Serialize)]
struct Named<'a> {
    name: &'a str,
    native: Vec<&'a str>,
    doc: Option<&'a str>,
    source: Option<&'a str>,
}

impl<'a> From<&'a About> for Named<'a> {
    fn from(about: &'a About) -> Self {
        Self {
            name: &about.name,
            native: about.natives.iter().map(|native| native.name.as_str()).collect(),
            doc: about.doc.as_deref(),
            source: about.source.as_deref(),
        }
    }
}

/// The JSON keys of a layout, a family, a message or an enum.
#[derive(Serialize)]
struct Heading<'a> {
    #[serde(flatten)]
    named: Named<'a>,
    kind: &'static str,
    size: Option<usize>,
}

impl<'a> Heading<'a> {
    fn new(spec: &Spec, item: Item<'a>) -> Self {
        Self {
            named: item.about().into(),
            kind: wording::kind(item),
            size: wording::size(spec, item),
        }
    }
}

fn doc(about: &About) -> String {
    about.doc.as_deref().map(wording::one_line).unwrap_or_default()
}
