//! From data blocks to records.
//!
//! [`Blocking::parts`] classifies each byte of one block, and reports no problems. The reader joins
//! the parts into [`Piece`]s of records, so a record of any length needs only the memory of one
//! block.

mod deblocker;
mod parts;

pub(crate) use deblocker::{Deblocker, Irregularity};
pub use deblocker::{Piece, Pieces};
pub use parts::{Blocking, Fill, Flaw, Part, PartKind, Parts};
