//! Plan files. `docs/plans.md` describes the keys.

use std::fmt;
use std::path::{Path, PathBuf};

use metka_spec::Source;
use serde::de::{self, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::builder::{Entry, Plan, Warnings};
use crate::host::{Printable, typed};
use crate::tape::drive::{Capacity, Density};
use crate::tape::write::quantity::{Quantity, Size};
use crate::tape::write::{Error, Generation, NewFile, NewSet, Padding, RecordFormat, TextEncoding};
use crate::{Code, Date, Level, Standard};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    #[serde(rename = "format")]
    _format: IgnoredAny,
    #[serde(default)]
    set: Set,
    #[serde(default)]
    defaults: Defaults,
    #[serde(default)]
    files: Vec<FileEntry>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[expect(clippy::struct_field_names, reason = "the names are the keys")]
struct Set {
    standard: Option<Standard>,
    level: Option<Level>,
    level_defaults: Option<bool>,
    code: Option<Code>,
    volume: Option<String>,
    owner: Option<String>,
    accessibility: Option<char>,
    volume_labels: Vec<String>,
    set_id: Option<String>,
    label_padding: Option<Padding>,
    sequence_indicator: Option<bool>,
    capacity: Option<Tape>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "a capacity is a number of bytes, such as 500000 or \"10MB\", or \
                 { metres = N, density = 8, 32 or 63 }"
)]
enum Tape {
    Bytes(TapeBytes),
    Reel(Reel),
}

/// A capacity in bytes, with a warning if it looks like a length in metres.
#[derive(Deserialize)]
#[serde(try_from = "Quantity")]
struct TapeBytes(u64, Option<String>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Reel {
    metres: Metres,
    density: Density,
    gap: Option<u32>,
}

#[derive(Deserialize)]
#[serde(try_from = "Quantity")]
struct Metres(u32);

impl TryFrom<Quantity> for TapeBytes {
    type Error = typed::NotANumber;

    fn try_from(quantity: Quantity) -> Result<Self, Self::Error> {
        let text = quantity.text();
        let bytes = typed::bytes(&text)?;
        let warning = text.trim().strip_suffix('m').map(|number| {
            format!("{text} is read as {bytes} bytes; for a reel, write {{ metres = {number}, density = 32 }}")
        });
        Ok(Self(bytes, warning))
    }
}

impl TryFrom<Quantity> for Metres {
    type Error = typed::NotANumber;

    fn try_from(quantity: Quantity) -> Result<Self, Self::Error> {
        typed::metres(&quantity.text()).map(Self)
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    path: Option<PathBuf>,
    name: Option<String>,
    encoding: Option<TextEncoding>,
    binary: Option<bool>,
    format: Option<RecordFormat>,
    record_length: Option<Size<usize>>,
    block_length: Option<Size<usize>>,
    blocked: Option<bool>,
    prefix: Option<Prefix>,
    padding: Option<Padding>,
    generation: Option<u32>,
    generation_version: Option<u32>,
    created: Option<TypedDate>,
    expires: Option<TypedDate>,
    accessibility: Option<char>,
    system_code: Option<String>,
    second_labels: Option<bool>,
    system_labels: Vec<String>,
    header_labels: Vec<UserLabel>,
    trailer_labels: Vec<UserLabel>,
}

/// The `[defaults]` table, which applies to every file.
#[derive(Default, Deserialize)]
#[serde(try_from = "File")]
struct Defaults(File);

/// One of `[[files]]`.
#[derive(Deserialize)]
#[serde(try_from = "File")]
struct FileEntry(PathBuf, File);

#[derive(Deserialize)]
#[serde(untagged, expecting = "a prefix is a string or an array of bytes")]
enum Prefix {
    Text(String),
    Bytes(Vec<u8>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct UserLabel {
    number: char,
    contents: String,
}

/// A date with or without quotes, and any warning about the way it was typed.
struct TypedDate(Date, Option<String>);

/// A key that is in the wrong table, or missing.
#[derive(Debug, thiserror::Error)]
enum KeyError {
    #[error("`path` and `name` belong under [[files]]")]
    NotADefault,
    #[error("missing key `path`")]
    MissingPath,
}

impl TryFrom<File> for Defaults {
    type Error = KeyError;

    fn try_from(file: File) -> Result<Self, Self::Error> {
        let is_general = file.path.is_none() && file.name.is_none();
        is_general.then_some(Self(file)).ok_or(KeyError::NotADefault)
    }
}

impl TryFrom<File> for FileEntry {
    type Error = KeyError;

    fn try_from(mut file: File) -> Result<Self, Self::Error> {
        Ok(Self(file.path.take().ok_or(KeyError::MissingPath)?, file))
    }
}

impl<'de> Deserialize<'de> for TypedDate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;

        impl<'de> Visitor<'de> for Either {
            type Value = TypedDate;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a date such as 1984-02-01")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<TypedDate, E> {
                text.parse()
                    .map(|date| TypedDate(date, typed::date_warning(text, date)))
                    .map_err(E::custom)
            }

            // The TOML library presents a bare date as a table of one string.
            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<TypedDate, A::Error> {
                let entry: Option<(String, String)> = map.next_entry()?;
                self.visit_str(&entry.unwrap_or_default().1)
            }
        }

        deserializer.deserialize_any(Either)
    }
}

impl Plan<'_> {
    /// Reads a plan file. The paths in it start from its folder.
    ///
    /// # Errors
    ///
    /// The file cannot be read or has a mistake.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let plan = Self::from_source(&Source::read(path)?, path.parent().unwrap_or(path))?;
        Ok(Self { origin: Some(path.to_owned()), ..plan })
    }

    /// Like [`read`](Self::read), for text that is already in memory.
    #[doc(hidden)]
    pub fn from_source(source: &Source, folder: &Path) -> Result<Self, Error> {
        parse(source, folder)
    }
}

fn parse<'a>(source: &Source, folder: &Path) -> Result<Plan<'a>, Error> {
    let Document { set, defaults: Defaults(defaults), files, .. } = source.parse()?;
    let all = [&defaults].into_iter().chain(files.iter().map(|FileEntry(_, file)| file));
    let dates = all.flat_map(|file| [("created", &file.created), ("expires", &file.expires)]);
    let dates = dates.filter_map(|(key, day)| Some((key, day.as_ref()?.1.as_ref()?)));
    let capacity = match &set.capacity {
        Some(Tape::Bytes(TapeBytes(_, Some(warning)))) => Some(("capacity", warning)),
        _ => None,
    };
    let waiting = capacity.into_iter().chain(dates).map(|(key, warning)| {
        format!("{}: {key} = {}", Printable(source.name()), Printable(warning))
    });
    let warnings = Warnings { waiting: waiting.collect(), listener: None };
    let entry = |FileEntry(path, file): FileEntry| Entry {
        path: folder.join(path),
        encoding: file.encoding,
        file: file.into(),
        stream: None,
    };
    Ok(Plan {
        set: set.into(),
        encoding: defaults.encoding,
        defaults: defaults.into(),
        entries: files.into_iter().map(entry).collect(),
        warnings,
        ..Plan::default()
    })
}

impl From<Set> for NewSet {
    fn from(set: Set) -> Self {
        Self {
            standard: set.standard,
            level: set.level,
            level_defaults: set.level_defaults,
            code: set.code,
            volume_id: set.volume,
            owner: set.owner,
            accessibility: set.accessibility,
            volume_labels: set.volume_labels,
            set_id: set.set_id,
            label_padding: set.label_padding,
            sequence_indicator: set.sequence_indicator,
            capacity: set.capacity.map(|tape| match tape {
                Tape::Bytes(TapeBytes(bytes, _)) => Capacity::bytes(bytes),
                Tape::Reel(Reel { metres, density, gap }) => {
                    Capacity::reel(metres.0, density, gap.unwrap_or(Capacity::USUAL_GAP))
                }
            }),
            ..Self::default()
        }
    }
}

impl From<File> for NewFile {
    fn from(file: File) -> Self {
        let labels = |labels: Vec<UserLabel>| {
            labels.into_iter().map(|label| (label.number, label.contents)).collect()
        };
        let generation =
            Generation::new(file.generation.unwrap_or(1), file.generation_version.unwrap_or(0));
        Self {
            name: file.name.unwrap_or_default(),
            format: file.format,
            record_length: file.record_length.map(|size| size.0),
            block_length: file.block_length.map(|size| size.0),
            blocked: file.blocked,
            prefix: file.prefix.map(|prefix| match prefix {
                Prefix::Text(text) => text.into_bytes(),
                Prefix::Bytes(bytes) => bytes,
            }),
            padding: file.padding,
            binary: file.binary,
            generation: file.generation.or(file.generation_version).and(Some(generation)),
            created: file.created.map(|day| day.0),
            expires: file.expires.map(|day| day.0),
            accessibility: file.accessibility,
            system_code: file.system_code,
            second_labels: file.second_labels,
            system_labels: file.system_labels,
            header_labels: labels(file.header_labels),
            trailer_labels: labels(file.trailer_labels),
        }
    }
}
