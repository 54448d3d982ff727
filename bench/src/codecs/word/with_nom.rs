//! A parser of `nom::bits` for each field.

use std::fmt::Debug;

use nom::bits::complete::{bool, tag, take};
use nom::{IResult, Parser};

use super::{Decoder, SIZE, TAPE, Unit, rest};

pub(super) struct Nom;

type Bits<'a> = (&'a [u8], usize);

fn unit(input: Bits<'_>) -> IResult<Bits<'_>, Unit> {
    let (input, (blocked, _, process, logical_number, high, keep, report)) =
        (bool, tag(TAPE, 5_u8), take(9_u8), take(9_u8), take(6_u8), bool, bool).parse(input)?;
    let (input, (spare, channel, controller, unit)) =
        (bool, take(3_u8), take(4_u8), take(4_u8)).parse(input)?;
    let (input, (middle, busy, low, class, model)) =
        (take(3_u8), bool, take(2_u8), take(6_u8), take(8_u8)).parse(input)?;
    let (address_rest, rest) = (u16::from(spare) << 11, rest(high, middle, low));
    let unit = Unit {
        blocked,
        process,
        logical_number,
        keep,
        report,
        address_rest,
        channel,
        controller,
        unit,
        busy,
        class,
        model,
        rest,
    };
    Ok((input, unit))
}

impl Decoder<SIZE> for Nom {
    const NAME: &'static str = "nom";
    type Value = Unit;

    #[inline(always)]
    fn decode(bytes: &[u8]) -> Result<Unit, impl Debug> {
        unit((bytes, 0)).map(|(_, unit)| unit)
    }

    fn fields(value: &Unit) -> impl Debug {
        *value
    }
}
