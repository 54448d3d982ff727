//! Copies an image into another container, object by object.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::Error;
use super::obstacle::Obstacle;
use super::progress::Progress;
use super::staging::{self, Staging};
use crate::tape::drive::{Drive, Fault, Object, ObjectKind};
use crate::tape::image::entry::Entry;
use crate::tape::image::{Container, Image};
use crate::tape::read::{Severity, lossy_path};

/// Copies every block and mark of an image into another container, labelled or not.
#[derive(Debug)]
#[must_use]
pub struct Conversion<'a> {
    from: Image,
    container: Option<Container>,
    lossy: bool,
    overwrite: bool,
    progress: Progress<'a>,
}

/// What a [`Conversion`] did.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Converted {
    /// The new image.
    #[serde(serialize_with = "lossy_path")]
    pub path: PathBuf,
    /// The container read.
    pub from: Container,
    /// The container written.
    pub to: Container,
    /// The blocks written.
    pub blocks: u64,
    /// The marks written.
    pub marks: u64,
    /// One entry for each kind of damage, each kind of object that could not be copied exactly, and
    /// each kind of block that Hercules cannot read.
    pub problems: Vec<Difference>,
}

/// One way in which a converted image is damaged or differs from the original.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// Where it first occurs in the original.
    pub offset: u64,
    /// How often it occurs.
    pub count: u64,
    /// Whether the original is damaged there.
    pub severity: Severity,
    /// What was found, and what the conversion did with it.
    pub message: String,
}

impl<'a> Conversion<'a> {
    /// A conversion of `from` that loses nothing and replaces nothing.
    pub fn new(from: Image) -> Self {
        Self {
            from,
            container: None,
            lossy: false,
            overwrite: false,
            progress: Progress::default(),
        }
    }

    /// Writes this container, whatever the new image's extension.
    pub fn container(mut self, container: Container) -> Self {
        self.container = Some(container);
        self
    }

    /// Continues if the container cannot hold something: error flags and private records are
    /// dropped, and a block that is too long is split.
    pub fn lossy(mut self, lossy: bool) -> Self {
        self.lossy = lossy;
        self
    }

    /// Replaces a file that has the new image's name.
    pub fn overwrite(mut self, overwrite: bool) -> Self {
        self.overwrite = overwrite;
        self
    }

    /// Calls `report` periodically with the bytes read, and with their total if it is known.
    pub fn progress(mut self, report: impl FnMut(u64, Option<u64>) + 'a) -> Self {
        self.progress = Progress::new(report);
        self
    }

    /// Writes the image at `path`. The file gets that name only after it is completely written.
    ///
    /// # Errors
    ///
    /// The original cannot be read, `path` is taken or cannot be written, or the container cannot
    /// hold something and the conversion is not [`lossy`](Self::lossy).
    pub fn write(mut self, path: impl AsRef<Path>) -> Result<Converted, Error> {
        let path = path.as_ref();
        let to = staging::container_for(path, self.container)?;
        let mut source = self.from.mount()?;
        staging::refuse_overwriting_input(path, [self.from.name()])?;
        if !self.overwrite && path.symlink_metadata().is_ok() {
            return Err(Obstacle::FileExists.at(path));
        }
        let mut staging = Staging::default();
        let target = staging.start(path, to, self.overwrite)?;
        let (from, problems) = (source.container(), Vec::new());
        let report = Converted { path: path.to_owned(), from, to, blocks: 0, marks: 0, problems };
        let mut copy = Copier { original: self.from.name(), target, lossy: self.lossy, report };
        self.progress.expect(source.length());

        // An end-of-medium marker matters only if something follows it.
        let mut end_of_medium = None;
        loop {
            let object = source.read()?;
            if object.kind == ObjectKind::End {
                break;
            }
            if let Some(marker) = end_of_medium.take() {
                copy.lose(marker, "an end-of-medium marker with data beyond it", "it is left out")?;
            }
            if object.kind == ObjectKind::EndOfMedium && !to.holds(Entry::EndOfMedium) {
                end_of_medium = Some(object);
            } else {
                copy.object(object, source.block())?;
            }
            if object.kind == ObjectKind::Mark {
                copy.marks(source.skip_marks()?)?;
            }
            self.progress.reach(object.end);
        }
        let Copier { mut target, report, .. } = copy;
        target.flush()?;
        drop(target);
        staging.commit()?;
        Ok(Converted { from: source.container(), ..report })
    }
}

/// Returns a warning if Hercules, the main user of AWS and HET images, would misread this block.
fn misread_by_hercules(container: Container, block: &[u8]) -> Option<&'static str> {
    const LONGEST: usize = 2 << 20;
    match block.len() {
        _ if !matches!(container, Container::Aws | Container::Het) => None,
        0 => Some("an empty block is copied, but Hercules will take it for a tape mark"),
        1..=LONGEST => None,
        _ => Some("a block of over 2 MiB is copied, but Hercules cannot read it"),
    }
}

struct Copier<'a> {
    original: &'a Path,
    target: Drive,
    lossy: bool,
    report: Converted,
}

impl Copier<'_> {
    fn object(&mut self, object: Object, data: &[u8]) -> Result<(), Error> {
        let to = self.report.to;
        match object.kind {
            ObjectKind::Block { fault: None, .. } => self.block(object, data),
            ObjectKind::Block { fault: Some(fault), .. } | ObjectKind::Lost(fault) => {
                self.damaged(object, fault, data)
            }
            ObjectKind::Mark => self.marks(1),
            // An erase gap holds no data, so leaving it out is not a loss.
            ObjectKind::Gap if !to.holds(Entry::Gap(0)) => {
                self.note(object, format!("{to} has no erase gaps, so the gap is left out"));
                Ok(())
            }
            ObjectKind::Gap => {
                let length = usize::try_from(object.end - object.offset).unwrap_or(usize::MAX);
                Ok(self.target.erase(length)?)
            }
            ObjectKind::Private { class } if to.holds(Entry::Private { class, body: data }) => {
                Ok(self.target.record(Entry::Private { class, body: data })?)
            }
            ObjectKind::Private { .. } => self.lose(object, "a private record", "it is left out"),
            ObjectKind::EndOfMedium => Ok(self.target.record(Entry::EndOfMedium)?),
            ObjectKind::End => Ok(()),
        }
    }

    fn marks(&mut self, count: u64) -> Result<(), Error> {
        self.report.marks += count;
        Ok(self.target.write_marks(count)?)
    }

    fn block(&mut self, object: Object, data: &[u8]) -> Result<(), Error> {
        let longest = self.report.to.longest_block();
        if self.report.to.holds(Entry::Block(data)) {
            if let Some(warning) = misread_by_hercules(self.report.to, data) {
                self.note(object, warning.into());
            }
            self.report.blocks += 1;
            return Ok(self.target.write_block(data)?);
        } else if data.is_empty() {
            return self.lose(object, "an empty block", "it is left out");
        }
        self.lose(object, &format!("a block of over {longest} bytes"), "it is split")?;
        data.chunks(longest).try_for_each(|part| self.block(object, part))
    }

    fn damaged(&mut self, object: Object, fault: Fault, data: &[u8]) -> Result<(), Error> {
        let flaggable = self.report.to.holds(Entry::Flagged(data));
        // A flagged block can represent a damaged block, but not a range of bytes that is not a
        // block.
        let unframed = matches!(object.kind, ObjectKind::Lost(Fault::TooLong | Fault::Framing));
        if !flaggable || unframed {
            let (what, outcome) = match (unframed, data.is_empty()) {
                (true, _) => ("bytes that do not form a block", "they are left out"),
                (_, true) => ("the flag of a lost block", "it is left out"),
                (_, false) => ("the error flag of a block", "the block now looks sound"),
            };
            let what =
                if fault == Fault::Flagged { what.into() } else { format!("{what} ({fault})") };
            self.lose(object, &what, outcome)?;
        } else {
            self.note(object, format!("{fault}; the copy has a block flagged as bad there"));
        }
        if flaggable {
            self.report.blocks += 1;
            Ok(self.target.write_flagged_block(data)?)
        } else if data.is_empty() {
            Ok(())
        } else {
            self.block(object, data)
        }
    }

    fn lose(&mut self, object: Object, what: &str, outcome: &str) -> Result<(), Error> {
        let (container, offset) = (self.report.to, object.offset);
        if !self.lossy {
            let (path, what) = (self.original.to_owned(), what.to_owned());
            return Err(Error::Unconvertible { path, offset, container, what });
        }
        self.note(object, format!("{container} cannot hold {what}, so {outcome}"));
        Ok(())
    }

    fn note(&mut self, object: Object, message: String) {
        let problems = &mut self.report.problems;
        if let Some(known) = problems.iter_mut().find(|known| known.message == message) {
            known.count += 1;
        } else {
            let damage = matches!(
                object.kind,
                ObjectKind::Lost(_) | ObjectKind::Block { fault: Some(_), .. }
            );
            let severity = if damage { Severity::Damage } else { Severity::Note };
            problems.push(Difference { offset: object.offset, count: 1, severity, message });
        }
    }
}
