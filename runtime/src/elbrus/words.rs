//! Every word of the document, generated from the built-in spec `elbrus`.
//!
//! ```
//! use metka::Layout;
//! use metka::elbrus::words::DeviceEntry;
//!
//! let word = 0x0C0A_0703_5281_0207_u64.to_be_bytes();
//! let DeviceEntry::TapeEntry(unit) = DeviceEntry::from_bytes(&word)? else { panic!() };
//! assert_eq!((unit.process, unit.logical_number), (5, 7));
//! assert_eq!((unit.address.channel, unit.address.controller, unit.address.unit), (5, 2, 8));
//! # Ok::<(), metka::Error>(())
//! ```

pub(super) use raw::{WORD, decode, encode, from_bytes, to_bytes};

metka_codegen::builtin_layouts!("elbrus");

mod raw {
    use crate::Layout;
    use crate::elbrus::{Error, ErrorKind};

    /// The bytes in a word.
    pub(in crate::elbrus) const WORD: usize = size_of::<u64>();

    pub(in crate::elbrus) fn decode<L: Layout>(bytes: &[u8]) -> Result<L, Error> {
        L::from_bytes(bytes).map_err(|error| Error::new(ErrorKind::Invalid, error))
    }

    /// Encodes a layout. All writes use this, so a value that is too large for its field is always
    /// refused.
    pub(in crate::elbrus) fn encode<L: Layout>(value: &L) -> Result<Vec<u8>, Error> {
        let bytes = value.to_bytes().map_err(|error| Error::new(ErrorKind::Invalid, error))?;
        Ok(bytes.as_ref().to_vec())
    }

    pub(in crate::elbrus) fn to_bytes(words: impl Iterator<Item = u64>) -> Vec<u8> {
        words.flat_map(u64::to_be_bytes).collect()
    }

    pub(in crate::elbrus) fn from_bytes(bytes: &[u8]) -> impl Iterator<Item = u64> {
        bytes.as_chunks().0.iter().copied().map(u64::from_be_bytes)
    }
}
