//! The labelling standards and their levels, from `builtin/standards.toml`.
//!
//! `metka` turns this into `Standard` and `Level`. Labels, fields and formats are named here as in
//! `labels.toml`, and the compiler checks those names.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::model::Class;
use crate::syntax::At;
use crate::{Code, Error, Source};

/// The whole file.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Standards {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    /// The code in which `chars` are judged.
    code: String,
    /// The standards.
    pub standards: Vec<Standard>,
    /// Names for sets of labels that have the same fields.
    pub sets: BTreeMap<String, Vec<String>>,
    /// Levels 1 to 4.
    pub levels: Vec<Level>,
}

/// One standard. `metka::labels::Standard` documents the keys.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, clippy::struct_excessive_bools, reason = "a row of a table")]
pub struct Standard {
    pub name: String,
    pub variant: String,
    pub title: String,
    pub version: Option<char>,
    pub tolerated_versions: Vec<char>,
    chars: toml::Spanned<String>,
    pub record_formats: Vec<String>,
    pub min_block_length: Option<u32>,
    pub max_block_length: Option<u32>,
    pub block_sequence_indicator: bool,
    pub century: bool,
    pub further_volume_labels: bool,
    pub levels: bool,
}

/// One level. `metka::labels::Level` documents the keys.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "a row of a table")]
pub struct Level {
    pub variant: String,
    pub doc: String,
    pub several_files: bool,
    pub record_formats: Vec<String>,
    /// Fields by the set of labels. Its keys are the required labels.
    pub required: BTreeMap<String, Vec<String>>,
    /// Values by the set of labels and the field.
    pub defaults: BTreeMap<String, BTreeMap<String, String>>,
    /// Clauses by the standard and the topic.
    pub clauses: BTreeMap<String, BTreeMap<String, String>>,
}

impl Standards {
    /// Reads the built-in file.
    ///
    /// # Errors
    ///
    /// If it has a mistake.
    pub fn builtin() -> Result<Self, Error> {
        Source::new("standards.toml", include_str!("../builtin/standards.toml")).parse()
    }

    /// The bytes of a standard's "a" characters.
    ///
    /// # Errors
    ///
    /// If the class or the code is misspelt.
    pub fn class(&self, standard: &Standard) -> Result<Vec<u8>, Error> {
        let chars = At { value: standard.chars.get_ref().clone(), span: standard.chars.span() };
        let class = Class::listed(&standard.name, &chars)?;
        let code = Code::named(&self.code).ok_or_else(|| Error::new("unknown character code"))?;
        Ok((0..=u8::MAX).filter(|&byte| class.admits(code, byte)).collect())
    }
}
