//! The conforming sets of the kit: each level, and each figure of both standards.

use std::fmt::Write;

use metka::Standard;
use metka_conformance::{Checker, STANDARDS};

use crate::tape::{self, kit, sketch};

#[test]
fn each_meets_its_levels_in_any_order_of_volumes() {
    for &standard in STANDARDS {
        let mut page = String::new();
        for sample in kit(standard).samples {
            let reversed = sample.volumes.iter().rev().cloned();
            let report = Checker::new().standard(standard).check(reversed).unwrap();
            assert_eq!(
                (&report.levels, report.findings.len()),
                (&sample.levels, 0),
                "{}\n{report}",
                sample.name
            );
            writeln!(
                page,
                "## {}\n{}\n{}{report}",
                sample.name,
                sample.description,
                sketch(&sample.volumes)
            )
            .unwrap();
        }
        insta::assert_snapshot!(standard.name(), page);
    }
}

#[test]
fn the_worked_examples_have_the_record_lengths_that_the_standards_give() {
    let samples = kit(Standard::Gost).samples;
    let lengths = |figure: &str| -> Vec<usize> {
        let sample = samples.iter().find(|sample| sample.description.starts_with(figure)).unwrap();
        sample.files[0].records.iter().map(Vec::len).collect()
    };
    assert_eq!(lengths("GOST annex 3, figure 3"), [4241]);
    assert_eq!(lengths("GOST annex 3, figure 4"), [4231, 5936]);
    assert_eq!(lengths("BN figure 2"), [4216]);
    assert_eq!(lengths("BN figure 3"), [4231, 8022]);
}

/// The kit places fields by the spec, as the checker does. This ties both to the printed tables.
#[test]
fn the_kit_puts_fields_in_the_columns_of_the_tables() {
    let samples = kit(Standard::Gost).samples;
    let sample = samples.iter().find(|sample| sample.name == "every-level").unwrap();
    let recorded = String::from_utf8_lossy(sample.volumes[0].bytes().unwrap());
    for label in [
        &format!("VOL1KIT001{:69}3", ""),
        "HDR1A                KIT00100010001000100 84032 00000 000000",
        "HDR2F0012000040                                   00",
        "EOF1A                KIT00100010001000100 84032 00000 000003",
    ] {
        assert!(recorded.contains(&tape::label(label)), "{label}");
    }
}
