//! Chooses and mounts the image or drive for each volume of a set.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};

use super::staging::{self, Staging};
use super::{Error, NewSet};
use crate::host::Lock;
use crate::tape::drive::{Drive, ObjectKind};
use crate::tape::image::{Container, Image};
use crate::tape::read;

type Mount = dyn FnMut(usize) -> Option<Drive>;

/// Where a set is written.
#[must_use]
pub struct Destination {
    target: Target,
    container: Option<Container>,
}

enum Target {
    Memory,
    File(PathBuf),
    Drives(Box<Mount>),
}

impl Destination {
    /// Images in memory.
    pub fn memory(container: Container) -> Self {
        Self { target: Target::Memory, container: Some(container) }
    }

    /// The file at `path`, such as `pay.tap`, and then `pay-2.tap`, `pay-3.tap` and so on. The
    /// container follows the extension. No file gets its name until the whole set is finished.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { target: Target::File(path.into()), container: None }
    }

    /// The caller's own drives, which are written in place from the load point. `mount` is asked
    /// for each volume by its number, from 1.
    pub fn drives(mount: impl FnMut(usize) -> Option<Drive> + 'static) -> Self {
        Self { target: Target::Drives(Box::new(mount)), container: None }
    }

    /// Writes files in this container, whatever their extension.
    pub fn container(self, container: Container) -> Self {
        Self { container: Some(container), ..self }
    }
}

impl fmt::Debug for Destination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Destination").field("container", &self.container).finish_non_exhaustive()
    }
}

/// The path of a further volume beside the first.
pub(super) fn numbered(first: &Path, number: usize) -> PathBuf {
    let mut name = first.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    if let Some(extension) = first.extension() {
        name.push(".");
        name.push(extension);
    }
    if number == 1 { first.to_owned() } else { first.with_file_name(name) }
}

/// The inverse of [`numbered`].
fn first_and_number(path: &Path) -> Option<(PathBuf, usize)> {
    let (stem, number) = path.file_stem()?.to_str()?.rsplit_once('-')?;
    let first =
        path.with_file_name(stem).with_added_extension(path.extension().unwrap_or_default());
    let number = number.parse().ok()?;
    (numbered(&first, number) == path).then_some((first, number))
}

/// Finds the volumes of the set that `image` belongs to, among the numbered files in the same
/// folder.
pub(super) fn whole_set(image: Image) -> Vec<Image> {
    let path = image.name().to_owned();
    let mut paths = BTreeSet::new();
    let mut gather = |first: &Path, from: usize| {
        paths.extend((from..).map(|number| numbered(first, number)).take_while(|it| it.is_file()));
    };
    if image.bytes().is_none() {
        gather(&path, 2);
        if let Some((first, number)) = first_and_number(&path) {
            gather(&first, 1);
            gather(&first, number);
        }
    }
    paths.remove(&path);
    let sets = read::sets(paths.into_iter().map(Image::file).chain([image]));
    sets.into_iter().find(|set| set.iter().any(|image| image.name() == path)).unwrap_or_default()
}

/// Mounts the volumes of one set in turn.
#[derive(Debug)]
pub(super) struct VolumeSupply {
    destination: Destination,
    staging: Staging,
    /// The number of the volume last mounted.
    number: usize,
    /// Files that are being read, and so must not be written.
    inputs: Vec<PathBuf>,
}

impl VolumeSupply {
    pub(super) fn new(destination: Destination, inputs: Vec<PathBuf>) -> Self {
        Self { destination, staging: Staging::default(), number: 0, inputs }
    }

    /// Prepares to append after `last`, and returns a drive with a copy of it. `lock` is the lock
    /// on `last`.
    pub(super) fn after(
        last: &Image,
        continues: bool,
        inputs: Vec<PathBuf>,
        lock: Option<Lock>,
    ) -> Result<(Self, Drive), Error> {
        // Read the whole image, because that may be needed to tell SIMH from E11, and AWS from HET.
        let mut original = last.mount_with_ring()?;
        original.wind_to(u64::MAX)?;
        let container = original.container_to_write();
        if last.bytes().is_some() {
            let supply = Self { number: 1, ..Self::new(Destination::memory(container), inputs) };
            return Ok((supply, original));
        }
        let path = last.name();
        staging::refuse_overwriting_input(path, inputs.iter().map(PathBuf::as_path))?;
        let (first, number) =
            first_and_number(path).filter(|_| continues).unwrap_or((path.to_owned(), 1));
        // A first volume that cannot be written needs no lock.
        let set_lock = match (number > 1).then(|| staging::lock(&first)) {
            Some(Err(Error::Io { .. })) | None => None,
            Some(lock) => lock?,
        };
        let locks = lock.into_iter().chain(set_lock).collect();
        let (staging, drive) = Staging::extending(path, container, locks)?;
        let destination = Destination::file(first).container(container);
        Ok((Self { destination, staging, number, inputs }, drive))
    }

    pub(super) fn generates_names(&self) -> bool {
        matches!(self.destination.target, Target::File(_))
    }

    /// Mounts the next volume at its load point. Also returns its old contents, unless it is blank.
    pub(super) fn mount(&mut self, set: &NewSet) -> Result<(Drive, Option<Image>), Error> {
        self.number += 1;
        let (number, named) = (self.number, self.destination.container);
        let (mut drive, old) = match &mut self.destination.target {
            Target::Memory => {
                let container = named.unwrap_or(Container::Simh);
                (Drive::in_memory(format!("volume-{number}").into(), container), None)
            }
            Target::File(first) => {
                let path = numbered(first, number);
                let container = staging::container_for(&path, named)?;
                staging::refuse_overwriting_input(&path, self.inputs.iter().map(PathBuf::as_path))?;
                let drive = self.staging.start(&path, container, true)?;
                let is_used = path.metadata().is_ok_and(|old| old.len() > 0);
                (drive, is_used.then(|| Image::file(path)))
            }
            Target::Drives(mount) => {
                let mut drive = mount(number).ok_or(Error::NoVolume { number })?;
                drive.rewind()?;
                let is_used = drive.skip()?.kind != ObjectKind::End;
                drive.rewind()?;
                let old = is_used.then(|| drive.image()).transpose()?;
                (drive, old)
            }
        };
        if let Some(capacity) = set.capacity {
            drive.set_capacity(capacity)?;
        }
        Ok((drive, old))
    }

    pub(super) fn commit(self) -> Result<(), Error> {
        self.staging.commit()
    }
}
