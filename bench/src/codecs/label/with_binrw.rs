use std::fmt::Debug;
use std::io::Cursor;

use binrw::{BinRead, BinWrite, binrw};

use super::by_hand::{Date, digits, is_text, number};
use super::{Decoder, Encoder, SIZE, fields_of};

#[binrw]
#[brw(big, magic = b"HDR1")]
pub(super) struct Header {
    #[br(assert(is_text(&file)))]
    #[bw(assert(is_text(file)))]
    file: [u8; 17],
    #[br(assert(is_text(&set)))]
    #[bw(assert(is_text(set)))]
    set: [u8; 6],
    #[br(try_map = |bytes| number::<4>(bytes).ok_or("section"))]
    #[bw(try_map = |value| digits::<4>(*value).ok_or("section"))]
    section: u32,
    #[br(try_map = |bytes| number::<4>(bytes).ok_or("sequence"))]
    #[bw(try_map = |value| digits::<4>(*value).ok_or("sequence"))]
    sequence: u32,
    #[br(try_map = |bytes| number::<4>(bytes).ok_or("generation"))]
    #[bw(try_map = |value| digits::<4>(*value).ok_or("generation"))]
    generation: u32,
    #[br(try_map = |bytes| number::<2>(bytes).ok_or("version"))]
    #[bw(try_map = |value| digits::<2>(*value).ok_or("version"))]
    version: u32,
    #[br(try_map = |bytes| Date::read(bytes).ok_or("created"))]
    #[bw(try_map = |date| date.write().ok_or("created"))]
    created: Date,
    #[br(try_map = |bytes| Date::read(bytes).ok_or("expires"))]
    #[bw(try_map = |date| date.write().ok_or("expires"))]
    expires: Date,
    #[br(assert(is_text(&access)))]
    #[bw(assert(is_text(access)))]
    access: [u8; 1],
    #[br(try_map = |bytes| number::<6>(bytes).ok_or("blocks"))]
    #[bw(try_map = |value| digits::<6>(*value).ok_or("blocks"))]
    blocks: u32,
    #[br(assert(is_text(&system)))]
    #[bw(assert(is_text(system)))]
    system: [u8; 13],
    #[brw(magic = b"       ")]
    reserved: (),
}

impl Decoder<SIZE> for Header {
    const NAME: &'static str = "binrw";
    type Value = Self;

    #[inline(always)]
    fn decode(bytes: &[u8]) -> Result<Self, impl Debug> {
        Self::read(&mut Cursor::new(bytes))
    }

    fn fields(value: &Self) -> impl Debug {
        fields_of!(value)
    }
}

impl Encoder<SIZE> for Header {
    #[inline(always)]
    fn encode(value: &Self) -> Result<[u8; SIZE], impl Debug> {
        let mut label = Cursor::new([0; SIZE]);
        value.write(&mut label).map(|()| label.into_inner())
    }
}
