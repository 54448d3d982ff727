//! Records into CSV and JSON by a layout.

use metka::Code;
use metka::interpret::{Codec, Source, Spec};
use metka::tape::extract::{Extracted, Mode};
use metka::tape::read::{Listing, Options, ProblemKind};

use crate::extraction::extract_with;
use crate::ibm::single_ibm;
use crate::tape::*;

const WAGE: &str = r#"
    { name = "name", columns = "1-6", type = "text" },
    { name = "hours", columns = "7-9", type = "decimal" },
"#;

fn table(
    items: &[Item],
    fields: &str,
    options: &Options,
    mode: Mode,
) -> (Listing<Extracted>, String) {
    let text = format!("format = 1\n[layouts.Wage]\nlength = 9\nfields = [{fields}]");
    let codec =
        Codec::new(&Spec::parse(&Source::new("wage.toml", &text)).unwrap(), "Wage").unwrap();
    let (listing, bytes) = extract_with(items, options, |job| job.mode(mode).layout(codec.clone()));
    (listing, String::from_utf8(bytes).unwrap())
}

fn csv(items: &[Item]) -> (Listing<Extracted>, String) {
    table(items, WAGE, &Options::new(), Mode::Csv)
}

#[test]
fn a_record_is_a_row() {
    let items = single("F0001800009", &["ORLOV 160A,\"B\" 007"]);
    let (listing, text) = csv(&items);
    assert_eq!(text, "name,hours\nORLOV,160\n\"A,\"\"B\"\"\",7\n");
    assert!(listing.files[0].path.as_ref().unwrap().ends_with("ONE.csv"));
    assert_eq!(
        table(&items, WAGE, &Options::new(), Mode::Jsonl).1,
        "{\"name\":\"ORLOV\",\"hours\":160}\n{\"name\":\"A,\\\"B\\\"\",\"hours\":7}\n"
    );
}

#[test]
fn a_bad_field_is_reported_and_its_row_kept() {
    let items = single("F0001800009", &["ORLOV 160NOWAK 1X0"]);
    let (listing, text) = csv(&items);
    assert_eq!(text, "name,hours\nORLOV,160\nNOWAK,1X0\n");
    let problem = &listing.problems[0];
    assert_eq!((problem.kind, problem.offset), (ProblemKind::BadField, 268));
    assert!(problem.message.starts_with("record 2: Wage.hours (columns 7-9) holds \"1X0\""));
    assert!(!listing.is_sound());

    let (_, json) = table(&items, WAGE, &Options::new(), Mode::Jsonl);
    assert!(
        json.contains("{\"name\":\"NOWAK\",\"hours\":\"1X0\",\"_errors\":[\"Wage.hours"),
        "{json}"
    );
}

#[test]
fn a_formula_stays_text() {
    let records = "=1+1  001+1    002-1    003@A1   004 =A1  005A;=B1 006OK    =A1";
    let (_, text) = csv(&single("F0006300009", &[records]));
    let rows = [
        "\"'=1+1\",1",
        "\"'+1\",2",
        "\"'-1\",3",
        "\"'@A1\",4",
        "\"' =A1\",5",
        "\"A;=B1\",6",
        "OK,\"'=A1\"",
    ];
    assert_eq!(text.lines().skip(1).collect::<Vec<_>>(), rows);
}

#[test]
fn a_negative_number_is_no_formula() {
    let fields =
        r#"{ name = "sum", columns = "1-9", type = "decimal", sign = "leading", scale = 2 }"#;
    let (_, text) =
        table(&single("F0000900009", &["-00001250"]), fields, &Options::new(), Mode::Csv);
    assert_eq!(text, "sum\n-12.50\n");
}

#[test]
fn the_layout_divides_blocks_that_no_label_does() {
    for layout in ["", "F0001800000"] {
        let (listing, text) = csv(&single(layout, &["ORLOV 160NOWAK 120"]));
        assert_eq!(text, "name,hours\nORLOV,160\nNOWAK,120\n");
        assert!(listing.problems.is_empty());
    }
}

#[test]
fn what_the_layout_leaves_out_is_reported_unless_blank() {
    let (listing, text) = csv(&single("F0003600012", &["ORLOV 160   NOWAK 120 X IVANOV100 Y "]));
    assert_eq!(text.lines().count(), 4);
    assert_eq!(
        listing.problems.iter().map(|p| p.kind).collect::<Vec<_>>(),
        [ProblemKind::RecordLength]
    );
    assert!(listing.problems[0].message.starts_with("record 2 "));
    assert!(!listing.files[0].file.complete);
}

#[test]
fn a_record_may_span_blocks_or_be_short() {
    let (listing, text) = csv(&single("S0002000009", &["10009ORLO", "30010V 16000010NOWAK"]));
    assert_eq!(text, "name,hours\nORLOV,160\nNOWAK,\n");
    assert!(listing.problems[0].message.starts_with("record 2: "));
}

#[test]
fn text_is_in_the_tapes_code_beside_packed_numbers() {
    let fields = r#"
        { name = "name", columns = "1-6", type = "text" },
        { name = "sum", columns = "7-9", type = "packed" },
    "#;
    let record = |code, name| [encode(code, name), vec![0x01, 0x23, 0x4D]].concat();
    let items = |record: Vec<u8>| single_ibm("F000090000940", &[&record]);
    let latin = items(record(Code::Ebcdic037, "ORLOV "));
    assert_eq!(table(&latin, fields, &Options::new(), Mode::Csv).1, "name,sum\nORLOV,-1234\n");
    let (russian, dkoi) = (items(record(Code::Dkoi, "ОРЛОВ ")), Options::new().code(Code::Dkoi));
    assert_eq!(table(&russian, fields, &dkoi, Mode::Csv).1, "name,sum\nОРЛОВ,-1234\n");
}
