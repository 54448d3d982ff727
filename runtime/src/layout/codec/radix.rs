//! Numbers in octal and hexadecimal digits, as the headers of tar, cpio and ar have them.

use metka_form::{Fill, PlainRadix, Radix};

use super::Scalar;
use super::ascii::{Ascii, take_while};
use super::spelt::{Notes, Spelt, notes, small};
use crate::layout::slot::Slot;
use crate::{Decimal, Error};

/// The notes are the spaces before the digits, the digits, and a bit for each column that holds a
/// small letter or a NUL.
fn notes_of(indent: usize, digits: usize, text: &[u8]) -> Notes {
    let mark = |marks: u64, &x: &u8| marks << 1 | u64::from(x == 0 || x.is_ascii_lowercase());
    let mut all = notes([small(indent), small(digits)]);
    all[3..].copy_from_slice(&text.iter().rfold(0, mark).to_le_bytes());
    all
}

fn digit(radix: Radix, number: i128, from_right: usize, lowercase: bool) -> u8 {
    let value =
        number >> (from_right * usize::from(radix.digit_bits)) & ((1 << radix.digit_bits) - 1);
    let digit = b"0123456789ABCDEF"[usize::try_from(value).unwrap_or(0)];
    if lowercase { digit.to_ascii_lowercase() } else { digit }
}

impl Spelt for Radix {
    fn style(&self, _: &Slot) -> [u8; 2] {
        [0x40, self.digit_bits]
    }

    fn parse(&self, slot: &Slot, bytes: &[u8]) -> Option<(Decimal, Notes)> {
        let text = Ascii::read(slot, bytes);
        let (rest, value) = (&mut &text[..], |x: u8| char::from(x).to_digit(1 << self.digit_bits));
        let indent = take_while(rest, |x| x == b' ').len();
        let digits = take_while(rest, |x| value(x).is_some());
        // Tar fills a field that it does not use with NULs, and reads that as zero.
        let is_number = !digits.is_empty() || text.iter().all(|&x| x == 0);
        let push = |sum: i128, digit: u32| sum << self.digit_bits | i128::from(digit);
        let number = digits.iter().copied().filter_map(value).fold(0, push);
        let is_ended = rest.iter().all(|&x| x == b' ' || x == 0);
        (is_number && is_ended).then(|| (number.into(), notes_of(indent, digits.len(), &text)))
    }

    fn usual(&self, slot: &Slot, number: Decimal) -> Option<Notes> {
        let (number, mut text) = (number.in_places(0).filter(|&x| x >= 0)?, Ascii::blank(slot));
        let needed =
            (i128::BITS - number.leading_zeros()).div_ceil(self.digit_bits.into()).max(1) as usize;
        let end = self.end.filter(|_| needed < text.len());
        let room = text.len() - usize::from(end.is_some());
        let (indent, digits) = match (self.fill, room.checked_sub(needed)?) {
            (Fill::Zeros, _) => (0, room),
            (Fill::Spaces, spare) => (spare, needed),
            (Fill::SpacesAfter, _) => (0, needed),
        };
        for (index, place) in text[indent..indent + digits].iter_mut().rev().enumerate() {
            *place = digit(*self, number, index, self.lowercase);
        }
        if end == Some('\0') {
            text[indent + digits] = 0;
        }
        Some(notes_of(indent, digits, &text))
    }

    fn print(&self, slot: &Slot, bytes: &mut [u8], number: Decimal, notes: Notes) -> Option<()> {
        let ([indent, digits, _, marks @ ..], mut text) = (notes, Ascii::blank(slot));
        let (number, end) = (number.in_places(0)?, usize::from(indent + digits));
        for (column, place) in text.iter_mut().enumerate().skip(indent.into()) {
            let is_marked = u64::from_le_bytes(marks) >> column & 1 == 1;
            if column < end {
                *place = digit(*self, number, end - 1 - column, is_marked);
            } else if is_marked {
                *place = 0;
            }
        }
        text.write(slot, bytes)
    }
}

impl Scalar for PlainRadix {
    type Value<'a> = i128;
    type Given<'a> = i128;

    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<i128, Error> {
        self.radix.read_plain(slot, bytes)
    }

    fn write(&self, slot: &Slot, bytes: &mut [u8], value: i128) -> Result<(), Error> {
        self.radix.write(slot, bytes, value.into())
    }
}
