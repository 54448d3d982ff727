//! `decode` and `encode` with messages.

use insta::assert_snapshot;

use crate::common::Scratch;

const SPEC: &str = r#"
format = 1

[messages.Note]
parts = [
  { name = "size", native = "ДЛИНА", type = "u8" },
  { name = "body", type = "Body", length = "size" },
  { name = "sum", type = "u8", check = "sum", over = "body" },
]

[messages.Body]
parts = [{ name = "key", until = 0, class = "any" }, { name = "data", type = "bytes", length = "rest" }]

[messages.Tree]
parts = [{ name = "tag", type = "u8" }, { name = "children", count = "tag", switch = "tag", cases = { _ = "Tree" } }]

[messages.File]
parts = [{ name = "data", type = "bytes", length = "rest" }]

[messages.Row]
args = ["width"]
parts = [{ name = "cells", type = "u8", count = "width" }]
"#;

/// A sound note, one with a wrong sum, one whose key has no end, and one that is cut short.
const NOTES: &[u8] = b"\x03a\0\x01b\x02b\0!\x01cc\x09d";

fn with_spec() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("m.toml", SPEC).write("notes", NOTES);
    scratch
}

#[test]
fn a_tree_has_all_that_was_read_before_each_fault() {
    assert_snapshot!(with_spec().run("decode Note notes --spec m.toml").exits(1));
}

#[test]
fn json_has_the_same_from_an_offset() {
    assert_snapshot!(with_spec().run("decode Note notes --spec m.toml --json --offset 5").exits(1));
}

#[test]
fn long_values_are_cut_and_controls_are_escaped() {
    let scratch = with_spec();
    scratch.write("body", [b"\x1b[2J".repeat(20), vec![0; 100]].concat());
    assert_snapshot!(scratch.run("decode Body body --spec m.toml").exits(0));
}

#[test]
fn damaged_messages_are_written_back_as_they_were() {
    let scratch = with_spec();
    scratch.pipe("notes", "decode Note --spec m.toml --json --count 3", "notes.json").exits(1);
    scratch.run("encode Note notes.json --spec m.toml -o copy").exits(0);
    assert_eq!(scratch.read("copy"), NOTES[..12]);
}

#[test]
fn encode_computes_what_is_left_out_and_refuses_what_disagrees() {
    let scratch = with_spec();
    scratch.write("new.json", r#"{"body": {"key": "A", "data": "01"}}"#);
    scratch.run("encode Note new.json --spec m.toml --code ebcdic-037 -o new").exits(0);
    assert_eq!(scratch.read("new"), b"\x03\xC1\0\x01\xC2");

    scratch.write("old.json", r#"{"size": 3, "body": {"key": "Ada", "data": "01"}}"#);
    assert_snapshot!(scratch.run("encode Note old.json --spec m.toml -o new --force").exits(2));
    assert_eq!(scratch.read("new"), b"\x03\xC1\0\x01\xC2");
}

#[test]
fn the_deepest_message_goes_through_json() {
    let (scratch, deepest) = (with_spec(), [vec![1; 63], vec![0]].concat());
    scratch.write("tree", &deepest).write("deeper", [1; 100]);
    scratch.pipe("tree", "decode Tree --spec m.toml --json", "tree.json").exits(0);
    scratch.run("encode Tree tree.json --spec m.toml -o copy").exits(0);
    assert_eq!(scratch.read("copy"), deepest);
    assert!(
        scratch
            .run("decode Tree deeper --spec m.toml")
            .exits(1)
            .to_string()
            .contains("at most 64 deep")
    );
}

#[test]
fn a_large_message_needs_a_higher_limit() {
    let (scratch, file) = (with_spec(), vec![7; 2 << 20]);
    scratch.write("file", &file);
    scratch.pipe("file", "decode File --spec m.toml --json", "file.json").exits(0);
    assert!(
        scratch
            .run("encode File file.json --spec m.toml -o copy")
            .exits(2)
            .to_string()
            .contains("--record-limit")
    );
    scratch.run("encode File file.json --spec m.toml -o copy --record-limit 5").exits(0);
    assert!(scratch.read("copy") == file);
}

#[test]
fn what_does_not_suit_a_message_is_refused() {
    let scratch = with_spec();
    scratch.write("empty", "").write("tape.tap", include_bytes!("../../../samples/payroll.tap"));
    let lines = [
        "decode Row notes --spec m.toml",
        "decode Note notes --spec m.toml --lines",
        "decode Note empty --spec m.toml",
        "decode Note notes --spec m.toml --code utf-16le",
        "extract tape.tap --file 2 --layout Note --spec m.toml",
    ];
    assert_snapshot!(lines.map(|line| scratch.run(line).exits(2).to_string()).join("\n"));
}
