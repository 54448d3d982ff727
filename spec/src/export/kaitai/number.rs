//! Binary numbers: where their bits are stored, and the expressions that put them together.

use std::ops::Range;

use metka_form::{Binary, Order, Storage};

use crate::export::below_spare;

/// The widest number that JavaScript's bit operators and Java's `int` keep whole.
const NARROW: usize = 31;

/// The shift and the width of each range of an element in its word, the most significant first.
fn ranges(storage: &Storage) -> Vec<(usize, usize)> {
    let Some(split) = storage.split else { return vec![(storage.shift, storage.width)] };
    split.ranges.iter().filter(|x| x.width > 0).map(|x| (x.shift.into(), x.width.into())).collect()
}

/// The stored bits of an element, the most significant part first. A number that is computed, or
/// lies in a word with spare bits, has only parts that every runtime can compute with.
pub(super) fn parts(storage: &Storage, is_shifted: bool) -> Vec<Range<usize>> {
    let (word, low) = (storage.word, below_spare(storage.word));
    let place = |(shift, width): (usize, usize)| {
        let skipped = if word.order == Order::Big { 8 * word.size - shift - width } else { shift };
        8 * storage.offset + skipped..8 * storage.offset + skipped + width
    };
    let mut parts = Vec::new();
    for (shift, width) in ranges(storage) {
        let below = if word.spare == 0 { width } else { low.saturating_sub(shift).min(width) };
        parts.extend([(shift + below + word.spare, width - below), (shift, below)]);
    }
    parts.retain(|&(_, width)| width > 0);
    if parts.len() > 1 || is_shifted || (word.spare > 0 && !is_machine_integer(&place(parts[0]))) {
        while let Some(at) = parts.iter().position(|&(_, width)| width > NARROW) {
            let (shift, width) = parts[at];
            parts.splice(at..=at, [(shift + 16, width - 16), (shift, 16)]);
        }
    }
    parts.into_iter().map(place).collect()
}

pub(super) fn is_machine_integer(bits: &Range<usize>) -> bool {
    bits.start.is_multiple_of(8) && matches!(bits.len(), 8 | 16 | 32 | 64)
}

/// An expression and a width for each part of a number, the most significant first.
pub(super) struct Number(Vec<(String, usize)>);

impl Number {
    /// An attribute as a number. Kaitai makes a single bit a boolean.
    pub(super) fn attribute(id: &str, width: usize) -> Self {
        Self(vec![(if width == 1 { format!("{id}.to_i") } else { id.to_owned() }, width)])
    }

    /// These bits of the layout, from the array `id`, which starts at the byte `first`.
    pub(super) fn in_bytes(id: &str, first: usize, bits: &Range<usize>, order: Order) -> Self {
        let bytes = bits.start / 8..bits.end.div_ceil(8);
        let mut parts: Vec<_> = bytes.map(|at| (format!("{id}[{}]", at - first), 8)).collect();
        let shift = match order {
            Order::Big => bits.end.next_multiple_of(8) - bits.end,
            Order::Little => {
                parts.reverse();
                bits.start % 8
            }
        };
        Self(parts).slice(shift, bits.len())
    }

    /// The number that some of the bits make.
    pub(super) fn slice(&self, shift: usize, width: usize) -> Self {
        let parts = self.placed().filter_map(|(part, bits)| {
            let kept = bits.start.max(shift)..bits.end.min(shift + width);
            let mask = u64::MAX.checked_shr(64 - u32::try_from(kept.len()).ok()?)?;
            Some((format!("({part} >> {} & {mask:#x})", kept.start - bits.start), kept.len()))
        });
        Self(parts.collect())
    }

    /// The expression of its value.
    pub(super) fn value(&self, Binary { signed, shift }: Binary) -> String {
        let (width, shift) = (self.width(), usize::from(shift));
        // Without a cast, Java and C++ compute in 32 bits.
        let is_wide = (self.0.len() > 1 || shift > 0) && width + shift > NARROW;
        let cast = if is_wide { [".as<u8>", ".as<s8>"][usize::from(signed)] } else { "" };
        let terms = self.placed().map(|(part, bits)| {
            let (sign, weight) = (1_u64 << (bits.len() - 1), 1_u64 << (bits.start + shift));
            match (signed && bits.end == width, weight) {
                (true, 1) => format!("({part} ^ {sign:#x}) - {sign:#x}"),
                (true, _) => format!("(({part} ^ {sign:#x}) - {sign:#x}){cast} * {weight}"),
                (false, 1) => part.to_owned(),
                (false, _) => format!("{part}{cast} * {weight}"),
            }
        });
        let sum = terms.collect::<Vec<_>>().join(" + ");
        if is_wide { format!("({sum}){cast}") } else { sum }
    }

    fn width(&self) -> usize {
        self.0.iter().map(|(_, width)| width).sum()
    }

    /// Each part with the bits of the number that it gives.
    fn placed(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        self.0.iter().scan(self.width(), |below, (part, width)| {
            *below -= width;
            Some((part.as_str(), *below..*below + width))
        })
    }
}

impl FromIterator<Self> for Number {
    fn from_iter<I: IntoIterator<Item = Self>>(numbers: I) -> Self {
        Self(numbers.into_iter().flat_map(|number| number.0).collect())
    }
}
