//! Between the values of the codecs and the members of generated types.

use super::word_text::PackedText;
use crate::{CalendarDate, Date, Decimal, Text, TextView};

/// A member that holds a codec's value. The macros have made sure that it holds every one.
pub trait FromValue<V> {
    fn from_value(value: V) -> Self;
}

/// A member that gives a codec its value.
pub trait ToValue<'a, V> {
    fn to_value(&'a self) -> V;
}

macro_rules! same {
    ($($value:ty)*) => {$(
        #[doc(hidden)]
        impl FromValue<Self> for $value {
            #[inline(always)]
            fn from_value(value: Self) -> Self {
                value
            }
        }

        #[doc(hidden)]
        impl ToValue<'_, Self> for $value {
            #[inline(always)]
            fn to_value(&self) -> Self {
                *self
            }
        }
    )*};
}

same!(() bool u128 Decimal Date CalendarDate TextView<'_>);

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl FromValue<i128> for $integer {
            #[inline(always)]
            #[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss)]
            fn from_value(value: i128) -> Self {
                value as Self
            }
        }

        impl ToValue<'_, i128> for $integer {
            /// A `u128` that is too large stays too large for its field.
            #[inline(always)]
            #[allow(clippy::unnecessary_fallible_conversions, clippy::useless_conversion)]
            fn to_value(&self) -> i128 {
                i128::try_from(*self).unwrap_or(i128::MAX)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

impl<'a, const N: usize> FromValue<&'a [u8]> for &'a [u8; N] {
    #[inline(always)]
    fn from_value(bytes: &'a [u8]) -> Self {
        bytes.try_into().expect("the type has the size of the field")
    }
}

impl<const N: usize> FromValue<&[u8]> for [u8; N] {
    #[inline(always)]
    fn from_value(bytes: &[u8]) -> Self {
        *<&Self>::from_value(bytes)
    }
}

impl<'a, const N: usize> ToValue<'a, &'a [u8]> for [u8; N] {
    #[inline(always)]
    fn to_value(&'a self) -> &'a [u8] {
        self
    }
}

#[doc(hidden)]
impl<const N: usize> FromValue<TextView<'_>> for Text<N> {
    #[inline(always)]
    fn from_value(text: TextView<'_>) -> Self {
        Self::of(text)
    }
}

#[doc(hidden)]
impl<const N: usize> FromValue<PackedText<'_>> for Text<N> {
    #[inline]
    fn from_value(text: PackedText<'_>) -> Self {
        Self::of_ascii(text.padded(), text.pad())
    }
}

#[doc(hidden)]
impl<'a, const N: usize> ToValue<'a, TextView<'a>> for Text<N> {
    #[inline(always)]
    fn to_value(&'a self) -> TextView<'a> {
        self.view()
    }
}
