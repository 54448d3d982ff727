//! Looks ahead on a second drive, so that the first never has to move back.
//!
//! The lookahead reads each run of blocks at most twice, so time stays linear even on a damaged
//! tape.

use super::survey::Labelling;
use super::{Spot, failure};
use crate::tape::drive::{self, Drive, ObjectKind, Position};
use crate::tape::image::Image;
use crate::tape::read::{Error, Label};

/// More blocks than this in a row are data, not unreadable labels.
pub(super) const LONGEST_GROUP: u64 = 16;

/// This many marks in a row are a wiped area. Zeros read as marks, and one wiped label gives at
/// least this many. No system writes so many marks.
pub(super) const WIPED: u64 = 20;

#[derive(Debug)]
pub(super) struct Scout {
    image: Image,
    labelling: Option<Labelling>,
    drive: Option<Drive>,
    run: Option<Run>,
    /// The cached result of [`Self::next_file_label`].
    landmark: Option<Landmark>,
    /// The offset of the sound block that [`Self::has_sound_block`] last found, or `u64::MAX` if
    /// there is none.
    sound_block: Option<u64>,
}

#[derive(Debug)]
enum Landmark {
    Found(Box<Label>),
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

impl Scout {
    pub(super) fn new(image: Image, labelling: Option<Labelling>) -> Self {
        Self { image, labelling, drive: None, run: None, landmark: None, sound_block: None }
    }

    /// The run of blocks that starts at `position`, whose offset in the image is `offset`.
    pub(super) fn run(&mut self, position: Position, offset: u64) -> Result<&Run, Error> {
        let run = match self.run.take().filter(|run| offset <= run.end) {
            Some(run) => run,
            None => self.go(position, |drive, labelling| {
                let (blocks, end) = pass_run(drive)?;
                Ok(Run { end, blocks, next: read_group(drive, labelling)? })
            })?,
        };
        Ok(self.run.insert(run))
    }

    /// Finds the next HDR1, EOV1 or EOF1 that is at `position` or right after a mark, at any
    /// distance. `offset` is the offset of `position` in the image.
    pub(super) fn landmark(
        &mut self,
        position: Position,
        offset: u64,
    ) -> Result<Option<&Label>, Error> {
        let landmark = match self.landmark.take() {
            Some(Landmark::Found(label)) if label.offset >= offset => Landmark::Found(label),
            Some(Landmark::NoneLeft) => Landmark::NoneLeft,
            _ => self.go(position, find_landmark)?,
        };
        Ok(match self.landmark.insert(landmark) {
            Landmark::Found(label) => Some(label),
            Landmark::NoneLeft => None,
        })
    }

    /// Whether any sound block lies at `spot` or after it.
    pub(super) fn has_sound_block(&mut self, spot: Spot) -> Result<bool, Error> {
        let offset = match self.sound_block.filter(|&offset| offset >= spot.offset) {
            Some(offset) => offset,
            None => self.go(spot.position, |drive, _| {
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

    /// The first object from `spot` on that is not a mark.
    pub(super) fn after_marks(&mut self, spot: Spot) -> Result<Spot, Error> {
        self.go(spot.position, |drive, _| {
            loop {
                let (position, object) = (drive.position(), drive.skip()?);
                if object.kind != ObjectKind::Mark {
                    return Ok(Spot { position, offset: object.offset, end: object.end });
                }
                drive.skip_marks()?;
            }
        })
    }

    /// Reads the consecutive labels that start at `position`.
    pub(super) fn group(&mut self, position: Position) -> Result<Vec<Label>, Error> {
        self.go(position, read_group)
    }

    /// The first label within a few blocks of `spot`, before any mark.
    pub(super) fn label_near(&mut self, spot: Spot) -> Result<Option<Label>, Error> {
        self.go(spot.position, |drive, labelling| {
            for _ in 0..LONGEST_GROUP {
                match next_block(drive, labelling)? {
                    Found::Label(label) => return Ok(Some(*label)),
                    Found::Block => {}
                    Found::Mark | Found::Neither => break,
                }
            }
            Ok(None)
        })
    }

    fn go<T>(
        &mut self,
        position: Position,
        look: impl FnOnce(&mut Drive, Option<&Labelling>) -> Result<T, drive::Error>,
    ) -> Result<T, Error> {
        let drive = match self.drive.take() {
            Some(drive) => drive,
            None => self.image.mount()?,
        };
        let drive = self.drive.insert(drive);
        let found = drive.seek(position).and_then(|()| look(drive, self.labelling.as_ref()));
        found.map_err(|source| failure(drive, source))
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

fn find_landmark(
    drive: &mut Drive,
    labelling: Option<&Labelling>,
) -> Result<Landmark, drive::Error> {
    loop {
        let before = drive.position();
        match next_block(drive, labelling)? {
            Found::Label(label) if label.opens_header() || label.opens_trailer() => {
                return Ok(Landmark::Found(label));
            }
            Found::Label(_) | Found::Block => drop(pass_run(drive)?),
            Found::Neither if drive.position() == before => return Ok(Landmark::NoneLeft),
            Found::Mark => drop(drive.skip_marks()?),
            Found::Neither => {}
        }
    }
}

fn read_group(
    drive: &mut Drive,
    labelling: Option<&Labelling>,
) -> Result<Vec<Label>, drive::Error> {
    let mut labels = Vec::new();
    for _ in 0..LONGEST_GROUP {
        let Found::Label(label) = next_block(drive, labelling)? else { break };
        labels.push(*label);
    }
    Ok(labels)
}

enum Found {
    Label(Box<Label>),
    Block,
    Mark,
    Neither,
}

fn next_block(drive: &mut Drive, labelling: Option<&Labelling>) -> Result<Found, drive::Error> {
    loop {
        let position = drive.position();
        let object = drive.read()?;
        match object.kind {
            ObjectKind::Block { .. } => {
                let spot = Spot { position, offset: object.offset, end: object.end };
                let label = labelling.and_then(|labelling| labelling.label(drive.block(), spot));
                return Ok(label.map_or(Found::Block, |label| Found::Label(Box::new(label))));
            }
            ObjectKind::Gap | ObjectKind::Private { .. } => {}
            ObjectKind::Mark => return Ok(Found::Mark),
            _ => return Ok(Found::Neither),
        }
    }
}
