//! The reasons why an existing volume may not be written.

use std::path::Path;

use super::{Error, Protection};
use crate::host::LockError;
use crate::tape::Hint;
use crate::{Date, Standard};

/// The cause of an [`Error::Protected`].
#[derive(Debug, thiserror::Error)]
pub(super) enum Obstacle {
    #[error("the file exists")]
    FileExists,
    #[error("the file exists, and is not a tape image")]
    NotAnImage,
    #[error("the image exists")]
    ImageExists,
    #[error("the volume holds files")]
    HasFiles,
    #[error("the volume has no files, but may hold the remains of some")]
    HasRemains,
    #[error("{0} bytes lie beyond the closing marks, and may hold files")]
    OldData(u64),
    #[error("the next volume needs this name, but an unrelated file has it; move that file away")]
    NameTaken,
    #[error("files cannot be added to a damaged set (offset {offset}: {message})")]
    Damaged { offset: u64, message: String },
    #[error("the tape has no labels, so it has no file set to add to")]
    Unlabelled,
    #[error("the set continues on another volume; append to the last volume")]
    NotLastVolume,
    #[error("the volume has the accessibility \"{0}\"")]
    RestrictedVolume(char),
    #[error("file \"{name}\" has the accessibility \"{mark}\"")]
    RestrictedFile { name: String, mark: char },
    #[error("VOL1 {0}, and is kept (GOST 3.4)")]
    KeptLabel(LabelConflict),
    #[error("file {number} \"{name}\" never expires, so it may not be overwritten (GOST 3.5.7)")]
    NeverExpires { number: u32, name: String },
    #[error(
        "file {number} \"{name}\" expires only on {date}, so it may not be overwritten (GOST 3.5.7)"
    )]
    Unexpired { number: u32, name: String, date: Date },
    #[error("{}", LockError::InUse)]
    InUse,
}

/// How an existing VOL1 contradicts the settings.
#[derive(Debug, thiserror::Error)]
pub(super) enum LabelConflict {
    #[error("does not follow {}", .0.title())]
    Standard(Standard),
    #[error("names the volume \"{0}\"")]
    VolumeId(String),
    #[error("names another owner")]
    Owner,
    #[error("has another accessibility")]
    Accessibility,
}

impl Obstacle {
    /// The error for the image at `path`.
    pub(super) fn at(self, path: &Path) -> Error {
        let (protection, hint) = match self {
            Self::FileExists
            | Self::NotAnImage
            | Self::ImageExists
            | Self::HasFiles
            | Self::HasRemains => (Protection::Occupied, Some(Hint::Overwrite)),
            Self::OldData(_) => (Protection::Occupied, Some(Hint::SaveOldData)),
            Self::NameTaken => (Protection::Occupied, None),
            Self::Damaged { .. } | Self::Unlabelled | Self::NotLastVolume => {
                (Protection::NoEnd, None)
            }
            Self::RestrictedVolume(_) | Self::RestrictedFile { .. } => {
                (Protection::Accessibility, Some(Hint::Consent))
            }
            Self::KeptLabel(_) => (Protection::VolumeLabel, Some(Hint::Relabel)),
            Self::NeverExpires { .. } | Self::Unexpired { .. } => (Protection::Unexpired, None),
            Self::InUse => (Protection::InUse, None),
        };
        Error::Protected { path: path.to_owned(), protection, reason: self.to_string(), hint }
    }
}
