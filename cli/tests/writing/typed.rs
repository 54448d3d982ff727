//! Sizes, dates and names as people type them.

use crate::DATED;
use crate::common::Scratch;

#[test]
fn six_bare_digits_keep_their_meaning_and_get_a_warning() {
    let dir = Scratch::new();
    dir.write("A", "ONE\n")
        .write("plan", "format = 1\nfiles = [{ path = 'A', expires = '250101' }]");
    let run = dir.run("create a.tap A --created 010284 --json").exits(0);
    assert_eq!(run.json()["files"][0]["created"], "2010-10-11");
    assert_eq!(
        run.stderr,
        "warning: --created 010284 is read as cyyddd (century, year, day of the year), which is \
         2010-10-11; type a date as YYYY-MM-DD\n"
    );
    // GOST has no century, so the second is refused after its warning.
    for (standard, status) in [("iso4", 0), ("gost", 2)] {
        let run = dir
            .run(&format!("create {standard}.tap --plan plan --standard {standard}"))
            .exits(status);
        assert!(run.stderr.starts_with("warning: plan: expires = 250101 is read as"), "{run}");
        assert!(run.stderr.contains("which is 2250-04-11;"), "{run}");
    }
    let run = dir.run_args(&[
        "create",
        "b.tap",
        "A",
        "--created",
        " 84032",
        "--expires",
        "NEVER",
        "--json",
    ]);
    assert_eq!((run.stderr.as_str(), &run.json()["files"][0]["expires"]), ("", &"never".into()));
}

#[test]
fn sizes_take_units_on_flags_and_in_plans() {
    let dir = Scratch::new();
    dir.write("A", crate::bytes(40_000));
    dir.write("plan", "format = 1\nset.capacity = '19.5K'\ndefaults.block_length = '1K'\n\x1A");
    dir.write("reel", "format = 1\nset.capacity = { metres = '1m', density = 32 }\r\n\x1A\r\n");
    for (name, size) in [("padded", "1024"), ("padded-typed", "'1K'")] {
        dir.write(name, format!("format = 1\ndefaults.padding = {{ fixed = {size} }}"));
    }
    for (case, (plain, typed)) in [
        ("--reel 1 --plan padded", "--reel 1 --plan padded-typed"),
        ("--capacity 19968 --block-length 1024", "--capacity 19.5KiB --block-length 0x400"),
        ("--capacity 19968 --block-length 1024", "--plan plan"),
        ("--capacity 20000 --record-length 2000", "--capacity 0.02MB --record-length 2kB"),
        ("--reel 1", "--reel 1m"),
        ("--reel 1", "--plan reel"),
    ]
    .into_iter()
    .enumerate()
    {
        dir.run(&format!("create plain{case}.tap A {DATED} {plain}")).exits(0);
        dir.run(&format!("create typed{case}.tap A {DATED} {typed}")).exits(0);
        assert_eq!(
            dir.read(&format!("typed{case}-2.tap")),
            dir.read(&format!("plain{case}-2.tap"))
        );
    }
}

#[test]
fn a_capacity_that_looks_like_metres_gets_a_warning() {
    let dir = Scratch::new();
    dir.write("A", "ONE\n").write("plan", "format = 1\nset.capacity = '720m'");
    let warning = dir.run("create a.tap A --plan plan").exits(0).stderr;
    assert!(warning.starts_with("warning: plan: capacity = 720m is read as 754974720 bytes"));
}

#[test]
fn a_volume_with_an_abbreviated_russian_name_takes_more_files() {
    let dir = Scratch::new();
    dir.write("A", "ИТОГО\n");
    // One letter is too little to detect the code, so the code must be named.
    for (id, code) in [("МЛ0001", ""), ("Л00001", "--code dkoi")] {
        dir.run(&format!("create {id}.aws --standard ibm --code dkoi --volume {id}")).exits(0);
        for _ in 0..2 {
            dir.run(&format!("append {id}.aws A {code}")).exits(0);
        }
        let listed = dir.run(&format!("list {id}.aws --code dkoi --json")).exits(0).json();
        assert_eq!(listed["files"][1]["set_id"], id);
        assert_eq!(dir.run(&format!("extract {id}.aws -C -")).stdout, "ИТОГО\nИТОГО\n");
    }
}

#[test]
fn dos_text_is_read_in_cp437_and_utf_8_is_warned_of() {
    let dir = Scratch::new();
    // In code page 437, 82 is é and 9C is £.
    dir.write("DOS", b"caf\x82 \x9C5\n").write("UTF", "ЦЕХ\n");
    assert_eq!(
        dir.run("create a.aws DOS --standard ibm --encoding cp437")
            .exits(0)
            .stderr
            .matches("warning")
            .count(),
        0
    );
    assert_eq!(dir.extract("a.aws").read("out/DOS"), "café £5\n".as_bytes());
    let run = dir.run("create b.tap UTF --encoding windows-1251");
    assert!(
        run.stderr.starts_with("warning: UTF is valid UTF-8, but is read as windows-1251"),
        "{run}"
    );
    assert_eq!(dir.run("create c.tap UTF --encoding utf-8").exits(0).stderr, "");
}

#[test]
fn text_in_ebcdic_1047_comes_back_without_a_flag() {
    let dir = Scratch::new();
    dir.write("C", "int a[3] ^ b;\n");
    for standard in ["ibm", "gost"] {
        dir.run(&format!("create {standard}.aws C --standard {standard} --code ebcdic-1047"))
            .exits(0);
        assert!(
            dir.read(&format!("{standard}.aws"))
                .windows(3)
                .any(|bytes| bytes == [0xAD, 0xF3, 0xBD])
        );
        assert_eq!(dir.extract(&format!("{standard}.aws")).read("out/C"), dir.read("C"));
    }
}

#[test]
fn a_name_that_extract_will_change_is_noted() {
    let dir = Scratch::new();
    for (name, on_host) in
        [(".profile", "_.profile"), ("a:b", "a_b"), ("CON", "_CON"), ("END.", "END")]
    {
        let run = dir.write(name, "ONE\n").run(&format!("create a.tap {name} --force")).exits(0);
        assert_eq!(run.stderr, format!("note: {name}: extraction will name it \"{on_host}\"\n"));
        assert_eq!(dir.extract("a.tap").names("out"), [on_host]);
    }
    dir.write("A", "ONE\n").run("create a.tap A --force").exits(0);
    assert!(
        dir.run("append a.tap A --next-generation").exits(0).stderr.contains("name it \"A~2\"")
    );
}

#[test]
fn version_4_gets_hdr2_whatever_the_plan_says() {
    let dir = Scratch::new();
    dir.write("A", "ONE\nTWO\n").write("plan", "format = 1\ndefaults.second_labels = false");
    for format in ["F", "D"] {
        let line =
            format!("create {format}.tap A --plan plan --standard iso4 --format {format} --json");
        let run = dir.run(&line).exits(0);
        assert_eq!(run.json()["files"][0]["format"], format);
        assert_eq!(run.stderr, "note: A: ISO 1001:1986 requires HDR2, so it is written\n");
    }
}
