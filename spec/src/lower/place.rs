//! Where a field lies: `columns`, or `word`, `bits` and `length`.

use std::ops::Range;

use crate::Error;
use crate::model::{Layout, Order, Words};
use crate::syntax::{At, Field, Scalar};

/// The bits of a field. A sub-field is in the word of its parent.
pub(super) fn place(
    keys: &At<Field>,
    layout: &Layout,
    parent_word: Option<usize>,
) -> Result<Range<usize>, Error> {
    match layout.words {
        None => columns(keys, layout),
        Some(words) => bits(keys, layout, words, parent_word),
    }
}

fn columns(keys: &At<Field>, layout: &Layout) -> Result<Range<usize>, Error> {
    let Layout { about, size, .. } = layout;
    let foreign = [&keys.bits, &keys.word].into_iter().flatten().map(At::span);
    if let Some(span) = foreign.chain(keys.length.as_ref().map(At::span)).next() {
        return Err(Error::at(span, format!("`{}` is a record of characters", about.name))
            .with_help("give the field's `columns`, or make the layout a `word`"));
    }
    let Some(columns) = &keys.columns else {
        return Err(keys.error("the field has no place").with_help("add `columns = \"1-4\"`"));
    };
    let (first, last) = range(columns)?;
    if first > last {
        let help = format!("write \"{last}-{first}\"");
        return Err(columns.error("the columns run backwards").with_help(help));
    }
    if first == 0 || last > *size {
        let outside = if first == 0 { first } else { last };
        return Err(columns
            .error(format!("column {outside} is out of range"))
            .with_help(format!("`{}` has columns 1 to {size}", about.name)));
    }
    Ok((first - 1) * 8..last * 8)
}

fn bits(
    keys: &At<Field>,
    layout: &Layout,
    words: Words,
    parent_word: Option<usize>,
) -> Result<Range<usize>, Error> {
    let name = &layout.about.name;
    if let Some(columns) = &keys.columns {
        return Err(columns
            .error(format!("`{name}` is made of words"))
            .with_help("give the field's `bits`, or give the layout a `length`"));
    }
    let count = layout.size * 8 / words.bits;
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
    let base = first * words.bits;
    let place = match &keys.bits {
        None if keys.word.is_none() && keys.length.is_none() => {
            return Err(keys.error("the field has no place").with_help("add `bits = \"7-4\"`"));
        }
        None => base..(last + 1) * words.bits,
        Some(bits) if first != last => {
            return Err(bits
                .error("a range of words has no `bits`")
                .with_help("for text that runs on, give its first `word` and its `length`"));
        }
        Some(bits) => {
            let within = within_word(bits, words)?;
            base + within.start..base + within.end
        }
    };
    let Some(length) = &keys.length else { return Ok(place) };
    let end = place.start.saturating_add(length.saturating_mul(8));
    if **length == 0 || end > layout.size * 8 {
        let room = (layout.size * 8 - place.start) / 8;
        let help = format!("from there `{name}` has room for 1 to {room} bytes");
        return Err(length.error("the length is out of range").with_help(help));
    }
    let bits_differ = keys.bits.is_some() && end.min(base + words.bits) != place.end;
    if bits_differ || (first != last && (end - 1) / words.bits != last) {
        return Err(length
            .error("the length disagrees with the field's place")
            .with_help("give the first `word`, and `bits` only for the part that lies in it"));
    }
    Ok(place.start..end)
}

fn whole_words(word: &At<Scalar>, layout: &str, count: usize) -> Result<(usize, usize), Error> {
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

fn within_word(bits: &At<Scalar>, words: Words) -> Result<Range<usize>, Error> {
    let weight = |number| {
        words.weight(number).ok_or_else(|| {
            let (left, right) = (words.number(words.bits - 1), words.number(0));
            bits.error(format!("bit {number} is out of range"))
                .with_help(format!("this word's bits run from {left} on the left to {right}"))
        })
    };
    let (one, other) = range(bits)?;
    let (one, other) = (weight(one)?, weight(other)?);
    let (low, high) = (one.min(other), one.max(other));
    Ok(match words.order {
        Order::Big => words.bits - 1 - high..words.bits - low,
        Order::Little => low..high + 1,
    })
}

/// Reads `4`, `"4"` or `"4-23"`, with spaces and any dash that a scan or a word processor gives, or
/// with a data sheet's colon.
fn range(written: &At<Scalar>) -> Result<(usize, usize), Error> {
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
        Scalar::Number(only) => usize::try_from(*only).ok().map(|only| (only, only)),
        Scalar::Text(text) => match text.split_once(is_dash) {
            Some((first, last)) => number(first).zip(number(last.trim_start_matches(is_dash))),
            None => number(text).map(|only| (only, only)),
        },
        Scalar::Flag(_) => None,
    };
    ends.ok_or_else(|| {
        written
            .error("this is neither a number nor a range")
            .with_help("write one number, or both ends with a dash between them: \"4-23\"")
    })
}
