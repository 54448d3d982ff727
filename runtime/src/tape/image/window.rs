//! A sliding buffer over an image, from which callers borrow bytes.

use std::io;

use super::MAX_BLOCK;
use super::offset::length_between;
use super::read_at::ReadAt;
use super::store::Store;

/// Reads grow from the first size to the second, which still fits a core's cache.
const FIRST_READ: usize = 16 << 10;
const LONGEST_READ: usize = 256 << 10;
/// A peek up to this far after the last load goes through the buffer.
const REACH: usize = MAX_BLOCK + (64 << 10);

fn leading_zeros(bytes: &[u8]) -> usize {
    const STEP: usize = 64;
    let whole = STEP * bytes.as_chunks().0.iter().take_while(|&&step| step == [0; STEP]).count();
    whole + bytes[whole..].iter().take_while(|&&byte| byte == 0).count()
}

#[derive(Debug)]
pub(crate) struct Window {
    store: Store,
    buffer: Vec<u8>,
    /// `buffer[..filled]` holds the bytes of the image that start at `base`.
    base: u64,
    filled: usize,
    /// Whether the image ends where the buffered bytes do.
    at_end: bool,
    /// The offset of the last load. A peek never removes those bytes from the buffer.
    anchor: u64,
    read_size: usize,
    /// How many bytes before the anchor are kept in the buffer.
    history: usize,
}

impl Window {
    pub(crate) fn new(store: Store) -> Self {
        // Seeking backward in a gzip stream is slow, so keep more history.
        let history = if matches!(store, Store::Gzip(_)) { 1 << 20 } else { 1 << 10 };
        let buffer = Vec::new();
        let read_size = FIRST_READ;
        Self { store, buffer, base: 0, filled: 0, at_end: false, anchor: 0, read_size, history }
    }

    pub(crate) fn store(&mut self) -> &mut Store {
        &mut self.store
    }

    /// Writes `bytes` at `offset`, and truncates the image after them.
    pub(crate) fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        (self.filled, self.at_end, self.read_size) = (0, false, FIRST_READ);
        self.store.write_at(offset, bytes)
    }

    /// The `length` bytes at `offset`, or as many as there are.
    #[inline]
    pub(crate) fn load(&mut self, offset: u64, length: usize) -> io::Result<&[u8]> {
        self.anchor = offset;
        if !self.covers(offset, length) {
            self.fill(length)?;
        }
        Ok(self.loaded(offset, length))
    }

    /// All that is buffered from `offset` on, which is at least `least` bytes if there are as many.
    #[inline]
    pub(super) fn buffered(&mut self, offset: u64, least: usize) -> io::Result<&[u8]> {
        self.load(offset, least)?;
        Ok(self.loaded(offset, usize::MAX))
    }

    /// The bytes that the last [`Self::load`] returned.
    #[inline]
    pub(crate) fn loaded(&self, offset: u64, length: usize) -> &[u8] {
        let rest =
            self.buffer[..self.filled].get(length_between(self.base, offset)..).unwrap_or_default();
        &rest[..length.min(rest.len())]
    }

    /// The bytes at `offset`, unless the image ends first.
    #[inline]
    pub(super) fn peek<const N: usize>(&mut self, offset: u64) -> io::Result<Option<[u8; N]>> {
        if !self.covers(offset, N) {
            let distance = length_between(self.anchor, offset);
            if offset < self.anchor || distance > REACH {
                let mut bytes = [0; N];
                return Ok((self.store.read_at(offset, &mut bytes)? == N).then_some(bytes));
            }
            self.fill(distance + N)?;
        }
        Ok(self.loaded(offset, N).first_chunk().copied())
    }

    /// Counts the zeros from `offset`, up to `limit` and at most one read's worth. As with a peek,
    /// the last load stays buffered.
    pub(super) fn zeros(&mut self, offset: u64, limit: u64) -> io::Result<u64> {
        let length = length_between(offset, limit).min(LONGEST_READ);
        let distance = length_between(self.anchor, offset);
        if offset < self.anchor || distance > REACH {
            return Ok(0);
        } else if !self.covers(offset, length) {
            self.fill(distance + length)?;
        }
        Ok(leading_zeros(self.loaded(offset, length)) as u64)
    }

    /// Whether the image is at least `length` bytes long.
    pub(super) fn reaches(&mut self, length: u64) -> io::Result<bool> {
        Ok(length == 0 || self.peek::<1>(length - 1)?.is_some())
    }

    /// Finds the first offset in `from..limit` whose bytes `wanted` accepts. If there is none, the
    /// `Err` holds the offset at which the search stopped: `limit` or the end of the image.
    pub(super) fn find<const N: usize>(
        &mut self,
        mut from: u64,
        limit: u64,
        wanted: impl Fn([u8; N]) -> bool,
    ) -> io::Result<Result<(u64, [u8; N]), u64>> {
        while from < limit {
            let bytes = self.load(from, length_between(from, limit).min(FIRST_READ) + N - 1)?;
            if bytes.len() < N {
                return Ok(Err(from + bytes.len() as u64));
            }
            let zeros = if wanted([0; N]) { 0 } else { leading_zeros(bytes).saturating_sub(N - 1) };
            let mut places = bytes[zeros..].array_windows().zip(from + zeros as u64..);
            if let Some((&found, offset)) = places.find(|(bytes, _)| wanted(**bytes)) {
                return Ok(Ok((offset, found)));
            }
            from += (bytes.len() + 1 - N) as u64;
        }
        Ok(Err(limit))
    }

    #[inline]
    fn covers(&self, offset: u64, length: usize) -> bool {
        offset >= self.base
            && (self.at_end || offset + length as u64 <= self.base + self.filled as u64)
    }

    /// Buffers `length` bytes from the anchor on.
    #[cold]
    fn fill(&mut self, length: usize) -> io::Result<()> {
        if !(self.base..=self.base + self.filled as u64).contains(&self.anchor) {
            (self.base, self.filled, self.at_end) = (self.anchor, 0, false);
        }
        let mut start = length_between(self.base, self.anchor);
        if start + length > self.buffer.len() {
            let dropped = start.saturating_sub(self.history);
            self.buffer.copy_within(dropped..self.filled, 0);
            self.base += dropped as u64;
            self.filled -= dropped;
            start -= dropped;
            // Grow the buffer in proportion to the bytes moved, so that the total cost of moving is
            // linear.
            let needed = start + length;
            let size = needed + self.read_size.max(needed / 2);
            if size > self.buffer.len() {
                self.buffer.resize(size, 0);
            }
        }
        let end = (start + length).max(self.filled + self.read_size).min(self.buffer.len());
        let offset = self.base + self.filled as u64;
        self.filled += self.store.read_at(offset, &mut self.buffer[self.filled..end])?;
        self.at_end = self.filled < end;
        self.read_size = LONGEST_READ.min(self.read_size * 2);
        Ok(())
    }
}
