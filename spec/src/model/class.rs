//! Sets of characters.

use std::ops::RangeInclusive;

use metka_form::{Beyond, Text};

use crate::syntax::At;
use crate::{Code, Error};

/// The characters that text may hold.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Class {
    /// Every character of the code but the controls.
    Graphic,
    /// Those, and tabs and line ends.
    Lines,
    /// Any byte at all.
    Any,
    /// These characters.
    #[non_exhaustive]
    Listed {
        /// The class's name, or else the list as it was written.
        name: String,
        /// The characters.
        ranges: Vec<RangeInclusive<char>>,
    },
}

impl Class {
    /// Reads a list such as `A-Z0-9 `. A hyphen that is first or last stands for itself.
    pub(crate) fn listed(name: &str, chars: &At<String>) -> Result<Self, Error> {
        const MAX_LENGTH: usize = 256;

        let list: Vec<char> = chars.chars().take(MAX_LENGTH + 1).collect();
        if !(1..=MAX_LENGTH).contains(&list.len()) {
            return Err(chars.error(format!("a class lists 1 to {MAX_LENGTH} characters")));
        }
        let mut rest = list.as_slice();
        let mut ranges = Vec::new();
        while let [first, '-', last, after @ ..] | [first @ last, after @ ..] = rest {
            if first > last {
                return Err(chars
                    .error(format!("the range {first}-{last} runs backwards"))
                    .with_help("for a hyphen itself, put it first or last"));
            }
            ranges.push(*first..=*last);
            rest = after;
        }
        Ok(Self::Listed { name: name.to_owned(), ranges })
    }

    pub(crate) fn has(&self, character: char) -> bool {
        match self {
            Self::Any => true,
            Self::Graphic => !character.is_control(),
            Self::Lines => !character.is_control() || character.is_whitespace(),
            Self::Listed { ranges, .. } => ranges.iter().any(|range| range.contains(&character)),
        }
    }

    /// Whether a byte in this code is of the class.
    pub(crate) fn admits(&self, code: &Code, byte: u8) -> bool {
        let Some(character) = code.decode(byte) else { return *self == Self::Any };
        self.has(character) || (character == '¤' && code.encode('$') == Some(byte) && self.has('$'))
    }

    /// The codec of text of this class.
    pub(crate) fn codec(&self, code: &Code, nul_padded: bool) -> Text {
        let admits = |&byte: &u8| {
            (byte == 0 && nul_padded)
                || if code.is_single_byte() {
                    self.admits(code, byte)
                } else {
                    self.has(byte.into())
                }
        };
        let mut class = [0; 4];
        for byte in (0..=u8::MAX).filter(admits) {
            class[usize::from(byte / 64)] |= 1 << (byte % 64);
        }
        let beyond = match self {
            Self::Any => Beyond::Anything,
            Self::Graphic | Self::Lines => Beyond::Characters,
            Self::Listed { .. } => Beyond::Nothing,
        };
        Text { class, beyond }
    }
}
