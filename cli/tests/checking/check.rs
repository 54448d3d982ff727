use insta::assert_snapshot;
use serde_json::json;

use crate::with_kit;

const VARIABLE: &str = "kit/level-3/variable-blocked/volume-1.tap";
const MISCOUNTED: &str =
    "kit/rules/trailer-block-count/breach-2.tap kit/rules/trailer-block-count/breach-1.tap";

#[test]
fn prints_files_findings_and_verdicts() {
    let scratch = with_kit();
    assert_snapshot!("conforming", scratch.run(&format!("check {VARIABLE}")).exits(0));
    assert_snapshot!("level_missed", scratch.run(&format!("check {VARIABLE} --level 2")).exits(1));
    assert_snapshot!("faulty", scratch.run(&format!("check {MISCOUNTED}")).exits(1));
    assert_snapshot!("ibm", scratch.run("check kit/rules/ibm-labels/breach-1.tap").exits(1));
}

#[test]
fn prints_json() {
    let scratch = with_kit();
    let sound = scratch.run(&format!("check --json --standard bn {VARIABLE}")).exits(0).json();
    assert_eq!((&sound["standard"], &sound["levels"]), (&json!("bn"), &json!([3, 4])));
    assert_eq!(sound["findings"][0]["severity"], "warning");

    let mut faulty = scratch.run(&format!("check --json {MISCOUNTED}")).exits(1).json();
    assert_eq!(faulty["files"][0]["name"], "A");
    faulty.as_object_mut().unwrap().retain(|key, _| key != "volumes" && key != "files");
    assert_snapshot!("json", format!("{faulty:#}"));
}

#[test]
fn explains_a_rule() {
    let scratch = with_kit();
    assert_snapshot!("explain", scratch.run("check --explain block-limits").exits(0));
    assert_eq!(
        scratch.run("check --explain block-limits --json").json()["clauses"],
        json!({ "gost": [], "bn": ["6.3"] })
    );
    assert!(scratch.run("check --explain").exits(0).stdout.contains("label-order"));
    assert!(scratch.run("check --explain count").exits(2).stderr.contains("trailer-block-count"));
}

#[test]
fn what_cannot_be_done_gets_one_line_and_status_2() {
    let scratch = with_kit();
    for (line, cause) in [
        ("check nothing.tap", "no such file"),
        ("check kit/README.md", "not a SIMH"),
        (&format!("check --standard ibm {VARIABLE}"), "use gost or bn"),
        ("kit kit", "not empty"),
        ("certify kit/level-1/one-file/expected -o out", "no tape image"),
        ("certify --reader no-such-reader", "cannot run no-such-reader"),
        ("certify --writer writer{typo}", "unknown placeholder {typo}"),
    ] {
        let run = scratch.run(line).exits(2);
        assert!(
            run.stderr.contains(cause) && run.stderr.lines().count() == 1 && run.stdout.is_empty(),
            "{run}"
        );
    }
}

#[test]
fn certifies_an_archive() {
    let scratch = with_kit();
    scratch.write("kit/rules/missing-mark/torn.tap", "");
    let line = "certify kit/level-1/end-in-header kit/rules/missing-mark -o out";
    assert_snapshot!("archive", scratch.run(line).exits(1).to_string().replace('\\', "/"));
    assert_eq!(scratch.names("out"), ["junit.xml", "report.html", "report.json"]);

    let printed = scratch.run("certify kit/level-3 -o out --json").exits(0).json();
    assert_eq!(
        printed,
        serde_json::from_slice::<serde_json::Value>(&scratch.read("out/report.json")).unwrap()
    );
    scratch.run("certify kit/level-3 -o out --level 1").exits(1);

    scratch.write("torn/only.tap", "");
    let printed = scratch.run("certify torn -o out --json").exits(1).json();
    assert_eq!(
        (&printed["sets"], printed["unreadable"].as_array().unwrap().len()),
        (&json!([]), 1)
    );
}

#[test]
fn the_kit_has_every_file_that_it_lists() {
    let scratch = with_kit();
    let kit: serde_json::Value = serde_json::from_slice(&scratch.read("kit/kit.json")).unwrap();
    let text = |path: &serde_json::Value| scratch.read(&format!("kit/{}", path.as_str().unwrap()));
    for sample in kit["samples"].as_array().unwrap() {
        assert!(!text(&sample["volumes"][0]).is_empty());
        for file in sample["files"].as_array().unwrap() {
            assert!(
                text(&file["text"])
                    .into_iter()
                    .filter(|&byte| byte != b'\n')
                    .eq(text(&file["data"]))
            );
        }
    }
    assert!(
        String::from_utf8(scratch.read("kit/README.md")).unwrap().contains("| `segment-order` |")
    );
}
