//! Floating-point numbers that keep their bits.
//!
//! A value is written back as it was read, even if it is a NaN, is not normalised, or has more
//! digits than an `f64`. Two values are equal if their bits are.
//!
//! ```
//! use metka::float::Ibm32;
//!
//! let gain = Ibm32::from_bits(0xC276_A000);
//! assert_eq!(gain.to_f64(), -118.625);
//! assert_eq!(Ibm32::from_f64(-118.625), Some(gain));
//! assert_eq!(Ibm32::from_f64(1e100), None);
//! ```
//!
//! With serde a value is a number. Where a number would lose some of its bits, it is a string of
//! them, such as `"0x7fc00001"`.

pub(crate) mod any;

use core::fmt;

pub(crate) use any::Float;
use metka_form::FloatFormat;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::layout::{FromValue, ToValue};

macro_rules! floats {
    ($($(#[$doc:meta])* $name:ident($bits:ty);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
        pub struct $name($bits);

        impl $name {
            /// The number with these bits, of which the highest is the sign.
            pub const fn from_bits(bits: $bits) -> Self {
                Self(bits)
            }

            /// The bits, of which the highest is the sign.
            pub const fn to_bits(self) -> $bits {
                self.0
            }

            /// The nearest number of this format, unless `number` is too large or too small for it.
            pub fn from_f64(number: f64) -> Option<Self> {
                Float::from_f64(FloatFormat::$name, number).map(Self::from_value)
            }

            /// The nearest `f64`.
            pub fn to_f64(self) -> f64 {
                self.to_value().to_f64()
            }
        }

        #[doc(hidden)]
        impl FromValue<Float> for $name {
            #[inline]
            #[allow(clippy::cast_possible_truncation, reason = "the number is of this format")]
            fn from_value(float: Float) -> Self {
                Self(float.bits as $bits)
            }
        }

        #[doc(hidden)]
        impl ToValue<'_, Float> for $name {
            #[inline]
            fn to_value(&self) -> Float {
                Float { format: FloatFormat::$name, bits: self.0.into() }
            }
        }

        impl From<$name> for f64 {
            fn from(number: $name) -> Self {
                number.to_f64()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.to_value(), f)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.to_value().serialize_bits(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Float::deserialize(FloatFormat::$name, deserializer).map(Self::from_value)
            }
        }
    )*};
}

floats! {
    /// IEEE 754 binary32: the type `f32` of a spec.
    F32(u32);
    /// IEEE 754 binary64: the type `f64` of a spec.
    F64(u64);
    /// IBM's short hexadecimal format: `ibm32`, and COBOL's `COMP-1`.
    Ibm32(u32);
    /// IBM's long hexadecimal format: `ibm64`, and COBOL's `COMP-2`.
    Ibm64(u64);
    /// VAX F: `vaxf`. A reserved operand is NaN as an `f64`.
    VaxF(u32);
    /// VAX D: `vaxd`. A reserved operand is NaN as an `f64`.
    VaxD(u64);
    /// VAX G: `vaxg`. A reserved operand is NaN as an `f64`.
    VaxG(u64);
}

macro_rules! native {
    ($($name:ident $native:ty;)*) => {$(
        impl From<$native> for $name {
            fn from(number: $native) -> Self {
                Self(number.to_bits())
            }
        }

        #[doc(hidden)]
        impl FromValue<Float> for $native {
            #[inline]
            fn from_value(float: Float) -> Self {
                Self::from_bits($name::from_value(float).0)
            }
        }

        #[doc(hidden)]
        impl ToValue<'_, Float> for $native {
            #[inline]
            fn to_value(&self) -> Float {
                $name::from(*self).to_value()
            }
        }
    )*};
}

native! {
    F32 f32;
    F64 f64;
}

impl From<F32> for f32 {
    fn from(number: F32) -> Self {
        Self::from_bits(number.0)
    }
}
