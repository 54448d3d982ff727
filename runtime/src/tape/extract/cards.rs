//! Works out from the lengths of a file's blocks whether they hold punched cards.

/// The columns of a card.
pub(super) const CARD: usize = 80;

#[derive(Debug, Clone, Default)]
pub(super) struct Cards {
    /// The length of the first block that holds several cards, and how many blocks have it.
    full_length: Option<usize>,
    full: u64,
    /// The blocks that end within a card.
    odd: u64,
    /// The greatest length that divides every block.
    divisor: usize,
}

impl Cards {
    pub(super) fn add_block(&mut self, length: usize) {
        if !length.is_multiple_of(CARD) {
            self.odd += 1;
        } else if length > CARD {
            self.full += u64::from(*self.full_length.get_or_insert(length) == length);
        }
        let mut rest = length;
        while rest > 0 {
            (self.divisor, rest) = (rest, self.divisor % rest);
        }
    }

    /// Whether the blocks hold cards. A few other lengths are allowed as damage, unless a longer
    /// record length divides every block.
    pub(super) fn fit(&self) -> bool {
        self.full > 0 && (self.odd == 0 || (self.full >= 2 * self.odd && self.divisor < CARD))
    }
}
