//! A combinator for each field.

use std::fmt::Debug;

use nom::bytes::complete::{tag, take};
use nom::combinator::{all_consuming, map_opt, verify};
use nom::sequence::delimited;
use nom::{IResult, Parser};

use super::by_hand::{self, Date, Header};
use super::{Decoder, SIZE};

pub(super) struct Nom;

fn array<const N: usize>(input: &[u8]) -> IResult<&[u8], [u8; N]> {
    map_opt(take(N), |bytes: &[u8]| bytes.try_into().ok()).parse(input)
}

fn text<const N: usize>(input: &[u8]) -> IResult<&[u8], [u8; N]> {
    verify(array, |bytes: &[u8; N]| by_hand::is_text(bytes)).parse(input)
}

fn number<const N: usize>(input: &[u8]) -> IResult<&[u8], u32> {
    map_opt(array, by_hand::number::<N>).parse(input)
}

fn date(input: &[u8]) -> IResult<&[u8], Date> {
    map_opt(array, Date::read).parse(input)
}

fn header(input: &[u8]) -> IResult<&[u8], Header> {
    let (input, (file, set)) = (text, text).parse(input)?;
    let (input, (section, sequence, generation, version)) =
        (number::<4>, number::<4>, number::<4>, number::<2>).parse(input)?;
    let (input, (created, expires, access, blocks, system)) =
        (date, date, text, number::<6>, text).parse(input)?;
    let header = Header {
        file,
        set,
        section,
        sequence,
        generation,
        version,
        created,
        expires,
        access,
        blocks,
        system,
    };
    Ok((input, header))
}

impl Decoder<SIZE> for Nom {
    const NAME: &'static str = "nom";
    type Value = Header;

    #[inline(always)]
    fn decode(bytes: &[u8]) -> Result<Header, impl Debug> {
        let label = delimited(tag("HDR1"), header, tag("       "));
        all_consuming(label).parse(bytes).map(|(_, header)| header)
    }

    fn fields(value: &Header) -> impl Debug {
        Header::fields(value)
    }
}
