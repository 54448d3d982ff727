//! What may be wrong with a message, and how that is said. The interpreter says the same.

use core::fmt::{self, Display};

use nom::Needed;

use crate::ErrorKind;
use crate::layout::Excerpt;
use crate::value::Hex;

/// Why an expression has no value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Problem {
    Overflow,
    DivisionByZero,
    Absent,
    Negative,
    /// In a derive, a value that turns out to be text.
    NoNumber,
}

/// What an expression gives of a part.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Bytes,
    Elements,
}

/// Each `source` is an expression, as the description has it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault<'s> {
    /// A value, and what it was expected to be.
    Value(crate::Error, &'s str),
    Short {
        needed: usize,
        found: usize,
    },
    TooMany {
        count: usize,
        least: usize,
        found: usize,
    },
    /// The bytes that should end the part are missing. There are none for LEB128.
    Unended(&'s [u8]),
    Unused(usize),
    Empty,
    Checksum {
        name: &'s str,
        over: &'s str,
        found: i128,
        computed: u64,
    },
    NoCase {
        source: &'s str,
        value: Excerpt,
    },
    Expression {
        source: &'s str,
        problem: Problem,
    },
    Depth(u8),
    Outside {
        offset: usize,
        size: usize,
    },
    Padding(Excerpt),
    NotRead,
    #[cfg(feature = "io")]
    Limit(usize),

    Room {
        needed: usize,
        found: usize,
    },
    HoldsEnd(&'s [u8]),
    Disagrees {
        source: &'s str,
        measure: Measure,
        actual: usize,
        value: i128,
    },
    Unsolved {
        source: &'s str,
        measure: Measure,
        actual: usize,
    },
    Presence {
        source: &'s str,
        is_present: bool,
    },
    WrongCase {
        source: &'s str,
        chosen: &'s str,
    },
    Until {
        source: &'s str,
        is_last: bool,
    },
    NoElements(&'s str),
}

impl Fault<'_> {
    pub(crate) const fn kind(&self) -> ErrorKind {
        match self {
            Self::Value(cause, _) => cause.kind(),
            Self::Short { .. }
            | Self::TooMany { .. }
            | Self::Unended(_)
            | Self::Unused(_)
            | Self::Empty
            | Self::Outside { .. }
            | Self::NotRead
            | Self::Room { .. } => ErrorKind::Length,
            #[cfg(feature = "io")]
            Self::Limit(_) => ErrorKind::Length,
            Self::Checksum { .. } => ErrorKind::Checksum,
            Self::NoCase { .. } => ErrorKind::Tag,
            Self::Expression { .. } => ErrorKind::Expression,
            Self::Depth(_) => ErrorKind::Depth,
            Self::Padding(_) => ErrorKind::Bits,
            Self::Unsolved { .. } => ErrorKind::Range,
            Self::HoldsEnd(_)
            | Self::Disagrees { .. }
            | Self::Presence { .. }
            | Self::WrongCase { .. }
            | Self::Until { .. }
            | Self::NoElements(_) => ErrorKind::Disagreement,
        }
    }

    /// How much more input could mend it, if any could.
    #[inline]
    pub(crate) fn needed(&self) -> Option<Needed> {
        Some(Needed::new(match *self {
            Self::Short { needed, found } => needed - found,
            Self::TooMany { count, least, found } => count.saturating_mul(least) - found,
            Self::Unended(_) => 1,
            _ => return None,
        }))
    }
}

impl Measure {
    fn of(self, number: usize) -> impl Display {
        let noun = if self == Self::Bytes { "byte" } else { "element" };
        fmt::from_fn(move |f| write!(f, "{number} {noun}{}", if number == 1 { "" } else { "s" }))
    }
}

fn these(bytes: &[u8]) -> impl Display {
    fmt::from_fn(move |f| match bytes {
        [byte] => write!(f, "the byte {byte:#04X}"),
        _ => write!(f, "the bytes {}", Hex(bytes)),
    })
}

fn left(found: usize) -> impl Display {
    fmt::from_fn(move |f| match found {
        0 => f.write_str("no bytes are left"),
        1 => f.write_str("only 1 byte is left"),
        _ => write!(f, "only {found} bytes are left"),
    })
}

impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Overflow => "gives a number that is too large",
            Self::DivisionByZero => "divides by zero",
            Self::Absent => "uses a value that is absent",
            Self::Negative => "gives a negative number",
            Self::NoNumber => "uses text as a number",
        })
    }
}

impl Display for Fault<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = |number| Measure::Bytes.of(number);
        match *self {
            Self::Value(cause, expected) => cause.reason_for(expected).fmt(f),
            Self::Short { needed, found } => {
                write!(f, "takes {}, but {}", bytes(needed), left(found))
            }
            Self::TooMany { count, least, found } => {
                let count = Measure::Elements.of(count);
                write!(f, "has {count} of at least {}, but {}", bytes(least), left(found))
            }
            Self::Unended([]) => f.write_str("has no end: expected a byte below 0x80"),
            Self::Unended(end) => write!(f, "has no end: expected {}", these(end)),
            Self::Unused(count) => {
                write!(f, "has {} left over, which no part describes", bytes(count))
            }
            Self::Empty => f.write_str("takes no bytes, but an element must take at least 1"),
            Self::Checksum { name, over, found, computed } => {
                write!(f, "holds {found:#X}: expected {computed:#X}, the {name} of `{over}`")
            }
            Self::NoCase { source, value } => {
                write!(f, "has no case for {value}, which `{source}` gives")
            }
            Self::Expression { source, problem } => {
                write!(f, "depends on `{source}`, which {problem}")
            }
            Self::Depth(limit) => {
                write!(f, "lies too deep: expected messages at most {limit} deep")
            }
            Self::Outside { offset, size } => {
                write!(f, "points to offset {offset}, but there are only {}", bytes(size))
            }
            Self::Padding(found) => write!(f, "holds {found}: expected zeros"),
            Self::NotRead => f.write_str("has no bytes, since its message was not read from any"),
            #[cfg(feature = "io")]
            Self::Limit(limit) => write!(f, "takes more than the limit of {}", bytes(limit)),
            Self::Room { needed, found } => {
                write!(f, "takes {}, but the buffer has {found}", bytes(needed))
            }
            Self::HoldsEnd(end) => {
                write!(f, "cannot be written with {}, which would end it", these(end))
            }
            Self::Disagrees { source, measure, actual, value } => {
                write!(f, "has {}, but `{source}` gives {value}", measure.of(actual))
            }
            Self::Unsolved { source, measure, actual } => {
                write!(f, "has {}, which `{source}` cannot give", measure.of(actual))
            }
            Self::Presence { source, is_present: true } => {
                write!(f, "is given, but `{source}` is false")
            }
            Self::Presence { source, is_present: false } => {
                write!(f, "is absent, but `{source}` is true")
            }
            Self::WrongCase { source, chosen } => {
                write!(f, "is not the case `{chosen}`, which `{source}` chooses")
            }
            Self::Until { source, is_last: true } => {
                write!(f, "is the last element, but `{source}` is false")
            }
            Self::Until { source, is_last: false } => {
                write!(f, "is not the last element, but `{source}` is true")
            }
            Self::NoElements(source) => {
                write!(f, "is empty: expected a last element with `{source}`")
            }
        }
    }
}
