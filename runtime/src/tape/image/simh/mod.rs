//! The SIMH and E11 containers. A record has a 32-bit word before and after it, and a marker is one
//! word.

mod record;
mod recover;
mod word;

use std::io;

pub(super) use record::{Padding, Simh};
pub(super) use word::WORD;
use word::Word;

use super::MAX_BLOCK;
use super::encode::FrameBuffer;
use super::entry::Entry;
use super::frame::{Cursor, Frame};
use super::object::{Fault, ObjectKind};

use crate::Message;
use crate::tape::frames::{
    E11Record, SimhClass, SimhMarker, SimhRecord, SimhWord, SimhWordViewMut,
};

impl Simh<'_> {
    #[inline]
    pub(super) fn frame(&mut self, mut at: Cursor) -> io::Result<Frame> {
        let offset = at.offset;
        if offset < at.broken_until {
            return self.salvage(at);
        }
        let bytes = self.window.buffered(offset, size_of::<Word>())?;
        if let Some(frame) = sound_block(offset, bytes, *self.padding) {
            return Ok(frame);
        }
        let Some(&bytes) = bytes.first_chunk() else { return Ok(Frame::last(offset, bytes.len())) };
        let word = Word(bytes);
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
            SimhClass::Good => Frame::block(data, data + length, None, next),
            SimhClass::Bad => Frame::block(data, data + length, Some(Fault::Flagged), next),
            class => Frame {
                kind: ObjectKind::Private { class: class.value() },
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

/// The block at the start of `bytes`, if its two words agree and it is padded as earlier ones were.
#[inline]
fn sound_block(offset: u64, bytes: &[u8], padding: Padding) -> Option<Frame> {
    let (rest, word, trailer) = match padding {
        Padding::Seen(true) | Padding::Only(true) => {
            SimhRecord::parse(bytes).ok().map(|(rest, it)| (rest, it.word, it.trailer))
        }
        _ => E11Record::parse(bytes).ok().map(|(rest, it)| (rest, it.word, it.trailer)),
    }?;
    let (data, length) = (offset + WORD, u64::from(word.length));
    let is_sound = word == trailer
        && word.class == SimhClass::Good
        && (1..=MAX_BLOCK as u64).contains(&length)
        && (length % 2 == 0 || padding != Padding::Unknown);
    let next = Cursor::at(offset + (bytes.len() - rest.len()) as u64);
    is_sound.then(|| Frame::block(data, data + length, None, next))
}

pub(super) fn write(out: &mut FrameBuffer, entry: Entry<'_>, padded: bool) {
    let (class, data) = match entry {
        Entry::Block(data) => (SimhClass::Good, data),
        Entry::Flagged(data) => (SimhClass::Bad, data),
        Entry::Private { class, body } => match SimhClass::from_value(class) {
            Some(SimhClass::PrivateMarker | SimhClass::Marker) => return out.put_bytes(body),
            named => (named.unwrap_or(SimhClass::Unknown(class)), body),
        },
        Entry::Mark => return out.put_bytes(&marker(SimhMarker::Mark)),
        Entry::EndOfMedium => return out.put_bytes(&marker(SimhMarker::EndOfMedium)),
        Entry::Gap(length) => {
            let count = length.div_ceil(size_of::<Word>());
            return out.put_bytes(&marker(SimhMarker::Gap).repeat(count));
        }
    };
    let word = SimhWord { class, length: u32::try_from(data.len()).unwrap_or_default() };
    if padded {
        out.put(&SimhRecord::new(word, data, word));
    } else {
        out.put(&E11Record::new(word, data, word));
    }
}

fn marker(marker: SimhMarker) -> [u8; size_of::<Word>()] {
    let mut bytes = [0; _];
    SimhWordViewMut::new(&mut bytes).set_marker(marker).expect("a named marker fits");
    bytes
}
