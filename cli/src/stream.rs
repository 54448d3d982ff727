//! `-` as the name of standard input or standard output.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, ensure};
use clap::builder::{PathBufValueParser, TypedValueParser};
use metka::host::Temporary;
use metka::tape::image::{Container, Image};
use metka_spec::Source;

use crate::output;

pub(crate) const INPUT: &str = "standard input";

pub(crate) fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// The file, or `None` for the standard stream.
pub(crate) fn named_file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| !is_dash(path))
}

/// Parses a path argument that cannot be `-`.
pub(crate) fn no_dash() -> impl TypedValueParser<Value = PathBuf> {
    let refusal = "a stream cannot be used here; give a path, or ./- for a file named -";
    PathBufValueParser::new()
        .try_map(move |path| if is_dash(&path) { Err(refusal) } else { Ok(path) })
}

/// Takes standard input. Only one argument may use it.
pub(crate) fn stdin() -> anyhow::Result<io::StdinLock<'static>> {
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);
    let is_taken = IS_TAKEN.swap(true, Ordering::Relaxed);
    ensure!(!is_taken, "standard input is asked for twice; give a file for one of them");
    Ok(io::stdin().lock())
}

pub(crate) fn open(path: &Path) -> anyhow::Result<Box<dyn Read>> {
    if is_dash(path) {
        return Ok(Box::new(stdin()?));
    }
    Ok(Box::new(File::open(path).with_context(|| format!("cannot read {}", path.display()))?))
}

/// Reads a text source: a spec, a plan or a scenario.
pub(crate) fn source(path: &Path) -> anyhow::Result<Source> {
    Ok(if is_dash(path) { Source::from_reader(INPUT, stdin()?) } else { Source::read(path) }?)
}

pub(crate) fn image(path: &Path, container: Option<Container>) -> anyhow::Result<Image> {
    let image = if is_dash(path) { Image::stream(path, stdin()?)? } else { Image::file(path) };
    Ok(container.into_iter().fold(image, Image::container))
}

pub(crate) fn images(
    paths: &[PathBuf],
    container: Option<Container>,
) -> anyhow::Result<Vec<Image>> {
    paths.iter().map(|path| image(path, container)).collect()
}

/// A temporary folder for files that are copied to standard output after they are complete.
pub(crate) struct StdoutStaging(Temporary);

impl StdoutStaging {
    /// Creates the folder. It fails if `json` is true, because JSON would also go to standard
    /// output.
    pub(crate) fn new(json: bool) -> anyhow::Result<Self> {
        refuse_json(json)?;
        Ok(Self(Temporary::folder().context("cannot make a temporary folder")?))
    }

    /// Creates the folder for an image, if `path` is `-`.
    pub(crate) fn for_image(path: &Path, json: bool) -> anyhow::Result<Option<Self>> {
        is_dash(path)
            .then(|| refuse_terminal("an image").and_then(|()| Self::new(json)))
            .transpose()
    }

    pub(crate) fn folder(&self) -> &Path {
        self.0.path()
    }

    /// Where to write the image. Its extension makes SIMH the default container.
    pub(crate) fn image(&self) -> PathBuf {
        self.folder().join("standard-output.tap")
    }
}

/// Copies a file to standard output.
pub(crate) fn send(path: &Path) -> io::Result<()> {
    let mut out = output::bytes();
    io::copy(&mut File::open(path)?, &mut out)?;
    out.flush()
}

pub(crate) fn refuse_json(json: bool) -> anyhow::Result<()> {
    ensure!(!json, "standard output cannot hold both the data and JSON");
    Ok(())
}

pub(crate) fn refuse_terminal(what: &str) -> anyhow::Result<()> {
    ensure!(
        !io::stdout().is_terminal(),
        "{what} cannot be written to a terminal; give a file, or redirect the output"
    );
    Ok(())
}
