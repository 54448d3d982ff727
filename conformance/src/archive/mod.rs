//! Certifies folders of images.
//!
//! ```no_run
//! use metka_conformance::Checker;
//! use metka_conformance::archive::Archive;
//!
//! let certificate = Checker::new().certify_archive(&Archive::new(["tapes"]))?;
//! certificate.write("report".as_ref())?;
//! # Ok::<(), metka_conformance::Error>(())
//! ```

mod picture;
mod search;
mod view;

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use metka::tape::image::{Container, Image};
use metka::tape::{Hint, read};
use metka::{Level, Standard};
use picture::Picture;
use rayon::prelude::*;
pub use search::Archive;
use search::Candidate;
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::page::{self, Stamp};
use crate::{Checker, Error, Report};

/// The verdicts on an archive. It holds no time or host name, so the same input gives the same
/// certificate.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Certificate {
    #[serde(flatten)]
    stamp: Stamp,
    /// The standard by which the sets were judged.
    pub standard: Standard,
    /// The level that was asked for, if one was.
    pub level: Option<Level>,
    /// The volume sets, by the path of the first volume.
    pub sets: Vec<Set>,
    /// The files that should be images, but cannot be read as images.
    pub unreadable: Vec<Omission>,
    /// The other files in the folders. They are not images, and do not have the extension of an
    /// image.
    pub skipped: Vec<Omission>,
}

/// One volume set of an archive.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Set {
    /// Its images in reading order.
    pub images: Vec<Fingerprint>,
    /// Its verdicts and findings.
    #[serde(flatten)]
    pub report: Report,
    #[serde(skip)]
    pictures: Vec<Picture>,
}

/// What identifies an image.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fingerprint {
    /// Its path, as it was reached from the paths given.
    #[serde(serialize_with = "page::lossy_path")]
    pub path: PathBuf,
    /// The file's length.
    pub bytes: u64,
    /// The file's SHA-256, in hexadecimal.
    pub sha256: String,
}

/// A file that has no verdict.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Omission {
    /// Its path.
    #[serde(serialize_with = "page::lossy_path")]
    pub path: PathBuf,
    /// Why it has no verdict, in one line that begins with the path.
    pub message: String,
    #[serde(skip)]
    hint: Option<Hint>,
}

impl Omission {
    fn new(path: &Path, cause: &dyn std::fmt::Display, hint: Option<Hint>) -> Self {
        Self { path: path.to_owned(), message: cause.to_string(), hint }
    }

    /// What the caller can change to get a better result, if anything.
    pub fn hint(&self) -> Option<Hint> {
        self.hint
    }
}

impl Checker {
    /// Groups an archive's images into sets, and checks the sets in parallel.
    ///
    /// # Errors
    ///
    /// The standard has no levels. A file that cannot be read is no error: it is listed.
    pub fn certify_archive(&self, archive: &Archive) -> Result<Certificate, Error> {
        let standard = crate::with_levels(self.standard)?;
        let (candidates, mut unreadable) = archive.search();
        let (mut images, mut skipped) = (Vec::new(), Vec::new());
        let mounted: Vec<_> = candidates.par_iter().map(mount).collect();
        for (Candidate { path, is_named }, image) in candidates.iter().zip(mounted) {
            let is_expected = *is_named || has_image_extension(path);
            match image {
                Ok(image) => images.push(image),
                Err(error) if error.is_foreign() && !is_expected => {
                    skipped.push(Omission::new(path, &error, error.hint()));
                }
                Err(error) => unreadable.push(Omission::new(path, &error, error.hint())),
            }
        }

        let groups = read::sets(images);
        let checked: Vec<_> = groups.par_iter().map(|images| self.certify_set(images)).collect();
        let mut sets = Vec::new();
        for (images, set) in groups.iter().zip(checked) {
            match set {
                Ok(set) => sets.push(set),
                Err(error) => unreadable.extend(
                    images.iter().map(|image| Omission::new(image.name(), &error, error.hint())),
                ),
            }
        }
        unreadable.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(Certificate {
            stamp: Stamp::CURRENT,
            standard,
            level: self.level,
            sets,
            unreadable,
            skipped,
        })
    }

    fn certify_set(self, images: &[Image]) -> Result<Set, Error> {
        let mut pictures = Vec::new();
        let report =
            self.check_watching(images.to_vec(), |event| picture::draw(&mut pictures, event))?;
        let paths = report.volumes.par_iter().map(|volume| &volume.path);
        let images = paths.map(|path| fingerprint(path).map_err(Error::io(path)));
        Ok(Set { images: images.collect::<Result<_, _>>()?, report, pictures })
    }
}

impl Certificate {
    /// Whether every set conforms, and no image is unreadable.
    pub fn conforms(&self) -> bool {
        self.unreadable.is_empty() && self.sets.iter().all(|set| set.report.conforms())
    }

    /// Writes `report.json`, `junit.xml` and `report.html` into `folder`, over any earlier ones.
    ///
    /// # Errors
    ///
    /// The host fails to write.
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        let (json, [junit, html]) = rayon::join(|| page::json(self), || view::render(self));
        page::write_reports(folder, [json, junit, html])
    }
}

fn mount(candidate: &Candidate) -> Result<Image, metka::tape::image::Error> {
    let image = Image::file(&candidate.path);
    image.mount()?;
    Ok(image)
}

fn has_image_extension(path: &Path) -> bool {
    Container::from_extension(path).is_some()
}

fn fingerprint(path: &Path) -> io::Result<Fingerprint> {
    let mut file = BufReader::with_capacity(64 << 10, File::open(path)?);
    let (mut hash, mut bytes) = (Sha256::new(), 0);
    while let chunk @ [_, ..] = file.fill_buf()? {
        let length = chunk.len();
        hash.update(chunk);
        file.consume(length);
        bytes += length as u64;
    }
    let sha256 = metka::host::Hex(&hash.finalize()).to_string();
    Ok(Fingerprint { path: path.to_owned(), bytes, sha256 })
}
