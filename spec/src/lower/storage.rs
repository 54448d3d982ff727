//! From a field's place to the loads and shifts that reach it.

use std::ops::Range;

use metka_form::{Alphabet, BitRange, Order, Split, Storage, Unit, Word};

use super::place::Place;
use crate::model::Words;

/// Why a place does not suit its field, and what to do about it.
pub(super) type Misplaced = (&'static str, &'static str);

/// How a field is reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    /// As whole bytes.
    Bytes,
    /// As a number that is cut from a word.
    Number,
    /// As such a number if it lies within words, and otherwise as bytes.
    Either,
}

/// The storage of `count` elements in a place.
pub(super) fn of(
    place: &Place,
    count: usize,
    words: Option<Words>,
    (unit, order, access): (Unit, Order, Access),
) -> Result<Storage, Misplaced> {
    let (first, width) = (&place.ranges[0], place.bits() / count);
    if let Some(words) = words.filter(|_| access != Access::Bytes) {
        let is_whole = words.word.spare > 0
            || [first.start, first.end].iter().all(|end| end.is_multiple_of(words.stride()));
        let in_one_word = place.is_split || (place.ranges.len() == 1 && words.holds(first));
        if in_one_word || (is_whole && words.bits().is_multiple_of(width)) {
            return cut(place, count, words, unit);
        } else if access == Access::Number {
            let help = "split it, or make it `bytes` or an array";
            return Err(("crosses from one word into the next", help));
        }
    }
    if place.is_split {
        return Err((
            "is split, so it is one number",
            "change its `type`, or give one range of `bits`",
        ));
    } else if words.is_some_and(|words| words.word.spare > 0) {
        let help = "make it a number, or text of the type `sixbit`, `ascii7` or `radix50`";
        return Err(("needs whole bytes, but its words do not fill theirs", help));
    } else if !first.start.is_multiple_of(8) || !width.is_multiple_of(8) {
        let help = "move it to a byte boundary, or change its `count`";
        return Err(("does not lie in whole bytes", help));
    }
    let whole = Storage::of_word(Word::of_bytes(width / 8, order));
    Ok(Storage { unit, offset: first.start / 8, in_word: false, ..whole })
}

/// The bits of a place that lie in its first word.
fn in_first_word(place: &Place, words: Words) -> Range<usize> {
    let first = &place.ranges[0];
    first.start..first.end.min((first.start / words.stride() + 1) * words.stride())
}

fn cut(place: &Place, count: usize, words: Words, unit: Unit) -> Result<Storage, Misplaced> {
    let (first, width) = (in_first_word(place, words), place.bits() / count);
    let offset = first.start / words.stride() * words.word.size;
    let storage = Storage { unit, offset, width, ..Storage::of_word(words.word) };
    if !place.is_split {
        let shift = words.shift(&first) + first.len() - width;
        return Ok(Storage { shift, run: first.len() / width, ..storage });
    } else if count > 1 {
        return Err(("is split, so it is one number", "remove `count`"));
    }
    let mut ranges = [BitRange { shift: 0, width: 0 }; Split::MAX_RANGES];
    let mut seen = 0;
    for (range, bits) in ranges.iter_mut().zip(&place.ranges) {
        let mask = u64::MAX >> (64 - bits.len()) << words.shift(bits);
        if seen & mask != 0 {
            return Err(("lists a bit twice", "correct its `bits`"));
        }
        seen |= mask;
        let small = |number| u8::try_from(number).unwrap_or(u8::MAX);
        *range = BitRange { shift: small(words.shift(bits)), width: small(bits.len()) };
    }
    Ok(Storage { split: Some(Split { ranges }), ..storage })
}

/// The storage of text that is packed into words. It starts at the left of each word, and the
/// place is narrowed to the bits that it uses.
pub(super) fn of_word_text(
    place: &mut Place,
    words: Option<Words>,
    (alphabet, order): (Alphabet, Order),
) -> Result<Storage, Misplaced> {
    let (group, _) = alphabet.group();
    let Some(words) = words else {
        if !group.is_multiple_of(8) {
            return Err(("is text in words", "put it in a layout with `word`"));
        } else if !place.bits().is_multiple_of(group) {
            return Err(("has an odd number of bytes", "give it two bytes for three characters"));
        }
        let word = Storage::of_word(Word::of_bytes(group / 8, order));
        let (offset, words) = (place.ranges[0].start / 8, place.bits() / group);
        return Ok(Storage { unit: Unit::Bytes, offset, words, in_word: false, ..word });
    };
    let first = in_first_word(place, words);
    let (count, width) = (place.bits() / first.len(), first.len() / group * group);
    let is_whole = place.bits() == first.len() || first.len() == words.bits();
    if place.is_split || width == 0 || !is_whole || count * first.len() != place.bits() {
        return Err((
            "has no room for whole characters",
            "give it one range of bits, or whole words",
        ));
    }
    let (index, shift) = (first.start / words.stride(), words.shift(&first) + first.len() - width);
    place.ranges = (index..index + count).map(|index| words.place(index, shift, width)).collect();
    let (unit, offset) = (Unit::Bytes, index * words.word.size);
    Ok(Storage { unit, offset, shift, width, words: count, ..Storage::of_word(words.word) })
}
