use std::str::FromStr;

use encoding_rs::{DecoderResult, Encoding, UTF_8};
use serde::{Deserialize, Deserializer};
use yore::code_pages::{CP437, CP850, CP852};

use crate::name::{self, UnknownName};

/// The encoding of a text file on the host: DOS's `cp437`, `cp850` or `cp852`, or any name that the
/// WHATWG Encoding Standard has, such as `windows-1251`, `ibm866`, `koi8-r` or `utf-16le`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TextEncoding(Kind);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Whatwg(&'static Encoding),
    Dos(DosPage),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum DosPage {
    Cp437,
    Cp850,
    Cp852,
}

impl DosPage {
    const ALL: [Self; 3] = [Self::Cp437, Self::Cp850, Self::Cp852];

    fn name(self) -> &'static str {
        match self {
            Self::Cp437 => "cp437",
            Self::Cp850 => "cp850",
            Self::Cp852 => "cp852",
        }
    }

    fn decode(self, bytes: &[u8]) -> std::borrow::Cow<'_, str> {
        match self {
            Self::Cp437 => CP437.decode(bytes),
            Self::Cp850 => CP850.decode(bytes),
            Self::Cp852 => CP852.decode(bytes),
        }
    }
}

impl TextEncoding {
    pub(crate) const UTF_8: Self = Self::whatwg(UTF_8);

    pub(crate) const fn whatwg(encoding: &'static Encoding) -> Self {
        Self(Kind::Whatwg(encoding))
    }

    /// The encoding that a byte-order mark at the start of a file names, and the mark's length.
    pub(crate) fn of_mark(start: &[u8]) -> Option<(Self, usize)> {
        Encoding::for_bom(start).map(|(encoding, length)| (Self::whatwg(encoding), length))
    }

    pub(crate) fn name(self) -> &'static str {
        match self.0 {
            Kind::Whatwg(encoding) => encoding.name(),
            Kind::Dos(page) => page.name(),
        }
    }

    /// A decoder for text whose byte-order mark, if it has one, has been removed.
    pub(crate) fn decoder(self) -> TextDecoder {
        TextDecoder(match self.0 {
            Kind::Whatwg(encoding) => State::Whatwg(encoding.new_decoder_without_bom_handling()),
            Kind::Dos(page) => State::Dos(page),
        })
    }
}

pub(crate) struct TextDecoder(State);

enum State {
    Whatwg(encoding_rs::Decoder),
    Dos(DosPage),
}

impl TextDecoder {
    /// Decodes `bytes` into `text`, up to the first malformed sequence. Returns `false` if there is
    /// one.
    pub(crate) fn decode(&mut self, bytes: &[u8], text: &mut String, is_last: bool) -> bool {
        match &mut self.0 {
            State::Whatwg(decoder) => {
                let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
                text.reserve(room.unwrap_or(0));
                let (result, _) =
                    decoder.decode_to_string_without_replacement(bytes, text, is_last);
                result == DecoderResult::InputEmpty
            }
            State::Dos(page) => {
                text.push_str(&page.decode(bytes));
                true
            }
        }
    }
}

impl FromStr for TextEncoding {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        const EXAMPLES: [&str; 8] = [
            "utf-16le",
            "windows-1250",
            "windows-1251",
            "ibm866",
            "cp437",
            "koi8-r",
            "iso-8859-2",
            "...",
        ];
        let is_named = |page: &DosPage| {
            let number = page.name().trim_start_matches("cp");
            ["", "cp", "ibm"].iter().any(|prefix| name::matches(text, &format!("{prefix}{number}")))
        };
        let known = Encoding::for_label_no_replacement(text.as_bytes()).map(Kind::Whatwg);
        let known = known.or_else(|| DosPage::ALL.into_iter().find(is_named).map(Kind::Dos));
        known.map(Self).ok_or(UnknownName::new("encoding", |index| EXAMPLES.get(index).copied()))
    }
}

impl<'de> Deserialize<'de> for TextEncoding {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        name::deserialize(deserializer, "the name of an encoding")
    }
}
