//! Decompresses the blocks of a long file before they are asked for.
//!
//! Only sound blocks are read ahead. At any other object the drive reads by itself again.

use std::io;
use std::ops::Range;

use crate::tape::image::compression::{Method, Unpacker};
use crate::tape::image::frame::Cursor;
use crate::tape::image::framer::Framer;
use crate::tape::image::object::ObjectKind;
use crate::tape::pipeline::Pipeline;

/// Reading ahead starts after this many bytes, so labels and short files never start a thread.
const START_AFTER: usize = 128 << 10;
/// The target size and the maximum size of a batch after decompression.
const BATCH: usize = 256 << 10;
const BATCH_LIMIT: usize = 1 << 20;
const BATCH_BLOCKS: usize = 2048;

#[derive(Debug, Default)]
pub(super) struct ReadAhead {
    /// The bytes and the blocks that the drive has decompressed itself since read-ahead was last
    /// cancelled.
    unpacked_by_drive: (usize, usize),
    /// The start of the next batch, or `None` if there are no more blocks to read ahead.
    next_batch: Option<Cursor>,
    running: bool,
    pipeline: Pipeline<Batch>,
    current: Batch,
    served: usize,
    spare: Option<Batch>,
}

#[derive(Debug, Default)]
struct Batch {
    stored: Vec<u8>,
    unpacker: Unpacker,
    blocks: Vec<Block>,
    /// Whether it stopped at a block that is corrupt or too long for it.
    stopped: bool,
}

#[derive(Debug)]
struct Block {
    /// If this is `Some`, `bytes` indexes the unpacker after decompression. Otherwise it indexes
    /// `stored`.
    method: Option<Method>,
    bytes: Range<usize>,
    next: Cursor,
}

impl ReadAhead {
    /// Records that the drive has decompressed a block that ends at `next`.
    pub(super) fn note_unpacked(&mut self, length: usize, next: Cursor) {
        self.unpacked_by_drive = (self.unpacked_by_drive.0 + length, self.unpacked_by_drive.1 + 1);
        if self.unpacked_by_drive.0 >= START_AFTER
            && self.unpacked_by_drive.1 >= 8
            && length <= BATCH
        {
            (self.next_batch, self.running) = (Some(next), true);
        }
    }

    pub(super) fn cancel(&mut self) {
        self.pipeline.cancel();
        self.current.blocks.clear();
        self.current.stopped = false;
        (self.unpacked_by_drive, self.next_batch, self.running, self.served) =
            ((0, 0), None, false, 0);
    }

    /// The next block and the cursor after it, if it has been read ahead.
    #[inline]
    pub(super) fn next(
        &mut self,
        framer: &mut Framer,
        wanted: bool,
    ) -> io::Result<Option<(ObjectKind, Cursor)>> {
        if !self.running {
            return Ok(None);
        }
        while self.served == self.current.blocks.len() {
            let batch =
                if wanted && !self.current.stopped { self.take_batch(framer) } else { Ok(None) };
            let Ok(Some(batch)) = batch else {
                self.cancel();
                return batch.map(|_| None);
            };
            self.spare = Some(std::mem::replace(&mut self.current, batch));
            self.served = 0;
        }
        let block = &self.current.blocks[self.served];
        self.served += 1;
        Ok(Some((ObjectKind::Block { length: Some(block.bytes.len()), fault: None }, block.next)))
    }

    /// The data of the block last served.
    pub(super) fn block(&self) -> &[u8] {
        let Batch { stored, unpacker, blocks, .. } = &self.current;
        let block = &blocks[self.served - 1];
        let bytes = if block.method.is_some() { unpacker.unpacked() } else { stored };
        &bytes[block.bytes.clone()]
    }

    /// Fills the pipeline with batches, and waits for the oldest one.
    fn take_batch(&mut self, framer: &mut Framer) -> io::Result<Option<Batch>> {
        let usual_length = self.unpacked_by_drive.0 / self.unpacked_by_drive.1.max(1);
        let count = (BATCH / usual_length.max(1)).clamp(1, BATCH_BLOCKS);
        while let Some(from) = self.next_batch.filter(|_| !self.pipeline.is_full()) {
            let mut batch = self.spare.take().unwrap_or_default();
            self.next_batch = batch.gather(framer, from, count)?;
            self.pipeline.push(move || batch.unpacked());
        }
        self.pipeline.pop()
    }
}

impl Batch {
    /// Copies up to `count` sound blocks. Returns the cursor after them, or `None` if it found
    /// another kind of object.
    fn gather(
        &mut self,
        framer: &mut Framer,
        mut at: Cursor,
        count: usize,
    ) -> io::Result<Option<Cursor>> {
        self.stored.clear();
        self.blocks.clear();
        while self.blocks.len() < count && self.stored.len() < BATCH {
            let frame = framer.frame(at)?;
            let ObjectKind::Block { length: Some(..=BATCH), fault: None } = frame.kind else {
                return Ok(None);
            };
            let start = self.stored.len();
            self.stored.extend_from_slice(framer.load(frame.data)?);
            at = frame.next;
            let bytes = start..self.stored.len();
            self.blocks.push(Block { method: frame.method, bytes, next: at });
        }
        Ok(Some(at))
    }

    fn unpacked(mut self) -> Self {
        self.unpacker.truncate(0);
        let failed = self.blocks.iter_mut().position(|block| {
            let Some(method) = block.method else { return false };
            let start = self.unpacker.unpacked().len();
            let fault =
                self.unpacker.unpack(method, &self.stored[block.bytes.clone()], BATCH_LIMIT);
            block.bytes = start..self.unpacker.unpacked().len();
            fault.is_some()
        });
        self.stopped = failed.is_some();
        self.blocks.truncate(failed.unwrap_or(usize::MAX));
        self
    }
}
