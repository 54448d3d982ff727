//! Recovers from broken SIMH framing.
//!
//! Every search moves forward only and spends a bounded effort on each byte, so time is linear.

use std::io;

use super::super::MAX_BLOCK;
use super::super::frame::{Cursor, Frame};
use super::super::object::{Fault, ObjectKind};
use super::record::Simh;
use super::word::{WORD, Word};
use crate::tape::frames::SimhMarker;

/// Two equal length words around a block this long are unlikely to be chance. A shorter block is
/// accepted only if a sound object follows it.
const CONVINCING_LENGTH: u64 = 64;
/// Up to this many markers in a row are normal. A longer run next to damage is a wiped area.
const USUAL_MARKERS: u64 = 3;
/// The most bytes of a run of markers that are checked in one call.
const CHECKED_AT_ONCE: u64 = 512 << 10;
/// A block may hold a nested image. Up to this length, the outer block can be told from the inner
/// ones.
const NESTED_REACH: u64 = 128 << 10;

/// Where a search through damage stopped.
enum SearchEnd {
    /// At the trailing length word of the block `start..end`, whose leading word is wrong.
    Trailer { start: u64, end: u64, length: u64 },
    /// At a sound block.
    Block(u64),
    /// At the search limit or at the end of the image.
    Nothing(u64),
}

impl Simh<'_> {
    /// Returns the offset up to which the markers after `from` are real, and not wiped framing or
    /// stray data.
    pub(super) fn check_markers(&mut self, from: u64) -> io::Result<u64> {
        let (mut end, mut first_private, mut private, mut blank) = (from, None, 0, 0);
        let after = loop {
            let Some(word) = self.word(end)? else { return Ok(end) };
            let Some((kind, size)) = word.marker() else { break word };
            if kind == ObjectKind::Mark && blank > 2 * USUAL_MARKERS {
                let zeros = self.window.zeros(end + size, from + CHECKED_AT_ONCE)?;
                end += zeros - zeros % WORD;
            }
            match kind {
                ObjectKind::Private { .. } => {
                    first_private = first_private.or(Some(end));
                    private += 1;
                }
                ObjectKind::Mark | ObjectKind::EndOfMedium => blank += 1,
                _ => {}
            }
            end += size;
            // Lower-case text reads as a run of private markers.
            if end - from >= CHECKED_AT_ONCE || private > USUAL_MARKERS {
                return Ok(first_private.unwrap_or(end));
            }
        };
        if self.record_end(end, after)?.is_some() {
            return Ok(end);
        }
        let (trusted, wiped) = (first_private.unwrap_or(end), blank > 2 * USUAL_MARKERS);
        let limit = end + MAX_BLOCK as u64 + 2 * WORD;
        let among_markers = |start| (from..=end).contains(&start) && (end - start) % WORD == 0;
        Ok(match self.search(end, limit, among_markers)? {
            SearchEnd::Trailer { start, .. } if wiped && start - from > USUAL_MARKERS * WORD => {
                from
            }
            SearchEnd::Trailer { start, .. } => {
                // An emulator that closes a tape over an older recording leaves the end of an old
                // block like this.
                let closing = start - from >= 2 * WORD
                    || (2..=USUAL_MARKERS).contains(&((end - start) / WORD));
                if closing { trusted } else { start.min(trusted) }
            }
            SearchEnd::Block(_) if wiped => from,
            SearchEnd::Block(_) | SearchEnd::Nothing(_) => trusted,
        })
    }

    /// Frames the bytes at `at`, where the word `first` does not start a sound record.
    #[cold]
    pub(super) fn recover(&mut self, at: u64, first: Word) -> io::Result<Frame> {
        let data = at + WORD;
        let broken =
            |length, end| Frame::block(data, data + length, Some(Fault::Framing), Cursor::at(end));
        if first.is_block() {
            for size in self.sizes(first) {
                if self.is_sound(at + size)? && !self.closes_block(at + size, data)? {
                    return Ok(broken(first.length(), at + size));
                }
            }
        }
        let search_end = match self.search(at + 1, u64::MAX, |start| start == at)? {
            SearchEnd::Block(offset) => self.enclosing_block(offset, at)?,
            search_end => search_end,
        };
        let sound = match search_end {
            SearchEnd::Trailer { end, length, .. } => return Ok(broken(length, end)),
            SearchEnd::Nothing(end)
                if first.is_block() && end < data + first.length() + 2 * WORD =>
            {
                let kept = end.min(data + first.length());
                let cut = self.sizes(first).any(|size| at + size > end);
                let fault = if cut { Fault::Cut } else { Fault::Framing };
                return Ok(Frame::block(data, kept, Some(fault), Cursor::at(end)));
            }
            SearchEnd::Block(offset) | SearchEnd::Nothing(offset) => offset,
        };
        let broken_until = self.markers_before(sound, at + 1)?.unwrap_or(sound);
        self.salvage(Cursor { broken_until, checked_until: sound, ..Cursor::at(at) })
    }

    /// Frames the next object in a damaged range. Any length word that fits the range is trusted.
    #[cold]
    pub(super) fn salvage(&mut self, cursor: Cursor) -> io::Result<Frame> {
        let (at, stop) = (cursor.offset, cursor.broken_until);
        let data = at + WORD;
        let block = |to, end| Frame::block(data, to, Some(Fault::Framing), cursor.moved_to(end));
        if stop <= data {
            return Ok(Frame::lost(Fault::Framing, cursor.moved_to(stop)));
        }
        self.window.load(at, 0)?;
        let last = self.word(stop - WORD)?.filter(|last| last.is_block());
        if let Some(last) = last
            && self.sizes(last).any(|size| at + size == stop)
        {
            return Ok(block(data + last.length(), stop));
        }
        let first = self.word(at)?;
        if let Some(first) = first.filter(|first| first.is_block()) {
            let size = self.sizes(first).next().unwrap_or_default();
            // Bytes were removed from the block, or inserted into it.
            if last == Some(first) && stop - at < (2 * size).min(MAX_BLOCK as u64) {
                return Ok(block(stop - WORD, stop));
            }
            return Ok(block(stop.min(data + first.length()), stop.min(at + size)));
        }
        let fits = |next: Word| next.is_block() && data + next.length() < stop;
        if first.map(Word::as_marker) == Some(SimhMarker::Mark)
            && self.word(data)?.is_some_and(fits)
        {
            return Ok(Frame::bare(ObjectKind::Mark, cursor.moved_to(data)));
        }
        let size = last.and_then(|last| self.sizes(last).next()).filter(|size| at + size < stop);
        Ok(Frame::lost(Fault::Framing, cursor.moved_to(stop - size.unwrap_or(0))))
    }

    /// Looks for a sound block, or for the trailing word of a block whose start `expected` accepts.
    fn search(
        &mut self,
        mut from: u64,
        limit: u64,
        expected: impl Fn(u64) -> bool,
    ) -> io::Result<SearchEnd> {
        loop {
            let found = self.window.find(from, limit, |bytes| Word(bytes).is_block())?;
            let (offset, word) = match found {
                Ok((offset, bytes)) => (offset, Word(bytes)),
                Err(end) => return Ok(SearchEnd::Nothing(end)),
            };
            let (end, length) = (offset + WORD, word.length());
            let convincing = length >= CONVINCING_LENGTH;
            let mut starts = self.sizes(word).filter_map(|size| end.checked_sub(size));
            if let Some(start) = starts.find(|&start| expected(start))
                && (convincing || self.is_sound(end)?)
            {
                return Ok(SearchEnd::Trailer { start, end, length });
            }
            if let Some(end) = self.record_end(offset, word)?
                && (convincing || self.is_sound(end)?)
            {
                return Ok(SearchEnd::Block(offset));
            }
            from = offset + 1;
        }
    }

    /// Checks whether the sound block at `first` belongs to a nested image inside the block at
    /// `origin`. If so, the outer block's trailing word comes where the inner framing ends.
    fn enclosing_block(&mut self, first: u64, origin: u64) -> io::Result<SearchEnd> {
        let (mut offset, limit) = (first, origin + NESTED_REACH);
        while offset < limit
            && let Some(word) = self.word(offset)?
        {
            let end = match word.marker() {
                Some((_, size)) => Some(offset + size),
                None => self.record_end(offset, word)?,
            };
            let Some(end) = end else { break };
            offset = end;
        }
        Ok(match self.search(offset, limit, |start| start == origin)? {
            trailer @ SearchEnd::Trailer { .. } => trailer,
            _ => SearchEnd::Block(first),
        })
    }

    /// Whether a sound block or the end of the image comes at `offset`, or after a few markers
    /// there.
    fn is_sound(&mut self, mut offset: u64) -> io::Result<bool> {
        for _ in 0..=2 * USUAL_MARKERS {
            let Some(word) = self.word(offset)? else {
                return Ok(self.window.reaches(offset)? && !self.window.reaches(offset + 1)?);
            };
            match word.marker() {
                Some((ObjectKind::Private { .. }, _)) => break,
                Some((_, size)) => offset += size,
                None => return Ok(word.is_block() && self.record_end(offset, word)?.is_some()),
            }
        }
        Ok(false)
    }

    /// Whether a sound block that starts at or after `floor` ends at `end`, or before some marks
    /// that end there.
    fn closes_block(&mut self, end: u64, floor: u64) -> io::Result<bool> {
        let Some(end) = self.markers_before(end, floor)? else { return Ok(false) };
        if let Some(last) = self.word(end - WORD)?.filter(|last| last.is_block()) {
            for size in self.sizes(last) {
                if floor + size <= end && self.word(end - size)? == Some(last) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The start of the marks and gaps that end at `end`. Returns `None` if there are too many
    /// marks to be real.
    fn markers_before(&mut self, end: u64, floor: u64) -> io::Result<Option<u64>> {
        let (mut start, mut marks) = (end, 0);
        while start >= floor + WORD && end - start < CONVINCING_LENGTH * WORD {
            match self.word(start - WORD)?.map(Word::as_marker) {
                Some(SimhMarker::Mark) if marks == USUAL_MARKERS => return Ok(None),
                Some(SimhMarker::Mark) => marks += 1,
                Some(SimhMarker::Gap) => {}
                _ => break,
            }
            start -= WORD;
        }
        Ok(Some(start))
    }
}
