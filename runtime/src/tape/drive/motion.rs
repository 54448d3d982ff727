//! Moving the tape without reading forward.

use std::io;

use super::{BlockSource, Drive, Error, Object, ObjectKind, Position};

/// How far a spacing operation moved the tape.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spaced {
    /// The blocks, or the files, passed.
    pub passed: u64,
    /// What stopped the tape before the count was reached.
    pub stop: Option<Stop>,
}

/// What stops a spacing operation early.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// A tape mark, which has been crossed.
    Mark,
    /// The load point.
    LoadPoint,
    /// The end of what is recorded, or an end-of-medium marker, which has not been crossed.
    End,
}

impl Drive {
    /// The current position of the head.
    pub fn position(&self) -> Position {
        self.position
    }

    /// Returns to a position taken on this tape, by this drive or another. If the tape has since
    /// been made shorter, the head stops at its end.
    ///
    /// # Errors
    ///
    /// The host could not read or write the image.
    pub fn seek(&mut self, position: Position) -> Result<(), Error> {
        // The saved offset and tape usage cannot be trusted here: the tape may have been rewritten,
        // or the position may come from a drive with another capacity. So count objects instead.
        if self.writable || position.buffered || self.capacity.is_some() {
            return self.wind_to(position.objects);
        }
        self.move_to(position);
        Ok(())
    }

    pub(crate) fn wind_to(&mut self, objects: u64) -> Result<(), Error> {
        self.wind(objects).map_err(|cause| self.failed(cause))
    }

    /// Returns to the load point.
    ///
    /// # Errors
    ///
    /// The host could not write what was still buffered.
    pub fn rewind(&mut self) -> Result<(), Error> {
        self.seek(Position::default())
    }

    /// Reads the object before the head and stops in front of it. A block's data is in its forward
    /// order. At the load point this gives [`ObjectKind::End`].
    ///
    /// # Errors
    ///
    /// The host could not read or write the image.
    pub fn read_backward(&mut self) -> Result<Object, Error> {
        self.step_back(true).map_err(|cause| self.failed(cause))
    }

    /// Passes `count` blocks, backward if it is negative, but stops once it has crossed a mark. A
    /// lost range counts as one block.
    ///
    /// # Errors
    ///
    /// The host could not read or write the image.
    pub fn space_blocks(&mut self, count: i64) -> Result<Spaced, Error> {
        self.space(count, false).map_err(|cause| self.failed(cause))
    }

    /// Crosses `count` tape marks, backward if it is negative, and stops just beyond the last.
    ///
    /// # Errors
    ///
    /// The host could not read or write the image.
    pub fn space_files(&mut self, count: i64) -> Result<Spaced, Error> {
        self.space(count, true).map_err(|cause| self.failed(cause))
    }

    fn space(&mut self, count: i64, files: bool) -> io::Result<Spaced> {
        self.store_buffered()?;
        self.block_source = BlockSource::NOTHING;
        let (mut passed, forward) = (0, count > 0);
        let stop = loop {
            if passed == count.unsigned_abs() {
                break None;
            }
            let before = self.position;
            let object = if forward { self.advance(false) } else { self.step_back(false) }?;
            match object.kind {
                ObjectKind::Mark if files => passed += 1,
                ObjectKind::Mark => break Some(Stop::Mark),
                ObjectKind::Block { .. } | ObjectKind::Lost(_) if !files => passed += 1,
                ObjectKind::End | ObjectKind::EndOfMedium if forward => {
                    self.move_to(before);
                    break Some(Stop::End);
                }
                ObjectKind::End => break Some(Stop::LoadPoint),
                _ => {}
            }
        };
        Ok(Spaced { passed, stop })
    }

    fn step_back(&mut self, wanted: bool) -> io::Result<Object> {
        let Some(objects) = self.position.objects.checked_sub(1) else {
            self.block_source = BlockSource::NOTHING;
            return Ok(Object { offset: 0, end: 0, kind: ObjectKind::End });
        };
        self.wind(objects)?;
        let before = self.position;
        let object = self.advance(wanted)?;
        self.position = before;
        self.read_ahead.cancel();
        Ok(object)
    }

    /// Moves to the position that has `objects` objects before it, or to the end of the tape if
    /// that comes first.
    pub(super) fn wind(&mut self, objects: u64) -> io::Result<()> {
        self.store_buffered()?;
        self.move_to(self.position_index.nearest(objects));
        while self.position.objects < objects {
            match self.advance(false)?.kind {
                ObjectKind::End => break,
                ObjectKind::Mark => drop(self.pass_marks(objects - self.position.objects)?),
                _ => {}
            }
        }
        self.move_to(self.position);
        Ok(())
    }

    fn move_to(&mut self, position: Position) {
        self.read_ahead.cancel();
        self.position_index.note(position);
        (self.position, self.block_source) = (position, BlockSource::NOTHING);
    }
}
