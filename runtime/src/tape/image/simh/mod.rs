//! The SIMH and E11 containers. A record has a 32-bit word before and after it, and a marker is one
//! word.

mod recover;

use std::io;

use super::MAX_BLOCK;
use super::encode::Entry;
use super::frame::{Cursor, Frame};
use super::object::{Fault, ObjectKind};
use super::window::Window;

pub(super) const WORD: u64 = 4;
const GOOD: u8 = 0;
const BAD: u8 = 8;

/// Whether a record of odd length is followed by a pad byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Padding {
    /// No record of odd length has been read yet.
    Unknown,
    /// The first odd record was padded, or was not. Records of the other kind are still accepted.
    Seen(bool),
    /// The caller has declared the container, so only this kind of record is accepted.
    Only(bool),
}

/// A length word or a marker.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Word(u32);

impl Word {
    const MARK: Self = Self(0);
    const GAP: Self = Self(0xFFFF_FFFE);
    const HALF_GAP: Self = Self(0xFFFE_FFFF);
    const END_OF_MEDIUM: Self = Self(0xFFFF_FFFF);
    const CLASS_SHIFT: u32 = 28;

    fn from_bytes(bytes: [u8; 4]) -> Self {
        Self(u32::from_le_bytes(bytes))
    }

    fn class(self) -> u8 {
        (self.0 >> Self::CLASS_SHIFT) as u8
    }

    fn length(self) -> u64 {
        u64::from(self.0 & ((1 << Self::CLASS_SHIFT) - 1))
    }

    /// The kind and the size of the marker, if this word is a marker and not the length of a
    /// record.
    fn marker(self) -> Option<(ObjectKind, u64)> {
        match (self, self.class()) {
            (Self::MARK, _) => Some((ObjectKind::Mark, WORD)),
            (Self::GAP, _) => Some((ObjectKind::Gap, WORD)),
            (Self::HALF_GAP, _) => Some((ObjectKind::Gap, WORD / 2)),
            (Self::END_OF_MEDIUM, _) => Some((ObjectKind::EndOfMedium, WORD)),
            (_, class @ (0x7 | 0xF)) => Some((ObjectKind::Private { class }, WORD)),
            _ => None,
        }
    }

    /// Whether it could frame a block of data.
    fn is_block(self) -> bool {
        matches!(self.class(), GOOD | BAD) && (1..=MAX_BLOCK as u64).contains(&self.length())
    }
}

pub(super) struct Simh<'a> {
    pub(super) window: &'a mut Window,
    pub(super) padding: &'a mut Padding,
}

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
            if offset >= at.vetted_until {
                at.vetted_until = self.vet_markers(offset)?;
            }
            return if offset >= at.vetted_until {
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

    #[inline]
    fn word(&mut self, offset: u64) -> io::Result<Option<Word>> {
        Ok(self.window.peek(offset)?.map(Word::from_bytes))
    }

    /// The possible sizes of a record with this length word, including framing. The likelier size
    /// comes first.
    #[inline]
    fn sizes(&self, word: Word) -> impl Iterator<Item = u64> + use<> {
        let odd = word.length() % 2 == 1;
        let (padded, either) = match *self.padding {
            Padding::Unknown => (true, true),
            Padding::Seen(padded) => (padded, true),
            Padding::Only(padded) => (padded, false),
        };
        let size = move |padded: bool| word.length() + u64::from(odd && padded) + 2 * WORD;
        [size(padded), size(!padded)].into_iter().take(1 + usize::from(odd && either))
    }

    /// The end of the record that starts with `word` at `offset`, if its trailing length word
    /// matches.
    #[inline]
    fn record_end(&mut self, offset: u64, word: Word) -> io::Result<Option<u64>> {
        for size in self.sizes(word) {
            if self.word(offset + size - WORD)? == Some(word) {
                return Ok(Some(offset + size));
            }
        }
        // A bad record of length 0 means "nothing recovered". Some writers omit its trailing word.
        Ok((word.class() == BAD && word.length() == 0).then_some(offset + WORD))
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
