//! Adds the container's framing to the blocks and marks that are written.

use super::compression::Method;
use super::entry::Entry;
use super::frame::Cursor;
use super::{Container, MAX_BLOCK, aws, simh, tpc};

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

/// Buffers framed bytes until they are stored in the image.
#[derive(Debug)]
pub(crate) struct Encoder {
    container: Container,
    /// The offset in the image at which `bytes` will be stored.
    start: u64,
    previous: u16,
    bytes: Vec<u8>,
}

impl Encoder {
    pub(crate) fn new(container: Container, at: Cursor) -> Self {
        Self { container, start: at.offset, previous: at.previous, bytes: Vec::new() }
    }

    pub(crate) fn pending(&self) -> usize {
        self.bytes.len()
    }

    /// The cursor after the last framed entry.
    pub(crate) fn end(&self) -> Cursor {
        Cursor { previous: self.previous, ..Cursor::at(self.start + self.bytes.len() as u64) }
    }

    /// Frames an entry, which the container must support. `method` is how a block has been
    /// compressed.
    #[inline]
    pub(crate) fn push(&mut self, entry: Entry<'_>, method: Option<Method>) {
        let Self { container, bytes, previous, .. } = self;
        match (*container, entry) {
            (Container::Simh, _) => simh::write(bytes, entry, true),
            (Container::E11, _) => simh::write(bytes, entry, false),
            (Container::Tpc, Entry::Block(data)) => tpc::write(bytes, data),
            (Container::Tpc, _) => tpc::write(bytes, &[]),
            (Container::Aws | Container::Het, Entry::Block(data)) => {
                aws::write_block(bytes, previous, data, method);
            }
            (Container::Aws | Container::Het, _) => aws::write_mark(bytes, previous),
        }
    }

    /// Frames `count` marks. The previous entry must be a mark, so that all of them have the same
    /// bytes.
    pub(crate) fn push_marks(&mut self, count: usize) {
        let start = self.bytes.len();
        self.push(Entry::Mark, None);
        let mark = self.bytes.split_off(start);
        self.bytes.extend(mark.repeat(count));
    }

    pub(crate) fn store(&mut self, window: &mut super::window::Window) -> std::io::Result<()> {
        window.write_at(self.start, &self.bytes)?;
        self.start += self.bytes.len() as u64;
        self.bytes.clear();
        Ok(())
    }
}
