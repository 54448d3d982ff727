//! The tables with which every column of a record is tested at once.

use metka_spec::form::{Codec, Digits, PlainDigits};
use metka_spec::model::{Field, Layout, Stored};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Emitter, number};

/// Each range costs three instructions for every vector of columns. A class with more is tested
/// a byte at a time.
const MAX_RANGES: usize = 4;

/// The lowest and the highest byte of each range that a column admits.
type Ranges = Vec<(u8, u8)>;

fn ranges(admits: impl Fn(u8) -> bool) -> Ranges {
    let mut ranges = Ranges::new();
    for byte in (0..=u8::MAX).filter(|&byte| admits(byte)) {
        match ranges.last_mut() {
            Some((_, highest)) if *highest + 1 == byte => *highest = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    ranges
}

/// What each of a field's columns admits, if the range check is to test it. It speeds up the codecs
/// that labels use. Any other codec checks its own bytes.
fn columns(layout: &Layout, field: &Field) -> Option<Vec<Ranges>> {
    let is_simple = !field.is_optional() && field.count.is_none() && !field.form.overlay;
    if layout.words.is_some() || !is_simple {
        return None;
    }
    let among = |characters: &str| {
        ranges(|byte| field.code.decode(byte).is_some_and(|found| characters.contains(found)))
    };
    let each = |ranges| vec![ranges; field.length()];
    let columns = match (field.stored_constant(), field.form.codec) {
        (Some(Stored::Bytes(bytes)), _) => bytes.iter().map(|&byte| vec![(byte, byte)]).collect(),
        _ if field.type_name().is_some() || !field.code.is_single_byte() => return None,
        (None, Codec::Blank(_)) => each(among(" ")),
        (None, Codec::Text(text)) => each(ranges(|byte| text.admits(byte))),
        _ if !field.code.has_regular_digits() => return None,
        (None, Codec::PlainDigits(PlainDigits { digits: Digits::BARE })) => {
            each(among("0123456789"))
        }
        (None, Codec::LabelDate(_)) => {
            let mut columns = each(among("0123456789"));
            columns[0] = among(" 0123456789");
            columns
        }
        _ => return None,
    };
    columns.iter().all(|ranges| (1..=MAX_RANGES).contains(&ranges.len())).then_some(columns)
}

pub(super) fn covers(layout: &Layout, field: &Field) -> bool {
    columns(layout, field).is_some()
}

impl Emitter {
    /// The function `__in_ranges`, if it would test anything.
    pub(super) fn range_check(&self, layout: &Layout) -> Option<TokenStream> {
        let mut all = vec![vec![(0, u8::MAX)]; layout.size];
        let mut most = None;
        for field in &layout.fields {
            for (place, ranges) in
                (field.extent().start / 8..).zip(columns(layout, field).unwrap_or_default())
            {
                most = most.max(Some(ranges.len()));
                all[place] = ranges;
            }
        }
        // A column with fewer ranges repeats them.
        let row = |index: usize, part: fn((u8, u8)) -> u8| {
            let bytes: Vec<_> =
                all.iter().map(|ranges| part(ranges[index % ranges.len()])).collect();
            Literal::byte_string(&bytes)
        };
        let lowest = (0..most?).map(|index| row(index, |(lowest, _)| lowest));
        let reach = (0..most?).map(|index| row(index, |(lowest, highest)| highest - lowest));
        let (private, size) = (&self.private, number(layout.size));
        Some(quote! {
            #[inline(always)]
            fn __in_ranges(bytes: &[u8; #size]) -> bool {
                #private::in_ranges(bytes, [#(#lowest),*], [#(#reach),*])
            }
        })
    }
}
