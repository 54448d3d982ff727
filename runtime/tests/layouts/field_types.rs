//! The types of `field_types.toml`: values worked out by hand, and what holds for any bytes.

use metka::float::{F32, F64, Ibm32};
use metka::interpret::{Codec, Row, Source, Spec, Value};
use metka::{CalendarDate, Code, Decimal, ErrorKind, Layout, Word};
use serde_json::json;

use crate::agreement::agrees;
use crate::message;

metka::layouts!("tests/layouts/field_types.toml");

pub(crate) const BINARY: &[u8; 50] = b"\x7FELF\x01\x02\xFF\xFF\xFE\x1E\xFB\xFF\xFF\x07\xFE\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xC0\x00\x00\x00\x00\x00\x00\x00\x00\xFF\xFF,\x01\x01\xFF\xD4\xFE";
pub(crate) const FLOATS: &[u8; 52] = b"=\xCC\xCC\xCD/0\xB7\xB3\xA7\xC9\xBA\x81\xC2v\xA0\x00A2C\xF6\xA8\x88Z0\x80@\x00\x00 \xC1\x00\x00\x00\x00\x00\x00\x10@\x00\x00\x00\x00\x00\x00?\xC0\x00\x00\xFF\xFF\xFF\xFF";
pub(crate) const PRINTED: &[u8; 66] = b"0000644\x0000ff1F-12     -12.50@\xF1K\xF5\xC5N\xF0\xF3@\x12<1815121001-FEB-8400000-1\x01\x0A\x05";
pub(crate) const TEXTS: &[u8; 44] = b"A\x004\xD8\x1E\xDD\x00\x00\x04/\x04O\x00 \x00 n\xC3\xA9\xE2\x82\xACa\xFF  5 \x80J|\xA1\xC5\x81\xC3\xB3d\xC5\xBA Yz\x7Fh";
pub(crate) const DEC36: &[u8; 25] =
    b"\x93:\xE2\x00\x00\x91\x97f\xCD\x0EB\x00\x00\x00\x00\xFF\xFF\xC0\x00\x05\xE0\x00\x00 \x00";
pub(crate) const DEFAULTS: &[u8; 41] =
    b"\x030150  \xD2\xEE\xEC \xC2\x76\xA0\x001984-02-01-1\xBE\xEF11\0\x09\xFF\xFF\0\0\0\0  ";

pub(crate) fn codec(name: &str) -> Codec {
    let source = Source::new("field_types.toml", include_str!("field_types.toml"));
    Codec::new(&Spec::parse(&source).unwrap(), name).unwrap()
}

fn json_of(name: &str, bytes: &[u8]) -> serde_json::Value {
    codec(name).decode(bytes).unwrap().to_json()
}

macro_rules! agree {
    ($($test:ident: $layout:ident = $sound:expr;)*) => {$(
        #[test]
        fn $test() {
            agrees::<$layout>(&codec(stringify!($layout)), $sound);
        }
    )*};
}

agree! {
    binary_numbers_agree: Binary = BINARY;
    floats_agree: Floats = FLOATS;
    printed_numbers_and_dates_agree: Printed = PRINTED;
    texts_agree: Texts = TEXTS;
    absent_values_and_kept_columns_agree: Defaults = DEFAULTS;
    overlays_agree: Redefined = b"N1234";
    branches_agree: Instruction = &0xFEB5_0CE3_u32.to_le_bytes();
    jumps_agree: Instruction = &0xFF1F_F0EF_u32.to_le_bytes();
    long_words_agree: Dec36 = DEC36;
    decimal_digits_in_a_word_agree: Clock = &[0x36, 0x50, 0x23, 0x59];
    short_words_agree: Twelve = &[0xA5, 0x53];
    tar_headers_agree: Tar = &crate::other_tools::tar_header();
}

#[test]
fn binary_numbers() {
    let wanted = json!({
        "count": 513, "drift": -2, "price": -12.5, "people": 7000,
        "id": "340282366920938463463374607431768211454", "balance": "-1180591620717411303424",
        "levels": [-1, 300], "is_set": true, "slope": "going down", "offset": { "Unknown": -300 },
    });
    assert_eq!(json_of("Binary", BINARY), wanted);
    let value = Binary::from_bytes(BINARY).unwrap();
    assert_eq!(
        (value.id, value.balance, value.offset),
        (u128::MAX - 1, -1 << 70, Offset::Unknown(-300))
    );
    assert_eq!(
        (Slope::SteeplyUp.label(), Slope::Down.name(), Slope::Down.value()),
        ("steeply up", "Down", -1)
    );

    assert_eq!(
        message(Binary { people: 7500.into(), ..value }.to_bytes()),
        "Binary.people (column 14) cannot hold 7500: expected a multiple of 1000 from 0 to 255000"
    );
    assert_eq!(
        Binary { balance: 1 << 95, ..value }.to_bytes().unwrap_err().kind(),
        ErrorKind::Range
    );
    assert_eq!(
        message(Binary::from_bytes(&[b"\x7FELG", &BINARY[4..]].concat())),
        "Binary.constant (columns 1-4) holds the bytes 7f454c47: expected the bytes 7f454c46"
    );
}

#[test]
fn decimal_digits_of_four_bits() {
    let clock = Clock::from_word(0x3650_2359).unwrap();
    assert_eq!((clock.day, clock.time), (365, [23, 59]));
    assert_eq!(Clock { day: 1000, ..clock }.to_word().unwrap_err().kind(), ErrorKind::Range);
    assert_eq!(
        message(Clock::from_word(0x3A50_2359)),
        "Clock.day (bits 31-20) holds 0x3A5: expected 3 decimal digits of four bits"
    );
}

#[test]
fn floats_keep_their_bits() {
    let wanted = json!({
        "single": 0.1, "double": -2.5e-300, "short": -118.625, "long": std::f64::consts::PI,
        "f": 1.0, "d": -2.5, "g": 1.0, "gains": [1.5, null],
    });
    assert_eq!(json_of("Floats", FLOATS), wanted);

    // A NaN with a payload, and a number that is not normalised.
    let (single, short) = (F32::from_bits(0x7FC0_0001), Ibm32::from_bits(0x4200_1000));
    let odd = Floats { single, short, double: F64::from(-0.0), ..Floats::default() };
    let json = json_of("Floats", &odd.to_bytes().unwrap());
    assert_eq!(json["single"], json!({ "$raw": "7fc00001", "value": "NaN" }));
    assert_eq!(json["short"], json!({ "$raw": "42001000", "value": 0.0625 }));
    assert_eq!(serde_json::to_value(odd).unwrap()["single"], "0x7fc00001");
    assert_eq!(codec("Floats").encode(&json).unwrap(), odd.to_bytes().unwrap());

    let mut too_large = wanted;
    too_large["f"] = json!(1e39);
    assert_eq!(
        message(codec("Floats").encode(&too_large)),
        "Floats.f (columns 25-28) cannot hold 1e+39: expected a number in the range of the format, or its bits as \"0x…\""
    );
}

#[test]
fn printed_numbers_and_dates() {
    let value = Printed::from_bytes(PRINTED).unwrap();
    let numbers = [value.mode, value.size, value.left, value.amount, value.mass, value.thousands];
    assert_eq!(numbers.map(|x| x.to_string()), ["420", "255", "-12", "-12.50", "1500", "123000"]);
    assert_eq!((value.flags, value.slope, value.tally), (0x1F, Slope::Down, 105));
    let dates = [Some(value.born), value.paid, value.due];
    assert_eq!(dates, [CalendarDate::new(1815, 12, 10), CalendarDate::new(1984, 2, 1), None]);

    let mut bytes = *PRINTED;
    let mut view = PrintedViewMut::new(&mut bytes);
    view.set_mode(0o755.into()).unwrap();
    view.set_size(0xABC.into()).unwrap();
    view.set_left(7.into()).unwrap();
    view.set_amount(Decimal::new(5, 1)).unwrap();
    view.set_due(CalendarDate::new(2000, 12, 31)).unwrap();
    assert_eq!(
        message(view.set_paid(CalendarDate::new(1959, 1, 1))),
        "Printed.paid (columns 48-56) cannot hold 1959-01-01: expected a date written dd-mmm-yy, from 1960 to 2059, or spaces"
    );
    assert_eq!(&bytes[..28], b"0000755\x000abc1F7         0.50");
    assert_eq!(&bytes[47..61], b"01-FEB-8400366");

    bytes[Printed::BORN.bytes()].copy_from_slice(b"19000229");
    assert_eq!(Printed::from_bytes(&bytes).unwrap_err().kind(), ErrorKind::Date);
}

#[test]
fn texts() {
    let wanted = json!({
        "wide": "A𝄞", "wider": "Яя", "narrow": "né€", "any": "a\u{F7FF}", "western": "5 €",
        "german": "Ä§ß", "town": "Lodz", "names": "SWAP.1",
    });
    assert_eq!(json_of("Texts", TEXTS), wanted);
    let view = TextsView::new(TEXTS);
    assert_eq!(
        (view.narrow().unwrap().as_str(), view.wide().unwrap().as_str()),
        (Some("né€"), None)
    );

    // No character is ever cut in two.
    let mut bytes = *TEXTS;
    let mut view = TextsViewMut::new(&mut bytes);
    assert_eq!(view.set_narrow("abcd€".parse().unwrap()).unwrap_err().kind(), ErrorKind::Range);
    assert_eq!(view.set_names("swap".parse().unwrap()).unwrap_err().kind(), ErrorKind::Character);
    assert_eq!(bytes, *TEXTS);
    assert_eq!(
        message(codec("Pair").in_code(Code::Utf16Le)),
        "Pair.high cannot be in utf-16le, which is only for text"
    );
}

#[test]
fn defaults_fill_a_new_record() {
    assert_eq!(Defaults::default().to_bytes().unwrap(), *DEFAULTS);
    assert_eq!(serde_json::from_str::<Defaults>("{}").unwrap(), Defaults::default());
    assert_eq!(codec("Defaults").encode(&json!({})).unwrap(), DEFAULTS);
    let absent = codec("Defaults").encode(&json!({ "next": null })).unwrap();
    assert_eq!(absent[Defaults::NEXT.bytes()], [0, 0]);
}

#[test]
fn a_value_that_would_be_read_as_absent_is_refused() {
    let refusal = "Defaults.last (columns 34-35) cannot hold 65535: expected a number from 0 to 65535; all ones mean no value";
    let mut bytes = *DEFAULTS;
    let mut view = DefaultsViewMut::new(&mut bytes);
    view.set_last(Some(7)).unwrap();
    assert_eq!(message(view.set_last(Some(u16::MAX))), refusal);
    assert_eq!(view.view().last(), Ok(Some(7)));
    assert_eq!(
        message(Defaults { last: Some(u16::MAX), ..Defaults::default() }.to_bytes()),
        refusal
    );
    assert_eq!(message(codec("Defaults").encode(&json!({ "last": 65535 }))), refusal);
}

#[test]
fn an_overlay_that_fails_is_no_error_of_the_record() {
    assert_eq!(RedefinedView::new(b"N1234").pair(), Ok(Pair { high: 12, low: 34 }));
    assert_eq!(Redefined::from_bytes(b"T12AB").unwrap().body, "12AB");
    assert_eq!(RedefinedView::new(b"T12AB").number().unwrap_err().kind(), ErrorKind::Number);

    let (codec, mut row) = (codec("Redefined"), Row::default());
    codec.read_row(b"T12AB", &mut row);
    assert_eq!(codec.columns(), ["kind", "body", "number", "pair.high", "pair.low", "whole"]);
    let cells: Vec<_> = row.values().skip(2).collect();
    assert_eq!(
        cells,
        [Value::Absent, Value::Integer(12), Value::Absent, Value::Integer(0x54_3132_4142)]
    );
    assert!(row.errors().is_empty());

    assert_eq!(codec.encode(&json!({ "kind": "N", "number": 7 })).unwrap(), b"N0007");
    assert_eq!(
        message(codec.encode(&json!({ "number": 7 }))),
        "Redefined lacks a value for `kind`"
    );
    let mut bytes = *b"N    ";
    RedefinedViewMut::new(&mut bytes).set_number(7).unwrap();
    assert_eq!(&bytes, b"N0007");
}

#[test]
fn words_that_do_not_fill_their_bytes() {
    let wanted = json!({
        "name": "DSKB", "text": "Hello!", "halves": [-1, 5], "slope": "going down", "address": 0o1000,
        "rest": [0, 0, 0, 0, 0],
    });
    assert_eq!(json_of("Dec36", DEC36), wanted);
    assert_eq!(Dec36View::new(DEC36).all(), 0o7000_0000_1000);

    // The spare bits of the bytes lie above the word.
    let word = Twelve::from_bytes(&[0xA5, 0x53]).unwrap();
    assert_eq!(word, Twelve { operation: 5, address: 0x55, rest: 0x3000 });
    assert_eq!(Twelve { rest: 0, ..word }.to_word(), Ok(0o5125));
}
