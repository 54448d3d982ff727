use serde_json::json;

use crate::common::Scratch;

const PLAN: &str = r#"format = 1

[set]
standard = "bn"
volume = "PAY001"
volume_labels = ["SHELF 7"]
sequence_indicator = true
capacity = { metres = 700, density = 32 }

[defaults]
created = 1986-07-01
block_length = 800

[[files]]
path = "wages.txt"
name = "WAGES"
format = "F"
record_length = 4
block_length = 60
prefix = "PP"
padding = { word = 6 }
generation = 7
expires = "never"
header_labels = [{ number = "A", contents = "BEFORE" }]
trailer_labels = [{ number = "Z", contents = "AFTER" }]

[[files]]
path = "RATES"
binary = true
"#;

fn folder(plan: impl AsRef<[u8]>) -> Scratch {
    let dir = Scratch::new();
    dir.write("job/plan.toml", plan).write("job/wages.txt", "1234\n").write("job/RATES", "5\n");
    dir
}

#[test]
fn a_file_overrules_the_flags_and_they_the_defaults() {
    let dir = folder(PLAN);
    let report = dir
        .run("create a.tap --plan job/plan.toml --block-length 500 --owner ME --json")
        .exits(0)
        .json();
    let (volume, files) = (&report["volumes"][0], &report["files"]);
    assert_eq!(
        [&volume["id"], &volume["owner"], &volume["user_labels"][0]],
        ["PAY001", "ME", "UVL1SHELF 7"]
    );
    assert_eq!(
        [&files[0]["block_length"], &files[1]["block_length"], &files[0]["generation"]],
        [60, 500, 7]
    );
    assert_eq!([&files[0]["expires"], &files[1]["created"]], ["never", "1986-07-01"]);
    assert_eq!(files[0]["user_labels"], json!(["UHLABEFORE", "UTLZAFTER"]));
    assert!(dir.read("a.tap").windows(19).any(|block| block == b"7PP1234^^^^^^^^^^^^"));
    assert_eq!(dir.extract("a.tap").read("out/WAGES"), b"1234\n");
}

#[test]
fn a_plan_may_be_saved_in_utf16_with_crlf() {
    let tape = |dir: Scratch| {
        dir.run("create a.tap --plan job/plan.toml").exits(0);
        dir.read("a.tap")
    };
    let saved = format!("\u{FEFF}{}", PLAN.trim_end().replace('\n', "\r\n"));
    let saved: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(tape(folder(saved)), tape(folder(PLAN)));
}

#[test]
fn a_mistake_is_shown_in_its_line() {
    let mistakes = [
        ("record_length", "record_lenght"),
        ("1986-07-01", "\"1 July\""),
        ("density = 32", "density = 30"),
        ("\"F\"", "\"G\""),
        ("path = \"RATES\"", ""),
        ("format = 1", ""),
    ];
    let refusal = |(from, to)| {
        let dir = Scratch::new();
        dir.write("plan.toml", PLAN.replace(from, to)).refuses("create a.tap --plan plan.toml")
    };
    insta::assert_snapshot!(mistakes.map(refusal).concat());
}
