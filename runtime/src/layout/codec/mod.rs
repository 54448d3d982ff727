//! The scalar codecs. Generated code and the interpreter both call these, so they cannot differ on
//! what a field means.
//!
//! Each struct in `metka_form` that is a variant of `Codec` implements [`Scalar`] in the file for
//! its sort of value. The interpreter does not compile until it does.
#![expect(
    clippy::inline_always,
    reason = "in generated code a codec is a constant that folds away"
)]

mod ascii;
mod binary;
mod dates;
mod digits;
mod member;
mod point;
mod radix;
mod spelt;
mod text;
mod word_text;

pub(super) use binary::value as binary_value;
pub use member::{FromValue, ToValue};
use metka_form::Variant;
#[cfg(feature = "interpret")]
pub(crate) use word_text::PackedText;

use super::slot::Slot;
use crate::Error;

/// Reads and writes one value. Both take the bytes of the whole layout, and a write that fails has
/// changed nothing.
pub trait Scalar: Variant {
    /// What is read.
    type Value<'a>;
    /// What is written.
    type Given<'a>;

    fn read<'a>(&self, slot: &Slot, bytes: &'a [u8]) -> Result<Self::Value<'a>, Error>;

    fn write(&self, slot: &Slot, bytes: &mut [u8], value: Self::Given<'_>) -> Result<(), Error>;

    /// Reads bytes that have passed the record's range check.
    #[inline(always)]
    fn read_checked<'a>(&self, slot: &Slot, bytes: &'a [u8]) -> Result<Self::Value<'a>, Error> {
        self.read(slot, bytes)
    }

    /// Writes bytes that the record's range check is about to see. It may refuse any value, since
    /// the writer then tries [`write`](Self::write).
    #[inline(always)]
    fn write_unchecked(
        &self,
        slot: &Slot,
        bytes: &mut [u8],
        value: Self::Given<'_>,
    ) -> Result<(), Error> {
        self.write(slot, bytes, value)
    }

    /// Whether the value that these bytes were read as is written as the same bytes, once it has
    /// been through JSON.
    fn is_usual(&self, _: &Slot, _: &[u8]) -> bool {
        true
    }
}

/// The calls that generated code makes. `C` is the slot's codec, and `T` the type of the member.
impl Slot {
    #[inline(always)]
    fn codec<C: Scalar>(&self) -> &C {
        C::of(&self.form.codec).expect("the macro names the slot's own codec")
    }

    #[inline(always)]
    pub fn read<'a, C: Scalar, T: FromValue<C::Value<'a>>>(
        &self,
        bytes: &'a [u8],
    ) -> Result<T, Error> {
        self.codec::<C>().read(self, bytes).map(T::from_value)
    }

    #[inline(always)]
    pub fn read_checked<'a, C: Scalar, T: FromValue<C::Value<'a>>>(
        &self,
        bytes: &'a [u8],
    ) -> Result<T, Error> {
        self.codec::<C>().read_checked(self, bytes).map(T::from_value)
    }

    #[inline(always)]
    pub fn write<'a, C: Scalar, T: ToValue<'a, C::Given<'a>>>(
        &self,
        bytes: &mut [u8],
        value: &'a T,
    ) -> Result<(), Error> {
        self.codec::<C>().write(self, bytes, value.to_value())
    }

    #[inline(always)]
    pub fn write_unchecked<'a, C: Scalar, T: ToValue<'a, C::Given<'a>>>(
        &self,
        bytes: &mut [u8],
        value: &'a T,
    ) -> Result<(), Error> {
        self.codec::<C>().write_unchecked(self, bytes, value.to_value())
    }
}
