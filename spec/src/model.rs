//! What a valid description says, whether it came from a spec file or from a derive.
//!
//! Every place is a number of bits from the layout's start. Bits are counted through the bytes in
//! their stored order: from the most significant end of each byte, or in little-endian words from
//! the least significant. So a field of whole bytes lies at `start / 8`, and
//! [`Words::shift`] gives the place of a number within its word.

use std::ops::{Range, RangeInclusive};

use serde::Deserialize;

use crate::Code;
pub use crate::geometry::Place;
#[doc(hidden)]
pub use crate::stored::Stored;
pub use crate::whole::{Native, Spec};

/// What a name in a spec stands for.
#[derive(Debug, Clone, Copy)]
pub enum Item<'a> {
    /// A layout.
    Layout(&'a Layout),
    /// A family of layouts.
    Family(&'a Family),
    /// An enum.
    Enum(&'a Enum),
}

impl<'a> Item<'a> {
    /// Its names and documentation.
    pub fn about(self) -> &'a About {
        match self {
            Self::Layout(layout) => &layout.about,
            Self::Family(family) => &family.about,
            Self::Enum(choice) => &choice.about,
        }
    }
}

/// The names and documentation of anything that has them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct About {
    /// An ASCII identifier.
    pub name: String,
    /// What it is.
    pub doc: Option<String>,
    /// The table or section that defines it. A field has its layout's unless it cites another.
    pub source: Option<String>,
    /// Its names in the source documents.
    pub natives: Vec<Native>,
    /// Where it is declared, for errors.
    pub span: Range<usize>,
}

/// A record of characters, or one or more machine words.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Layout {
    /// Its names and documentation.
    pub about: About,
    /// Its size in bytes.
    pub size: usize,
    /// The shape of its words; `None` for a record.
    pub words: Option<Words>,
    /// The code of its characters, if the spec names one.
    pub code: Option<&'static Code>,
    /// Its fields as declared, each sub-field after its parent, then any [`Form::Rest`].
    pub fields: Vec<Field>,
}

/// The shape of a layout's words.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Words {
    /// Bits in a word.
    pub bits: usize,
    /// How the source document counts them.
    pub numbering: Numbering,
    /// How a word's bytes are stored.
    pub order: Order,
}

/// How the bits of a word are counted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Numbering {
    /// From 0 at the least significant end.
    Lsb0,
    /// From 1 at the least significant end.
    Lsb1,
    /// From 0 at the most significant end.
    Msb0,
    /// From 1 at the most significant end.
    Msb1,
}

/// The order of the bytes of a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Order {
    /// The most significant byte comes first.
    Big,
    /// The least significant byte comes first.
    Little,
}

/// A field, or an array of equal fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Field {
    /// Its names and documentation. A field without a name is given one, such as `reserved_2`.
    pub about: About,
    /// Its first bit.
    pub start: usize,
    /// Bits in the field, or in one element of an array.
    pub width: usize,
    /// The number of elements, if it is an array.
    pub count: Option<usize>,
    /// For a sub-field, the index of the field that it lies in.
    pub parent: Option<usize>,
    /// How its bits are read.
    pub form: Form,
    /// The one value that it may hold.
    pub constant: Option<Value>,
    /// Whether all spaces mean that it is absent.
    pub optional: bool,
    /// The code of its characters.
    pub code: &'static Code,
    /// Whether the field names that code itself.
    pub own_code: bool,
    /// The byte order of a binary number.
    pub order: Order,
    /// The character that fills text to the field's width.
    pub pad: char,
}

/// How a field's bits are read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Form {
    /// One bit.
    Flag,
    /// One of two characters: the one for false, then the one for true.
    Marks([char; 2]),
    /// A binary number.
    Unsigned,
    /// A binary number in two's complement.
    Signed,
    /// A number in decimal digits.
    Digits(Digits),
    /// Text.
    Text(Class),
    /// A date written `cyyddd`.
    Date,
    /// Bytes that are not interpreted.
    Bytes,
    /// Columns that must hold spaces.
    Blank,
    /// Columns or bits that have no meaning. What they hold is kept.
    Reserved,
    /// An enum, a layout or a family.
    #[non_exhaustive]
    Named {
        /// Its name.
        name: String,
        /// Whether an enum's number is binary rather than decimal digits.
        binary: bool,
    },
    /// The bits that no field names: an element for each word.
    #[non_exhaustive]
    Rest {
        /// Those bits, in place.
        masks: Vec<u64>,
        /// Whether they are kept. If not, they must be zero.
        kept: bool,
    },
}

/// How a decimal number is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Digits {
    /// How digits are stored.
    pub notation: Notation,
    /// Where the sign goes, if the number has one.
    pub sign: Option<Sign>,
    /// Whether spaces rather than zeros fill the field on the left.
    pub spaces: bool,
    /// Implied decimal places.
    pub scale: u8,
    /// Whether the value is a Rust integer, which has only the one spelling that is written.
    pub plain: bool,
}

/// How decimal digits are stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// A character to a digit.
    Decimal,
    /// A character to a digit, with the sign punched over one of them.
    Zoned,
    /// Two digits to a byte, then half a byte of sign.
    Packed,
}

/// Where a number's sign is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Sign {
    /// A minus comes first, and a plus is left out.
    Minus,
    /// A plus or a minus comes first.
    Leading,
    /// A plus or a minus comes last.
    Trailing,
}

/// The characters that text may hold.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Class {
    /// Every character of the code but the controls.
    Graphic,
    /// Any byte at all.
    Any,
    /// These characters.
    #[non_exhaustive]
    Listed {
        /// The class's name, or else the list as it was written.
        name: String,
        /// The characters.
        ranges: Vec<RangeInclusive<char>>,
    },
}

/// A constant, or the value of a variant.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Value {
    /// A number.
    Number(u64),
    /// Text, which is padded to the field's width.
    Text(String),
}

/// Named values: all numbers, or all text.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Enum {
    /// Its names and documentation.
    pub about: About,
    /// Its values. There is at least one.
    pub variants: Vec<Variant>,
    /// For an open enum, the bits of the widest unknown value that it keeps.
    pub unknown: Option<usize>,
}

/// One value of an enum.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Variant {
    /// Its names and documentation.
    pub about: About,
    /// How it is stored.
    pub value: Value,
}

/// Layouts of one size, told apart by tag fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Family {
    /// Its names and documentation.
    pub about: About,
    /// The fields that choose a member. Every member has them, in the same place.
    pub tags: Vec<String>,
    /// The names of its layouts. There is at least one.
    pub members: Vec<String>,
    /// Whether the bytes are kept when the tag is unknown. If not, that is an error.
    pub open: bool,
}

/// The variant in which an open enum or family keeps what it does not know.
pub const UNKNOWN: &str = "Unknown";

impl Field {
    /// Whether the field is a member of the layout's value. Sub-fields, constants, blanks and bits
    /// that must be zero are not.
    pub fn is_stored(&self) -> bool {
        self.parent.is_none()
            && self.constant.is_none()
            && !matches!(self.form, Form::Blank | Form::Rest { kept: false, .. })
    }

    /// The bytes of a field's text, padded to its width, if it fits and the code has it.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let length = self.width / 8;
        let padded = text.chars().chain(std::iter::repeat(self.pad)).take(length);
        padded
            .map(|c| self.code.encode(c))
            .collect::<Option<_>>()
            .filter(|_| text.chars().count() <= length)
    }

    /// Whether a byte may stand in the field's text.
    pub fn admits(&self, byte: u8) -> bool {
        match &self.form {
            Form::Text(class) => class.admits(self.code, byte) || (byte == 0 && self.pad == '\0'),
            _ => false,
        }
    }
}

impl Class {
    /// Whether a byte in this code is of the class.
    pub fn admits(&self, code: &Code, byte: u8) -> bool {
        match (self, code.decode(byte)) {
            (Self::Any, _) => true,
            (_, None) => false,
            (Self::Graphic, Some(character)) => !character.is_control(),
            (Self::Listed { ranges, .. }, Some(character)) => {
                let listed = |character| ranges.iter().any(|range| range.contains(&character));
                listed(character)
                    || (character == '¤' && code.encode('$') == Some(byte) && listed('$'))
            }
        }
    }
}

impl Digits {
    /// The most digits that a field of this many bytes holds.
    pub fn capacity(self, bytes: usize) -> usize {
        match (self.notation, self.sign) {
            (Notation::Packed, _) => 2 * bytes - 1,
            (Notation::Decimal, Some(Sign::Leading | Sign::Trailing)) => bytes - 1,
            _ => bytes,
        }
    }

    /// The bits of a binary number that holds any value of a field of this many bytes.
    pub fn bits(self, bytes: usize) -> usize {
        let largest = std::iter::repeat_n(9, self.capacity(bytes))
            .fold(0_u128, |number, nine| number.saturating_mul(10).saturating_add(nine));
        (u128::BITS - largest.leading_zeros()) as usize + usize::from(self.sign.is_some())
    }
}

impl Enum {
    /// Whether its values are text rather than numbers.
    pub fn is_text(&self) -> bool {
        matches!(self.variants[0].value, Value::Text(_))
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Text(text) => write!(f, "{text:?}"),
        }
    }
}
