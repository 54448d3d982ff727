//! Every part of a volume is cut, lost and garbled in turn.

use metka::tape::image::{Container, Image};
use metka::tape::read::{Listing, Options, ProblemKind};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::tape::*;

const NAMES: [&str; 5] = ["FIXED", "LINES", "EMPTY", "SPANNED", "PLAIN"];

fn files() -> [Vec<Item>; 5] {
    let card = |text| format!("{text:<80}");
    [
        file(NAMES[0], 1, "F0008000080", &[card("ONE"), card("TWO"), card("THREE")]),
        file(NAMES[1], 2, "D0003000014", &["0009ALPHA0008BETA", "0009GAMMA^^^"]),
        file(NAMES[2], 3, "", EMPTY),
        file(NAMES[3], 4, "S0002000000", &["10015ABCDEFGHIJ", "20015KLMNOPQRST", "30011UVWXYZ"]),
        file(NAMES[4], 5, "", &["FIRST BLOCK", "LAST BLOCK"]),
    ]
}

/// The index of the file that each item of the volume belongs to.
fn owners() -> Vec<Option<usize>> {
    let owners =
        files().into_iter().enumerate().flat_map(|(at, items)| vec![Some(at); items.len()]);
    [None].into_iter().chain(owners).chain([None]).collect()
}

/// Checks that each file reported as complete has exactly the records that were written.
#[track_caller]
fn assert_honest(found: &ReadSet, sound: &ReadSet, case: &str) {
    for (at, file) in found.listing.files.iter().enumerate().filter(|(_, file)| file.complete) {
        let original = NAMES.iter().position(|&name| name == file.header.name);
        assert_eq!(Some(&found.records[at]), original.map(|at| &sound.records[at]), "{case}");
    }
}

/// Checks that all files except `hurt` are complete, and that the loss is reported.
#[track_caller]
fn assert_contained(found: &ReadSet, hurt: Option<usize>, case: &str) {
    let sound = read(&volume("REEL01", &files()));
    assert_honest(found, &sound, case);
    for (at, name) in NAMES.iter().enumerate().filter(|&(at, _)| Some(at) != hurt) {
        let file = found.listing.files.iter().find(|file| file.header.name == *name);
        assert!(file.is_some_and(|file| file.complete), "{case}: file {at} in {found:#?}");
    }
    assert_ne!(found.problems(), sound.problems(), "{case}");
}

#[test]
fn cut_at_every_byte() {
    let items = volume("REEL01", &files());
    let sound = read(&items);
    for container in [Container::Simh, Container::Tpc, Container::Aws, Container::Het] {
        let bytes = contain(&items, container);
        let ends: Vec<usize> = (1..=5)
            .map(|count| {
                contain(&[vec![vol1("REEL01")], files()[..count].concat()].concat(), container)
                    .len()
            })
            .collect();
        let mark = contain(&[Mark], container).len();
        for cut in 1..bytes.len() {
            let case = format!("{container} cut at {cut}");
            let found = read_with(
                &Options::new(),
                [Image::memory("cut", &bytes[..cut]).container(container)],
            );
            assert_honest(&found, &sound, &case);
            let whole = ends.iter().filter(|&&end| end <= cut).count();
            assert!(
                found.complete().iter().filter(|&&complete| complete).count() >= whole,
                "{case}"
            );
            // Right after a trailer's mark, a cut looks like a volume closed by one mark.
            if ends.contains(&cut) {
                assert!(found.problems().contains(&ProblemKind::ClosingMarks), "{case}");
            } else if ends.contains(&(cut + mark)) {
                // Only the marks are missing, and the trailer's count agrees.
                assert!(found.problems().contains(&ProblemKind::Cut), "{case}");
                assert!(found.listing.is_sound(), "{case}");
            } else {
                assert!(!found.listing.is_sound(), "{case}");
            }
        }
    }
}

#[test]
fn a_cut_block_gives_what_it_still_holds() {
    let bytes = simh(&single("D0003000014", &["0009ALPHA0008BETA0009GAMMA"]));
    let found = read_with(&Options::new(), [Image::memory("cut", &bytes[..268 + 4 + 23])]);
    assert_eq!(found.text(0), ["ALPHA", "BETA", "GA"]);
    assert_eq!(found.problems(), [ProblemKind::BadBlock]);
    assert_eq!(
        found.file(0).losses.iter().map(|loss| (loss.offset, loss.end)).collect::<Vec<_>>(),
        [(268, 295)]
    );
}

#[test]
fn each_object_lost_in_turn() {
    let items = volume("REEL01", &files());
    let sound = read(&items);
    for (at, hurt) in owners().into_iter().enumerate() {
        let mut damaged = items.clone();
        let lost = damaged.remove(at);
        let (found, case) = (read(&damaged), format!("without item {at}"));
        assert_contained(&found, hurt, &case);
        assert_eq!(found.names(), NAMES, "{case}");
        if !matches!(&lost, Item::Block(data) if !matches!(&data[..3], b"VOL" | b"HDR" | b"EOF")) {
            assert_eq!(found.records, sound.records, "{case}: a label or mark holds no data");
        }
    }
}

#[test]
fn each_block_damaged_in_turn() {
    let items = volume("REEL01", &files());
    for (at, hurt) in owners().into_iter().enumerate() {
        let Item::Block(data) = &items[at] else { continue };
        let mut unframed = simh(&items[at..=at]);
        unframed[1..3].copy_from_slice(b"\x77\x77");
        for (how, item) in [
            ("flagged", Item::Flagged(data.clone())),
            ("flagged and garbled", Item::Flagged(vec![b'?'; data.len()])),
            ("unreadable", Item::Flagged(Vec::new())),
            ("misframed", Item::Raw(unframed)),
            ("overwritten", Item::Raw(vec![0x77; data.len().next_multiple_of(2) + 8])),
        ] {
            let mut damaged = items.clone();
            damaged[at] = item;
            let (found, case) = (read(&damaged), format!("item {at} {how}"));
            assert_contained(&found, hurt, &case);
            assert!(!found.listing.is_sound(), "{case}");
            assert_eq!(found.names(), NAMES, "{case}");
            assert!(hurt.is_none_or(|hurt| !found.file(hurt).complete), "{case}");
        }
    }
}

#[test]
fn a_hole_across_two_files_does_not_join_them() {
    let mut items = volume("REEL01", &files());
    items.splice(6..15, [Item::Raw(vec![0x77; 500])]);
    let found = read(&items);
    assert_eq!(found.names(), NAMES);
    assert_eq!(found.complete(), [false, false, true, true, true]);
    assert_eq!((found.records[0].len(), found.text(1)), (2, vec!["GAMMA".into()]));
}

fn wiped(items: &[Item]) -> Item {
    Item::Raw(vec![0; simh(items).len().next_multiple_of(4)])
}

#[test]
fn a_wiped_header_or_file_does_not_end_the_volume() {
    let items = volume("REEL01", &files());
    // File 2 is items 11 to 19: its HDR1, its header group, or all of it.
    for (end, names) in
        [(12, &NAMES[..]), (14, &NAMES), (20, &["FIXED", "EMPTY", "SPANNED", "PLAIN"])]
    {
        let mut damaged = items.clone();
        damaged.splice(11..end, [wiped(&items[11..end])]);
        let found = read(&damaged);
        assert_contained(&found, Some(1), &format!("wiped up to item {end}"));
        assert_eq!((found.names(), found.listing.is_sound()), (names.to_vec(), false));
    }
}

#[test]
fn a_wiped_start_does_not_hide_the_labels() {
    let mut items = volume("REEL01", &files());
    items.splice(..3, [block("THE END OF A LABEL")]);
    let found = read(&items);
    assert_eq!(found.names()[1..], NAMES[1..]);
    assert_eq!(found.text(1), ["ALPHA", "BETA", "GAMMA"]);
}

#[test]
fn cards_are_not_taken_for_garbled_labels() {
    let cards: Vec<_> = (0..12).map(|number| format!("CARD {number:<75}")).collect();
    let items = single("F0008000080", &cards);
    for (case, marks_before, lost_mark, end) in [
        ("two stray marks", &[12, 8][..], false, items.len()),
        ("a stray mark and a cut", &[8], false, 16),
        ("a lost mark and a cut", &[], true, 16),
    ] {
        let mut damaged = items[..end].to_vec();
        for &at in marks_before {
            damaged.insert(at, Mark);
        }
        if lost_mark {
            damaged.remove(3);
        }
        assert_eq!(read(&damaged).records.concat().concat(), cards.concat().as_bytes(), "{case}");
    }
}

#[test]
fn a_mark_within_a_trailer_group_does_not_end_the_volume() {
    let mut items = volume("REEL01", &files());
    items.insert(9, Mark);
    assert_eq!(read(&items).names(), NAMES);
}

#[test]
fn one_wrong_byte_does_not_change_the_container() {
    let mut bytes = contain(&volume("REEL01", &files()), Container::Aws);
    bytes[0] = 1;
    assert_eq!(read_with(&Options::new(), [Image::memory("aws", bytes)]).names(), NAMES);
}

#[test]
fn a_wrong_block_count_is_placed_at_its_trailer() {
    let mut items = single("U0000100000", &["A"]);
    patch(&mut items[6], 55, "000002");
    let problem = &read(&items).listing.problems[0];
    assert_eq!(
        problem.to_string(),
        "test.tap, file 1, offset 282: EOF1 counts 2 blocks, but 1 were read"
    );
}

#[test]
fn a_fault_in_every_block_is_counted_not_listed() {
    let mut items = single("U0000100000", &vec!["A"; 3000]);
    items[4..3004].fill(Item::Flagged(b"A".to_vec()));
    let found = read(&items);
    assert_eq!(found.listing.problems.len(), Listing::PROBLEMS_KEPT);
    assert_eq!(found.listing.problems.iter().map(|problem| problem.count).sum::<u64>(), 3000);
    assert_eq!(found.file(0).losses.len(), 1);
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1001), failure_persistence: None, cases: 500, ..Config::default()
    })]

    #[test]
    fn any_shuffle_of_objects_is_read_in_good_order(
        picks in prop::collection::vec((any::<prop::sample::Index>(), 0..12), 1..40),
        past_end: bool,
    ) {
        let items = volume("REEL01", &files());
        let shuffled: Vec<Item> = picks.iter().map(|(at, damage)| match (at.get(&items), damage) {
            (_, 0) => Item::Flagged(Vec::new()),
            (Item::Block(data), 1) => Item::Flagged(data.clone()),
            (item, _) => item.clone(),
        }).collect();
        let image = image(&[vec![vol1("REEL01")], shuffled].concat()).container(Container::Simh);
        let found = read_with(&Options::new().past_end(past_end), [image.clone(), image]);
        prop_assert!(found.complete().iter().all(|&complete| complete) || !found.listing.is_sound());
    }
}

#[test]
fn the_halves_of_two_files_make_no_whole_one() {
    for (name, number) in [("A", 2), ("B", 1)] {
        let head = file("A", 1, "F0000200002", &["A1", "A2"]);
        let tail = file(name, number, "F0000200002", &["B1", "B2"]);
        let found = read(&volume("REEL01", &[head[..4].to_vec(), tail[4..].to_vec()]));
        assert_eq!(found.text(0), ["A1", "B2"]);
        assert_eq!(
            (found.complete(), found.problems()),
            (vec![false], vec![ProblemKind::DoubtfulTrailer])
        );
    }
}

#[test]
fn a_second_header_label_that_reads_as_a_mark_is_found_in_the_trailer() {
    let mut items = single("D0001000005", &["0005A0005B"]);
    items[2] = Item::Mark;
    let found = read(&items);
    assert_eq!(found.text(0), ["A", "B"]);
    assert_eq!(found.problems(), [ProblemKind::LostHeader, ProblemKind::StrayMark]);
}
