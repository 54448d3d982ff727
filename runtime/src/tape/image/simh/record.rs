//! Finds where a record ends, with or without a pad byte.

use std::io;

use super::word::{WORD, Word};
use crate::tape::frames::SimhClass;
use crate::tape::image::window::Window;

/// Whether a record of odd length is followed by a pad byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::tape::image) enum Padding {
    /// No record of odd length has been read yet.
    Unknown,
    /// The first odd record was padded, or was not. Records of the other kind are still accepted.
    Seen(bool),
    /// The caller has declared the container, so only this kind of record is accepted.
    Only(bool),
}

pub(in crate::tape::image) struct Simh<'a> {
    pub(in crate::tape::image) window: &'a mut Window,
    pub(in crate::tape::image) padding: &'a mut Padding,
}

impl Simh<'_> {
    #[inline]
    pub(super) fn word(&mut self, offset: u64) -> io::Result<Option<Word>> {
        Ok(self.window.peek(offset)?.map(Word))
    }

    /// The possible sizes of a record with this length word, including framing. The likelier size
    /// comes first.
    #[inline]
    pub(super) fn sizes(&self, word: Word) -> impl Iterator<Item = u64> + use<> {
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
    pub(super) fn record_end(&mut self, offset: u64, word: Word) -> io::Result<Option<u64>> {
        for size in self.sizes(word) {
            if self.word(offset + size - WORD)? == Some(word) {
                return Ok(Some(offset + size));
            }
        }
        // A bad record of length 0 means "nothing recovered". Some writers omit its trailing word.
        Ok((word.class() == SimhClass::Bad && word.length() == 0).then_some(offset + WORD))
    }
}
