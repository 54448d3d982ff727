//! Exact numbers with implied decimal places.

use core::cmp::Ordering;
use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};
use core::str::FromStr;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Invalid, InvalidValue};

/// A number of up to 38 digits, some of which may be decimal places.
///
/// One that was read remembers its spaces, zeros and sign, and is written back with them. They
/// count for nothing in a comparison, nor do zeros at the end of the decimal places.
///
/// ```
/// use metka::Decimal;
///
/// let wage: Decimal = "-12.50".parse()?;
/// assert_eq!((wage.units(), wage.scale()), (-1250, 2));
/// assert_eq!(wage, Decimal::new(-125, 1));
/// # Ok::<(), metka::InvalidValue>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct Decimal {
    units: i128,
    scale: u8,
    spelling: Option<Spelling>,
}

/// What a field's bytes say beyond the value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Spelling {
    /// The sort of field that it was read from. It applies only to a field of the same sort.
    pub(crate) style: [u8; 3],
    /// The spaces, zeros and signs, as that field's codec notes them.
    pub(crate) notes: [u8; 11],
}

impl Decimal {
    /// The number `units` × 10<sup>−`scale`</sup>.
    pub const fn new(units: i128, scale: u8) -> Self {
        Self { units, scale, spelling: None }
    }

    /// The digits as a whole number: −1250 for −12.50.
    pub const fn units(self) -> i128 {
        self.units
    }

    /// The decimal places: 2 for −12.50.
    pub const fn scale(self) -> u8 {
        self.scale
    }

    /// The same number with so many places, unless a digit would be lost.
    pub fn rescale(self, scale: u8) -> Option<Self> {
        let factor = || 10_i128.checked_pow(self.scale.abs_diff(scale).into());
        let units = match self.units {
            units if units == 0 || scale == self.scale => units,
            units if scale >= self.scale => units.checked_mul(factor()?)?,
            units => factor().filter(|factor| units % factor == 0).map(|factor| units / factor)?,
        };
        Some(Self::new(units, scale))
    }

    /// The number as a float, which may round it.
    #[expect(clippy::cast_precision_loss, reason = "that is what is asked for")]
    pub fn to_f64(self) -> f64 {
        self.units as f64 / (0..self.scale).fold(1.0, |power, _| power * 10.0)
    }

    /// The same number without zeros at the end of its decimal places.
    pub(crate) fn shortest(self) -> Self {
        (0..self.scale).find_map(|scale| self.rescale(scale)).unwrap_or(self)
    }

    /// The number `stored` × 10<sup>−`places`</sup>, unless it is too large or too small.
    pub(crate) fn of_places(stored: i128, places: i32) -> Option<Self> {
        match places {
            0.. => Some(Self::new(stored, places.try_into().ok()?)),
            _ if stored == 0 => Some(Self::new(0, 0)),
            _ => {
                Some(Self::new(stored.checked_mul(10_i128.checked_pow(places.unsigned_abs())?)?, 0))
            }
        }
    }

    /// The inverse of [`of_places`](Self::of_places), unless a digit would be lost.
    pub(crate) fn in_places(self, places: i32) -> Option<i128> {
        let units = self.rescale(places.max(0).try_into().ok()?)?.units;
        if places >= 0 || units == 0 {
            return Some(units);
        }
        let factor = 10_i128.checked_pow(places.unsigned_abs())?;
        (units % factor == 0).then(|| units / factor)
    }

    pub(crate) const fn spelt(self, spelling: Spelling) -> Self {
        Self { spelling: Some(spelling), ..self }
    }

    pub(crate) const fn spelling(self) -> Option<Spelling> {
        self.spelling
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Decimal {
            fn from(number: $integer) -> Self {
                Self::new(number.into(), 0)
            }
        }
    )*};
}

from_integers!(u8 u16 u32 u64 i8 i16 i32 i64 i128);

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let scale = self.scale.max(other.scale);
        // The one that overflows at the finer scale is the further from zero.
        match (self.rescale(scale), other.rescale(scale)) {
            (Some(one), Some(other)) => one.units.cmp(&other.units),
            (None, _) => self.units.cmp(&0),
            (_, None) => 0.cmp(&other.units),
        }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

impl Hash for Decimal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let shortest = self.shortest();
        (shortest.units, shortest.scale).hash(state);
    }
}

/// Room for any `Decimal` or `f64` in digits.
pub(super) struct Buffer {
    bytes: [u8; 336],
    length: usize,
}

impl Buffer {
    pub(super) const EMPTY: Self = Self { bytes: [0; _], length: 0 };

    pub(super) fn as_str(&self) -> &str {
        core::str::from_utf8(&self.bytes[..self.length]).unwrap_or_default()
    }
}

impl Write for Buffer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.length + text.len();
        self.bytes.get_mut(self.length..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.length = end;
        Ok(())
    }
}

/// With all its decimal places: `-12.50`.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut text, places) = (Buffer::EMPTY, usize::from(self.scale));
        write!(text, "{:01$}", self.units.unsigned_abs(), places + 1)?;
        if places > 0 {
            let point = text.length - places;
            text.bytes.copy_within(point..text.length, point + 1);
            (text.bytes[point], text.length) = (b'.', text.length + 1);
        }
        f.pad_integral(self.units >= 0, "", text.as_str())
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Decimal {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, places) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let push = |sum: i128, c: char| sum.checked_mul(10)?.checked_add(c.to_digit(10)?.into());
        let units = whole.chars().chain(places.chars()).try_fold(0, push);
        match (units, u8::try_from(places.len())) {
            (Some(units), Ok(scale)) if whole.len() + places.len() > 0 => {
                Ok(Self::new(if text.starts_with('-') { -units } else { units }, scale))
            }
            _ => Err(InvalidValue(Invalid::Decimal)),
        }
    }
}

/// A number in a format for people, if a float keeps all its digits. Otherwise a string.
impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        /// The largest power of ten that an `f64` holds exactly.
        const EXACT_SCALE: u8 = 22;

        let short = |units: &i64| units.unsigned_abs() < 10_u64.pow(f64::DIGITS);
        let number = i64::try_from(self.units).ok().filter(short);
        match (number.filter(|_| serializer.is_human_readable()), self.scale) {
            (Some(units), 0) => serializer.serialize_i64(units),
            (Some(_), ..=EXACT_SCALE) => serializer.serialize_f64(self.to_f64()),
            _ => serializer.collect_str(self),
        }
    }
}

/// A format's own parser rounds a fraction to a float first, so one of more than 15 digits must be
/// a string.
impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Exact)
        } else {
            deserializer.deserialize_str(Exact)
        }
    }
}

struct Exact;

impl Visitor<'_> for Exact {
    type Value = Decimal;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, or a string of one")
    }

    fn visit_i64<E>(self, number: i64) -> Result<Decimal, E> {
        Ok(number.into())
    }

    fn visit_u64<E>(self, number: u64) -> Result<Decimal, E> {
        Ok(number.into())
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Decimal, E> {
        let mut text = Buffer::EMPTY;
        write!(text, "{number}").map_err(E::custom)?;
        let decimal: Decimal = self.visit_str(text.as_str())?;
        if decimal.units.unsigned_abs() >= 10_u128.pow(f64::DIGITS) {
            return Err(E::custom("a float does not keep so many digits; give them in quotes"));
        }
        Ok(decimal)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Decimal, E> {
        let Some((digits, exponent)) = text.split_once(['e', 'E']) else {
            return text.parse().map_err(E::custom);
        };
        let Decimal { units, scale, .. } = digits.parse().map_err(E::custom)?;
        let places = exponent.parse().ok().and_then(|power| i32::from(scale).checked_sub(power));
        let number = places.and_then(|places| Decimal::of_places(units, places));
        number.ok_or_else(|| E::custom(InvalidValue(Invalid::Decimal)))
    }
}
