//! What is generated from the built-in specs and from the spec language.

use std::path::Path;

use metka_spec::Builtin;
use metka_spec::export::Export;

use super::{Generated, REFERENCE};

/// A page for each built-in spec, with its diagrams.
pub(super) fn pages() -> Vec<Generated> {
    let files = Builtin::ALL
        .iter()
        .flat_map(|builtin| Export::new(builtin.name(), &builtin.spec()).markdown());
    files.map(|file| (Path::new(REFERENCE).join(file.path), file.text)).collect()
}

pub(super) fn schema() -> Generated {
    (Path::new(REFERENCE).join("spec.schema.json"), metka_spec::json_schema())
}
