//! Buffers a run of writes, and compresses HET blocks on every core.

use std::io;
use std::ops::Range;

use crate::tape::image::Container;
use crate::tape::image::compression::{Method, Packer};
use crate::tape::image::encode::Encoder;
use crate::tape::image::entry::Entry;
use crate::tape::image::frame::Cursor;
use crate::tape::image::offset::length_between;
use crate::tape::image::window::Window;
use crate::tape::pipeline::Pipeline;

/// How much is gathered for one write to the host, or for one job of compression.
const BUFFER: usize = 256 << 10;
const BATCH_ENTRIES: usize = 4096;
/// Up to this many marks are queued one by one. Writing them in bulk would first wait for the
/// queued blocks to be compressed.
const FEW_MARKS: u64 = 100;

#[derive(Debug)]
pub(super) struct Recorder {
    encoder: Encoder,
    compress: bool,
    batch: Batch,
    pipeline: Pipeline<Batch>,
}

#[derive(Debug, Default)]
struct Batch {
    bytes: Vec<u8>,
    /// `None` is a mark.
    blocks: Vec<Option<(Range<usize>, Option<Method>)>>,
}

impl Recorder {
    pub(super) fn new(container: Container, at: Cursor) -> Self {
        let (encoder, compress) = (Encoder::new(container, at), container == Container::Het);
        Self { encoder, compress, batch: Batch::default(), pipeline: Pipeline::default() }
    }

    #[inline]
    pub(super) fn push(&mut self, entry: Entry<'_>, window: &mut Window) -> io::Result<()> {
        if self.compress {
            self.queue(entry)?;
        } else {
            self.encoder.push(entry, None);
        }
        self.store_if_full(window)
    }

    pub(super) fn push_marks(&mut self, mut count: u64, window: &mut Window) -> io::Result<()> {
        while count > FEW_MARKS {
            let copies = length_between(0, count).min(BATCH_ENTRIES);
            self.frame_queued()?;
            self.encoder.push_marks(copies);
            self.store_if_full(window)?;
            count -= copies as u64;
        }
        (0..count).try_for_each(|_| self.push(Entry::Mark, window))
    }

    /// Stores everything, and returns the cursor at the new end of the tape.
    pub(super) fn finish(mut self, window: &mut Window) -> io::Result<Cursor> {
        self.frame_queued()?;
        self.encoder.store(window)?;
        Ok(self.encoder.end())
    }

    #[inline]
    fn store_if_full(&mut self, window: &mut Window) -> io::Result<()> {
        if self.encoder.pending() >= BUFFER { self.encoder.store(window) } else { Ok(()) }
    }

    /// Waits until all that is queued has been compressed, and gives it to the encoder.
    fn frame_queued(&mut self) -> io::Result<()> {
        let last = std::mem::take(&mut self.batch);
        let last = if last.blocks.is_empty() { last } else { last.packed() };
        while let Some(batch) = self.pipeline.pop()? {
            batch.frame(&mut self.encoder);
        }
        last.frame(&mut self.encoder);
        Ok(())
    }

    fn queue(&mut self, entry: Entry<'_>) -> io::Result<()> {
        match entry {
            Entry::Block(data) => self.batch.push(data, None),
            _ => self.batch.blocks.push(None),
        }
        let size = self.batch.bytes.len();
        if size >= BUFFER || self.batch.blocks.len() >= BATCH_ENTRIES {
            let batch = std::mem::take(&mut self.batch);
            self.pipeline.push(move || batch.packed());
            // Wait at once for a very large batch, so that several of them are never in memory
            // together.
            while self.pipeline.is_full() || size > 4 * BUFFER {
                let Some(batch) = self.pipeline.pop()? else { break };
                batch.frame(&mut self.encoder);
            }
        }
        Ok(())
    }
}

impl Batch {
    fn push(&mut self, data: &[u8], method: Option<Method>) {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(data);
        self.blocks.push(Some((start..self.bytes.len(), method)));
    }

    fn packed(&self) -> Self {
        let (mut packed, mut zlib) = (Self::default(), Packer::new());
        for block in &self.blocks {
            if let Some((range, _)) = block {
                let (data, method) = zlib.pack(&self.bytes[range.clone()]);
                packed.push(data, method);
            } else {
                packed.blocks.push(None);
            }
        }
        packed
    }

    fn frame(self, encoder: &mut Encoder) {
        for block in self.blocks {
            match block {
                Some((range, method)) => encoder.push(Entry::Block(&self.bytes[range]), method),
                None => encoder.push(Entry::Mark, None),
            }
        }
    }
}
