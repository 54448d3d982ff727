//! Names from source documents.

/// A name in a source document.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Native {
    /// The language, if the spec gives one.
    pub language: Option<String>,
    /// The name as printed.
    pub name: String,
}
