//! Between the model's bit offsets and the places that a source document prints.

use std::ops::Range;

use crate::model::{Field, Form, Layout, Numbering, Order, Words};

impl Words {
    /// How far right its word is shifted to bring a field down to the lowest bits.
    pub fn shift(self, start: usize, width: usize) -> usize {
        match self.order {
            Order::Big => self.bits - start % self.bits - width,
            Order::Little => start % self.bits,
        }
    }

    /// The printed number of the bit whose weight is 2 to the power `shift`.
    pub fn number(self, shift: usize) -> usize {
        match self.numbering {
            Numbering::Lsb0 => shift,
            Numbering::Lsb1 => shift + 1,
            Numbering::Msb0 => self.bits - 1 - shift,
            Numbering::Msb1 => self.bits - shift,
        }
    }

    /// The inverse of [`Words::number`].
    pub(crate) fn weight(self, number: usize) -> Option<usize> {
        (0..self.bits).find(|&shift| self.number(shift) == number)
    }

    /// Whether these bits lie in a single word.
    pub fn holds(self, start: usize, width: usize) -> bool {
        start % self.bits + width <= self.bits
    }

    /// The bits of a field that lies in a single word, in place.
    pub fn mask(self, start: usize, width: usize) -> u64 {
        u64::MAX >> (64 - width) << self.shift(start, width)
    }
}

impl Field {
    /// The bits that the field covers, with all its elements.
    pub fn extent(&self) -> Range<usize> {
        self.start..self.start + self.width * self.count.unwrap_or(1)
    }
}

/// Where the first element of a field is stored, in the terms that loads and shifts need.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The first byte of the word that holds the element, or else of the element itself.
    pub offset: usize,
    /// The bytes in that word or element.
    pub size: usize,
    /// How far right the word is shifted to bring the element down.
    pub shift: usize,
    /// The elements in a word. Each lies to the right of the one before.
    pub run: usize,
    /// Whether the element is cut from a word.
    pub in_word: bool,
}

impl Layout {
    /// Whether every element of a field lies in a single word.
    pub fn within_words(&self, field: &Field) -> bool {
        let Range { start, end } = field.extent();
        self.words.is_some_and(|words| {
            let whole_words = start.is_multiple_of(words.bits) && end.is_multiple_of(words.bits);
            words.holds(start, end - start)
                || (whole_words && words.bits.is_multiple_of(field.width))
        })
    }

    /// The shape of the words, if the field is cut from them by shifts.
    fn cut_from(&self, field: &Field) -> Option<Words> {
        let in_bytes = matches!(
            field.form,
            Form::Digits(_) | Form::Text(_) | Form::Date | Form::Bytes | Form::Blank
        );
        self.words.filter(|_| !in_bytes && self.within_words(field))
    }

    /// The first bit of an element of an array. Within a word, numbers go from left to right.
    pub fn element_start(&self, field: &Field, index: usize) -> usize {
        match self.cut_from(field) {
            Some(words) if words.order == Order::Little => {
                let run = (words.bits / field.width).min(field.count.unwrap_or(1));
                field.start + (index - index % run + (run - 1 - index % run)) * field.width
            }
            _ => field.start + index * field.width,
        }
    }

    /// Where a field is stored.
    pub fn place(&self, field: &Field) -> Place {
        let Some(words) = self.cut_from(field) else {
            let (offset, size) = (field.start / 8, field.width / 8);
            return Place { offset, size, shift: 0, run: 1, in_word: false };
        };
        let size = words.bits / 8;
        Place {
            offset: field.start / words.bits * size,
            size,
            shift: words.shift(self.element_start(field, 0), field.width),
            run: (words.bits / field.width).min(field.count.unwrap_or(1)),
            in_word: true,
        }
    }

    /// For a layout of a single word, how many of its lowest bits hold all its named fields.
    pub fn significant_bits(&self) -> Option<usize> {
        let words = self.words.filter(|words| words.bits == self.size * 8)?;
        let named = self.fields.iter().filter(|field| !matches!(field.form, Form::Rest { .. }));
        let top = |bits: Range<usize>| words.shift(bits.start, bits.len()) + bits.len();
        Some(named.map(|field| top(field.extent())).max().unwrap_or(0))
    }

    /// The place of a field, as [`Layout::position`] prints it.
    pub fn position_of(&self, field: &Field) -> String {
        match field.form {
            Form::Rest { .. } => "unnamed bits".to_owned(),
            _ => self.position(field.extent()),
        }
    }

    /// The place of these bits as a document prints it: `columns 5-21`, `word 1, bits 64-33`.
    pub fn position(&self, bits: Range<usize>) -> String {
        let span = |noun, first: usize, last: usize| {
            if first == last {
                format!("{noun} {first}")
            } else {
                format!("{noun}s {first}-{last}")
            }
        };
        let Some(words) = self.words else {
            return span("column", bits.start / 8 + 1, bits.end / 8);
        };
        let word = span("word", bits.start / words.bits, (bits.end - 1) / words.bits);
        if !words.holds(bits.start, bits.len()) {
            return word;
        }
        let low = words.shift(bits.start, bits.len());
        let within = span("bit", words.number(low + bits.len() - 1), words.number(low));
        if self.size * 8 == words.bits { within } else { format!("{word}, {within}") }
    }
}
