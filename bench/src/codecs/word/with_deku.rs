use std::fmt::Debug;

use deku::prelude::*;

use super::{Decoder, Encoder, SIZE, TAPE, Unit, rest};

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "big")]
#[expect(clippy::struct_excessive_bools, reason = "as the word has")]
pub(super) struct Word {
    #[deku(bits = 1)]
    blocked: bool,
    #[deku(bits = 5, assert_eq = "TAPE")]
    device_type: u8,
    #[deku(bits = 9)]
    process: u16,
    #[deku(bits = 9)]
    logical_number: u16,
    #[deku(bits = 6)]
    high: u8,
    #[deku(bits = 1)]
    keep: bool,
    #[deku(bits = 1)]
    report: bool,
    #[deku(bits = 1)]
    spare: u8,
    #[deku(bits = 3)]
    channel: u8,
    #[deku(bits = 4)]
    controller: u8,
    #[deku(bits = 4)]
    unit: u8,
    #[deku(bits = 3)]
    middle: u8,
    #[deku(bits = 1)]
    busy: bool,
    #[deku(bits = 2)]
    low: u8,
    #[deku(bits = 6)]
    class: u8,
    model: u8,
}

impl Decoder<SIZE> for Word {
    const NAME: &'static str = "deku";
    type Value = Self;

    #[inline(always)]
    fn decode(bytes: &[u8]) -> Result<Self, impl Debug> {
        Self::try_from(bytes)
    }

    fn fields(value: &Self) -> impl Debug {
        Unit {
            blocked: value.blocked,
            process: value.process,
            logical_number: value.logical_number,
            keep: value.keep,
            report: value.report,
            address_rest: u16::from(value.spare) << 11,
            channel: value.channel,
            controller: value.controller,
            unit: value.unit,
            busy: value.busy,
            class: value.class,
            model: value.model,
            rest: rest(value.high, value.middle, value.low),
        }
    }
}

impl Encoder<SIZE> for Word {
    #[inline(always)]
    fn encode(value: &Self) -> Result<[u8; SIZE], impl Debug> {
        let mut word = [0; SIZE];
        value.to_slice(&mut word).map(|_| word)
    }
}
