//! The values that are read, and the errors.

use metka::message::{Error, Varint};
use metka::nom::bytes::complete::tag;
use metka::nom::multi::many0;
use metka::nom::sequence::preceded;
use metka::nom::{Err, Parser};
use metka::{ErrorKind, Layout, Message};
use serde_json::json;

use crate::made_up::*;
use crate::samples::*;
use crate::{codec, codec_in, with};

#[test]
fn a_switch_chooses_each_body_and_keeps_an_unknown_one() {
    let file = File::from_bytes(FILE).unwrap();
    let bodies: Vec<_> = file.chunks.iter().map(|chunk| chunk.body).collect();
    let expected = [
        Point { x: 1, y: 5 }.into(),
        Note::new("k", "café").into(),
        ChunkBody::U16(258),
        ChunkBody::Unknown(&[255]),
    ];
    assert_eq!(bodies, expected);
    assert_eq!((file.chunks.len(), *file.chunks.get(1).unwrap().size), (4, 6));
}

#[test]
fn what_is_read_borrows_from_the_input() {
    let packet = Packet::from_bytes(PACKET).unwrap();
    assert_eq!(packet.data.as_ptr_range(), PACKET[7..10].as_ptr_range());
    assert_eq!((packet.options, packet.pointer, packet.end), (&[0xAA, 0xBB][..], Some(7), true));
    assert_eq!(packet.data_padding.as_bytes(), [0, 9]);
}

#[test]
fn a_magic_number_chooses_the_order_of_nested_messages() {
    let cells = |bytes| {
        let table = Ordered::from_bytes(bytes).unwrap().table;
        table.iter().map(|row| row.cells.iter().collect()).collect::<Vec<Vec<_>>>()
    };
    assert_eq!(cells(ORDERED), [[1, -1], [256, 2]]);
    assert_eq!(cells(b"MM\x00\x02\x00\x01a\x01\x00\xFF\xFE"), [[256, -2]]);
}

#[test]
fn a_view_is_read_when_it_is_asked_for() {
    let ordered = Ordered::from_bytes(ORDERED).unwrap();
    assert_eq!((ordered.first.get(), ordered.corner.unwrap().get()), (Ok(1), Ok(b'a')));
    assert_eq!(ordered.all.get().unwrap().iter().collect::<Vec<_>>(), [1, 0, 255]);

    let outside = with(ORDERED, 4, 17);
    let error = Ordered::from_bytes(&outside).unwrap().first.get().unwrap_err();
    assert_eq!(
        error.to_string(),
        "first (offset 16) points to offset 17, but there are only 16 bytes"
    );
    assert_eq!(
        codec("Ordered").decode(&outside).errors().next().unwrap().to_string(),
        error.to_string()
    );
}

#[test]
fn numbers_of_any_size_have_their_values() {
    let numbers = Numbers::from_bytes(NUMBERS).unwrap();
    assert_eq!(
        (**numbers.size, *numbers.signed, *numbers.ticks, *numbers.digits),
        (7, -129, 0x2000, 255)
    );
    assert_eq!(numbers.words.iter().collect::<Vec<_>>(), ["one", "to"]);
    let json = codec("Numbers").decode(NUMBERS).to_json();
    assert_eq!(
        (&json["size"], &json["signed"]),
        (&json!({ "$raw": "8700", "value": 7 }), &json!(-129))
    );
}

#[test]
fn leb128_has_the_bytes_that_dwarf_gives() {
    #[derive(Debug, PartialEq, Message)]
    struct Unsigned {
        value: Varint<u64>,
    }
    #[derive(Debug, PartialEq, Message)]
    struct Signed {
        value: Varint<i64>,
    }
    let largest = [[0xFF; 9].as_slice(), &[1]].concat();
    for (value, bytes) in [
        (2, &[2][..]),
        (127, &[127]),
        (128, &[0x80, 1]),
        (12857, &[0xB9, 100]),
        (u64::MAX, &largest),
    ] {
        let number = Unsigned { value: value.into() };
        assert_eq!(
            (number.to_vec().unwrap(), Unsigned::from_bytes(bytes)),
            (bytes.to_vec(), Ok(number))
        );
    }
    for (value, bytes) in
        [(-2, &[0x7E][..]), (127, &[0xFF, 0]), (-127, &[0x81, 0x7F]), (-128, &[0x80, 0x7F])]
    {
        let number = Signed { value: value.into() };
        assert_eq!(
            (number.to_vec().unwrap(), Signed::from_bytes(bytes)),
            (bytes.to_vec(), Ok(number))
        );
    }
    assert_eq!(Unsigned::from_bytes(&with(&largest, 9, 2)).unwrap_err().kind(), ErrorKind::Number);
    assert_eq!(Unsigned::from_bytes(&[0x80; 400]).unwrap_err().kind(), ErrorKind::Number);
}

#[test]
fn checksums_have_the_check_values_of_the_catalogue() {
    let known = [
        ("crc32", 0xCBF4_3926_u64),
        ("crc32c", 0xE306_9283),
        ("CRC-5/USB", 0x19),
        ("crc-8/smbus", 0xF4),
        ("crc16_modbus", 0x4B37),
        ("crc-24/openpgp", 0x21_CF02),
        ("crc-64/xz", 0x995D_C9BB_DF19_39FA),
        ("adler32", 0x091E_01DE),
        ("sum", 477),
    ];
    for (name, value) in known {
        let parts = format!(
            r#"[{{ name = "text", length = 9 }}, {{ name = "sum", type = "u64", check = "{name}", over = "text" }}]"#
        );
        let codec = codec_in(&format!("format = 1\nmessages.Checked.parts = {parts}"), "Checked");
        assert_eq!(
            codec.encode(&json!({ "text": "123456789" })).unwrap()[9..],
            value.to_be_bytes(),
            "{name}"
        );
    }
}

#[test]
fn an_error_says_where_what_was_found_and_what_was_expected() {
    let errors = [
        File::from_bytes(b"M").err(),
        File::from_bytes(b"ZIP").err(),
        File::from_bytes(&with(FILE, 6, b'x')).err(),
        File::from_bytes(&with(FILE, 12, 1)).err(),
        File::from_bytes(&with(FILE, 13, b'!')).err(),
        File::from_bytes(&with(FILE, 14, b'C')).err(),
        File::from_bytes(&with(FILE, 20, 3)).err(),
        File::from_bytes(&FILE[..15]).err(),
        Packet::from_bytes(&with(PACKET, 0, 0xC1)).err(),
        Packet::from_bytes(&PACKET[..11]).err(),
        Ordered::from_bytes(&with(ORDERED, 3, 0xFF)).err(),
        Session::from_bytes(&SESSION[..14]).err(),
        Tree::from_bytes(&[1, 3]).err(),
        Tree::from_bytes(&[1; 100]).err(),
        Tree::from_bytes(&[0, 0]).err(),
        Table::from_bytes(&with(TABLE, 1, 0)).err(),
    ];
    let lines = errors.map(|error| format!("{:?}", error.unwrap()));
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn a_long_path_keeps_its_end() {
    #[derive(Debug, Message)]
    struct Link {
        more: u8,
        #[part(if = "more != 0")]
        following: Option<Box<Link>>,
    }
    let error = Link::from_bytes(&[1; 1000]).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Depth, 64));
    assert_eq!(error.path(), format!("…{}", ["following"; 12].join(".")));
    assert_eq!(Link::from_bytes(&[1, 1, 0]).unwrap().to_vec().unwrap(), [1, 1, 0]);
}

#[test]
fn parse_composes_with_other_parsers() {
    let mut file = preceded(tag(&b"MK"[..]), many0(Chunk::parse));
    assert_eq!(file.parse(FILE).map(|(rest, chunks)| (rest.len(), chunks.len())), Ok((0, 4)));

    let point = |input| Point::parse(input).map_err(Err::convert::<_>);
    let input = [b"\x015", &with(FILE, 6, b'x')[2..]].concat();
    let outcome: Result<_, Err<Error>> = (point, Chunk::parse).parse(&input[..]);
    let Err(Err::Error(error)) = outcome else { panic!("{outcome:?}") };
    assert_eq!((error.path(), error.offset(), error.offset_in(&input)), ("body.y", 4, Some(6)));
}

#[test]
fn a_path_in_a_derive_leads_through_an_option_and_to_a_sub_field() {
    #[derive(Debug, Clone, Copy, Layout)]
    #[layout(word = 8, numbering = "lsb0")]
    struct State {
        #[field(bits = "7-0", field(name = "low", bits = "1-0"))]
        all: u8,
    }
    #[derive(Debug, Message)]
    struct Lead {
        has_state: u8,
        #[part(if = "has_state == 1")]
        state: Option<State>,
    }
    #[derive(Debug, Message)]
    struct Whole<'a> {
        lead: Lead,
        #[part(length = "lead.state.low()")]
        data: &'a [u8],
    }
    let whole = Whole::from_bytes(b"\x01\xF2ab").unwrap();
    assert_eq!((whole.data, &whole.to_vec().unwrap()[..]), (&b"ab"[..], &b"\x01\xF2ab"[..]));
    assert_eq!(Whole::from_bytes(b"\0").unwrap_err().kind(), ErrorKind::Expression);
}

#[test]
fn a_case_may_have_a_range_and_a_last_element_may_take_the_rest() {
    let spec = r#"
        format = 1
        messages.Boxes.parts = [{ name = "boxes", type = "Box", count = "rest" }]
        [messages.Box]
        parts = [
          { name = "size", type = "u8" },
          { name = "body", length = "size == 0 ? rest : size - 1", switch = "size", cases = { "0, 3..4" = "text", 2 = "u8" } },
        ]
    "#;
    let (codec, bytes) = (codec_in(spec, "Boxes"), b"\x02a\x04bcd\x05efgh\0ij");
    let mut json = codec.decode(bytes).to_json();
    let bodies: Vec<_> =
        json["boxes"].as_array().unwrap().iter().map(|x| x["body"].clone()).collect();
    assert_eq!(
        json!(bodies),
        json!([{ "u8": 97 }, { "text": "bcd" }, { "Unknown": "65666768" }, { "text": "ij" }])
    );
    assert_eq!(codec.encode(&json).unwrap(), bytes);
    json["boxes"].as_array_mut().unwrap().reverse();
    assert_eq!(codec.encode(&json).unwrap_err().path(), Some("boxes[0].body"));
}
