//! The SIMH and E11 containers. A record has a 32-bit word before and after it, and a marker is one
//! word.

mod record;
mod recover;
mod word;

use std::io;

pub(super) use record::{Padding, Simh};
pub(super) use word::WORD;
use word::{BAD, GOOD, Word};

use super::MAX_BLOCK;
use super::entry::Entry;
use super::frame::{Cursor, Frame};
use super::object::{Fault, ObjectKind};

impl Simh<'_> {
    #[inline]
    pub(super) fn frame(&mut self, mut at: Cursor) -> io::Result<Frame> {
        let offset = at.offset;
        if offset < at.broken_until {
            return self.salvage(at);
        }
        let bytes = self.window.load(offset, size_of::<Word>())?;
        let Some(&bytes) = bytes.first_chunk() else { return Ok(Frame::last(offset, bytes.len())) };
        let word = Word::from_bytes(bytes);
        if let Some((kind, size)) = word.marker() {
            if offset >= at.checked_until {
                at.checked_until = self.check_markers(offset)?;
            }
            return if offset >= at.checked_until {
                self.recover(offset, word)
            } else if kind == ObjectKind::Gap {
                self.gap(at)
            } else {
                // A private marker has no body, so the word itself is returned as its data.
                let length = if matches!(kind, ObjectKind::Private { .. }) { size } else { 0 };
                Ok(Frame {
                    kind,
                    ..Frame::block(offset, offset + length, None, at.moved_to(offset + size))
                })
            };
        }
        let Some(end) = self.record_end(offset, word)? else { return self.recover(offset, word) };
        let (data, length, next) = (offset + WORD, word.length(), Cursor::at(end));
        if length % 2 == 1 && *self.padding == Padding::Unknown {
            *self.padding = Padding::Seen(end > data + length + WORD);
        }
        Ok(match word.class() {
            _ if length > MAX_BLOCK as u64 => Frame::lost(Fault::TooLong, next),
            GOOD => Frame::block(data, data + length, None, next),
            BAD => Frame::block(data, data + length, Some(Fault::Flagged), next),
            class => Frame {
                kind: ObjectKind::Private { class },
                ..Frame::block(data, data + length, None, next)
            },
        })
    }

    /// Joins a run of gap markers into one object.
    fn gap(&mut self, mut at: Cursor) -> io::Result<Frame> {
        loop {
            self.window.load(at.offset, 0)?;
            let Some((ObjectKind::Gap, size)) = self.word(at.offset)?.and_then(Word::marker) else {
                return Ok(Frame::bare(ObjectKind::Gap, at));
            };
            at.offset += size;
        }
    }
}

pub(super) fn write(out: &mut Vec<u8>, entry: Entry<'_>, padded: bool) {
    let mut record = |class: u8, data: &[u8]| {
        let length = u32::try_from(data.len()).unwrap_or_default();
        let word = (u32::from(class) << Word::CLASS_SHIFT | length).to_le_bytes();
        out.extend_from_slice(&word);
        out.extend_from_slice(data);
        if padded && length % 2 == 1 {
            out.push(0);
        }
        out.extend_from_slice(&word);
    };
    match entry {
        Entry::Block(data) => record(GOOD, data),
        Entry::Flagged(data) => record(BAD, data),
        Entry::Private { class: 0x7 | 0xF, body } => out.extend_from_slice(body),
        Entry::Private { class, body } => record(class, body),
        Entry::Mark => out.extend_from_slice(&Word::MARK.0.to_le_bytes()),
        Entry::EndOfMedium => out.extend_from_slice(&Word::END_OF_MEDIUM.0.to_le_bytes()),
        Entry::Gap(length) => {
            out.extend(Word::GAP.0.to_le_bytes().repeat(length.div_ceil(size_of::<Word>())));
        }
    }
}
