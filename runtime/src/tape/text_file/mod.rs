//! Reads the host's text files, in any common encoding and with any line ends.

mod encoding;
mod record_lines;
mod split;
mod text_reader;

pub use encoding::TextEncoding;
pub use record_lines::{Line, LineFault, LineRemark, RecordLines};
pub use text_reader::{AfterPiece, TextReader};
