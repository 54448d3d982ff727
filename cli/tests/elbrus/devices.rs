use serde_json::json;

use crate::common::Scratch;

const OFFICE: &str = include_str!("scenarios/office.toml");
const FAULTS: &str = include_str!("scenarios/faults.toml");

fn with(scenario: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("s.toml", scenario);
    scratch
}

#[test]
fn printers_terminals_and_look_ups() {
    insta::assert_snapshot!(with(OFFICE).run("devices run s.toml"));
}

#[test]
fn disks_tapes_and_their_faults() {
    let scratch = with(FAULTS);
    insta::assert_snapshot!(scratch.run("devices run s.toml --tapes out"));
    assert_eq!(scratch.run("list out/SAVE.tap --json").exits(0).json()["files"][0]["name"], "COPY");
}

#[test]
fn the_report_as_json() {
    let scenario = "format = 1\nmachine.tapes = [{ address = 0x580 }]\n\
        [[steps]]\ndo = 'assign'\nprocess = 5\nunit = 'tape 7'\nexpect = 'busy'";
    insta::assert_snapshot!(with(scenario).run("devices run s.toml --json"));
}

#[test]
fn a_scenario_saved_on_windows_plays_the_same() {
    let text = format!("\u{FEFF}{}", OFFICE.trim_end().replace('\n', "\r\n"));
    let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let play = |scenario: &[u8]| with(scenario).run("devices run s.toml").exits(0).stdout;
    assert_eq!(play(&utf16), play(OFFICE.as_bytes()));
}

#[test]
fn a_step_that_cannot_be_carried_out_ends_the_run() {
    let scratch = with(OFFICE.replace("process = 2", "process = 512"));
    insta::assert_snapshot!(scratch.run("devices run s.toml --dump t.dump"));
    assert_eq!(scratch.names("."), ["s.toml"]);
}

#[test]
fn saved_tables_are_shown_and_checked() {
    let scratch = with(OFFICE);
    let played = scratch.run("devices run s.toml --dump t.dump").exits(0);
    scratch.run("devices run s.toml --dump t.dump").exits(2);
    assert!(played.stdout.ends_with(&scratch.run("devices show t.dump").exits(0).stdout));
    let verdict = scratch.run("devices check t.dump --json").exits(0).json();
    assert_eq!(verdict, json!({ "sound": true, "problems": [] }));

    // The last byte of the word for system number 5, after the header and ТАБ_СИС_N.
    let mut dump = scratch.read("t.dump");
    dump[(4 + 512 + 5) * 8 + 7] = 1;
    scratch.write("ring.dump", &dump).write("cut.dump", &dump[..99]);
    let runs = ["ring.dump", "cut.dump", "s.toml"]
        .map(|name| scratch.run(&format!("devices check {name}")).to_string());
    insta::assert_snapshot!(runs.join("\n"));
}
