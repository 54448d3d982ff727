use std::process::Stdio;

use insta::assert_snapshot;
use metka::host::Hex;

use crate::common::METKA;
use crate::{with_all_types, with_specs};

const CARD: &str = "encode Card card.json --spec payroll.toml";
const IVANOV: &str =
    "{\n  \"surname\": \"ИВАНОВ\",\n  \"hours\": 160,\n  \"paid\": \"1984-02-01\"\n}\n";
const BYTES: &[u8] = b"PAY\xe9\xf7\xe1\xee\xef\xf7  0160 84032   ";

#[test]
fn json_gives_the_same_bytes_however_it_was_saved() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let (marked, crlf) = (format!("\u{FEFF}{IVANOV}"), IVANOV.replace('\n', "\r\n"));
    let variants: [Vec<u8>; 7] = [
        IVANOV.into(),
        IVANOV.trim_end().into(),
        marked.clone().into(),
        crlf.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&crlf, u16::to_le_bytes),
    ];
    let scratch = with_specs();
    for variant in variants {
        scratch.write("card.json", variant);
        assert_eq!(
            scratch.run(&format!("{CARD} --hex")).exits(0).stdout,
            format!("{}\n", Hex(BYTES))
        );
    }
}

#[test]
fn several_records_may_be_in_a_row_or_in_an_array() {
    let scratch = with_specs();
    for json in [format!("{IVANOV}{IVANOV}"), format!("[{IVANOV},{IVANOV}]")] {
        scratch.write("card.json", json).run(&format!("{CARD} -o cards --force")).exits(0);
        assert_eq!(scratch.read("cards"), BYTES.repeat(2));
    }
}

#[test]
fn any_bytes_come_back_from_the_json_of_decode() {
    let (scratch, mut rng) = (with_all_types(), fastrand::Rng::with_seed(1));
    let medley = |name| format!("{name} --spec medley.toml");
    let layouts = [("DeviceEntry".into(), 8), ("PackLabel".into(), 48), ("Hdr1".into(), 80)];
    let made_up = [
        (medley("Card"), 36),
        (medley("Numbers"), 48),
        (medley("Little"), 16),
        (medley("Wide"), 24),
    ];
    let assorted = [
        ("Integers", 82),
        ("Floats", 56),
        ("Written", 78),
        ("Texts", 51),
        ("Overlaid", 32),
        ("Instruction", 4),
        ("Little", 28),
        ("Ten", 55),
        ("High", 8),
        ("Low", 24),
        ("Five", 1),
    ];
    let assorted = assorted.map(|(name, size)| (format!("{name} --spec assorted.toml"), size));
    for (layout, size) in layouts.into_iter().chain(made_up).chain(assorted) {
        let bytes: Vec<u8> = (0..size * 50).map(|_| rng.u8(..)).collect();
        let json = scratch.write("in", &bytes).run(&format!("decode {layout} in --json")).stdout;
        scratch.write("in.json", json);
        let output = scratch
            .command(METKA)
            .args(format!("encode {layout} in.json").split(' '))
            .output()
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        assert!(output.stdout == bytes, "{layout}");
    }
}

#[test]
fn a_mistake_is_placed_and_nothing_is_written() {
    let scratch = with_specs();
    let mistakes = [
        format!("[{IVANOV},\n{}]", IVANOV.replace("160", "16000")),
        IVANOV.replace("hours", "huors"),
        IVANOV.replace("\"hours\": 160,", ""),
        IVANOV.replace("160,", "160, \"hours\": 8,"),
        IVANOV.replace("\"ИВАНОВ\"", "“ИВАНОВ”"),
        IVANOV.replace('}', ""),
        " \n".to_owned(),
    ];
    let errors = mistakes.map(|json| {
        let run = scratch.write("card.json", json).run(CARD).exits(2);
        assert_eq!(run.stdout, "");
        run.stderr
    });
    assert_snapshot!(errors.join("\n"));
}

#[test]
fn a_file_is_overwritten_only_by_force_and_only_by_a_whole_result() {
    let scratch = with_specs();
    scratch.write("card.json", IVANOV).write("old", "old");
    assert!(scratch.run(&format!("{CARD} -o old")).exits(2).stderr.contains("--force"));
    scratch
        .write("card.json", format!("{IVANOV}{{}}"))
        .run(&format!("{CARD} -o old --force"))
        .exits(2);
    assert_eq!(scratch.read("old"), b"old");
    assert_eq!(scratch.names(""), ["card.json", "medley.toml", "old", "payroll.toml"]);
}

const MONEY: &str = r#"
    format = 1
    [layouts.Money]
    length = 21
    fields = [
      { name = "amount", columns = "1:18", type = "decimal", scale = 2 },
      { name = "count", columns = "19-21", type = "decimal", pad = "space" },
    ]
"#;

#[test]
fn a_long_number_is_written_exactly_or_refused() {
    let scratch = crate::Scratch::new();
    let encode = |amount: &str| {
        scratch
            .write("money.toml", MONEY)
            .write("in", format!(r#"{{"amount":{amount},"count":1}}"#));
        scratch.run("encode Money in --spec money.toml")
    };
    assert_eq!(encode("99999999999999.99").exits(0).stdout, "009999999999999999  1");
    assert_eq!(encode("820088892274307.03").exits(0).stdout, "082008889227430703  1");
    encode("12.3400000000000001").exits(2);
}

#[test]
fn an_unusual_spelling_comes_with_its_number_and_must_agree_with_it() {
    let scratch = crate::Scratch::new();
    scratch.write("money.toml", MONEY).write("record", "000000000000000100012");
    let decoded = scratch.run("decode Money record --spec money.toml --json").exits(0).stdout;
    assert!(decoded.contains(r#""count":{"$raw":"303132","value":12}"#), "{decoded}");
    let encode = |json: &str| scratch.write("in", json).run("encode Money in --spec money.toml");
    assert_eq!(encode(&decoded).exits(0).stdout, "000000000000000100012");
    assert!(encode(&decoded.replace(":12", ":13")).exits(2).stderr.contains("does not spell"));
}

/// The hex that `encode` gives for the JSON of one field, or else its message.
fn encode_field(keys: &str, json: &str) -> String {
    let scratch = crate::Scratch::new();
    scratch
        .write("a.toml", format!("format = 1\n[layouts.A]\nfields = [{{ name = 'v', {keys} }}]"));
    let run =
        scratch.write("in", format!(r#"{{"v":{json}}}"#)).run("encode A in --spec a.toml --hex");
    (run.stdout + &run.stderr).trim().to_owned()
}

#[test]
fn the_bytes_of_a_float_are_hex_with_or_without_its_value() {
    let pi = |value| format!(r#"{{"$raw":"413243f6a8885a31"{value}}}"#);
    for value in ["", r#","value":3.141592653589793"#, r#","value":"3.141592653589793""#] {
        assert_eq!(encode_field("type = 'ibm64'", &pi(value)), "413243f6a8885a31");
    }
    assert!(encode_field("type = 'ibm64'", &pi(r#","value":3.14"#)).contains("does not spell"));
    assert_eq!(encode_field("type = 'f32'", r#"{"$raw":"41000001"}"#), "41000001");
}

#[test]
fn a_number_with_an_exponent_is_written_exactly_or_refused() {
    for json in ["1e18", r#""1E+18""#, "0.1e19"] {
        assert_eq!(encode_field("type = 'u64'", json), "0de0b6b3a7640000");
    }
    assert_eq!(encode_field("type = 'i16', scale = 2", "-125e-1"), "fb1e");
    for keys in ["type = 'f64'", "type = 'i64', scale = 2"] {
        assert!(encode_field(keys, "1e-400").contains("cannot hold"), "{keys}");
    }
}

#[test]
fn a_scaled_number_that_does_not_fit_is_told_the_values_that_do() {
    let thousands = encode_field("type = 'i16', scale = -3", "7001");
    assert!(thousands.contains("a multiple of 1000 from -32768000 to 32767000"), "{thousands}");
    let cents = encode_field("type = 'u8', scale = 2", "1.005");
    assert!(cents.contains("a multiple of 0.01 from 0.00 to 2.55"), "{cents}");
}

const LIMIT: usize = 4 << 20;

/// A record on one line, filled with blanks to `size` bytes.
fn card_of_size(size: usize) -> String {
    let card = IVANOV.replace('\n', "");
    card.replace('}', &format!("{}}}", " ".repeat(size - card.len())))
}

fn error_of(json: impl AsRef<[u8]>) -> String {
    let run = with_specs().write("card.json", json).run(CARD).exits(2);
    assert_eq!(run.stdout, "");
    run.stderr
}

#[test]
fn the_input_may_be_larger_than_the_limit() {
    let (scratch, cards) = (with_specs(), vec![card_of_size(LIMIT / 100); 101]);
    scratch.write("card.json", cards.join("\n")).run(&format!("{CARD} -o row")).exits(0);
    assert_eq!(scratch.read("row"), BYTES.repeat(101));
    scratch.write("card.json", format!("[{}]", cards.join(",")));
    scratch.pipe("card.json", "encode Card --spec payroll.toml", "array").exits(0);
    assert_eq!(scratch.read("array"), BYTES.repeat(101));
}

#[test]
fn the_limit_applies_to_one_record() {
    with_specs().write("card.json", card_of_size(LIMIT)).run(CARD).exits(0);
    for size in [LIMIT + 1, 2 * LIMIT] {
        assert_eq!(
            error_of(format!("[{IVANOV},\n{}]", card_of_size(size))),
            "error: card.json, line 7: the record is larger than the limit of 4 MiB; use --record-limit to raise it\n"
        );
    }
    let unclosed = error_of(IVANOV.replace('}', "") + &card_of_size(2 * LIMIT));
    assert!(unclosed.contains("expected `,` or `}`\n --> card.json:6:1"), "{unclosed}");
}

#[test]
fn a_read_may_end_at_any_byte() {
    let scratch = with_specs();
    let card = "{\"surname\":\"ИВАНОВ\",\r\n\"hours\":16.0e1,\"paid\":\"1984-02-01\"}";
    let text = format!("[{card},\r{card}]\r\n\x1A\x1A\r\n");
    // The input is read in pieces of 64 KiB.
    for shift in 0..text.len() {
        scratch.write("card.json", " ".repeat((64 << 10) - shift) + &text);
        let run = scratch.run(&format!("{CARD} --hex")).exits(0);
        assert_eq!(run.stdout, format!("{}\n", Hex(BYTES)).repeat(2), "{shift}");
    }
}

#[test]
fn a_late_mistake_is_placed_in_the_whole_input() {
    let start = IVANOV.repeat(2000);
    let errors = [
        error_of(format!("{start}{}", IVANOV.replace("160", "16000"))),
        error_of(format!("{start}{}", IVANOV.replace("\"ИВАНОВ\"", "“ИВАНОВ”"))),
        error_of(format!("{start}\x1A\n{IVANOV}")),
        error_of([start.as_bytes(), b"\n\xFF"].concat()),
        error_of(format!("\n[{}{{'a'}}]", (IVANOV.replace('\n', "") + ",").repeat(2000))),
    ];
    assert_snapshot!(errors.join("\n"));
}

#[test]
fn a_line_end_that_is_split_between_reads_counts_once() {
    for start in ["", " "] {
        let text = format!("{start}{}?", "\r\n".repeat(40_000));
        let utf16 = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.into_bytes(), utf16] {
            assert!(error_of(bytes).contains("card.json:40001:1"));
        }
    }
}

#[test]
fn an_array_needs_its_commas_and_its_end() {
    for (json, message) in [
        ("[@@]", "expected `,` or `]`"),
        ("[@,]", "trailing comma"),
        ("[,@]", "expected value"),
        ("[@]]", "expected value"),
        ("@,@", "expected value"),
        ("[", "EOF while parsing a list\n --> card.json:1:1"),
        ("[@", "EOF while parsing a list"),
        ("[@,", "EOF while parsing a value\n --> card.json:6:1"),
        ("[] []", "has no record"),
    ] {
        assert!(error_of(json.replace('@', IVANOV)).contains(message), "{json}");
    }
    let json = "[@] [] @ [@,@]".replace('@', IVANOV);
    assert_eq!(
        with_specs().write("card.json", json).run(&format!("{CARD} --hex")).stdout.lines().count(),
        4
    );
}

#[test]
fn deep_nesting_is_refused() {
    for open in ["[", "{\"a\":"] {
        assert!(error_of(open.repeat(100_000)).contains("recursion limit exceeded"));
    }
}

#[test]
fn the_order_of_keys_does_not_change_the_error() {
    assert_eq!(error_of(r#"{"b":1,"a":1}"#), error_of(r#"{"a":1,"b":1}"#));
}

#[test]
fn a_late_mistake_leaves_the_old_file() {
    let scratch = with_specs();
    scratch.write("out", "old").write("card.json", IVANOV.repeat(2000) + "{");
    scratch.run(&format!("{CARD} -o out --force")).exits(2);
    assert_eq!(scratch.read("out"), b"old");
}

#[test]
fn digits_in_a_string_are_not_taken_for_a_number() {
    let json = r#"{"v":"-1\"2\\","n":[-1,1,0.5,1e18]}"#;
    let spec = "format = 1\n[layouts.A]\nfields = [{ name = 'v', type = 'text', length = 5 }, \
                { name = 'n', type = 'i128', scale = 1, count = 4 }]";
    let scratch = crate::Scratch::new();
    scratch.write("a.toml", spec).write("in", json);
    scratch.run("encode A in --spec a.toml -o out").exits(0);
    let numbers = [-10, 10, 5, 10_i128.pow(19)].map(i128::to_be_bytes);
    assert_eq!(scratch.read("out"), [br#"-1"2\"#, numbers.as_flattened()].concat());
}

#[test]
fn long_output_is_written_whole_or_not_at_all() {
    let (scratch, line) = (crate::Scratch::new(), "encode A in --spec a.toml");
    let spec = "format = 1\n[layouts.A]\nfields = [{ name = 'v', type = 'text', length = 20000 }]";
    let records = r#"{"v":"A"}"#.repeat(60);
    scratch.write("a.toml", spec).write("in", &records);
    assert!(scratch.run(line).exits(0).stdout == format!("{:20000}", "A").repeat(60));

    let mut command = scratch.command(METKA);
    let mut child = command.args(line.split(' ')).stdout(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success(), "a closed pipe is no error");

    assert_eq!(scratch.write("in", records + "{}").run(line).exits(2).stdout, "");
}
