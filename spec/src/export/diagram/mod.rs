//! A layout as strips of boxes. This module cuts the strips; the others draw them.

mod boxes;
mod svg;

use std::ops::Range;

pub(super) use boxes::Boxes;
pub(super) use svg::Svg;

use crate::model::{Field, Layout, Words};

/// A record, a word, a run of like words, or the inside of a field that has sub-fields.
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
        self.used().map(|field| format!("{lead}{}", field.about.name))
    }
}

fn strips(layout: &Layout) -> Vec<Strip<'_>> {
    let mut fields: Vec<_> = layout.placed().filter(|field| !field.is_second_reading()).collect();
    fields.sort_by_key(|field| field.extent().start);
    let Some(words) = layout.words else {
        let cell = |field| {
            let Range { start, end } = Field::extent(field);
            Cell { field: Some(field), first: start / 8 + 1, last: end / 8, continued: false }
        };
        return vec![Strip {
            caption: None,
            indent: 0,
            cells: fields.into_iter().map(cell).collect(),
        }];
    };

    let mut by_word = vec![Vec::new(); layout.size / words.word.size];
    for field in fields {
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
    let owner =
        |bit| fields.iter().copied().find(|field| field.ranges.iter().any(|x| x.contains(&bit)));
    let mut places: Vec<_> =
        bits.clone().map(|bit| (words.shift(&(bit..bit + 1)), owner(bit))).collect();
    places.sort_by_key(|&(shift, _)| std::cmp::Reverse(shift));
    let same = |a: Option<&Field>, b: Option<&Field>| {
        a.map(std::ptr::from_ref) == b.map(std::ptr::from_ref)
    };
    let cell = |run: &[(usize, Option<&'a Field>)]| Cell {
        field: run[0].1,
        first: words.number(run[0].0),
        last: words.number(run[run.len() - 1].0),
        continued: run[0].1.is_some_and(|field| field.extent().start < bits.start),
    };
    places.chunk_by(|a, b| same(a.1, b.1)).map(cell).collect()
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
