//! Where the standards differ, and where a verdict needs more than one rule.

use metka::{Level, Standard};
use metka_conformance::{Checker, Error};

use crate::tape::{Volume, judge, label, levels, patch, rules, section, single, volume};

const CARD: &str = "A CARD OF 20 LETTERS";
const FIXED: &str = "F0002000020";
const NONE: [&str; 0] = [];

fn sound() -> Volume {
    single(FIXED, &[CARD])
}

fn gost(set: &[Volume]) -> Vec<&'static str> {
    rules(&judge(Checker::new(), set))
}

fn bn(set: &[Volume]) -> Vec<&'static str> {
    let set: Vec<_> = set.iter().map(|volume| patch(volume.clone(), "VOL1", 80, "2")).collect();
    rules(&judge(Checker::new().standard(Standard::Bn), &set))
}

/// Puts a label after each one that begins with `start`.
fn after(volume: Volume, start: &str, text: &str) -> Volume {
    let follow = |block: String| [block.starts_with(start).then(|| label(text)), Some(block)];
    volume.into_iter().flat_map(|block| follow(block).into_iter().rev().flatten()).collect()
}

fn two_volumes() -> [Volume; 2] {
    [
        volume("REEL01", &[section("ONE", [1, 1], FIXED, &[CARD], "EOV")]),
        volume("REEL02", &[section("ONE", [2, 1], FIXED, &[CARD], "EOF")]),
    ]
}

#[test]
fn each_standard_has_its_own_characters() {
    for byte in b' '..=b'~' {
        let set = [patch(sound(), "VOL1", 38, &char::from(byte).to_string())];
        assert_eq!(gost(&set).is_empty(), !br"@[\]^_".contains(&byte), "{byte:02X}");
        assert_eq!(
            bn(&set).is_empty(),
            matches!(byte, 0x20..=0x22 | 0x25..=0x3F | 0x41..=0x5A),
            "{byte:02X}"
        );
    }
}

#[test]
fn each_standard_has_its_own_versions() {
    let rule = |standard, version| {
        rules(&judge(Checker::new().standard(standard), &[patch(sound(), "VOL1", 80, version)]))
            .join(" ")
    };
    let [wrong, kindred] = ["standard-version", "kindred-version"];
    assert_eq!(
        ["1", "2", "3", "4", " "].map(|v| rule(Standard::Gost, v)),
        [kindred, wrong, "", wrong, wrong]
    );
    assert_eq!(
        ["1", "2", "3", "4", " "].map(|v| rule(Standard::Bn, v)),
        [wrong, "", kindred, wrong, wrong]
    );
}

#[test]
fn version_4_is_told_first_and_its_own_ways_are_not_faults() {
    let set = patch(patch(sound(), "VOL1", 80, "4"), "HDR1 EOF1", 42, "026001");
    let report = judge(Checker::new(), &[patch(set, "HDR1 EOF1", 5, "A_B")]);
    assert_eq!((rules(&report), report.is_covered()), (vec!["standard-version"], false));
    assert!(report.findings[0].message.contains("version 4"));
}

#[test]
fn format_u_is_unknown_to_gost_and_has_no_level_in_bn() {
    let set = [single("U0002000000", &[CARD])];
    assert_eq!((gost(&set), bn(&set)), (vec!["record-format"], vec!["level-format"]));
}

#[test]
fn only_bn_limits_blocks() {
    for (length, is_allowed) in [(17, false), (18, true), (2048, true), (2049, false)] {
        let set = [single("", &[&"X".repeat(length)])];
        assert_eq!((gost(&set).is_empty(), bn(&set).is_empty()), (true, is_allowed), "{length}");
    }
}

#[test]
fn only_gost_wants_further_labels_mirrored() {
    let lone = after(sound(), "HDR2", "HDR3 A");
    let differing = after(lone.clone(), "EOF2", "EOF3 B");
    assert_eq!((gost(std::slice::from_ref(&lone)), bn(&[lone])), (vec!["label-symmetry"], vec![]));
    assert_eq!(
        (gost(std::slice::from_ref(&differing)), bn(&[differing])),
        (vec!["trailer-copy"], vec![])
    );
}

#[test]
fn under_bn_a_lone_hdr2_costs_levels_3_and_4_and_a_lone_eof2_all() {
    let without = |tag| {
        patch(sound(), "VOL1", 80, "2")
            .into_iter()
            .filter(|block| !block.starts_with(tag))
            .collect()
    };
    let checker = Checker::new().standard(Standard::Bn);
    assert_eq!(levels(&judge(checker, &[without("EOF2")])), [1, 2]);
    assert_eq!(rules(&judge(checker, &[without("HDR2")])), ["trailer-copy"]);
}

#[test]
fn only_gost_wants_user_labels_repeated_on_the_next_volume() {
    let [first, second] = two_volumes();
    let set = [after(first, "HDR2", "UHL1 A"), after(second, "HDR2", "UHL1 B")];
    assert_eq!((gost(&set), bn(&set)), (vec!["continuation-copy"], vec![]));
}

#[test]
fn expiry_dates_are_in_calendar_order() {
    let files = [("ONE", 1), ("TWO", 2)]
        .map(|(name, number)| section(name, [1, number], FIXED, &[CARD], "EOF"));
    let judged = |first, second| {
        let set = patch(volume("REEL01", &files), "HDR1ONE EOF1ONE", 48, first);
        gost(&[patch(set, "HDR1TWO EOF1TWO", 48, second)])
    };
    for (later, earlier) in [(" 05001", " 98001"), (" 99365", " 30001"), (" 60001", " 00000")] {
        assert_eq!(
            (judged(later, earlier), judged(earlier, later)),
            (vec![], vec!["expiry-order"])
        );
    }
    assert_eq!(judged(" 99365", " 99366"), NONE);
}

#[test]
fn dates_are_days_of_their_year() {
    for (date, is_valid) in [
        (" 84001", true),
        (" 00366", true),
        (" 84000", false),
        (" 84367", false),
        (" 99366", false),
        ("      ", false),
    ] {
        let found = gost(&[patch(sound(), "HDR1 EOF1", 42, date)]);
        assert_eq!(found, Vec::from_iter((!is_valid).then_some("label-date")), "{date}");
    }
}

#[test]
fn a_silent_field_denies_just_the_levels_that_require_it() {
    let cases: [(_, _, _, &[u8]); 5] = [
        ("VOL1", 5, "      ", &[]),
        ("HDR1 EOF1", 5, "   ", &[]),
        ("HDR1 EOF1", 22, "      ", &[1]),
        ("HDR1 EOF1", 42, " 00000", &[1, 2]),
        ("HDR1 EOF1", 48, " 00000 ", &[1, 2, 3, 4]),
    ];
    for (labels, column, text, met) in cases {
        let report = judge(Checker::new(), &[patch(sound(), labels, column, text)]);
        assert_eq!(levels(&report), met);
        assert_eq!(rules(&report), Vec::from_iter(met.is_empty().then_some("level-fields")));
    }
}

#[test]
fn demands_that_together_leave_no_level_are_all_findings() {
    let set = patch(single("D0002000020", &["0008LINE"]), "HDR1 EOF1", 42, " 00000");
    assert_eq!(gost(&[set]), ["level-fields", "level-format"]);
}

#[test]
fn a_level_that_is_asked_for_and_missed_is_cited_by_its_own_clause() {
    let set = [patch(sound(), "HDR1 EOF1", 22, "      ")];
    let clause = |level| {
        judge(Checker::new().level(level), &set).findings.first().map(|finding| finding.clause)
    };
    assert_eq!(
        [Level::One, Level::Two, Level::Four].map(clause),
        [None, Some("8.1.6"), Some("8.2.6")]
    );
}

#[test]
fn either_volume_alone_lacks_the_other() {
    for alone in two_volumes() {
        assert_eq!(gost(&[alone]), ["missing-volume"]);
    }
}

#[test]
fn a_continuation_that_keeps_its_section_number_is_misnumbered() {
    let [first, second] = two_volumes();
    assert_eq!(gost(&[first, patch(second, "HDR1 EOF1", 28, "0001")]), ["section-number"]);
}

#[test]
fn one_wrong_file_number_or_set_identifier_is_one_finding() {
    let files = |numbers: [u32; 3]| {
        let files = ["A", "B", "C"]
            .into_iter()
            .zip(numbers)
            .map(|(name, number)| section(name, [1, number], FIXED, &[CARD], "EOF"));
        volume("REEL01", &files.collect::<Vec<_>>())
    };
    for numbers in [[1, 7, 3], [1, 3, 4], [0, 1, 2], [5, 2, 3]] {
        assert_eq!(gost(&[files(numbers)]), ["sequence-number"], "{numbers:?}");
    }
    for odd in ["HDR1A EOF1A", "HDR1B EOF1B", "HDR1C EOF1C"] {
        assert_eq!(
            gost(&[patch(files([1, 2, 3]), odd, 22, "X")]),
            ["file-set-identifier"],
            "{odd}"
        );
        assert_eq!(gost(&[patch(files([1, 2, 3]), odd, 22, "@")]), ["label-characters"], "{odd}");
    }
}

#[test]
fn spanned_records_are_measured_across_blocks_and_volumes() {
    let set = |layout| {
        [
            volume("REEL01", &[section("ONE", [1, 1], layout, &["10009ABCD", "20009EFGH"], "EOV")]),
            volume("REEL02", &[section("ONE", [2, 1], layout, &["30009IJKL"], "EOF")]),
        ]
    };
    assert_eq!(gost(&set("S0000900011")), ["record-length"]);
    assert_eq!((gost(&set("S0000900012")), gost(&set("S0000900000"))), (vec![], vec![]));
}

#[test]
fn each_way_to_break_a_block_has_its_rule() {
    for (layout, blocks, rule) in [
        ("F0002000000", &[CARD][..], "record-length"),
        ("F0002000010", &["^^^^^^^^^^"], "padding-record"),
        ("D0002000020", &["0009LINE"], "whole-records"),
        ("D0002000020", &["0008LINE^^^^X"], "block-padding"),
        ("S0002000020", &["00010LINE"], "whole-records"),
        ("S0002000020", &["00009LINE00004"], "segment-control-word"),
        ("S0002000020", &["30009LINE"], "segment-order"),
        ("S0002000020", &["10009LINE"], "segment-order"),
        ("S0002000020", &["10009LINE00006A", "30006B"], "segment-order"),
    ] {
        assert_eq!(gost(&[single(layout, blocks)]), [rule], "{layout} {blocks:?}");
    }
}

#[test]
fn separate_faults_are_all_found() {
    let files = [
        section("ONE", [1, 1], FIXED, &["SHORT"], "EOF"),
        section("TWO", [1, 3], FIXED, &[CARD], "EOF"),
    ];
    let set = patch(patch(volume("REEL01", &files), "EOF1ONE", 55, "000009"), "VOL1", 12, "X");
    assert_eq!(
        gost(&[set]),
        ["reserved-columns", "whole-records", "trailer-block-count", "sequence-number"]
    );
}

#[test]
fn any_number_of_user_labels_is_judged() {
    let many =
        |last| (0..200).fold(after(sound(), "HDR2", last), |set, _| after(set, "HDR2", "UHL1"));
    assert_eq!(gost(&[many("UHL2")]), NONE);
    assert_eq!(gost(&[many("UHL2@")]), ["label-characters"]);
    assert_eq!(gost(&[many("HDR3")]), ["user-label-place"]);
}

#[test]
fn text_from_a_tape_cannot_drive_a_terminal() {
    let report = judge(Checker::new(), &[patch(sound(), "HDR1 EOF1", 5, "\x1b[2J")]);
    assert!(!report.to_string().contains('\x1b') && report.to_string().contains("the byte 1B"));
}

#[test]
fn a_standard_without_levels_is_refused() {
    let refused =
        Checker::new().standard(Standard::Ibm).check([crate::tape::image("a.tap", &sound())]);
    assert!(matches!(refused, Err(Error::Standard(Standard::Ibm))));
}

#[test]
fn a_volume_that_ends_with_eof_too_soon_is_one_fault_in_either_order() {
    let first = volume("REEL01", &[section("ONE", [1, 1], FIXED, &[CARD], "EOF")]);
    for (name, place) in [("ONE", [2, 1]), ("TWO", [1, 2])] {
        let second = volume("REEL02", &[section(name, place, FIXED, &[CARD], "EOF")]);
        assert_eq!(gost(&[first.clone(), second.clone()]), ["volume-change"]);
        assert_eq!(gost(&[second, first.clone()]), ["volume-change"]);
    }
}

#[test]
fn format_u_needs_no_record_length() {
    assert!(!bn(&[single("U00020     ", &[CARD])]).contains(&"label-digits"));
}
