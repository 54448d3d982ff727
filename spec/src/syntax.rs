//! The keys of a spec file, as written. The doc comments become the JSON Schema's descriptions.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::{Deref, Range};

use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use crate::Error;
use crate::model::{Numbering, Order, Sign};

/// Fixed layouts, described for Metka.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(title = "Metka spec"))]
#[serde(deny_unknown_fields)]
pub(crate) struct File {
    /// The version of the language: 1.
    #[serde(rename = "format")]
    _format: u32,
    /// What the file describes.
    pub(crate) doc: Option<String>,
    /// The character code of the layouts that name none. The default is ascii.
    pub(crate) code: Option<At<String>>,
    /// Named sets of characters, each written like "A-Z0-9 ".
    pub(crate) classes: Option<Table<At<String>>>,
    /// Named values that a field may have as its type.
    pub(crate) enums: Option<Table<Enum>>,
    /// Fields that several layouts share.
    pub(crate) groups: Option<Table<Group>>,
    /// Records of characters, and machine words.
    pub(crate) layouts: Option<Table<Layout>>,
    /// Layouts of one size, told apart by a tag.
    pub(crate) families: Option<Table<Family>>,
}

/// A record of characters (`length`), or one or more machine words (`word`).
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Layout {
    /// What the layout is.
    pub(crate) doc: Option<String>,
    /// The table or section that defines it.
    pub(crate) source: Option<String>,
    /// Its name in the source document, or a table of names by language.
    pub(crate) native: Option<Natives>,
    /// Characters in the record.
    pub(crate) length: Option<At<usize>>,
    /// Bits in a word: 8 to 64, in whole bytes.
    pub(crate) word: Option<At<usize>>,
    /// The number of words. The default is 1.
    pub(crate) words: Option<At<usize>>,
    /// How the source document counts the bits of a word.
    pub(crate) numbering: Option<At<Numbering>>,
    /// The byte order of words and binary numbers. The default is big.
    pub(crate) order: Option<Order>,
    /// The character code.
    pub(crate) code: Option<At<String>>,
    /// The name of the member that keeps the bits no field names, or false if they must be zero.
    pub(crate) rest: Option<At<Scalar>>,
    /// The fields.
    pub(crate) fields: Vec<At<Field>>,
}

/// Fields that layouts include with `{ group = "name" }`.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Group {
    /// The table or section that defines them.
    pub(crate) source: Option<String>,
    /// The fields.
    pub(crate) fields: Vec<At<Field>>,
}

/// A field, or the inclusion of a group.
#[derive(Deserialize, Default, PartialEq)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Field {
    /// An ASCII identifier. Constants, blanks and reserved fields need none.
    pub(crate) name: Option<At<String>>,
    /// What the field means.
    pub(crate) doc: Option<String>,
    /// The table or section that defines it, if that is not the layout's.
    pub(crate) source: Option<String>,
    /// Its name in the source document, or a table of names by language.
    pub(crate) native: Option<Natives>,
    /// Its columns in a record, from 1: "4-23".
    pub(crate) columns: Option<At<Scalar>>,
    /// Its bits in a word, as the source document counts: "58-50".
    pub(crate) bits: Option<At<Scalar>>,
    /// Its word, from 0, or a range of whole words.
    pub(crate) word: Option<At<Scalar>>,
    /// The length in bytes of text that runs on into the next word.
    pub(crate) length: Option<At<usize>>,
    /// bool, uint, int, text, decimal, zoned, packed, date, bytes, reserved, blank, or the name of
    /// an enum, layout or family.
    #[serde(rename = "type")]
    pub(crate) kind: Option<At<String>>,
    /// The one value that the field may hold.
    #[serde(rename = "const")]
    pub(crate) constant: Option<At<Scalar>>,
    /// Makes the field an array of this many equal elements.
    pub(crate) count: Option<At<usize>>,
    /// Whether all spaces mean that the value is absent.
    pub(crate) optional: Option<At<bool>>,
    /// The character code, if that is not the layout's.
    pub(crate) code: Option<At<String>>,
    /// The characters that text may hold: graphic (the default), any, or one of `classes`.
    pub(crate) class: Option<At<String>>,
    /// The characters that text may hold, written like "A-Z0-9 ".
    pub(crate) chars: Option<At<String>>,
    /// What fills the field: space or nul after text, zero or space before a number.
    pub(crate) pad: Option<At<Pad>>,
    /// Whether the number has a sign.
    pub(crate) signed: Option<At<bool>>,
    /// Where the sign is written.
    pub(crate) sign: Option<At<Sign>>,
    /// Implied decimal places.
    pub(crate) scale: Option<At<u8>>,
    /// Makes the number a Rust integer, which admits only the spelling that is written.
    pub(crate) plain: Option<At<bool>>,
    /// Whether an enum's number in a record is binary rather than decimal digits.
    pub(crate) binary: Option<At<bool>>,
    /// The byte order of a binary number in a record, if that is not the layout's.
    pub(crate) order: Option<At<Order>>,
    /// The characters for false and true in a record. The default is "01".
    pub(crate) marks: Option<At<String>>,
    /// Sub-fields, with their bits counted as in the word.
    pub(crate) fields: Option<At<Vec<At<Field>>>>,
    /// Includes the fields of this group. It stands alone.
    pub(crate) group: Option<At<String>>,
}

/// What fills a field.
#[derive(Deserialize, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Pad {
    Space,
    Zero,
    Nul,
}

/// Named values: all numbers, or all text.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Enum {
    /// What the values are.
    pub(crate) doc: Option<String>,
    /// The table or section that defines them.
    pub(crate) source: Option<String>,
    /// Its name in the source document, or a table of names by language.
    pub(crate) native: Option<Natives>,
    /// Whether an unknown value is kept. The default is to refuse it.
    pub(crate) open: Option<bool>,
    /// The values.
    pub(crate) values: Vec<Variant>,
}

/// One value of an enum.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Variant {
    /// An ASCII identifier.
    pub(crate) name: At<String>,
    /// The number or text that is stored.
    pub(crate) value: At<Scalar>,
    /// What it means.
    pub(crate) doc: Option<String>,
    /// Its name in the source document, or a table of names by language.
    pub(crate) native: Option<Natives>,
}

/// Layouts of one size, told apart by a tag.
#[derive(Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Family {
    /// What the layouts have in common.
    pub(crate) doc: Option<String>,
    /// The table or section that defines them.
    pub(crate) source: Option<String>,
    /// Its name in the source document, or a table of names by language.
    pub(crate) native: Option<Natives>,
    /// The field that chooses a member, or a list of such fields.
    pub(crate) tag: At<Names>,
    /// The layouts.
    pub(crate) members: Vec<At<String>>,
    /// Whether the bytes are kept when the tag is unknown. The default is true.
    pub(crate) open: Option<bool>,
}

/// A value and the place where it is written.
#[derive(Deserialize, Clone, PartialEq, Eq, PartialOrd, Ord)]
#[serde(transparent)]
pub(crate) struct At<T>(Spanned<T>);

impl<T> At<T> {
    pub(crate) fn new(value: Spanned<T>) -> Self {
        Self(value)
    }

    pub(crate) fn span(&self) -> Range<usize> {
        self.0.span()
    }

    pub(crate) fn error(&self, message: impl Into<String>) -> Error {
        Error::at(self.span(), message)
    }
}

impl<T> Deref for At<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.get_ref()
    }
}

pub(crate) type Table<T> = BTreeMap<At<String>, T>;

/// The entries of a table in the order of the file.
pub(crate) fn entries<T>(table: Option<&Table<T>>) -> Vec<(&At<String>, &T)> {
    let mut entries: Vec<_> = table.into_iter().flatten().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    entries
}

/// Deserializes an enum whose variant follows from the TOML type of the value. Serde's untagged
/// enums lose the places, and their errors do not say what was expected.
macro_rules! by_type {
    ($name:ident, $expecting:literal, $($method:item)*) => {
        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                struct ByType;
                impl<'de> Visitor<'de> for ByType {
                    type Value = $name;
                    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                        f.write_str($expecting)
                    }
                    $($method)*
                }
                deserializer.deserialize_any(ByType)
            }
        }
    };
}

#[derive(PartialEq)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(untagged))]
pub(crate) enum Scalar {
    Flag(bool),
    Number(u64),
    Text(String),
}

by_type! { Scalar, "a string or a whole number from 0",
    fn visit_bool<E>(self, flag: bool) -> Result<Scalar, E> {
        Ok(Scalar::Flag(flag))
    }
    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Scalar, E> {
        let negative = |_| E::invalid_value(de::Unexpected::Signed(number), &self);
        u64::try_from(number).map(Scalar::Number).map_err(negative)
    }
    fn visit_u64<E>(self, number: u64) -> Result<Scalar, E> {
        Ok(Scalar::Number(number))
    }
    fn visit_str<E>(self, text: &str) -> Result<Scalar, E> {
        Ok(Scalar::Text(text.to_owned()))
    }
}

#[derive(PartialEq)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(untagged))]
pub(crate) enum Natives {
    One(String),
    ByLanguage(Table<String>),
}

by_type! { Natives, "a name, or a table of names by language",
    fn visit_str<E>(self, name: &str) -> Result<Natives, E> {
        Ok(Natives::One(name.to_owned()))
    }
    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Natives, A::Error> {
        Table::deserialize(de::value::MapAccessDeserializer::new(map)).map(Natives::ByLanguage)
    }
}

#[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(untagged))]
pub(crate) enum Names {
    One(String),
    Several(Vec<String>),
}

by_type! { Names, "a name, or a list of names",
    fn visit_str<E>(self, name: &str) -> Result<Names, E> {
        Ok(Names::One(name.to_owned()))
    }
    fn visit_seq<A: SeqAccess<'de>>(self, names: A) -> Result<Names, A::Error> {
        Vec::deserialize(de::value::SeqAccessDeserializer::new(names)).map(Names::Several)
    }
}

#[cfg(feature = "schema")]
impl<T: schemars::JsonSchema> schemars::JsonSchema for At<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> std::borrow::Cow<'static, str> {
        T::schema_name()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        generator.subschema_for::<T>()
    }
}
