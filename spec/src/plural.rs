//! Counts with their nouns, for messages and pages.

use std::fmt::Display;

/// `1 word`, `4 words`.
pub fn counted<N: Copy + Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    format!("{count} {noun}{}", if count == N::from(1) { "" } else { "s" })
}
