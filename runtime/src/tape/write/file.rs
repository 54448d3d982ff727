use super::{Padding, RecordFormat};
use crate::Date;
use crate::tape::read::Header;

/// A file to be written: its labels, and how its records lie in blocks.
///
/// The settings are validated together, when the file is started.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct NewFile {
    pub(super) name: String,
    pub(super) format: Option<RecordFormat>,
    pub(super) record_length: Option<usize>,
    pub(super) block_length: Option<usize>,
    pub(super) blocked: Option<bool>,
    pub(super) prefix: Option<Vec<u8>>,
    pub(super) padding: Option<Padding>,
    pub(super) binary: Option<bool>,
    pub(super) generation: Option<Generation>,
    pub(super) created: Option<Date>,
    pub(super) expires: Option<Date>,
    pub(super) accessibility: Option<char>,
    pub(super) system_code: Option<String>,
    pub(super) second_labels: Option<bool>,
    pub(super) system_labels: Vec<String>,
    pub(super) header_labels: Vec<(char, String)>,
    pub(super) trailer_labels: Vec<(char, String)>,
}

impl NewFile {
    /// A file with this identifier, in format D, or VB under IBM labels.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Sets the record format.
    pub fn format(self, format: RecordFormat) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets the record length as HDR2 counts it: that of every F record, of the longest D or V
    /// record with its four bytes of length, or of the longest S record without control words.
    ///
    /// Format F requires it. For the other formats, the default is the most that the format allows.
    pub fn record_length(self, bytes: usize) -> Self {
        Self { record_length: Some(bytes), ..self }
    }

    /// Sets the length of the longest block, with its prefix and padding. By default it is 2048, or
    /// 32760 under IBM labels, or more if one record needs more.
    pub fn block_length(self, bytes: usize) -> Self {
        Self { block_length: Some(bytes), ..self }
    }

    /// Says whether a block may hold several records or segments.
    pub fn blocked(self, blocked: bool) -> Self {
        Self { blocked: Some(blocked), ..self }
    }

    /// Starts every data block with these bytes (GOST 3.6.3).
    pub fn prefix(self, bytes: impl Into<Vec<u8>>) -> Self {
        Self { prefix: Some(bytes.into()), ..self }
    }

    /// Pads the data blocks (GOST 7).
    pub fn padding(self, padding: Padding) -> Self {
        Self { padding: Some(padding), ..self }
    }

    /// Says in HDR2 that the records are not lines of text, so that they are extracted end to end.
    pub fn binary(self, binary: bool) -> Self {
        Self { binary: Some(binary), ..self }
    }

    /// Sets the generation and its version.
    pub fn generation(self, generation: Generation) -> Self {
        Self { generation: Some(generation), ..self }
    }

    /// Sets the creation date. By default it is today.
    pub fn created(self, date: Date) -> Self {
        Self { created: Some(date), ..self }
    }

    /// Sets the first day on which the file may be overwritten. By default it may be overwritten at
    /// once.
    pub fn expires(self, date: Date) -> Self {
        Self { expires: Some(date), ..self }
    }

    /// Restricts access to the file.
    pub fn accessibility(self, mark: char) -> Self {
        Self { accessibility: Some(mark), ..self }
    }

    /// Names the system that writes the file.
    pub fn system_code(self, code: impl Into<String>) -> Self {
        Self { system_code: Some(code.into()), ..self }
    }

    /// Says whether HDR2, EOV2 and EOF2 are written. They can be omitted only for a file of format
    /// F with no prefix, and only at levels 1 and 2. Version 4 requires them, so there they are
    /// always written.
    pub fn second_labels(self, written: bool) -> Self {
        Self { second_labels: Some(written), ..self }
    }

    /// Adds the next of HDR3 to HDR9, which the trailers repeat.
    pub fn system_label(mut self, contents: impl Into<String>) -> Self {
        self.system_labels.push(contents.into());
        self
    }

    /// Adds a user header label, UHLa, to every section.
    pub fn header_label(mut self, number: char, contents: impl Into<String>) -> Self {
        self.header_labels.push((number, contents.into()));
        self
    }

    /// Adds a user trailer label, UTLa, to every section.
    pub fn trailer_label(mut self, number: char, contents: impl Into<String>) -> Self {
        self.trailer_labels.push((number, contents.into()));
        self
    }

    /// Takes from `other` whatever is not set here.
    pub(super) fn or(self, other: &Self) -> Self {
        fn list<T: Clone>(own: Vec<T>, other: &[T]) -> Vec<T> {
            if own.is_empty() { other.to_vec() } else { own }
        }
        Self {
            name: self.name,
            format: self.format.or(other.format),
            record_length: self.record_length.or(other.record_length),
            block_length: self.block_length.or(other.block_length),
            blocked: self.blocked.or(other.blocked),
            prefix: self.prefix.or_else(|| other.prefix.clone()),
            padding: self.padding.or(other.padding),
            binary: self.binary.or(other.binary),
            generation: self.generation.or(other.generation),
            created: self.created.or(other.created),
            expires: self.expires.or(other.expires),
            accessibility: self.accessibility.or(other.accessibility),
            system_code: self.system_code.or_else(|| other.system_code.clone()),
            second_labels: self.second_labels.or(other.second_labels),
            system_labels: list(self.system_labels, &other.system_labels),
            header_labels: list(self.header_labels, &other.header_labels),
            trailer_labels: list(self.trailer_labels, &other.trailer_labels),
        }
    }

    pub(super) fn has_second_labels(&self) -> bool {
        self.second_labels.unwrap_or(true)
    }
}

/// Which generation of a file this is, and which attempt at that generation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[must_use]
pub struct Generation {
    pub(super) number: u32,
    pub(super) version: u32,
}

impl Generation {
    /// Generation 1, version 0 (GOST 3.5.4, 3.5.5).
    pub const FIRST: Self = Self::new(1, 0);

    /// Generations count from 1, and their versions from 0.
    pub const fn new(number: u32, version: u32) -> Self {
        Self { number, version }
    }

    /// The generation of a file on a tape. If its labels give none, this is the first generation.
    pub fn of(header: &Header) -> Self {
        Self::new(header.generation.unwrap_or(1).max(1), header.generation_version.unwrap_or(0))
    }

    /// The next generation, whose versions start again from 0 (GOST 3.5.5).
    pub const fn next(self) -> Self {
        Self::new(self.number.saturating_add(1), 0)
    }

    /// The next version of this generation.
    pub const fn next_version(self) -> Self {
        Self::new(self.number, self.version.saturating_add(1))
    }
}
