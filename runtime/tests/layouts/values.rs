use std::collections::HashSet;

use metka::{Code, Date, Decimal, Text};
use serde_json::json;

use crate::message;

fn date(text: &str) -> Option<Date> {
    text.parse().ok()
}

#[test]
fn dates_agree_with_a_calendar_library() {
    let first = jiff::civil::date(1960, 1, 1);
    for day in first.series(jiff::Span::new().days(1)).take_while(|day| day.year() < 2105) {
        let parts =
            (day.year().cast_unsigned(), day.month().cast_unsigned(), day.day().cast_unsigned());
        let century = [" ", "0", "1"][usize::from(parts.0 / 100 - 19)];
        let stored = date(&format!("{century}{}", day.strftime("%y%j"))).unwrap();
        assert_eq!(Date::new(parts.0, parts.1, parts.2), Some(stored));
        assert_eq!((stored.calendar(), stored.to_string()), (Some(parts), day.to_string()));
        assert_eq!(
            stored.without_century().and_then(Date::calendar),
            (parts.0 < 2060).then_some(parts)
        );
    }
}

#[test]
fn special_and_impossible_dates() {
    assert!(date(" 00000").unwrap().is_none() && date("000000").unwrap().is_none());
    assert!(date(" 99365").unwrap().is_never() && date(" 99366").unwrap().is_never());
    assert_eq!(date(" 99366").unwrap().calendar(), None);
    for text in [
        " 85366",
        "100366",
        " 84000",
        " 84367",
        "X84001",
        "1959-12-31",
        "2001-02-29",
        "2001-00-01",
        "Я1234",
    ] {
        assert_eq!(date(text), None, "{text}");
    }
    assert_eq!(
        json!([date(" 84032"), date(" 05001"), date(" 00000")]),
        json!(["1984-02-01", " 05001", "none"])
    );
}

#[test]
fn text_is_the_same_in_any_code() {
    let text = |bytes, code| Text::<4>::from_bytes(bytes, code).unwrap();
    let spellings =
        [text(b"A$", Code::Ascii), text(b"A$ ", Code::Koi8), text(b"\xC1\x5B", Code::Ebcdic037)];
    assert_eq!(spellings.iter().collect::<HashSet<_>>().len(), 1);
    assert!(spellings.iter().all(|text| *text == "A$" && *text != "A"));
    assert_eq!(
        format!("{:>4}|{:<3}|", spellings[0], text(b"\x80", Code::Ascii)),
        "  A$|\u{FFFD}  |"
    );
    assert_eq!(
        message(Text::<2>::new("ABC")),
        "the text has 3 characters, and there is room for 2"
    );
    assert_eq!(
        message(Text::<2>::new("A中")),
        "no character code has '中' with the rest of the text"
    );
}

#[test]
fn decimals_compare_by_value_and_keep_their_digits() {
    let number = |text: &str| text.parse::<Decimal>().unwrap();
    assert_eq!(["1.50", "1.5", "+01.500"].map(number).iter().collect::<HashSet<_>>().len(), 1);
    assert!(number("-0.01") < number("0") && Decimal::new(i128::MAX, 0) > Decimal::new(1, 38));
    assert_eq!(format!("{} {:>6}", Decimal::new(-5, 3), number(".5")), "-0.005    0.5");
    assert_eq!((number("1.25").rescale(1), number("1.20").rescale(1)), (None, Some(number("1.2"))));
    let long = "1234567890123456.7";
    assert_eq!(json!(["7", "0.10", long].map(number)), json!([7, 0.1, long]));
    assert!(serde_json::from_str::<Decimal>(long).is_err());
    assert!(
        ["", "-", ".", "1e3", "1.2.3", " 1"].iter().all(|text| text.parse::<Decimal>().is_err())
    );
}
