//! Checks every column of a record at once.

/// Whether each byte lies in one of its column's `K` ranges, each given by its lowest byte and by
/// how far it reaches above that.
///
/// There is no branch, so the compiler does sixteen or more columns in an instruction.
#[inline(always)]
#[expect(clippy::inline_always, reason = "the tables are constants")]
pub fn in_ranges<const N: usize, const K: usize>(
    bytes: &[u8; N],
    lowest: [&[u8; N]; K],
    reach: [&[u8; N]; K],
) -> bool {
    let mut missed = 0;
    for (column, byte) in bytes.iter().enumerate() {
        let mut nearest = u8::MAX;
        for range in 0..K {
            let above = byte.wrapping_sub(lowest[range][column]);
            nearest = nearest.min(above.saturating_sub(reach[range][column]));
        }
        missed |= nearest;
    }
    missed == 0
}
