//! HDR1 of GOST 25752-83, table 3. The peers share the hand-written code's fields and checks.

mod by_hand;
mod with_binrw;
mod with_deku;
mod with_nom;

use std::fmt::Debug;

use fastrand::Rng;
use metka::Layout;
use metka::labels::Hdr1;

use super::{Decoder, Encoder, Entry, INPUTS};

const SIZE: usize = 80;

pub(super) fn entries() -> Vec<Entry> {
    let mut rng = Rng::with_seed(1001);
    let inputs: Vec<_> = (0..INPUTS).map(|_| input(&mut rng)).collect();
    vec![
        Entry::codec::<by_hand::Header, SIZE>(&inputs),
        Entry::codec::<Hdr1, SIZE>(&inputs),
        Entry::decoder::<with_nom::Nom, SIZE>(&inputs),
        Entry::codec::<with_binrw::Header, SIZE>(&inputs),
        Entry::codec::<with_deku::Header, SIZE>(&inputs),
    ]
}

fn input(rng: &mut Rng) -> [u8; SIZE] {
    let mut name =
        |longest| (0..rng.usize(1..=longest)).map(|_| rng.uppercase()).collect::<String>();
    let (file, set, system) = (name(17), name(6), name(13));
    let mut date = || format!(" {:02}{:03}", rng.u8(60..100), rng.u16(1..=365));
    let (created, expires) = (date(), date());
    let [section, sequence, generation] = [(); 3].map(|()| rng.u16(1..10_000));
    let (version, blocks) = (rng.u8(..100), rng.u32(..1_000_000));
    let label = format!(
        "HDR1{file:17}{set:6}{section:04}{sequence:04}{generation:04}{version:02}\
         {created}{expires} {blocks:06}{system:20}"
    );
    label.into_bytes().try_into().expect("a label has 80 columns")
}

/// Texts without their padding, numbers, and dates as they are stored.
fn fields(texts: [&[u8]; 4], numbers: [u32; 5], dates: [impl Debug + Copy; 2]) -> String {
    format!("{:?} {numbers:?} {dates:?}", texts.map(<[u8]>::trim_ascii_end))
}

impl Decoder<SIZE> for Hdr1 {
    const NAME: &'static str = "Metka";
    type Value = Self;

    #[inline(always)]
    fn decode(bytes: &[u8]) -> Result<Self, impl Debug> {
        Self::from_bytes(bytes)
    }

    fn fields(value: &Self) -> impl Debug {
        let texts = [
            value.file_id.as_bytes(),
            value.file_set_id.as_bytes(),
            value.accessibility.as_bytes(),
            value.system_code.as_bytes(),
        ];
        let numbers = [
            value.section_number.into(),
            value.sequence_number.into(),
            value.generation_number.into(),
            value.generation_version.into(),
            value.block_count,
        ];
        fields(texts, numbers, [value.created, value.expires])
    }
}

impl Encoder<SIZE> for Hdr1 {
    #[inline(always)]
    fn encode(value: &Self) -> Result<[u8; SIZE], impl Debug> {
        value.to_bytes()
    }
}

/// [`fields`] of a peer's struct, whose members are named as the hand-written one's.
macro_rules! fields_of {
    ($value:expr) => {
        super::fields(
            [&$value.file, &$value.set, &$value.access, &$value.system],
            [$value.section, $value.sequence, $value.generation, $value.version, $value.blocks],
            [$value.created, $value.expires],
        )
    };
}
use fields_of;
