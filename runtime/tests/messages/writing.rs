//! Building and editing messages.

use metka::message::{Computed, List, Str};
use metka::{ErrorKind, Message, Text};
use serde_json::json;

use crate::made_up::*;
use crate::samples::*;
use crate::{codec, with};

#[test]
fn lengths_and_checksums_are_computed_without_allocating() {
    let kind = |kind| Text::new(kind).unwrap();
    let chunks = [
        Chunk::new(kind("PT"), Point { x: 1, y: 5 }),
        Chunk::new(kind("NO"), Note::new("k", "café")),
        Chunk::new(kind("N"), ChunkBody::U16(258)),
        Chunk::new(kind("zz"), ChunkBody::Unknown(&[255])),
    ];
    let (file, mut buffer) = (File::new(&chunks), [0; 64]);
    let size = file.write(&mut buffer).unwrap();
    assert_eq!(&buffer[..size], FILE);
    assert_eq!(
        file.write(&mut [0; 9]).unwrap_err().to_string(),
        "File (offset 0) takes 33 bytes, but the buffer has 9"
    );
}

#[test]
fn after_an_edit_they_are_right() {
    let (mut file, text) = (File::from_bytes(FILE).unwrap(), "a longer text".to_owned());
    let ChunkBody::Note(note) = &mut file.chunks.to_mut().unwrap()[1].body else { panic!() };
    note.text = Str::from(&text);
    let bytes = file.to_vec().unwrap();
    assert_eq!((bytes[9], &bytes[14..27], &bytes[29..]), (15, text.as_bytes(), &FILE[20..]));
    assert_eq!(File::from_bytes(&bytes).unwrap(), file);
}

#[test]
fn a_field_of_a_layout_and_a_length_that_depends_on_it_are_computed() {
    let packet = Packet::new(
        Head { urgent: true, version: 4, ..Head::default() },
        &[0xAA, 0xBB],
        Some(7),
        b"abc",
        true,
    );
    assert_eq!(packet.to_vec().unwrap(), with(PACKET, 11, 0));
}

#[test]
fn padding_is_kept_until_its_size_changes() {
    let packet = Packet::from_bytes(PACKET).unwrap();
    assert!(
        Packet { data: b"xyz", ..packet.clone() }.to_vec().unwrap().ends_with(b"xyz\x00\x09\x1A")
    );
    assert!(Packet { data: b"xy", ..packet }.to_vec().unwrap().ends_with(b"xy\0\0\0\x1A"));
}

#[test]
fn a_list_that_was_read_follows_a_change_of_the_order() {
    let ordered = Ordered { mark: Mark::Motorola, ..Ordered::from_bytes(ORDERED).unwrap() };
    assert_eq!(ordered.to_vec().unwrap(), b"MM\x00\x02\x07\x02a\x00\x01\xFF\xFFb\x01\x00\x00\x02");
    assert_eq!(Ordered { width: 3, ..ordered }.to_vec().unwrap_err().path(), "table[0].cells");
}

#[test]
fn a_list_that_is_moved_to_another_part_is_written_in_that_parts_form() {
    #[derive(Debug, Clone, Default, Message)]
    struct Both<'a> {
        #[part(count = 1)]
        big: List<'a, u16>,
        #[part(count = 1, order = "little")]
        little: List<'a, u16>,
    }
    let Both { big, little } = Both::from_bytes(&[1, 2, 3, 4]).unwrap();
    assert_eq!(Both { big: little, little: big }.to_vec().unwrap(), [4, 3, 2, 1]);
}

#[test]
fn a_derive_has_defaults_plain_members_and_cases_without_a_value() {
    #[derive(Debug, PartialEq, Message)]
    #[message(default, order = "little")]
    struct Reply<'a> {
        #[part(default = 2)]
        version: u16,
        #[part(length = 1, binary)]
        kind: Kind,
        #[part(switch = "kind")]
        answer: Answer,
        size: u8,
        #[part(length = "size", align = 2)]
        name: &'a str,
        #[part(check = "sum", over = "version..name")]
        sum: Computed<u8>,
    }
    #[derive(Debug, Default, PartialEq, Message)]
    enum Answer {
        #[default]
        #[case(value = ["Kind::Ping", "Kind::Stop"])]
        Nothing,
        #[case(default)]
        Number(u16),
    }
    let reply =
        Reply { kind: Kind::Data, answer: Answer::Number(1), name: "A", ..Reply::default() };
    let bytes = [2, 0, 2, 1, 0, 1, b'A', 0, 71];
    assert_eq!(reply.to_vec().unwrap(), bytes);
    assert_eq!(Reply::from_bytes(&bytes), Ok(Reply { size: 1, ..reply }));
    assert_eq!(Reply::default().to_vec().unwrap(), [2, 0, 1, 0, 3]);
    let error = Reply::from_bytes(&with(&bytes, 7, 9)).unwrap_err();
    assert_eq!(error.to_string(), "name_padding (offset 7) holds the bytes 09: expected zeros");
}

#[test]
fn what_would_not_be_read_back_is_refused() {
    let chunk = |kind: &str, body: ChunkBody<'_>| Chunk::new(kind.parse().unwrap(), body).to_vec();
    let command = |kind, data| Command::new(kind, data);
    let session =
        |commands: &[Command<'_>], x| Session::new(commands, &[Point { x, y: 0 }]).to_vec();
    let errors = [
        chunk("PT", Note::new("k", "v").into()),
        chunk("PT", ChunkBody::Unknown(&[1, 2])),
        chunk("zz", ChunkBody::Unknown(&[0; 256])),
        chunk("NO", Note::new("Ж", "").into()),
        chunk("PT", Point { x: 0, y: 10 }.into()),
        Packet::new(Head::default(), &[1], None, &[], false).to_vec(),
        Packet::new(Head::default(), &[], Some(1), &[], false).to_vec(),
        Numbers::new(0, 0, 0, &["a b".into()], &[]).to_vec(),
        session(&[], 0),
        session(&[command(Kind::Ping, None)], 0),
        session(&[command(Kind::Data, None)], 0),
        session(&[command(Kind::Stop, None), command(Kind::Stop, None)], 0),
        session(&[command(Kind::Stop, None)], 255),
        Ordered::new(Mark::Intel, 1, 0, &[Row::new(0, &[1, 2])]).to_vec(),
    ];
    insta::assert_snapshot!(errors.map(|outcome| format!("{:?}", outcome.unwrap_err())).join("\n"));
}

#[test]
fn a_writer_gets_all_of_a_message_or_nothing() {
    let mut stream = Vec::new();
    File::from_bytes(FILE).unwrap().write_to(&mut stream).unwrap();
    let error = Note::new("ok", "Ж").write_to(&mut stream).unwrap_err();
    let cause = error.get_ref().and_then(|cause| cause.downcast_ref::<metka::message::Error>());
    assert_eq!(
        (&stream[..], cause.map(metka::message::Error::kind)),
        (FILE, Some(ErrorKind::Character))
    );
}

#[test]
fn json_that_disagrees_or_has_the_wrong_form_is_refused() {
    let chunk = |mut json: serde_json::Value| {
        json["kind"] = json!("NO");
        json.as_object_mut()
            .unwrap()
            .entry("body")
            .or_insert(json!({ "Note": { "key": "k", "text": "" } }));
        codec("Chunk").encode(&json)
    };
    let mut ordered = codec("Ordered").decode(ORDERED).to_json();
    ordered["first"] = json!(2);
    let errors = [
        chunk(json!({ "size": 3 })),
        chunk(json!({ "size": "two" })),
        chunk(json!({ "crc": 1 })),
        chunk(json!({ "crcs": 1 })),
        chunk(json!({ "body": "ff" })),
        chunk(json!({ "body": { "Notes": {} } })),
        chunk(json!({ "body": { "Note": { "key": "k" } } })),
        chunk(json!({ "size": 2, "body": { "Note": { "key": 1, "text": "" } } })),
        chunk(json!({ "body": { "Note": { "key": { "$raw": "6b", "value": "x" }, "text": "" } } })),
        codec("File").encode(&json!({ "chunks": 3 })),
        codec("File").encode(&codec("File").decode(&FILE[..15]).to_json()),
        codec("Packet").encode(&json!({ "head": { "urgent": false, "version": 1, "words": 9 }, "options": "", "data": "" })),
        codec("Packet").encode(&json!({ "head": { "urgent": false }, "options": "", "data": "" })),
        codec("Ordered").encode(&ordered),
    ];
    insta::assert_snapshot!(errors.map(|outcome| outcome.unwrap_err().to_string()).join("\n"));
}

#[test]
fn the_length_of_an_absent_part_changes_only_if_it_would_call_for_the_part() {
    #[derive(Debug, Message)]
    struct Cut<'a> {
        size: u8,
        #[part(length = "size", if = "size <= rest")]
        body: Option<&'a [u8]>,
        count: u8,
        #[part(count = "count", if = "count > 1")]
        values: Option<Vec<u8>>,
    }
    assert_eq!(Cut::from_bytes(&[5, 1]).unwrap().to_vec().unwrap(), [5, 1]);
    assert_eq!(
        Cut { values: None, ..Cut::from_bytes(&[0, 2, 7, 7]).unwrap() }.to_vec().unwrap(),
        [0, 0]
    );

    let spec = r#"
        format = 1
        [messages.Cut]
        parts = [
          { name = "size", type = "u8" },
          { name = "body", type = "bytes", length = "size", if = "size <= rest" },
          { name = "count", type = "u8" },
          { name = "values", type = "u8", count = "count", if = "count > 1" },
        ]
    "#;
    let codec = crate::codec_in(spec, "Cut");
    assert_eq!(codec.encode(&codec.decode(&[5, 1]).to_json()).unwrap(), [5, 1]);
    assert_eq!(codec.encode(&json!({ "body": "" })).unwrap(), [0, 0]);
}

#[test]
fn elements_that_ask_for_the_rest_are_checked_again_when_that_changes() {
    #[derive(Debug, Clone, Message)]
    struct Pair {
        first: u8,
        #[part(if = "rest > 0")]
        second: Option<u8>,
    }
    #[derive(Debug, Message)]
    struct Pairs<'a> {
        #[part(count = 2)]
        pairs: List<'a, Pair>,
        #[part(length = "rest")]
        tail: &'a [u8],
    }
    let pairs = Pairs::from_bytes(&[1, 2, 3]).unwrap();
    assert_eq!(pairs.to_vec().unwrap(), [1, 2, 3]);
    assert_eq!(Pairs { tail: &[4], ..pairs }.to_vec().unwrap_err().path(), "pairs[1].second");
}

#[test]
fn a_view_whose_offset_has_no_value_is_refused() {
    #[derive(Debug, Default, Message)]
    struct Pointer<'a> {
        after: u8,
        #[part(at = "after - 1")]
        byte: metka::message::View<'a, u8>,
    }
    let expected = "byte (offset 1) depends on `after - 1`, which gives a negative number";
    assert_eq!(Pointer::default().to_vec().unwrap_err().to_string(), expected);
    assert_eq!(Pointer::from_bytes(&[1]).unwrap().byte.get(), Ok(1));

    let parts =
        "[{ name = 'after', type = 'u8' }, { name = 'byte', type = 'u8', at = 'after - 1' }]";
    let codec =
        crate::codec_in(&format!("format = 1\nmessages.Pointer.parts = {parts}"), "Pointer");
    assert_eq!(codec.encode(&json!({ "after": 0 })).unwrap_err().to_string(), expected);
}

#[test]
fn spaces_at_the_end_of_a_text_choose_the_case_that_reading_would() {
    let kind: Text<2> = "N ".parse().unwrap();
    let error = Chunk::new(kind, ChunkBody::Unknown(b"abc")).to_vec().unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Disagreement, "body"));
    assert_eq!(Chunk::new(kind, ChunkBody::U16(7)).to_vec().unwrap()[..5], *b"\x02N \0\x07");
}
