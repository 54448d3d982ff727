//! What the numbers that have several spellings share: each remembers the one that it was read in.

use super::Scalar;
use crate::layout::slot::Slot;
use crate::value::Spelling;
use crate::{Decimal, Error, ErrorKind};

/// The spaces, zeros and signs of one spelling, in a form that its codec chooses.
pub(super) type Notes = [u8; 11];

/// A count of columns, of which a number has few.
#[inline]
pub(super) fn small(count: usize) -> u8 {
    u8::try_from(count).unwrap_or(u8::MAX)
}

#[inline]
pub(super) fn notes<const N: usize>(first: [u8; N]) -> Notes {
    let mut notes = Notes::default();
    notes[..N].copy_from_slice(&first);
    notes
}

/// The digits of a whole number.
#[inline]
pub(super) fn count_digits(number: i128) -> usize {
    number.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1
}

pub(super) trait Spelt {
    /// Differs between codecs, and between fields whose notes do not mean the same.
    fn style(&self, slot: &Slot) -> [u8; 2];

    fn parse(&self, slot: &Slot, bytes: &[u8]) -> Option<(Decimal, Notes)>;

    /// How a new number is spelt, if it fits.
    fn usual(&self, slot: &Slot, number: Decimal) -> Option<Notes>;

    fn print(&self, slot: &Slot, bytes: &mut [u8], number: Decimal, notes: Notes) -> Option<()>;

    #[inline]
    fn spelling(&self, slot: &Slot, notes: Notes) -> Spelling {
        let [codec, detail] = self.style(slot);
        Spelling { style: [codec, detail, small(slot.form.storage.width / 8)], notes }
    }

    /// A whole number, which must be spelt as it would be written.
    fn read_plain(&self, slot: &Slot, bytes: &[u8]) -> Result<i128, Error> {
        let number = self
            .parse(slot, bytes)
            .filter(|&(number, notes)| self.usual(slot, number) == Some(notes));
        number.map(|(number, _)| number.units()).ok_or(Error::new(ErrorKind::Number))
    }
}

macro_rules! scalars {
    ($($codec:ty)*) => {$(
        impl Scalar for $codec {
            type Value<'a> = Decimal;
            type Given<'a> = Decimal;

            #[inline]
            fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<Decimal, Error> {
                let (number, notes) = self.parse(slot, bytes).ok_or(Error::new(ErrorKind::Number))?;
                Ok(number.spelt(self.spelling(slot, notes)))
            }

            fn write(&self, slot: &Slot, bytes: &mut [u8], value: Decimal) -> Result<(), Error> {
                let own = value.spelling().filter(|own| *own == self.spelling(slot, own.notes));
                let notes = own.map(|own| own.notes).or_else(|| self.usual(slot, value));
                let written = notes.and_then(|notes| self.print(slot, bytes, value, notes));
                written.ok_or_else(|| Error::does_not_fit(value))
            }

            fn is_usual(&self, slot: &Slot, bytes: &[u8]) -> bool {
                self.read(slot, bytes)
                    .is_ok_and(|value| value.spelling().map(|own| own.notes) == self.usual(slot, value))
            }
        }
    )*};
}

scalars!(metka_form::Digits metka_form::Point metka_form::Radix);
