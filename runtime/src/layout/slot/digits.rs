//! Decimal numbers and dates.

use super::binary::out_of_range;
use super::{Digits, Integer, Slot};
use crate::layout::found::Found;
use crate::{Date, Decimal, Error, ErrorKind};

/// The value of up to 19 digits, four at a time. In every code a digit's low half is its value.
#[inline(always)]
fn value_of(digits: &[u8]) -> u64 {
    let four = |digits: [u8; 4]| {
        let singles = u32::from_le_bytes(digits) & 0x0F0F_0F0F;
        let pairs = singles.wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF;
        u64::from(pairs.wrapping_mul(100 << 16 | 1) >> 16)
    };
    let (odd, fours) = digits.as_rchunks();
    let odd = odd.iter().fold(0, |value, digit| value * 10 + u64::from(digit & 0x0F));
    fours.iter().fold(odd, |value, &digits| value * 10_000 + four(digits))
}

/// Writes a value that is known to fit, four digits at a time.
#[inline(always)]
fn spell(digits: &mut [u8], mut value: u64, zero: u8) {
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

impl Slot {
    #[inline(always)]
    fn are_digits(&self, digits: &[u8]) -> bool {
        digits.iter().fold(true, |all, digit| all & (digit.wrapping_sub(self.zero) < 10))
    }

    #[inline(always)]
    fn is_bare(&self) -> bool {
        self.digits == Digits::BARE
    }

    /// A number that has only the one spelling in which it would be written.
    #[inline(always)]
    pub fn plain<T: Integer>(&self, bytes: &[u8]) -> Result<T, Error> {
        let field = self.raw(bytes);
        let value = if self.is_bare() {
            self.are_digits(field).then(|| value_of(field).into())
        } else {
            self.read_spelt(field).filter(|&x| self.is_usual(x)).map(Decimal::units)
        };
        value.map(T::narrow).ok_or(Error::new(ErrorKind::Number))
    }

    /// A number whose digits have been screened.
    #[inline(always)]
    pub fn screened_plain<T: Integer>(&self, bytes: &[u8]) -> T {
        T::narrow(value_of(self.raw(bytes)).into())
    }

    #[inline(always)]
    pub fn set_plain(&self, bytes: &mut [u8], value: impl Integer) -> Result<(), Error> {
        let value = value.into();
        if !self.is_bare() {
            return self.set_decimal(bytes, Decimal::new(value, 0));
        }
        let field = self.raw_mut(bytes);
        if !(0..field.iter().fold(1, |limit, _| limit * 10)).contains(&value) {
            return Err(out_of_range(value));
        }
        spell(field, u64::narrow(value), self.zero);
        Ok(())
    }

    #[inline]
    pub fn decimal(&self, bytes: &[u8]) -> Result<Decimal, Error> {
        self.read_spelt(self.raw(bytes)).ok_or(Error::new(ErrorKind::Number))
    }

    pub fn set_decimal(&self, bytes: &mut [u8], value: Decimal) -> Result<(), Error> {
        self.write_spelt(self.raw_mut(bytes), value).ok_or_else(|| {
            Error::refusal(ErrorKind::Range, Found::number(value.units(), value.scale()))
        })
    }

    #[inline(always)]
    pub fn date(&self, bytes: &[u8]) -> Result<Date, Error> {
        let (century, digits) = self.raw(bytes).split_at(1);
        if self.are_digits(digits) && (century == [self.space] || self.are_digits(century)) {
            self.screened_date(bytes)
        } else {
            Err(Error::new(ErrorKind::Date))
        }
    }

    /// A date whose characters have been screened.
    #[inline(always)]
    pub fn screened_date(&self, bytes: &[u8]) -> Result<Date, Error> {
        let [century, tens, ones, day @ ..] = *self.bytes::<{ Date::LENGTH }>(bytes);
        let century = (century != self.space).then_some(century & 0x0F);
        let year = u8::narrow(value_of(&[tens, ones]).into());
        Date::from_parts(century, year, u16::narrow(value_of(&day).into()))
            .ok_or(Error::new(ErrorKind::Date))
    }

    #[inline(always)]
    pub fn set_date(&self, bytes: &mut [u8], value: Date) {
        let (century, number) = value.parts();
        let field = self.raw_mut(bytes);
        field[0] = century.map_or(self.space, |digit| self.zero | digit);
        spell(&mut field[1..], number.into(), self.zero);
    }
}
