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

impl Layout {
    /// Whether every element of a field lies in a single word.
    pub fn within_words(&self, field: &Field) -> bool {
        self.words.is_some_and(|words| {
            words.holds(field.start, field.extent().len())
                || (words.bits.is_multiple_of(field.width)
                    && field.start.is_multiple_of(words.bits))
        })
    }

    /// The first bit of an element of an array. Within a word, numbers go from left to right.
    pub fn element_start(&self, field: &Field, index: usize) -> usize {
        let in_word =
            matches!(field.form, Form::Flag | Form::Unsigned | Form::Signed | Form::Named { .. });
        match self.words {
            Some(words) if words.order == Order::Little && in_word && field.width < words.bits => {
                let run = (words.bits / field.width).min(field.count.unwrap_or(1));
                field.start + (index - index % run + (run - 1 - index % run)) * field.width
            }
            _ => field.start + index * field.width,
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
