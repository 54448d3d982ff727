//! Safe access to the host's files and terminal.
//!
//! Shared by the crates of this workspace. It is not part of the public interface.

mod hex;
#[cfg(feature = "tape")]
mod lock;
mod printable;
mod staged;
mod temporary;
pub mod typed;

pub use hex::Hex;
#[cfg(feature = "tape")]
pub use lock::{Access, Lock, LockError};
pub use printable::Printable;
pub use staged::StagedFile;
#[cfg(feature = "tape")]
pub(crate) use staged::sync_folder_of;
#[cfg(feature = "tape")]
pub(crate) use temporary::Renames;
pub use temporary::{Finished, Temporary, abandon, finished};

#[cfg(feature = "tape")]
pub use crate::tape::text_file::{
    AfterPiece, Line, LineFault, LineRemark, RecordLines, TextReader,
};
