//! Records to the rows of a table, without allocating for each.

use std::fmt::Write;
use std::ops::Range;

use metka_form::Unit;
use metka_spec::model::UNKNOWN;

use super::node::{Family, Member, Node};
use super::read::Held;
use super::walk::{Always, Element, Outer, Visitor, walk};
use super::{Error, Float, Raw, Value, short_record};
use crate::value::Hex;
use crate::{CalendarDate, Date, Decimal, FieldKind, TextView};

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
    WideInteger(u128),
    Float(Float),
    Date(Date),
    CalendarDate(CalendarDate),
    Text(Range<usize>),
}

impl Row {
    /// A value for each of the [columns](super::Codec::columns).
    ///
    /// Names and bytes are [`Value::Text`], as they display. So is what a field with an error held.
    /// An overlay that cannot be read is [`Value::Absent`].
    pub fn values(&self) -> impl ExactSizeIterator<Item = Value<'_>> {
        self.cells.iter().map(|cell| match cell {
            Cell::Absent => Value::Absent,
            Cell::Flag(flag) => Value::Flag(*flag),
            Cell::Integer(number) => Value::Integer(*number),
            Cell::Decimal(number) => Value::Decimal(*number),
            Cell::WideInteger(number) => Value::WideInteger(*number),
            Cell::Float(number) => Value::Float(*number),
            Cell::Date(date) => Value::Date(*date),
            Cell::CalendarDate(date) => Value::CalendarDate(*date),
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
        let lacks_nothing = if let Some(bytes) = record.get(..node.size) {
            self.add(node, bytes, None, record.len())
        } else {
            let mut padded = std::mem::take(&mut self.padded);
            padded.clear();
            padded.extend_from_slice(record);
            padded.resize(node.size, 0);
            short_record::fill(node, &mut padded, record.len());
            let lacks_nothing = self.add(node, &padded, None, record.len());
            self.padded = padded;
            lacks_nothing
        };
        if !lacks_nothing || record.len() > node.size {
            self.errors.push(Error::length(&node.name, node.size, record.len()));
        }
    }

    /// Adds the cells of a node, of which `length` bytes are real. Says whether those are enough.
    fn add<'n>(
        &mut self,
        node: &'n Node,
        bytes: &[u8],
        outer: Outer<'_, 'n>,
        length: usize,
    ) -> bool {
        let first = self.cells.len();
        let mut cells = Cells { row: self, bytes, length, lacks_nothing: true };
        let Ok(member) = walk(node, outer, &mut cells);
        let lacks_nothing = cells.lacks_nothing;
        // The member's cells are at the end, and each takes the place of its column.
        for column in member.iter().flat_map(|member| member.columns.iter().rev()) {
            self.cells.swap_remove(first + column);
        }
        lacks_nothing
    }

    fn push(&mut self, value: Value<'_>) {
        self.cells.push(match value {
            Value::Absent | Value::List => Cell::Absent,
            Value::Flag(flag) => Cell::Flag(flag),
            Value::Integer(number) => Cell::Integer(number),
            Value::Decimal(number) => Cell::Decimal(number),
            Value::WideInteger(number) => Cell::WideInteger(number),
            Value::Float(number) => Cell::Float(number),
            Value::Date(date) => Cell::Date(date),
            Value::CalendarDate(date) => Cell::CalendarDate(date),
            Value::Unknown(value) => return self.push(*value),
            Value::Text(_) | Value::Bytes(_) | Value::Variant { .. } | Value::Layout(_) => {
                return self.push_display(value);
            }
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
        match text.as_str() {
            Some(text) => self.text.push_str(text),
            None => self.text.extend(text.chars()),
        }
        self.cells.push(Cell::Text(start..self.text.len()));
    }
}

struct Cells<'a> {
    row: &'a mut Row,
    bytes: &'a [u8],
    /// How many of the bytes are real.
    length: usize,
    lacks_nothing: bool,
}

impl<'n> Visitor<'n> for Cells<'_> {
    type Stop = std::convert::Infallible;

    fn member(
        &mut self,
        node: &'n Node,
        family: &'n Family,
        outer: Outer<'_, 'n>,
    ) -> Always<Option<&'n Member>> {
        let Self { ref mut row, bytes, length, .. } = *self;
        let (first, member) = (row.cells.len(), family.choose(bytes));
        row.push_display(member.map_or(UNKNOWN, |member| &member.node.name));
        let keeps_bytes = family.open && member.is_none();
        row.cells.resize(first + node.width - usize::from(keeps_bytes), Cell::Absent);
        if keeps_bytes {
            row.push_display(Hex(&bytes[..length.min(bytes.len())]));
        } else if member.is_none() && !outer.is_some_and(Element::is_in_overlay) {
            row.errors.push(Element::of_tag(outer, family, bytes).unknown_tag(node, bytes));
        }
        Ok(member)
    }

    #[inline]
    fn element(&mut self, element: &Element<'_, 'n>) -> Always<()> {
        let Self { ref mut row, bytes, length, .. } = *self;
        let (field, slot) = (element.field, &*element.slot());
        let (first, held) = (row.cells.len(), field.read(slot, element.index, bytes));
        let is_cut = length < bytes.len() && length < slot.range().end;
        let may_be_cut = || {
            let kept = length.saturating_sub(slot.range().start);
            let is_text = field.kind == FieldKind::Text
                && slot.form.storage.unit == Unit::Characters
                && kept.is_multiple_of(slot.charset.unit());
            !slot.form.storage.in_word
                && (is_text
                    || matches!(field.kind, FieldKind::Blank | FieldKind::Reserved)
                    || matches!(held, Ok(Held::Nested(_) | Held::Value(Value::Absent))))
        };
        let is_lacking = is_cut && !may_be_cut();
        match held {
            _ if (is_lacking || held.is_err()) && element.is_in_overlay() => {}
            _ if is_lacking => {
                self.lacks_nothing = false;
                let kept = bytes.get(slot.range().start..length).filter(|kept| !kept.is_empty());
                if let Some(kept) = kept.filter(|_| field.nested.is_none() && field.width > 0) {
                    row.push_text(TextView::new(kept, slot.charset, slot.charset.space));
                }
            }
            Ok(Held::Nested(node)) => {
                let length =
                    if is_cut { length.saturating_sub(slot.range().start) } else { node.size };
                self.lacks_nothing &= row.add(
                    node,
                    slot.inner(bytes, &node.shape, &mut [0; 8]),
                    Some(element),
                    length,
                );
            }
            Ok(_) if field.width == 0 => {}
            Ok(Held::Text(text)) => row.push_text(text),
            Ok(Held::Bytes(bytes)) => row.push_display(Hex(bytes)),
            Ok(Held::Value(value)) => row.push(value),
            Err(cause) => {
                row.errors.push(element.read_error(&cause, bytes));
                match field.raw(slot, element.index, bytes) {
                    Raw::Text(text) => row.push_display(text),
                    raw => row.push_display(raw),
                }
            }
        }
        row.cells.resize(first + field.width, Cell::Absent);
        Ok(())
    }
}
