//! Reads UTF-8 that arrives in pieces, such as the segments of a spanned record.

#[derive(Debug, Clone, Default)]
pub(crate) struct Utf8Stream {
    /// The first bytes of a character that the last piece did not complete.
    held: Vec<u8>,
}

impl Utf8Stream {
    /// Passes each run of characters to `sink`, and each byte that is part of none as an error.
    pub(crate) fn read(&mut self, piece: &[u8], mut sink: impl FnMut(Result<&str, u8>)) {
        let mut joined = std::mem::take(&mut self.held);
        let bytes = if joined.is_empty() {
            piece
        } else {
            joined.extend_from_slice(piece);
            &joined
        };
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            sink(Ok(chunk.valid()));
            let rest = chunk.invalid();
            let is_cut = str::from_utf8(rest).is_err_and(|error| error.error_len().is_none());
            if is_cut && chunks.peek().is_none() {
                self.held = rest.to_vec();
            } else {
                for &byte in rest {
                    sink(Err(byte));
                }
            }
        }
    }

    /// The first byte of the unfinished character, if there is one.
    #[inline]
    pub(crate) fn unfinished(&self) -> Option<u8> {
        self.held.first().copied()
    }

    /// Drops the unfinished character, and returns how many bytes it had.
    #[inline]
    pub(crate) fn drop_unfinished(&mut self) -> usize {
        self.held.drain(..).len()
    }
}
