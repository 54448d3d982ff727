//! Quirks that real systems write. Each is noted once, and no data is lost.

use metka::tape::Hint;
use metka::tape::read::{Options, ProblemKind};

use crate::tape::*;

const CARDS: &str = "F0000400002";

fn two_files(layout: &str, blocks: &[&str]) -> Vec<Item> {
    volume("REEL01", &[file("A", 1, layout, blocks), file("B", 2, layout, blocks)])
}

/// Changes every label whose tag starts with one of `tags`.
fn with_labels(tags: &[&str], change: impl Fn(&mut Item)) -> Vec<Item> {
    let mut items = two_files(CARDS, &["AABB"]);
    let is_wanted = |item: &&mut Item| matches!(item, Item::Block(b) if tags.iter().any(|t| b.starts_with(t.as_bytes())));
    items.iter_mut().filter(is_wanted).for_each(change);
    items
}

#[track_caller]
fn harmless(items: &[Item], records: &[&str], notes: &[ProblemKind]) -> ReadSet {
    let found = read(items);
    assert_eq!(found.problems(), notes, "{:#?}", found.listing.problems);
    assert_eq!(found.complete(), [true, true]);
    assert_eq!(found.text(0), records);
    assert_eq!(found.text(1), records);
    assert!(found.listing.is_sound());
    found
}

#[test]
fn long_labels() {
    for length in [512, 5140] {
        let items = with_labels(&["VOL", "HDR", "EOF"], |item| {
            let Item::Block(label) = item else { unreachable!() };
            label.resize(length, 0xFF);
        });
        harmless(&items, &["AA", "BB"], &[ProblemKind::LabelLength]);
    }
}

#[test]
fn binary_in_a_reserved_field() {
    let items = with_labels(&["HDR1", "EOF1"], |item| patch(item, 75, b"\x00\x9B\xFF"));
    harmless(&items, &["AA", "BB"], &[ProblemKind::LabelField]);
}

#[test]
fn blank_numbers_and_impossible_dates() {
    let items = with_labels(&["HDR1", "EOF1"], |item| {
        patch(item, 32, "    ");
        patch(item, 42, " <6400");
        patch(item, 55, "      ");
    });
    let found = harmless(&items, &["AA", "BB"], &[ProblemKind::LabelField; 3]);
    assert_eq!((found.file(1).number, found.file(1).header.created), (2, None));
}

#[test]
fn numbers_filled_with_blanks() {
    let items = with_labels(&["HDR2", "EOF2"], |item| patch(item, 11, "    2"));
    let found = read(&items);
    assert_eq!(found.text(0), ["AA", "BB"]);
    assert!(found.listing.is_sound());
}

#[test]
fn numbering_from_zero_or_past_one() {
    for start in [0, 7] {
        let files = [file("A", start, CARDS, &["AA"]), file("B", start + 1, CARDS, &["AA"])];
        let found = harmless(&volume("REEL01", &files), &["AA"], &[ProblemKind::Numbering]);
        assert_eq!(found.file(0).number, start);
    }
}

#[test]
fn boot_blocks() {
    let mut items = two_files(CARDS, &["AA"]);
    items.splice(1..1, [block([0xA0; 512]), block([0; 512])]);
    harmless(&items, &["AA"], &[ProblemKind::StrayBlock]);
}

#[test]
fn no_hdr2_or_no_record_length() {
    for layout in ["", "F0000400000"] {
        harmless(&two_files(layout, &["AAB^"]), &["AAB^"], &[ProblemKind::UnknownBlocking]);
    }
}

#[test]
fn nul_padding() {
    harmless(&two_files("F0000800003", &["AAA\0\0"]), &["AAA"], &[ProblemKind::Padding]);
    harmless(&two_files("D0001200005", &["0005A\0\0\0\0\0"]), &["A"], &[ProblemKind::Padding]);
}

#[test]
fn blocks_that_are_no_multiple_of_the_record() {
    let items = two_files(CARDS, &["AAB", "CCD"]);
    let found = harmless(&items, &["AA", "B", "CC", "D"], &[ProblemKind::NotAsDeclared; 2]);
    assert_eq!(found.listing.problems[0].hint(), Some(Hint::Blocking));
}

#[test]
fn d_declared_over_blocks_that_are_not() {
    for blocks in [["\x04\0LINE^^", "\x02\0OK"], ["1984 WAS", "A YEAR"], ["0005 GO", "0006 END"]] {
        let found =
            harmless(&two_files("D0000800008", &blocks), &blocks, &[ProblemKind::NotAsDeclared; 2]);
        assert_eq!(found.listing.problems[0].hint(), Some(Hint::Blocking));
    }
}

#[test]
fn one_three_or_many_closing_marks() {
    for marks in [1, 3, 5000] {
        let mut items = two_files(CARDS, &["AA"]);
        items.truncate(items.len() - 2);
        items.extend(vec![Mark; marks]);
        harmless(&items, &["AA"], &[ProblemKind::ClosingMarks]);
    }
}

#[test]
fn cards_that_look_like_labels() {
    let Item::Block(trailer) = first("EOF", "A", 1, 1, 2) else { unreachable!() };
    let cards = [
        format!("{:<80}", "VOL1REEL01"),
        format!("{:<80}", "HDR1A"),
        String::from_utf8(trailer).unwrap(),
    ];
    let cards: Vec<&str> = cards.iter().map(String::as_str).collect();
    harmless(&two_files("F0008000080", &cards), &cards, &[]);
}

#[test]
fn old_data_is_noted_and_read_only_on_request() {
    let old = [vec![block("TAIL"), Mark], file("OLD", 3, CARDS, &["XXYY"]), vec![Mark]].concat();
    let items = [two_files(CARDS, &["AA"]), old].concat();
    harmless(&items, &["AA"], &[ProblemKind::OldData]);

    let found = read_with(&Options::new().past_end(true), [image(&items)]);
    assert_eq!(found.names(), ["A", "B", "", "OLD"]);
    assert_eq!(
        (found.text(2), found.text(3)),
        (vec!["TAIL".into()], vec!["XX".into(), "YY".into()])
    );
    assert_eq!(found.complete(), [true, true, false, true]);
    assert!(found.file(3).past_end && !found.file(1).past_end);
}

#[test]
fn junk_after_the_end() {
    let items =
        [two_files(CARDS, &["AA"]), vec![Item::Raw(b"\x1A\x1A\x1A junk".to_vec())]].concat();
    harmless(&items, &["AA"], &[ProblemKind::OldData]);
}

#[test]
fn a_doubled_mark() {
    for at in [3, 5] {
        let mut items = two_files(CARDS, &["AA"]);
        items.insert(at, Mark);
        harmless(&items, &["AA"], &[ProblemKind::StrayMark]);
    }
}

#[test]
fn without_a_trailer_the_data_is_kept_but_not_vouched_for() {
    let mut items = single(CARDS, &["AABB"]);
    items.drain(6..9);
    let found = read(&items);
    assert_eq!(found.text(0), ["AA", "BB"]);
    assert_eq!(found.problems(), [ProblemKind::LostTrailer]);
    assert_eq!(found.complete(), [false]);
}
