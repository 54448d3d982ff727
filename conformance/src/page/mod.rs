//! Reports as files: JSON, and JUnit XML, HTML and Markdown from the templates beside this file.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::sync::LazyLock;

use metka::Standard;
use metka::host::{Printable, StagedFile};
use minijinja::value::{Serde, Value};
use minijinja::{Environment, UndefinedBehavior, context};
use rayon::prelude::*;
use serde::{Serialize, Serializer};

use crate::Error;

/// The files of a certificate.
pub(crate) const REPORTS: [&str; 3] = ["report.json", "junit.xml", "report.html"];

/// The tool that made a stored report, and the version of its JSON format.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Stamp {
    format: u32,
    tool: &'static str,
    version: &'static str,
}

impl Stamp {
    pub(crate) const CURRENT: Self =
        Self { format: 1, tool: "metka", version: env!("CARGO_PKG_VERSION") };
}

macro_rules! templates {
    ($($name:literal),*) => { [$(($name, include_str!($name))),*] };
}

static TEMPLATES: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    // The default escaping keeps control characters, which XML cannot hold at all.
    environment.set_formatter(|out, state, value| match value.as_str() {
        Some(text) if !value.is_safe() => {
            let text = Printable(text).to_string().replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
            minijinja::escape_formatter(out, state, &text.into())
        }
        _ => minijinja::escape_formatter(out, state, value),
    });
    let sources = templates![
        "archive.html",
        "archive.xml",
        "base.html",
        "kit.md",
        "levels.html",
        "row.html",
        "set.html",
        "set.xml",
        "software.html",
        "software.xml",
        "style.css"
    ];
    for (name, source) in sources {
        environment.add_template(name, source).expect("the built-in templates parse");
    }
    environment
});

/// Renders templates. In them, `it` is the value and `title` is the standard's title.
pub(crate) fn render<const N: usize>(
    names: [&str; N],
    standard: Standard,
    value: &impl Serialize,
) -> [String; N] {
    let context = context! { it => Value::from(Serde(value)), title => standard.title() };
    names.map(|name| {
        let text =
            TEMPLATES.get_template(name).and_then(|template| template.render(context.clone()));
        text.expect("the built-in templates fit their data") + "\n"
    })
}

pub(crate) fn json(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("reports have only text as keys") + "\n"
}

/// Writes the [`REPORTS`]. No earlier report is replaced until all three are completely written.
pub(crate) fn write_reports(folder: &Path, texts: [String; 3]) -> Result<(), Error> {
    fs::create_dir_all(folder).map_err(Error::io(folder))?;
    let stage = |(name, text): (&str, String)| {
        let path = folder.join(name);
        let mut file = StagedFile::beside(&path).map_err(Error::io(&path))?;
        file.write_all(text.as_bytes()).map_err(Error::io(&path))?;
        Ok((file, path))
    };
    let staged: Vec<_> =
        REPORTS.into_par_iter().zip(texts).map(stage).collect::<Result<_, Error>>()?;
    staged
        .into_iter()
        .try_for_each(|(file, path)| file.commit_unsynced(&path, true).map_err(Error::io(&path)))
}

/// Serializes a path lossily, so that a path that is not Unicode does not fail the whole JSON
/// report.
pub(crate) fn lossy_path<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}
