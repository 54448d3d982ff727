//! Cuts a stream into records of a layout's size.

use std::io::{self, BufRead, Read};

const LINE_ENDS: [&[u8]; 2] = [b"\r\n", b"\n"];
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub(super) struct Records<R> {
    pub(super) input: R,
    pub(super) size: usize,
    /// For records that are lines, the space that fills a short one.
    pub(super) line_filler: Option<u8>,
    /// Where the next record starts.
    pub(super) offset: u64,
}

pub(super) struct Record {
    pub(super) offset: u64,
    /// Too few where the input is cut, and too many for a line that is too long.
    pub(super) bytes: Vec<u8>,
}

impl<R: BufRead> Records<R> {
    pub(super) fn next(&mut self, is_first: bool) -> io::Result<Option<Record>> {
        let (offset, mut bytes) = (self.offset, Vec::new());
        let Some(filler) = self.line_filler else {
            self.offset +=
                self.input.by_ref().take(self.size as u64).read_to_end(&mut bytes)? as u64;
            // A record that was typed or echoed brings a line end with it.
            let is_line_end =
                !is_first && bytes.len() < self.size && LINE_ENDS.contains(&bytes.as_slice());
            return Ok((!bytes.is_empty() && !is_line_end).then_some(Record { offset, bytes }));
        };
        let longest = BYTE_ORDER_MARK.len() + self.size + LINE_ENDS[0].len();
        let kept = self.input.by_ref().take(longest as u64).read_until(b'\n', &mut bytes)?;
        let is_cut = kept == longest && !bytes.ends_with(b"\n");
        let dropped = if is_cut { self.input.skip_until(b'\n')? } else { 0 };
        self.offset += (kept + dropped) as u64;
        let line = bytes.strip_prefix(BYTE_ORDER_MARK).filter(|_| offset == 0).unwrap_or(&bytes);
        let mut line =
            LINE_ENDS.iter().find_map(|end| line.strip_suffix(*end)).unwrap_or(line).to_vec();
        line.resize(line.len().max(self.size), filler);
        Ok((kept > 0).then_some(Record { offset, bytes: line }))
    }

    /// Whether a line ends where the next record would start.
    pub(super) fn at_line_end(&mut self) -> io::Result<bool> {
        let ahead = self.input.fill_buf()?;
        Ok(LINE_ENDS.iter().any(|end| ahead.starts_with(end) && ahead.len() > end.len()))
    }
}
