//! Aligned columns for the terminal.

use std::fmt::Display;
use std::io::{self, Write};

use metka::host::Printable;

use crate::output::STRONG;

/// A column's heading, and the side on which its cells line up.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Column {
    Left(&'static str),
    Right(&'static str),
}

/// A table whose cells are escaped, so they may hold any text.
#[derive(Debug)]
pub(crate) struct Table {
    columns: Vec<Column>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(columns: &[Column]) -> Self {
        Self { columns: columns.to_vec(), rows: Vec::new() }
    }

    pub(crate) fn row(&mut self, cells: &[&dyn Display]) {
        self.rows.push(cells.iter().map(|cell| Printable(cell).to_string()).collect());
    }

    /// Prints the table, without the columns that are empty in every row.
    pub(crate) fn print(&self, out: &mut impl Write) -> io::Result<()> {
        let headings: Vec<String> = self
            .columns
            .iter()
            .map(|&(Column::Left(name) | Column::Right(name))| name.into())
            .collect();
        let width =
            |row: &Vec<String>, at: usize| row.get(at).map_or(0, |cell| cell.chars().count());
        let shown: Vec<(usize, usize)> = (0..self.columns.len())
            .filter_map(|at| {
                let widest = self.rows.iter().map(|row| width(row, at)).max().filter(|&w| w > 0)?;
                Some((at, widest.max(width(&headings, at))))
            })
            .collect();
        let line = |row: &[String]| {
            let cells = shown.iter().map(|&(at, width)| {
                let cell = row.get(at).map_or("", String::as_str);
                match self.columns[at] {
                    Column::Left(_) => format!("{cell:<width$}"),
                    Column::Right(_) => format!("{cell:>width$}"),
                }
            });
            cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
        };
        if !self.rows.is_empty() {
            writeln!(out, "{STRONG}{}{STRONG:#}", line(&headings))?;
        }
        self.rows.iter().try_for_each(|row| writeln!(out, "{}", line(row)))
    }
}

/// A cell that may be empty.
pub(crate) fn optional(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
