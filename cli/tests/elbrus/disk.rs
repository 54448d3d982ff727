use std::fs::File;
use std::io::{Seek, SeekFrom, Write};

use metka::elbrus::disk::Image;
use serde_json::json;

use crate::common::Scratch;

const COPY: u64 = 76_751 * 1024;

fn formatted() -> Scratch {
    let scratch = Scratch::new();
    scratch.run("disk format a.pack --model ec-100m --name АРХИВ --created 1989-01-02").exits(0);
    scratch.run("disk add a.pack ЗАРПЛАТА --blocks 3").exits(0);
    scratch
}

fn spoil(scratch: &Scratch, offset: u64, bytes: &[u8]) {
    let mut file = File::options().write(true).open(scratch.path("a.pack")).unwrap();
    file.seek(SeekFrom::Start(offset)).unwrap();
    file.write_all(bytes).unwrap();
}

fn transcript(scratch: &Scratch, lines: &[&str]) -> String {
    let runs = lines
        .iter()
        .map(|line| format!("$ metka disk {line}\n{}\n", scratch.run(&format!("disk {line}"))));
    runs.collect::<Vec<_>>().join("\n")
}

#[test]
fn a_pack_is_listed_with_its_map() {
    let scratch = formatted();
    insta::assert_snapshot!(transcript(
        &scratch,
        &[
            "add a.pack ЗАРПЛАТА --variant 2 --blocks 20000 --at 30000",
            "add a.pack АРХИВ.lbl --blocks 9 --at 0 --overlap",
            "remap a.pack --cylinder 3 --head 7",
            "list a.pack",
            "remove a.pack АРХИВ.lbl --json",
            "remap a.pack --cylinder 3 --head 8 --json",
            "list a.pack --json",
        ]
    ));
}

#[test]
fn each_refusal_is_one_line_and_changes_nothing() {
    let scratch = formatted();
    scratch.write("big", [1; 3073]).write("text", "not a pack");
    let before = scratch.read("a.pack");
    insta::assert_snapshot!(transcript(
        &scratch,
        &[
            "format a.pack --model ec-200m --name НОВЫЙ",
            "add a.pack ЗАРПЛАТА --blocks 1",
            "add a.pack ОТЧЁТ --blocks 1",
            "add a.pack X --blocks 80000",
            "add a.pack X --blocks 1 --at 10",
            "remove a.pack ЗАРПЛАТА --variant 2",
            "write a.pack ЗАРПЛАТА big",
            "write a.pack ЗАРПЛАТА text --block 3",
            "read a.pack ЗАРПЛАТА -o out --block 2 --blocks 2",
            "read a.pack ЗАРПЛАТА -o text",
            "read a.pack ЗАРПЛАТА -o ./a.pack --force",
            "remap a.pack --cylinder 0 --head 0",
            "check text",
        ]
    ));
    assert!(scratch.read("a.pack") == before);
    assert_eq!(scratch.names("."), ["a.pack", "big", "text"]);
}

#[test]
fn a_partition_is_written_and_read_whole_or_by_block() {
    let scratch = formatted();
    scratch.write("full", [1; 3072]).write("short", [2, 3]);
    scratch.run("disk write a.pack ЗАРПЛАТА full").exits(0);
    scratch.run("disk write a.pack ЗАРПЛАТА short --block 1").exits(0);
    let read = scratch.run("disk read a.pack ЗАРПЛАТА -o out --block 1 --json").exits(0).json();
    assert_eq!((&read["block"], &read["bytes"]), (&json!(1), &json!(2048)));
    assert_eq!(scratch.read("out"), [&[2, 3][..], &[0; 1022], &[1; 1024]].concat());
    scratch.run("disk write a.pack ЗАРПЛАТА short").exits(0);
    let printed = scratch.run("disk read a.pack ЗАРПЛАТА -o - --blocks 1").exits(0).stdout;
    assert_eq!(printed.as_bytes(), [&[2, 3][..], &[0; 1022]].concat());
    scratch.run("disk read a.pack ЗАРПЛАТА -o out --force").exits(0);
    assert_eq!(scratch.read("out"), [&[2, 3][..], &[0; 3070]].concat());
}

#[test]
fn a_destroyed_label_is_reported_and_repaired() {
    let scratch = formatted();
    let sound = scratch.read("a.pack");
    spoil(&scratch, 0, &[0xFF; 9216]);
    let lines = [
        "read a.pack ЗАРПЛАТА -o out",
        "check a.pack",
        "check a.pack --repair --json",
        "check a.pack",
    ];
    let mut shown = transcript(&scratch, &lines);
    assert!(scratch.read("a.pack") == sound);

    spoil(&scratch, 124 * 8, &[0; 32]);
    shown += &transcript(&scratch, &["check a.pack", "check a.pack --repair"]);
    assert!(scratch.read("a.pack") == sound);

    spoil(&scratch, 8, &[2]);
    spoil(&scratch, COPY + 24, &[3]);
    shown += &transcript(&scratch, &["check a.pack --repair", "list a.pack"]);
    scratch.write("cut.pack", &sound[..100_000]);
    shown += &transcript(&scratch, &["check cut.pack", "add cut.pack X --blocks 1"]);
    insta::assert_snapshot!(shown);
}

#[test]
fn a_second_writer_is_turned_away() {
    let scratch = formatted();
    let held = Image::open_writable(scratch.path("a.pack")).unwrap();
    for line in
        ["disk add a.pack X --blocks 1", "disk format a.pack --model ec-200m --name B --force"]
    {
        assert!(scratch.run(line).exits(2).stderr.contains("in use by another program"));
    }
    drop(held);
    let new =
        scratch.run("disk format a.pack --model ЕС-200м --name B --force --json").exits(0).json();
    assert_eq!((&new["blocks"], &new["partitions"]), (&json!(153_520), &json!([])));
}

#[test]
fn an_update_does_not_choose_between_labels_that_each_have_something_of_their_own() {
    let scratch = Scratch::new();
    scratch.run("disk format a.pack --model ec-100m --name V").exits(0);
    scratch.run("disk add a.pack A --blocks 30").exits(0);
    // Word 0 of the second entry: 6 fixed words, 114 for the spares and 4 for the whole volume.
    spoil(&scratch, 124 * 8, b"Z");

    for update in ["add a.pack C --blocks 5", "remap a.pack --cylinder 1 --head 1"] {
        assert!(scratch.run(&format!("disk {update}")).exits(2).stderr.contains("--keep copy"));
    }
    scratch.run("disk check a.pack --repair --keep copy").exits(0);
    assert_eq!(
        scratch.run("disk add a.pack C --blocks 5 --json").exits(0).json()["partition"]["first_block"],
        39
    );
}
