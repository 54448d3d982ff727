use serde::Deserialize;

use super::setting::InvalidSetting;
use super::{Error, quantity};
use crate::tape::image::MAX_BLOCK;

/// How blocks or labels are lengthened (GOST 7). Data is padded with `^` and labels with blanks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Padding {
    /// To at least this many bytes.
    Minimum(#[serde(deserialize_with = "quantity::bytes")] usize),
    /// To exactly this many bytes.
    Fixed(#[serde(deserialize_with = "quantity::bytes")] usize),
    /// To a whole number of machine words of this many bytes.
    Word(#[serde(deserialize_with = "quantity::bytes")] usize),
}

impl Padding {
    pub(super) fn validate(self) -> Result<(), Error> {
        let (Self::Minimum(bytes) | Self::Fixed(bytes) | Self::Word(bytes)) = self;
        if (1..MAX_BLOCK).contains(&bytes) {
            Ok(())
        } else {
            Err(InvalidSetting::PaddingLength(bytes).into())
        }
    }

    /// The length that `length` bytes are padded to.
    pub(super) fn applied_to(self, length: usize) -> usize {
        match self {
            Self::Minimum(least) | Self::Fixed(least) => length.max(least),
            Self::Word(word) => length.checked_next_multiple_of(word).unwrap_or(length),
        }
    }
}
