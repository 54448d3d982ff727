//! The parsers that Kaitai makes of messages read bytes that were written by hand.

use serde_json::{Value as Json, json};

use super::kaitai::parse;
use crate::common::Scratch;

/// Reads each input with the root of the message's export, and compares the values at some paths.
#[track_caller]
fn reads(message: &str, cases: &[(&str, Json)]) {
    let scratch = Scratch::new();
    scratch.write("messages.toml", crate::MESSAGES);
    let input: Vec<_> = cases.iter().map(|case| format!(" {}", case.0.replace(' ', ""))).collect();
    let parsed = parse(&scratch, &format!("messages.toml --layout {message}"), &input.join("\n"));
    assert_eq!(parsed.len(), cases.len());
    for ((hex, wanted), parsed) in cases.iter().zip(parsed) {
        assert_eq!(parsed.get("error").is_some(), wanted.is_null(), "{hex}: {parsed}");
        for (path, wanted) in wanted.as_object().into_iter().flatten() {
            let got = &parsed[format!("body{}", path.replace(['.', '_'], ""))];
            assert_eq!(got.get("hex").unwrap_or(got), wanted, "{path} of {hex}: {parsed}");
        }
    }
}

/// What is expected of bytes at which the parser stops.
const REFUSED: Json = Json::Null;

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn the_whole_spec_compiles() {
    let scratch = Scratch::new();
    scratch.write("messages.toml", crate::MESSAGES);
    let parsed = parse(&scratch, "messages.toml", "Tree 02010000");
    assert_eq!(
        parsed,
        [json!({ "n": 2, "children0n": 1, "children0children0n": 0, "children1n": 0 })]
    );
}

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn cases_and_conditions() {
    let greeting =
        json!({ "body.from_field": "Ada", "body.scores.1": 9, "extra.extra": null, "crc": 0x1234 });
    reads(
        "Packet",
        &[
            ("504b 10 0006 41646100 0709 1234", greeting),
            (
                "504b a0 0004 00000102 fffffe abcd",
                json!({ "body.value": 258, "extra.extra": -2, "crc": 0xABCD }),
            ),
            ("504b 30 0001 ee 000005 0001", json!({ "body": "ee", "extra.extra": 5, "crc": 1 })),
            ("5058 30 0001 ee 000005 0001", REFUSED),
        ],
    );
    reads("Chunk", &[("454e4420", json!({ "tag": "END" })), ("454e4421", REFUSED)]);
}

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn repeated_parts() {
    let bytes = "01 070001020304 61626364 00010002 41204220 0506 69742773 8101 454e4420 \
                 01ff 0200 ff 000a000b 0c0d0e 0f";
    let values = json!({
        "pairs.0.left": 7, "pairs.0.right.1.both": 0x0304, "names.0": "ab", "names.1": "cd",
        "words.items.1": 2, "words.items.2": null,
        "chunks.0.data.value.both": 0x0506, "chunks.1.data.value.value": 129, "chunks.2.tag": "END",
        "steps.0.value": 0x01FF, "steps.1.value": 0x0200, "steps.2.is_end": true,
        "rows.cell.1.value": 11, "tail.2": 14, "end": 15,
    });
    reads("Lists", &[(bytes, values)]);
}

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn numbers_and_text_of_any_size() {
    let bytes =
        "e58e26 ff7e 8101 010203 feff 31410d0a 3037 313000 f1f2 610000010000 c140 aabbcc dd";
    let values = json!({
        "a.value": 624_485, "b.value": -129, "c.value": 129, "d.value": 0x01_0203, "e.value": -2,
        "f.value": "1A", "h": "10", "j.value": "aĀ", "l": "aabbcc",
    });
    reads("Numbers", &[(bytes, values), ("00 ff7e 8101 010203 feff 31410d", REFUSED)]);
}

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn operators_bind_and_round_as_ours_do() {
    let values = json!({
        "quotient": "0101", "remainder": "02", "shifted": "0303", "bits": "040404",
        "grouped": "050505", "chosen": "06",
    });
    reads("Sums", &[("fb 02 0101 02 0303 040404 050505 06 ffffffffff", values)]);
}

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn views_padding_and_byte_order() {
    let little = json!({
        "padded.raw": "01020304", "padded.halves.items.1": 0x0304, "padded.halves.items.2": null,
        "padded.point.y": 2, "padded.start": 0x99, "tiff.entry.kind": 2, "tiff.entry.size.size": 2,
        "tiff.entry.always": 0x0102, "tiff.entry.value.value": 0x0304, "tiff.entry.note": "II",
    });
    let big = json!({ "padded.raw": "01020304", "tiff.entry.value.value.both": 0x0403, "tiff.entry.note": "M" });
    reads(
        "Wrapped",
        &[
            ("99 61620000 01020304 4949 2a00 05 0200 020000 0102 0403", little),
            ("99 61626300 01020304 4d4d 002a 06 ee 0003 000001 0102 0403", big),
            ("99 61626300 01020304 4d4d 2a00 05", REFUSED),
        ],
    );
    reads("Entry", &[("0002 000000 0102 0304", json!({ "value.value": 0x0304 }))]);
}

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn what_kaitai_cannot_compute_stops_the_parser() {
    reads("Unsaid", &[("001f 00 07", json!({ "last": 7 })), ("001f 01 aa 07", REFUSED)]);
}
