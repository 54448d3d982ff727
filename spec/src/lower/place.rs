//! Where a field lies: by `columns`, after the field before it, or by `word`, `bits` and `length`.

use std::ops::Range;

use metka_form::Split;

use crate::Error;
use crate::model::{Layout, Words};
use crate::syntax::{At, Field, Literal};

/// The most bytes in a layout.
pub(super) const MAX_SIZE: usize = 1 << 16;

/// The bits of a field, with all its elements.
pub(super) struct Place {
    pub(super) ranges: Vec<Range<usize>>,
    /// Whether the ranges are the pieces of one number.
    pub(super) is_split: bool,
}

impl Place {
    pub(super) fn of(bits: Range<usize>) -> Self {
        Self { ranges: vec![bits], is_split: false }
    }

    pub(super) fn bits(&self) -> usize {
        self.ranges.iter().map(Range::len).sum()
    }
}

/// The columns of a field in a record. Without `columns` it starts at the byte `next`, and without
/// `length` it has its natural length.
pub(super) fn in_record(
    keys: &At<Field>,
    layout: &Layout,
    next: usize,
    natural_length: usize,
) -> Result<Place, Error> {
    let Layout { about, size, .. } = layout;
    let bits = keys.bits.as_ref().map(|key| key.with(()));
    if let Some(key) = bits.or(keys.word.as_ref().map(|key| key.with(()))) {
        return Err(key
            .error(format!("`{}` is a record of bytes", about.name))
            .with_help("give the field's `columns` or `length`, or make the layout a `word`"));
    }
    let (first, last, key) = match (&keys.columns, &keys.length) {
        (Some(columns), _) => {
            let (first, last) = range(columns)?;
            if first > last {
                let help = format!("write \"{last}-{first}\"");
                return Err(columns.error("the columns run backwards").with_help(help));
            }
            (first, last, columns.with(()))
        }
        (None, Some(length)) => (next + 1, next.saturating_add(**length), length.with(())),
        (None, None) => (next + 1, next.saturating_add(natural_length), keys.with(())),
    };
    if first > last {
        return Err(key.error("a field has at least one byte"));
    } else if first == 0 || last > *size {
        let outside = if first == 0 { first } else { last };
        let most = if *size == MAX_SIZE { "at most " } else { "" };
        return Err(key
            .error(format!("column {outside} is out of range"))
            .with_help(format!("`{}` has {most}columns 1 to {size}", about.name)));
    } else if let Some(length) = keys.length.as_ref().filter(|x| x.value != last + 1 - first) {
        return Err(length
            .error("the length disagrees with the field's columns")
            .with_help("keep one"));
    }
    Ok(Place::of((first - 1) * 8..last * 8))
}

/// The bits of a field in a layout of words. A sub-field is in the word of its parent.
pub(super) fn in_words(
    keys: &At<Field>,
    layout: &Layout,
    words: Words,
    parent_word: Option<usize>,
) -> Result<Place, Error> {
    let name = &layout.about.name;
    if let Some(columns) = &keys.columns {
        return Err(columns
            .error(format!("`{name}` is made of words"))
            .with_help("give the field's `bits`, or give the layout a `length`"));
    }
    let count = layout.size / words.word.size;
    let (first, last) = match (&keys.word, parent_word) {
        (Some(word), _) => whole_words(word, name, count)?,
        (None, Some(word)) => (word, word),
        (None, None) if count == 1 => (0, 0),
        (None, None) => {
            return Err(keys
                .error(format!("`{name}` has {count} words, and the field does not say which"))
                .with_help("add `word = 0`, counting from 0"));
        }
    };
    let place = match &keys.bits {
        None if keys.word.is_none() && keys.length.is_none() => {
            return Err(keys.error("the field has no place").with_help("add `bits = \"7-4\"`"));
        }
        None if words.word.spare == 0 => {
            Place::of(first * words.stride()..(last + 1) * words.stride())
        }
        None => {
            let ranges = (first..=last).map(|index| words.place(index, 0, words.bits())).collect();
            Place { ranges, is_split: false }
        }
        Some(bits) if first != last => {
            return Err(bits
                .error("a range of words has no `bits`")
                .with_help("for text that runs on, give its first `word` and its `length`"));
        }
        Some(bits) if !(1..=Split::MAX_RANGES).contains(&bits.0.len()) => {
            return Err(bits.error(format!("`bits` lists 1 to {} ranges", Split::MAX_RANGES)));
        }
        Some(bits) => {
            let ranges = bits.0.iter().map(|bits| within_word(bits, words, first));
            Place { ranges: ranges.collect::<Result<_, _>>()?, is_split: bits.0.len() > 1 }
        }
    };
    let Some(length) = &keys.length else { return Ok(place) };
    if place.is_split || words.word.spare > 0 {
        return Err(length
            .error("this field does not lie in whole bytes, so it has no `length`")
            .with_help("give its `bits`, or a range of words"));
    }
    let Range { start, end: placed_end } = place.ranges[0];
    let end = start.saturating_add(length.saturating_mul(8));
    if **length == 0 || end > layout.size * 8 {
        let room = (layout.size * 8 - start) / 8;
        let help = format!("from there `{name}` has room for 1 to {room} bytes");
        return Err(length.error("the length is out of range").with_help(help));
    }
    let bits_differ = keys.bits.is_some() && end.min((first + 1) * words.stride()) != placed_end;
    if bits_differ || (first != last && (end - 1) / words.stride() != last) {
        return Err(length
            .error("the length disagrees with the field's place")
            .with_help("give the first `word`, and `bits` only for the part that lies in it"));
    }
    Ok(Place::of(start..end))
}

fn whole_words(word: &At<Literal>, layout: &str, count: usize) -> Result<(usize, usize), Error> {
    let (first, last) = range(word)?;
    if first > last {
        return Err(word
            .error("the words run backwards")
            .with_help(format!("write \"{last}-{first}\"")));
    }
    if last >= count {
        let help = format!("`{layout}` has `words = {count}`, and they are counted from 0");
        return Err(word.error(format!("word {last} is out of range")).with_help(help));
    }
    Ok((first, last))
}

fn within_word(bits: &At<Literal>, words: Words, index: usize) -> Result<Range<usize>, Error> {
    let weight = |number| {
        (0..words.bits()).find(|&shift| words.number(shift) == number).ok_or_else(|| {
            let (left, right) = (words.number(words.bits() - 1), words.number(0));
            bits.error(format!("bit {number} is out of range"))
                .with_help(format!("this word's bits run from {left} on the left to {right}"))
        })
    };
    let (one, other) = range(bits)?;
    let (one, other) = (weight(one)?, weight(other)?);
    Ok(words.place(index, one.min(other), one.abs_diff(other) + 1))
}

/// Reads `4`, `"4"` or `"4-23"`, with spaces and any dash that a scan or a word processor gives, or
/// with a data sheet's colon.
pub(super) fn range(written: &At<Literal>) -> Result<(usize, usize), Error> {
    let is_dash = |c| {
        matches!(
            c,
            '-' | ':' | '\u{AD}' | '÷' | '\u{2010}'
                ..='\u{2015}' | '⁃' | '−' | '─' | '⸺' | '⸻' | '﹘' | '﹣' | '－'
        )
    };
    let number = |text: &str| {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{200B}');
        text.parse().ok().filter(|_| !text.starts_with('+'))
    };
    let ends = match &**written {
        Literal::Integer(only) => usize::try_from(*only).ok().map(|only| (only, only)),
        Literal::Text(text) => match text.split_once(is_dash) {
            Some((first, last)) => number(first).zip(number(last.trim_start_matches(is_dash))),
            None => number(text).map(|only| (only, only)),
        },
        Literal::Flag(_) | Literal::Float(_) | Literal::Bytes(_) => None,
    };
    ends.ok_or_else(|| {
        written
            .error("this is neither a number nor a range")
            .with_help("write one number, or both ends with a dash between them: \"4-23\"")
    })
}
