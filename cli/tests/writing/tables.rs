//! Records to a table with `extract`, and back with `encode`.

use crate::common::Scratch;

const SPEC: &str = r#"
format = 1
[enums.Kind]
values = [{ value = "A", label = "Part, spare" }, { value = "B", label = "=none" }]
[layouts.R]
length = 44
fields = [
  { name = "float", columns = "1-4", type = "f32" },
  { name = "ibm", columns = "5-8", type = "ibm32" },
  { name = "day", columns = "9-16", type = "date", pattern = "dd.mm.yy", optional = true },
  { name = "wide", columns = "17-32", type = "uint" },
  { name = "kind", columns = "33", type = "Kind" },
  { name = "count", columns = "34-36", type = "decimal", optional = "zeros" },
  { name = "note", columns = "37-40", default = "NONE" },
  { name = "number", columns = "37-40", type = "decimal", pad = "space", overlay = true },
  { name = "unit", columns = "41-44", default = "KG" },
]
"#;

/// The floats are -1.5, minus infinity and a quiet NaN of IEEE 754, and IBM's -118.625 and 1.
fn records() -> [Vec<u8>; 3] {
    let record = |floats: &[u8; 8], day: &[u8; 8], wide: u128, rest: &[u8; 12]| {
        [&floats[..], day, &wide.to_be_bytes(), rest].concat()
    };
    [
        record(b"\xBF\xC0\0\0\xC2\x76\xA0\0", b"29.02.84", u128::MAX, b"A012  42KG  "),
        record(b"\xFF\x80\0\0\x41\x10\0\0", b"        ", 1 << 64, b"B000TEXTM   "),
        record(b"\x7F\xC0\0\0\0\0\0\0", b"01.01.99", 7, b"A0010042KG  "),
    ]
}

fn table(mode: &str) -> (Scratch, String) {
    let dir = Scratch::new();
    dir.write("spec", SPEC).write("A", records().concat());
    dir.run("create a.tap A --binary --record-length 44").exits(0);
    dir.extract(&format!("a.tap --spec spec --layout R --as {mode}"));
    let table = String::from_utf8(dir.read(&format!("out/A.{mode}"))).unwrap();
    (dir, table)
}

/// The bytes of the rows, and the warnings.
fn encode(dir: &Scratch, rows: &str) -> (Vec<u8>, String) {
    let run = dir.write("rows", rows).run("encode R rows --spec spec -o bytes --force").exits(0);
    (dir.read("bytes"), run.stderr)
}

#[test]
fn every_type_has_its_cell() {
    assert_eq!(
        table("csv").1,
        "float,ibm,day,wide,kind,count,note,number,unit\n\
         -1.5,-118.625,1984-02-29,340282366920938463463374607431768211455,\"Part, spare\",12,  42,42,KG\n\
         -inf,1.0,,18446744073709551616,\"'=none\",,TEXT,,M\n\
         NaN,0.0,1999-01-01,7,\"Part, spare\",1,0042,42,KG\n"
    );
}

#[test]
fn rows_give_the_same_bytes_whether_an_overlay_applies_or_not() {
    let (dir, rows) = table("jsonl");
    assert_eq!(encode(&dir, &rows), (records().concat(), String::new()));
}

#[test]
fn a_missing_column_gets_its_default_or_its_overlay() {
    let (dir, rows) = table("jsonl");
    let row = rows.lines().next().unwrap().replace(",\"unit\":\"KG\"", "");
    let row = row.replace(",\"note\":\"  42\"", "");
    assert_eq!(encode(&dir, &row), (records()[0].clone(), String::new()));
    assert!(encode(&dir, &row.replace(",\"number\":42", "")).0.ends_with(b"NONEKG  "));
}

#[test]
fn an_overlay_that_undoes_an_edit_gets_a_warning() {
    let (dir, rows) = table("jsonl");
    let (bytes, warning) = encode(&dir, &rows.replace("\"  42\"", "\"EDIT\""));
    assert_eq!(bytes, records().concat());
    assert_eq!(
        warning,
        "warning: rows, line 1: the overlay `number` replaces the value given for `note`; leave \
         out `number` to keep that value\n"
    );
}
