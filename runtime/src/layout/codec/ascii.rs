//! A short field as ASCII, for the codecs that need not know its character code.

use core::ops::{Deref, DerefMut};

use crate::layout::slot::Slot;

/// The characters of a number or a date. One that is not ASCII is `0xFF`, which no codec takes.
pub(super) struct Ascii {
    characters: [u8; Self::MAX_LENGTH],
    length: usize,
}

impl Ascii {
    /// No number or date that a spec allows is longer.
    const MAX_LENGTH: usize = 48;

    pub(super) fn blank(slot: &Slot) -> Self {
        Self { characters: [b' '; _], length: slot.range().len() }
    }

    /// The byte 0 is NUL, even in a code that has no such character.
    pub(super) fn read(slot: &Slot, bytes: &[u8]) -> Self {
        let mut text = Self::blank(slot);
        for (place, &byte) in text.iter_mut().zip(slot.raw(bytes)) {
            let character =
                slot.charset.decode(byte).and_then(|x| u8::try_from(x).ok()).filter(u8::is_ascii);
            *place = if byte == 0 { 0 } else { character.unwrap_or(u8::MAX) };
        }
        text
    }

    /// Writes the characters, unless the code lacks one.
    pub(super) fn write(mut self, slot: &Slot, bytes: &mut [u8]) -> Option<()> {
        for place in self.iter_mut().filter(|character| **character != 0) {
            *place = slot.charset.encode((*place).into())?;
        }
        slot.set_bytes(bytes, &self);
        Some(())
    }
}

impl Deref for Ascii {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.characters[..self.length]
    }
}

impl DerefMut for Ascii {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.characters[..self.length]
    }
}

/// Takes the characters at the start of `rest` that pass a test.
pub(super) fn take_while<'a>(rest: &mut &'a [u8], test: impl Fn(u8) -> bool) -> &'a [u8] {
    let taken;
    (taken, *rest) = rest.split_at(rest.iter().take_while(|&&character| test(character)).count());
    taken
}

/// Takes the first character, if it is one of these.
pub(super) fn take_one(rest: &mut &[u8], among: &[u8]) -> Option<u8> {
    rest.first()
        .is_some_and(|first| among.contains(first))
        .then(|| rest.split_off_first().copied())?
}

/// Writes the lowest digits of a number, and gives what is left of it.
pub(super) fn put_digits(digits: &mut [u8], mut number: u128) -> u128 {
    for digit in digits.iter_mut().rev() {
        *digit = b'0' + (number % 10) as u8;
        number /= 10;
    }
    number
}
