use std::io::Write;
use std::process::Stdio;

use insta::assert_snapshot;
use serde_json::json;

use crate::common::{METKA, Scratch};
use crate::with_specs;

/// Section 3.1: type 4 in bits 63-59, process 5 in 58-50, address 280H in 32-21, model 2 in 8-1.
const PRINTER: &str = "100a000028000002";
const CARD: &str = "decode Card --spec payroll.toml";

#[test]
fn shows_each_field_with_its_position_native_name_raw_form_and_meaning() {
    assert_snapshot!(Scratch::new().run(&format!("decode DeviceEntry --hex {PRINTER}")));
}

#[test]
fn a_faulty_field_is_named_and_costs_no_other() {
    let scratch = with_specs();
    scratch.write("card", b"PAY\x1b[2J    01X0 84032125");
    assert_snapshot!(scratch.run(&format!("{CARD} card")).exits(1));
}

#[test]
fn json_has_the_values() {
    let scratch = with_specs();
    scratch.write("card", b"PAY\xe9\xf7\xe1\xee\xef\xf7  0160 84032125");
    let card = scratch.run(&format!("{CARD} card --json")).exits(0).json();
    assert_eq!(
        card,
        json!({ "surname": "ИВАНОВ", "hours": 160, "paid": "1984-02-01", "bonus": 12.5 })
    );
}

#[test]
fn hex_may_be_grouped_in_any_usual_way() {
    let scratch = Scratch::new();
    let decode = |hex| scratch.run_args(&["decode", "DeviceEntry", "--hex", hex]);
    let plain = decode(PRINTER).exits(0).stdout;
    for hex in [
        "0x100A_0000_2800_0002",
        "10 0a 00 00\r\n28:00:00:02\n",
        "0x10, 0x0a, 0x00, 0x00, 28000002",
    ] {
        assert_eq!(decode(hex).exits(0).stdout, plain);
    }
    let mistakes = ["10 a 00", "100g", "100А", ""].map(|hex| decode(hex).exits(2).stderr);
    assert_snapshot!(mistakes.concat());
}

#[test]
fn records_follow_each_other_and_a_cut_one_is_reported() {
    let scratch = Scratch::new();
    scratch.write("lengths", "00120345067");
    let run = scratch.run("decode RecordLength lengths --json").exits(1);
    assert_eq!(run.stdout, "{\"length\":12}\n{\"length\":345}\n");
    assert_eq!(
        run.stderr,
        "error: record 3, offset 8: RecordLength takes 4 bytes, but the input ends after 3\n"
    );

    let run = scratch.run("decode RecordLength lengths --json --offset 4 --count 1").exits(0);
    assert_eq!(run.json(), json!({ "length": 345 }));
    let run = scratch.run("decode RecordLength lengths --offset 11").exits(2);
    assert_eq!(run.stderr, "error: lengths has no byte at offset 11\n");
}

#[test]
fn lines_are_records_however_they_end() {
    let scratch = with_specs();
    let decode = |text: &str, flags| {
        scratch.write("cards", text);
        scratch.run(&format!("{CARD} cards --json {flags}"))
    };
    let (first, second) = ("PAYADA     0160 84032125", "PAYBOB     0008 84033");
    let wanted = decode(&format!("{first}{second}   "), "").exits(0).stdout;
    assert_eq!(decode(&format!("{first}{second}   \r\n"), "").exits(0).stdout, wanted);
    for text in [format!("{first}\n{second}\n"), format!("\u{FEFF}{first}\r\n{second}")] {
        assert_eq!(decode(&text, "--lines").exits(0).stdout, wanted);
    }
    assert!(decode(&format!("{first}\n{second}\n"), "").exits(1).stderr.contains("--lines"));

    let run = decode(&format!("{first}{first}\n{first}\n{second}\nPAY"), "--lines").exits(1);
    assert!(run.stdout.starts_with(&wanted), "{run}");
    assert!(
        run.stderr.contains("record 1, offset 0: Card takes 24 bytes, but the line is longer\n"),
        "{run}"
    );
    assert!(run.stderr.contains("record 4, offset 96: "), "{run}");
}

#[test]
fn another_code_may_be_named() {
    let run = Scratch::new().run("decode SegmentControl --hex f1f2f0f4f8 --code ebcdic --json");
    assert_eq!(run.exits(0).json(), json!({ "indicator": "First", "length": 2048 }));

    let label = format!("decode IbmLabel --hex e5d6d3f1{}", "40".repeat(76));
    assert!(Scratch::new().run(&label).exits(0).stderr.contains("--code"));
    assert!(Scratch::new().run(&format!("{label} --code ebcdic")).stdout.starts_with("IbmVol1 "));
}

#[test]
fn reads_standard_input() {
    let mut command = Scratch::new().command(METKA);
    command.current_dir(".").args(["decode", "RecordLength", "--json", "--offset", "1"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"?0084\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"{\"length\":84}\n"[..]));
}

#[test]
fn a_layout_answers_to_its_name_in_any_case_and_to_its_native_name() {
    let scratch = Scratch::new();
    for name in ["PrinterEntry", "PRINTERENTRY", "ТУС АЦПУ"] {
        let run = scratch.run_args(&["decode", name, "--hex", PRINTER]).exits(0);
        assert!(run.stdout.starts_with("PrinterEntry at offset 0\n"), "{run}");
    }
}

#[test]
fn a_wrong_name_gets_advice() {
    let scratch = with_specs();
    scratch.write("empty", "");
    let lines = [
        "decode PrinterEntyr --hex 00",
        "decode Payslip --hex 00",
        "decode Payslip --hex 00 --spec payroll.toml",
        "decode payroll.toml --hex 00",
        "decode DeviceType --hex 00",
        "decode МОДЕЛЬ_ВУ --hex 00",
        "decode Hdr1 empty",
    ];
    assert_snapshot!(lines.map(|line| scratch.run(line).exits(2).stderr).concat());
}
