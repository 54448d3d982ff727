//! Identifies the type of a file that is not a readable tape image.

use std::path::Path;

use super::Error;
use crate::tape::Hint;

const ARCHIVE: &str = "an archive; unpack it first";

/// Each row has an offset, the bytes at that offset, and a description of the file type.
const SIGNATURES: &[(usize, &[u8], &str)] = &[
    (257, b"ustar", "a tar archive; unpack it first"),
    (0, b"PK\x03\x04", "a zip archive; unpack it first"),
    (0, b"PK\x05\x06", "an empty zip archive"),
    (0, b"7z\xBC\xAF\x27\x1C", ARCHIVE),
    (0, b"Rar!\x1A\x07", ARCHIVE),
    (0, b"!<arch>\n", ARCHIVE),
    (0, b"\x1F\x8B\x08", "a gzip file that is corrupt or packed twice; unpack it first"),
    (0, b"\x1F\x9D", "a file packed by compress; unpack it first"),
    (0, b"BZh", "a bzip2 file; unpack it first"),
    (0, b"\xFD7zXZ\0", "an xz file; unpack it first"),
    (0, b"\x28\xB5\x2F\xFD", "a zstd file; unpack it first"),
    (0, b"\x7FELF", "an ELF program"),
    (0, b"MZ\x90\0", "a Windows program"),
    (0, b"%PDF-", "a PDF document"),
    (0, b"\x89PNG", "a PNG picture"),
    (0, b"\xFF\xD8\xFF", "a JPEG picture"),
    (0, b"SQLite format 3", "an SQLite database"),
    (0x8001, b"CD001", "a CD-ROM image"),
    (0, b"CKD_", "a Hercules disk image"),
    (2, b"\xC9\xD5\xD4\xD9\xF0\xF1", "a TSO XMIT file"),
    (0, b"000000500050", "a FakeTape image, a container that Metka does not read"),
    (0, b"\0\0\0\x50VOL1", "a tape image with big-endian lengths, which Metka does not read"),
];

/// Whether a block starts as the first labels of a volume do, in ASCII or EBCDIC.
pub(super) fn starts_like_label(block: &[u8]) -> bool {
    const TAGS: [&[u8]; 5] = [b"VOL1", b"HDR1", b"1VOL1", b"\xE5\xD6\xD3\xF1", b"\xC8\xC4\xD9\xF1"];
    TAGS.iter().any(|tag| block.starts_with(tag))
}

pub(super) fn by_signature(sample: &[u8]) -> Option<&'static str> {
    let holds = |offset: usize, bytes| sample.get(offset..).is_some_and(|at| at.starts_with(bytes));
    if let Some((.., kind)) = SIGNATURES.iter().find(|(offset, bytes, _)| holds(*offset, bytes)) {
        Some(kind)
    } else if starts_like_label(sample) {
        Some("a raw copy of a labelled tape, which has lost its block lengths and tape marks")
    } else if is_old_tar(sample) {
        Some(SIGNATURES[0].2)
    } else {
        None
    }
}

pub(super) fn by_content(sample: &[u8]) -> Option<&'static str> {
    let is_text = |byte: &u8| *byte >= b' ' || b"\t\n\x0C\r\x1A\x1B".contains(byte);
    if sample.iter().all(|&byte| byte == 0) {
        Some("nothing but zeros")
    } else if is_p7b(sample) {
        Some("a P7B image of a seven-track tape, a container that Metka does not read")
    } else if sample.iter().all(|&byte| byte == sample[0]) && !sample[0].is_ascii() {
        Some("one byte repeated")
    } else if sample.iter().all(is_text) || matches!(sample, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        Some("text")
    } else {
        None
    }
}

/// Detects a pre-POSIX tar header, which has no signature, by its octal checksum.
fn is_old_tar(sample: &[u8]) -> bool {
    let Some(header) = sample.first_chunk::<512>() else { return false };
    let field = &header[148..156];
    let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    let digits = str::from_utf8(field).unwrap_or_default().trim_matches([' ', '\0']);
    u32::from_str_radix(digits, 8) == Ok(sum(header) - sum(field) + sum(b"        "))
}

/// In P7B the top bit starts a record, and the other seven are a frame with its parity, which is
/// the same throughout a record.
fn is_p7b(sample: &[u8]) -> bool {
    let starts_record = |byte: u8| byte >= 0x80;
    let parity = |byte: u8| (byte & 0x7F).count_ones() % 2;
    let records = sample.iter().filter(|&&byte| starts_record(byte)).count();
    let changes =
        sample.array_windows().filter(|&&[a, b]| !starts_record(b) && parity(a) != parity(b));
    let zeros = sample.iter().filter(|&&byte| byte.trailing_zeros() == u8::BITS);
    sample.first().copied().is_some_and(starts_record)
        && records * 8 < sample.len()
        && (changes.count() + zeros.count()) * 50 < sample.len()
}

/// A file that is in none of the containers.
#[derive(Debug, Clone, Copy)]
pub(super) enum Foreign {
    /// A recognised type of file, with its description.
    Known(&'static str),
    /// Unrecognised binary data, which may be a badly damaged image.
    Unknown,
}

impl Foreign {
    pub(super) fn error(self, name: &Path) -> Error {
        let (looks_like, hint) = match self {
            Self::Known(description) => (description, None),
            Self::Unknown => ("other binary data", Some(Hint::Container)),
        };
        Error::Foreign { name: name.to_owned(), looks_like, hint }
    }
}
