//! Any single fault gives exactly one finding, and the set then meets no level.

use metka_conformance::{Checker, Severity};

use crate::tape::{Volume, image, judge, levels, rules, section, single, volume};

fn sound() -> Vec<Volume> {
    let cards = ["FIRST CARD", "OTHER CARD", "THIRD CARD"];
    let first = [
        section("ONE", [1, 1], "F0001000010", &cards, "EOF"),
        section("TWO", [1, 2], "D0002000012", &["0008LINE0006AB", "0012LONGLINE"], "EOF"),
        section("THREE", [1, 3], "S0002000099", &["10009ABCD", "20009EFGH"], "EOV"),
    ];
    let second = [
        section("THREE", [2, 3], "S0002000099", &["30009IJKL"], "EOF"),
        section("FOUR", [1, 4], "F0001000010", &cards, "EOF"),
    ];
    vec![volume("REEL01", &first), volume("REEL02", &second)]
}

/// Makes one change at each block and mark in turn. `change` says whether it did.
fn sweep(change: impl Fn(&mut Volume, usize) -> bool) {
    assert_eq!(levels(&judge(Checker::new(), &sound())), [4]);
    let mut wrong = Vec::new();
    for (reel, blocks) in sound().iter().enumerate() {
        for (at, block) in blocks.iter().enumerate() {
            let mut set = sound();
            if !change(&mut set[reel], at) {
                continue;
            }
            let report = judge(Checker::new(), &set);
            let errors =
                report.findings.iter().filter(|finding| finding.severity == Severity::Error);
            if errors.count() != 1 || !report.levels.is_empty() {
                wrong.push(format!("volume {reel}, item {at} ({block:.9}): {:?}", rules(&report)));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_lost_block_or_mark() {
    sweep(|volume, at| !volume.remove(at).is_empty());
}

#[test]
fn a_repeated_block() {
    sweep(|volume, at| {
        volume.insert(at, volume[at].clone());
        volume[at] != "*"
    });
}

#[test]
fn a_stray_mark() {
    sweep(|volume, at| {
        // After a trailer group's own mark, another closes the volume.
        let is_trailer = |back| {
            at.checked_sub(back)
                .is_some_and(|at: usize| volume[at].starts_with("EO") && volume[at + 1] == "*")
        };
        let closes = is_trailer(1) || is_trailer(2);
        volume.insert(at, "*".into());
        !closes
    });
}

#[test]
fn a_label_with_a_garbled_name() {
    sweep(|volume, at| {
        volume[at].replace_range(..1, "X");
        volume[at].len() == 80
    });
}

#[test]
fn a_bad_block_full_of_noise() {
    for kept in [0, 4] {
        sweep(|volume, at| {
            let is_block = volume[at] != "*";
            volume[at] = format!("?{:~<1$.kept$}", volume[at], volume[at].len());
            is_block
        });
    }
}

#[test]
fn two_labels_exchanged() {
    sweep(|volume, at| {
        let are_labels = volume[at].len() == 80 && volume[at + 1].len() == 80;
        are_labels && {
            volume.swap(at, at + 1);
            true
        }
    });
}

#[test]
fn a_wrong_character_in_any_column_of_any_label() {
    let set = single("F0001000010", &["FIRST CARD"]);
    for (at, label) in set.iter().enumerate().filter(|(_, block)| block.len() == 80) {
        for column in 5..=80 {
            let mut set = set.clone();
            set[at].replace_range(column - 1..column, "@");
            let report = judge(Checker::new(), &[set]);
            let [finding] = &report.findings[..] else { panic!("{label:.4} {column}\n{report}") };
            let (first, last) = finding.columns.unwrap();
            assert!((first..=last).contains(&column) && report.levels.is_empty(), "{report}");
        }
    }
}

#[test]
fn an_image_cut_at_any_byte() {
    let whole = image("cut.tap", &single("S0002000012", &["10009ABCD", "30009EFGH"]));
    let bytes = whole.bytes().unwrap();
    for length in 88..bytes.len() {
        let cut = metka::tape::image::Image::memory("cut.tap", &bytes[..length]);
        let report = metka_conformance::check([cut]).unwrap();
        assert_eq!((report.findings.len(), report.levels.len()), (1, 0), "{length}\n{report}");
    }
}

#[test]
fn a_fault_in_every_block_is_counted() {
    let report = judge(Checker::new(), &[single("F0001000005", &vec!["FIFTEEN LETTERS"; 50_000])]);
    assert_eq!((rules(&report), report.findings[0].count), (vec!["block-length"], 50_000));
}

#[test]
fn a_fault_in_every_file_is_listed_up_to_the_limit_and_then_counted() {
    let files: Vec<_> = (1..=300)
        .map(|number| section("F", [1, number], "F0000500005", &["TEN LETTER"], "EOF"))
        .collect();
    let report = judge(Checker::new(), &[volume("REEL01", &files)]);
    assert_eq!(rules(&report), ["block-length"; metka_conformance::Report::FINDINGS_KEPT]);
    assert_eq!(report.findings.iter().map(|finding| finding.count).sum::<u64>(), 300);
}

#[test]
fn blocks_of_another_format_are_one_fault() {
    let report =
        judge(Checker::new(), &[single("D0002000020", &["PLAIN TEXT", "9999 BOTTLES", "0001"])]);
    assert_eq!((rules(&report), report.findings[0].count), (vec!["length-field"], 3));
}
