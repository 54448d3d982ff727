//! The ТУС entry of a tape unit: Elbrus-B device tables, section 3.2.

mod by_hand;
mod with_bitfields;
mod with_deku;
mod with_nom;

use std::fmt::Debug;

use by_hand::Unit;
use fastrand::Rng;
use metka::Layout;
use metka::elbrus::words::TapeEntry;

use super::{Decoder, Encoder, Entry, INPUTS};

const SIZE: usize = 8;
/// `ТИП_МЛ`
const TAPE: u8 = 3;

pub(super) fn entries() -> Vec<Entry> {
    let mut rng = Rng::with_seed(1001);
    let word = |_| (rng.u64(..) & !(0x1F << 58) | u64::from(TAPE) << 58).to_be_bytes();
    let inputs: Vec<_> = (0..INPUTS).map(word).collect();
    vec![
        Entry::codec::<Unit, SIZE>(&inputs),
        Entry::codec::<TapeEntry, SIZE>(&inputs),
        Entry::codec::<with_bitfields::BitfieldStruct, SIZE>(&inputs),
        Entry::decoder::<with_nom::Nom, SIZE>(&inputs),
        Entry::codec::<with_bitfields::Binrw, SIZE>(&inputs),
        Entry::codec::<with_deku::Word, SIZE>(&inputs),
    ]
}

impl Decoder<SIZE> for TapeEntry {
    const NAME: &'static str = "Metka";
    type Value = Self;

    #[inline(always)]
    fn decode(bytes: &[u8]) -> Result<Self, impl Debug> {
        Self::from_bytes(bytes)
    }

    fn fields(value: &Self) -> impl Debug {
        Unit {
            blocked: value.blocked,
            process: value.process,
            logical_number: value.logical_number,
            keep: value.keep_on_failure,
            report: value.report_transient,
            address_rest: value.address.rest,
            channel: value.address.channel,
            controller: value.address.controller,
            unit: value.address.unit,
            busy: value.busy,
            class: value.class,
            model: value.model,
            rest: value.rest,
        }
    }
}

impl Encoder<SIZE> for TapeEntry {
    #[inline(always)]
    fn encode(value: &Self) -> Result<[u8; SIZE], impl Debug> {
        value.to_bytes()
    }
}

/// Puts the three runs of bits that no field names in their places.
fn rest(high: u8, middle: u8, low: u8) -> u64 {
    u64::from(high) << 34 | u64::from(middle) << 17 | u64::from(low) << 14
}
