//! Text files as people and their editors save them.

use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use serde::de::DeserializeOwned;
use toml::de::{DeTable, Deserializer};

use crate::Error;

/// The text of a typed file, with the name that its errors cite.
///
/// UTF-8 and UTF-16, a byte-order mark, any kind of line end and a final Ctrl-Z all give the same text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
    /// In an excerpt, the number of lines before the text, and of characters before it on its line.
    pub(crate) before: (usize, usize),
}

impl Source {
    /// The most bytes that a typed file may have.
    pub const MAX_SIZE: usize = 4 << 20;

    /// Takes text that is already in memory.
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        // DOS's editors end a file with Ctrl-Z.
        let text =
            text.trim_end().strip_suffix('\x1A').map_or(text, |it| it.trim_end_matches('\x1A'));
        let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
        Self { name: name.into(), text, before: (0, 0) }
    }

    /// Takes a part of a longer text as it is. `before` counts the lines before the part, and the
    /// characters before it on its first line, so that errors cite places in the whole text.
    #[doc(hidden)]
    pub fn excerpt(name: &str, text: &str, before: (usize, usize)) -> Self {
        Self { name: name.to_owned(), text: text.to_owned(), before }
    }

    /// Reads a file.
    ///
    /// # Errors
    ///
    /// As [`Source::from_reader`], or if the file cannot be opened.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|cause| unreadable(&name, &cause))?;
        Self::from_reader(name, file)
    }

    /// Reads a stream to its end.
    ///
    /// # Errors
    ///
    /// If reading fails, or the stream is longer than [`Source::MAX_SIZE`], or is neither UTF-8
    /// nor UTF-16.
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> Result<Self, Error> {
        let name = name.into();
        let mut bytes = Vec::new();
        let read = reader.take(Self::MAX_SIZE as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|cause| unreadable(&name, &cause))?;
        if bytes.len() > Self::MAX_SIZE {
            let limit = Self::MAX_SIZE >> 20;
            return Err(Error::new(format!("{name} is larger than the limit of {limit} MiB")));
        }
        match decode(&bytes) {
            Ok(text) => Ok(Self::new(name, &text)),
            Err(sound) => {
                let line = Self::new("", &sound).line(usize::MAX);
                Err(Error::new(format!(
                    "{name}, line {line}: the text is neither UTF-8 nor UTF-16"
                ))
                .with_help("save the file as UTF-8"))
            }
        }
    }

    /// The name of the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, without a byte-order mark and with `\n` ending its lines.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Parses the text as TOML that says `format = 1` at its top.
    ///
    /// `T` is given the `format` key too.
    ///
    /// # Errors
    ///
    /// If the text is not TOML, is of another format, or does not fit `T`.
    #[doc(hidden)]
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Error> {
        T::deserialize(Deserializer::from(self.table()?)).map_err(|error| self.locate(&error))
    }

    fn locate(&self, error: &toml::de::Error) -> Error {
        Error::from_toml(error).in_source(self)
    }

    /// The keys of the text, which must be TOML that says `format = 1`.
    pub(crate) fn table(&self) -> Result<toml::Spanned<DeTable<'_>>, Error> {
        let table =
            DeTable::parse(&self.text).map_err(|error| self.explain(self.locate(&error)))?;
        let Some(format) = table.get_ref().get("format") else {
            return Err(self
                .error(0..0, "the file does not say its format")
                .with_help("make `format = 1` the first line"));
        };
        if format.get_ref().as_integer().is_none_or(|number| number.as_str() != "1") {
            let help = if format.get_ref().is_integer() {
                "a file of a later format needs a later release"
            } else {
                "write the number alone, without quotes"
            };
            let error = self.error(format.span(), "this release of Metka reads only `format = 1`");
            return Err(error.with_help(help));
        }
        Ok(table)
    }

    /// An error that points at these bytes of the text.
    #[doc(hidden)]
    pub fn error(&self, span: Range<usize>, message: impl Into<String>) -> Error {
        Error::at(span, message).in_source(self)
    }

    pub(crate) fn line(&self, offset: usize) -> usize {
        self.before.0 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
    }

    /// Names the look-alike characters that word processors put in, which are hard to see.
    fn explain(&self, error: Error) -> Error {
        let line = error.line().and_then(|line| self.text.lines().nth(line - 1)).unwrap_or("");
        if line.contains(['“', '”', '„', '‘', '’']) {
            error.with_help("this line has typographic quotes; TOML takes only \" and '")
        } else if line.contains(['\u{A0}', '\u{202F}', '\u{200B}', '\u{FEFF}']) {
            error.with_help("this line has a no-break or zero-width space; use a plain space")
        } else {
            error
        }
    }
}

fn unreadable(name: &str, cause: &std::io::Error) -> Error {
    Error::new(format!("cannot read {name}: {cause}"))
}

/// The text, or else the part of it that comes before the first invalid byte.
fn decode(bytes: &[u8]) -> Result<String, String> {
    // Without a mark, UTF-16 shows by the zero half of its first character, which is ASCII.
    let unit = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => u16::from_be_bytes,
        _ => {
            let sound = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()).to_owned();
            return if sound.len() == bytes.len() { Ok(sound) } else { Err(sound) };
        }
    };
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) if character != '\0' => text.push(character),
            _ => return Err(text),
        }
    }
    if odd.is_empty() { Ok(text) } else { Err(text) }
}
