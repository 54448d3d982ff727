//! Sound volumes.

use metka::Code;
use metka::tape::image::Image;
use metka::tape::read::{Event, MarkRole, Options, ProblemKind, Reader};
use metka::tape::{Dialect, Format};

use crate::tape::*;

#[test]
fn a_header_is_read_field_by_field() {
    let mut items = single("F0008000040", &[[b'A'; 80]]);
    items[0] = label(&format!("VOL1REEL01X{:26}{:<42}3", "", "THE OWNER"));
    patch(&mut items[1], 36, "000702 84032 99365Y000000OUR SYSTEM");
    let found = read(&items);

    let volume = &found.listing.volumes[0];
    assert_eq!(volume.dialect, Some(Dialect::Iso));
    assert_eq!(
        (volume.id.as_deref(), volume.owner.as_deref()),
        (Some("REEL01"), Some("THE OWNER"))
    );
    assert_eq!((volume.accessibility, volume.version), (Some('X'), Some('3')));
    let header = &found.file(0).header;
    assert_eq!(
        (&*header.name, &*header.set_id, &*header.system_code),
        ("ONE", "SET001", "OUR SYSTEM")
    );
    assert_eq!((header.generation, header.generation_version), (Some(7), Some(2)));
    assert_eq!(header.created.unwrap().calendar(), Some((1984, 2, 1)));
    assert!(header.expires.unwrap().is_never());
    assert_eq!(header.accessibility, Some('Y'));
    assert_eq!(header.format, Some(Format::F));
    assert_eq!((header.block_length, header.record_length), (Some(80), Some(40)));
    assert_eq!(found.problems(), []);
}

#[test]
fn an_empty_file_does_not_end_the_volume() {
    let items = volume("REEL01", &[file("NONE", 1, "U", EMPTY), file("SOME", 2, "U", &["DATA"])]);
    let found = read(&items);
    assert_eq!(found.names(), ["NONE", "SOME"]);
    assert_eq!(found.text(1), ["DATA"]);

    let mut reader = Reader::new([image(&items)]).unwrap();
    let roles =
        std::iter::from_fn(|| reader.next_event().unwrap()).filter_map(|event| match event {
            Event::Mark(mark) => Some(mark.role),
            _ => None,
        });
    let file = [MarkRole::AfterHeader, MarkRole::AfterData, MarkRole::AfterTrailer];
    assert_eq!(roles.collect::<Vec<_>>(), [&file[..], &file, &[MarkRole::Closing]].concat());
}

#[test]
fn user_labels_are_kept() {
    let mut items = single("U0000400000", &["DATA"]);
    items.insert(8, label("UTLZ LAST"));
    items.insert(3, label("UHLA FIRST"));
    items.insert(1, label("UVL1 REEL"));
    let found = read(&items);
    assert_eq!(found.listing.volumes[0].user_labels, ["UVL1 REEL"]);
    assert_eq!(found.file(0).user_labels, ["UHLA FIRST", "UTLZ LAST"]);
    assert_eq!(found.problems(), []);
}

fn with_indicators(items: &[Item]) -> Vec<Item> {
    let numbered = items.iter().zip(b"1234567890".iter().cycle()).map(|(item, digit)| match item {
        Item::Block(data) => block([&[*digit][..], data].concat()),
        other => other.clone(),
    });
    numbered.collect()
}

#[test]
fn the_sequence_indicator_counts_marks_and_is_no_data() {
    let found = read(&with_indicators(&single("F0000200002", &["AA"; 12])));
    assert!(found.listing.volumes[0].sequence_indicator);
    assert_eq!(found.text(0), ["AA"; 12]);
    assert_eq!(found.problems(), []);
}

#[test]
fn a_wrong_indicator_is_one_problem() {
    let sound = with_indicators(&single("F0000200002", &["AA"; 12]));
    let mut misprinted = sound.clone();
    patch(&mut misprinted[6], 1, "3");
    assert_eq!(read(&misprinted).problems(), [ProblemKind::BlockSequence]);
    let mut short = sound;
    short.remove(6);
    assert_eq!(read(&short).problems(), [ProblemKind::BlockSequence, ProblemKind::BlockCount]);
}

#[test]
fn an_unlabelled_tape_is_numbered_physical_files() {
    let found = read(&[block("A^^^"), block("B"), Mark, block("C"), Mark, Mark]);
    assert_eq!(found.listing.volumes[0].dialect, None);
    assert_eq!((found.file(0).number, found.file(1).number), (1, 2));
    assert_eq!((found.text(0), found.text(1)), (vec!["A^^^".into(), "B".into()], vec!["C".into()]));
    assert_eq!(found.complete(), [true, true]);
    assert_eq!(found.problems(), []);
}

#[test]
fn a_deck_that_begins_with_vol1_is_not_labelled() {
    let found =
        read(&[label("VOL1 IS A CARD"), label("HDR1 IS ANOTHER"), label("END"), Mark, Mark]);
    assert_eq!(found.listing.volumes[0].dialect, None);
    assert_eq!(found.records[0].len(), 3);
}

#[test]
fn labels_can_be_taken_for_data() {
    let found = read_with(&Options::new().unlabelled(true), [image(&single("U", &["DATA"]))]);
    assert_eq!(found.records.iter().map(Vec::len).collect::<Vec<_>>(), [3, 1, 2]);
}

#[test]
fn names_are_decoded_in_the_tapes_code() {
    let named = |name: &[u8], options: Options| {
        let mut items = single("U", &["DATA"]);
        patch(&mut items[1], 5, name);
        patch(&mut items[6], 5, name);
        read_with(&options, [image(&items)]).file(0).header.name.clone()
    };
    assert_eq!(named(b"\xF4\xEF\xED$", Options::new()), "ТОМ$");
    assert_eq!(named(b"\x0Etom\x0FA", Options::new()), "ТОМA");
    assert_eq!(named(b"tomA", Options::new().code(Code::Koi7N2)), "ТОМA");
}

#[test]
fn a_header_may_be_amended_but_the_label_stands() {
    let options = Options::new().amend(|header| {
        header.name = "OTHER".into();
        header.format = Some(Format::F);
        header.record_length = Some(2);
    });
    let found = read_with(&options, [image(&single("U", &["AABB"]))]);
    assert_eq!(found.names(), ["OTHER"]);
    assert_eq!(found.text(0), ["AA", "BB"]);
    assert_eq!(found.file(0).format, Some(Format::U));
}

#[test]
fn a_foreign_image_stops_the_set_before_it_starts() {
    let images = [image(&single("U", &["DATA"])), Image::memory("notes.txt", "Dear archivist,\n")];
    let error = Reader::new(images).unwrap_err().to_string();
    assert!(error.starts_with("notes.txt: not a"), "{error}");
}

#[test]
fn an_initialised_volume_has_no_file_and_no_problem() {
    let found = read(&[vol1("REEL01"), Mark, Mark]);
    assert!(found.names().is_empty());
    assert_eq!(found.problems(), []);
}
