//! Reads what is already on a volume, and decides whether it may be written (GOST 3.4, 3.5.7).

use std::path::Path;

use super::labelling::{Labelling, Recorded};
use super::obstacle::{LabelConflict, Obstacle};
use super::{Error, NewSet, staging};
use crate::host::Lock;
use crate::tape::image::Image;
use crate::tape::read::{
    self, Ending, Event, File, LabelKind, MarkRole, Options, Problem, ProblemKind, Reader, Volume,
};
use crate::tape::russian::is_cyrillic;
use crate::tape::text::{is_ebcdic, is_national_ebcdic};
use crate::{Code, Date};

/// A set that already exists. Every field except `files` and `ids` describes its last volume.
#[derive(Debug)]
pub(super) struct ExistingSet {
    pub(super) image: Image,
    pub(super) volume: Volume,
    /// VOL1 and the labels that follow it.
    pub(super) labels: Vec<(LabelKind, Recorded)>,
    pub(super) files: Vec<File>,
    pub(super) ids: Vec<String>,
    /// Whether the volume continues a file from an earlier volume.
    pub(super) continues: bool,
    /// Where a further file would start. It is `None` if the volume ends with EOV or is cut short.
    end: Option<End>,
    damage: Option<Problem>,
    /// How many bytes lie beyond its end, if any do.
    old_data: Option<u64>,
}

/// A position on a volume, given as the numbers of objects before it.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct End {
    pub(super) objects: u64,
    pub(super) blocks_and_marks: u64,
}

impl ExistingSet {
    /// Locks the last volume of a set against other writers, and reads the set before appending to
    /// it.
    pub(super) fn lock_and_read(
        images: Vec<Image>,
        set: &NewSet,
    ) -> Result<(Self, Option<Lock>), Error> {
        let unlocked = Self::open(images, set)?;
        let last = unlocked.images().last().filter(|last| last.bytes().is_none());
        let lock = last.map(|last| staging::lock(last.name())).transpose()?.flatten();
        Ok((Self::read(unlocked.reopen()?)?, lock))
    }

    /// Opens a reader that stops at the closing marks. Other systems stop there, so a further file
    /// must start there.
    fn open(images: Vec<Image>, set: &NewSet) -> Result<Reader, read::Error> {
        let options = Options::new().stop_at_closing_marks();
        // Pass DKOI on to the reader, because the labels may have too little Russian to detect it.
        if set.code == Some(Code::Dkoi) { options.code(Code::Dkoi) } else { options }.open(images)
    }

    /// The code of its labels, if it is an EBCDIC code. It is DKOI if a name that will be copied
    /// has Cyrillic letters, unless the labels name a national page.
    pub(super) fn ebcdic_code(&self) -> Option<Code> {
        let Volume { id, owner, code, .. } = &self.volume;
        let set_id = self.files.last().map(|file| &file.header.set_id);
        let is_russian = id.iter().chain(owner).chain(set_id).any(|it| it.contains(is_cyrillic));
        is_ebcdic(*code).then_some(if is_russian && !is_national_ebcdic(*code) {
            Code::Dkoi
        } else {
            *code
        })
    }

    fn read(reader: Reader) -> Result<Self, read::Error> {
        let mut reader = reader.join_marks().limit_files();
        let mut existing = Self {
            image: reader.images()[reader.images().len() - 1].clone(),
            volume: reader.volume().clone(),
            labels: Vec::new(),
            files: Vec::new(),
            ids: Vec::new(),
            continues: false,
            end: None,
            damage: None,
            old_data: None,
        };
        let (mut others, mut first_file, mut is_ended) = (0, None, false);
        let place = |objects: u64, others| End { objects, blocks_and_marks: objects - others };
        while let Some(event) = reader.next_event()? {
            match event {
                Event::VolumeStart(_) => {
                    (others, first_file, existing.end) = (0, None, None);
                    (existing.continues, existing.old_data) = (false, None);
                    existing.labels.clear();
                }
                Event::Label(label) if first_file.is_none() => match label.kind {
                    LabelKind::Vol | LabelKind::Uvl => {
                        existing.labels.push((label.kind, *label.recorded()));
                    }
                    _ => first_file = Some(place(label.position.objects(), others)),
                },
                Event::Other(_) => others += 1,
                Event::SectionStart(section) => {
                    existing.continues |= section.header.section_number > Some(1);
                    existing.end = None;
                }
                Event::SectionEnd(section) => is_ended = section.ending == Ending::File,
                Event::Mark(mark) if mark.role == MarkRole::AfterTrailer && is_ended => {
                    existing.end = Some(place(mark.position.objects() + 1, others));
                }
                Event::Mark(mark) => {
                    first_file.get_or_insert(place(mark.position.objects(), others));
                }
                Event::FileEnd(file) => existing.files.push(*file),
                Event::Problem(problem) => existing.note(*problem),
                Event::VolumeEnd(volume) => {
                    existing.ids.extend(volume.id.clone());
                    existing.volume = *volume;
                }
                _ => {}
            }
        }
        if let [only] = &existing.files[..]
            && (only.placeholder
                || (only.blocks == 0
                    && only.header.name.is_empty()
                    && only.header.sequence_number.is_none()))
        {
            existing.files.clear();
        }
        if existing.files.is_empty() {
            existing.end = first_file;
        }
        Ok(existing)
    }

    fn note(&mut self, problem: Problem) {
        use ProblemKind::{Cut, LostMark, MissingVolume, Numbering, OldData};
        if problem.kind == OldData {
            self.old_data = Some(problem.end - problem.offset);
        }
        // Earlier volumes and files may be absent. But no tape mark may be missing, because other
        // systems find a file by counting marks.
        let is_elsewhere = matches!(problem.kind, MissingVolume | Numbering);
        if (problem.is_damage() && !is_elsewhere) || matches!(problem.kind, LostMark | Cut) {
            self.damage.get_or_insert(problem);
        }
    }

    /// Checks that `old` may be overwritten from its load point. Returns its contents if its VOL1
    /// must be kept.
    ///
    /// If the caller did not name this image, permission to overwrite applies only if the image is
    /// a continuation volume of some set.
    pub(super) fn check_overwrite(
        old: Image,
        is_named: bool,
        set: &NewSet,
        today: Date,
    ) -> Result<Option<Self>, Error> {
        let path = old.name().to_owned();
        let existing = match Self::open(vec![old], set).and_then(Self::read) {
            Err(read::Error::Image(error)) if error.is_foreign() => None,
            other => Some(other?),
        };
        if let Some(existing) = &existing {
            existing.files.iter().try_for_each(|file| refuse_unexpired(&path, file, today))?;
            existing.require_consent(set)?;
        }
        let obstacle = match &existing {
            None => Some(Obstacle::NotAnImage),
            Some(existing) if !existing.files.is_empty() => Some(Obstacle::HasFiles),
            Some(existing) if existing.labels.is_empty() => Some(Obstacle::ImageExists),
            Some(existing) if existing.old_data.is_some() || existing.damage.is_some() => {
                Some(Obstacle::HasRemains)
            }
            Some(_) => None,
        };
        if obstacle.is_some()
            && !is_named
            && !existing.as_ref().is_some_and(|existing| existing.continues)
        {
            return Err(Obstacle::NameTaken.at(&path));
        } else if let Some(obstacle) = obstacle.filter(|_| !set.overwrite) {
            return Err(obstacle.at(&path));
        }
        Ok(existing.filter(|existing| existing.volume.id.is_some() && !set.relabel))
    }

    /// Checks that files may be appended, and returns the position at which they start.
    pub(super) fn end(&self, set: &NewSet) -> Result<End, Error> {
        let path = self.image.name();

        if let Some(Problem { path, offset, message, .. }) = &self.damage {
            return Err(Obstacle::Damaged { offset: *offset, message: message.clone() }.at(path));
        } else if self.volume.id.is_none() {
            return Err(Obstacle::Unlabelled.at(path));
        }
        let Some(end) = self.end else {
            return Err(Obstacle::NotLastVolume.at(path));
        };
        self.require_consent(set)?;
        if let Some(bytes) = self.old_data.filter(|_| !set.overwrite) {
            return Err(Obstacle::OldData(bytes).at(path));
        }
        Ok(end)
    }

    fn require_consent(&self, set: &NewSet) -> Result<(), Error> {
        let volume = self.volume.accessibility.map(Obstacle::RestrictedVolume);
        let mut files = self.files.iter().filter_map(|file| {
            let mark = file.header.accessibility?;
            Some(Obstacle::RestrictedFile { name: file.header.name.clone(), mark })
        });
        match volume.or_else(|| files.next()) {
            Some(obstacle) if !set.consent => Err(obstacle.at(self.image.name())),
            _ => Ok(()),
        }
    }

    /// Refuses settings that contradict the existing VOL1. `id` is the identifier requested for
    /// this volume.
    pub(super) fn check_kept_label(
        &self,
        set: &NewSet,
        id: Option<&str>,
        labelling: &Labelling,
    ) -> Result<(), Error> {
        let Volume { id: own_id, owner, accessibility, .. } = &self.volume;
        let differs = |asked: Option<&str>, own: &Option<String>| {
            asked.is_some_and(|asked| asked.trim_end() != own.as_deref().unwrap_or(""))
        };
        let difference = if !labelling.suits(&self.volume) {
            LabelConflict::Standard(labelling.standard)
        } else if differs(id, own_id) {
            LabelConflict::VolumeId(own_id.clone().unwrap_or_default())
        } else if differs(set.owner.as_deref(), owner) {
            LabelConflict::Owner
        } else if set.accessibility.is_some_and(|mark| mark != accessibility.unwrap_or(' ')) {
            LabelConflict::Accessibility
        } else {
            return Ok(());
        };
        Err(Obstacle::KeptLabel(difference).at(self.image.name()))
    }
}

fn refuse_unexpired(path: &Path, file: &File, today: Date) -> Result<(), Error> {
    let (number, name) = (file.number, file.header.name.clone());
    match file.header.expires {
        Some(date) if date.is_never() => Err(Obstacle::NeverExpires { number, name }.at(path)),
        Some(date) if date.calendar() > today.calendar() => {
            Err(Obstacle::Unexpired { number, name, date }.at(path))
        }
        _ => Ok(()),
    }
}
