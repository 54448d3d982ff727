//! The block sequence indicator (BN, additional information 5).

use crate::Code;
use crate::tape::text::to_label_code;

/// Checks the digits that count a volume's blocks and marks. VOL1 has the digit 1.
#[derive(Debug)]
pub(super) struct Sequence {
    code: Code,
    /// The next expected digit, or `None` after lost data.
    due: Option<u8>,
    /// After an unexpected digit, the next digit to expect if a block is missing. Both digits are
    /// accepted.
    otherwise: Option<u8>,
}

impl Sequence {
    pub(super) fn new(code: Code) -> Self {
        Self { code, due: Some(b'1'), otherwise: None }
    }

    pub(super) fn pass_marks(&mut self, count: u64) {
        let later = |digit: u8| b'0' + (digit - b'0' + (count % 10) as u8) % 10;
        self.due = self.due.map(later);
        self.otherwise = self.otherwise.map(later);
    }

    pub(super) fn lose_count(&mut self) {
        (self.due, self.otherwise) = (None, None);
    }

    /// Counts a block, and returns a message if its indicator is wrong.
    pub(super) fn pass_block(&mut self, block: &[u8]) -> Option<String> {
        let found = block.first().map(|&byte| to_label_code(self.code, byte));
        let found = found.filter(u8::is_ascii_digit);
        let missed =
            self.due.filter(|_| found.is_none() || ![self.due, self.otherwise].contains(&found));
        (self.due, self.otherwise) =
            if missed.is_some() { (self.due, found) } else { (found, None) };
        self.pass_marks(1);
        let due = char::from(missed?);
        Some(match found.map(char::from) {
            Some(found) => {
                format!("the block sequence indicator is {found}, but {due} is expected")
            }
            None => format!("the block has no sequence indicator, but {due} is expected"),
        })
    }
}
