use serde_json::{Value, json};

use crate::common::{METKA, Scratch};

const WRITER: &str = "create {output} {files} --standard {standard} --level {level} --format {format} \
    --record-length {record-length} --block-length {block-length} --capacity {capacity}";

fn metka(arguments: &str) -> String {
    format!("'{METKA}' {arguments}")
}

fn certify(arguments: &[&str], status: i32) -> Value {
    Scratch::new().run_args(&[&["certify", "--json"], arguments].concat()).exits(status).json()
}

/// The name and message of each case with this outcome.
fn cases<'a>(report: &'a Value, outcome: &str) -> Vec<[&'a str; 2]> {
    let chosen =
        report["cases"].as_array().unwrap().iter().filter(|case| case["outcome"] == outcome);
    chosen.map(|case| ["name", "message"].map(|key| case[key].as_str().unwrap())).collect()
}

#[test]
fn metka_reads_every_level() {
    for (standard, arguments) in [
        ("gost", "extract {volumes} -C {dir}"),
        ("bn", "extract --as data --file {number} {volumes} -C {output}"),
    ] {
        let report = certify(&["--standard", standard, "--reader", &metka(arguments)], 0);
        assert_eq!(report["levels"], json!([1, 2, 3, 4]));
    }
}

#[test]
fn metka_writes_every_level() {
    for (standard, container) in [("gost", "simh"), ("bn", "aws")] {
        let report = certify(
            &["--standard", standard, "--container", container, "--writer", &metka(WRITER)],
            0,
        );
        assert_eq!((&report["levels"], cases(&report, "skipped").len()), (&json!([1, 2, 3, 4]), 0));
    }
}

#[test]
fn a_reader_that_leaves_control_words_in_stops_at_level_2() {
    let scratch = Scratch::new();
    let reader = metka("extract --as blocks -C");
    insta::assert_snapshot!(
        scratch.run_args(&["certify", "--reader", &reader, "-o", "out"]).exits(1)
    );
    assert!(
        String::from_utf8(scratch.read("out/junit.xml"))
            .unwrap()
            .contains("<failure message=\"file 1")
    );
    assert!(
        String::from_utf8(scratch.read("out/report.html"))
            .unwrap()
            .contains("level-4&#x2f;spanned-4241")
    );
    certify(&["--reader", &reader, "--level", "2"], 0);
}

#[test]
fn a_writer_that_knows_only_format_d_supports_level_3_alone() {
    let report = certify(&["--writer", &metka("create --format D")], 1);
    assert_eq!(report["levels"], json!([3]));
    assert_eq!(
        cases(&report, "failed")[0],
        ["level-1/fixed", "level-format: out/tape.tap, offset 176: a file is of format D"]
    );
    assert_eq!(cases(&report, "skipped")[0][0], "level-1/fixed-on-volumes");
}

#[test]
fn a_writer_that_changes_records_fails() {
    let report = certify(&["--writer", &metka("create --binary --level {level}")], 1);
    assert_eq!(report["levels"], json!([]));
}

#[test]
fn a_reader_that_drops_blanks_fails_and_its_output_is_kept() {
    let scratch = Scratch::new();
    let reader = metka("extract --trim -C");
    let report =
        scratch.run_args(&["certify", "--json", "--keep", "kept", "--reader", &reader]).json();
    // The sets that have a record with a blank at its end.
    assert_eq!(
        cases(&report, "failed").iter().map(|case| case[0]).collect::<Vec<_>>(),
        [
            "level-1/every-character",
            "level-3/least-level-3",
            "level-3/variable-blocked",
            "level-3/variable-on-volumes",
            "level-3/prefixes",
            "level-3/padding",
            "level-4/spanned-unblocked",
            "level-4/spanned-4231-5936",
            "level-4/spanned-on-volumes"
        ]
    );
    assert!(scratch.read("kept/level-1/every-character/out/A").ends_with(b"y^\n"));
}

#[cfg(unix)]
#[test]
fn a_writer_that_trims_records_of_varying_length_fails() {
    let scratch = Scratch::new();
    let trim = "for x; do case $x in */FILE*) sed -i.old 's/ *$//' \"$x\";; esac; done";
    scratch.write("writer.sh", format!("{trim}\n{}", metka("\"$@\"")));
    let writer = format!("sh writer.sh {WRITER}");
    let report = scratch.run_args(&["certify", "--json", "--writer", &writer]).json();
    assert!(cases(&report, "failed").iter().any(|case| case[0] == "level-3/variable"));
    assert!(cases(&report, "failed").iter().any(|case| case[0] == "level-4/spanned"));
}

#[test]
fn a_writer_that_overfills_its_volumes_fails() {
    let report = certify(&["--writer", &metka(&WRITER.replace("{capacity}", "1{capacity}"))], 1);
    assert!(cases(&report, "failed").iter().all(|case| case[1].contains("whose capacity is")));
    assert_eq!(report["levels"], json!([]));
}

#[cfg(unix)]
#[test]
fn a_reader_that_swaps_names_stops_at_level_1() {
    let scratch = Scratch::new();
    let swap = "cd \"$1\"; if [ -f B ]; then mv A T; mv B A; mv T B; fi";
    scratch.write("reader.sh", format!("{}\n{swap}", metka("extract -C \"$@\"")));
    let report = scratch.run_args(&["certify", "--json", "--reader", "sh reader.sh"]).json();
    assert_eq!(report["levels"], json!([1]));
}

#[cfg(unix)]
#[test]
fn a_hang_or_a_crash_fails_its_own_case_alone() {
    let scratch = Scratch::new();
    let script = format!(
        "case $2 in\n*/spanned-4241/*) sleep 600;;\n*/prefixes/*) echo lost >&2; kill -9 $$;;\nesac\n{}",
        metka("extract -C \"$@\"")
    );
    scratch.write("reader.sh", script);
    let report = scratch
        .run_args(&["certify", "--json", "--timeout", "5", "--reader", "sh reader.sh"])
        .exits(1)
        .json();
    assert_eq!(report["levels"], json!([1, 2]));
    assert_eq!(
        cases(&report, "failed"),
        [
            ["level-3/prefixes", "the command crashed (signal: 9 (SIGKILL)): lost"],
            ["level-4/spanned-4241", "the command was stopped after 5 s"]
        ]
    );
}

#[test]
#[ignore = "needs hetget from Hercules"]
fn hetget_reads_only_plain_files_of_format_f() {
    let report =
        certify(&["--container", "aws", "--reader", "hetget {volumes} {output} {number}"], 1);
    let all = report["cases"].as_array().unwrap().iter();
    let passed: Vec<_> =
        all.filter(|case| case["outcome"] == "passed").map(|case| &case["name"]).collect();
    assert_eq!(
        passed,
        ["every-level", "empty-file", "every-character", "carets-in-data"]
            .map(|name| format!("level-1/{name}"))
            .iter()
            .map(String::as_str)
            .collect::<Vec<_>>()
    );
    assert_eq!(report["levels"], json!([]));
}
