use metka::nom::Parser;
use metka::nom::multi::many0;
use metka::{Date, Decimal, ErrorKind, FieldKind, Layout, Text};
use serde_json::json;

use crate::made_up::{
    self, Address, Card, CardView, CardViewMut, Colour, Grade, Head, Long, Mode, Numbers, Point,
    Record, RecordView, Region, Survey, SurveyViewMut,
};
use crate::{message, sample};

fn with<const N: usize>(sound: &[u8; N], field: &metka::Field, held: &[u8]) -> [u8; N] {
    let mut bytes = *sound;
    bytes[field.bytes()].copy_from_slice(held);
    bytes
}

fn number(text: &str) -> Decimal {
    text.parse().unwrap()
}

#[test]
fn a_card_is_read_and_written() {
    let card = Card::from_bytes(sample::CARD).unwrap();
    assert_eq!((card.surname.to_string().as_str(), card.hours), ("LOVELACE", 160_u16));
    assert_eq!(card.paid, Date::new(1984, 2, 1).unwrap());
    assert_eq!(card.to_bytes().unwrap(), *sample::CARD);
    assert_eq!(Card::default().to_bytes().unwrap(), *b"PAY                    0000 00000       ");
}

#[test]
fn an_error_names_the_field_its_place_and_what_it_held() {
    let error = Card::from_bytes(&with(sample::CARD, &Card::HOURS, b"01X0")).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"Card.hours (columns 24-27) holds "01X0": expected 4 decimal digits"#
    );
    assert_eq!(
        (error.kind(), error.field(), error.offset()),
        (ErrorKind::Number, Some(&Card::HOURS), 23)
    );
    assert_eq!(
        message(Card::from_bytes(&with(
            sample::CARD,
            &Card::SURNAME,
            b"A\x1B[2J\x80              "
        ))),
        r#"Card.surname (columns 4-23) holds "A\u{1b}[2J\x80              ", whose character 2 is "\u{1b}": expected up to 20 characters in ascii, without controls"#
    );
    assert_eq!(
        message(Card::from_bytes(&with(sample::CARD, &Card::TAG, b"PAX"))),
        r#"Card.tag (columns 1-3) holds "PAX": expected "PAY""#
    );
    assert_eq!(message(Card::from_bytes(b"PAY")), "Card takes 40 bytes, but the input has 3");
    assert_eq!(Card::from_bytes(&[b' '; 41]).unwrap_err().kind(), ErrorKind::Length);
}

#[test]
fn an_error_in_a_nested_layout_names_both_fields() {
    let error =
        Survey::from_bytes(&with(sample::SURVEY, &Survey::CORNERS, b"010203x4")).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"Survey.corners[1] (in columns 26-33): Point.y (columns 3-4) holds "x4": expected 2 decimal digits"#
    );
    assert_eq!((error.field(), error.offset()), (Some(&Point::Y), 31));
}

#[test]
fn a_value_that_does_not_fit_is_never_cut() {
    let card = Card::from_bytes(sample::CARD).unwrap();
    assert_eq!(
        message(Card { hours: 10_000, ..card }.to_bytes()),
        "Card.hours (columns 24-27) cannot hold 10000: expected 4 decimal digits"
    );
    for surname in ["ЯН", "A\tB"] {
        let error = Card { surname: surname.parse().unwrap(), ..card }.to_bytes().unwrap_err();
        assert_eq!((error.kind(), error.field()), (ErrorKind::Character, Some(&Card::SURNAME)));
        assert!(error.reason().to_string().starts_with("cannot hold"), "{error}");
    }
    let numbers = Numbers::default();
    for leading in ["10.00", "1.234", "-10"] {
        let error = Numbers { leading: number(leading), ..numbers }.to_bytes().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Range, "{leading}");
    }
    assert!(Numbers { minus: number("-1000"), ..numbers }.to_bytes().is_err());
    assert!(Numbers { little: 1 << 23, ..numbers }.to_bytes().is_err());
    assert!(Long { digits: number("-1"), ..Long::default() }.to_bytes().is_err());
}

#[test]
fn nom_parses_a_deck() {
    let deck = [&sample::CARD[..], sample::CARD, b"PAY"].concat();
    let (rest, cards) = many0(Card::parse).parse(&deck).unwrap();
    assert_eq!((rest, cards.len()), (&b"PAY"[..], 2));
}

#[test]
fn a_view_reads_past_a_bad_field_and_borrows() {
    let bytes = with(sample::CARD, &Card::PAID, b" 85366");
    let view = CardView::new(&bytes);
    assert_eq!(view.paid().unwrap_err().kind(), ErrorKind::Date);
    assert_eq!(view.hours(), Ok(160));
    assert!(std::ptr::eq(view.surname().unwrap().as_bytes(), &raw const bytes[3..11]));
}

#[test]
fn a_view_edits_one_field_or_nothing() {
    let mut bytes = [b'?'; 40];
    let mut view = CardViewMut::new(&mut bytes);
    view.set_hours(7).unwrap();
    assert!(view.set_hours(12_345).is_err());
    assert!(view.set_surname("AЯ".parse().unwrap()).is_err());
    assert_eq!(bytes, with(&[b'?'; 40], &Card::HOURS, b"0007"));

    let mut bytes = *sample::SURVEY;
    let error = SurveyViewMut::new(&mut bytes).set_months([Some(9), None, Some(100)]).unwrap_err();
    assert_eq!((error.index(), bytes), (Some(2), *sample::SURVEY));
}

#[test]
fn numbers_are_read_and_written_in_every_notation() {
    let numbers = Numbers {
        minus: number("-12"),
        floating: number("-12"),
        leading: number("1.5"),
        trailing: number("-34"),
        zoned: number("-123"),
        zoned_first: number("123"),
        zoned_ebcdic: number("-12.5"),
        packed: number("-123.45"),
        packed_plain: 123,
        plain: -7,
        absent: None,
        big: 0x0102,
        little: -2,
    };
    assert_eq!(Numbers::from_bytes(sample::NUMBERS), Ok(numbers));
    assert_eq!(numbers.to_bytes().unwrap(), *sample::NUMBERS);

    let long = Long::from_bytes(sample::LONG).unwrap();
    assert_eq!(long.integer, 9_999_999_999_999_999_999);
    assert_eq!(long.digits.to_string(), "1234567890123456789012345678901234.5678");
    assert_eq!(long.packed.units(), 1 - 10_i128.pow(37));
}

#[test]
fn an_unusual_spelling_is_kept_and_a_wrong_one_refused() {
    let kept: [(_, &[u8], _); 8] = [
        (Numbers::MINUS, b"+ 12", 12),
        (Numbers::MINUS, b"-000", 0),
        (Numbers::FLOATING, b"0012", 12),
        (Numbers::TRAILING, b"  5 ", 5),
        (Numbers::ZONED, b" 1r", -12),
        (Numbers::ZONED, b"123", 123),
        (Numbers::PACKED, b"\x00\x10\x0F", 1),
        (Numbers::PACKED, b"\x00\x10\x0B", -1),
    ];
    for (field, held, value) in kept {
        let bytes = with(sample::NUMBERS, &field, held);
        let numbers = Numbers::from_bytes(&bytes).unwrap();
        assert_eq!(json!(numbers)[field.name()].as_f64(), Some(value.into()), "{held:?}");
        assert_eq!(numbers.to_bytes().unwrap(), bytes);
    }
    let refused: [(_, &[u8]); 9] = [
        (Numbers::MINUS, b"    "),
        (Numbers::MINUS, b"1 2 "),
        (Numbers::MINUS, b"--12"),
        (Numbers::LEADING, b"1234"),
        (Numbers::ZONED, b"A12"),
        (Numbers::PACKED, b"\x1A\x00\x0C"),
        (Numbers::PACKED, b"\x00\x00\x01"),
        (Numbers::PACKED_PLAIN, b"\x12\x3C"),
        (Numbers::PLAIN, b"-000"),
    ];
    for (field, held) in refused {
        let error = Numbers::from_bytes(&with(sample::NUMBERS, &field, held)).unwrap_err();
        assert_eq!((error.kind(), error.field()), (ErrorKind::Number, Some(&field)), "{held:?}");
    }
}

#[test]
fn a_number_moved_to_another_field_takes_its_spelling() {
    let numbers = Numbers::from_bytes(sample::NUMBERS).unwrap();
    let moved = Numbers { trailing: numbers.floating, leading: Decimal::from(2), ..numbers };
    assert_eq!(moved.to_bytes().unwrap()[8..16], *b"+200012-");
}

#[test]
fn enums_arrays_and_absent_values_are_read_in_their_code() {
    let survey = Survey {
        name: "ADA".parse().unwrap(),
        note: None,
        any: Text::from_bytes(b"\xE4\x80", metka::Code::Koi8).unwrap(),
        married: true,
        colour: Colour::Blue,
        mode: Mode::Unknown(9),
        grade: Some(Grade::Low),
        region: Region::Unknown("W".parse().unwrap()),
        months: [Some(1), None, Some(12)],
        corners: [Point { x: 1, y: 2 }, Point { x: 3, y: 4 }],
        raw: [0xDE, 0xAD],
        pairs: [[1, 2], [3, 4]],
        born: Date::new(2000, 2, 29),
        address: Address { colour: Colour::Green, unit: 10, rest: 0 },
        initials: ["A".parse().unwrap(), "B".parse().unwrap()],
    };
    assert_eq!(Survey::from_bytes(sample::SURVEY), Ok(survey));
    assert_eq!(survey.to_bytes().unwrap(), *sample::SURVEY);
    assert_eq!(
        message(Survey::from_bytes(&with(sample::SURVEY, &Survey::COLOUR, b"\xF2"))),
        r#"Survey.colour (column 14) holds "2": expected a value of `Colour`: 0, 1, 5"#
    );
}

#[test]
fn a_closed_family_refuses_an_unknown_tag() {
    let head = Head { part: "2".parse().unwrap(), id: 7, title: "AB".parse().unwrap() };
    assert_eq!(Record::from_bytes(b"H207AB"), Ok(head.into()));
    assert_eq!(
        message(Record::from_bytes(b"H407AB")),
        r#"Record.part (column 2) holds "4", the tag of no member"#
    );
    assert_eq!(RecordView::new(b"H2xxAB").description(), Some(Head::DESCRIPTION));
    assert_eq!(RecordView::new(b"X207AB").description(), None);
}

#[test]
fn fields_are_described_at_run_time() {
    let fields = Card::DESCRIPTION.fields().iter();
    assert_eq!(
        fields.map(|field| (field.name(), field.kind(), field.bytes())).collect::<Vec<_>>(),
        [
            ("tag", FieldKind::Constant, 0..3),
            ("surname", FieldKind::Text, 3..23),
            ("hours", FieldKind::Number, 23..27),
            ("paid", FieldKind::Date, 27..33),
            ("reserved", FieldKind::Reserved, 33..40),
        ]
    );
    assert_eq!(Card::SURNAME.native_in("pl"), Some("Nazwisko"));
    assert_eq!(
        (Card::HOURS.largest(), Card::DESCRIPTION.doc()),
        (Some(9999), Some("A payroll card."))
    );
    assert_eq!(Card::HOURS.check(b"PAY").unwrap_err().kind(), ErrorKind::Length);
    assert_eq!((Colour::Green.native(), Colour::from_value(5)), (Some("ЗЕЛ"), Some(Colour::Blue)));
}

#[test]
fn serde_uses_plain_values_and_fills_in_reserved_columns() {
    let card: Card =
        serde_json::from_value(json!({ "surname": "ADA", "hours": 1, "paid": "2001-01-02" }))
            .unwrap();
    assert_eq!(card.to_bytes().unwrap(), *b"PAYADA                 0001001002       ");
    assert_eq!(json!(card)["reserved"], "20202020202020");
    assert!(serde_json::from_value::<Point>(json!({ "x": 1, "y": 2, "z": 3 })).is_err());
}

#[test]
fn awkward_names_work() {
    let value = made_up::Result::from_bytes(b"7131x").unwrap();
    assert_eq!((value.size, value.r#type, value.new.index), (7, made_up::Error::Err, [3]));
    assert_eq!((made_up::Result::SIZE, made_up::Result::SIZE_FIELD.name()), (5, "size"));
    assert_eq!(made_up::ResultView::new(b"7131x").new_field(), Ok(value.new));
}
