//! A sound input for each made-up message. The checksums are those of Python's `binascii` and `zlib`,
//! and of the procedure in RFC 1071.

pub(crate) const FILE: &[u8] =
    b"MK\x02PT\x015\xA2\xF2\x06NOk\x00caf\xE9\x00\xA0\x02N\x20\x01\x02Ys\x01zz\xFF\xE6\xAB";
pub(crate) const PACKET: &[u8] = b"\xC3\x09\x92\x3A\xAA\xBB\x07abc\x00\x09\x1A";
pub(crate) const SESSION: &[u8] = b"322\x01\x02\x02hi\x09\x03\x077\x080\xFF\x09\xF9\x02X";
pub(crate) const ORDERED: &[u8] = b"II\x02\x00\x07\x02a\x01\x00\xFF\xFFb\x00\x01\x02\x00";
/// The numbers are the examples in DWARF 5 (7.6) and in the Standard MIDI Files specification.
pub(crate) const NUMBERS: &[u8] = b"\x87\x00\xFF\x7E\xC0\x00\x02ff:\x00\x03one to xyz";
pub(crate) const TREE: &[u8] = b"\x02\x03\x00\x01\x01\x04\x02\x01\x08";
pub(crate) const TABLE: &[u8] = b"\x02\x03\x01\x16\x04abc k\0v\x08\x09";
