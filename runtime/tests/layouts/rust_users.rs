//! Users' own types as fields, streams of records, and the types of other crates.

use std::io::{self, Read};
use std::net::Ipv4Addr;

use metka::io::{Reader, Writer};
use metka::{ErrorKind, FieldType, Layout, Text, Word};

use crate::field_types::Pair;
use crate::message;

/// A private encoding: the Gray code of a number below 200.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Gray(u8);

impl FieldType<u8> for Gray {
    const EXPECTED: &str = "a Gray code below 200";

    fn from_stored(stored: u8) -> Option<Self> {
        Some(Self((0..8).fold(0, |number, shift| number ^ stored >> shift))).filter(|x| x.0 < 200)
    }

    fn to_stored(value: &Self) -> Option<u8> {
        (value.0 < 200).then_some(value.0 ^ value.0 >> 1)
    }
}

struct Address;

impl FieldType<u32, Ipv4Addr> for Address {
    const EXPECTED: &str = "an address";

    fn from_stored(stored: u32) -> Option<Ipv4Addr> {
        Some(stored.into())
    }

    fn to_stored(address: &Ipv4Addr) -> Option<u32> {
        Some(address.to_bits())
    }
}

struct Owned;

impl<const N: usize> FieldType<Text<N>, String> for Owned {
    const EXPECTED: &str = "a short name";

    fn from_stored(stored: Text<N>) -> Option<String> {
        Some(stored.to_string())
    }

    fn to_stored(text: &String) -> Option<Text<N>> {
        text.parse().ok()
    }
}

#[derive(Debug, Clone, PartialEq, Layout)]
struct Station {
    #[field(type = "u8")]
    angles: [Gray; 2],
    #[field(type = "u32", with = Address, optional = "zeros")]
    address: Option<Ipv4Addr>,
    #[field(type = "text", length = 4, with = Owned)]
    name: String,
}

#[test]
fn own_and_foreign_types_are_fields() {
    let bytes = *b"\x07\x0C\xC0\x00\x02\x01ADA ";
    let station = Station {
        angles: [Gray(5), Gray(8)],
        address: Some(Ipv4Addr::new(192, 0, 2, 1)),
        name: "ADA".into(),
    };
    assert_eq!(Station::from_bytes(&bytes).as_ref(), Ok(&station));
    assert_eq!(station.to_bytes(), Ok(bytes));
    assert_eq!(StationView::new(b"\0\0\0\0\0\0    ").address(), Ok(None));
    assert_eq!(
        message(Station::from_bytes(b"\x07\x80\0\0\0\0ADA ")),
        "Station.angles[1] (in columns 1-2) holds 128: expected a Gray code below 200"
    );
    assert_eq!(
        message(Station { name: "BABBAGE".into(), ..station }.to_bytes()),
        "Station.name (columns 7-10) cannot hold a value: expected a short name"
    );
}

#[test]
fn a_type_that_is_checked_against_a_spec_may_convert_its_members() {
    #[derive(Debug, PartialEq, Layout)]
    #[layout(spec = "tests/layouts/field_types.toml", name = "Twelve")]
    struct Instruction {
        operation: u8,
        address: Gray,
    }
    assert_eq!(Instruction::from_word(0o1007), Ok(Instruction { operation: 1, address: Gray(5) }));
    assert_eq!(
        Instruction { operation: 1, address: Gray(199) }.to_word().unwrap_err().kind(),
        ErrorKind::Range
    );
}

#[test]
fn an_integer_with_more_bits_than_its_word_is_refused() {
    #[derive(Debug, Layout)]
    #[layout(word = 24, numbering = "lsb0")]
    struct Three {
        #[field(bits = "23-0")]
        all: u32,
    }
    assert_eq!(Three::from_word(0xFF_FFFF).unwrap().all, 0xFF_FFFF);
    assert_eq!(
        message(Three::from_word(0x100_0000)),
        "Three has too few bits for the word 0x1000000"
    );
}

#[test]
fn errors_give_the_offset_in_the_stream() {
    let shown = |pair: Result<Pair, metka::io::Error>| {
        pair.map_or_else(|x| x.to_string(), |x| x.low.to_string())
    };
    let all: Vec<_> = Reader::new(&b"0102030X050607"[..]).records().map(shown).collect();
    assert_eq!(
        all,
        [
            "2",
            "at offset 6: Pair.low (columns 3-4) holds \"0X\": expected 2 decimal digits",
            "6",
            "at offset 12: Pair takes 4 bytes, but the input has 2"
        ]
    );

    let mut writer = Writer::new(Vec::new());
    writer.write(&Pair { high: 1, low: 2 }).unwrap();
    assert_eq!(writer.write(&Pair { high: 1, low: 200 }).unwrap_err().offset(), 6);
    assert_eq!(writer.into_inner(), b"0102");
}

#[test]
fn a_stream_that_fails_ends_its_records() {
    struct Failing;

    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }

    let mut records = Reader::new(b"010203".chain(Failing)).records::<Pair>().skip(1);
    let error = records.next().unwrap().unwrap_err();
    assert_eq!((error.offset(), io::Error::from(error).kind()), (6, io::ErrorKind::TimedOut));
    assert!(records.next().is_none());
}

#[test]
#[cfg(feature = "jiff")]
fn dates_are_those_of_jiff() {
    use jiff::civil::{Date, date};

    #[derive(Debug, Layout)]
    struct Birth {
        #[field(pattern = "dd.mm.yyyy")]
        day: Date,
    }
    assert_eq!(Birth::from_bytes(b"10.12.1815").unwrap().day, date(1815, 12, 10));
    assert_eq!(Birth { day: date(-44, 3, 15) }.to_bytes().unwrap_err().kind(), ErrorKind::Value);

    let label = metka::Date::try_from(date(1984, 2, 1)).unwrap();
    assert_eq!(
        (label.to_string(), Date::try_from(label)),
        ("1984-02-01".into(), Ok(date(1984, 2, 1)))
    );
    assert!(Date::try_from(metka::Date::default()).is_err());
}

#[test]
#[cfg(feature = "rust_decimal")]
fn numbers_are_those_of_rust_decimal() {
    let (own, other) = (metka::Decimal::new(-1250, 2), rust_decimal::Decimal::new(-1250, 2));
    assert_eq!(metka::Decimal::from(other).to_string(), "-12.50");
    assert_eq!(rust_decimal::Decimal::try_from(own).unwrap().to_string(), "-12.50");
    assert!(rust_decimal::Decimal::try_from(metka::Decimal::new(1, 29)).is_err());
}
