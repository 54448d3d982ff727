//! A layout's size and words.

use metka_form::{Order, Packing, Word};

use super::place::MAX_SIZE;
use crate::Error;
use crate::model::Words;
use crate::syntax::{self, At};

/// The size in bytes, unless the fields decide it, and the shape of any words.
pub(super) fn of(keys: &syntax::Layout) -> Result<(Option<usize>, Option<Words>), Error> {
    let sized = |key: &At<usize>, unit: usize| match key.checked_mul(unit) {
        Some(size @ 1..=MAX_SIZE) => Ok(size),
        _ => Err(key.error(format!("a layout has 1 to {MAX_SIZE} bytes"))),
    };
    let Some(bits) = &keys.word else {
        let spans = [&keys.words, &keys.bytes].map(|key| key.as_ref().map(|key| key.with(())));
        let numbering = keys.numbering.as_ref().map(|key| key.with(()));
        let packing = keys.packing.as_ref().map(|key| key.with(()));
        if let Some(key) = spans.into_iter().chain([numbering, packing]).flatten().next() {
            let help = "remove it, or give the bits of a word: `word = 16`";
            return Err(key.error("this applies only to a layout of words").with_help(help));
        }
        return Ok((keys.length.as_ref().map(|length| sized(length, 1)).transpose()?, None));
    };
    if keys.length.is_some() {
        let help = "give `length` for a record of bytes, or `word` for machine words";
        return Err(bits.error("the layout has both `length` and `word`").with_help(help));
    }
    let word = word(keys, bits)?;
    let Some(numbering) = &keys.numbering else {
        return Err(bits.error("the layout does not say how its bits are counted").with_help(
            "add `numbering = \"lsb0\"`, or lsb1, msb0 or msb1, as the source document counts",
        ));
    };
    let size = keys.words.as_ref().map_or(Ok(word.size), |count| sized(count, word.size))?;
    Ok((Some(size), Some(Words { word, numbering: **numbering })))
}

fn word(keys: &syntax::Layout, bits: &At<usize>) -> Result<Word, Error> {
    if !(1..=64).contains(&**bits) {
        let message = format!("a word of {} bits is out of range", **bits);
        return Err(bits.error(message).with_help("a word has 1 to 64 bits"));
    }
    let fewest = bits.div_ceil(8);
    if let Some(bytes) = keys.bytes.as_ref().filter(|bytes| !(fewest..=8).contains(bytes)) {
        return Err(bytes.error(format!("this word is stored in {fewest} to 8 bytes")));
    }
    let size = keys.bytes.as_ref().map_or(fewest, |bytes| **bytes);
    let (order, spare) = (keys.order.as_deref().copied().unwrap_or(Order::Big), 8 * size - **bits);
    let packing = match &keys.packing {
        Some(key) if **key == Packing::CoreDump && (spare >= 8 || order == Order::Little) => {
            return Err(key.error("a core-dump word is big-endian, in as few bytes as hold it"));
        }
        Some(key) if spare > 0 => **key,
        // This is how DEC's 36-bit machines wrote their words on nine-track tapes.
        None if (**bits, size, order) == (36, 5, Order::Big) => Packing::CoreDump,
        _ => Packing::Low,
    };
    Ok(Word { size, order, spare, packing })
}
