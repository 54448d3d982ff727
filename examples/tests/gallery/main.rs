//! The gallery's specs on files that other tools wrote. `samples/README.md` names the tools.

mod archives;
mod data;
mod elf64;
mod media;
mod pcap;
mod peers;
mod unpack;

use std::fs;
use std::path::Path;

use fixed::Message;
use fixed::interpret::{MessageCodec, Source, Spec};
use serde::Serialize;
use serde_json::Value as Json;

use crate::unpack::Unpack;

fn read(file: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).unwrap()
}

fn sample(name: &str) -> Vec<u8> {
    read(&format!("samples/{name}"))
}

fn codec(format: &str, message: &str) -> MessageCodec {
    let file = format!("formats/{format}.toml");
    let text = String::from_utf8(read(&file)).unwrap();
    MessageCodec::new(&Spec::parse(&Source::new(&file, &text)).unwrap(), message).unwrap()
}

/// The interpreter's JSON, which must give the same bytes again.
#[track_caller]
fn interpreted(codec: &MessageCodec, bytes: &[u8]) -> Json {
    let decoded = codec.decode(bytes);
    assert_eq!(decoded.errors().next(), None);
    let json = decoded.to_json();
    assert_eq!(codec.encode(&json).unwrap(), bytes);
    json
}

/// Generated code and the interpreter both find the expected values, and write the same bytes back.
#[track_caller]
fn check<'a, M: Message<'a> + Serialize + Unpack>(
    codec: &MessageCodec,
    bytes: &'a [u8],
    expected: &Json,
) {
    let mut message = M::from_bytes(bytes).unwrap();
    assert_eq!(message.to_vec().unwrap(), bytes);
    message.unpack();
    assert_eq!(message.to_vec().unwrap(), bytes);
    assert_holds(&serde_json::to_value(&message).unwrap(), expected, "generated");
    assert_holds(&interpreted(codec, bytes), expected, "interpreted");
}

/// Compares only the keys that are expected, and ignores how a number is spelled.
#[track_caller]
fn assert_holds(found: &Json, expected: &Json, path: &str) {
    let found = if found.get("$raw").is_some() { &found["value"] } else { found };
    match expected {
        Json::Object(members) => {
            for (key, expected) in members {
                let found = found.get(key).unwrap_or_else(|| panic!("{path} lacks {key}: {found}"));
                assert_holds(found, expected, &format!("{path}.{key}"));
            }
        }
        Json::Array(elements) => {
            assert_eq!(found.as_array().map(Vec::len), Some(elements.len()), "{path}: {found}");
            for (index, expected) in elements.iter().enumerate() {
                assert_holds(&found[index], expected, &format!("{path}[{index}]"));
            }
        }
        _ => assert_eq!(found, expected, "{path}"),
    }
}

fn hex(bytes: impl AsRef<[u8]>) -> String {
    bytes.as_ref().iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().concat()
}
