//! What every later release must keep: the files that users store, and the JSON that programs read.

#[path = "../common/mod.rs"]
mod common;
mod shapes;
mod stored;

use std::fs;
use std::path::Path;

use common::Scratch;

/// A scratch folder with the files that the first release wrote or read.
fn format_1() -> Scratch {
    let scratch = Scratch::new();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compatibility/format-1");
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        scratch.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    scratch
}
