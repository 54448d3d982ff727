//! Flags and binary numbers.

use super::Slot;
use crate::layout::found::Found;
use crate::{Error, ErrorKind};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Big,
    Little,
}

impl Order {
    #[inline(always)]
    pub fn word_of(self, bytes: &[u8]) -> u64 {
        Place::word(bytes.len(), self).get(bytes)
    }

    #[inline(always)]
    pub fn bytes_of<const N: usize>(self, word: u64) -> [u8; N] {
        let mut bytes = [0; N];
        Place::word(N, self).set(&mut bytes, word);
        bytes
    }
}

/// Some bits of a word, or some whole bytes. `metka_spec::model::Place` documents the fields.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub offset: usize,
    pub size: usize,
    pub order: Order,
    pub shift: usize,
    pub width: usize,
    pub run: usize,
    pub in_word: bool,
}

impl Place {
    /// A word that stands alone.
    #[inline(always)]
    pub(super) const fn word(size: usize, order: Order) -> Self {
        Self { offset: 0, size, order, shift: 0, width: size * 8, run: 1, in_word: true }
    }

    #[inline(always)]
    const fn largest(&self) -> u64 {
        u64::MAX >> (64 - self.width)
    }

    #[inline(always)]
    fn load(&self, bytes: &[u8]) -> u64 {
        let stored = &bytes[self.offset..self.offset + self.size];
        let mut word = [0; 8];
        word[..self.size].copy_from_slice(stored);
        self.ordered(u64::from_le_bytes(word))
    }

    /// Between the word's order and little-endian. The usual sizes have swaps of their own, which
    /// the compiler cancels in pairs.
    #[inline(always)]
    fn ordered(&self, word: u64) -> u64 {
        match (self.order, self.size) {
            (Order::Little, _) | (_, 1) => word,
            (Order::Big, 2) => u16::narrow(word.into()).swap_bytes().into(),
            (Order::Big, 4) => u32::narrow(word.into()).swap_bytes().into(),
            (Order::Big, size) => word.swap_bytes() >> (64 - 8 * size),
        }
    }

    /// Replaces the masked bits of the word.
    #[inline(always)]
    fn merge(&self, bytes: &mut [u8], mask: u64, bits: u64) {
        let word = self.ordered(self.load(bytes) & !mask | bits).to_le_bytes();
        bytes[self.offset..self.offset + self.size].copy_from_slice(&word[..self.size]);
    }

    #[inline(always)]
    pub(crate) fn get(&self, bytes: &[u8]) -> u64 {
        self.load(bytes) >> self.shift & self.largest()
    }

    #[inline(always)]
    pub(crate) fn set(&self, bytes: &mut [u8], value: u64) {
        self.merge(bytes, self.largest() << self.shift, (value & self.largest()) << self.shift);
    }
}

/// A Rust integer. The macros have made sure that it holds every value of its field.
pub trait Integer: Copy + Into<i128> {
    fn narrow(value: i128) -> Self;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Integer for $integer {
            #[inline(always)]
            #[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss)]
            fn narrow(value: i128) -> Self {
                value as Self
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 i8 i16 i32 i64 i128);

#[inline(always)]
pub(super) const fn out_of_range(value: i128) -> Error {
    Error::refusal(ErrorKind::Range, Found::number(value, 0))
}

impl Slot {
    #[inline(always)]
    pub fn flag(&self, bytes: &[u8]) -> bool {
        self.place.get(bytes) != 0
    }

    #[inline(always)]
    pub fn set_flag(&self, bytes: &mut [u8], value: bool) {
        self.place.set(bytes, value.into());
    }

    #[inline(always)]
    pub fn unsigned<T: Integer>(&self, bytes: &[u8]) -> T {
        T::narrow(self.place.get(bytes).into())
    }

    #[inline(always)]
    pub fn set_unsigned(&self, bytes: &mut [u8], value: impl Integer) -> Result<(), Error> {
        let value = value.into();
        if !(0..=self.place.largest().into()).contains(&value) {
            return Err(out_of_range(value));
        }
        self.place.set(bytes, u64::narrow(value));
        Ok(())
    }

    #[inline(always)]
    pub fn signed<T: Integer>(&self, bytes: &[u8]) -> T {
        let spare = 64 - self.place.width;
        T::narrow(((self.place.get(bytes) << spare).cast_signed() >> spare).into())
    }

    #[inline(always)]
    pub fn set_signed(&self, bytes: &mut [u8], value: impl Integer) -> Result<(), Error> {
        let (value, largest) = (value.into(), i128::from(self.place.largest() >> 1));
        if !(-largest - 1..=largest).contains(&value) {
            return Err(out_of_range(value));
        }
        self.place.set(bytes, u64::narrow(value));
        Ok(())
    }

    /// The bits of a word that no field names.
    #[inline(always)]
    pub fn rest<T: Integer>(&self, bytes: &[u8], mask: u64) -> T {
        T::narrow((self.place.load(bytes) & mask).into())
    }

    #[inline(always)]
    pub fn no_rest(&self, bytes: &[u8], mask: u64) -> Result<(), Error> {
        match self.rest(bytes, mask) {
            0 => Ok(()),
            bits => Err(Error::new(ErrorKind::Bits).holding(|| Found::Bits(bits))),
        }
    }

    #[inline(always)]
    pub fn set_rest(&self, bytes: &mut [u8], mask: u64, value: impl Integer) -> Result<(), Error> {
        let value = value.into();
        let bits = u64::try_from(value).map_err(|_| out_of_range(value))?;
        if bits & !mask != 0 {
            return Err(Error::refusal(ErrorKind::Bits, Found::Bits(bits)));
        }
        self.place.merge(bytes, mask, bits);
        Ok(())
    }
}
