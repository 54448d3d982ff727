use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};

use crate::Code;
use crate::tape::Dialect;
use crate::tape::image::Container;
use crate::tape::text::{Coding, Decoder};

/// One reel of a set.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Volume {
    /// Its place in reading order, from 0.
    #[serde(skip)]
    pub index: usize,
    /// Its image.
    #[serde(serialize_with = "lossy_path")]
    pub path: PathBuf,
    /// The image's container.
    pub container: Container,
    /// The family of its labels, or `None` if it is unlabelled.
    pub dialect: Option<Dialect>,
    /// VOL1's volume identifier.
    pub id: Option<String>,
    /// VOL1's owner.
    pub owner: Option<String>,
    /// VOL1's version of the labelling standard, unless it is blank.
    pub version: Option<char>,
    /// VOL1's restriction on access, unless it is blank.
    pub accessibility: Option<char>,
    /// The code of its labels, or on an unlabelled tape the one that its first block suggests.
    pub code: Code,
    /// Whether each block has a block sequence indicator before it (BN 1.2.28).
    pub sequence_indicator: bool,
    /// The labels after VOL1, known once the volume has been read.
    pub user_labels: Vec<String>,
    /// The code of its text, as far as it is known.
    #[serde(skip)]
    pub(crate) coding: Coding,
}

impl Volume {
    /// Reads bytes from this volume as text, with U+FFFD for each that its code does not assign.
    pub fn text(&self, bytes: &[u8]) -> String {
        Decoder::lossy(self.coding, bytes)
    }
}

/// Serializes a path lossily, so that a path that is not Unicode does not fail the whole JSON
/// report.
pub(crate) fn lossy_path<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}
