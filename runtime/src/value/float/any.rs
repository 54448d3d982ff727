//! A floating-point number of any format, and its conversion to and from `f64`.

use core::fmt::{self, Write};

use metka_form::FloatFormat;
use serde::de::{self, Visitor};
use serde::{Deserializer, Serialize, Serializer};

use crate::value::decimal::Buffer;
use crate::value::{Invalid, InvalidValue};

/// A floating-point number of any format, with its stored bits. Two are equal if those are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Float {
    pub(crate) format: FloatFormat,
    pub(crate) bits: u64,
}

/// How a format other than IEEE's arranges the bits below its sign.
enum Arrangement {
    /// A fraction below 1, times 16 to the power of the exponent less 64.
    Ibm { fraction: u32 },
    /// A fraction from 1/2, whose first bit is not stored, times 2 to the exponent less the bias.
    Vax { fraction: u32, bias: i32 },
}

const fn arrangement(format: FloatFormat) -> Option<Arrangement> {
    Some(match format {
        FloatFormat::F32 | FloatFormat::F64 => return None,
        FloatFormat::Ibm32 => Arrangement::Ibm { fraction: 24 },
        FloatFormat::Ibm64 => Arrangement::Ibm { fraction: 56 },
        FloatFormat::VaxF => Arrangement::Vax { fraction: 23, bias: 128 },
        FloatFormat::VaxD => Arrangement::Vax { fraction: 55, bias: 128 },
        FloatFormat::VaxG => Arrangement::Vax { fraction: 52, bias: 1024 },
    })
}

/// `whole` × 2<sup>`power`</sup>. It takes two steps, since the power alone may be too small.
#[expect(clippy::cast_precision_loss, reason = "a fraction of 56 bits is rounded to the nearest")]
fn scaled(whole: u64, power: i32) -> f64 {
    let two_to = |power: i32| f64::from_bits(u64::from((1023 + power).unsigned_abs()) << 52);
    whole as f64 * two_to(power / 2) * two_to(power - power / 2)
}

/// The highest `count` bits, rounded to the nearest, or to even. That may carry into one more.
fn rounded(bits: u64, count: u32) -> u64 {
    let (kept, lost) = (bits >> (64 - count), bits << count);
    kept + u64::from(lost > 1 << 63 || (lost == 1 << 63 && kept % 2 == 1))
}

#[expect(clippy::cast_possible_truncation, reason = "each cast is of a few bits, or is asked for")]
impl Float {
    /// The bits, with the sign as the highest.
    pub const fn to_bits(self) -> u64 {
        self.bits
    }

    /// The nearest `f64`. A VAX reserved operand is NaN.
    pub fn to_f64(self) -> f64 {
        let sign = 1 << (self.format.bits() - 1);
        let parts = |fraction: u32| {
            (((self.bits & !sign) >> fraction) as i32, self.bits & ((1 << fraction) - 1))
        };
        let magnitude = match arrangement(self.format) {
            None if self.format == FloatFormat::F32 => {
                return f32::from_bits(self.bits as u32).into();
            }
            None => return f64::from_bits(self.bits),
            Some(Arrangement::Ibm { fraction }) => {
                let (exponent, digits) = parts(fraction);
                scaled(digits, 4 * (exponent - 64) - fraction.cast_signed())
            }
            Some(Arrangement::Vax { fraction, bias }) => match parts(fraction) {
                (0, _) => return if self.bits & sign == 0 { 0.0 } else { f64::NAN },
                (exponent, digits) => {
                    scaled(digits | 1 << fraction, exponent - bias - fraction.cast_signed() - 1)
                }
            },
        };
        if self.bits & sign == 0 { magnitude } else { -magnitude }
    }

    /// The nearest number of the format, unless this one is too large or too small for it.
    pub(crate) fn from_f64(format: FloatFormat, number: f64) -> Option<Self> {
        let sign = u64::from(number.is_sign_negative()) << (format.bits() - 1);
        let (stored, digits) = (number.abs().to_bits() >> 52, number.to_bits() & ((1 << 52) - 1));
        let digits = digits | u64::from(stored > 0) << 52;
        // The number is the fraction `digits`, whose first bit is set, times 2 to this power.
        let power = (stored.max(1) as i32) - 1011 - digits.leading_zeros().cast_signed();
        let digits = digits.unbounded_shl(digits.leading_zeros());
        let bits = match arrangement(format) {
            None if format == FloatFormat::F64 => number.to_bits(),
            None => {
                let short = number as f32;
                (short.classify() == number.classify() || short.is_subnormal())
                    .then(|| short.to_bits())?
                    .into()
            }
            Some(_) if !number.is_finite() => return None,
            Some(Arrangement::Ibm { .. }) if digits == 0 => sign,
            Some(Arrangement::Vax { .. }) if digits == 0 => 0,
            Some(Arrangement::Ibm { fraction }) => {
                let exponent = (power + 3).div_euclid(4);
                let digits = rounded(digits, fraction - (4 * exponent - power).unsigned_abs());
                let carry = (digits >> fraction) as i32;
                let exponent = u64::try_from(exponent + carry + 64).ok().filter(|&x| x < 128)?;
                sign | exponent << fraction | digits >> (4 * carry)
            }
            Some(Arrangement::Vax { fraction, bias }) => {
                let digits = rounded(digits, fraction + 1);
                let exponent = power + bias + (digits >> (fraction + 1)) as i32;
                let exponent =
                    u64::try_from(exponent).ok().filter(|_| (1..2 * bias).contains(&exponent))?;
                sign | exponent << fraction | digits & ((1 << fraction) - 1)
            }
        };
        Some(Self { format, bits })
    }

    /// The `f64` to show. For a short format it has no more digits than tell the number apart.
    fn shown(self) -> f64 {
        let (exact, mut text) = (self.to_f64(), Buffer::EMPTY);
        let is_short = self.format.bits() == 32 && write!(text, "{:e}", exact as f32).is_ok();
        let short = text.as_str().parse().ok().filter(|_| is_short);
        let stands_for = |number| Self::from_f64(self.format, number).map(|x| x.to_f64().to_bits());
        short.filter(|&short| stands_for(short) == Some(exact.to_bits())).unwrap_or(exact)
    }

    /// Whether the number that is shown gives these same bits.
    pub(crate) fn is_usual(self) -> bool {
        self.to_f64().is_finite() && Self::from_f64(self.format, self.shown()) == Some(self)
    }

    /// A number where that keeps the bits, and otherwise the bits.
    pub(super) fn serialize_bits<S: Serializer>(self, serializer: S) -> Result<S::Ok, S::Error> {
        match (serializer.is_human_readable(), self.format.bits()) {
            (true, _) if self.is_usual() => serializer.serialize_f64(self.shown()),
            (true, bits) => serializer.collect_str(&format_args!("0x{:01$x}", self.bits, bits / 4)),
            (false, 32) => serializer.serialize_u32(self.bits as u32),
            (false, _) => serializer.serialize_u64(self.bits),
        }
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        format: FloatFormat,
        from: D,
    ) -> Result<Self, D::Error> {
        let bits = match (from.is_human_readable(), format.bits()) {
            (true, _) => return from.deserialize_any(OfFormat(format)),
            (false, 32) => <u32 as de::Deserialize>::deserialize(from)?.into(),
            (false, _) => de::Deserialize::deserialize(from)?,
        };
        Ok(Self { format, bits })
    }
}

/// As an `f64` does with `{:?}`: `1.0`, `0.1`, `1e-30`, `NaN`.
impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.shown(), f)
    }
}

impl fmt::Debug for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A number, or the string `NaN`, `inf` or `-inf`.
impl Serialize for Float {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.to_f64().is_finite() {
            serializer.serialize_f64(self.shown())
        } else {
            serializer.collect_str(self)
        }
    }
}

struct OfFormat(FloatFormat);

#[expect(clippy::cast_precision_loss, reason = "a float is the nearest number of its format")]
impl Visitor<'_> for OfFormat {
    type Value = Float;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, or its bits as \"0x…\"")
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Float, E> {
        self.visit_f64(number as f64)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Float, E> {
        self.visit_f64(number as f64)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Float, E> {
        Float::from_f64(self.0, number).ok_or_else(|| E::custom(InvalidValue(Invalid::Float)))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Float, E> {
        let format = self.0;
        let float = if let Some(hex) = text.strip_prefix("0x") {
            let bits = u64::from_str_radix(hex, 16).ok().filter(|_| hex.len() == format.bits() / 4);
            bits.map(|bits| Float { format, bits })
        } else {
            // Digits that are too large or too small for an `f64` would parse as infinity or zero.
            let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
            let is_nonzero = mantissa.contains(|c| ('1'..='9').contains(&c));
            let is_kept = |number: &f64| !is_nonzero || (number.is_finite() && *number != 0.0);
            text.parse().ok().filter(is_kept).and_then(|number| Float::from_f64(format, number))
        };
        float.ok_or_else(|| E::custom(InvalidValue(Invalid::Float)))
    }
}
