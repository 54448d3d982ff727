use insta::assert_snapshot;
use serde_json::json;

use crate::common::Scratch;
use crate::with_specs;

#[test]
fn markdown_is_a_page_and_a_diagram_of_each_layout() {
    let scratch = with_specs();
    let run = scratch.run("spec export medley.toml --as markdown --layout Card -C out").exits(0);
    assert_eq!(run.stdout.lines().count(), 5);
    assert_eq!(scratch.names("out/medley"), ["card.svg", "circle.svg", "odd.svg", "square.svg"]);
    assert_snapshot!(String::from_utf8(scratch.read("out/medley.md")).unwrap());

    let diagram = String::from_utf8(scratch.read("out/medley/card.svg")).unwrap();
    assert!(diagram.contains(">&lt;ИМЯ&gt; &amp; */<") && diagram.contains(">5-10<"), "{diagram}");
}

#[test]
fn markdown_describes_every_type() {
    let scratch = crate::with_all_types();
    scratch.run("spec export assorted.toml --as markdown -C out").exits(0);
    assert_snapshot!(String::from_utf8(scratch.read("out/assorted.md")).unwrap());
}

#[test]
fn diagrams_have_names_that_differ_on_any_file_system() {
    let scratch = Scratch::new();
    scratch.write("a.toml", include_str!("fixtures/awkward.toml"));
    scratch.run("spec export a.toml --as markdown -C .").exits(0);
    assert_eq!(scratch.names("a"), ["con_2.svg", "con_3.svg", "empty.svg", "raw.svg", "u1.svg"]);
}

#[test]
fn c_has_accessors_for_each_field() {
    let header = with_specs().run("spec export payroll.toml --as c").exits(0).stdout;
    assert_snapshot!(header[header.find("/* Card: ").unwrap()..]);
}

#[test]
fn kaitai_has_a_root_for_the_layout_that_is_named() {
    assert_snapshot!(
        with_specs().run("spec export payroll.toml --as kaitai --layout Card").exits(0).stdout
    );
}

#[test]
fn nothing_is_written_over_a_file_without_force() {
    let scratch = with_specs();
    let export = "spec export payroll.toml --as markdown -C out";
    scratch.write("out/payroll/card.svg", "mine");
    assert!(scratch.run(export).exits(2).stderr.contains("--force"));
    assert_eq!(scratch.names("out"), ["payroll"]);
    assert_eq!(scratch.read("out/payroll/card.svg"), b"mine");

    let report = scratch.run(&format!("{export} --force --json")).exits(0).json();
    assert_eq!(
        report["files"][0],
        json!({ "path": std::path::Path::new("out").join("payroll.md") })
    );
    assert!(scratch.read("out/payroll/card.svg").starts_with(b"<svg"));
}
