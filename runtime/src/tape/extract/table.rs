//! Records as the rows of a table, by a user's layout: CSV, or a JSON object a line.

use std::io::Write;

use super::Mode;
use crate::interpret::{Codec, Row, Value};
use crate::tape::Hint;
use crate::tape::deblock::Piece;
use crate::tape::read::{Problem, ProblemKind};
use crate::{Code, ErrorKind};

/// A spreadsheet runs a cell that starts with one of these, unless [`TEXT_MARK`] comes first.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];
const TEXT_MARK: u8 = b'\'';

#[derive(Debug)]
pub(super) struct Table {
    codec: Codec,
    code: Code,
    /// The CSV writer, or `None` for JSON.
    csv: Option<csv_core::Writer>,
    row: Row,
    /// The bytes of the current record, up to the size of the layout.
    record: Vec<u8>,
    /// The number of further bytes in the record, and whether any of them is not a blank.
    excess: (u64, bool),
    records: u64,
    has_cut_a_record: bool,
}

impl Table {
    /// Starts a table, with its headings if it is CSV.
    pub(super) fn new(codec: Codec, code: Code, mode: Mode, out: &mut Vec<u8>) -> Self {
        let csv = (mode == Mode::Csv).then(csv_core::Writer::new);
        if let Some(csv) = &csv {
            csv_row(csv, codec.columns().iter().map(|name| Value::Text(name.into())), out);
        }
        let (row, record) = (Row::default(), Vec::new());
        Self {
            codec,
            code,
            csv,
            row,
            record,
            excess: (0, false),
            records: 0,
            has_cut_a_record: false,
        }
    }

    /// Adds a piece of a record. At the end of the record the row is written, even if it has
    /// errors. The caller fills in the location of the `problems`.
    pub(super) fn write(
        &mut self,
        piece: Piece<'_>,
        out: &mut Vec<u8>,
        problems: &mut Vec<Problem>,
    ) {
        let room = self.codec.size() - self.record.len();
        let (described, excess) = piece.data.split_at(room.min(piece.data.len()));
        self.record.extend_from_slice(described);
        if !excess.is_empty() {
            // A blank of UTF-16 has two bytes, and a piece may end between them.
            let (charset, mut blanks) = (self.code.charset(), [0; 2]);
            charset.fill(&mut blanks, charset.space);
            let blanks = blanks.iter().cycle().skip(usize::from(self.excess.0 % 2 == 1));
            self.excess.1 |= excess.iter().zip(blanks).any(|(byte, blank)| byte != blank);
            self.excess.0 += excess.len() as u64;
        }
        if !piece.ends_record {
            return;
        }

        self.records += 1;
        self.codec.read_row(&self.record, &mut self.row);
        match &self.csv {
            Some(csv) => csv_row(csv, self.row.values(), out),
            None => self.json_row(out),
        }

        let record = self.records;
        for error in self.row.errors() {
            let first =
                error.offset().and_then(|offset| self.code.decode(*self.record.get(offset)?));
            let advice = if error.kind() == Some(ErrorKind::Number) && first == Some(' ') {
                "; in the spec, `pad = \"space\"` allows leading spaces and `optional = true` blanks"
            } else {
                ""
            };
            let message = format!("record {record}: {error}{advice}");
            problems.push(Problem::new(ProblemKind::BadField, 0, message));
        }
        self.record.clear();
        if let (excess, true) = std::mem::take(&mut self.excess)
            && !std::mem::replace(&mut self.has_cut_a_record, true)
        {
            let (name, size) = (self.codec.name(), self.codec.size());
            let message = format!(
                "record {record} is the first with more than the {size} bytes of {name}, and the \
                 table lacks its last {excess}, which the layout does not describe"
            );
            problems.push(
                Problem::new(ProblemKind::RecordLength, 0, message).with_hint(Hint::RecordLength),
            );
        }
    }

    fn json_row(&self, out: &mut Vec<u8>) {
        let mut separator = b'{';
        for (name, value) in self.codec.columns().iter().zip(self.row.values()) {
            out.push(std::mem::replace(&mut separator, b','));
            json(name, out);
            out.push(b':');
            json(&value, out);
        }
        if !self.row.errors().is_empty() {
            out.push(std::mem::replace(&mut separator, b','));
            out.extend_from_slice(b"\"_errors\":");
            json(&self.row.errors().iter().map(ToString::to_string).collect::<Vec<_>>(), out);
        }
        out.extend_from_slice(if separator == b'{' { b"{}\n" } else { b"}\n" });
    }
}

fn json(value: &impl serde::Serialize, out: &mut Vec<u8>) {
    serde_json::to_writer(out, value).expect("text and numbers can be written to memory");
}

fn csv_row<'a>(csv: &csv_core::Writer, cells: impl Iterator<Item = Value<'a>>, out: &mut Vec<u8>) {
    let start = out.len();
    for (column, cell) in cells.enumerate() {
        if column > 0 {
            out.push(b',');
        }
        match cell {
            Value::Absent => {}
            Value::Text(text) => csv_text(csv, &text, out),
            Value::Integer(number) if let Ok(number) = i64::try_from(number) => {
                out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
            }
            other => write!(out, "{other}").expect("memory takes whatever it is given"),
        }
    }
    // CSV readers skip an empty line, so write an empty quoted cell.
    out.extend_from_slice(if out.len() == start { b"\"\"\n" } else { b"\n" });
}

fn csv_text(csv: &csv_core::Writer, text: &str, out: &mut Vec<u8>) {
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(FORMULA_STARTS);
    // Where the decimal sign is a comma, a spreadsheet starts a new cell at a bare semicolon.
    if !is_formula && !csv.should_quote(text.as_bytes()) && !text.contains([';', '\t']) {
        return out.extend_from_slice(text.as_bytes());
    }
    out.push(b'"');
    out.extend(is_formula.then_some(TEXT_MARK));
    let start = out.len();
    out.resize(start + 2 * text.len(), 0);
    let (_, _, written) = csv_core::quote(text.as_bytes(), &mut out[start..], b'"', b'\\', true);
    out.truncate(start + written);
    out.push(b'"');
}
