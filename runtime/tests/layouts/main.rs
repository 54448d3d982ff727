//! Generated code, derives and the interpreter, on made-up layouts and on the labels.

mod agreement;
mod any_field;
mod derived;
mod derived_types;
mod field_types;
mod interpreter;
mod labels;
mod other_tools;
mod records;
mod rust_users;
mod tags;
mod values;
mod words;

use metka::interpret::{Codec, Source, Spec};

mod made_up {
    metka::layouts!("tests/layouts/made_up.toml");
}

fn codec(name: &str) -> Codec {
    let source = Source::new("made_up.toml", include_str!("made_up.toml"));
    Codec::new(&Spec::parse(&source).unwrap(), name).unwrap()
}

fn message<T: std::fmt::Debug>(outcome: Result<T, impl ToString>) -> String {
    outcome.map_err(|error| error.to_string()).unwrap_err()
}

/// A valid value of each made-up layout, worked out by hand.
mod sample {
    pub(crate) const CARD: &[u8; 40] = b"PAYLOVELACE            0160 84032\0\xFF?    ";
    pub(crate) const NUMBERS: &[u8; 44] =
        b"-012 -12+150034-12LA23\xF1\xF2\xD5\x12\x34\x5D\x12\x3F-007   \x01\x02\xFE\xFF\xFF07";
    pub(crate) const LONG: &[u8; 78] = b"9999999999999999999\
        12345678901234567890123456789012345678\
        \x99\x99\x99\x99\x99\x99\x99\x99\x99\x99\x99\x99\x99\x99\x99\x99\x99\x99\x9D 7";
    pub(crate) const SURVEY: &[u8; 50] =
        b"\xC1\xC4\xC1\x40\x40\x40\x40\x40\x40\xE4\x80\0\xE8\xF5\x09\
        \xD3\x40\xE6\x40\xF0\xF1\x40\x40\xF1\xF201020304\xDE\xAD\x01\x02\x03\x04\
        \xF0\xF0\xF0\xF0\xF6\xF0\x00\x1A\xC1\xC2\x40";
    pub(crate) const STATUS: &[u8; 8] = &[0x86, 0x03, 0x0C, 0x12, 0x34, 0x57, 0x7F, 0x94];
    pub(crate) const LITTLE: &[u8; 18] =
        b"N\x30\x12\x02\x10\x00\x04\x30\x00\xE4\xE9\xF3\x00\x05\x80\xFE\xFF\xFF";
    pub(crate) const LINE: &[u8; 6] = b"H9\x23\xE042";
}
