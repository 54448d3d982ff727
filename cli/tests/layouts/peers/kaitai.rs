//! The `.ksy`, compiled by Kaitai's compiler. `NODE_PATH` leads to the packages
//! `kaitai-struct-compiler`, `kaitai-struct` and `js-yaml`.

use metka::FieldKind;
use metka::host::Hex;
use metka::interpret::{Codec, Raw, Reading, Value};
use serde_json::{Value as Json, json};

use super::{output, samples, specs};
use crate::common::Scratch;

const SAMPLES: usize = 20;

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn parsers_read_what_rust_does() {
    let (scratch, mut rng) = (crate::with_specs(), fastrand::Rng::with_seed(1));
    for (_, argument, spec) in specs() {
        let mut cases = Vec::new();
        // JavaScript has no numbers of 64 bits.
        for layout in spec.layouts.iter().filter(|layout| layout.about.name != "Wide") {
            let codec = Codec::new(&spec, &layout.about.name).unwrap();
            cases.extend(
                (0..SAMPLES)
                    .map(|_| (codec.clone(), samples::valid(&spec, layout, &codec, &mut rng))),
            );
        }
        let input: Vec<_> =
            cases.iter().map(|(codec, bytes)| format!("{} {}", codec.name(), Hex(bytes))).collect();
        let parsed = parse(&scratch, argument, &input.join("\n"));

        assert_eq!(parsed.len(), cases.len());
        for ((codec, bytes), parsed) in cases.iter().zip(parsed) {
            let mut member = String::new();
            for field in codec.decode(bytes).unwrap().fields {
                let key = field.path.replace(|c: char| !c.is_alphanumeric(), "");
                let key = key.replacen("shape", &format!("shape{member}"), 1);
                if let ("shape", Ok(Value::Layout(name))) = (field.path.as_str(), &field.value) {
                    member = name.to_lowercase();
                }
                let got = ["value", "field", ""]
                    .iter()
                    .find_map(|suffix| parsed.get(format!("{key}{suffix}")));
                // A single bit is a boolean to Kaitai.
                let got =
                    got.map(|got| got.as_bool().map_or(got.clone(), |bit| json!(u8::from(bit))));
                if let Some(wanted) = expected(codec.name(), &field) {
                    assert_eq!(
                        got,
                        Some(wanted),
                        "{}.{} of {}",
                        codec.name(),
                        field.path,
                        Hex(bytes)
                    );
                }
            }
        }
    }
}

/// What Kaitai should give for a field, unless it leaves the field as it is stored.
fn expected(layout: &str, field: &Reading<'_>) -> Option<Json> {
    let converted = ["plain", "minus", "leading", "maybe", "exact"];
    if (layout == "Numbers" && !converted.contains(&field.path.as_str())) || field.path == "grade" {
        return None;
    }
    match (field.kind, &field.raw, field.value.as_ref().unwrap()) {
        (FieldKind::Constant | FieldKind::Blank | FieldKind::Reserved | FieldKind::Bytes, ..)
        | (.., Value::Layout(_) | Value::Absent)
        | (_, Raw::Text(_), Value::Flag(_)) => None,
        // `to_i` takes no space after a sign.
        (_, Raw::Text(text), Value::Decimal(_) | Value::Integer(_))
            if text.trim_start().contains(' ') =>
        {
            None
        }
        (.., Value::Integer(number)) => Some(json!(number)),
        (.., Value::Decimal(number)) => Some(json!(number.units())),
        (_, Raw::Number(number), _) => Some(json!(number)),
        (FieldKind::Named, Raw::Text(text), _) if text.parse::<u64>().is_ok() => text.parse().ok(),
        // KOI8-R has characters where KOI-8 has none, and `$` where it has `¤`.
        (_, Raw::Text(text), _) if !text.contains(|c: char| c.is_control() || c > 'я') => {
            Some(json!(text.trim_end_matches(' ').replace('¤', "$")))
        }
        _ => None,
    }
}

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn the_root_reads_the_member_of_a_family_that_the_tags_choose() {
    let scratch = Scratch::new();
    let parsed =
        parse(&scratch, "elbrus --layout DeviceEntry", " 100a000028000002\n 1800000000000000");
    assert_eq!(parsed[0]["bodyprinterentryprocess"], 5);
    assert_eq!(parsed[0]["bodyprinterentryaddresscontroller"], 8);
    assert!(parsed[0].as_object().unwrap().keys().all(|key| key.starts_with("bodyprinterentry")));
    assert_eq!(parsed[1], json!({}));

    let label = format!(" {}", Hex(format!("{:80}", "EOF7NOTE").as_bytes()));
    let parsed = parse(&scratch, "labels --layout Label", &label);
    assert_eq!(parsed, [json!({ "bodyeofnnumber": "7", "bodyeofncontents": "NOTE" })]);
}

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn awkward_names_compile() {
    let scratch = Scratch::new();
    scratch.write("raw.toml", include_str!("../fixtures/awkward.toml"));
    assert_eq!(parse(&scratch, "raw.toml --layout U1", " b8")[0]["bodytruefield"], true);
    parse(&scratch, "raw.toml", "");
}

fn parse(scratch: &Scratch, export: &str, input: &str) -> Vec<Json> {
    let ksy = scratch.run(&format!("spec export {export} --as kaitai")).exits(0).stdout;
    scratch
        .write("export.ksy", ksy)
        .write("input", input)
        .write("kaitai.js", include_str!("kaitai.js"));
    let printed = output(scratch.command("node").args(["kaitai.js", "export.ksy", "input"]));
    printed.lines().map(|line| line.parse().unwrap()).collect()
}
