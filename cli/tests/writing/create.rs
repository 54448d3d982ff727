use serde_json::json;

use crate::common::Scratch;
use crate::{DATED, bytes};

#[test]
fn it_just_works_and_says_the_level() {
    let dir = Scratch::new();
    dir.write("cards.txt", "ONE\nTWO\n")
        .write("my_notes.txt", "a\n\nlonger\r\nlast")
        .write("a.bin", bytes(5000));
    insta::assert_snapshot!(
        dir.run(&format!("create out.tap cards.txt my_notes.txt a.bin {DATED}"))
    );
}

#[test]
fn json_has_the_listing_the_levels_and_the_sources() {
    let dir = Scratch::new();
    dir.write("a_b.txt", "one\nthree\n");
    let report = dir.run("create out.aws a_b.txt --volume PAY001 --json").exits(0).json();
    let listing = dir.run("list out.aws --json").exits(0).json();
    for key in ["volumes", "files", "problems"] {
        assert_eq!(report[key], listing[key]);
    }
    assert_eq!((&report["standard"], &report["levels"]), (&json!("gost"), &json!([3, 4])));
    let notes = ["it is named \"a-b.txt\" on the tape"];
    assert_eq!(
        report["sources"],
        json!([{ "path": "a_b.txt", "name": "a-b.txt", "binary": false, "notes": notes }])
    );
}

#[test]
fn bytes_come_back_in_every_format() {
    let dir = Scratch::new();
    let contents = [
        bytes(70_001),
        vec![b'^'; 4100],
        b"looks like text\r\n, but is not".to_vec(),
        bytes(2049),
        vec![],
    ];
    for (at, contents) in contents.iter().enumerate() {
        dir.write(&at.to_string(), contents);
    }
    let iso = [
        "",
        "--format S",
        "--format S --record-length 100",
        "--standard iso4",
        "--standard bn --format U",
    ];
    let ibm = ["U", "V", "VB", "VS", "VBS", "FB"]
        .map(|format| format!("--standard ibm --format {format}"));
    for (run, flags) in iso.iter().copied().chain(ibm.iter().map(String::as_str)).enumerate() {
        dir.run(&format!("create {run}.het 0 1 2 3 4 --binary {flags}")).exits(0);
        dir.extract(&format!("{run}.het"));
        for (at, contents) in contents.iter().enumerate() {
            assert!(dir.read(&format!("out/{at}")) == *contents, "file {at} with {flags}");
        }
    }
}

#[test]
fn level_1_finds_a_record_length_for_bytes() {
    let dir = Scratch::new();
    for (size, length) in [(6000, 2000), (10_007, 10_007), (5, 5)] {
        dir.write("A", bytes(size));
        let report = dir.run(&format!("create {size}.tap A --level 1 --json")).exits(0).json();
        assert_eq!(report["files"][0]["record_length"], length);
        assert_eq!(dir.extract(&format!("{size}.tap")).read("out/A"), bytes(size));
    }
}

#[test]
fn further_volumes_are_numbered_files() {
    let dir = Scratch::new();
    dir.write("A", bytes(10_000));
    let report = dir.run("create pay.tpc A --capacity 4K --volume PAY009 --json").exits(0).json();
    assert_eq!(dir.names(""), ["A", "pay-2.tpc", "pay-3.tpc", "pay.tpc"]);
    assert_eq!(
        [0, 1, 2].map(|at| report["volumes"][at]["id"].clone()),
        ["PAY009", "PAY010", "PAY011"]
    );
    assert_eq!(dir.extract("pay-2.tpc pay-3.tpc pay.tpc").read("out/A"), bytes(10_000));

    let shorter = dir.run("create pay.tpc A --capacity 6K --force").exits(0);
    assert_eq!(shorter.stderr, "note: pay-3.tpc is not part of this set\n");
}

#[test]
fn host_names_become_valid_and_distinct() {
    let dir = Scratch::new();
    let paths = [
        "a_b.txt",
        "a-b.txt",
        "d/A-B.TXT",
        "a very long name indeed.txt",
        "Отчёт.txt",
        "z\u{307}ółć",
        "@",
    ];
    for path in paths {
        dir.write(path, "");
    }
    let names = |standard: &str| {
        let image = format!("{standard}.tap");
        let report = dir.run_args(
            &[&["create", &image, "--json", "--standard", standard], &paths[..]].concat(),
        );
        let files = report.exits(0).json()["files"].as_array().unwrap().clone();
        files.iter().map(|file| file["name"].as_str().unwrap()).collect::<Vec<_>>().join("|")
    };
    assert_eq!(names("gost"), "a-b-2.txt|a-b.txt|A-B-3.TXT|a very long n.txt|Отчет.txt|zolc|-");
    assert_eq!(names("bn"), "A-B-2.TXT|A-B-3.TXT|A-B.TXT|A VERY LONG N.TXT|OTCHET.TXT|ZOLC|-");
    assert_eq!(names("ibm"), "A_B.TXT|A-B-2.TXT|A-B.TXT|A VERY LONG N.TXT|OTCHET.TXT|ZOLC|@");
}

#[test]
fn with_a_date_the_image_is_reproducible() {
    let dir = Scratch::new();
    dir.write("A", bytes(600_000));
    dir.run(&format!("create one.het A {DATED} --today 2001-01-01")).exits(0);
    dir.run(&format!("create two.het A {DATED}")).exits(0);
    assert!(dir.read("one.het") == dir.read("two.het"));
}

#[test]
fn with_no_files_a_volume_is_initialised_and_keeps_its_label() {
    let dir = Scratch::new();
    dir.write("A", "ONE\n");
    let blank = dir.run("create a.aws --standard ibm --volume ES0001 --json").exits(0).json();
    assert_eq!((&blank["files"], &blank["problems"]), (&json!([]), &json!([])));
    let written = dir.run("create a.aws A --json").exits(0).json();
    assert_eq!(
        [&written["volumes"][0]["id"], &written["volumes"][0]["dialect"]],
        ["ES0001", "ibm"]
    );
}

#[test]
fn what_cannot_be_recorded_is_refused() {
    let dir = Scratch::new();
    dir.write("A", "ONE\nTHREE\n")
        .write("B", bytes(100))
        .write("C", [b'^', 0, b'^', b'^'])
        .write("d/A", "");
    dir.write("L", format!("ONE\n{}\n", "X".repeat(10_000)));
    let refusals = [
        "create out.img A",
        "create out.tap A missing",
        "create out.tap d",
        "create nowhere/out.tap A",
        "create out.tap A B --level 1",
        "create out.tap A L --level 1 --standard bn",
        "create out.tap L --level 3",
        "create out.tap L --format D",
        "create out.tap A --format F --record-length 4",
        "create out.tap B --format F --record-length 80",
        "create out.tap C --format F --record-length 2",
        "create out.tpc A --block-length 70000",
        "create out.tap A --volume PAYROLL",
    ];
    insta::assert_snapshot!(refusals.map(|line| dir.refuses(line)).concat());
}
