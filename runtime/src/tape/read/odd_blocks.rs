//! Blocks of format F that end within a record: damage, or a system's habit?
//!
//! Some systems write every block so, and some only the last. But where most blocks hold whole
//! records, one before the last that does not has lost or gained bytes.

use super::{File, Problem, ProblemKind};

#[derive(Debug, Default)]
pub(super) struct OddBlocks {
    whole: u64,
    /// The odd blocks that another block follows, and the places of the first of them.
    odd: u64,
    places: Vec<Problem>,
    /// The latest block, if it is odd and would be damage but for being the last.
    latest: Option<Problem>,
    /// The note for the first odd block.
    note: Option<Problem>,
}

impl OddBlocks {
    /// Takes a block that holds whole records.
    #[inline]
    pub(super) fn add_whole(&mut self) {
        self.whole += 1;
        if self.latest.is_some() {
            self.pass_latest();
        }
    }

    /// Takes a block of `length` bytes that ends with `left` bytes of a record. `place` puts a
    /// problem where the block is.
    pub(super) fn add_odd(
        &mut self,
        file: &File,
        (length, left): (usize, usize),
        place: impl Fn(ProblemKind, String) -> Problem,
    ) {
        self.pass_latest();
        let record = file.blocking.record_length;
        self.note.get_or_insert_with(|| {
            let message = format!(
                "a block ends with {left} bytes of a record of {record}, and they are kept; \
                 use --record-length or --format if the records are divided wrongly"
            );
            place(ProblemKind::NotAsDeclared, message)
        });
        // Where the record length is a guess, the first block may be a title.
        let may_be_title = file.header.record_length.is_none() && file.blocks == 1;
        // A block of the declared length has lost nothing.
        if !may_be_title
            && file.header.block_length.is_none_or(|declared| declared as usize != length)
        {
            let message = format!(
                "this block of {length} bytes ends within a record of {record}, though the others \
                 hold whole records, so it has lost or gained bytes; what it has is kept"
            );
            self.latest = Some(place(ProblemKind::BrokenRecord, message));
        }
    }

    fn pass_latest(&mut self) {
        let Some(problem) = self.latest.take() else { return };
        self.odd += 1;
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
        if (1..=self.whole).contains(&self.odd) { self.places } else { Vec::from_iter(self.note) }
    }
}
