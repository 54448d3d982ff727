//! Records as lines of UTF-8.

use super::Error;
use super::contents::Contents;
use super::output::Output;
use crate::tape::deblock::Piece;
use crate::tape::text::Decoder;

#[derive(Debug)]
pub(super) struct Lines {
    decoder: Decoder,
    adds_line_ends: bool,
    trims: bool,
    /// The number of blanks held back. They are dropped if the record ends after them.
    blanks: u64,
    unassigned: usize,
}

impl Lines {
    pub(super) fn new(contents: Contents, trim: bool) -> Self {
        let adds_line_ends = !contents.holds_line_ends;
        let decoder = Decoder::new(contents.coding);
        Self { decoder, adds_line_ends, trims: trim && adds_line_ends, blanks: 0, unassigned: 0 }
    }

    #[inline]
    pub(super) fn write(&mut self, piece: Piece<'_>, out: &mut Output) -> Result<(), Error> {
        let mut data = piece.data;
        if self.trims {
            data = &data[..data.len() - self.decoder.trailing_blanks(data)];
            if !data.is_empty() {
                for _ in 0..std::mem::take(&mut self.blanks) {
                    out.buffer.push(b' ');
                    out.drain()?;
                }
            }
            let held = (piece.data.len() - data.len()) as u64;
            self.blanks = if piece.ends_record { 0 } else { self.blanks + held };
        }
        self.unassigned += self.decoder.decode(data, &mut out.buffer);
        if piece.ends_record && self.adds_line_ends {
            self.end_character(out);
            out.buffer.push(b'\n');
        } else if self.blanks > 0 {
            self.end_character(out);
        }
        Ok(())
    }

    /// Writes an unfinished character of UTF-8 as unassigned bytes.
    #[inline]
    pub(super) fn end_character(&mut self, out: &mut Output) {
        self.unassigned += self.decoder.end_character(&mut out.buffer);
    }

    pub(super) fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    /// How many bytes have become U+FFFD since this was last asked.
    pub(super) fn take_unassigned(&mut self) -> usize {
        std::mem::take(&mut self.unassigned)
    }
}
