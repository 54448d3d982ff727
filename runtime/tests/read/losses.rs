//! A problem is damage only if there is evidence of a loss. Otherwise it is a note.

use metka::tape::image::Image;
use metka::tape::read::{Options, Problem, ProblemKind};

use crate::ibm::single_ibm;
use crate::tape::*;

const PAIRS: &str = "F0000400002";

fn numbered(numbers: &[u32]) -> Vec<Vec<Item>> {
    numbers.iter().map(|&number| file(&format!("F{number}"), number, PAIRS, &["AABB"])).collect()
}

fn damage(found: &ReadSet) -> Vec<&str> {
    let damage = found.listing.problems.iter().filter(|problem| problem.is_damage());
    damage.map(|problem| problem.message.as_str()).collect()
}

#[track_caller]
fn only_note(found: &ReadSet) -> &Problem {
    assert!(found.listing.is_sound() && !found.complete().contains(&false), "{found:#?}");
    assert_eq!(found.listing.problems.len(), 1, "{found:#?}");
    &found.listing.problems[0]
}

fn past_end(found: &ReadSet) -> Vec<bool> {
    found.listing.files.iter().map(|file| file.past_end).collect()
}

#[test]
fn a_gap_in_the_numbers_is_a_loss_of_other_files() {
    let found = read(&volume("REEL01", &numbered(&[1, 3, 7])));
    assert_eq!(
        damage(&found),
        [
            "file 2 is missing: file 3 follows file 1",
            "files 4 to 6 are missing: file 7 follows file 3"
        ]
    );
    assert_eq!(found.complete(), [true; 3]);
}

#[test]
fn a_gap_between_two_volumes_of_one_set_is_a_loss() {
    let reels = [1, 3].map(|number| volume("REEL01", &numbered(&[number])));
    let found = read_with(&Options::new(), reels.iter().map(|items| image(items)));
    assert_eq!(damage(&found), ["file 2 is missing: file 3 follows file 1"]);

    let [first, mut other_set] = reels;
    patch(&mut other_set[1], 22, "SET002");
    assert!(read_with(&Options::new(), [image(&first), image(&other_set)]).listing.is_sound());
}

#[test]
fn any_remains_of_a_trailer_without_its_file_are_a_loss() {
    let (eof1, eof2) = (first("EOF", "F2", 1, 2, 1), second("EOF", "F0008000080"));
    for remains in [
        vec![eof2.clone(), Mark],
        vec![second("EOV", PAIRS), Mark],
        vec![label("EOF3"), Mark],
        vec![eof1.clone(), eof2.clone(), Mark],
        vec![Mark, Mark, eof1.clone(), eof2.clone(), Mark],
        vec![Mark, first("EOF", "F3", 1, 3, 1), eof2.clone(), Mark],
    ] {
        let found = read(&volume("REEL01", &[numbered(&[1]).concat(), remains.clone()]));
        assert!(!found.listing.is_sound() && found.file(0).complete, "{remains:?}");
    }
    // The mark after the first file's trailer is lost too.
    for remains in [vec![eof1, eof2.clone()], vec![eof2]] {
        let mut items = volume("REEL01", &numbered(&[1]));
        items.splice(8..8, remains);
        assert!(!read(&items).listing.is_sound());
    }
}

#[test]
fn a_tape_that_starts_with_a_trailer_is_labelled_and_has_lost_its_start() {
    let found = read(&volume("REEL01", &numbered(&[1, 2]))[6..]);
    assert_eq!((found.names(), found.complete()), (vec!["F1", "F2"], vec![false, true]));
    let found = read(&volume("REEL01", &numbered(&[1]))[6..]);
    assert_eq!((found.names(), found.complete()), (vec!["F1"], vec![false]));
}

#[test]
fn a_repeated_trailer_label_may_be_that_of_a_lost_file() {
    let mut items = volume("REEL01", &numbered(&[1]));
    items.insert(8, second("EOF", PAIRS));
    assert!(only_note(&read(&items)).message.starts_with("EOF2 appears twice"));
    items.splice(7..9, [second("EOF", "D0008000080")]);
    assert!(only_note(&read(&items)).message.starts_with("EOF2 gives the format D, not F"));
}

#[test]
fn a_wiped_first_file_is_a_loss() {
    let mut items = volume("REEL01", &numbered(&[1, 2]));
    let zeros = vec![0; simh(&items[1..9]).len()];
    items.splice(1..9, [Item::Raw(zeros)]);
    let found = read(&items);
    assert!(damage(&found)[0].ends_with("zeros, which read as tape marks"), "{found:#?}");
    assert_eq!((found.names(), found.complete()), (vec!["F2"], vec![true]));
}

#[test]
fn a_mark_within_a_trailer_group_loses_nothing() {
    let mut items = volume("REEL01", &numbered(&[1, 2]));
    items.insert(7, Mark);
    assert_eq!(damage(&read(&items)), [""; 0]);
}

#[test]
fn an_odd_block_amid_whole_ones_is_a_loss() {
    for blocks in [&["A", "BBCC", "DDEE"][..], &["AABB", "CCD", "EE"], &["AABBC", "DDEE"]] {
        let found = read(&single(PAIRS, blocks));
        assert_eq!(found.problems(), [ProblemKind::BrokenRecord], "{blocks:?}");
        assert_eq!(found.complete(), [false]);
        assert_eq!(found.text(0).concat(), blocks.concat());
    }
}

#[test]
fn odd_blocks_are_a_habit_if_last_or_usual_or_of_the_declared_length() {
    for (layout, blocks) in [
        (PAIRS, &["AABB", "CCDD", "E"][..]),
        (PAIRS, &["A", "BBC", "D", "EE"]),
        ("F0000500002", &["AABBC", "DD"]),
    ] {
        assert_eq!(only_note(&read(&single(layout, blocks))).kind, ProblemKind::NotAsDeclared);
    }
}

#[test]
fn a_bad_control_word_is_a_loss_even_with_no_sound_block() {
    for items in [
        single("D0008000008", &["00x8AAAA0008BBBB"]),
        single("D0008000008", &["00x8AAAA"]),
        single("D0008000008", &["????AAAA0008BBBB^^"]),
        single("D0008000008", &["????AAAA0008BBBB", "????CCCC0008DDDD"]),
        single("S0008000000", &["x0009AAAA00009BBBB"]),
        single("S0008000000", &["70009AAAA"]),
        single_ibm("V001000009640", &[b"\0\x0A\0\0\xFF\xFF\xFF\xFFAB"]),
        single_ibm("V001000009640", &[b"\0\0\0\0\0\x06\0\0AB"]),
    ] {
        let found = read(&items);
        assert_eq!(found.problems(), [ProblemKind::BrokenRecord], "{items:?}");
        assert_eq!(found.complete(), [false]);
    }
}

#[test]
fn one_block_with_no_sign_of_its_format_is_a_quirk() {
    for block in ["\x04\0LINE\x02\0OK", "PLAIN TEXT OF 1984", "123 GO"] {
        let found = read(&single("D0008000008", &[block]));
        assert_eq!(only_note(&found).kind, ProblemKind::NotAsDeclared);
    }
}

#[test]
fn a_missing_mark_is_a_note_if_the_count_agrees() {
    let items = volume("REEL01", &numbered(&[1, 2]));
    for mark in [3, 5, 8] {
        let mut without = items.clone();
        assert_eq!(without.remove(mark), Mark);
        assert_eq!(only_note(&read(&without)).kind, ProblemKind::LostMark);
        for count in ["000002", "      "] {
            let trailer = if mark < 6 { 5 } else { 6 };
            patch(&mut without[trailer], 55, count);
            assert_eq!(read(&without).complete(), [false, true], "{mark}, {count:?}");
        }
    }
}

#[test]
fn an_unlabelled_image_may_end_after_a_whole_block() {
    let blocks = [block("ONE"), block("TWO")];
    for end in [&[][..], &[0xFF; 4]] {
        let found = read(&[&blocks[..], &[Item::Raw(end.to_vec())]].concat());
        assert_eq!(only_note(&found).kind, ProblemKind::ClosingMarks);
    }
    let bytes = simh(&[block("ONE"), block("TWO"), block("THREE"), block("FOUR")]);
    let cut = Image::memory("cut", &bytes[..bytes.len() - 6]);
    assert_eq!(read_with(&Options::new(), [cut]).complete(), [false]);
}

#[test]
fn an_unlabelled_tape_is_read_to_the_end_of_what_is_recorded() {
    let end_of_medium = Item::Raw(vec![0xFF; 4]);
    let items =
        [block("A"), Mark, Mark, block("B"), Mark, Mark, end_of_medium, block("C"), Mark, Mark];
    let found = read(&items);
    assert_eq!(found.records.concat(), [b"A", b"B", b"C"]);
    assert_eq!(past_end(&found), [false, true, true]);
    assert!(only_note(&found).message.contains("has 40 bytes beyond the end"), "{found:#?}");
}

#[test]
fn junk_after_an_unlabelled_tape_is_measured_and_makes_no_file() {
    for junk in [&b"\x1A\x1A\x1A junk"[..], b"\x40\0\0\0cut block"] {
        let found = read(&[block("ONE"), block("TWO"), Mark, Mark, Item::Raw(junk.to_vec())]);
        assert_eq!(found.listing.files.len(), 1);
        let note = only_note(&found);
        assert!(note.message.starts_with(&format!("{} bytes beyond", junk.len())), "{note}");
    }
}

#[test]
fn damage_after_two_marks_is_a_loss_if_sound_blocks_follow() {
    for junk in [&[0x55; 30][..], b"\x06\0\0\0BLOCK!\x55\x55\x55\x55"] {
        let start = [block("ONE"), block("TWO"), Mark, Mark, Item::Raw(junk.to_vec())];
        let found = read(&[&start[..], &[block("THREE"), block("FOUR"), Mark, Mark]].concat());
        assert_eq!((found.complete(), past_end(&found)), (vec![true, false], vec![false, true]));
        assert!(found.text(1).ends_with(&["THREE".into(), "FOUR".into()]));
    }
}

#[test]
fn a_blank_field_does_not_hide_the_file_after_a_doubled_mark() {
    let doubled = |changes: &[(usize, usize, &str)]| {
        let mut items = volume("REEL01", &numbered(&[1, 2]));
        for &(file, column, text) in changes {
            for label in [1, 6] {
                patch(&mut items[8 * file + label], column, text);
            }
        }
        items.insert(9, Mark);
        read(&items)
    };
    for number in ["0000", "    "] {
        assert_eq!(doubled(&[(0, 32, number), (1, 32, number)]).names(), ["F1", "F2"]);
    }
    assert_eq!(doubled(&[(1, 22, "      ")]).names(), ["F1", "F2"]);
    for old in [
        &[(1, 22, "OTHER1")][..],
        &[(1, 32, "0005"), (1, 42, " 70001")],
        &[(1, 32, "0000"), (1, 42, " 70001")],
    ] {
        let found = doubled(old);
        assert_eq!(found.names(), ["F1"]);
        assert!(only_note(&found).message.contains("starting with the file \"F2\""));
    }
}

#[test]
fn the_next_file_after_a_doubled_mark_is_read_and_checked() {
    let doubled = |numbers: &[u32]| {
        let mut items = volume("REEL01", &numbered(numbers));
        items.insert(9, Mark);
        read(&items)
    };
    let found = doubled(&[1, 2, 3]);
    assert_eq!(only_note(&found).kind, ProblemKind::StrayMark);
    assert_eq!(
        (found.names(), past_end(&found)),
        (vec!["F1", "F2", "F3"], vec![false, true, true])
    );
    assert_eq!(damage(&doubled(&[1, 2, 4])), ["file 3 is missing: file 4 follows file 2"]);
    assert_eq!(damage(&doubled(&[1, 3])), ["file 2 is missing: file 3 follows file 1"]);
}

#[test]
fn old_data_is_measured_also_within_gzip() {
    let old = [block("TAIL"), Mark, Mark];
    let bytes = simh(&[&volume("REEL01", &numbered(&[1]))[..], &old].concat());
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut gzip, &bytes).unwrap();
    for stored in [gzip.finish().unwrap(), bytes] {
        let found = read_with(&Options::new(), [Image::memory("old", stored)]);
        let note = only_note(&found);
        assert!(note.message.starts_with("the image has 20 bytes beyond"), "{note}");
        assert_eq!(note.end - note.offset, 20);
    }
}
