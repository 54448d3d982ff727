//! The part of the input text that is in memory, and its place in the whole input.

use std::io::Read;

use anyhow::{anyhow, ensure};
use metka::host::{AfterPiece, TextReader};
use metka_spec::Source;

/// How many bytes before the unread text are kept, so that an error can quote them.
const CONTEXT: usize = 1024;

/// DOS's editors end a file with it.
pub(super) const CTRL_Z: char = '\x1A';

pub(super) struct Window<'a> {
    pub(super) name: &'a str,
    /// `None` after the end of the input.
    reader: Option<TextReader<Box<dyn Read>>>,
    text: String,
    /// Where the unread part of `text` starts.
    at: usize,
    /// The line on which the unread part starts.
    pub(super) line: usize,
    /// How many characters of the first line of `text` have been dropped.
    dropped_columns: usize,
}

impl<'a> Window<'a> {
    pub(super) fn new(name: &'a str, input: Box<dyn Read>) -> Self {
        let reader = Some(TextReader::new(input));
        Self { name, reader, text: String::new(), at: 0, line: 1, dropped_columns: 0 }
    }

    pub(super) fn unread(&self) -> &str {
        &self.text[self.at..]
    }

    pub(super) fn advance(&mut self, length: usize) {
        self.line += line_ends(&self.unread()[..length]);
        self.at += length;
    }

    /// Reads until more than `length` bytes are unread, or the input ends. Returns `false` if it
    /// had ended before.
    pub(super) fn read_past(&mut self, length: usize) -> anyhow::Result<bool> {
        let (name, was_open) = (self.name, self.reader.is_some());
        self.drop_read_text();
        while self.unread().len() <= length
            && let Some(reader) = &mut self.reader
        {
            let after = reader.read_piece(&mut self.text);
            // An `io::Error` in the chain of causes would be reported as a failure to write.
            let after = after.map_err(|cause| anyhow!("cannot read {name}: {cause}"))?;
            ensure!(
                after != AfterPiece::Malformed,
                "{name}, line {}: the text is neither UTF-8 nor UTF-16; save the file as UTF-8",
                self.line + line_ends(self.unread())
            );
            if after == AfterPiece::End {
                self.reader = None;
                if let Some(text) = self.unread().trim_end().strip_suffix(CTRL_Z) {
                    self.text.truncate(self.at + text.trim_end_matches(CTRL_Z).len());
                }
            }
        }
        Ok(was_open)
    }

    fn drop_read_text(&mut self) {
        let length = self.text.floor_char_boundary(self.at.saturating_sub(CONTEXT));
        self.dropped_columns = match self.text[..length].rsplit_once('\n') {
            Some((_, last_line)) => last_line.chars().count(),
            None => self.dropped_columns + self.text[..length].chars().count(),
        };
        self.text.drain(..length);
        self.at -= length;
    }

    /// An error that points at this byte of the unread text.
    pub(super) fn error(&self, offset: usize, message: String) -> metka_spec::Error {
        let dropped = (self.line - 1 - line_ends(&self.text[..self.at]), self.dropped_columns);
        let mut at = self.at + offset;
        if at == self.text.len() && !self.text.ends_with('\n') {
            // Like `serde_json`, point at the last character if the input ends too early.
            at = self.text.floor_char_boundary(at.saturating_sub(1));
        }
        Source::excerpt(self.name, &self.text, dropped).error(at..at, message)
    }
}

fn line_ends(text: &str) -> usize {
    text.matches('\n').count()
}
