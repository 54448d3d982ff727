use crate::{Code, Standard};

/// What the caller can change to get past an error, a problem or a note.
///
/// Messages give only the cause. A program turns the hint into an instruction for its own users.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// If the file is a badly damaged image, declare its container with
    /// [`Image::container`](super::image::Image::container).
    Container,
    /// Raise [`Options::max_files`](super::read::Options::max_files).
    MaxFiles,
    /// Read with [`Options::past_end`](super::read::Options::past_end).
    PastEnd,
    /// Override the record format or the record length with
    /// [`Options::amend`](super::read::Options::amend).
    Blocking,
    /// Give a record length with [`Options::amend`](super::read::Options::amend).
    RecordLength,
    /// Give another record length, or format U to make each block a record.
    RecordLengthOrUndefined,
    /// If the guessed code is wrong, set [`Options::code`](super::read::Options::code).
    OtherCode,
    /// Read the text in this code.
    Code(Code),
    /// Extract in [`Mode::Text`](super::extract::Mode::Text).
    Text,
    /// Extract as text, in this code.
    TextIn(Code),
    /// Set the code, or extract as text.
    CodeOrText,
    /// Set another code, or extract in [`Mode::Data`](super::extract::Mode::Data).
    CodeOrData,
    /// Extract in [`Mode::Blocks`](super::extract::Mode::Blocks).
    Blocks,
    /// Extract in [`Mode::Jsonl`](super::extract::Mode::Jsonl).
    Jsonl,
    /// Give an [`Extraction::layout`](super::extract::Extraction::layout).
    Layout,
    /// Extract with [`Extraction::trim`](super::extract::Extraction::trim).
    Trim,
    /// Extract as text, with this record length.
    TextRecords(usize),
    /// Extract as data, with this record length.
    DataRecords(usize),
    /// Allow overwriting, with the `overwrite` option of the extraction, set or conversion.
    Overwrite,
    /// Extract the data after the closing marks first, and then allow overwriting.
    SaveOldData,
    /// Declare the owner's consent with [`NewSet::consent`](super::write::NewSet::consent).
    Consent,
    /// Create the set with [`NewSet::relabel`](super::write::NewSet::relabel).
    Relabel,
    /// Convert with [`Conversion::lossy`](super::write::Conversion::lossy).
    Lossy,
    /// If the file is text, set [`Plan::encoding`](super::write::Plan::encoding).
    Encoding,
    /// Record the file with [`NewFile::binary`](super::write::NewFile::binary).
    Binary,
    /// Set another [`NewSet::code`](super::write::NewSet::code), or record the file as binary.
    CodeOrBinary,
    /// Check the tape against this standard instead.
    Standard(Standard),
    /// Check each set separately, or certify the images as an archive.
    SeparateSets,
}
