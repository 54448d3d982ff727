//! Messages in generated code, in the derive and in the interpreter.
#![expect(clippy::result_large_err, reason = "the error of a message holds its path")]

mod agreement;
mod allocation;
mod combinations;
mod damage;
mod derived;
mod reading;
mod rust_users;
mod samples;
mod streams;
mod writing;

mod made_up {
    metka::layouts!("tests/messages/made_up.toml");
}

use metka::interpret::{MessageCodec, Source, Spec};

fn codec_in(spec: &str, name: &str) -> MessageCodec {
    MessageCodec::new(&Spec::parse(&Source::new("test.toml", spec)).unwrap(), name).unwrap()
}

fn codec(name: &str) -> MessageCodec {
    codec_in(include_str!("made_up.toml"), name)
}

/// The sample with one byte changed.
fn with(sample: &[u8], offset: usize, byte: u8) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    bytes[offset] = byte;
    bytes
}
