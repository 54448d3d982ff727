//! Renames the finished images of a set to their final names.
//!
//! One rename is atomic, but a set takes several. Old and new volumes may have the same labels,
//! and a mix of them would read as a sound set with wrong data. So the steps are:
//!
//! 1. Each old volume gets a second, hidden name, and is replaced by a stub: the header labels of
//!    its new volume, which read as a volume that is cut short. The first volume goes first.
//! 2. The new volumes get their names. The first volume goes last.
//!
//! If the process is killed at any step, it leaves the old set, the new set or a set that reads as
//! damaged. After an error the steps are undone.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Error;
use crate::host::{Access, Lock, Printable, Renames, StagedFile, Temporary, sync_folder_of};
use crate::tape::drive::ObjectKind;
use crate::tape::file_fault::FileFault;
use crate::tape::image::{Container, Image};

/// A completely written image that still has a hidden name.
#[derive(Debug)]
pub(super) struct Staged {
    pub(super) hidden: Temporary,
    pub(super) container: Container,
    pub(super) destination: PathBuf,
    /// The metadata of the file to be replaced, from when writing began.
    pub(super) replaces: Option<fs::Metadata>,
}

impl Staged {
    fn sync_and_check(&self) -> io::Result<()> {
        File::options().write(true).open(self.hidden.path())?.sync_all()?;
        let Some(old) = &self.replaces else { return Ok(()) };
        // Other programs ignore the lock, so check that the file has not changed.
        let now = self.destination.metadata()?;
        if now.len() != old.len() || now.modified().ok() != old.modified().ok() {
            return Err(FileFault::ImageChanged.into());
        }
        Ok(())
    }
}

/// Renames all images. `extends` means that the first image is the old volume with files appended.
/// It needs no stub, because nothing refers to the other new volumes until it is renamed.
pub(super) fn commit_images(images: &[Staged], extends: bool) -> Result<(), Error> {
    let is_atomic = |index| index == 0 && (extends || images.len() == 1);
    let replaces = images.iter().any(|image| image.replaces.is_some());
    let unchanged = if replaces { "the old set is unchanged" } else { "nothing was written" };
    let mut volumes = Vec::new();
    for (index, image) in images.iter().enumerate() {
        let needs_stub = image.replaces.is_some() && !is_atomic(index);
        let prepare = || needs_stub.then(|| OldVolume::prepare(image, index == 0)).transpose();
        let old = image.sync_and_check().and_then(|()| prepare());
        let old = old.map_err(|cause| with_outcome(&image.destination, &cause, unchanged))?;
        volumes.push(PendingVolume { image, old, is_changed: false });
    }

    let mut renames = Renames::start();
    if let Err((path, cause)) = rename_all(&mut volumes, &mut renames) {
        let outcome = match undo(&volumes, &mut renames) {
            Ok(()) => unchanged.into(),
            Err(_) => keep_backups(&volumes, &mut renames),
        };
        return Err(with_outcome(path, &cause, &outcome));
    }
    for image in images {
        renames.finish(&image.destination);
    }
    drop(renames);
    let outcome = "the new set is in place, but may not survive a loss of power";
    sync_folders(images.iter()).map_err(|(path, cause)| with_outcome(path, &cause, outcome))
}

struct PendingVolume<'a> {
    image: &'a Staged,
    old: Option<OldVolume>,
    /// Whether the file at its final name has been replaced, moved or created.
    is_changed: bool,
}

/// The temporary files that are needed to replace an old volume, or to restore it.
struct OldVolume {
    backup: Temporary,
    /// Whether `backup` is already a hard link to the volume. FAT has no links, so there the volume
    /// is moved instead.
    is_linked: bool,
    stub: Temporary,
    _stub_lock: Option<Lock>,
}

impl OldVolume {
    fn prepare(image: &Staged, is_first: bool) -> io::Result<Self> {
        let path = &image.destination;
        let (backup, is_linked) = Temporary::beside(path, ".old", |backup| {
            let link = fs::hard_link(path, backup).map(|()| true);
            link.or_else(|_| File::create_new(backup).map(|_| false))
        })?;
        let (mut file, stub) = StagedFile::beside(path)?.into_parts();
        io::copy(&mut File::open(image.hidden.path())?.take(header_length(image)?), &mut file)?;
        // The stub gets the first volume's name, so it must be locked like that volume.
        let lock = is_first.then(|| Lock::on(file, Access::Write).ok()).flatten();
        Ok(Self { backup, is_linked, stub, _stub_lock: lock })
    }
}

/// The length of an image up to the end of its first mark.
fn header_length(image: &Staged) -> io::Result<u64> {
    let image = Image::file(image.hidden.path()).container(image.container);
    let mut drive = image.mount().map_err(io::Error::other)?;
    loop {
        let object = drive.skip().map_err(io::Error::other)?;
        if matches!(object.kind, ObjectKind::Mark | ObjectKind::End) {
            return Ok(object.end);
        }
    }
}

type Failure<'a> = (&'a Path, io::Error);

fn rename_all<'a>(
    volumes: &mut [PendingVolume<'a>],
    renames: &mut Renames,
) -> Result<(), Failure<'a>> {
    for volume in volumes.iter_mut() {
        let (Some(old), path) = (&volume.old, volume.image.destination.as_path()) else { continue };
        if !old.is_linked {
            fs::rename(path, old.backup.path()).map_err(|cause| (path, cause))?;
            volume.is_changed = true;
        }
        renames.rename(&old.stub, path, true).map_err(|cause| (path, cause))?;
        volume.is_changed = true;
    }
    let images: Vec<&Staged> = volumes.iter().map(|volume| volume.image).collect();
    for (index, volume) in volumes.iter_mut().enumerate().rev() {
        // Without a sync, a loss of power could keep a later rename and drop an earlier one.
        if images.len() > 1 && (index == 0 || index + 1 == images.len()) {
            sync_folders(images.iter().copied())?;
        }
        let Staged { hidden, destination, replaces, .. } = volume.image;
        let named = renames.rename(hidden, destination, replaces.is_some());
        named.map_err(|cause| (destination.as_path(), cause))?;
        volume.is_changed = true;
    }
    Ok(())
}

/// Restores the old set. The first volume is restored last, so until then the set reads as damaged.
fn undo(volumes: &[PendingVolume<'_>], renames: &mut Renames) -> io::Result<()> {
    for PendingVolume { image, old, .. } in volumes.iter().rev().filter(|volume| volume.is_changed)
    {
        match old {
            Some(old) => renames.rename(&old.backup, &image.destination, true)?,
            None => fs::remove_file(&image.destination)?,
        }
    }
    Ok(())
}

/// Keeps the backups of the volumes that could not be restored, and returns a message with their
/// paths.
fn keep_backups(volumes: &[PendingVolume<'_>], renames: &mut Renames) -> String {
    let mut clauses = vec!["the set is now incomplete and reads as damaged".to_owned()];
    for PendingVolume { image, old, .. } in volumes.iter().filter(|volume| volume.is_changed) {
        if let Some(OldVolume { backup, .. }) = old.as_ref().filter(|it| it.backup.path().exists())
        {
            renames.keep(backup);
            let [name, kept] =
                [&image.destination, backup.path()].map(|it| Printable(it.display()));
            clauses.push(format!("the old {name} is kept as {kept}"));
        }
    }
    clauses.join("; ")
}

fn sync_folders<'a>(images: impl Iterator<Item = &'a Staged>) -> Result<(), Failure<'a>> {
    let mut paths: Vec<&Path> = images.map(|image| image.destination.as_path()).collect();
    paths.dedup_by_key(|path| path.parent());
    paths.into_iter().try_for_each(|path| sync_folder_of(path).map_err(|cause| (path, cause)))
}

fn with_outcome(path: &Path, cause: &io::Error, outcome: &str) -> Error {
    Error::io(path, io::Error::new(cause.kind(), format!("{cause}; {outcome}")))
}
