//! A field, with its resolved form.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use metka_form::{Absent, Codec, Fill, Form, Role, Signature, Unit, ValueType};

use super::{About, Class, Enum, Value};
use crate::{Code, Error, counted};

/// A field, or an array of equal fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Field {
    /// Its names and documentation. A field without a name is given one, such as `reserved_2`.
    pub about: About,
    /// The bits that it covers. Only a split number, or a field of several words that leaves some
    /// of their bits out, has more than one range.
    pub ranges: Vec<Range<usize>>,
    /// The number of elements, if it is an array.
    pub count: Option<usize>,
    /// For a sub-field, the index of the field that it lies in.
    pub parent: Option<usize>,
    /// Its storage and its scalar codec.
    pub form: Form,
    /// What is made of the codec's value.
    pub content: Content,
    /// The one value that it may hold.
    pub constant: Option<Value>,
    /// Its value in a new record.
    pub default: Option<DefaultValue>,
    /// The characters that it may hold, if it is text.
    pub class: Class,
    /// The code of its characters.
    pub code: &'static Code,
    /// Whether the field names that code itself.
    pub own_code: bool,
}

/// What is made of the value that a field's codec gives.
#[derive(Debug, Clone)]
pub enum Content {
    /// It is the field's value.
    Scalar,
    /// It chooses a variant of this enum.
    Enum(Arc<Enum>),
    /// It is the layout or family of this name.
    Nested(String),
    /// In a derive, it is an enum, a layout or a family that only the compiler knows. The name is
    /// for messages.
    Rust(String),
    /// It is the bits that no field names: an element for each word.
    Rest {
        /// Those bits, in place.
        masks: Vec<u64>,
        /// Whether they are kept. If not, they must be zero.
        kept: bool,
    },
}

/// A default, which is known to fit its field.
#[derive(Debug, Clone, PartialEq)]
pub enum DefaultValue {
    /// True or false.
    Flag(bool),
    /// The digits of a number, and how many of them are decimal places.
    Number(i128, u8),
    /// A floating-point number.
    Float(f64),
    /// Text.
    Text(String),
    /// Bytes.
    Bytes(Vec<u8>),
    /// A year, a month and a day.
    Date(u16, u8, u8),
    /// The name of a variant.
    Variant(String),
}

/// A constant as it is stored.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Stored {
    /// The bits of a binary number.
    Number(u64),
    /// Bytes that fill the field.
    Bytes(Vec<u8>),
}

impl Field {
    /// The bits from the field's first to its last.
    pub fn extent(&self) -> Range<usize> {
        let ranges = || self.ranges.iter();
        ranges().map(|x| x.start).min().unwrap_or(0)..ranges().map(|x| x.end).max().unwrap_or(0)
    }

    /// The bits in the field, or in one element of an array.
    pub fn width(&self) -> usize {
        self.form.storage.width * self.form.storage.words
    }

    /// The same in bytes.
    pub fn length(&self) -> usize {
        self.width() / 8
    }

    /// Whether every element lies in whole bytes.
    pub fn is_whole_bytes(&self) -> bool {
        let storage = &self.form.storage;
        self.extent().start.is_multiple_of(8)
            && storage.width.is_multiple_of(8)
            && storage.split.is_none()
            && storage.word.spare == 0
    }

    /// The type of the codec's values, and whether it can fail.
    pub fn signature(&self) -> Signature {
        self.form.codec.signature(&self.form.storage)
    }

    /// Whether the field is a member of the layout's value. Sub-fields, overlays, constants, blanks
    /// and bits that must be zero are not.
    pub fn is_stored(&self) -> bool {
        !self.is_second_reading()
            && self.constant.is_none()
            && self.signature().value != ValueType::Nothing
            && !matches!(self.content, Content::Rest { kept: false, .. })
    }

    /// Whether other fields keep its bits: it is a sub-field or an overlay.
    pub fn is_second_reading(&self) -> bool {
        self.parent.is_some() || self.form.overlay
    }

    /// Whether it is blank or reserved.
    pub fn is_unused(&self) -> bool {
        self.form.role == Role::Reserved || self.signature().value == ValueType::Nothing
    }

    /// Whether it is the bits that no field names.
    pub fn is_rest(&self) -> bool {
        matches!(self.content, Content::Rest { .. })
    }

    /// Whether its value may be absent.
    pub fn is_optional(&self) -> bool {
        self.form.absent.is_some()
    }

    /// The byte that fills it when its value is absent, unless that is a character of two bytes.
    pub fn absent_byte(&self, absent: Absent) -> Option<u8> {
        match absent {
            Absent::Spaces => self.code.encode(' '),
            Absent::ZeroDigits => self.code.encode('0'),
            Absent::Zeros => Some(0),
            Absent::Ones => Some(u8::MAX),
        }
    }

    /// The name of its enum, layout or family.
    pub fn type_name(&self) -> Option<&str> {
        match &self.content {
            Content::Enum(choice) => Some(&choice.about.name),
            Content::Nested(name) | Content::Rust(name) => Some(name),
            Content::Scalar | Content::Rest { .. } => None,
        }
    }

    /// Its enum.
    pub fn enumeration(&self) -> Option<&Enum> {
        if let Content::Enum(choice) = &self.content { Some(choice) } else { None }
    }

    /// The character that follows its text.
    pub fn pad(&self) -> char {
        if self.form.nul_padded { '\0' } else { ' ' }
    }

    /// The bytes of a field's text, padded to its width, if it fits and the code has it.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = self.code.encode_text(text).ok()?;
        let spare = self.length().checked_sub(bytes.len())?;
        let pad = if self.form.nul_padded { vec![0] } else { self.code.encode_text(" ").ok()? };
        bytes.extend(pad.into_iter().cycle().take(spare));
        Some(bytes)
    }

    /// Whether text fits the field, and is of its class.
    pub(crate) fn holds_text(&self, text: &str) -> bool {
        let Codec::Text(codec) = self.form.codec else { return false };
        let Some(bytes) = self.encode(text) else { return false };
        if self.code.is_single_byte() {
            return bytes.into_iter().all(|byte| codec.admits(byte));
        }
        let pad = (text.len() < bytes.len() / self.code.unit()).then_some(self.pad());
        text.chars()
            .chain(pad)
            .all(|c| u8::try_from(c).map_or(self.class.has(c), |x| codec.admits(x)))
    }

    /// The same field with its characters in another code, unless it names its own.
    ///
    /// # Errors
    ///
    /// If the field cannot be in that code.
    pub fn in_code(&self, code: &'static Code) -> Result<Self, Error> {
        let mut field = self.clone();
        field.code = if self.own_code { self.code } else { code };
        field.apply_code();
        let lacking = (field.constant.is_some() && field.stored_constant().is_none())
            .then(|| format!("holds {}, which {} lacks", field.expected(), code.name));
        match lacking.or(field.facts().misfit.map(|(problem, _)| problem)) {
            Some(problem) => Err(Error::at(self.about.span.clone(), problem)),
            None => Ok(field),
        }
    }

    /// The field's constant, if it has one and its code can spell it.
    pub fn stored_constant(&self) -> Option<Stored> {
        let (columns, storage) = (self.length(), &self.form.storage);
        let text = match (self.constant.as_ref()?, self.form.codec) {
            (Value::Bytes(bytes), _) => return Some(Stored::Bytes(bytes.clone())),
            (Value::Text(text), _) => text.clone(),
            (Value::Number(number), Codec::PlainDigits(plain)) => match plain.digits.fill {
                Fill::Zeros => format!("{number:0columns$}"),
                Fill::Spaces => format!("{number:columns$}"),
                Fill::SpacesAfter => format!("{number:<columns$}"),
            },
            (Value::Number(number), _) if storage.unit == Unit::Bits && storage.width <= 64 => {
                let bits = number.cast_unsigned() & u128::from(storage.largest());
                return u64::try_from(bits).ok().map(Stored::Number);
            }
            (Value::Number(_), _) => return None,
        };
        self.encode(&text).map(Stored::Bytes)
    }

    /// The bytes that the field admits as a tag without a constant, if it may be one.
    pub fn tag_class(&self) -> Option<[u64; 4]> {
        let is_simple =
            self.form.role == Role::Value && self.count.is_none() && !self.is_optional();
        let Codec::Text(text) = self.form.codec else { return None };
        (is_simple && self.code.is_single_byte()).then_some(text.class)
    }

    /// The largest value of a field that holds a Rust integer of up to 64 bits.
    pub fn largest(&self) -> Option<u64> {
        let is_integer = matches!(self.signature().value, ValueType::Integer { bits: ..=64, .. });
        let is_number = matches!(self.content, Content::Scalar) && self.form.role != Role::Reserved;
        self.facts().numbers.filter(|_| is_integer && is_number)?.highest.try_into().ok()
    }

    /// What the field may hold, in the words that end an error about it.
    pub fn expected(&self) -> String {
        if let Some(constant) = &self.constant {
            return constant.to_string();
        }
        let held = match &self.content {
            Content::Enum(choice) => return choice.expected(),
            Content::Nested(name) | Content::Rust(name) => return format!("a `{name}`"),
            Content::Rest { kept: true, .. } => "only bits that no field names".to_owned(),
            Content::Rest { kept: false, .. } => "zeros in the bits that no field names".to_owned(),
            Content::Scalar if self.form.role == Role::Reserved => counted(self.width(), "bit"),
            Content::Scalar => self.facts().expected,
        };
        match self.form.absent {
            None => held,
            Some(Absent::Spaces) => format!("{held}, or spaces"),
            Some(Absent::Zeros | Absent::ZeroDigits) => format!("{held}; all zeros mean no value"),
            Some(Absent::Ones) => format!("{held}; all ones mean no value"),
        }
    }
}

impl fmt::Display for DefaultValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(flag) => flag.fmt(f),
            Self::Number(units, 0) => units.fmt(f),
            Self::Number(units, places) => {
                let digits = format!("{:01$}", units.unsigned_abs(), usize::from(*places) + 1);
                let (whole, part) = digits.split_at(digits.len() - usize::from(*places));
                write!(f, "{}{whole}.{part}", if *units < 0 { "-" } else { "" })
            }
            Self::Float(number) => write!(f, "{number:?}"),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Bytes(bytes) => bytes.iter().try_for_each(|byte| write!(f, "{byte:02x}")),
            Self::Date(year, month, day) => write!(f, "{year:04}-{month:02}-{day:02}"),
            Self::Variant(name) => name.fmt(f),
        }
    }
}
