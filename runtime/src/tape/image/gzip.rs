//! Random access to a gzip stream.
//!
//! Reading forward needs no extra space. Reading backward restarts the stream. After a few restarts
//! the unpacked bytes are kept in a temporary file, so that time stays linear.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::sync::{Arc, OnceLock};

use flate2::{Decompress, FlushDecompress, Status};

use super::object::Fault;
use super::offset::length_between;
use super::read_at::ReadAt;

const FREE_RESTARTS: u32 = 3;
const CHUNK: usize = 64 << 10;
const WINDOW_BITS: u8 = 15;

/// Whether these bytes start a gzip member (RFC 1952, 2.3.1).
pub(super) fn starts(bytes: [u8; 4]) -> bool {
    matches!(bytes, [0x1F, 0x8B, 8, ..0x20])
}

/// The fault and the unpacked length of a stream. They are set when any drive reaches its end.
pub(super) type Ending = Arc<OnceLock<(Option<Fault>, u64)>>;

#[derive(Debug)]
pub(crate) struct Gzip<S> {
    packed: S,
    input: Vec<u8>,
    /// The offset in `packed` of `input`, and how much of it has been used.
    input_offset: u64,
    used: usize,
    /// The decoder of the current gzip member, or `None` after the last member.
    member: Option<Decompress>,
    unpacked: u64,
    ending: Ending,
    restarts: u32,
    spool: Option<File>,
}

impl<S: ReadAt> Gzip<S> {
    pub(super) fn new(packed: S, ending: Ending) -> Self {
        Self {
            packed,
            input: Vec::new(),
            input_offset: 0,
            used: 0,
            member: Some(Decompress::new_gzip(WINDOW_BITS)),
            unpacked: 0,
            ending,
            restarts: 0,
            spool: None,
        }
    }

    pub(super) fn into_packed(self) -> S {
        self.packed
    }

    /// The fault met so far, if any.
    pub(super) fn fault(&self) -> Option<Fault> {
        self.ending.get()?.0
    }

    /// The unpacked length, if it is known by now.
    pub(super) fn length(&self) -> Option<u64> {
        Some(self.ending.get()?.1)
    }

    /// Reads to the end of the stream to verify its checksum, unless that was already done.
    pub(super) fn verify(&mut self) -> io::Result<Option<Fault>> {
        if self.ending.get().is_none() {
            self.read_at(u64::MAX, &mut [])?;
        }
        Ok(self.fault())
    }

    pub(super) fn read_at(&mut self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        if offset < self.unpacked {
            match &mut self.spool {
                Some(spool) => filled = spool.read_at(offset, buffer)?,
                None => self.restart()?,
            }
        }
        let mut passed = Vec::new();
        while self.unpacked < offset && self.member.is_some() {
            let gap = usize::try_from(offset - self.unpacked).unwrap_or(CHUNK);
            passed.resize(gap.min(CHUNK), 0);
            self.unpack(&mut passed)?;
        }
        while filled < buffer.len() && self.member.is_some() {
            filled += self.unpack(&mut buffer[filled..])?;
        }
        Ok(filled)
    }

    fn restart(&mut self) -> io::Result<()> {
        self.restarts += 1;
        if self.restarts > FREE_RESTARTS {
            self.spool = Some(tempfile::tempfile()?);
        }
        self.input.clear();
        (self.input_offset, self.used, self.unpacked) = (0, 0, 0);
        self.member = Some(Decompress::new_gzip(WINDOW_BITS));
        Ok(())
    }

    fn refill(&mut self) -> io::Result<()> {
        self.input_offset += self.used as u64;
        self.used = 0;
        self.input.resize(CHUNK, 0);
        let count = self.packed.read_at(self.input_offset, &mut self.input)?;
        self.input.truncate(count);
        Ok(())
    }

    /// Decompresses one piece. Unlike flate2's readers, it keeps the bytes decompressed just before
    /// an error.
    fn unpack(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.used == self.input.len() {
            self.refill()?;
        }
        let Some(member) = &mut self.member else { return Ok(0) };
        let before = (member.total_in(), member.total_out());
        let status = member.decompress(&self.input[self.used..], buffer, FlushDecompress::None);
        let taken = length_between(before.0, member.total_in());
        let given = length_between(before.1, member.total_out());
        self.used += taken;
        self.unpacked += given as u64;
        if let Some(spool) = &mut self.spool {
            spool.seek(SeekFrom::End(0))?;
            spool.write_all(&buffer[..given])?;
        }
        let fault = match status {
            Ok(Status::StreamEnd) => {
                // Another member may follow. Anything else is padding, which gzip ignores too.
                if self.input.len() - self.used < 4 {
                    self.refill()?;
                }
                if self.input[self.used..].first_chunk().copied().is_some_and(starts) {
                    self.member = Some(Decompress::new_gzip(WINDOW_BITS));
                    return Ok(given);
                }
                None
            }
            Ok(_) if taken + given > 0 => return Ok(given),
            Ok(_) => Some(Fault::Cut),
            Err(_) => Some(Fault::Decompression),
        };
        self.member = None;
        self.ending.get_or_init(|| (fault, self.unpacked));
        Ok(given)
    }
}
