//! Writes a file whole or not at all.

use std::io::{self, Write};
use std::path::Path;

use anyhow::anyhow;
use metka::host::StagedFile;

pub(super) fn save(
    path: &Path,
    overwrite: bool,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> anyhow::Result<()> {
    let saved = StagedFile::beside(path).and_then(|staged| {
        write(&mut staged.file())?;
        staged.commit(path, overwrite)
    });
    saved.map_err(|cause| match cause.kind() {
        io::ErrorKind::AlreadyExists => taken(path),
        _ => anyhow!("cannot write {}: {cause}", path.display()),
    })
}

pub(super) fn taken(path: &Path) -> anyhow::Error {
    anyhow!("{} is already there; --force overwrites it", path.display())
}
