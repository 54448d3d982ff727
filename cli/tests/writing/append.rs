use crate::common::Scratch;
use crate::{DATED, bytes};

#[test]
fn every_container_gets_the_image_that_one_run_gives() {
    let dir = Scratch::new();
    dir.write("A", "EVEN\n").write("B", bytes(3001));
    for extension in ["tap", "e11", "tpc", "aws", "het"] {
        dir.run(&format!("create once.{extension} A B {DATED}")).exits(0);
        dir.run(&format!("create twice.{extension} A {DATED}")).exits(0);
        dir.run(&format!("append twice.{extension} B {DATED}")).exits(0);
        assert_eq!(dir.read(&format!("twice.{extension}")), dir.read(&format!("once.{extension}")));
    }
}

#[test]
fn any_volume_leads_to_the_end_of_its_set() {
    let dir = Scratch::new();
    dir.write("A", bytes(5000));
    dir.run("create pay-1984.tap A --capacity 4000").exits(0);
    dir.run("append pay-1984.tap A --capacity 4000").exits(0);
    let report = dir.run("append pay-1984-2.tap A --capacity 4000 --json").exits(0).json();
    let volumes = report["volumes"].as_array().unwrap();
    let paths: Vec<_> = volumes.iter().map(|volume| volume["path"].as_str().unwrap()).collect();
    assert_eq!(paths[..3], ["pay-1984.tap", "pay-1984-2.tap", "pay-1984-3.tap"]);
    assert_eq!(dir.extract(&paths.join(" ")).names("out"), ["A", "A-2", "A-3"]);
    assert_eq!(dir.read("out/A-3"), bytes(5000));
}

#[test]
fn a_last_volume_is_enough() {
    let dir = Scratch::new();
    dir.write("A", bytes(5000)).write("B", "ONE\n");
    dir.run("create pay.tap A --capacity 4000").exits(0);
    std::fs::rename(dir.path("pay-2.tap"), dir.path("last.tap")).unwrap();
    dir.run("append last.tap B").exits(0);
    assert_eq!(dir.extract("last.tap pay.tap").names("out"), ["A", "B"]);
}

#[test]
fn a_namesake_can_be_the_next_generation_or_version() {
    let dir = Scratch::new();
    dir.write("A", "ONE\n").run("create a.tap A").exits(0);
    dir.run("append a.tap A --next-version").exits(0);
    let report = dir.run("append a.tap A --next-generation --json").exits(0).json();
    let files = report["files"].as_array().unwrap().iter();
    let files =
        files.map(|it| format!("{} {}.{}", it["name"], it["generation"], it["generation_version"]));
    assert_eq!(files.collect::<Vec<_>>(), ["\"A\" 1.0", "\"A\" 1.1", "\"A\" 2.0"]);
}

#[test]
fn what_the_set_cannot_take_is_refused() {
    let dir = Scratch::new();
    dir.write("A", "ONE\n").write("B", bytes(5000)).write("E", "café\n");
    dir.write("bare.toml", "format = 1\nset.level_defaults = true");
    dir.run("create a.tap A --level 1 --plan bare.toml").exits(0);
    dir.run("create split.tap B --capacity 3000").exits(0);
    std::fs::remove_file(dir.path("split-2.tap")).unwrap();
    dir.write("cut.tap", &dir.read("a.tap")[..300]);
    let refusals = [
        "append missing.tap A",
        "append A a.tap",
        "append a.tap a.tap",
        "append a.tap A E",
        "append a.tap A --level 2",
        "append a.tap A --standard ibm",
        "append a.tap A --expires never",
        "append split.tap A",
        "append cut.tap A --force",
    ];
    insta::assert_snapshot!(refusals.map(|line| dir.refuses(line)).concat());
}

#[test]
fn the_levels_are_those_of_the_whole_set() {
    let dir = Scratch::new();
    dir.write("A", "ONE\n").write("B", "ONE\nTHREE\n").run("create a.tap A --level 1").exits(0);
    let levels = |line| dir.run(line).exits(0).json()["levels"].to_string();
    assert_eq!(levels("append a.tap A --json"), "[2,3,4]");
    assert_eq!(levels("append a.tap B --json"), "[3,4]");

    // A letter in the reserved columns of VOL1
    let mut image = dir.read("a.tap");
    image[24] = b'X';
    dir.write("a.tap", image);
    assert_eq!(levels("append a.tap B --json"), "[]");
}
