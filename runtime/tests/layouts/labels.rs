use metka::interpret::Codec;
use metka::labels::{
    Eof2, Hdr1, Hdr2, IbmLabel, IbmSegment, IbmSegmentDescriptor, Label, LabelView, RecordFormat,
    Segment, SegmentControl, Vol1,
};
use metka::{Date, Layout, Level, Standard};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::agreement::{agrees, for_variations};

pub(crate) const HDR1: &[u8; 80] =
    b"HDR1WAGES            PAY00100010002000100 84032 00000 000012METKA               ";

fn label(start: &str) -> Vec<u8> {
    format!("{start:80}").into_bytes()
}

fn samples() -> [Vec<u8>; 6] {
    [
        HDR1.to_vec(),
        label(&format!("{:37}{:42}3", "VOL1PAY001", "OWNER")),
        label(&format!("{:50}00", "EOF2D0204800084")),
        label("HDR3SYSTEM"),
        label("UVL1USER"),
        label("UTLAUSER"),
    ]
}

#[test]
fn hdr1_has_the_fields_of_table_3() {
    let expected = Hdr1 {
        file_id: "WAGES".parse().unwrap(),
        file_set_id: "PAY001".parse().unwrap(),
        section_number: 1,
        sequence_number: 2,
        generation_number: 1,
        generation_version: 0,
        created: Date::new(1984, 2, 1).unwrap(),
        expires: Date::NONE,
        accessibility: " ".parse().unwrap(),
        block_count: 12,
        system_code: "METKA".parse().unwrap(),
    };
    assert_eq!(Label::from_bytes(HDR1), Ok(Label::Hdr1(expected)));
    assert_eq!(expected.to_bytes().unwrap(), *HDR1);
    assert_eq!(Hdr1::BLOCK_COUNT.position(), "columns 55-60");
    assert_eq!(Hdr1::FILE_ID.native_in("ru"), Some("Идентификатор файла"));
}

#[test]
fn control_words_are_read() {
    let last = SegmentControl { indicator: Segment::Last, length: 160 };
    assert_eq!(SegmentControl::from_bytes(b"30160"), Ok(last));
    let last = IbmSegmentDescriptor { length: 0x0104, segment: IbmSegment::Last };
    assert_eq!(IbmSegmentDescriptor::from_bytes(&[1, 4, 2, 0]), Ok(last));
}

#[test]
fn any_valid_label_is_written_and_parsed_to_itself() {
    let text = |length| {
        let characters = " 019AZaz_%./АЮЯюя".chars().collect::<Vec<_>>();
        prop::collection::vec(prop::sample::select(characters), 0..=length)
            .prop_map(String::from_iter)
    };
    let date =
        (1960..3000_u16, 1..=12_u8, 1..=28_u8).prop_map(|(y, m, d)| Date::new(y, m, d).unwrap());
    let parts = (text(17), text(6), 0..10_000_u16, 0..1_000_000_u32, date);
    let outcome = TestRunner::deterministic().run(&parts, |(name, set, number, count, date)| {
        let (file_id, file_set_id) = (name.parse()?, set.parse()?);
        let (sequence_number, block_count, created) = (number, count, date);
        let labels: [Label; 3] = [
            Hdr1 { file_id, file_set_id, sequence_number, block_count, created, ..Hdr1::default() }
                .into(),
            Vol1 { volume_id: file_set_id, ..Vol1::default() }.into(),
            Eof2 { block_length: count / 10, system_use: name.parse()?, ..Eof2::default() }.into(),
        ];
        for label in labels {
            prop_assert_eq!(Label::from_bytes(&label.to_bytes()?)?, label);
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn a_view_finds_a_fault_exactly_where_the_parser_does() {
    for sound in samples() {
        for_variations(&sound, |bytes| {
            let description = LabelView::new(bytes.try_into().unwrap()).description();
            let fields = description.map_or(&[][..], |description| description.fields());
            let errors: Vec<_> = fields.iter().filter_map(|x| x.check(bytes).err()).collect();
            assert_eq!(errors.first().copied(), Label::from_bytes(bytes).err());
        });
    }
}

#[test]
fn the_interpreter_agrees_on_labels() {
    let codec = Codec::builtin("Label").unwrap();
    for sound in samples() {
        agrees::<Label>(&codec, &sound);
    }
    agrees::<IbmLabel>(&Codec::builtin("IbmLabel").unwrap(), HDR1);
}

#[test]
fn standards_differ_as_their_texts_do() {
    let admitted = |standard: Standard| (0..=u8::MAX).filter(move |&byte| standard.admits(byte));
    assert!(admitted(Standard::Bn).eq((0x20..=0x22).chain(0x25..=0x3F).chain(0x41..=0x5A)));
    assert!(
        admitted(Standard::Gost)
            .eq((0x20..=0x3F).chain(0x41..=0x5A).chain(0x60..=0x7E).chain(0xC0..=0xFE))
    );
    assert_eq!(
        Standard::ALL.iter().map(|x| x.version()).collect::<Vec<_>>(),
        [Some('3'), Some('2'), Some('4'), None]
    );
    assert_eq!(
        (Standard::Bn.min_block_length(), Standard::Bn.max_block_length()),
        (Some(18), Some(2048))
    );
    assert_eq!("GOST 25752-83".parse::<Standard>().ok(), Some(Standard::Gost));
    assert_eq!(
        crate::message("ansi".parse::<Standard>()),
        "unknown standard; use one of gost, bn, iso4, ibm"
    );
}

#[test]
fn levels_ask_what_section_8_asks() {
    let from =
        |asks: fn(Level) -> bool| Level::ALL.iter().copied().find(|&x| asks(x)).map(Level::number);
    assert_eq!(from(Level::allows_several_files), Some(2));
    assert_eq!(from(|level| level.required_labels().contains(&Hdr2::DESCRIPTION)), Some(3));
    assert_eq!(from(|level| level.required_fields().contains(&Hdr1::CREATED)), Some(3));
    assert_eq!(from(|level| level.record_formats().contains(&RecordFormat::Spanned)), Some(4));
    assert_eq!(from(|level| level.record_formats().contains(&RecordFormat::Undefined)), None);
    assert_eq!(Level::One.clauses(Standard::Ibm), None);
}

#[test]
fn at_each_level_a_field_is_required_or_has_a_default() {
    for level in Level::ALL {
        let fields = level.required_labels().iter().flat_map(|label| label.fields());
        for field in fields.filter(|field| field.kind() != metka::FieldKind::Blank) {
            let has_default = level.defaults().iter().any(|(other, _)| other == field);
            assert_ne!(
                level.required_fields().contains(field),
                has_default,
                "{field:?} at {level}"
            );
        }
    }
}
