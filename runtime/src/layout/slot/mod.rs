//! Reading and writing one field. Generated code and the interpreter both go through here, so
//! they cannot differ on what a field means.
//!
//! Every method takes the bytes of the whole layout. One that fails has written nothing.
#![expect(clippy::inline_always, reason = "in generated code a slot is a constant that folds away")]

mod binary;
mod characters;
mod digits;
mod part;
mod spelling;

use core::ops::Range;

pub use binary::{Integer, Order, Place};
pub use part::{Misfit, Part, Shape, is_named};
pub use spelling::{Digits, Notation, Sign};

use super::found::Found;
use crate::{Code, TextView};

/// How an error shows what a field held.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    Characters,
    Number,
    Bytes,
}

/// Where a field lies and how it is spelt.
#[derive(Debug, Clone, Copy)]
pub struct Slot {
    pub(crate) place: Place,
    pub(crate) shown: Shown,
    pub(crate) code: Code,
    /// The code's space and zero, and whether it keeps ASCII's bytes. The code's tables would
    /// not fold into another crate.
    pub(crate) space: u8,
    zero: u8,
    extends_ascii: bool,
    nul_padded: bool,
    pub(crate) class: [u64; 4],
    digits: Digits,
    marks: [u8; 2],
}

impl Slot {
    pub(super) const NOWHERE: Self =
        Self::new(Place::word(0, Order::Big), Shown::Bytes, Code::Ascii);

    pub const fn new(place: Place, shown: Shown, code: Code) -> Self {
        Self {
            place,
            shown,
            code,
            space: code.encode(' ').expect("every code has a space"),
            zero: code.encode('0').expect("every code has digits"),
            extends_ascii: matches!(code, Code::Ascii | Code::Koi8 | Code::Koi7N0),
            nul_padded: false,
            class: [u64::MAX; 4],
            digits: Digits::BARE,
            marks: [0; 2],
        }
    }

    #[must_use]
    pub const fn nul_padded(self) -> Self {
        Self { nul_padded: true, ..self }
    }

    #[must_use]
    pub const fn with_class(self, class: [u64; 4]) -> Self {
        Self { class, ..self }
    }

    #[must_use]
    pub const fn with_digits(self, digits: Digits) -> Self {
        Self { digits, ..self }
    }

    #[must_use]
    pub const fn with_marks(self, marks: [u8; 2]) -> Self {
        Self { marks, ..self }
    }

    /// The slot of one element of an array.
    #[must_use]
    #[inline(always)]
    pub const fn element(&self, index: usize) -> Self {
        let mut element = *self;
        element.place.offset += index / self.place.run * self.place.size;
        element.place.shift -= index % self.place.run * self.place.width;
        element
    }

    /// The slot of a sub-field in its parent's value, as a big-endian `u64`.
    #[must_use]
    #[inline(always)]
    pub const fn inside(&self, parent: &Self) -> Self {
        let (shift, width) = (self.place.shift - parent.place.shift, self.place.width);
        Self { place: Place { shift, width, ..Place::word(8, Order::Big) }, ..*self }
    }

    /// The slot of a number in a single word, where that word is a little-endian `u64`.
    #[must_use]
    #[inline(always)]
    pub const fn widened(&self) -> Self {
        Self { place: Place { size: 8, order: Order::Little, ..self.place }, ..*self }
    }

    /// The bytes that hold any of the field's bits.
    #[inline(always)]
    pub(crate) const fn range(&self) -> Range<usize> {
        let Place { offset, size, order, shift, width, .. } = self.place;
        let (low, high) = (shift / 8, (shift + width).div_ceil(8));
        match order {
            Order::Big => offset + size - high..offset + size - low,
            Order::Little => offset + low..offset + high,
        }
    }

    pub(super) const fn same_bits(&self, other: &Self) -> bool {
        self.range().start == other.range().start
            && self.place.shift % 8 == other.place.shift % 8
            && self.place.width == other.place.width
    }

    /// Where a byte of a nested layout lies in the outer one.
    pub(crate) const fn outer_offset(&self, inner: usize) -> usize {
        self.range().start + if self.place.in_word { 0 } else { inner }
    }

    #[inline(always)]
    pub fn raw<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.range()]
    }

    #[inline(always)]
    pub(crate) fn raw_mut<'a>(&self, bytes: &'a mut [u8]) -> &'a mut [u8] {
        &mut bytes[self.range()]
    }

    #[inline(always)]
    pub fn bytes<'a, const N: usize>(&self, bytes: &'a [u8]) -> &'a [u8; N] {
        self.raw(bytes).try_into().expect("the type has the size of the field")
    }

    #[inline(always)]
    pub fn set_bytes(&self, bytes: &mut [u8], value: &[u8]) {
        self.raw_mut(bytes).copy_from_slice(value);
    }

    /// The field's characters, whatever they are.
    #[inline(always)]
    pub fn any_text<'a>(&self, bytes: &'a [u8]) -> TextView<'a> {
        TextView::new(self.raw(bytes), self.code, self.pad())
    }

    #[inline(always)]
    pub(crate) const fn pad(&self) -> u8 {
        if self.nul_padded { 0 } else { self.space }
    }

    pub(crate) fn found(&self, bytes: &[u8]) -> Found {
        match self.shown {
            Shown::Characters => Found::text(self.any_text(bytes).padded_chars()),
            Shown::Number if self.place.size <= 8 => Found::number(self.place.get(bytes).into(), 0),
            Shown::Number | Shown::Bytes => Found::bytes(self.raw(bytes)),
        }
    }
}
