use insta::assert_snapshot;
use serde_json::json;

use crate::common::Scratch;
use crate::{PAYROLL, with_specs};

#[test]
fn check_judges_each_file_and_points_at_the_line() {
    let scratch = with_specs();
    scratch.write("bad.toml", PAYROLL.replace("12-15", "11-15"));
    assert_snapshot!(scratch.run("spec check bad.toml payroll.toml").exits(1));

    let report = scratch.run("spec check bad.toml labels --json").exits(1).json();
    assert_eq!(
        report["specs"],
        json!([{ "path": "bad.toml", "valid": false }, { "path": "labels", "valid": true }])
    );
    assert_eq!(report["problems"][0]["line"], 10);
    scratch.run("spec check payroll.toml medley.toml").exits(0);
    assert!(scratch.run("spec check elbrs").exits(2).stderr.contains("labels, elbrus"));
}

#[test]
fn list_has_a_file_or_all_that_is_built_in() {
    let scratch = with_specs();
    assert_snapshot!(scratch.run("spec list medley.toml"));
    let card = json!({
        "spec": "payroll", "name": "Card", "native": [], "doc": "A payroll card.",
        "source": "Codebook, table 1", "kind": "layout", "size": 24,
    });
    assert_eq!(scratch.run("spec list payroll.toml --json").json(), json!({ "items": [card] }));
    let all = scratch.run("spec list").exits(0).stdout;
    assert!(all.contains(" Hdr1 ") && all.contains(" DeviceEntry "), "{all}");
}

#[test]
fn show_draws_words_records_families_and_enums() {
    let scratch = with_specs();
    let shown = ["Big", "Little", "Card", "Shape", "Grade"]
        .map(|name| scratch.run(&format!("spec show {name} --spec medley.toml")).exits(0).stdout);
    assert_snapshot!(shown.join("\n\n"));
}

#[test]
fn show_draws_a_run_of_like_words_once() {
    let scratch = Scratch::new();
    scratch.write("awkward.toml", include_str!("fixtures/awkward.toml"));
    let shown = scratch.run("spec show CON --spec awkward.toml").exits(0).stdout;
    let captions: Vec<_> =
        shown.lines().filter(|line| line.starts_with("word") && line.len() < 16).collect();
    assert_eq!(captions, ["word 0", "words 1-512", "words 513-599"]);
}

#[test]
fn show_has_json() {
    let scratch = with_specs();
    let shown = ["Circle", "Shape", "Grade"].map(|name| {
        scratch.run(&format!("spec show {name} --spec medley.toml --json")).exits(0).stdout
    });
    assert_snapshot!(shown.concat());
}

#[test]
fn a_spec_cannot_drive_the_terminal() {
    let scratch = Scratch::new();
    let text =
        PAYROLL.replace("payroll", r"\u001b[2J\u009b\u202e").replace("ФАМИЛИЯ", r"\u001b[2J\u202e");
    scratch.write("s.toml", text);
    let exports = ["c", "kaitai", "markdown"].map(|to| format!("export s.toml --as {to}"));
    for line in exports.iter().map(String::as_str).chain(["list s.toml", "show Card --spec s.toml"])
    {
        let shown = scratch.run(&format!("spec {line}")).exits(0).stdout;
        assert!(shown.contains("[2J") && !shown.contains(['\x1b', '\u{9b}', '\u{202e}']), "{line}");
    }
}
