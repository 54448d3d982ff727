//! bitfield-struct, and binrw over modular-bitfield as binrw's guide advises. Both keep the word
//! packed, so decoding calls every getter, and encoding every checked setter.

use std::fmt::Debug;
use std::io::Cursor;

use binrw::{BinRead, BinWrite};
use modular_bitfield::specifiers::{B1, B2, B3, B4, B5, B6, B9};

use super::{Decoder, Encoder, SIZE, TAPE, Unit, rest};

#[bitfield_struct::bitfield(u64)]
struct Packed {
    model: u8,
    #[bits(6)]
    class: u8,
    #[bits(2)]
    low: u8,
    busy: bool,
    #[bits(3)]
    middle: u8,
    #[bits(4)]
    unit: u8,
    #[bits(4)]
    controller: u8,
    #[bits(3)]
    channel: u8,
    #[bits(1)]
    spare: u8,
    report: bool,
    keep: bool,
    #[bits(6)]
    high: u8,
    #[bits(9)]
    logical_number: u16,
    #[bits(9)]
    process: u16,
    #[bits(5)]
    device_type: u8,
    blocked: bool,
}

#[modular_bitfield::bitfield]
#[derive(Clone, Copy, BinRead, BinWrite)]
#[br(big, map = |word: u64| Self::from_bytes(word.to_le_bytes()))]
#[bw(big, map = |word: &Self| u64::from_le_bytes(word.into_bytes()))]
struct Modular {
    model: u8,
    class: B6,
    low: B2,
    busy: bool,
    middle: B3,
    unit: B4,
    controller: B4,
    channel: B3,
    spare: B1,
    report: bool,
    keep: bool,
    high: B6,
    logical_number: B9,
    process: B9,
    device_type: B5,
    blocked: bool,
}

macro_rules! unpack {
    ($word:expr) => {{
        let word = $word;
        if word.device_type() != TAPE {
            return Err("device type");
        }
        Ok(Unit {
            blocked: word.blocked(),
            process: word.process(),
            logical_number: word.logical_number(),
            keep: word.keep(),
            report: word.report(),
            address_rest: u16::from(word.spare()) << 11,
            channel: word.channel(),
            controller: word.controller(),
            unit: word.unit(),
            busy: word.busy(),
            class: word.class(),
            model: word.model(),
            rest: rest(word.high(), word.middle(), word.low()),
        })
    }};
}

macro_rules! pack {
    ($packed:ty, $value:expr) => {{
        let value = $value;
        let [high, middle, low] = [(34, 0x3F), (17, 0x7), (14, 0x3)]
            .map(|(shift, mask)| (value.rest >> shift).to_le_bytes()[0] & mask);
        if rest(high, middle, low) != value.rest || value.address_rest & !(1 << 11) != 0 {
            return Err("rest");
        }
        <$packed>::new()
            .with_blocked(value.blocked)
            .with_device_type(TAPE)
            .with_keep(value.keep)
            .with_report(value.report)
            .with_busy(value.busy)
            .with_model(value.model)
            .with_high(high)
            .with_middle(middle)
            .with_low(low)
            .with_spare(u8::from(value.address_rest != 0))
            .with_process_checked(value.process)
            .and_then(|word| word.with_logical_number_checked(value.logical_number))
            .and_then(|word| word.with_channel_checked(value.channel))
            .and_then(|word| word.with_controller_checked(value.controller))
            .and_then(|word| word.with_unit_checked(value.unit))
            .and_then(|word| word.with_class_checked(value.class))
            .map_err(|_| "too wide")
    }};
}

pub(super) struct BitfieldStruct;

impl Decoder<SIZE> for BitfieldStruct {
    const NAME: &'static str = "bitfield-struct";
    type Value = Unit;

    #[inline(always)]
    fn decode(bytes: &[u8]) -> Result<Unit, impl Debug> {
        unpack!(Packed::from_bits(u64::from_be_bytes(*bytes.as_array().ok_or("length")?)))
    }

    fn fields(value: &Unit) -> impl Debug {
        *value
    }
}

impl Encoder<SIZE> for BitfieldStruct {
    #[inline(always)]
    fn encode(value: &Unit) -> Result<[u8; SIZE], impl Debug> {
        Ok(pack!(Packed, value)?.into_bits().to_be_bytes())
    }
}

pub(super) struct Binrw;

impl Decoder<SIZE> for Binrw {
    const NAME: &'static str = "binrw";
    type Value = Unit;

    #[inline(always)]
    fn decode(bytes: &[u8]) -> Result<Unit, impl Debug> {
        unpack!(Modular::read(&mut Cursor::new(bytes)).map_err(|_| "length")?)
    }

    fn fields(value: &Unit) -> impl Debug {
        *value
    }
}

impl Encoder<SIZE> for Binrw {
    #[inline(always)]
    fn encode(value: &Unit) -> Result<[u8; SIZE], impl Debug> {
        let mut word = Cursor::new([0; SIZE]);
        pack!(Modular, value)?.write(&mut word).map_err(|_| "length")?;
        Ok(word.into_inner())
    }
}
