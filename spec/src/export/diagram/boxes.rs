//! A diagram in box characters.

use std::fmt::{self, Display, Formatter};

use super::{Cell, Placed, depths, rows, strips};
use crate::model::Layout;

/// Where a record's row breaks. A word's row never does.
const LINE: usize = 79;
/// The characters that a word is stretched to.
const SPAN: usize = 64;
/// The most characters of a box in a record.
const WIDEST: usize = 26;

pub(in crate::export) struct Boxes<'a>(pub(in crate::export) &'a Layout);

impl Display for Boxes<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let limit = if self.0.words.is_some() { usize::MAX } else { LINE };
        // A word is drawn to scale. A record's boxes stretch to hold their names.
        let room = |cell: Cell<'_>| {
            let wanted = match self.0.words {
                Some(words) => cell.units() * (SPAN / words.bits()),
                None => cell.units().min(WIDEST).max(cell.name().map_or(0, |name| name.len() + 2)),
            };
            wanted.max(cell.range().len())
        };
        let mut gap = "";
        for strip in strips(self.0) {
            let mut caption = strip.caption;
            for row in rows(&strip.cells, 0, limit, |cell| room(cell) + 1) {
                f.write_str(std::mem::replace(&mut gap, "\n"))?;
                caption.take().map_or(Ok(()), |caption| writeln!(f, "{caption}"))?;
                draw(f, &row)?;
            }
        }
        Ok(())
    }
}

fn draw(f: &mut Formatter<'_>, row: &[Placed<'_>]) -> fmt::Result {
    let mut canvas = Canvas::default();
    let mut labels = Vec::new();
    for &(cell, x, width) in row {
        let room = width - 1;
        canvas.put(0, x + 1, format!("{:^room$}", cell.range()).trim_end());
        let content = match cell.name() {
            Some(name) if name.chars().count() <= room => format!("{name:^room$}"),
            Some(name) => {
                labels.push((x + 1 + (room - 1) / 2, name));
                " ".repeat(room)
            }
            None => "░".repeat(room),
        };
        let (top, bottom) = if x == 0 { ('┌', '└') } else { ('┬', '┴') };
        let edge = "─".repeat(room);
        canvas.put(1, x, &format!("{top}{edge}┐"));
        canvas.put(2, x, &format!("│{content}│"));
        canvas.put(3, x, &format!("{bottom}{edge}┘"));
    }
    let spans: Vec<_> = labels.iter().map(|(x, name)| *x..x + name.chars().count() + 3).collect();
    for ((x, name), depth) in labels.into_iter().zip(depths(&spans)) {
        canvas.put(3, x, "┬");
        (0..depth).for_each(|line| canvas.put(4 + line, x, "│"));
        canvas.put(4 + depth, x, &format!("└ {name}"));
    }
    canvas.0.iter().try_for_each(|line| writeln!(f, "{}", line.iter().collect::<String>()))
}

#[derive(Default)]
struct Canvas(Vec<Vec<char>>);

impl Canvas {
    fn put(&mut self, line: usize, x: usize, text: &str) {
        self.0.resize(self.0.len().max(line + 1), Vec::new());
        let line = &mut self.0[line];
        for (x, character) in (x..).zip(text.chars()) {
            line.resize(line.len().max(x + 1), ' ');
            line[x] = character;
        }
    }
}
