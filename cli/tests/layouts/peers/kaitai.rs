//! The `.ksy`, compiled by Kaitai's compiler. `NODE_PATH` leads to the packages
//! `kaitai-struct-compiler`, `kaitai-struct` and `js-yaml`.

use std::cmp::Ordering;
use std::collections::HashMap;

use metka::host::Hex;
use metka::interpret::{Codec, Raw, Reading, Value};
use metka_spec::form::{self, Absent, Fill, Notation, PlainDigits, Sign, Unit};
use metka_spec::model::Field;
use serde_json::{Value as Json, json};

use super::{number, output, readings, samples, specs, words};
use crate::common::Scratch;

const SAMPLES: usize = 20;

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn parsers_read_what_rust_does() {
    let (scratch, mut rng) = (crate::with_all_types(), fastrand::Rng::with_seed(1));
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
            // The key of each nested layout. That of a family's member ends with its name.
            let mut keys = HashMap::from([(String::new(), String::new())]);
            for (field, reading) in readings(&spec, codec, bytes) {
                let (outer, name) = reading.path.rsplit_once('.').unwrap_or(("", &reading.path));
                let key = keys[outer].clone() + &name.replace(|c: char| !c.is_alphanumeric(), "");
                if let Ok(Value::Layout(inner)) = reading.value {
                    let member = if field.type_name() == Some(inner) { "" } else { inner };
                    keys.insert(reading.path.clone(), key.clone() + &member.to_lowercase());
                }
                if reading.overlay && !outer.is_empty() && parsed[&keys[outer]]["error"].is_string()
                {
                    assert!(codec.decode(bytes).unwrap().fields.iter().any(|x| x.value.is_err()));
                    continue;
                }
                for (suffix, wanted) in expected(field, &reading, bytes) {
                    let got = [suffix.as_str(), "field"]
                        .map(|suffix| parsed.get(format!("{key}{suffix}")));
                    let got = got[0].or(got[1]).unwrap_or(&Json::Null);
                    let context = format!("{}.{} of {}", codec.name(), reading.path, Hex(bytes));
                    assert!(agrees(got, &wanted), "{context}: {got} is not {wanted:?}");
                }
            }
        }
    }
}

#[derive(Debug)]
enum Wanted {
    Number(f64),
    Json(Json),
}

fn agrees(got: &Json, wanted: &Wanted) -> bool {
    match wanted {
        Wanted::Json(wanted) => got == wanted,
        Wanted::Number(wanted) => {
            // A single bit is a boolean to Kaitai.
            let got = got
                .as_bool()
                .map(f64::from)
                .or(got.as_f64())
                .or_else(|| got.as_str()?.parse().ok());
            got.is_some_and(|got| {
                got.partial_cmp(wanted).map_or(got.is_nan() && wanted.is_nan(), Ordering::is_eq)
            })
        }
    }
}

/// What Kaitai should give for a field, by what follows the field's name.
#[expect(clippy::cast_precision_loss, reason = "JavaScript rounds in the same way")]
fn expected(field: &Field, reading: &Reading<'_>, bytes: &[u8]) -> Vec<(String, Wanted)> {
    let (storage, Ok(value)) = (&field.form.storage, &reading.value) else { return Vec::new() };
    let stored = Wanted::Json(json!({ "hex": Hex(&bytes[reading.bytes.clone()]).to_string() }));
    let is_whole = storage.width <= 64 && (storage.unit == Unit::Bits || storage.in_word);
    let wanted = match (value, &reading.raw, field.form.codec) {
        (Value::Layout(_), ..) => return Vec::new(),
        (Value::Absent, ..) if field.type_name().is_some() && field.enumeration().is_none() => {
            if storage.in_word {
                return Vec::new();
            }
            return vec![("bytes".to_owned(), stored), (String::new(), Wanted::Json(Json::Null))];
        }
        (.., form::Codec::Bytes(_) | form::Codec::Bcd(_)) => stored,
        (_, Raw::Text(_), _)
            if field.code.kaitai.is_none() || field.form.absent == Some(Absent::Ones) =>
        {
            stored
        }
        (_, Raw::Text(text), _) => return characters(field, value, text),
        (Value::Float(float), _, form::Codec::Float(codec))
            if codec.format.is_ieee() && field.is_whole_bytes() =>
        {
            Wanted::Number(float.to_f64())
        }
        // Kaitai's JavaScript runtime is off by 2^32 for half of the negative numbers of 64 bits.
        _ if storage.width == 64 && number(field, value).is_some_and(|number| number < 0) => {
            return Vec::new();
        }
        _ if is_whole && let Some(number) = number(field, value) => Wanted::Number(number as f64),
        _ if storage.in_word && !(*value == Value::Absent && storage.unit == Unit::Bits) => {
            let suffix = |at: usize| if storage.words > 1 { at.to_string() } else { String::new() };
            let words = words(field, reading).into_iter().enumerate();
            return words.map(|(at, bits)| (suffix(at), Wanted::Number(bits as f64))).collect();
        }
        // An absent number is what its bits make.
        (Value::Absent, ..) if is_whole => return Vec::new(),
        _ => stored,
    };
    vec![(String::new(), wanted)]
}

/// A string, and for some decimal numbers an instance.
#[expect(clippy::cast_precision_loss, reason = "the fixtures have short numbers")]
fn characters(field: &Field, value: &Value<'_>, text: &str) -> Vec<(String, Wanted)> {
    let mut wanted = Vec::new();
    let is_trimmed = field.code.unit() == 1
        && matches!(field.form.codec, form::Codec::Text(_) | form::Codec::LabelDate(_));
    let string = if is_trimmed { text.trim_end_matches(field.pad()) } else { text };
    // KOI8-R has characters where KOI-8 has none, and `$` where it has `¤`.
    if !["ascii", "koi8"].contains(&&*field.code.name) {
        wanted.push((String::new(), Wanted::Json(json!(string))));
    } else if !text.contains(|c: char| c.is_control() || c > 'я') {
        wanted.push((String::new(), Wanted::Json(json!(string.replace('¤', "$")))));
    }
    if let form::Codec::Digits(digits) | form::Codec::PlainDigits(PlainDigits { digits }) = field.form.codec
        && (digits.notation, digits.fill) == (Notation::Decimal, Fill::Zeros)
        && digits.sign != Sign::Trailing
        && field.count.is_none()
        && field.form.absent != Some(Absent::Zeros)
        // `to_i` takes no space after a sign.
        && !text.trim_start().contains(' ')
    {
        let number = number(field, value).map(|number| Wanted::Number(number as f64));
        wanted.push(("value".to_owned(), number.unwrap_or(Wanted::Json(Json::Null))));
    }
    wanted
}

#[test]
#[ignore = "needs the Kaitai compiler from npm"]
fn the_root_reads_the_member_of_a_family_that_the_tags_choose() {
    let scratch = Scratch::new();
    let parse = |scratch, export, input| {
        let mut parsed = parse(scratch, export, input);
        for values in &mut parsed {
            values.as_object_mut().unwrap().retain(|_, value| value.get("hex").is_none());
        }
        parsed
    };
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

pub(super) fn parse(scratch: &Scratch, export: &str, input: &str) -> Vec<Json> {
    let ksy = scratch.run(&format!("spec export {export} --as kaitai")).exits(0).stdout;
    scratch
        .write("export.ksy", ksy)
        .write("input", input)
        .write("kaitai.js", include_str!("kaitai.js"));
    let printed = output(scratch.command("node").args(["kaitai.js", "export.ksy", "input"]));
    printed.lines().map(|line| line.parse().unwrap()).collect()
}
