//! Writing to a tape. Each write discards everything after it.

use std::io;

use super::recorder::Recorder;
use super::{BlockSource, Drive, Error, Position};
use crate::tape::image::MAX_BLOCK;
use crate::tape::image::entry::Entry;

impl Drive {
    /// Writes a block, and discards everything after it.
    ///
    /// # Errors
    ///
    /// The ring is out, the container cannot hold a block of this length, the tape has run out, or
    /// the write fails.
    pub fn write_block(&mut self, data: &[u8]) -> Result<(), Error> {
        self.record(Entry::Block(data))
    }

    /// Writes a block flagged as read with an error, which only SIMH and E11 can hold. It may be
    /// empty.
    ///
    /// # Errors
    ///
    /// As [`write_block`](Self::write_block).
    pub fn write_flagged_block(&mut self, data: &[u8]) -> Result<(), Error> {
        self.record(Entry::Flagged(data))
    }

    /// Writes a tape mark, and discards everything after it.
    ///
    /// # Errors
    ///
    /// The ring is out, the tape has run out, or the write fails.
    pub fn write_mark(&mut self) -> Result<(), Error> {
        self.record(Entry::Mark)
    }

    /// Writes a long run of marks quickly, on a tape that has no capacity and no injected fault.
    pub(crate) fn write_marks(&mut self, count: u64) -> Result<(), Error> {
        let Some(more) = count.checked_sub(1) else { return Ok(()) };
        self.write_mark()?;
        let window = &mut self.framer.window;
        if let Some(Err(cause)) = self.recorder.as_mut().map(|to| to.push_marks(more, window)) {
            self.abandon_recording();
            return Err(self.failed(cause));
        }
        self.position.objects += more;
        Ok(())
    }

    /// Discards what lies beyond the head, and passes over `length` bytes of erased tape. Only SIMH
    /// and E11 record the gap, in units of four bytes and at most as long as the longest block.
    ///
    /// # Errors
    ///
    /// The ring is out, the tape has run out, or the write fails.
    pub fn erase(&mut self, length: usize) -> Result<(), Error> {
        let gap = Entry::Gap(length.min(MAX_BLOCK));
        if length > 0 && self.container().holds(gap) {
            return self.record(gap);
        }
        self.require_ring()?;
        self.start_recording();
        self.flush()
    }

    /// Whether the write ring is in.
    pub fn has_write_ring(&self) -> bool {
        self.ring
    }

    /// Puts the write ring in or takes it out.
    ///
    /// # Errors
    ///
    /// [`Error::NoWriteRing`] if the image was mounted for reading only.
    pub fn set_write_ring(&mut self, present: bool) -> Result<(), Error> {
        self.ring = present && self.writable;
        if present { self.require_ring() } else { Ok(()) }
    }

    /// Stores all that has been written.
    ///
    /// # Errors
    ///
    /// The host could not write the image. The head is then at the load point, and the last writes
    /// may be missing or cut.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.store_buffered().map_err(|cause| self.failed(cause))
    }

    #[inline]
    pub(crate) fn record(&mut self, entry: Entry<'_>) -> Result<(), Error> {
        let used = self.check_write(entry)?;
        self.start_recording();
        let window = &mut self.framer.window;
        if let Some(Err(cause)) = self.recorder.as_mut().map(|to| to.push(entry, window)) {
            self.abandon_recording();
            return Err(self.failed(cause));
        }
        let objects = self.position.objects;
        self.position = Position { objects: objects + 1, used, buffered: true, ..self.position };
        if matches!(entry, Entry::Gap(_)) {
            // The gap may have merged with a previous gap, so count the objects again.
            self.position_index.truncate(objects.saturating_sub(1));
            self.wind(u64::MAX).map_err(|cause| self.failed(cause))?;
        }
        Ok(())
    }

    /// Checks that `entry` can be written, and returns the total length of tape used after it.
    #[inline]
    fn check_write(&mut self, entry: Entry<'_>) -> Result<u64, Error> {
        self.require_ring()?;
        let (name, container) = (|| self.name.clone(), self.container());
        if !container.holds(entry) {
            return Err(match entry {
                Entry::Block(data) | Entry::Flagged(data @ [_, ..])
                    if !container.holds(Entry::Block(data)) =>
                {
                    Error::BlockLength { name: name(), container, length: data.len() }
                }
                _ => Error::NoFlags { name: name(), container },
            });
        }
        let used = self.position.used + self.capacity.map_or(0, |tape| tape.needed_for(entry));
        if self.capacity.is_some_and(|tape| tape.is_past_end(used)) {
            return Err(Error::TapeEnded { name: name() });
        }
        if let Some(left) = self.writes_to_failure {
            self.writes_to_failure = left.checked_sub(1);
            if left == 0 {
                return Err(Error::WriteFailed { name: self.name.clone() });
            }
        }
        Ok(used)
    }

    fn require_ring(&self) -> Result<(), Error> {
        if self.ring { Ok(()) } else { Err(Error::NoWriteRing { name: self.name.clone() }) }
    }

    #[inline]
    fn start_recording(&mut self) {
        if self.recorder.is_none() {
            let Position { objects, cursor, .. } = self.position;
            self.read_ahead.cancel();
            self.block_source = BlockSource::NOTHING;
            // Remove the current position too, because its cursor describes bytes that will be
            // overwritten.
            self.position_index.truncate(objects.saturating_sub(1));
            self.unreadable.split_off(&objects);
            self.recorder = Some(Box::new(Recorder::new(self.container_to_write(), cursor)));
        }
    }

    /// Stores what is buffered, so that the tape can be read.
    #[inline]
    pub(super) fn store_buffered(&mut self) -> io::Result<()> {
        if let Some(recorder) = self.recorder.take() {
            let end = recorder.finish(&mut self.framer.window);
            self.position.cursor = end.inspect_err(|_| self.abandon_recording())?;
            self.position.buffered = false;
        }
        Ok(())
    }

    fn abandon_recording(&mut self) {
        (self.recorder, self.position) = (None, Position::default());
    }
}
