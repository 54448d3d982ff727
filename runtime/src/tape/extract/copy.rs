//! Writes one file's blocks in the form chosen for it.

use super::jsonl::JsonLines;
use super::lines::Lines;
use super::output::Output;
use super::table::Table;
use super::{Error, Extracted, Mode};
use crate::Code;
use crate::tape::Hint;
use crate::tape::deblock::Piece;
use crate::tape::read::{Block, File, Listing, Loss, Problem, ProblemKind, Reader};

pub(super) enum Form {
    Blocks,
    Data,
    Lines(Lines),
    JsonLines(JsonLines),
    Table(Box<Table>),
}

/// One file being written.
pub(super) struct FileCopy {
    number: u32,
    output: Output,
    form: Form,
    mode: Mode,
    code: Option<Code>,
    /// Whether a record has begun and not ended.
    is_open: bool,
    /// Where its text had to be altered.
    losses: Vec<Loss>,
    /// A problem with no message that holds the location of the last block, for later reports.
    last: Option<Problem>,
    /// The lengths of its shortest and its longest block.
    block_lengths: (usize, usize),
}

impl FileCopy {
    pub(super) fn new(
        number: u32,
        output: Output,
        form: Form,
        mode: Mode,
        code: Option<Code>,
    ) -> Self {
        Self {
            number,
            output,
            form,
            mode,
            code,
            is_open: false,
            losses: Vec::new(),
            last: None,
            block_lengths: (usize::MAX, 0),
        }
    }

    /// Whether it is written as text in `code`, and has a character that ASCII lacks.
    pub(super) fn goes_beyond_ascii_in(&self, code: Code) -> bool {
        let decoder = match &self.form {
            Form::Lines(lines) => lines.decoder(),
            Form::JsonLines(lines) => lines.decoder(),
            Form::Blocks | Form::Data | Form::Table(_) => return false,
        };
        self.code == Some(code) && !decoder.is_all_ascii()
    }

    pub(super) fn has_unequal_blocks(&self) -> bool {
        self.block_lengths.0 < self.block_lengths.1
    }

    pub(super) fn write(
        &mut self,
        block: Block,
        reader: &Reader,
        listing: &mut Listing<Extracted>,
    ) -> Result<(), Error> {
        let (shortest, longest) = self.block_lengths;
        self.block_lengths = (shortest.min(block.length), longest.max(block.length));
        match self.form {
            Form::Blocks => self.output.buffer.extend_from_slice(reader.block()),
            Form::Data => {
                for piece in reader.pieces().joined() {
                    self.output.buffer.extend_from_slice(piece.data);
                }
            }
            _ => {
                let last = match self.last.take() {
                    Some(last) if last.volume == reader.volume().index => last,
                    _ => Problem::new(ProblemKind::Undecodable, 0, "").on(reader.volume()),
                };
                self.last = Some(Problem { offset: block.offset, end: block.end, ..last });
                if let Form::Lines(lines) = &mut self.form {
                    // This is the most common form, so it has its own loop with no other work per
                    // record.
                    for piece in reader.pieces() {
                        self.is_open = !piece.ends_record;
                        lines.write(piece, &mut self.output)?;
                    }
                } else {
                    reader.pieces().try_for_each(|piece| self.write_piece(piece, listing))?;
                }
                self.report_unassigned(listing);
            }
        }
        self.output.drain()
    }

    fn report_unassigned(&mut self, listing: &mut Listing<Extracted>) {
        if let Form::Lines(lines) = &mut self.form
            && let (count @ 1.., Some(code)) = (lines.take_unassigned(), self.code)
        {
            let message =
                format!("{count} bytes of the block are not in the code {code} and became U+FFFD");
            let problem = Problem::new(ProblemKind::Undecodable, 0, message);
            self.report(problem.with_hint(Hint::CodeOrData), listing);
        }
    }

    #[inline]
    fn write_piece(
        &mut self,
        piece: Piece<'_>,
        listing: &mut Listing<Extracted>,
    ) -> Result<(), Error> {
        self.is_open = !piece.ends_record;
        match &mut self.form {
            Form::Blocks | Form::Data => {}
            Form::Lines(lines) => lines.write(piece, &mut self.output)?,
            Form::JsonLines(lines) => lines.write(piece, &mut self.output.buffer),
            Form::Table(table) => {
                let mut problems = Vec::new();
                table.write(piece, &mut self.output.buffer, &mut problems);
                for problem in problems {
                    self.report(problem, listing);
                }
            }
        }
        self.output.drain()
    }

    /// Reports a problem at the location of the last block.
    fn report(&mut self, problem: Problem, listing: &mut Listing<Extracted>) {
        let Some(Problem { volume, path, offset, end, .. }) = self.last.clone() else { return };
        let file = Some(self.number);
        let problem = Problem { volume, path, file, offset, end, ..problem };
        if problem.kind != ProblemKind::BadField {
            Loss::from(&problem).add_to(&mut self.losses);
        }
        listing.add_problem(&problem);
    }

    pub(super) fn finish(
        mut self,
        mut file: File,
        overwrite: bool,
        listing: &mut Listing<Extracted>,
    ) -> Result<Extracted, Error> {
        if self.is_open {
            self.write_piece(Piece::BROKEN_OFF, listing)?;
        }
        if let Form::Lines(lines) = &mut self.form {
            lines.end_character(&mut self.output);
        }
        self.report_unassigned(listing);
        self.losses.into_iter().for_each(|loss| file.add_loss(loss));
        let path = self.output.commit(file.header.created, overwrite)?;
        Ok(Extracted { file, path: Some(path), mode: Some(self.mode), code: self.code })
    }
}
