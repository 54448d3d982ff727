//! Safe contact with the host's files and terminal.
//!
//! Shared by the crates of this workspace. It is not part of the public interface.

mod hex;
mod printable;
mod staged;

pub use hex::Hex;
pub use printable::Printable;
pub use staged::{ClosedFile, StagedFile};
