//! A layout as strips of boxes. This module cuts the strips; the others draw them.

mod boxes;
mod svg;

use std::ops::Range;

pub(super) use boxes::Boxes;
pub(super) use svg::Svg;

use crate::model::{Field, Layout, Words};

/// A record, a word, a run of like words, the inside of a field with sub-fields, or an overlay.
struct Strip<'a> {
    caption: Option<String>,
    /// The bits to the left of the strip in its word.
    indent: usize,
    cells: Vec<Cell<'a>>,
}

/// A field, or the part of it that is in one word, or bits that no field names.
#[derive(Clone, Copy)]
struct Cell<'a> {
    field: Option<&'a Field>,
    /// The printed numbers of its left and right ends.
    first: usize,
    last: usize,
    /// Whether the field began in an earlier word.
    continued: bool,
    /// For a piece of a split number, the highest and the lowest of the number's bits in it.
    piece: Option<(usize, usize)>,
}

impl<'a> Cell<'a> {
    /// Its bits or columns.
    fn units(self) -> usize {
        self.first.abs_diff(self.last) + 1
    }

    /// `58-50`, or `64`.
    fn range(self) -> String {
        if self.units() == 1 {
            self.first.to_string()
        } else {
            format!("{}-{}", self.first, self.last)
        }
    }

    /// The field, unless the place is unused.
    fn used(self) -> Option<&'a Field> {
        self.field.filter(|field| !field.is_unused())
    }

    fn name(self) -> Option<String> {
        let lead = if self.continued { "…" } else { "" };
        let piece = match self.piece {
            None => String::new(),
            Some((high, low)) if high == low => format!("[{high}]"),
            Some((high, low)) => format!("[{high}:{low}]"),
        };
        self.used().map(|field| format!("{lead}{}{piece}", field.about.name))
    }
}

/// The fields that keep the bytes, then the overlays.
fn strips(layout: &Layout) -> Vec<Strip<'_>> {
    let mut fields: Vec<_> = layout.placed().filter(|field| !field.is_second_reading()).collect();
    fields.sort_by_key(|field| field.extent().start);
    let overlays: Vec<_> = layout.placed().filter(|field| field.form.overlay).collect();
    let Some(words) = layout.words else {
        let neighbours = overlays.chunk_by(|a, b| a.extent().end == b.extent().start);
        let overlays = neighbours.map(|fields| of_columns(Some("overlay".to_owned()), fields));
        return [of_columns(None, &fields)].into_iter().chain(overlays).collect();
    };
    let overlays = overlays.into_iter().flat_map(|field| of_words(layout, words, &[field]));
    of_words(layout, words, &fields).into_iter().chain(overlays.filter_map(as_overlay)).collect()
}

fn of_columns<'a>(caption: Option<String>, fields: &[&'a Field]) -> Strip<'a> {
    let cell = |&field: &&'a Field| {
        let Range { start, end } = field.extent();
        Cell {
            field: Some(field),
            first: start / 8 + 1,
            last: end / 8,
            continued: false,
            piece: None,
        }
    };
    Strip { caption, indent: 0, cells: fields.iter().map(cell).collect() }
}

/// The part of a word that an overlay covers, if it covers any.
fn as_overlay(Strip { caption, cells, .. }: Strip<'_>) -> Option<Strip<'_>> {
    let first = cells.iter().position(|cell| cell.field.is_some())?;
    let last = cells.iter().rposition(|cell| cell.field.is_some())?;
    Some(Strip {
        caption: Some(caption.map_or("overlay".to_owned(), |words| format!("overlay in {words}"))),
        indent: cells[..first].iter().map(|cell| cell.units()).sum(),
        cells: cells[first..=last].to_vec(),
    })
}

fn of_words<'a>(layout: &'a Layout, words: Words, fields: &[&'a Field]) -> Vec<Strip<'a>> {
    let mut by_word = vec![Vec::new(); layout.size / words.word.size];
    for &field in fields {
        let touched =
            field.extent().start / words.stride()..field.extent().end.div_ceil(words.stride());
        by_word[touched].iter_mut().for_each(|word| word.push(field));
    }
    let cut: Vec<_> = (by_word.iter().enumerate())
        .map(|(word, fields)| (word, cells(words, words.place(word, 0, words.bits()), fields)))
        .collect();
    let filler = |cells: &[Cell<'_>]| match cells {
        [only] => Some(only.field.map(std::ptr::from_ref)),
        _ => None,
    };
    let mut strips = Vec::new();
    for run in cut.chunk_by(|(_, a), (_, b)| filler(a).is_some() && filler(a) == filler(b)) {
        let ((first, cells), (last, _)) = (&run[0], &run[run.len() - 1]);
        let caption = match run.len() {
            1 => (cut.len() > 1).then(|| format!("word {first}")),
            _ => Some(format!("words {first}-{last}")),
        };
        strips.push(Strip { caption, indent: 0, cells: cells.clone() });
        strips.extend(by_word[*first].iter().filter_map(|parent| inside(layout, words, parent)));
    }
    strips
}

fn inside<'a>(layout: &'a Layout, words: Words, parent: &Field) -> Option<Strip<'a>> {
    let is_child = |field: &&Field| {
        field.parent.is_some_and(|at| std::ptr::eq(&raw const layout.fields[at], parent))
    };
    let children: Vec<_> = layout.fields.iter().filter(is_child).collect();
    (!children.is_empty()).then(|| Strip {
        caption: Some(format!("within {}", parent.about.name)),
        indent: words.bits() - words.shift(&parent.extent()) - parent.width(),
        cells: cells(words, parent.extent(), &children),
    })
}

/// Cuts bits of one word into cells, with the most significant on the left.
fn cells<'a>(words: Words, bits: Range<usize>, fields: &[&'a Field]) -> Vec<Cell<'a>> {
    let owner = |bit| {
        fields
            .iter()
            .find_map(|&field| Some((field, field.ranges.iter().position(|x| x.contains(&bit))?)))
    };
    let mut places: Vec<_> =
        bits.clone().map(|bit| (words.shift(&(bit..bit + 1)), owner(bit))).collect();
    places.sort_by_key(|&(shift, _)| std::cmp::Reverse(shift));
    let key =
        |owner: Option<(&Field, usize)>| owner.map(|(x, range)| (std::ptr::from_ref(x), range));
    let cell = |run: &[(usize, Option<(&'a Field, usize)>)]| Cell {
        field: run[0].1.map(|(field, _)| field),
        first: words.number(run[0].0),
        last: words.number(run[run.len() - 1].0),
        continued: run[0].1.is_some_and(|(field, _)| field.extent().start < bits.start),
        piece: run[0].1.and_then(|(field, range)| piece(field, range)),
    };
    places.chunk_by(|a, b| key(a.1) == key(b.1)).map(cell).collect()
}

/// The highest and the lowest of the bits of a split number that one of its ranges holds.
fn piece(field: &Field, range: usize) -> Option<(usize, usize)> {
    field.form.storage.split?;
    let zeros = field.facts().numbers.map_or(0, |numbers| numbers.step.trailing_zeros() as usize);
    let low = zeros + field.ranges[range + 1..].iter().map(Range::len).sum::<usize>();
    Some((low + field.ranges[range].len() - 1, low))
}

/// A cell with its left edge and its width.
type Placed<'a> = (Cell<'a>, usize, usize);

/// Lays cells out in rows that break between them.
fn rows<'a>(
    cells: &[Cell<'a>],
    left: usize,
    limit: usize,
    width: impl Fn(Cell<'a>) -> usize,
) -> Vec<Vec<Placed<'a>>> {
    let (mut rows, mut row, mut x) = (Vec::new(), Vec::new(), left);
    for &cell in cells {
        let width = width(cell);
        if x + width > limit && !row.is_empty() {
            rows.push(std::mem::take(&mut row));
            x = left;
        }
        row.push((cell, x, width));
        x += width;
    }
    rows.push(row);
    rows
}

/// How far below the strip each label hangs, so that none meets another or another's line.
///
/// A label starts at its line and runs to the right. The labels are given from left to right.
fn depths(labels: &[Range<usize>]) -> Vec<usize> {
    let mut depths = vec![0; labels.len()];
    for (at, label) in labels.iter().enumerate().rev() {
        let passed = (at + 1..labels.len()).take_while(|&next| labels[next].start < label.end);
        depths[at] = passed.map(|next| depths[next] + 1).max().unwrap_or(0);
    }
    depths
}
