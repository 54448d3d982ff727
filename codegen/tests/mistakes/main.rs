//! Each mistake gives one compile error, in the right place.

use std::fs;
use std::path::Path;

const CASES: &str = "tests/mistakes/cases";

#[test]
fn mistakes_are_explained() {
    // Spec files are found from the manifest, and trybuild makes its own.
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/metka-codegen");
    fs::create_dir_all(&project).unwrap();
    for spec in ["forward.toml", "overlap.toml", "unit.toml"] {
        fs::copy(Path::new(CASES).join(spec), project.join(spec)).unwrap();
    }
    trybuild::TestCases::new().compile_fail(format!("{CASES}/*.rs"));
}
