//! Names and documentation.

use std::ops::Range;

use crate::Native;

/// The names and documentation of anything that has them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct About {
    /// An ASCII identifier.
    pub name: String,
    /// What it is.
    pub doc: Option<String>,
    /// The table or section that defines it. A field has its layout's unless it cites another.
    pub source: Option<String>,
    /// Its names in the source documents.
    pub natives: Vec<Native>,
    /// Where it is declared, for errors.
    pub span: Range<usize>,
}
