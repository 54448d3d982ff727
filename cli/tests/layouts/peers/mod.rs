//! Other people's compilers take the exports, and what they make agrees with Rust.

mod c;
mod kaitai;
mod kaitai_messages;
mod samples;

use std::collections::HashMap;
use std::process::Command;

use metka::interpret::{Codec, Raw, Reading, Value};
use metka_spec::form::{self, Storage};
use metka_spec::model::{self, Field};
use metka_spec::{Builtin, Source, Spec};

/// Each spec to try: its name, the argument that names it, and its model.
fn specs() -> Vec<(&'static str, &'static str, Spec)> {
    let fixtures =
        [("medley", "medley.toml", crate::MEDLEY), ("assorted", "assorted.toml", crate::ASSORTED)];
    let fixtures = fixtures
        .map(|(name, file, text)| (name, file, Spec::parse(&Source::new(file, text)).unwrap()));
    let builtins =
        Builtin::ALL.iter().map(|builtin| (builtin.name(), builtin.name(), builtin.spec()));
    builtins.chain(fixtures).collect()
}

/// The readings that the exports give a value for, each with its field.
fn readings<'a>(
    spec: &'a Spec,
    codec: &'a Codec,
    bytes: &'a [u8],
) -> Vec<(&'a Field, Reading<'a>)> {
    let mut layouts = HashMap::from([(String::new(), codec.name())]);
    let with_field = |reading: Reading<'a>| {
        let (outer, name) = reading.path.rsplit_once('.').unwrap_or(("", &reading.path));
        let name = name.split('[').next().unwrap();
        let field = spec.layout(layouts[outer])?.fields.iter().find(|x| x.about.name == name)?;
        if let Ok(Value::Layout(inner)) = reading.value {
            layouts.insert(reading.path.clone(), inner);
        }
        (field.constant.is_none() && !field.is_unused()).then_some((field, reading))
    };
    codec.decode(bytes).unwrap().fields.into_iter().filter_map(with_field).collect()
}

/// The whole number that an export gives for a value: without its scale, and an enum's number.
fn number(field: &Field, value: &Value<'_>) -> Option<i128> {
    match value {
        Value::Flag(flag) => Some((*flag).into()),
        Value::Integer(number) => Some(*number),
        Value::Decimal(number) => {
            let scale = match field.form.codec {
                form::Codec::Digits(digits) => digits.scale,
                form::Codec::ScaledBinary(binary) => binary.scale,
                _ => 0,
            };
            Some(number.units() / 10_i128.pow(scale.min(0).unsigned_abs().into()))
        }
        Value::Unknown(value) => number(field, value),
        Value::Variant { name, .. } => match field.enumeration()?.variant(name)?.value {
            model::Value::Number(number) => Some(number),
            _ => None,
        },
        _ => None,
    }
}

/// The bits of a field in each word that it takes.
fn words(field: &Field, reading: &Reading<'_>) -> Vec<u64> {
    let storage = Storage { offset: 0, ..field.form.storage };
    match &reading.raw {
        Raw::Number(number) => vec![*number],
        Raw::Bytes(bytes) => (0..storage.words).map(|at| storage.element(at).get(bytes)).collect(),
        raw => panic!("{raw} is not in words"),
    }
}

#[track_caller]
fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn unhex(hex: &str) -> Vec<u8> {
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}
