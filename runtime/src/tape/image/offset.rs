//! Arithmetic on offsets in an image.

/// The distance between two offsets, as a length in memory. It saturates in both directions.
pub(crate) fn length_between(from: u64, to: u64) -> usize {
    usize::try_from(to.saturating_sub(from)).unwrap_or(usize::MAX)
}
