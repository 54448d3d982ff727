use metka::interpret::{Codec, Raw, Row};
use metka::{Code, ErrorKind};
use serde_json::json;

use crate::{codec, message, sample};

fn row(codec: &Codec, record: &[u8]) -> (String, Vec<String>) {
    let mut row = Row::default();
    codec.read_row(sample::CARD, &mut row);
    codec.read_row(record, &mut row);
    let cells: Vec<_> = row.values().map(|value| value.to_string()).collect();
    (cells.join("|"), row.errors().iter().map(ToString::to_string).collect())
}

#[test]
fn each_field_has_its_position_native_name_raw_form_and_meaning() {
    let codec = codec("Status");
    let decoded = codec.decode(sample::STATUS).unwrap();
    let lines = decoded.fields.iter().map(|field| {
        let native = field.natives.first().map_or("", |native| &native.name);
        let name = format!("{}{} {native}", "  ".repeat(field.depth), field.path);
        let value = field.value.as_ref().unwrap();
        format!("{name:20} {:12} {:?} {} = {value}\n", field.position, field.bytes, field.raw)
    });
    insta::assert_snapshot!(lines.collect::<String>());
}

#[test]
fn raw_text_has_a_character_for_every_byte() {
    let codec = Codec::builtin("Vol1").unwrap();
    for (last, shown) in [(b' ', ' '), (0, '\0'), (0xFF, '\u{F7FF}')] {
        let mut label = *format!("{:79}3", "VOL1AB").as_bytes().as_array::<80>().unwrap();
        label[9] = last;
        let decoded = codec.decode(&label).unwrap();
        let volume = decoded.fields.iter().find(|field| field.bytes == (4..10)).unwrap();
        assert_eq!(volume.raw, Raw::Text(format!("AB   {shown}")));
    }
}

#[test]
fn encode_takes_names_native_names_values_and_sub_fields() {
    let address = codec("Address");
    for colour in [json!("Green"), json!("ЗЕЛ"), json!(1)] {
        assert_eq!(address.encode(&json!({ "colour": colour, "unit": 2 })).unwrap(), [0, 0x12]);
    }
    let status = codec("Status");
    let mut value = status.decode(sample::STATUS).unwrap().to_json();
    value["waits"] = json!(false);
    assert_eq!(status.encode(&value).unwrap()[1..3], [0x02, 0x0C]);
    value.as_object_mut().unwrap().remove("driver");
    assert_eq!(status.encode(&value).unwrap()[1..3], [0x02, 0x00]);
    let order = json!({ "Move": { "kind": "Green", "steps": 3 } });
    assert_eq!(codec("Order").encode(&order).unwrap(), [0x23]);
}

#[test]
fn encode_says_what_is_wrong_with_its_input() {
    let card = |key: &str, value| {
        let mut card = json!({ "surname": "A", "hours": 1, "paid": "none" });
        card[key] = value;
        ("Card", card)
    };
    let cases = [
        card("huors", json!(1)),
        card("hours", json!(10_000)),
        card("hours", json!(-1)),
        card("hours", json!(1.5)),
        card("hours", json!([1])),
        card("surname", json!("ABCDEFGHIJKLMNOPQRSTU")),
        card("surname", json!("A€\u{1b}")),
        card("surname", json!(7)),
        card("paid", json!("1984-02-30")),
        card("tag", json!("PAX")),
        card("reserved", json!("00")),
        ("Card", json!({ "hours": 1 })),
        ("Card", json!([])),
        ("Address", json!({ "colour": "Gren", "unit": 0 })),
        ("Address", json!({ "colour": 2, "unit": 0 })),
        ("Order", json!({ "steps": 1, "kind": 1 })),
        ("Order", json!({ "Mov": {} })),
        ("Line", json!({ "id": 1, "orders": [] })),
        ("Line", json!({ "id": 1, "orders": [{ "Unknown": "ff" }, { "Move": { "steps": 16 } }] })),
    ];
    let messages = cases.map(|(name, value)| message(codec(name).encode(&value)));
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn a_table_spreads_out_arrays_and_nested_layouts() {
    let survey = codec("Survey");
    assert_eq!(
        survey.columns().join(" "),
        "name note any married colour mode grade region months[0] months[1] months[2] \
         corners[0].x corners[0].y corners[1].x corners[1].y raw pairs[0] pairs[1] born \
         address.colour address.unit initials[0] initials[1]"
    );
    let cells =
        "ADA||Д\u{F780}|true|Blue|9|Low|W|1||12|1|2|3|4|dead|0102|0304|2000-02-29|Green|10|A|B";
    assert_eq!(row(&survey, sample::SURVEY), (cells.to_owned(), vec![]));
}

#[test]
fn the_members_of_a_family_share_columns_of_one_name() {
    let record = codec("Record");
    assert_eq!(
        record.columns()[..6],
        ["_layout", "part", "id", "title", "orders[0]._layout", "orders[0].steps"]
    );
    assert_eq!(row(&record, b"H207AB").0, "Head|2|7|AB||||||||");
    assert_eq!(row(&record, sample::LINE).0, "Line||42||Move|3|||Unknown|||e0");
    assert_eq!(
        row(&record, b"X207AB").1,
        [r#"Record.kind (column 1) holds "X", the tag of no member"#]
    );
}

#[test]
fn a_row_keeps_a_field_that_does_not_parse() {
    let (cells, errors) = row(&codec("Point"), b"1x07");
    assert_eq!(cells, "1x|7");
    assert_eq!(errors, [r#"Point.x (columns 1-2) holds "1x": expected 2 decimal digits"#]);
}

#[test]
fn a_record_may_lack_only_trailing_spaces() {
    let (head, card) = (codec("Head"), codec("Card"));
    assert_eq!(row(&head, b"H207A"), ("2|7|A".to_owned(), vec![]));
    assert_eq!(row(&card, &sample::CARD[..33]), ("LOVELACE|160|1984-02-01".to_owned(), vec![]));
    let wrong = |found| vec![format!("Head takes 6 bytes, but the input has {found}")];
    assert_eq!(row(&head, b"H24"), ("2|4|".to_owned(), wrong(3)));
    assert_eq!(row(&head, b"H207ABC"), ("2|7|AB".to_owned(), wrong(7)));
    for (name, sound) in
        [("Survey", &sample::SURVEY[..]), ("Record", sample::LINE), ("Little", sample::LITTLE)]
    {
        let codec = codec(name);
        for length in 0..sound.len() - 3 {
            let (cells, errors) = row(&codec, &sound[..length]);
            assert_eq!(cells.split('|').count(), codec.columns().len());
            assert!(!errors.is_empty(), "{name} cut to {length}");
        }
    }
}

#[test]
fn the_code_is_overridden_but_for_fields_that_name_their_own() {
    let head = codec("Head").in_code(Code::Ebcdic037).unwrap();
    assert_eq!(row(&head, b"\xC8\xF2\xF0\xF7\xC1"), ("2|7|A".to_owned(), vec![]));
    assert_eq!((codec("Head").code(), codec("Survey").code()), (None, Some(Code::Dkoi)));

    let numbers = codec("Numbers").in_code(Code::Koi8).unwrap();
    assert_eq!(numbers.decode(sample::NUMBERS).unwrap().errors().count(), 0);
    assert_eq!(message(head.in_code(Code::Koi7N1)), r#"Head.kind holds "H", which koi7-n1 lacks"#);
}

#[test]
fn a_wrong_name_or_length_is_an_error() {
    fn shared(_: impl Clone + Send + Sync + std::fmt::Debug) {}
    shared(codec("Card"));
    assert_eq!(codec("Card").decode(b"PAY").unwrap_err().kind(), Some(ErrorKind::Length));
    assert!(Codec::builtin("RecordFormat").is_none());
    let labels = metka_spec::Builtin::named("labels").unwrap().spec();
    assert_eq!(
        message(Codec::new(&labels, "HDR1")),
        "the spec has no layout `HDR1`; did you mean `Hdr1`?"
    );
}
