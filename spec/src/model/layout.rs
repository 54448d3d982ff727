//! Layouts and families, and places as a source document prints them.

use std::ops::Range;

use metka_form::{Order, Word};

use super::{About, Enum, Field, Message};
use crate::Code;

/// What a name in a spec stands for.
#[derive(Debug, Clone, Copy)]
pub enum Item<'a> {
    /// A layout.
    Layout(&'a Layout),
    /// A family of layouts.
    Family(&'a Family),
    /// An enum.
    Enum(&'a Enum),
    /// A message.
    Message(&'a Message),
}

impl<'a> Item<'a> {
    /// Its names and documentation.
    pub fn about(self) -> &'a About {
        match self {
            Self::Layout(layout) => &layout.about,
            Self::Family(family) => &family.about,
            Self::Enum(choice) => &choice.about,
            Self::Message(message) => &message.about,
        }
    }
}

/// A record of bytes, or one or more machine words.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Layout {
    /// Its names and documentation.
    pub about: About,
    /// Its size in bytes.
    pub size: usize,
    /// The shape of its words; `None` for a record.
    pub words: Option<Words>,
    /// The code of its characters, if the spec names one.
    pub code: Option<&'static Code>,
    /// Its fields as declared, each sub-field after its parent, then what no field names.
    pub fields: Vec<Field>,
}

/// Layouts of one size, told apart by tag fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Family {
    /// Its names and documentation.
    pub about: About,
    /// The fields that choose a member. Every member has them, in the same place.
    pub tags: Vec<String>,
    /// The names of its layouts. There is at least one.
    pub members: Vec<String>,
    /// Whether the bytes are kept when the tag is unknown. If not, that is an error.
    pub open: bool,
}

/// The shape of a layout's words.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Words {
    /// How each lies in bytes.
    pub word: Word,
    /// How the source document counts its bits.
    pub numbering: Numbering,
}

/// How the bits of a word are counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Numbering {
    /// From 0 at the least significant end.
    Lsb0,
    /// From 1 at the least significant end.
    Lsb1,
    /// From 0 at the most significant end.
    Msb0,
    /// From 1 at the most significant end.
    Msb1,
}

impl Words {
    /// The bits in a word.
    pub fn bits(self) -> usize {
        self.word.bits()
    }

    /// The bits from the start of one word to the start of the next.
    pub fn stride(self) -> usize {
        8 * self.word.size
    }

    /// How far right their word is shifted to bring these bits down to the lowest.
    pub fn shift(self, bits: &Range<usize>) -> usize {
        match self.word.order {
            Order::Big => self.stride() - bits.start % self.stride() - bits.len(),
            Order::Little => bits.start % self.stride(),
        }
    }

    /// The inverse of [`Words::shift`]: the place of some bits of the word with this index.
    pub fn place(self, index: usize, shift: usize, width: usize) -> Range<usize> {
        let start = index * self.stride()
            + if self.word.order == Order::Big { self.stride() - shift - width } else { shift };
        start..start + width
    }

    /// The printed number of the bit whose weight is 2 to the power `shift`.
    pub fn number(self, shift: usize) -> usize {
        match self.numbering {
            Numbering::Lsb0 => shift,
            Numbering::Lsb1 => shift + 1,
            Numbering::Msb0 => self.bits() - 1 - shift,
            Numbering::Msb1 => self.bits() - shift,
        }
    }

    /// Whether these bits lie in a single word.
    pub fn holds(self, bits: &Range<usize>) -> bool {
        bits.start % self.stride() + bits.len() <= self.stride()
    }

    /// The printed numbers of the left and right ends of these bits.
    fn ends(self, bits: &Range<usize>) -> (usize, usize) {
        let low = self.shift(bits);
        (self.number(low + bits.len() - 1), self.number(low))
    }
}

fn span((first, last): (usize, usize)) -> String {
    if first == last { first.to_string() } else { format!("{first}-{last}") }
}

fn named_span(noun: &str, ends: (usize, usize)) -> String {
    format!("{noun}{} {}", if ends.0 == ends.1 { "" } else { "s" }, span(ends))
}

impl Layout {
    /// The shape of its word, if it has only one.
    pub fn single_word(&self) -> Option<Words> {
        self.words.filter(|words| words.word.size == self.size)
    }

    /// For a layout of a single word, how many of its lowest bits hold all its named fields.
    pub fn significant_bits(&self) -> Option<usize> {
        let words = self.single_word()?;
        let named = self.placed().flat_map(|field| &field.ranges);
        Some(named.map(|bits| words.shift(bits) + bits.len()).max().unwrap_or(0))
    }

    /// The fields that have a place of their own, which the unnamed bits have not.
    pub fn placed(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| !field.is_rest())
    }

    /// The columns of a record that no field keeps.
    pub(crate) fn gaps(&self) -> Vec<Range<usize>> {
        let mut kept: Vec<_> =
            self.fields.iter().filter(|x| !x.form.overlay).map(Field::extent).collect();
        kept.sort_by_key(|bits| bits.start);
        kept.push(8 * self.size..8 * self.size);
        let mut end = 0;
        let gaps = kept.into_iter().map(|bits| {
            let gap = end..bits.start;
            end = end.max(bits.end);
            gap
        });
        gaps.filter(|gap| !gap.is_empty()).collect()
    }

    /// The bits of an element of an array. Within a word, numbers go from left to right.
    pub fn element(&self, field: &Field, index: usize) -> Range<usize> {
        let storage = field.form.storage.element(index);
        match self.words.filter(|_| storage.in_word) {
            Some(words) => {
                words.place(storage.offset / words.word.size, storage.shift, storage.width)
            }
            None => 8 * storage.offset..8 * storage.offset + storage.width,
        }
    }

    /// The place of a field as a document prints it: `columns 5-21`, `word 1, bits 64-33`.
    pub fn position_of(&self, field: &Field) -> String {
        match self.words {
            _ if field.is_rest() => "unnamed bits".to_owned(),
            Some(words) if field.form.storage.split.is_some() => {
                let ranges: Vec<_> = field.ranges.iter().map(|x| span(words.ends(x))).collect();
                self.in_word(words, &field.extent(), format!("bits {}", ranges.join(", ")))
            }
            _ => self.position(field.extent()),
        }
    }

    /// The place of these bits, in the same way.
    pub fn position(&self, bits: Range<usize>) -> String {
        match self.words {
            None => named_span("column", (bits.start / 8 + 1, bits.end / 8)),
            Some(words) if words.holds(&bits) => {
                let named = words.shift(&bits)..(words.shift(&bits) + bits.len()).min(words.bits());
                let ends = (words.number(named.end - 1), words.number(named.start));
                self.in_word(words, &bits, named_span("bit", ends))
            }
            Some(words) => {
                named_span("word", (bits.start / words.stride(), (bits.end - 1) / words.stride()))
            }
        }
    }

    fn in_word(&self, words: Words, bits: &Range<usize>, within: String) -> String {
        match self.single_word() {
            Some(_) => within,
            None => format!("word {}, {within}", bits.start / words.stride()),
        }
    }
}
