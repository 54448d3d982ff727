//! From data blocks to records.
//!
//! [`Blocking::parts`] says what each byte of one block is, and judges nothing. The reader joins
//! the parts into [`Piece`]s of records, so a record of any length passes through in the memory of
//! one block.

mod deblocker;
mod parts;

pub(crate) use deblocker::{Deblocker, Irregularity};
pub use deblocker::{Piece, Pieces};
pub use parts::{Blocking, Fill, Flaw, Part, PartKind, Parts};
