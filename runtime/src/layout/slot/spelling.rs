//! Numbers with signs, spaces and implied places: decimal, zoned and packed.

use super::Slot;
use crate::Decimal;
use crate::value::Spelling;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Decimal,
    Zoned,
    Packed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Unsigned,
    Minus,
    Leading,
    Trailing,
}

/// How a number is written. `metka_spec::model::Digits` documents the fields.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Digits {
    pub notation: Notation,
    pub sign: Sign,
    pub spaces: bool,
    pub scale: u8,
}

impl Digits {
    pub(super) const BARE: Self =
        Self { notation: Notation::Decimal, sign: Sign::Unsigned, spaces: false, scale: 0 };
}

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

fn narrow(count: usize) -> u8 {
    u8::try_from(count).unwrap_or(u8::MAX)
}

impl Slot {
    const fn is_ebcdic(&self) -> bool {
        self.zero >> 4 == NO_SIGN
    }

    /// Tells apart the fields between which a spelling does not carry over.
    fn style(&self, length: usize) -> [u8; 2] {
        let Digits { notation, sign, .. } = self.digits;
        [narrow(length), (notation as u8) << 4 | (sign as u8) << 1 | u8::from(self.is_ebcdic())]
    }

    fn sign_character(&self, sign: u8) -> Option<u8> {
        self.code.encode(match sign {
            PLUS => '+',
            MINUS => '-',
            _ => ' ',
        })
    }

    fn sign_of(&self, byte: u8) -> Option<u8> {
        [NO_SIGN, PLUS, MINUS].into_iter().find(|&sign| self.sign_character(sign) == Some(byte))
    }

    fn punched_column(&self, length: usize) -> usize {
        if self.digits.sign == Sign::Leading { 0 } else { length - 1 }
    }

    fn unpunch(&self, byte: u8) -> Option<(u8, u8)> {
        if self.is_ebcdic() {
            return (byte >> 4 > 9).then_some((byte >> 4, byte & 0x0F));
        }
        PUNCHED.iter().find_map(|(sign, row)| {
            row.iter().position(|&punched| punched == byte).map(|digit| (*sign, narrow(digit)))
        })
    }

    fn punch(&self, sign: u8, digit: u8) -> Option<u8> {
        if self.is_ebcdic() {
            return Some(sign << 4 | digit);
        }
        PUNCHED.iter().find(|row| row.0 == sign).map(|row| row.1[usize::from(digit)])
    }

    pub(super) fn read_spelt(&self, field: &[u8]) -> Option<Decimal> {
        let spaces = |bytes: &[u8]| bytes.iter().take_while(|&&byte| byte == self.space).count();
        let value = |byte: &u8| byte.wrapping_sub(self.zero);
        let (mut sign, mut indent) = (NO_SIGN, 0);
        let (magnitude, digits) = match self.digits.notation {
            Notation::Packed => {
                let digits = 2 * field.len() - 1;
                sign = Some(field.last()? & 0x0F).filter(|&sign| sign > 9)?;
                (sum(field.iter().flat_map(|byte| [byte >> 4, byte & 0x0F]).take(digits))?, digits)
            }
            Notation::Zoned => {
                let (column, punched) = (self.punched_column(field.len()), &mut 0);
                (sign, *punched) = self.unpunch(field[column])?;
                let digit = |at| if at == column { *punched } else { value(&field[at]) };
                (sum((spaces(field)..field.len()).map(digit))?, field.len() - spaces(field))
            }
            Notation::Decimal => {
                let mut rest = field;
                if self.digits.sign == Sign::Trailing {
                    sign = self.sign_of(*rest.split_off_last()?)?;
                } else if let Some(first) = self.sign_of(*rest.get(spaces(rest))?) {
                    (sign, indent) = (first, spaces(rest));
                    rest = &rest[indent + 1..];
                }
                rest = &rest[spaces(rest)..];
                let no_room = self.digits.sign == Sign::Leading && rest.len() == field.len();
                if rest.is_empty() || no_room {
                    return None;
                }
                (sum(rest.iter().map(value))?, rest.len())
            }
        };
        if is_minus(sign) && self.digits.sign == Sign::Unsigned {
            return None;
        }
        let (style, indent, digits) = (self.style(field.len()), narrow(indent), narrow(digits));
        let units = if is_minus(sign) { -magnitude } else { magnitude };
        Some(Decimal::new(units, self.digits.scale).spelt(Spelling { style, sign, indent, digits }))
    }

    /// How a new number is spelt, if it fits.
    fn usual(&self, units: i128, length: usize) -> Option<Spelling> {
        let Digits { notation, sign: placing, spaces, .. } = self.digits;
        let sign = match placing {
            Sign::Unsigned if units < 0 => return None,
            _ if units < 0 => MINUS,
            Sign::Unsigned | Sign::Minus => NO_SIGN,
            Sign::Leading | Sign::Trailing => PLUS,
        };
        let room = match notation {
            Notation::Packed => 2 * length - 1,
            Notation::Decimal if sign != NO_SIGN => length - 1,
            Notation::Decimal | Notation::Zoned => length,
        };
        let needed = units.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1;
        let spare = room.checked_sub(needed)?;
        let floating = spaces && placing == Sign::Minus && sign == MINUS;
        Some(Spelling {
            style: self.style(length),
            sign,
            indent: narrow(if floating { spare } else { 0 }),
            digits: narrow(if spaces { needed } else { room }),
        })
    }

    pub(crate) fn is_usual(&self, number: Decimal) -> bool {
        number.spelling() == self.usual(number.units(), self.place.width / 8)
    }

    pub(super) fn write_spelt(&self, field: &mut [u8], number: Decimal) -> Option<()> {
        let (units, length) = (number.rescale(self.digits.scale)?.units(), field.len());
        let own = number.spelling().filter(|spelling| {
            spelling.style == self.style(length) && number.scale() == self.digits.scale
        });
        let Spelling { sign, indent, digits: count, .. } =
            own.or_else(|| self.usual(units, length))?;
        let mut rest = units.unsigned_abs();
        let mut digit = || {
            let digit = (rest % 10) as u8;
            rest /= 10;
            digit
        };
        let Digits { notation, sign: placing, .. } = self.digits;
        if notation == Notation::Packed {
            for (index, byte) in field.iter_mut().rev().enumerate() {
                let low = if index == 0 { sign } else { digit() };
                *byte = digit() << 4 | low;
            }
            return Some(());
        }
        let sign_last = notation == Notation::Decimal && placing == Sign::Trailing;
        let end = length - usize::from(sign_last);
        field.fill(self.space);
        field[..end].iter_mut().rev().take(count.into()).for_each(|x| *x = self.zero | digit());
        if notation == Notation::Zoned {
            let punched = &mut field[self.punched_column(length)];
            *punched = self.punch(sign, *punched & 0x0F)?;
        } else if sign != NO_SIGN {
            field[if sign_last { end } else { indent.into() }] = self.sign_character(sign)?;
        }
        Some(())
    }
}
