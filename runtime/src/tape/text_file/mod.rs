//! Text files of the host, as people and their editors save them.

mod encoding;
mod record_lines;
mod split;

pub use encoding::TextEncoding;
pub use record_lines::{Line, LineFault, LineRemark, RecordLines};
