//! Parses numbers, sizes and dates that people type in arguments and plan files.

use std::num::NonZeroU64;

use crate::Date;

/// Why text cannot be parsed as the expected number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum NotANumber {
    /// The text has the wrong form. The field describes the right form, with examples.
    #[error("expected {0}")]
    Form(&'static str),
    /// The number is too large, or is 0 where 0 is not allowed.
    #[error("the number is out of range")]
    Range,
}

/// A whole number, in decimal or in hex after `0x`. As in `dd`, `K` and `M` count by 1024.
///
/// # Errors
///
/// The text is no such number, or `T` cannot hold it.
pub fn number<T: TryFrom<u64>>(text: &str) -> Result<T, NotANumber> {
    let scale = |unit: &str| match unit {
        "k" => Some((1 << 10, 1)),
        "m" => Some((1 << 20, 1)),
        _ => None,
    };
    narrow(scaled(text, scale).ok_or(NotANumber::Form("a whole number, such as 16, 0x10 or 2K"))?)
}

/// A number of bytes. As in `dd`, `K`, `M` and `G` count by 1024, and so do `KiB`, `MiB` and
/// `GiB`; `KB`, `MB` and `GB` count by 1000. A part of a byte is dropped.
///
/// # Errors
///
/// As [`number`].
pub fn bytes<T: TryFrom<u64>>(text: &str) -> Result<T, NotANumber> {
    let scale = |unit: &str| {
        let (prefix, rest) = unit.split_at_checked(1)?;
        let power = (1..).zip(["k", "m", "g", "t"]).find(|&(_, known)| known == prefix);
        match (power, rest) {
            (Some((power, _)), "" | "i" | "ib") => Some((1024_u128.pow(power), 1)),
            (Some((power, _)), "b") => Some((1000_u128.pow(power), 1)),
            _ => (unit == "b").then_some((1, 1)),
        }
    };
    let form = NotANumber::Form("a number of bytes, such as 2048, 0x800, 2K, 1.5M, 10MB or 10MiB");
    narrow(scaled(text, scale).ok_or(form)?)
}

/// As [`bytes`], for a size that cannot be 0.
///
/// # Errors
///
/// As [`number`].
pub fn nonzero_bytes<T: TryFrom<u64>>(text: &str) -> Result<T, NotANumber> {
    narrow(bytes::<NonZeroU64>(text)?.get().into())
}

/// A length of tape in whole metres, given in metres or in feet.
///
/// # Errors
///
/// As [`number`].
pub fn metres(text: &str) -> Result<u32, NotANumber> {
    let scale = |unit: &str| match unit {
        "m" | "м" => Some((1, 1)),
        "ft" => Some((3048, 10_000)),
        _ => None,
    };
    narrow(scaled(text, scale).ok_or(NotANumber::Form("a length, such as 720, 720m or 2400ft"))?)
}

/// Parses a whole number, or a decimal number with a unit. `scale` gives the unit's multiplier as a
/// numerator and a denominator.
fn scaled(text: &str, scale: impl Fn(&str) -> Option<(u128, u128)>) -> Option<u128> {
    let text = text.trim().to_lowercase();
    if let Some(number) = whole(&text) {
        return Some(number);
    }
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic)?);
    let (units, fraction) = digits.trim_end().split_once('.').unwrap_or((digits.trim_end(), ""));
    let (times, over) = scale(unit)?;
    let number: u128 = format!("{units}{fraction}").parse().ok()?;
    let places = 10_u128.checked_pow(u32::try_from(fraction.len()).ok()?)?;
    Some(number.saturating_mul(times) / places / over)
}

fn whole(text: &str) -> Option<u128> {
    text.strip_prefix("0x").map_or_else(|| text.parse(), |hex| u128::from_str_radix(hex, 16)).ok()
}

fn narrow<T: TryFrom<u64>>(number: u128) -> Result<T, NotANumber> {
    u64::try_from(number).ok().and_then(|number| T::try_from(number).ok()).ok_or(NotANumber::Range)
}

/// Returns a warning if `date` was typed as six digits, which people mistake for ddmmyy or yymmdd.
pub fn date_warning(typed: &str, date: Date) -> Option<String> {
    typed.bytes().all(|byte| byte.is_ascii_digit()).then(|| {
        let never = if date.is_never() { " (as an expiry date, never)" } else { "" };
        format!(
            "{typed} is read as cyyddd (century, year, day of the year), which is {date}{never}; \
             type a date as YYYY-MM-DD"
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_count_as_in_dd() {
        let typed =
            ["80", "0x10", "0X1b", "2K", "2k", "1.5M", "720m", "10MB", "10 MiB", "1kB", "3G", "5B"];
        let sizes = [
            80,
            16,
            27,
            2048,
            2048,
            1_572_864,
            754_974_720,
            10_000_000,
            10_485_760,
            1000,
            3 << 30,
            5,
        ];
        assert_eq!(typed.map(bytes::<u64>), sizes.map(Ok));
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        for typed in ["", "K", "1,5M", "1,000", "1.5", "-1", "1e3", "10X", "1.2.3K", "0x", "2КБ"]
        {
            assert!(matches!(bytes::<u64>(typed), Err(NotANumber::Form(_))), "{typed}");
        }
        assert_eq!(bytes::<u64>("99999999999T"), Err(NotANumber::Range));
        assert_eq!(number::<u8>("0x100"), Err(NotANumber::Range));
    }

    #[test]
    fn a_count_takes_no_unit_of_bytes() {
        assert_eq!(["16", "0x10", "2K", "1M"].map(number::<u32>), [16, 16, 2048, 1 << 20].map(Ok));
        assert!(matches!(number::<u32>("2KB"), Err(NotANumber::Form(_))));
    }

    #[test]
    fn reels_are_in_metres_or_feet() {
        assert_eq!(["720", "720m", "720 M", "2400ft"].map(metres), [720, 720, 720, 731].map(Ok));
    }
}
