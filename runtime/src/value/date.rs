//! Dates as labels write them.

use core::fmt;
use core::str::FromStr;

use metka_form::days_in_month;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{CalendarDate, Invalid, InvalidValue};

/// A date written `cyyddd`: a century, a year in it and a day in that year.
///
/// The century is a space, or a digit that counts from the year 2000. Systems went on writing a
/// space after 1999, so with a space the years run from 1960 to 2059. The spelling is kept: two
/// spellings of one day are not equal, but their [`calendar`](Self::calendar) days are.
///
/// ```
/// use metka::Date;
///
/// let date: Date = " 84032".parse()?;
/// assert_eq!(date.calendar(), Some((1984, 2, 1)));
/// assert_eq!(date.to_string(), "1984-02-01");
/// # Ok::<(), metka::InvalidValue>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C, align(4))]
pub struct Date {
    /// A digit, or `NO_CENTURY`.
    century: u8,
    year: u8,
    day: u16,
}

const NO_CENTURY: u8 = 10;
/// The first of the hundred years that a space stands for.
const WINDOW: u16 = 1960;

/// The year from 1960 to 2059 that ends in these two digits.
#[inline]
pub(crate) const fn year_in_window(digits: u16) -> u16 {
    WINDOW + (digits + 100 - WINDOW % 100) % 100
}

impl Date {
    pub(crate) const LENGTH: usize = 6;

    /// No date: ` 00000`.
    pub const NONE: Self = Self { century: NO_CENTURY, year: 0, day: 0 };

    /// The expiry date of a file that is kept for good: ` 99365`.
    pub const NEVER: Self = Self { century: NO_CENTURY, year: 99, day: 365 };

    /// A day from 1960 to 2999. From 2000 on it is written with its century.
    pub fn new(year: u16, month: u8, day: u8) -> Option<Self> {
        let century = match year {
            WINDOW..2000 => NO_CENTURY,
            2000..3000 => u8::try_from(year / 100 - 20).ok()?,
            _ => return None,
        };
        Some(Self {
            century,
            year: (year % 100) as u8,
            day: CalendarDate::new(year, month, day)?.ordinal(),
        })
    }

    #[inline]
    pub(crate) fn from_parts(century: Option<u8>, year: u8, day: u16) -> Option<Self> {
        let date = Self { century: century.unwrap_or(NO_CENTURY), year, day };
        ((1..=365).contains(&day) || date.is_none() || date.is_day_366()).then_some(date)
    }

    #[cold]
    fn is_day_366(self) -> bool {
        self.day == 366 && (days_in_month(self.year(), 2) == Some(29) || self.is_never())
    }

    /// The century, and `yyddd`.
    #[inline]
    pub(crate) fn parts(self) -> (Option<u8>, u32) {
        let century = self.has_century().then_some(self.century);
        (century, u32::from(self.year) * 1000 + u32::from(self.day))
    }

    #[inline]
    fn year(self) -> u16 {
        let year = u16::from(self.year);
        match self.century {
            NO_CENTURY => year_in_window(year),
            century => 2000 + u16::from(century) * 100 + year,
        }
    }

    /// Whether the year and the day are both zero.
    #[inline]
    pub const fn is_none(self) -> bool {
        self.year == 0 && self.day == 0
    }

    /// Whether it is 99365 or 99366, which as an expiry date mean "never".
    #[inline]
    pub const fn is_never(self) -> bool {
        matches!(self, Self { century: NO_CENTURY | 0, year: 99, day: 365 | 366 })
    }

    /// Whether a digit rather than a space comes first.
    #[inline]
    pub const fn has_century(self) -> bool {
        self.century != NO_CENTURY
    }

    /// The same day with a space first, as GOST 25752-83 and BN-85/3104-05 require. There is none
    /// after 2059.
    pub fn without_century(self) -> Option<Self> {
        let short = Self { century: NO_CENTURY, ..self };
        (self.is_none() || short.year() == self.year()).then_some(short)
    }

    /// The year, the month and the day. There are none for [`NONE`](Self::NONE) and for 99366.
    pub fn calendar(self) -> Option<(u16, u8, u8)> {
        self.calendar_date().map(|date| (date.year(), date.month(), date.day()))
    }

    #[inline]
    pub(super) fn calendar_date(self) -> Option<CalendarDate> {
        CalendarDate::from_ordinal(self.year(), self.day)
    }

    fn stored(self) -> impl fmt::Display {
        let (century, number) = self.parts();
        let century = century.map_or(' ', |digit| char::from(b'0' + digit));
        fmt::from_fn(move |f| write!(f, "{century}{number:05}"))
    }
}

impl Default for Date {
    fn default() -> Self {
        Self::NONE
    }
}

/// `YYYY-MM-DD`, or `none`, or `never` for 99366.
impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.calendar_date() {
            Some(date) => date.fmt(f),
            None => f.pad(if self.is_none() { "none" } else { "never" }),
        }
    }
}

impl fmt::Debug for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Date(\"{}\")", self.stored())
    }
}

/// Takes `YYYY-MM-DD`, `none` or `never` in any case, or the six stored characters.
impl FromStr for Date {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let number = |digits: &[u8]| {
            let push =
                |sum: u16, x: &u8| x.is_ascii_digit().then(|| sum * 10 + u16::from(x - b'0'));
            digits.iter().try_fold(0, push)
        };
        let small = |digits: &[u8]| u8::try_from(number(digits)?).ok();
        let parsed = || match *text.as_bytes() {
            _ if text.eq_ignore_ascii_case("none") => Some(Self::NONE),
            _ if text.eq_ignore_ascii_case("never") => Some(Self::NEVER),
            _ if let Ok(date) = text.parse::<CalendarDate>() => {
                Self::new(date.year(), date.month(), date.day())
            }
            [century, y0, y1, ref day @ ..] if text.len() == Self::LENGTH => {
                let century = if century == b' ' { None } else { Some(small(&[century])?) };
                Self::from_parts(century, small(&[y0, y1])?, number(day)?)
            }
            _ => None,
        };
        parsed().ok_or(InvalidValue(Invalid::Date))
    }
}

/// `YYYY-MM-DD` or `none` where that is read back to the same spelling, else the stored characters.
impl Serialize for Date {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let usual = self.calendar().and_then(|(year, month, day)| Self::new(year, month, day));
        if usual.unwrap_or(Self::NONE) == *self {
            serializer.collect_str(self)
        } else {
            serializer.collect_str(&self.stored())
        }
    }
}

impl<'de> Deserialize<'de> for Date {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        crate::name::deserialize(deserializer, "a date")
    }
}
