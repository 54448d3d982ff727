//! Decides whether format F blocks that end within a record are damaged.
//!
//! Some systems write every block like that, and some only the last block. But if most blocks hold
//! whole records, a partial block before the last one has lost or gained bytes.

use super::{File, Problem, ProblemKind};
use crate::tape::Hint;

#[derive(Debug, Default)]
pub(super) struct PartialBlocks {
    whole: u64,
    /// The number of partial blocks before the latest block, and a problem for each of the first
    /// ones.
    partial: u64,
    places: Vec<Problem>,
    /// The problem for the latest block, if it is partial. It counts only if another block follows.
    latest: Option<Problem>,
    /// The note for the first partial block.
    note: Option<Problem>,
}

impl PartialBlocks {
    /// Records a block that holds whole records.
    #[inline]
    pub(super) fn add_whole(&mut self) {
        self.whole += 1;
        if self.latest.is_some() {
            self.pass_latest();
        }
    }

    /// Records a block of `length` bytes that ends with `left` bytes of a record. `place` creates a
    /// problem at the block's offset.
    pub(super) fn add_partial(
        &mut self,
        file: &File,
        (length, left): (usize, usize),
        place: impl Fn(ProblemKind, String) -> Problem,
    ) {
        self.pass_latest();
        let record = file.blocking.record_length;
        self.note.get_or_insert_with(|| {
            let message = format!(
                "a block ends with {left} bytes of a record of {record}, and they are kept"
            );
            place(ProblemKind::NotAsDeclared, message).with_hint(Hint::Blocking)
        });
        // If the record length is a guess, the first block may be a title of another length.
        let may_be_title = file.header.record_length.is_none() && file.blocks == 1;
        // A block of the declared length has lost nothing.
        if !may_be_title
            && file.header.block_length.is_none_or(|declared| declared as usize != length)
        {
            let message = format!(
                "this block of {length} bytes ends within a record of {record}, though the others \
                 hold whole records, so it has lost or gained bytes; its bytes are kept"
            );
            self.latest = Some(place(ProblemKind::BrokenRecord, message));
        }
    }

    fn pass_latest(&mut self) {
        let Some(problem) = self.latest.take() else { return };
        self.partial += 1;
        let is_full = self.places.len() >= File::LOSSES_KEPT;
        match self.places.last_mut() {
            Some(last) if is_full && last.volume == problem.volume => {
                (last.end, last.count) = (problem.end, last.count + 1);
            }
            _ => self.places.push(problem),
        }
    }

    /// What to report once the file has ended.
    pub(super) fn finish(self) -> Vec<Problem> {
        if (1..=self.whole).contains(&self.partial) {
            self.places
        } else {
            Vec::from_iter(self.note)
        }
    }
}
