//! Flags, binary and floating-point numbers, and bytes.

use metka_form::{Bcd, Binary, Bytes, Flag, Mark, Order, ScaledBinary, Storage, WideUnsigned};

use super::{FromValue, Scalar};
use crate::layout::excerpt::Excerpt;
use crate::layout::slot::Slot;
use crate::value::float::Float;
use crate::{Decimal, Error, ErrorKind};

impl Scalar for Flag {
    type Value<'a> = bool;
    type Given<'a> = bool;

    #[inline(always)]
    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<bool, Error> {
        Ok(slot.form.storage.get(bytes) != 0)
    }

    #[inline(always)]
    fn write(&self, slot: &Slot, bytes: &mut [u8], value: bool) -> Result<(), Error> {
        slot.form.storage.set(bytes, value.into());
        Ok(())
    }
}

impl Scalar for Mark {
    type Value<'a> = bool;
    type Given<'a> = bool;

    #[inline(always)]
    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<bool, Error> {
        let index = self.bytes.iter().position(|mark| slot.raw(bytes) == [*mark]);
        index.map(|index| index == 1).ok_or(Error::new(ErrorKind::Value))
    }

    #[inline(always)]
    fn write(&self, slot: &Slot, bytes: &mut [u8], value: bool) -> Result<(), Error> {
        slot.raw_mut(bytes).fill(self.bytes[usize::from(value)]);
        Ok(())
    }
}

impl Scalar for Bytes {
    type Value<'a> = &'a [u8];
    type Given<'a> = &'a [u8];

    #[inline(always)]
    fn read<'a>(&self, slot: &Slot, bytes: &'a [u8]) -> Result<&'a [u8], Error> {
        Ok(slot.raw(bytes))
    }

    #[inline(always)]
    fn write(&self, slot: &Slot, bytes: &mut [u8], value: &[u8]) -> Result<(), Error> {
        slot.set_bytes(bytes, value);
        Ok(())
    }
}

/// The bits of a number of 9 to 16 bytes.
#[inline]
fn load_wide(storage: &Storage, bytes: &[u8]) -> u128 {
    let (stored, push) =
        (bytes[storage.range()].iter(), |number: u128, &byte: &u8| number << 8 | u128::from(byte));
    if storage.word.order == Order::Big { stored.fold(0, push) } else { stored.rfold(0, push) }
}

#[inline]
fn store_wide(storage: &Storage, bytes: &mut [u8], number: u128) {
    let stored = &mut bytes[storage.range()];
    stored.copy_from_slice(&number.to_le_bytes()[..storage.word.size]);
    if storage.word.order == Order::Big {
        stored.reverse();
    }
}

#[inline(always)]
pub(in crate::layout) fn value(
    Binary { signed, shift }: Binary,
    storage: &Storage,
    bytes: &[u8],
) -> i128 {
    if storage.width > 64 {
        let (bits, spare) = (load_wide(storage, bytes), 128 - storage.width);
        return if signed { (bits << spare).cast_signed() >> spare } else { bits.cast_signed() };
    }
    let (bits, spare) = (storage.get(bytes), 64 - storage.width);
    if signed {
        ((bits << spare).cast_signed() >> spare << shift).into()
    } else {
        (bits << shift).into()
    }
}

impl Scalar for Binary {
    type Value<'a> = i128;
    type Given<'a> = i128;

    #[inline(always)]
    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<i128, Error> {
        Ok(value(*self, &slot.form.storage, bytes))
    }

    #[inline(always)]
    fn write(&self, slot: &Slot, bytes: &mut [u8], value: i128) -> Result<(), Error> {
        let (storage, stored) = (&slot.form.storage, value >> self.shift);
        let highest = i128::MAX >> (127 + usize::from(self.signed) - storage.width);
        let lowest = if self.signed { !highest } else { 0 };
        if !(lowest..=highest).contains(&stored) || stored << self.shift != value {
            return Err(Error::out_of_range(value));
        } else if storage.width > 64 {
            store_wide(storage, bytes, stored.cast_unsigned());
        } else {
            storage.set(bytes, u64::from_value(stored));
        }
        Ok(())
    }
}

impl Scalar for WideUnsigned {
    type Value<'a> = u128;
    type Given<'a> = u128;

    #[inline]
    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<u128, Error> {
        Ok(load_wide(&slot.form.storage, bytes))
    }

    #[inline]
    fn write(&self, slot: &Slot, bytes: &mut [u8], value: u128) -> Result<(), Error> {
        if value > u128::MAX >> (128 - slot.form.storage.width) {
            let as_bytes =
                |_| Error::refusal(ErrorKind::Range, Excerpt::bytes(&value.to_be_bytes()));
            return Err(i128::try_from(value).map_or_else(as_bytes, Error::out_of_range));
        }
        store_wide(&slot.form.storage, bytes, value);
        Ok(())
    }
}

impl Scalar for ScaledBinary {
    type Value<'a> = Decimal;
    type Given<'a> = Decimal;

    #[inline]
    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<Decimal, Error> {
        let stored = value(self.binary, &slot.form.storage, bytes);
        Decimal::of_places(stored, self.scale.into()).ok_or(Error::new(ErrorKind::Number))
    }

    #[inline]
    fn write(&self, slot: &Slot, bytes: &mut [u8], value: Decimal) -> Result<(), Error> {
        let written =
            value.in_places(self.scale.into()).and_then(|x| self.binary.write(slot, bytes, x).ok());
        written.ok_or_else(|| Error::does_not_fit(value))
    }
}

impl Scalar for Bcd {
    type Value<'a> = i128;
    type Given<'a> = i128;

    #[inline]
    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<i128, Error> {
        let bits = slot.form.storage.get(bytes);
        let mut digits =
            (0..slot.form.storage.width / 4).rev().map(|place| bits >> (4 * place) & 0xF);
        let number =
            digits.try_fold(0, |sum, digit| (digit < 10).then(|| sum * 10 + i128::from(digit)));
        number.ok_or_else(|| Error::new(ErrorKind::Number).holding(|| Excerpt::Bits(bits)))
    }

    #[inline]
    fn write(&self, slot: &Slot, bytes: &mut [u8], value: i128) -> Result<(), Error> {
        let (mut rest, mut bits) = (u64::try_from(value).unwrap_or(u64::MAX), 0);
        for place in 0..slot.form.storage.width / 4 {
            (rest, bits) = (rest / 10, bits | (rest % 10) << (4 * place));
        }
        if rest > 0 {
            return Err(Error::out_of_range(value));
        }
        slot.form.storage.set(bytes, bits);
        Ok(())
    }
}

/// A VAX keeps the most significant 16 bits of a float first, though each half is little-endian.
#[inline(always)]
fn swap_if_vax(float: metka_form::Float, bits: u64) -> u64 {
    const EVEN_WORDS: u64 = 0x0000_FFFF_0000_FFFF;
    let in_pairs = (bits & EVEN_WORDS) << 16 | bits >> 16 & EVEN_WORDS;
    match (float.format.is_vax(), float.format.bits()) {
        (false, _) => bits,
        (true, 32) => in_pairs,
        (true, _) => in_pairs.rotate_left(32),
    }
}

impl Scalar for metka_form::Float {
    type Value<'a> = Float;
    type Given<'a> = Float;

    #[inline(always)]
    fn read(&self, slot: &Slot, bytes: &[u8]) -> Result<Float, Error> {
        Ok(Float { format: self.format, bits: swap_if_vax(*self, slot.form.storage.get(bytes)) })
    }

    #[inline(always)]
    fn write(&self, slot: &Slot, bytes: &mut [u8], value: Float) -> Result<(), Error> {
        slot.form.storage.set(bytes, swap_if_vax(*self, value.bits));
        Ok(())
    }

    fn is_usual(&self, slot: &Slot, bytes: &[u8]) -> bool {
        self.read(slot, bytes).is_ok_and(Float::is_usual)
    }
}
