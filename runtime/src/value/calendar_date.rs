//! Days of the Gregorian calendar.

use core::fmt;
use core::str::FromStr;

use metka_form::days_in_month;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Invalid, InvalidValue};

/// A day of the years 1 to 9999: the value of a `date` that has a `pattern`.
///
/// ```
/// use metka::CalendarDate;
///
/// let born: CalendarDate = "1815-12-10".parse()?;
/// assert_eq!((born.year(), born.month(), born.day()), (1815, 12, 10));
/// assert_eq!(CalendarDate::new(1900, 2, 29), None);
/// # Ok::<(), metka::InvalidValue>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CalendarDate {
    year: u16,
    month: u8,
    day: u8,
}

impl CalendarDate {
    /// The date, if there is such a day. Months and days count from 1.
    pub const fn new(year: u16, month: u8, day: u8) -> Option<Self> {
        match (year, days_in_month(year, month)) {
            (1..=9999, Some(days)) if day >= 1 && day <= days => Some(Self { year, month, day }),
            _ => None,
        }
    }

    /// The year.
    pub const fn year(self) -> u16 {
        self.year
    }

    /// The month, from 1.
    pub const fn month(self) -> u8 {
        self.month
    }

    /// The day of the month, from 1.
    pub const fn day(self) -> u8 {
        self.day
    }

    /// The date of a day of the year, which counts from 1.
    #[inline]
    pub(crate) fn from_ordinal(year: u16, mut ordinal: u16) -> Option<Self> {
        let mut month = 1;
        while let Some(rest @ 1..) = ordinal.checked_sub(days_in_month(year, month)?.into()) {
            (month, ordinal) = (month + 1, rest);
        }
        Self::new(year, month, ordinal.try_into().ok()?)
    }

    /// The day of the year, from 1.
    pub(crate) fn ordinal(self) -> u16 {
        let earlier = (1..self.month).filter_map(|month| days_in_month(self.year, month));
        earlier.chain([self.day]).map(u16::from).sum()
    }
}

/// 1 January 1970, which every pattern can write.
impl Default for CalendarDate {
    fn default() -> Self {
        Self { year: 1970, month: 1, day: 1 }
    }
}

/// `YYYY-MM-DD`.
impl fmt::Display for CalendarDate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = *b"0000-00-00";
        for (digits, mut number) in
            [(0..4, self.year), (5..7, self.month.into()), (8..10, self.day.into())]
        {
            for digit in text[digits].iter_mut().rev() {
                *digit += (number % 10) as u8;
                number /= 10;
            }
        }
        f.pad(core::str::from_utf8(&text).unwrap_or_default())
    }
}

impl fmt::Debug for CalendarDate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Takes `YYYY-MM-DD`.
impl FromStr for CalendarDate {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let is_shaped = text.len() == 10
            && text
                .bytes()
                .enumerate()
                .all(|(at, x)| if at == 4 || at == 7 { x == b'-' } else { x.is_ascii_digit() });
        let parsed = || {
            Self::new(text[..4].parse().ok()?, text[5..7].parse().ok()?, text[8..].parse().ok()?)
        };
        is_shaped.then(parsed).flatten().ok_or(InvalidValue(Invalid::CalendarDate))
    }
}

impl Serialize for CalendarDate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for CalendarDate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        crate::name::deserialize(deserializer, "a date")
    }
}
