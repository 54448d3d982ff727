use std::fmt::Debug;
use std::io::{Seek, Write};

use deku::prelude::*;

use super::by_hand::{Date, digits, is_text, number};
use super::{Decoder, Encoder, SIZE, fields_of};

#[derive(DekuRead, DekuWrite)]
#[deku(magic = b"HDR1")]
pub(super) struct Header {
    #[deku(assert = "is_text(file)")]
    file: [u8; 17],
    #[deku(assert = "is_text(set)")]
    set: [u8; 6],
    #[deku(map = "read_number::<4>", writer = "write(deku::writer, digits::<4>(*section))")]
    section: u32,
    #[deku(map = "read_number::<4>", writer = "write(deku::writer, digits::<4>(*sequence))")]
    sequence: u32,
    #[deku(map = "read_number::<4>", writer = "write(deku::writer, digits::<4>(*generation))")]
    generation: u32,
    #[deku(map = "read_number::<2>", writer = "write(deku::writer, digits::<2>(*version))")]
    version: u32,
    #[deku(map = "read_date", writer = "write(deku::writer, created.write())")]
    created: Date,
    #[deku(map = "read_date", writer = "write(deku::writer, expires.write())")]
    expires: Date,
    #[deku(assert = "is_text(access)")]
    access: [u8; 1],
    #[deku(map = "read_number::<6>", writer = "write(deku::writer, digits::<6>(*blocks))")]
    blocks: u32,
    #[deku(assert = "is_text(system)")]
    system: [u8; 13],
    #[deku(assert_eq = "[b' '; 7]")]
    reserved: [u8; 7],
}

fn read_number<const N: usize>(bytes: [u8; N]) -> Result<u32, DekuError> {
    number(bytes).ok_or(DekuError::Parse("number".into()))
}

fn read_date(bytes: [u8; 6]) -> Result<Date, DekuError> {
    Date::read(bytes).ok_or(DekuError::Parse("date".into()))
}

fn write<const N: usize>(
    writer: &mut Writer<impl Write + Seek>,
    bytes: Option<[u8; N]>,
) -> Result<(), DekuError> {
    writer.write_bytes(&bytes.ok_or(DekuError::InvalidParam("too large".into()))?)
}

impl Decoder<SIZE> for Header {
    const NAME: &'static str = "deku";
    type Value = Self;

    #[inline(always)]
    fn decode(bytes: &[u8]) -> Result<Self, impl Debug> {
        Self::try_from(bytes)
    }

    fn fields(value: &Self) -> impl Debug {
        fields_of!(value)
    }
}

impl Encoder<SIZE> for Header {
    #[inline(always)]
    fn encode(value: &Self) -> Result<[u8; SIZE], impl Debug> {
        let mut label = [0; SIZE];
        value.to_slice(&mut label).map(|_| label)
    }
}
