//! Shifts and masks. As in Metka, unnamed bits are kept and a value too wide is refused.

use std::fmt::Debug;

use super::{Decoder, Encoder, SIZE, TAPE};

const REST: u64 = 0x3F << 34 | 0x7 << 17 | 0x3 << 14;
const ADDRESS_REST: u16 = 1 << 11;

#[derive(Debug, Clone, Copy)]
#[expect(clippy::struct_excessive_bools, clippy::struct_field_names, reason = "as the word has")]
pub(super) struct Unit {
    pub(super) blocked: bool,
    pub(super) process: u16,
    pub(super) logical_number: u16,
    pub(super) keep: bool,
    pub(super) report: bool,
    pub(super) address_rest: u16,
    pub(super) channel: u8,
    pub(super) controller: u8,
    pub(super) unit: u8,
    pub(super) busy: bool,
    pub(super) class: u8,
    pub(super) model: u8,
    pub(super) rest: u64,
}

impl Decoder<SIZE> for Unit {
    const NAME: &'static str = "By hand";
    type Value = Self;

    #[inline]
    #[expect(clippy::cast_possible_truncation, reason = "each is masked")]
    fn decode(bytes: &[u8]) -> Result<Self, impl Debug> {
        let word = u64::from_be_bytes(*bytes.as_array().ok_or("length")?);
        if word >> 58 & 0x1F != u64::from(TAPE) {
            return Err("device type");
        }
        Ok(Self {
            blocked: word >> 63 != 0,
            process: (word >> 49 & 0x1FF) as u16,
            logical_number: (word >> 40 & 0x1FF) as u16,
            keep: word >> 33 & 1 != 0,
            report: word >> 32 & 1 != 0,
            address_rest: (word >> 20) as u16 & ADDRESS_REST,
            channel: (word >> 28 & 0x7) as u8,
            controller: (word >> 24 & 0xF) as u8,
            unit: (word >> 20 & 0xF) as u8,
            busy: word >> 16 & 1 != 0,
            class: (word >> 8 & 0x3F) as u8,
            model: word as u8,
            rest: word & REST,
        })
    }

    fn fields(value: &Self) -> impl Debug {
        *value
    }
}

#[inline]
fn within(value: impl Into<u64>, mask: u64, name: &'static str) -> Result<u64, &'static str> {
    Some(value.into()).filter(|value| value & !mask == 0).ok_or(name)
}

impl Encoder<SIZE> for Unit {
    #[inline(always)]
    fn encode(value: &Self) -> Result<[u8; SIZE], impl Debug> {
        let word = u64::from(value.blocked) << 63
            | u64::from(TAPE) << 58
            | within(value.process, 0x1FF, "process")? << 49
            | within(value.logical_number, 0x1FF, "logical number")? << 40
            | u64::from(value.keep) << 33
            | u64::from(value.report) << 32
            | within(value.address_rest, ADDRESS_REST.into(), "address")? << 20
            | within(value.channel, 0x7, "channel")? << 28
            | within(value.controller, 0xF, "controller")? << 24
            | within(value.unit, 0xF, "unit")? << 20
            | u64::from(value.busy) << 16
            | within(value.class, 0x3F, "class")? << 8
            | u64::from(value.model)
            | within(value.rest, REST, "rest")?;
        Ok::<_, &str>(word.to_be_bytes())
    }
}
