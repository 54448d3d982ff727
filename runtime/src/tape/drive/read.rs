//! Reading forward.

use std::io;

use super::{BlockSource, Drive, Error, Fault, Object, ObjectKind};
use crate::tape::image::MAX_BLOCK;
use crate::tape::image::frame::Frame;

impl Drive {
    /// Reads the next object. A block's data is then in [`block`](Self::block).
    ///
    /// # Errors
    ///
    /// The host could not read the image.
    pub fn read(&mut self) -> Result<Object, Error> {
        self.advance(true).map_err(|cause| self.failed(cause))
    }

    /// Passes the next object without fetching or decompressing a block's data.
    ///
    /// # Errors
    ///
    /// The host could not read the image.
    pub fn skip(&mut self) -> Result<Object, Error> {
        self.advance(false).map_err(|cause| self.failed(cause))
    }

    /// Skips a run of marks in bulk, and returns how many it skipped. Call it after reading a mark.
    /// It skips only marks that are stored as zeros, and may stop before the end of the run.
    pub(crate) fn skip_marks(&mut self) -> Result<u64, Error> {
        self.pass_marks(u64::MAX).map_err(|cause| self.failed(cause))
    }

    pub(super) fn pass_marks(&mut self, most: u64) -> io::Result<u64> {
        let (marks, next) = self.framer.zero_marks(self.position.cursor, most)?;
        if marks > 0 {
            let mark = Object { offset: next.offset, end: next.offset, kind: ObjectKind::Mark };
            self.position.cursor = next;
            self.position.objects += marks;
            self.position.used += marks * self.capacity.map_or(0, |tape| tape.taken_by(&mark));
            self.position_index.note(self.position);
        }
        Ok(marks)
    }

    /// The data of the block, or the body of the private record, just read. It is empty after any
    /// other operation.
    #[inline]
    pub fn block(&self) -> &[u8] {
        match self.block_source {
            BlockSource::Stored(data) => self.framer.loaded(data),
            BlockSource::Unpacked => self.unpacker.unpacked(),
            BlockSource::ReadAhead => self.read_ahead.block(),
        }
    }

    /// The fault of the gzip file that holds the image. After [`Fault::Cut`] the remaining blocks
    /// are correct. After [`Fault::Decompression`] any block may be wrong.
    ///
    /// The checksum is at the end, so the first call for an image unpacks all of it. The head does
    /// not move.
    ///
    /// # Errors
    ///
    /// The host could not read the image.
    pub fn wrapping_fault(&mut self) -> Result<Option<Fault>, Error> {
        self.framer.window.store().verify().map_err(|cause| self.failed(cause))
    }

    #[inline]
    pub(super) fn advance(&mut self, wanted: bool) -> io::Result<Object> {
        self.store_buffered()?;
        self.block_source = BlockSource::NOTHING;
        let at = self.position.cursor;
        let (mut kind, next) =
            if let Some(ready) = self.read_ahead.next(&mut self.framer, wanted)? {
                self.block_source = BlockSource::ReadAhead;
                ready
            } else {
                let frame = self.framer.frame(at)?;
                // The length of tape that a block uses depends on its decompressed length.
                let measured = self.capacity.is_some() && frame.method.is_some();
                (self.fetch(frame, wanted || measured)?, frame.next)
            };
        if kind == ObjectKind::End
            && !self.position.past_wrapping
            && let Some(fault) = self.framer.window.store().fault()
        {
            self.position.past_wrapping = true;
            kind = ObjectKind::Lost(fault);
        }
        let mut object = Object { offset: at.offset, end: next.offset, kind };
        let number = self.position.objects;
        if kind != ObjectKind::End {
            self.position.cursor = next;
            self.position.objects += 1;
            self.position.used += self.capacity.map_or(0, |capacity| capacity.taken_by(&object));
            self.position_index.note(self.position);
        }
        if matches!(kind, ObjectKind::Block { .. }) && self.unreadable.contains(&number) {
            (object.kind, self.block_source) =
                (ObjectKind::Lost(Fault::Flagged), BlockSource::NOTHING);
        } else if !wanted {
            self.block_source = BlockSource::NOTHING;
        }
        Ok(object)
    }

    #[inline]
    fn fetch(&mut self, frame: Frame, wanted: bool) -> io::Result<ObjectKind> {
        let fault = match frame.kind {
            ObjectKind::Block { fault, .. } => fault,
            ObjectKind::Private { .. } => None,
            other => {
                self.read_ahead.cancel();
                return Ok(other);
            }
        };
        match frame.method {
            None if wanted => {
                self.framer.load(frame.data)?;
                self.block_source = BlockSource::Stored(frame.data);
                Ok(frame.kind)
            }
            None => Ok(frame.kind),
            Some(_) if !wanted => Ok(ObjectKind::Block { length: None, fault }),
            Some(method) => {
                self.unpacker.truncate(0);
                let failure =
                    self.unpacker.unpack(method, self.framer.load(frame.data)?, MAX_BLOCK);
                let length = self.unpacker.unpacked().len();
                match failure {
                    Some(Fault::TooLong) => Ok(ObjectKind::Lost(Fault::TooLong)),
                    Some(failure) if length == 0 => Ok(ObjectKind::Lost(fault.unwrap_or(failure))),
                    _ => {
                        self.block_source = BlockSource::Unpacked;
                        self.read_ahead.note_unpacked(length, frame.next);
                        Ok(ObjectKind::Block { length: Some(length), fault: fault.or(failure) })
                    }
                }
            }
        }
    }
}
