//! The tables with which every column of a record is tested at once.

use metka_spec::model::{Field, Form, Layout, Stored};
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

/// What each of a field's columns admits, if the screen is to test it.
fn columns(layout: &Layout, field: &Field) -> Option<Vec<Ranges>> {
    if layout.words.is_some() || field.optional || field.count.is_some() {
        return None;
    }
    let among = |characters: &str| {
        ranges(|byte| field.code.decode(byte).is_some_and(|found| characters.contains(found)))
    };
    let each = |ranges| vec![ranges; field.width / 8];
    let columns = match (field.stored_constant(), &field.form) {
        (Some(Stored::Bytes(bytes)), _) => bytes.iter().map(|&byte| vec![(byte, byte)]).collect(),
        (None, Form::Blank) => each(among(" ")),
        (None, Form::Text(_)) => each(ranges(|byte| field.admits(byte))),
        (None, Form::Digits(digits)) if digits.is_bare() => each(among("0123456789")),
        (None, Form::Date) => {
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
    /// The function `__screen`, if it would test anything.
    pub(super) fn screen(&self, layout: &Layout) -> Option<TokenStream> {
        let mut all = vec![vec![(0, u8::MAX)]; layout.size];
        let mut most = None;
        for field in &layout.fields {
            for (place, ranges) in
                (field.start / 8..).zip(columns(layout, field).unwrap_or_default())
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
            fn __screen(bytes: &[u8; #size]) -> bool {
                #private::screen(bytes, [#(#lowest),*], [#(#reach),*])
            }
        })
    }
}
