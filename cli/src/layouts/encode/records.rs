//! Reads the records of a JSON text one at a time: one value, several in a row, or an array.

use std::io::Read;

use anyhow::{anyhow, ensure};
use serde::de::IgnoredAny;
use serde_json::Value;

use super::values;
use super::window::{CTRL_Z, Window};

pub(super) struct Records<'a> {
    window: Window<'a>,
    /// The most bytes that a record may have, as UTF-8.
    limit: usize,
    /// Whether the last record was an element of an array.
    is_in_array: bool,
}

impl<'a> Records<'a> {
    pub(super) fn new(name: &'a str, input: Box<dyn Read>, limit: usize) -> Self {
        Self { window: Window::new(name, input), limit, is_in_array: false }
    }

    /// The next record, with the line on which it starts.
    pub(super) fn next(&mut self) -> anyhow::Result<Option<(usize, Value)>> {
        if self.find_record()? { Ok(Some((self.window.line, self.record()?))) } else { Ok(None) }
    }

    /// Skips the brackets and commas before a record. Returns `false` at the end of the input.
    fn find_record(&mut self) -> anyhow::Result<bool> {
        if self.is_in_array {
            if self.take(',')? {
                ensure!(self.peek()? != Some(']'), self.malformed(0, "trailing comma"));
                return Ok(true);
            }
            ensure!(self.take_array_end()?, self.malformed(0, "expected `,` or `]`"));
            self.is_in_array = false;
        }
        while self.take('[')? {
            if !self.take_array_end()? {
                self.is_in_array = true;
                return Ok(true);
            }
        }
        Ok(self.peek()?.is_some())
    }

    fn take_array_end(&mut self) -> anyhow::Result<bool> {
        ensure!(self.peek()?.is_some(), self.malformed(0, "EOF while parsing a list"));
        self.take(']')
    }

    /// Skips the next character after blanks, if it is `wanted`.
    fn take(&mut self, wanted: char) -> anyhow::Result<bool> {
        let is_next = self.peek()? == Some(wanted);
        self.window.advance(if is_next { wanted.len_utf8() } else { 0 });
        Ok(is_next)
    }

    /// Skips blanks, and returns the character after them.
    fn peek(&mut self) -> anyhow::Result<Option<char>> {
        loop {
            let text = self.window.unread();
            self.window.advance(text.len() - text.trim_start_matches([' ', '\t', '\n']).len());
            if self.window.unread().starts_with(CTRL_Z) {
                // The window drops it if it ends the input.
                self.window.read_past(self.limit)?;
            }
            let next = self.window.unread().chars().next();
            if next.is_some() || !self.window.read_past(0)? {
                return Ok(next);
            }
        }
    }

    fn record(&mut self) -> anyhow::Result<Value> {
        // The text doubles for each try, so all the tries together take linear time.
        let length = loop {
            let available = self.window.unread().len();
            let length = value_length(self.window.unread());
            // A number at the end of the window may have more digits.
            if length.as_ref().is_ok_and(|&length| length < available)
                || available > self.limit
                || !self.window.read_past(self.limit.min(2 * available))?
            {
                break length;
            }
        };
        let text = self.window.unread();
        let length = length.map_err(|error| {
            // The full parser words a mistake better, and may find an earlier one.
            let error = values::parse(text).err().unwrap_or(error);
            let is_cut = error.is_eof() && text.len() > self.limit;
            if is_cut { self.too_large() } else { self.explain(&error) }
        })?;
        ensure!(length <= self.limit, self.too_large());
        let value = values::parse(&text[..length]).map_err(|error| self.explain(&error))?;
        self.window.advance(length);
        Ok(value)
    }

    fn too_large(&self) -> anyhow::Error {
        let (name, line, limit) = (self.window.name, self.window.line, self.limit >> 20);
        anyhow!(
            "{name}, line {line}: the record is larger than the limit of {limit} MiB; use --record-limit to raise it"
        )
    }

    /// Restates an error from parsing the unread text.
    fn explain(&self, error: &serde_json::Error) -> anyhow::Error {
        let text = self.window.unread();
        let line_start: usize =
            text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let at = text.floor_char_boundary(line_start + error.column().saturating_sub(1));
        let message = error.to_string();
        self.malformed(at, message.rsplit_once(" at line ").map_or(&message, |(start, _)| start))
    }

    /// Shows the place of a mistake, and names the slips that shells and word processors make.
    fn malformed(&self, at: usize, message: &str) -> anyhow::Error {
        let error = self.window.error(at, format!("the JSON is malformed: {message}"));
        anyhow!(match self.window.unread()[at..].chars().next() {
            Some('“' | '”' | '„' | '«' | '‘' | '’' | '\'') =>
                error.with_help("JSON takes only the plain double quote, \""),
            Some('\u{A0}' | '\u{202F}' | '\u{200B}' | '\u{FEFF}') => {
                error.with_help("this is a no-break or zero-width space; use a plain space")
            }
            _ => error,
        })
    }
}

/// The length of the value that starts `text`. Skipping a value needs no recursion.
fn value_length(text: &str) -> serde_json::Result<usize> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    values.next().transpose()?;
    Ok(values.byte_offset())
}
