//! Records to the rows of a table, without allocating for each.

use std::fmt::Write;
use std::ops::Range;

use metka_spec::model::UNKNOWN;

use super::error::Trail;
use super::node::{Body, Form, Held, Node};
use super::{Error, Raw, Value};
use crate::value::Hex;
use crate::{Code, Date, Decimal, FieldKind, TextView};

/// The cells of one record: [`Codec::read_row`](super::Codec::read_row).
#[derive(Debug, Clone, Default)]
pub struct Row {
    cells: Vec<Cell>,
    /// The text of all the cells.
    text: String,
    errors: Vec<Error>,
    /// A short record, filled up.
    padded: Vec<u8>,
}

#[derive(Debug, Clone)]
enum Cell {
    Absent,
    Flag(bool),
    Integer(i128),
    Decimal(Decimal),
    Date(Date),
    Text(Range<usize>),
}

/// Where the walk is: the field that holds the node, and how many of the node's bytes are real.
#[derive(Clone, Copy)]
struct Within<'t, 'n> {
    outer: Option<&'t Trail<'t, 'n>>,
    length: usize,
}

impl Row {
    /// A value for each of the [columns](super::Codec::columns).
    ///
    /// Names and bytes are [`Value::Text`], as they display. So is what a field with an error held.
    pub fn values(&self) -> impl ExactSizeIterator<Item = Value<'_>> {
        self.cells.iter().map(|cell| match cell {
            Cell::Absent => Value::Absent,
            Cell::Flag(flag) => Value::Flag(*flag),
            Cell::Integer(number) => Value::Integer(*number),
            Cell::Decimal(number) => Value::Decimal(*number),
            Cell::Date(date) => Value::Date(*date),
            Cell::Text(range) => Value::Text(self.text[range.clone()].into()),
        })
    }

    /// What is wrong with the record.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    pub(super) fn read(&mut self, node: &Node, record: &[u8]) {
        self.cells.clear();
        self.text.clear();
        self.errors.clear();
        let within = Within { outer: None, length: record.len() };
        let lacks_nothing = if let Some(bytes) = record.get(..node.size) {
            self.walk(node, bytes, within)
        } else {
            let mut padded = std::mem::take(&mut self.padded);
            padded.clear();
            padded.extend_from_slice(record);
            padded.resize(node.size, 0);
            fill(node, &mut padded, record.len());
            let lacks_nothing = self.walk(node, &padded, within);
            self.padded = padded;
            lacks_nothing
        };
        if !lacks_nothing || record.len() > node.size {
            self.errors.push(Error::length(node, record.len()));
        }
    }

    /// Adds the node's cells, and says whether the record is long enough for them.
    fn walk<'n>(&mut self, node: &'n Node, bytes: &[u8], within: Within<'_, 'n>) -> bool {
        let layout = match &node.body {
            Body::Layout(layout) => layout,
            Body::Family(family) => {
                let first = self.cells.len();
                let member = family.choose(bytes);
                self.push_display(member.map_or(UNKNOWN, |member| &member.node.name));
                self.cells.resize(first + node.width - usize::from(family.open), Cell::Absent);
                let Some(member) = member else {
                    if family.open {
                        self.push_display(Hex(&bytes[..within.length.min(bytes.len())]));
                    } else {
                        let tag = Trail::of_tag(within.outer, family, bytes);
                        self.errors.push(tag.unknown_tag(node, bytes));
                    }
                    return true;
                };
                self.cells.resize(first + node.width, Cell::Absent);
                let lacks_nothing = self.walk(&member.node, bytes, within);
                // The member's cells are at the end, and each takes the place of its column.
                for column in member.columns.iter().rev() {
                    self.cells.swap_remove(first + column);
                }
                return lacks_nothing;
            }
        };
        let mut lacks_nothing = true;
        for field in &layout.fields {
            for index in field.indices() {
                let trail = Trail { outer: within.outer, layout, field, index };
                lacks_nothing &= self.element(&trail, bytes, within.length);
            }
        }
        lacks_nothing
    }

    #[inline]
    fn element(&mut self, trail: &Trail<'_, '_>, bytes: &[u8], length: usize) -> bool {
        let (field, slot) = (trail.field, &*trail.field.element(trail.index));
        let (first, held) = (self.cells.len(), field.read(slot, trail.index, bytes));
        let is_cut = length < bytes.len() && length < slot.range().end;
        let may_be_cut = !slot.place.in_word
            && (matches!(field.kind, FieldKind::Text | FieldKind::Blank | FieldKind::Reserved)
                || matches!(held, Ok(Held::Nested(_) | Held::Value(Value::Absent))));
        let mut lacks_nothing = !is_cut || may_be_cut;
        match held {
            _ if !lacks_nothing => {
                let kept = bytes.get(slot.range().start..length).filter(|kept| !kept.is_empty());
                if let Some(kept) = kept.filter(|_| field.nested().is_none() && field.width() > 0) {
                    self.push_text(TextView::new(kept, slot.code, slot.space));
                }
            }
            Ok(_) if field.width() == 0 && !matches!(field.form, Form::Nested(_)) => {}
            Ok(Held::Text(text)) => self.push_text(text),
            Ok(Held::Bytes(bytes)) => self.push_display(Hex(bytes)),
            Ok(Held::Value(value)) => self.push(value),
            Ok(Held::Nested(node)) => {
                let length =
                    if is_cut { length.saturating_sub(slot.range().start) } else { node.size };
                let within = Within { outer: Some(trail), length };
                lacks_nothing = self.walk(node, slot.inner(bytes, node.shape, &mut [0; 8]), within);
            }
            Err(cause) => {
                self.errors.push(trail.unread(&cause, bytes));
                match field.raw(slot, trail.index, bytes) {
                    Raw::Text(text) => self.push_display(text),
                    raw => self.push_display(raw),
                }
            }
        }
        self.cells.resize(first + field.width(), Cell::Absent);
        lacks_nothing
    }

    fn push(&mut self, value: Value<'_>) {
        self.cells.push(match value {
            Value::Absent => Cell::Absent,
            Value::Flag(flag) => Cell::Flag(flag),
            Value::Integer(number) => Cell::Integer(number),
            Value::Decimal(number) => Cell::Decimal(number),
            Value::Date(date) => Cell::Date(date),
            Value::Unknown(value) => return self.push(*value),
            other => return self.push_display(other),
        });
    }

    fn push_display(&mut self, text: impl std::fmt::Display) {
        let start = self.text.len();
        // A `String` takes whatever it is given.
        let _ = write!(self.text, "{text}");
        self.cells.push(Cell::Text(start..self.text.len()));
    }

    fn push_text(&mut self, text: TextView<'_>) {
        let start = self.text.len();
        let ascii = Some(text.as_bytes()).filter(|x| text.code() == Code::Ascii && x.is_ascii());
        match ascii.map(std::str::from_utf8) {
            Some(Ok(ascii)) => self.text.push_str(ascii),
            _ => self.text.extend(text.chars()),
        }
        self.cells.push(Cell::Text(start..self.text.len()));
    }
}

/// Puts each field's padding in the columns from `length` on.
fn fill(node: &Node, bytes: &mut [u8], length: usize) {
    let layout = match &node.body {
        Body::Layout(layout) => layout,
        Body::Family(family) => {
            fill(&family.members[0].node, bytes, length);
            return family.choose(bytes).map_or((), |member| fill(&member.node, bytes, length));
        }
    };
    for Trail { field, index, .. } in Trail::all(None, layout) {
        let slot = field.element(index);
        let Range { start, end } = slot.range();
        match field.nested() {
            _ if end <= length || slot.place.in_word => {}
            Some(node) if length > start || !field.model.optional => {
                fill(node, &mut bytes[start..end], length.saturating_sub(start));
            }
            _ if field.model.optional && length <= start => slot.set_blank(bytes),
            _ => bytes[start.max(length)..end].fill(slot.pad()),
        }
    }
}
