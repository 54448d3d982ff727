//! The compression of HET blocks.

use flate2::{Compress, Compression, Decompress, FlushCompress, FlushDecompress};

use super::object::Fault;
use super::offset::length_between;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    Zlib,
    /// zlib with the flag of Bus-Tech devices, in an image that is otherwise AWS.
    BusTech,
    Bzip2,
}

impl Method {
    /// Whether `stream` starts with this method's signature.
    pub(super) fn starts(self, stream: &[u8]) -> bool {
        Self::by_signature(stream) == Some(if self == Self::BusTech { Self::Zlib } else { self })
    }

    /// Detects the method from the stream's signature, for a chunk whose header is lost.
    pub(super) fn by_signature(stream: &[u8]) -> Option<Self> {
        match *stream {
            [b'B', b'Z', b'h', ..] => Some(Self::Bzip2),
            // RFC 1950, 2.2
            [0x78, flags, ..] if u16::from_be_bytes([0x78, flags]).is_multiple_of(31) => {
                Some(Self::Zlib)
            }
            _ => None,
        }
    }
}

/// Decompresses blocks one after another into a reusable buffer.
#[derive(Debug, Default)]
pub(crate) struct Unpacker {
    zlib: Option<Decompress>,
    /// Only `..used` holds data. The rest stays initialised, so that it is zeroed only once.
    buffer: Vec<u8>,
    used: usize,
}

impl Unpacker {
    pub(crate) fn unpacked(&self) -> &[u8] {
        &self.buffer[..self.used]
    }

    pub(crate) fn truncate(&mut self, length: usize) {
        self.used = self.used.min(length);
    }

    /// Decompresses a block and appends it. After a fault, the bytes decompressed so far are kept.
    /// The buffer may hold at most `limit` bytes in total.
    pub(crate) fn unpack(&mut self, method: Method, packed: &[u8], limit: usize) -> Option<Fault> {
        let Self { zlib, buffer, used } = self;
        match method {
            Method::Zlib | Method::BusTech => {
                let zlib = zlib.get_or_insert_with(|| Decompress::new(true));
                zlib.reset(true);
                decompress(packed, buffer, used, limit, |input, output| {
                    let status = zlib.decompress(input, output, FlushDecompress::Finish).ok();
                    let ended = status.map(|status| status == flate2::Status::StreamEnd);
                    (ended, zlib.total_in(), zlib.total_out())
                })
            }
            Method::Bzip2 => {
                let mut bzip2 = bzip2::Decompress::new(false);
                decompress(packed, buffer, used, limit, |input, output| {
                    let status = bzip2.decompress(input, output).ok();
                    let ended = status.map(|status| status == bzip2::Status::StreamEnd);
                    (ended, bzip2.total_in(), bzip2.total_out())
                })
            }
        }
    }
}

/// Runs a decompressor. `step` returns whether the stream ended (`None` if it is corrupt), and the
/// total bytes read and written so far.
fn decompress(
    packed: &[u8],
    buffer: &mut Vec<u8>,
    used: &mut usize,
    limit: usize,
    mut step: impl FnMut(&[u8], &mut [u8]) -> (Option<bool>, u64, u64),
) -> Option<Fault> {
    const ROOM: usize = 66 << 10;
    let (start, mut taken) = (*used, 0);
    loop {
        // Allow one byte more than the limit, to detect a block that is too long.
        let room = (*used + ROOM.max(*used - start)).min(limit + 1);
        if buffer.len() < room {
            buffer.resize(room, 0);
        }
        let (ended, total_in, total_out) = step(&packed[taken..], &mut buffer[*used..room]);
        (taken, *used) = (length_between(0, total_in), start + length_between(0, total_out));
        match ended {
            _ if *used > limit => return Some(Fault::TooLong),
            Some(true) => return None,
            Some(false) if *used == room => {}
            Some(false) | None => return Some(Fault::Decompression),
        }
    }
}

/// Compresses blocks with zlib.
#[derive(Debug)]
pub(crate) struct Packer {
    zlib: Compress,
    buffer: Vec<u8>,
}

impl Packer {
    const LEVEL: u32 = 3;

    pub(crate) fn new() -> Self {
        Self { zlib: Compress::new(Compression::new(Self::LEVEL), true), buffer: Vec::new() }
    }

    /// Returns the bytes to store: compressed if that makes the block shorter, and otherwise
    /// unchanged.
    pub(crate) fn pack<'a>(&'a mut self, block: &'a [u8]) -> (&'a [u8], Option<Method>) {
        // With room for the worst case the stream always ends in one call.
        let room = block.len() + block.len() / 8 + 64;
        if self.buffer.len() < room {
            self.buffer.resize(room, 0);
        }
        self.zlib.reset();
        let status = self.zlib.compress(block, &mut self.buffer, FlushCompress::Finish);
        let length = length_between(0, self.zlib.total_out());
        match status {
            Ok(flate2::Status::StreamEnd) if length < block.len() => {
                (&self.buffer[..length], Some(Method::Zlib))
            }
            _ => (block, None),
        }
    }
}
