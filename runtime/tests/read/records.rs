//! Formats F, D, S and U.

use metka::tape::read::ProblemKind;

use crate::tape::*;

/// Blocks from their control words, where `+` joins the segments of one block.
fn spanned(words: &[&str]) -> Vec<String> {
    let segment =
        |word: &str| format!("{word}{}", "X".repeat(word[1..].parse::<usize>().unwrap() - 5));
    words.iter().map(|block| block.split('+').map(segment).collect()).collect()
}

#[test]
fn the_worked_examples_of_format_s() {
    let examples: [(&str, &[&str], &[usize]); 4] = [
        ("GOST figure 3", &["12048", "22048", "30160"], &[4241]),
        ("GOST figure 4", &["12048", "22048", "30150+11898", "22048", "32005"], &[4231, 5936]),
        ("BN figure 2", &["12048", "22048", "30135"], &[4216]),
        (
            "BN figure 3",
            &["12048", "22048", "30150+11898", "22048", "22048", "32048"],
            &[4231, 8022],
        ),
    ];
    for (figure, words, lengths) in examples {
        let found = read(&single("S0204800000", &spanned(words)));
        assert_eq!(found.records[0].iter().map(Vec::len).collect::<Vec<_>>(), lengths, "{figure}");
        assert_eq!(found.problems(), [], "{figure}");
    }
}

fn with_prefix(layout: &str, blocks: &[&str]) -> ReadSet {
    let mut items = single(layout, blocks);
    patch(&mut items[2], 51, "02");
    read(&items)
}

#[test]
fn prefixes_and_padding_are_no_data() {
    for (layout, blocks, records) in [
        ("F0001200003", ["##AAABB^^^^^", "##^CC^"], ["AAA", "BB^", "^CC"]),
        ("D0001600007", ["##0007AAA0004^^^", "##0007^^^"], ["AAA", "", "^^^"]),
        ("S0001600004", ["##00006A10006B^^", "##30007BB00005"], ["A", "BBB", ""]),
    ] {
        let found = with_prefix(layout, &blocks);
        assert_eq!(found.text(0), records, "{layout}");
        assert_eq!(found.problems(), [], "{layout}");
    }
    assert_eq!(with_prefix("U0001000000", &["##A^^"]).text(0), ["A^^"]);
}

#[test]
fn a_record_of_padding_before_a_real_one_is_kept() {
    assert_eq!(read(&single("F0000600002", &["AA^^BB", "^^"])).text(0), ["AA", "^^", "BB", "^^"]);
}

#[test]
fn a_bad_length_costs_boundaries_but_no_bytes() {
    for bad in ["00X9BBB", "0002BBB", "^^^^B0005B"] {
        let found = read(&single("D0002000009", &["0005A", &format!("0005A{bad}"), "0005C"]));
        assert_eq!(found.text(0), ["A", "A", bad, "C"]);
        assert_eq!(found.problems(), [ProblemKind::BrokenRecord]);
        assert_eq!(found.complete(), [false]);
    }
}

#[test]
fn a_first_block_that_is_not_d_among_blocks_that_are_is_damage() {
    for first in ["GARBLED", "9005A"] {
        let found = read(&single("D0002000009", &[first, "0005C"]));
        assert_eq!(found.text(0), [first, "C"]);
        assert_eq!(found.problems(), [ProblemKind::BrokenRecord]);
    }
    assert_eq!(read(&single("D0002000009", &["9005A"])).problems(), [ProblemKind::BrokenRecord]);
}

#[test]
fn a_broken_chain_is_never_spliced() {
    for (blocks, records) in [
        (["10006A", "00006B"], ["A", "B"]),
        (["00006A", "30006B"], ["A", "B"]),
        (["00006A", "10006B"], ["A", "B"]),
    ] {
        let found = read(&single("S0000600002", &blocks));
        assert_eq!(found.text(0), records);
        assert_eq!(found.problems(), [ProblemKind::BrokenChain], "{blocks:?}");
    }
}

#[test]
fn a_lost_middle_segment_splits_its_record() {
    let mut items = single("S0000600003", &["10006A", "20006B", "30006C"]);
    items[5] = Item::Flagged(Vec::new());
    let found = read(&items);
    assert_eq!(found.text(0), ["A", "C"]);
    assert_eq!(found.problems(), [ProblemKind::LostBytes]);
}
