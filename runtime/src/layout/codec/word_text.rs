//! Text whose characters are packed into words: RADIX-50, SIXBIT and 7-bit ASCII.
//!
//! A word holds groups from left to right, and a group is a number with a digit for each of its
//! characters. Character 0 is the padding.

use metka_form::{Alphabet, Storage, WordText};

use super::Scalar;
use crate::layout::excerpt::Excerpt;
use crate::layout::slot::Slot;
use crate::{Error, ErrorKind, TextView};

/// The text of such a field, which has been checked but not yet unpacked.
pub struct PackedText<'a> {
    alphabet: Alphabet,
    slot: Slot,
    bytes: &'a [u8],
}

fn groups(alphabet: Alphabet, slot: &Slot) -> impl Iterator<Item = Storage> + use<> {
    let (width, _) = alphabet.group();
    slot.words().flat_map(move |word| {
        (0..word.width / width).rev().map(move |index| Storage {
            shift: word.shift + index * width,
            width,
            ..word
        })
    })
}

/// The number of characters in the alphabet, and the weight of each place in a group.
fn weights(alphabet: Alphabet) -> (u64, impl Iterator<Item = u64> + Clone) {
    let base = alphabet.characters().count() as u64;
    let places = u32::try_from(alphabet.group().1).unwrap_or(1);
    (base, (0..places).rev().map(move |place| base.pow(place)))
}

impl PackedText<'_> {
    pub(crate) fn pad(&self) -> u8 {
        self.alphabet.characters().next().unwrap_or(0)
    }

    /// The characters as ASCII, with their padding.
    pub(crate) fn padded(&self) -> impl Iterator<Item = u8> {
        let (base, weights) = weights(self.alphabet);
        let digits = groups(self.alphabet, &self.slot).flat_map(move |group| {
            let number = group.get(self.bytes);
            weights.clone().map(move |weight| number / weight % base)
        });
        digits.filter_map(|digit| self.alphabet.characters().nth(digit.try_into().ok()?))
    }
}

impl Scalar for WordText {
    type Value<'a> = PackedText<'a>;
    type Given<'a> = TextView<'a>;

    fn read<'a>(&self, slot: &Slot, bytes: &'a [u8]) -> Result<PackedText<'a>, Error> {
        let (base, mut weights) = weights(self.alphabet);
        let limit = base * weights.next().unwrap_or(1);
        let is_text = groups(self.alphabet, slot).all(|group| group.get(bytes) < limit);
        let text = PackedText { alphabet: self.alphabet, slot: *slot, bytes };
        is_text.then_some(text).ok_or(Error::new(ErrorKind::Character))
    }

    fn write(&self, slot: &Slot, bytes: &mut [u8], value: TextView<'_>) -> Result<(), Error> {
        let (alphabet, storage) = (self.alphabet, &slot.form.storage);
        let refusal = |kind| Error::refusal(kind, Excerpt::text(value.chars()));
        let digit =
            |character| alphabet.characters().position(|known| char::from(known) == character);
        let mut characters = value.portable_chars();
        if let Some((index, character)) =
            characters.clone().enumerate().find(|x| digit(x.1).is_none())
        {
            return Err(refusal(ErrorKind::Character).at_character(index, character));
        }
        let room = storage.words * alphabet.characters_in(storage.width);
        if characters.clone().skip(room).any(|character| digit(character) != Some(0)) {
            return Err(refusal(ErrorKind::Range));
        }
        for group in groups(alphabet, slot) {
            let term = |weight| weight * characters.next().and_then(digit).unwrap_or(0) as u64;
            group.set(bytes, weights(alphabet).1.map(term).sum());
        }
        Ok(())
    }
}
