//! Looks ahead on a second drive, so that the first never has to move back.
//!
//! The lookahead reads each run of blocks at most twice, so time stays linear even on a damaged
//! tape.

use super::ObjectSpan;
use super::label_format::LabelFormat;
use crate::tape::drive::{self, Drive, ObjectKind, Position};
use crate::tape::image::Image;
use crate::tape::read::{Error, Label};

/// More blocks than this in a row are data, not unreadable labels.
pub(super) const LONGEST_GROUP: u64 = 16;

/// This many marks in a row are a wiped area. Zeros read as marks, and one wiped label gives at
/// least this many. No system writes so many marks.
pub(super) const WIPED_MARKS: u64 = 20;

#[derive(Debug)]
pub(super) struct Lookahead {
    image: Image,
    label_format: Option<LabelFormat>,
    drive: Option<Drive>,
    run: Option<Run>,
    /// The cached result of [`Self::next_file_label`].
    next_file_label: Option<NextFileLabel>,
    /// The offset of the sound block that [`Self::has_sound_block`] last found, or `u64::MAX` if
    /// there is none.
    sound_block: Option<u64>,
}

#[derive(Debug)]
enum NextFileLabel {
    Label(Box<Label>),
    NoneLeft,
}

/// The blocks up to the next mark.
#[derive(Debug, Clone)]
pub(super) struct Run {
    /// The offset of the mark, or of the volume's end.
    end: u64,
    /// The number of blocks, counted from where the lookahead entered the run.
    pub(super) blocks: u64,
    /// The labels that follow the mark.
    pub(super) next: Vec<Label>,
}

impl Run {
    /// The EOF1 or EOV1 that follows the run. If there is one, the run is a section's data.
    pub(super) fn trailer(&self) -> Option<&Label> {
        self.next.first().filter(|label| label.opens_trailer())
    }
}

impl Lookahead {
    pub(super) fn new(image: Image, label_format: Option<LabelFormat>) -> Self {
        Self {
            image,
            label_format,
            drive: None,
            run: None,
            next_file_label: None,
            sound_block: None,
        }
    }

    /// The run of blocks that starts at `position`, whose offset in the image is `offset`.
    pub(super) fn run(&mut self, position: Position, offset: u64) -> Result<&Run, Error> {
        let run = match self.run.take().filter(|run| offset <= run.end) {
            Some(run) => run,
            None => self.look_from(position, |drive, label_format| {
                let (blocks, end) = pass_run(drive)?;
                Ok(Run { end, blocks, next: read_group(drive, label_format)? })
            })?,
        };
        Ok(self.run.insert(run))
    }

    /// Finds the next HDR1, EOV1 or EOF1 that is at `position` or right after a mark, at any
    /// distance. `offset` is the offset of `position` in the image.
    pub(super) fn next_file_label(
        &mut self,
        position: Position,
        offset: u64,
    ) -> Result<Option<&Label>, Error> {
        let next_file_label = match self.next_file_label.take() {
            Some(NextFileLabel::Label(label)) if label.offset >= offset => {
                NextFileLabel::Label(label)
            }
            Some(NextFileLabel::NoneLeft) => NextFileLabel::NoneLeft,
            _ => self.look_from(position, find_next_file_label)?,
        };
        Ok(match self.next_file_label.insert(next_file_label) {
            NextFileLabel::Label(label) => Some(label),
            NextFileLabel::NoneLeft => None,
        })
    }

    /// Whether any sound block lies at `span` or after it.
    pub(super) fn has_sound_block(&mut self, span: ObjectSpan) -> Result<bool, Error> {
        let offset = match self.sound_block.filter(|&offset| offset >= span.offset) {
            Some(offset) => offset,
            None => self.look_from(span.position, |drive, _| {
                loop {
                    let object = drive.skip()?;
                    match object.kind {
                        ObjectKind::Block { fault: None, .. } => return Ok(object.offset),
                        ObjectKind::End => return Ok(u64::MAX),
                        ObjectKind::Mark => drop(drive.skip_marks()?),
                        _ => {}
                    }
                }
            })?,
        };
        Ok(*self.sound_block.insert(offset) < u64::MAX)
    }

    /// The first object from `span` on that is not a mark.
    pub(super) fn after_marks(&mut self, span: ObjectSpan) -> Result<ObjectSpan, Error> {
        self.look_from(span.position, |drive, _| {
            loop {
                let (position, object) = (drive.position(), drive.skip()?);
                if object.kind != ObjectKind::Mark {
                    return Ok(ObjectSpan { position, offset: object.offset, end: object.end });
                }
                drive.skip_marks()?;
            }
        })
    }

    /// Reads the consecutive labels that start at `position`.
    pub(super) fn group(&mut self, position: Position) -> Result<Vec<Label>, Error> {
        self.look_from(position, read_group)
    }

    /// The first label within a few blocks of `span`, before any mark.
    pub(super) fn label_near(&mut self, span: ObjectSpan) -> Result<Option<Label>, Error> {
        self.look_from(span.position, |drive, label_format| {
            for _ in 0..LONGEST_GROUP {
                match next_block(drive, label_format)? {
                    NextObject::Label(label) => return Ok(Some(*label)),
                    NextObject::Block => {}
                    NextObject::Mark | NextObject::Other => break,
                }
            }
            Ok(None)
        })
    }

    fn look_from<T>(
        &mut self,
        position: Position,
        look: impl FnOnce(&mut Drive, Option<&LabelFormat>) -> Result<T, drive::Error>,
    ) -> Result<T, Error> {
        let drive = match self.drive.take() {
            Some(drive) => drive,
            None => self.image.mount()?,
        };
        let drive = self.drive.insert(drive);
        let found = drive.seek(position).and_then(|()| look(drive, self.label_format.as_ref()));
        found.map_err(|source| Error::of_drive(drive, source))
    }
}

/// Moves past the next mark, and gives the number of blocks before it and its offset.
pub(super) fn pass_run(drive: &mut Drive) -> Result<(u64, u64), drive::Error> {
    let mut blocks = 0;
    loop {
        let object = drive.skip()?;
        match object.kind {
            ObjectKind::Block { .. } => blocks += 1,
            kind if ends_run(kind) => return Ok((blocks, object.offset)),
            _ => {}
        }
    }
}

pub(super) fn ends_run(kind: ObjectKind) -> bool {
    matches!(kind, ObjectKind::Mark | ObjectKind::EndOfMedium | ObjectKind::End)
}

fn find_next_file_label(
    drive: &mut Drive,
    label_format: Option<&LabelFormat>,
) -> Result<NextFileLabel, drive::Error> {
    loop {
        let before = drive.position();
        match next_block(drive, label_format)? {
            NextObject::Label(label) if label.opens_header() || label.opens_trailer() => {
                return Ok(NextFileLabel::Label(label));
            }
            NextObject::Label(_) | NextObject::Block => drop(pass_run(drive)?),
            NextObject::Other if drive.position() == before => return Ok(NextFileLabel::NoneLeft),
            NextObject::Mark => drop(drive.skip_marks()?),
            NextObject::Other => {}
        }
    }
}

fn read_group(
    drive: &mut Drive,
    label_format: Option<&LabelFormat>,
) -> Result<Vec<Label>, drive::Error> {
    let mut labels = Vec::new();
    for _ in 0..LONGEST_GROUP {
        let NextObject::Label(label) = next_block(drive, label_format)? else { break };
        labels.push(*label);
    }
    Ok(labels)
}

enum NextObject {
    Label(Box<Label>),
    Block,
    Mark,
    Other,
}

fn next_block(
    drive: &mut Drive,
    label_format: Option<&LabelFormat>,
) -> Result<NextObject, drive::Error> {
    loop {
        let position = drive.position();
        let object = drive.read()?;
        match object.kind {
            ObjectKind::Block { .. } => {
                let span = ObjectSpan { position, offset: object.offset, end: object.end };
                let label =
                    label_format.and_then(|label_format| label_format.label(drive.block(), span));
                return Ok(
                    label.map_or(NextObject::Block, |label| NextObject::Label(Box::new(label)))
                );
            }
            ObjectKind::Gap | ObjectKind::Private { .. } => {}
            ObjectKind::Mark => return Ok(NextObject::Mark),
            _ => return Ok(NextObject::Other),
        }
    }
}
