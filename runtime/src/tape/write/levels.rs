//! Which labelling levels a set meets (GOST 8).

use super::labelling::Labelling;
use super::{Error, NewFile, RecordFormat};
use crate::labels::{self, Hdr1, Hdr2};
use crate::tape::Format;
use crate::tape::read::File;
use crate::tape::text::is_ebcdic;
use crate::{Clauses, Date, Field, Layout, Level, Standard};

/// The properties of the files so far that decide which levels the set meets.
#[derive(Debug, Clone)]
pub(super) struct Levels {
    standard: Standard,
    asked: Option<Level>,
    /// Whether the labels are in an ISO code. The standards with levels allow no other code.
    is_in_iso_code: bool,
    files: usize,
    /// Each format with the first file that has it.
    formats: Vec<(labels::RecordFormat, String)>,
    /// The first file with no HDR2.
    without_hdr2: Option<String>,
    /// Each empty field, the first file in which it is empty, and whether a level's default left it
    /// empty.
    empty_fields: Vec<(&'static Field, String, bool)>,
}

/// A requirement of a level that the set does not meet.
#[derive(Debug, thiserror::Error)]
enum Unmet<'a> {
    #[error("allows only one file in a set")]
    OneFile,
    #[error("does not allow format {}, which \"{file}\" has", format.value())]
    Format { format: labels::RecordFormat, file: &'a str },
    #[error("requires HDR2, which \"{file}\" lacks")]
    Hdr2 { file: &'a str },
    #[error(
        "requires HDR1's field \"{}\", which \"{file}\" leaves empty",
        field.name().replace('_', " ")
    )]
    Field { field: &'static Field, file: &'a str },
}

impl Unmet<'_> {
    fn clause(&self, clauses: Clauses) -> &'static str {
        match self {
            Self::OneFile => clauses.files,
            Self::Format { .. } => clauses.formats,
            Self::Hdr2 { .. } => clauses.labels,
            Self::Field { .. } => clauses.fields,
        }
    }
}

impl Levels {
    pub(super) fn new(labelling: &Labelling) -> Self {
        Self {
            standard: labelling.standard,
            asked: labelling.level,
            is_in_iso_code: !is_ebcdic(labelling.code),
            files: 0,
            formats: Vec::new(),
            without_hdr2: None,
            empty_fields: Vec::new(),
        }
    }

    pub(super) fn add(
        &mut self,
        labelling: &Labelling,
        file: &NewFile,
        format: RecordFormat,
        set_id: &str,
    ) {
        self.add_file(&file.name, format.kind(), file.has_second_labels());
        if set_id.trim().is_empty() {
            self.add_empty_field(&Hdr1::FILE_SET_ID, &file.name, !labelling.fills_set_id());
        }
        if file.created.map_or(!labelling.fills(&Hdr1::CREATED), Date::is_none) {
            self.add_empty_field(&Hdr1::CREATED, &file.name, file.created.is_none());
        }
    }

    pub(super) fn add_earlier(&mut self, file: &File) {
        let header = &file.header;
        let kind = match file.format {
            None | Some(Format::F) => labels::RecordFormat::Fixed,
            Some(Format::D) => labels::RecordFormat::Variable,
            Some(Format::S) => labels::RecordFormat::Spanned,
            Some(Format::U | Format::V) => labels::RecordFormat::Undefined,
        };
        self.add_file(&header.name, kind, file.format.is_some());
        self.files = self.files.max(file.number as usize);
        for (field, is_empty) in [
            (&Hdr1::FILE_ID, header.name.is_empty()),
            (&Hdr1::FILE_SET_ID, header.set_id.is_empty()),
            (&Hdr1::GENERATION_NUMBER, header.generation.is_none()),
            (&Hdr1::CREATED, header.created.is_none_or(Date::is_none)),
        ] {
            if is_empty {
                self.add_empty_field(field, &header.name, false);
            }
        }
    }

    fn add_file(&mut self, name: &str, kind: labels::RecordFormat, has_second_labels: bool) {
        self.files += 1;
        if self.formats.iter().all(|known| known.0 != kind) {
            self.formats.push((kind, name.to_owned()));
        }
        if !has_second_labels {
            self.without_hdr2.get_or_insert_with(|| name.to_owned());
        }
    }

    fn add_empty_field(&mut self, field: &'static Field, name: &str, by_default: bool) {
        if self.empty_fields.iter().all(|known| (known.0, known.2) != (field, by_default)) {
            self.empty_fields.push((field, name.to_owned(), by_default));
        }
    }

    /// Returns an error if the set does not meet the requested level.
    pub(super) fn verify(&self) -> Result<(), Error> {
        let Some(level) = self.asked else { return Ok(()) };
        let Some(unmet) = self.unmet_requirement(level, false) else { return Ok(()) };
        let reason = match level.clauses(self.standard) {
            Some(clauses) => {
                format!("{unmet} ({}, {})", self.standard.title(), unmet.clause(clauses))
            }
            None => unmet.to_string(),
        };
        let would_do =
            Level::ALL.iter().copied().find(|&it| self.unmet_requirement(it, true).is_none());
        Err(Error::Level { level, reason, would_do })
    }

    pub(super) fn met(&self) -> Vec<Level> {
        let has_levels = self.standard.has_levels() && self.is_in_iso_code && self.files > 0;
        let is_met = |&level: &Level| has_levels && self.unmet_requirement(level, false).is_none();
        Level::ALL.iter().copied().filter(is_met).collect()
    }

    /// The first requirement of `level` that the set does not meet. With `rewritten`, fields that
    /// are empty only by default are ignored, because writing for that level would fill them.
    fn unmet_requirement(&self, level: Level, rewritten: bool) -> Option<Unmet<'_>> {
        let format = self.formats.iter().find(|it| !level.record_formats().contains(&it.0));
        let without_hdr2 = self
            .without_hdr2
            .as_ref()
            .filter(|_| level.required_labels().contains(&Hdr2::DESCRIPTION));
        let empty_fields = self.empty_fields.iter().find(|(field, _, by_default)| {
            level.required_fields().contains(*field) && !(rewritten && *by_default)
        });
        if self.files > 1 && !level.allows_several_files() {
            Some(Unmet::OneFile)
        } else if let Some((format, file)) = format {
            Some(Unmet::Format { format: *format, file })
        } else if let Some(file) = without_hdr2 {
            Some(Unmet::Hdr2 { file })
        } else {
            empty_fields.map(|(field, file, _)| Unmet::Field { field, file })
        }
    }
}
