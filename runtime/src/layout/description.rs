//! Layouts and fields as a program sees them at run time.

use core::fmt;
use core::ops::Range;

use metka_form::{Role, ValueType};

use super::slot::Slot;
use super::{Error, ErrorKind};

/// The names of a layout or field.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct About {
    pub name: &'static str,
    /// Pairs of a language, which may be empty, and a name.
    pub natives: &'static [(&'static str, &'static str)],
    pub doc: Option<&'static str>,
    pub source: Option<&'static str>,
}

macro_rules! names {
    ($($about:tt)+) => {
        /// The name in Rust.
        pub const fn name(&self) -> &'static str {
            self.$($about)+.name
        }

        /// The name in the source document; the first, if there are several.
        pub fn native(&self) -> Option<&'static str> {
            self.$($about)+.natives.first().map(|native| native.1)
        }

        /// The name in the source document of one language, such as `ru`.
        pub fn native_in(&self, language: &str) -> Option<&'static str> {
            let found = self.$($about)+.natives.iter().find(|native| native.0 == language);
            found.map(|native| native.1)
        }

        /// What it means.
        pub const fn doc(&self) -> Option<&'static str> {
            self.$($about)+.doc
        }

        /// The table or section that defines it.
        pub const fn source(&self) -> Option<&'static str> {
            self.$($about)+.source
        }
    };
}

/// A layout or a family: [`Layout::DESCRIPTION`](super::Layout::DESCRIPTION).
///
/// Two are equal if their names and fields are.
#[derive(Debug, Clone, Copy)]
pub struct Description {
    about: About,
    size: usize,
    fields: &'static [Field],
    members: &'static [&'static Self],
}

impl Description {
    #[doc(hidden)]
    pub const fn new(
        about: About,
        size: usize,
        fields: &'static [Field],
        members: &'static [&'static Self],
    ) -> Self {
        Self { about, size, fields, members }
    }

    names!(about);

    /// The size in bytes.
    pub const fn size(&self) -> usize {
        self.size
    }

    /// The fields in the order of the description, constants and blanks too. A family has none.
    pub const fn fields(&self) -> &'static [Field] {
        self.fields
    }

    /// Finds a field by its name.
    pub fn field(&self, name: &str) -> Option<&'static Field> {
        self.fields.iter().find(|field| field.name() == name)
    }

    /// The field of this name, for a family whose members only the compiler knows.
    #[doc(hidden)]
    pub const fn tag(&self, name: &str) -> Option<&'static Field> {
        let mut fields = self.fields;
        while let [field, rest @ ..] = fields {
            if field.name().eq_ignore_ascii_case(name) {
                return Some(field);
            }
            fields = rest;
        }
        None
    }

    /// The layouts of a family.
    pub const fn members(&self) -> &'static [&'static Self] {
        self.members
    }

    #[doc(hidden)]
    #[cold]
    pub fn wrong_length(&self, bytes: &[u8]) -> Error {
        Error::length(self.size, bytes.len()).of(self.name())
    }

    /// Finds the first field that holds what it may not.
    #[doc(hidden)]
    #[cold]
    #[inline(never)]
    pub fn first_error(&self, bytes: &[u8]) -> Error {
        let mut own = self.fields.iter().filter(|field| !field.is_overlay());
        let failed = own.find_map(|field| field.check(bytes).err());
        failed.unwrap_or_else(|| self.wrong_length(bytes))
    }
}

impl PartialEq for Description {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name() && self.fields == other.fields
    }
}

impl Eq for Description {}

/// What sort of thing a field holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldKind {
    /// True or false.
    Flag,
    /// A number: binary, floating-point or in digits.
    Number,
    /// Text.
    Text,
    /// A date.
    Date,
    /// Bytes that are not interpreted.
    Bytes,
    /// One fixed value.
    Constant,
    /// Spaces.
    Blank,
    /// Columns or bits without a meaning, and the bits that no field names.
    Reserved,
    /// An enum, a layout or a family.
    Named,
}

impl FieldKind {
    pub(crate) const fn of(Slot { form, .. }: &Slot) -> Self {
        match (form.role, form.codec.signature(&form.storage).value) {
            (Role::Constant, _) => Self::Constant,
            (Role::Reserved, _) => Self::Reserved,
            (Role::Named, _) => Self::Named,
            (Role::Value, ValueType::Nothing) => Self::Blank,
            (Role::Value, ValueType::Flag) => Self::Flag,
            (Role::Value, ValueType::Integer { .. } | ValueType::Decimal | ValueType::Float(_)) => {
                Self::Number
            }
            (Role::Value, ValueType::Text(_)) => Self::Text,
            (Role::Value, ValueType::Date | ValueType::CalendarDate) => Self::Date,
            (Role::Value, ValueType::Bytes(_)) => Self::Bytes,
        }
    }
}

/// What a field must hold to be its constant, or to choose a member of a family.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub enum Rule {
    NoTag,
    Number(u64),
    Bytes(&'static [u8]),
    /// Any of these bytes in each column, a bit to each.
    Class(&'static [u64; 4]),
}

#[expect(clippy::inline_always, reason = "in generated code a rule is a constant that folds away")]
impl Rule {
    #[inline(always)]
    pub(crate) fn matches(self, slot: &Slot, bytes: &[u8]) -> bool {
        let admits =
            |class: &[u64; 4], byte: u8| class[usize::from(byte / 64)] >> (byte % 64) & 1 != 0;
        match self {
            Self::NoTag => false,
            Self::Number(number) => slot.form.storage.get(bytes) == number,
            Self::Bytes(constant) => slot.raw(bytes) == constant,
            Self::Class(class) => slot.raw(bytes).iter().all(|&byte| admits(class, byte)),
        }
    }
}

#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct FieldParts {
    pub layout: &'static str,
    pub layout_size: usize,
    pub about: About,
    pub position: &'static str,
    pub expected: &'static str,
    pub largest: Option<u64>,
    pub count: Option<usize>,
    pub slot: Slot,
    pub rule: Rule,
    pub check: fn(&[u8]) -> Result<(), Error>,
}

/// A field of a layout. Each is a constant of the layout's type, such as `Hdr1::FILE_ID`.
///
/// Two are equal if their layouts' names, their own names and their places are.
#[derive(Clone, Copy)]
pub struct Field(#[doc(hidden)] pub FieldParts);

#[expect(clippy::inline_always, reason = "in generated code a field is a constant that folds away")]
impl Field {
    names!(0.about);

    /// The name of its layout.
    pub const fn layout(&self) -> &'static str {
        self.0.layout
    }

    /// What sort of thing it holds.
    pub const fn kind(&self) -> FieldKind {
        FieldKind::of(&self.0.slot)
    }

    /// Whether it is a second reading of other fields' bytes, whose failure is no error of the record.
    pub const fn is_overlay(&self) -> bool {
        self.0.slot.form.overlay
    }

    /// Its place as the source document prints it: `columns 5-21`, `word 1, bits 64-33`.
    pub const fn position(&self) -> &'static str {
        self.0.position
    }

    /// The bytes of the layout in which it lies, counted from 0.
    pub const fn bytes(&self) -> Range<usize> {
        let first = self.0.slot.range();
        let Some(count) = self.0.count else { return first };
        let last = self.0.slot.element(count - 1).range();
        let storage = &self.0.slot.form.storage;
        if count > storage.run {
            storage.offset..storage.offset + count / storage.run * storage.word.size
        } else if first.start < last.start || first.end < last.end {
            first.start..last.end
        } else {
            last.start..first.end
        }
    }

    /// The number of elements, if it is an array.
    pub const fn count(&self) -> Option<usize> {
        self.0.count
    }

    /// Its largest value, if it holds a Rust integer.
    pub const fn largest(&self) -> Option<u64> {
        self.0.largest
    }

    /// What it may hold, in words.
    pub const fn expected(&self) -> &'static str {
        self.0.expected
    }

    /// Checks this one field in the bytes of a whole layout.
    ///
    /// # Errors
    ///
    /// If the field holds what it may not, or the bytes are not the layout's size.
    pub fn check(&self, bytes: &[u8]) -> Result<(), Error> {
        if bytes.len() == self.0.layout_size {
            (self.0.check)(bytes)
        } else {
            Err(Error::length(self.0.layout_size, bytes.len()).of(self.0.layout))
        }
    }

    /// Whether a constant or a tag is what it must be.
    #[doc(hidden)]
    #[inline(always)]
    pub fn matches(&self, bytes: &[u8]) -> bool {
        self.0.rule.matches(&self.0.slot, bytes)
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn constant(&self, bytes: &[u8]) -> Result<(), Error> {
        if self.matches(bytes) { Ok(()) } else { Err(Error::new(ErrorKind::Constant)) }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn set_constant(&self, bytes: &mut [u8]) {
        match self.0.rule {
            Rule::Number(number) => self.0.slot.form.storage.set(bytes, number),
            Rule::Bytes(constant) => self.0.slot.set_bytes(bytes, constant),
            Rule::NoTag | Rule::Class(_) => {}
        }
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        let key = |field: &Self| (field.layout(), field.name(), field.position());
        key(self) == key(other)
    }
}

impl Eq for Field {}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{} ({})", self.layout(), self.name(), self.position())
    }
}
