//! `metka spec export`

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use metka::host::Printable;
use metka_spec::export::{Export, File};
use serde_json::json;

use crate::layouts::lookup;
use crate::{Status, output, saving, stream};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A spec file, or the name of a built-in spec
    spec: PathBuf,
    /// What to write
    #[arg(long = "as", value_name = "FORMAT")]
    notation: Notation,
    /// Export only this layout, family or message, and what it uses
    #[arg(long, value_name = "NAME")]
    layout: Option<String>,
    /// The folder to write into; it is made if need be [default: standard output]
    #[arg(short = 'C', long, value_name = "DIR")]
    directory: Option<PathBuf>,
    /// Overwrite files that are already in the folder
    #[arg(long, requires = "directory")]
    force: bool,
    /// Print the files that were written as JSON
    #[arg(long, requires = "directory")]
    json: bool,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Notation {
    /// A reference page, and an SVG diagram of each layout
    #[value(alias = "md")]
    Markdown,
    /// A header of accessors for C99 and C++
    C,
    /// A .ksy description for Kaitai Struct
    #[value(alias = "ksy")]
    Kaitai,
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let loaded = [lookup::load(&self.spec)?];
        let [lookup::Loaded { name, spec }] = &loaded;
        let root =
            self.layout.map(|name| lookup::search(&loaded, Some(&self.spec), &name)).transpose()?;
        let root = root.and_then(|(_, name)| spec.item(&name));
        let export = root.into_iter().fold(Export::new(name, spec), Export::only);
        let files = match self.notation {
            Notation::Markdown => export.markdown(),
            Notation::C => vec![c_header(&export)?],
            Notation::Kaitai => vec![export.kaitai()],
        };

        let directory = stream::named_file(self.directory.as_deref());
        stream::refuse_json(self.json && directory.is_none())?;
        let lines = match directory {
            Some(directory) => {
                let paths = save(&files, directory, self.force)?;
                if self.json {
                    let files: Vec<_> = paths.iter().map(|path| json!({ "path": path })).collect();
                    output::json(&json!({ "files": files }))?;
                    return Ok(Status::Sound);
                }
                paths.iter().map(|path| Printable(path).to_string()).collect::<Vec<_>>().join("\n")
            }
            None => files[0].text.trim_end().to_owned(),
        };
        let mut out = output::stdout();
        writeln!(out, "{lines}")?;
        out.flush()?;
        if directory.is_none() && files.len() > 1 {
            output::note("the diagrams are files of their own; give -C DIR to write them too");
        }
        Ok(Status::Sound)
    }
}

fn c_header(export: &Export<'_>) -> anyhow::Result<File> {
    let names: Vec<_> = export.messages().map(|x| format!("`{}`", x.about.name)).collect();
    if names.is_empty() {
        return Ok(export.c_header());
    }
    let noun = if names.len() == 1 { "message" } else { "messages" };
    bail!(
        "a C header cannot describe the {noun} {}; \
         use --layout NAME to export a layout or a family, or use --as kaitai",
        names.join(", ")
    );
}

/// Writes nothing if one of the names is taken.
fn save(files: &[File], directory: &Path, overwrite: bool) -> anyhow::Result<Vec<String>> {
    let paths: Vec<_> = files.iter().map(|file| directory.join(&file.path)).collect();
    paths.iter().try_for_each(|path| saving::require_new(path, overwrite))?;
    for (file, path) in files.iter().zip(&paths) {
        let folder = path.parent().unwrap_or(directory);
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot make the folder {}", folder.display()))?;
        saving::save(path, overwrite, |out| Ok(out.write_all(file.text.as_bytes())?))?;
    }
    Ok(paths.iter().map(|path| path.display().to_string()).collect())
}
