//! Conversions to and from the types of other crates, each behind the feature of that name.

use super::{Invalid, InvalidValue};

const OUT_OF_RANGE: InvalidValue = InvalidValue(Invalid::OutOfRange);

#[cfg(feature = "jiff")]
mod with_jiff {
    use jiff::civil;

    use super::{InvalidValue, OUT_OF_RANGE};
    use crate::{CalendarDate, Date, FieldType};

    impl From<CalendarDate> for civil::Date {
        fn from(date: CalendarDate) -> Self {
            civil::date(
                date.year().cast_signed(),
                date.month().cast_signed(),
                date.day().cast_signed(),
            )
        }
    }

    /// Fails before the year 1.
    impl TryFrom<civil::Date> for CalendarDate {
        type Error = InvalidValue;

        fn try_from(date: civil::Date) -> Result<Self, InvalidValue> {
            let (month, day) = (date.month().cast_unsigned(), date.day().cast_unsigned());
            Self::new(date.year().cast_unsigned(), month, day).ok_or(OUT_OF_RANGE)
        }
    }

    /// Fails for a date that has no [`calendar`](Date::calendar) day.
    impl TryFrom<Date> for civil::Date {
        type Error = InvalidValue;

        fn try_from(date: Date) -> Result<Self, InvalidValue> {
            date.calendar_date().map(Self::from).ok_or(OUT_OF_RANGE)
        }
    }

    /// Fails outside the years 1960 to 2999.
    impl TryFrom<civil::Date> for Date {
        type Error = InvalidValue;

        fn try_from(date: civil::Date) -> Result<Self, InvalidValue> {
            let date = CalendarDate::try_from(date)?;
            Self::new(date.year(), date.month(), date.day()).ok_or(OUT_OF_RANGE)
        }
    }

    /// A `date` with a `pattern` may be a member of this type.
    impl FieldType<CalendarDate> for civil::Date {
        const EXPECTED: &'static str = "a day that the field's pattern can write";

        fn from_stored(stored: CalendarDate) -> Option<Self> {
            Some(stored.into())
        }

        fn to_stored(value: &Self) -> Option<CalendarDate> {
            (*value).try_into().ok()
        }
    }
}

#[cfg(feature = "rust_decimal")]
mod with_rust_decimal {
    use super::{InvalidValue, OUT_OF_RANGE};
    use crate::Decimal;

    impl From<rust_decimal::Decimal> for Decimal {
        fn from(number: rust_decimal::Decimal) -> Self {
            Self::new(number.mantissa(), number.scale().try_into().unwrap_or(u8::MAX))
        }
    }

    /// Fails, and does not round, if the number has more than 96 bits or 28 decimal places.
    impl TryFrom<Decimal> for rust_decimal::Decimal {
        type Error = InvalidValue;

        fn try_from(number: Decimal) -> Result<Self, InvalidValue> {
            let exactly =
                |x: Decimal| Self::try_from_i128_with_scale(x.units(), x.scale().into()).ok();
            exactly(number).or_else(|| exactly(number.shortest())).ok_or(OUT_OF_RANGE)
        }
    }
}
