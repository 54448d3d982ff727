//! Adds the container's framing to the blocks and marks that are written.

use super::compression::Method;
use super::entry::Entry;
use super::frame::Cursor;
use super::{Container, MAX_BLOCK, aws, simh, tpc};
use crate::Message;

impl Container {
    /// The length of the longest block that can be written in it.
    pub fn longest_block(self) -> usize {
        if self == Self::Tpc { usize::from(u16::MAX) } else { MAX_BLOCK }
    }

    pub(crate) fn holds(self, entry: Entry<'_>) -> bool {
        match entry {
            Entry::Block([]) => matches!(self, Self::Aws | Self::Het),
            Entry::Block(data) => data.len() <= self.longest_block(),
            Entry::Flagged(data) if data.len() > self.longest_block() => false,
            Entry::Mark => true,
            Entry::Flagged(_) | Entry::Gap(_) | Entry::Private { .. } | Entry::EndOfMedium => {
                matches!(self, Self::Simh | Self::E11)
            }
        }
    }
}

/// Frames, end to end. A message is written into bytes that exist, so the buffer never shrinks.
#[derive(Debug, Default)]
pub(super) struct FrameBuffer {
    buffer: Vec<u8>,
    filled: usize,
}

impl FrameBuffer {
    #[inline]
    pub(super) fn put<'a>(&mut self, frame: &impl Message<'a>) {
        frame.write(self.extend(frame.byte_len())).expect("the container holds the entry");
    }

    pub(super) fn put_bytes(&mut self, bytes: &[u8]) {
        self.extend(bytes.len()).copy_from_slice(bytes);
    }

    #[inline]
    fn extend(&mut self, length: usize) -> &mut [u8] {
        let start = self.filled;
        self.filled += length;
        if self.filled > self.buffer.len() {
            self.buffer.resize(self.filled, 0);
        }
        &mut self.buffer[start..self.filled]
    }

    fn bytes(&self) -> &[u8] {
        &self.buffer[..self.filled]
    }
}

/// Buffers framed bytes until they are stored in the image.
#[derive(Debug)]
pub(crate) struct Encoder {
    container: Container,
    /// The offset in the image at which `frames` will be stored.
    start: u64,
    previous: u16,
    frames: FrameBuffer,
}

impl Encoder {
    pub(crate) fn new(container: Container, at: Cursor) -> Self {
        Self { container, start: at.offset, previous: at.previous, frames: FrameBuffer::default() }
    }

    pub(crate) fn pending(&self) -> usize {
        self.frames.filled
    }

    /// The cursor after the last framed entry.
    pub(crate) fn end(&self) -> Cursor {
        Cursor { previous: self.previous, ..Cursor::at(self.start + self.pending() as u64) }
    }

    /// Frames an entry, which the container must support. `method` is how a block has been
    /// compressed.
    #[inline]
    pub(crate) fn push(&mut self, entry: Entry<'_>, method: Option<Method>) {
        let Self { container, frames, previous, .. } = self;
        match (*container, entry) {
            (Container::Simh, _) => simh::write(frames, entry, true),
            (Container::E11, _) => simh::write(frames, entry, false),
            (Container::Tpc, Entry::Block(data)) => tpc::write(frames, data),
            (Container::Tpc, _) => tpc::write(frames, &[]),
            (Container::Aws | Container::Het, Entry::Block(data)) => {
                aws::write_block(frames, previous, data, method);
            }
            (Container::Aws | Container::Het, _) => aws::write_mark(frames, previous),
        }
    }

    /// Frames `count` marks. The previous entry must be a mark, so that all of them have the same
    /// bytes.
    pub(crate) fn push_marks(&mut self, count: usize) {
        let start = self.pending();
        self.push(Entry::Mark, None);
        let marks = self.frames.bytes()[start..].repeat(count);
        self.frames.filled = start;
        self.frames.put_bytes(&marks);
    }

    pub(crate) fn store(&mut self, window: &mut super::window::Window) -> std::io::Result<()> {
        window.write_at(self.start, self.frames.bytes())?;
        self.start += std::mem::take(&mut self.frames.filled) as u64;
        Ok(())
    }
}
