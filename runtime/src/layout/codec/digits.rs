//! Numbers in decimal digits, with signs, spaces and implied places: decimal, zoned and packed.

use metka_form::{Digits, Fill, Notation, PlainDigits, Sign};

use super::ascii::Ascii;
use super::spelt::{Notes, Spelt, count_digits, notes, small};
use super::{FromValue, Scalar};
use crate::layout::slot::{Glyphs, Slot};
use crate::{Decimal, Error, ErrorKind};

// Signs are named by the half-bytes of packed decimal, which also has A and E for plus and B for
// minus. Some ASCII systems put a negative digit in the zone 7.
const PLUS: u8 = 0xC;
const MINUS: u8 = 0xD;
const NO_SIGN: u8 = 0xF;
const ASCII_MINUS: u8 = 0x7;

/// What a digit with a sign punched over it becomes when a card is read as ASCII.
const PUNCHED: [(u8, &[u8; 10]); 4] = [
    (NO_SIGN, b"0123456789"),
    (PLUS, b"{ABCDEFGHI"),
    (MINUS, b"}JKLMNOPQR"),
    (ASCII_MINUS, b"pqrstuvwxy"),
];

const fn is_minus(sign: u8) -> bool {
    matches!(sign, MINUS | ASCII_MINUS | 0xB)
}

/// A field has at most 38 digits, so the sum cannot overflow.
fn sum(mut digits: impl Iterator<Item = u8>) -> Option<i128> {
    digits.try_fold(0, |sum, digit| (digit < 10).then(|| sum * 10 + i128::from(digit)))
}

impl Glyphs {
    const fn is_ebcdic(self) -> bool {
        self.zero >> 4 == NO_SIGN
    }

    fn sign_of(self, byte: u8) -> Option<u8> {
        let signs = [(self.space, NO_SIGN), (self.plus, PLUS), (self.minus, MINUS)];
        signs.into_iter().find(|sign| sign.0 == byte).map(|sign| sign.1)
    }

    fn unpunch(self, byte: u8) -> Option<(u8, u8)> {
        if self.is_ebcdic() {
            return (byte >> 4 > 9).then_some((byte >> 4, byte & 0x0F));
        }
        PUNCHED.iter().find_map(|(sign, row)| {
            row.iter().position(|&punched| punched == byte).map(|digit| (*sign, small(digit)))
        })
    }

    fn punch(self, sign: u8, digit: u8) -> Option<u8> {
        if self.is_ebcdic() {
            return Some(sign << 4 | digit);
        }
        PUNCHED.iter().find(|row| row.0 == sign).map(|row| row.1[usize::from(digit)])
    }
}

fn punched_column(digits: Digits, length: usize) -> usize {
    if digits.sign == Sign::Leading { 0 } else { length - 1 }
}

/// Whether the field must be translated to ASCII before its digits can be read.
fn is_translated(digits: Digits, slot: &Slot) -> bool {
    !slot.glyphs.are_regular() && digits.notation != Notation::Packed
}

/// The notes are the sign, the spaces before a sign that comes first, the digits with any zeros
/// before them, and the spaces after a left-justified number.
impl Spelt for Digits {
    #[inline]
    fn style(&self, slot: &Slot) -> [u8; 2] {
        let (is_left, is_ebcdic) = (self.fill == Fill::SpacesAfter, slot.glyphs.is_ebcdic());
        let flags = u8::from(is_left) << 3 | (self.sign as u8) << 1 | u8::from(is_ebcdic);
        [(self.notation as u8) << 4 | flags, self.scale.cast_unsigned()]
    }

    #[inline]
    fn parse(&self, slot: &Slot, bytes: &[u8]) -> Option<(Decimal, Notes)> {
        let (stored, notes) = if is_translated(*self, slot) {
            parse(*self, Glyphs::ASCII, &Ascii::read(slot, bytes))?
        } else {
            parse(*self, slot.glyphs, slot.raw(bytes))?
        };
        Some((Decimal::of_places(stored, self.scale.into())?, notes))
    }

    fn usual(&self, slot: &Slot, number: Decimal) -> Option<Notes> {
        let (units, length) = (number.in_places(self.scale.into())?, slot.form.storage.width / 8);
        let sign = match self.sign {
            Sign::Unsigned if units < 0 => return None,
            _ if units < 0 => MINUS,
            Sign::Unsigned | Sign::Minus => NO_SIGN,
            Sign::Leading | Sign::Trailing => PLUS,
        };
        let room = match self.notation {
            Notation::Packed => 2 * length - 1,
            Notation::Decimal if sign != NO_SIGN => length - 1,
            Notation::Decimal | Notation::Zoned => length,
        };
        let (needed, spare) = (count_digits(units), room.checked_sub(count_digits(units))?);
        let counts = match self.fill {
            Fill::Zeros => [0, room, 0],
            Fill::Spaces if self.sign == Sign::Minus && sign == MINUS => [spare, needed, 0],
            Fill::Spaces => [0, needed, 0],
            Fill::SpacesAfter => [0, needed, spare],
        };
        let [indent, digits, trailing] = counts.map(small);
        Some(notes([sign, indent, digits, trailing]))
    }

    fn print(&self, slot: &Slot, bytes: &mut [u8], number: Decimal, notes: Notes) -> Option<()> {
        let magnitude = number.in_places(self.scale.into())?.unsigned_abs();
        if !is_translated(*self, slot) {
            return print(*self, slot.glyphs, slot.raw_mut(bytes), magnitude, notes);
        }
        let mut text = Ascii::blank(slot);
        print(*self, Glyphs::ASCII, &mut text, magnitude, notes)?;
        text.write(slot, bytes)
    }
}

fn parse(form: Digits, glyphs: Glyphs, field: &[u8]) -> Option<(i128, Notes)> {
    let spaces = |bytes: &[u8]| bytes.iter().take_while(|&&byte| byte == glyphs.space).count();
    let value = |byte: &u8| byte.wrapping_sub(glyphs.zero);
    let (mut sign, mut indent, mut trailing) = (NO_SIGN, 0, 0);
    let (magnitude, digits) = match form.notation {
        Notation::Packed => {
            let digits = 2 * field.len() - 1;
            sign = Some(field.last()? & 0x0F).filter(|&sign| sign > 9)?;
            (sum(field.iter().flat_map(|byte| [byte >> 4, byte & 0x0F]).take(digits))?, digits)
        }
        Notation::Zoned => {
            let (column, punched) = (punched_column(form, field.len()), &mut 0);
            (sign, *punched) = glyphs.unpunch(field[column])?;
            let digit = |at| if at == column { *punched } else { value(&field[at]) };
            (sum((spaces(field)..field.len()).map(digit))?, field.len() - spaces(field))
        }
        Notation::Decimal => {
            if form.fill == Fill::SpacesAfter {
                trailing = field.iter().rev().take_while(|&&byte| byte == glyphs.space).count();
            }
            let mut rest = &field[..field.len() - trailing];
            if form.sign == Sign::Trailing {
                sign = glyphs.sign_of(*rest.split_off_last()?)?;
            } else if let Some(first) = glyphs.sign_of(*rest.get(spaces(rest))?) {
                (sign, indent) = (first, spaces(rest));
                rest = &rest[indent + 1..];
            }
            rest = &rest[spaces(rest)..];
            let no_room = form.sign == Sign::Leading && rest.len() == field.len();
            if rest.is_empty() || no_room {
                return None;
            }
            (sum(rest.iter().map(value))?, rest.len())
        }
    };
    if is_minus(sign) && form.sign == Sign::Unsigned {
        return None;
    }
    let stored = if is_minus(sign) { -magnitude } else { magnitude };
    Some((stored, notes([sign, small(indent), small(digits), small(trailing)])))
}

fn print(
    form: Digits,
    glyphs: Glyphs,
    field: &mut [u8],
    mut rest: u128,
    notes: Notes,
) -> Option<()> {
    let ([sign, indent, count, trailing, ..], length) = (notes, field.len());
    let mut digit = || {
        let digit = (rest % 10) as u8;
        rest /= 10;
        digit
    };
    if form.notation == Notation::Packed {
        for (index, byte) in field.iter_mut().rev().enumerate() {
            let low = if index == 0 { sign } else { digit() };
            *byte = digit() << 4 | low;
        }
        return Some(());
    }
    let sign_last = form.notation == Notation::Decimal && form.sign == Sign::Trailing;
    let end = length - usize::from(sign_last) - usize::from(trailing);
    field.fill(glyphs.space);
    field[..end].iter_mut().rev().take(count.into()).for_each(|x| *x = glyphs.zero | digit());
    if form.notation == Notation::Zoned {
        let punched = &mut field[punched_column(form, length)];
        *punched = glyphs.punch(sign, *punched & 0x0F)?;
    } else if sign != NO_SIGN {
        field[if sign_last { end } else { indent.into() }] =
            if sign == PLUS { glyphs.plus } else { glyphs.minus };
    }
    Some(())
}

/// The value of up to 19 regular digits, four at a time.
#[inline(always)]
pub(super) fn value_of(digits: &[u8]) -> u64 {
    let four = |digits: [u8; 4]| {
        let singles = u32::from_le_bytes(digits) & 0x0F0F_0F0F;
        let pairs = singles.wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF;
        u64::from(pairs.wrapping_mul(100 << 16 | 1) >> 16)
    };
    let (odd, fours) = digits.as_rchunks();
    let odd = odd.iter().fold(0, |value, digit| value * 10 + u64::from(digit & 0x0F));
    fours.iter().fold(odd, |value, &digits| value * 10_000 + four(digits))
}

/// Writes a value that is known to fit in regular digits, four at a time.
#[inline(always)]
pub(super) fn spell(digits: &mut [u8], mut value: u64, zero: u8) {
    let (odd, fours) = digits.as_rchunks_mut();
    for four in fours.iter_mut().rev() {
        let low = (value % 10_000) as u32;
        let pairs = (low / 100) | ((low % 100) << 16);
        // Up to 99, multiplying by 103 / 1024 divides by ten.
        let tens = (pairs * 103) >> 10 & 0x000F_000F;
        let singles = tens | (pairs - tens * 10) << 8;
        *four = (singles | u32::from_ne_bytes([zero; 4])).to_le_bytes();
        value /= 10_000;
    }
    for digit in odd.iter_mut().rev() {
        *digit = zero | (value % 10) as u8;
        value /= 10;
    }
}

#[inline(always)]
pub(super) fn are_digits(digits: &[u8], zero: u8) -> bool {
    digits.iter().fold(true, |all, digit| all & (digit.wrapping_sub(zero) < 10))
}

/// Whether every column holds a regular digit, which has a fast path.
#[inline(always)]
fn is_bare(plain: PlainDigits, slot: &Slot) -> bool {
    matches!(plain.digits, Digits::BARE) && slot.glyphs.are_regular()
}

impl Scalar for PlainDigits {
    type Value<'a> = i128;
    type Given<'a> = i128;

    #[inline(always)]
    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<i128, Error> {
        if !is_bare(*self, slot) {
            self.digits.read_plain(slot, bytes)
        } else if are_digits(slot.raw(bytes), slot.glyphs.zero) {
            self.read_checked(slot, bytes)
        } else {
            Err(Error::new(ErrorKind::Number))
        }
    }

    #[inline(always)]
    fn read_checked(&self, slot: &Slot, bytes: &[u8]) -> Result<i128, Error> {
        Ok(value_of(slot.raw(bytes)).into())
    }

    #[inline(always)]
    fn write(&self, slot: &Slot, bytes: &mut [u8], value: i128) -> Result<(), Error> {
        if !is_bare(*self, slot) {
            return self.digits.write(slot, bytes, value.into());
        }
        let field = slot.raw_mut(bytes);
        if !(0..field.iter().fold(1, |limit, _| limit * 10)).contains(&value) {
            return Err(Error::out_of_range(value));
        }
        spell(field, u64::from_value(value), slot.glyphs.zero);
        Ok(())
    }
}
