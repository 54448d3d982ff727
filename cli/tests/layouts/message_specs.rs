//! `spec` on a file that has messages.

use insta::assert_snapshot;
use metka_spec::export::Export;
use metka_spec::{Source, Spec};
use serde_json::json;

use crate::MESSAGES;
use crate::common::Scratch;

fn with_messages() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("messages.toml", MESSAGES);
    scratch
}

#[test]
fn check_counts_them_and_list_has_their_fixed_sizes() {
    let scratch = with_messages();
    scratch.write("one.toml", "format = 1\nmessages.A.parts = []");
    assert_eq!(
        scratch.run("spec check messages.toml one.toml").exits(0).stdout,
        "messages.toml: valid, with 3 layouts and 15 messages\none.toml: valid, with 1 message\n"
    );
    assert_snapshot!(scratch.run("spec list messages.toml").exits(0).stdout);
}

#[test]
fn show_lists_the_parts() {
    let scratch = with_messages();
    let shown = ["Packet", "Lists", "Row", "Tiff", "Entry", "Nothing"]
        .map(|name| scratch.run(&format!("spec show {name} --spec messages.toml")).exits(0).stdout);
    assert_snapshot!(shown.join("\n\n"));
}

#[test]
fn show_has_json() {
    let scratch = with_messages();
    let show =
        |name| scratch.run(&format!("spec show {name} --spec messages.toml --json")).exits(0);
    assert_snapshot!(show("Row").stdout);
    let parts = &show("Packet").json()["parts"];
    assert_eq!((&parts[3]["offset"], &parts[3]["length"]), (&json!(5), &json!("size")));
    assert_eq!((&parts[5]["offset"], &parts[5]["size"]), (&json!(null), &json!(2)));
}

#[test]
fn markdown_has_a_table_of_parts() {
    assert_snapshot!(
        with_messages().run("spec export messages.toml --as markdown").exits(0).stdout
    );
}

#[test]
fn a_message_brings_what_it_holds() {
    let page =
        with_messages().run("spec export messages.toml --as md --layout Wrapped").exits(0).stdout;
    let names: Vec<_> = page.lines().filter_map(|line| line.strip_prefix("## ")).collect();
    assert_eq!(names, ["Point", "Tiff", "Entry", "Wrapped", "Padded", "Kind"]);
}

#[test]
fn kaitai_has_a_type_for_each() {
    assert_snapshot!(with_messages().run("spec export messages.toml --as kaitai").exits(0).stdout);
}

#[test]
fn c_refuses_them_by_name() {
    let scratch = with_messages();
    assert_snapshot!(scratch.run("spec export messages.toml --as c --layout Packet").exits(2));
    let refused = scratch.run("spec export messages.toml --as c").exits(2);
    assert!(refused.stdout.is_empty() && refused.stderr.contains("`Tree`"));
    scratch.run("spec export messages.toml --as c --layout Head").exits(0);

    let spec = Spec::parse(&Source::new("messages.toml", MESSAGES)).unwrap();
    let header = Export::new("messages", &spec).c_header().text;
    assert!(header.contains("\n#error \"Tree is a message, which has no C export\"\n"));
}
