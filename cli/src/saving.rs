//! Writes a file or standard output either completely or not at all.

use std::io::{self, Seek, Write};
use std::path::Path;

use anyhow::{Context, anyhow, ensure};
use metka::host::{Lock, LockError, StagedFile};

use crate::output;

/// How many bytes for standard output wait in memory. More go to a temporary file.
const SPOOL_SIZE: usize = 1 << 20;

/// Refuses a name that is taken, unless it may be overwritten.
pub(crate) fn require_new(path: &Path, overwrite: bool) -> anyhow::Result<()> {
    if !overwrite && path.symlink_metadata().is_ok() { Err(taken(path)) } else { Ok(()) }
}

pub(crate) fn save(
    path: &Path,
    overwrite: bool,
    write: impl FnOnce(&mut dyn Write) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    require_new(path, overwrite)?;
    let is_special = path.metadata().is_ok_and(|found| !found.is_file());
    ensure!(!is_special, "{} is not a regular file", path.display());
    let failed = || format!("cannot write {}", path.display());
    // Refuse an image that another program is writing. Ignore other lock errors: a read-only file,
    // for example, has no writer.
    let _lock = match Lock::to_replace(path) {
        Err(error @ LockError::InUse) => return Err(error).with_context(failed),
        lock => lock.ok(),
    };
    let mut staged = StagedFile::beside(path).with_context(failed)?;
    write(&mut staged)
        .map_err(|error| if error.is::<io::Error>() { error.context(failed()) } else { error })?;
    match staged.commit(path, overwrite) {
        Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => Err(taken(path)),
        committed => committed.with_context(failed),
    }
}

/// Sends the bytes to standard output only after `write` has succeeded.
pub(crate) fn print(
    write: impl FnOnce(&mut dyn Write) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let failed = || format!("cannot write a temporary file in {}", std::env::temp_dir().display());
    let mut spool = tempfile::spooled_tempfile(SPOOL_SIZE);
    write(&mut spool)
        .map_err(|error| if error.is::<io::Error>() { error.context(failed()) } else { error })?;
    spool.rewind().with_context(failed)?;
    let mut out = output::bytes();
    io::copy(&mut spool, &mut out)?;
    Ok(out.flush()?)
}

fn taken(path: &Path) -> anyhow::Error {
    anyhow!("{} already exists; use --force to overwrite it", path.display())
}
