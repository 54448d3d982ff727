//! Why bytes were not read, or a value was not written.

use core::fmt::{self, Display};

use super::Field;
use super::excerpt::{Excerpt, Quoted};

/// The sort of fault behind an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not the size of the layout, or a part of a message does not fit its length.
    Length,
    /// A constant has another value.
    Constant,
    /// A character is not in the field's code or class, or a blank field is not blank.
    Character,
    /// A number is not spelt as the field requires.
    Number,
    /// A date is misspelt, or is no day of its year.
    Date,
    /// A closed enum has no such value, a flag has no such mark, or a [`FieldType`](crate::FieldType)
    /// refuses the value.
    Value,
    /// A closed family has no member with this tag, or a `switch` no case for this value.
    Tag,
    /// A bit is set that must be zero.
    Bits,
    /// A value does not fit its field.
    Range,
    /// A `nom` combinator around the layout failed.
    Combinator,
    /// A checksum in a message does not match.
    Checksum,
    /// An expression in a message has no value: it overflows, divides by zero, gives a negative
    /// size or uses an absent part.
    Expression,
    /// Messages are nested too deep.
    Depth,
    /// A message would not be read back as it is, since a value disagrees with an expression or
    /// holds its own terminator.
    Disagreement,
}

/// Why bytes were not read, or a value was not written. It allocates nothing.
///
/// Its message names the field, its position, what it held and what was expected:
///
/// ```text
/// Card.hours (columns 24-27) holds "01X0": expected 4 decimal digits
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    writing: bool,
    layout: &'static str,
    /// The innermost field and the outermost, each with its index if it is an array.
    field: Option<(&'static Field, Option<u32>)>,
    outer: Option<(&'static Field, Option<u32>)>,
    /// Whether there are fields between those two.
    has_middle: bool,
    offset: u32,
    /// The character at fault, and how many come before it.
    character: Option<(u32, char)>,
    found: Excerpt,
}

/// A layout is at most 64 KiB.
fn small(number: usize) -> u32 {
    u32::try_from(number).unwrap_or(u32::MAX)
}

impl Error {
    /// The sort of fault.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The field at fault. In nested layouts it is the innermost.
    pub fn field(&self) -> Option<&'static Field> {
        self.field.map(|field| field.0)
    }

    /// The element at fault, if that field is an array.
    pub fn index(&self) -> Option<usize> {
        self.field?.1.map(|index| index as usize)
    }

    /// The first byte of the field or element, counted from 0 in the outermost layout.
    pub const fn offset(&self) -> usize {
        self.offset as usize
    }

    /// The message without the field's name and position: `holds "01X0": expected …`.
    pub fn reason(&self) -> impl Display {
        self.reason_for(self.field().map_or("", Field::expected))
    }

    /// An error that does not yet know its field. It costs nothing where it is thrown away.
    #[doc(hidden)]
    #[inline]
    pub const fn new(kind: ErrorKind) -> Self {
        Self {
            kind,
            writing: false,
            layout: "",
            field: None,
            outer: None,
            has_middle: false,
            offset: 0,
            character: None,
            found: Excerpt::Nothing,
        }
    }

    /// A value that cannot be written.
    #[inline]
    pub(crate) const fn refusal(kind: ErrorKind, found: Excerpt) -> Self {
        Self { writing: true, found, ..Self::new(kind) }
    }

    #[inline]
    pub(crate) const fn out_of_range(value: i128) -> Self {
        Self::refusal(ErrorKind::Range, Excerpt::number(value, 0))
    }

    pub(crate) const fn does_not_fit(value: crate::Decimal) -> Self {
        Self::refusal(ErrorKind::Range, Excerpt::number(value.units(), value.scale()))
    }

    pub(super) const fn too_wide_for_word(integer: u64) -> Self {
        Self { found: Excerpt::WideWord(integer), ..Self::new(ErrorKind::Length) }
    }

    pub(crate) const fn length(expected: usize, found: usize) -> Self {
        Self { found: Excerpt::Length { expected, found }, ..Self::new(ErrorKind::Length) }
    }

    pub(super) const fn of(self, layout: &'static str) -> Self {
        Self { layout, ..self }
    }

    #[inline]
    pub(crate) fn at_character(self, before: usize, character: char) -> Self {
        Self { character: Some((small(before), character)), ..self }
    }

    /// Records what the field held, unless a nested layout has recorded that already.
    pub(crate) fn holding(self, found: impl FnOnce() -> Excerpt) -> Self {
        if self.found == Excerpt::Nothing { Self { found: found(), ..self } } else { self }
    }

    /// Restates an error in freshly written bytes as one of writing.
    pub(crate) const fn while_writing(self) -> Self {
        Self { writing: true, ..self }
    }

    #[doc(hidden)]
    #[must_use]
    #[cold]
    pub fn read_from(self, field: &'static Field, index: Option<usize>, bytes: &[u8]) -> Self {
        self.holding(|| field.0.slot.element(index.unwrap_or(0)).excerpt(bytes))
            .within(field, index)
    }

    #[doc(hidden)]
    #[must_use]
    #[cold]
    pub fn within(mut self, field: &'static Field, index: Option<usize>) -> Self {
        let slot = field.0.slot.element(index.unwrap_or(0));
        self.offset = small(slot.outer_offset(self.offset()));
        let site = Some((field, index.map(small)));
        if self.field.is_some() {
            self.has_middle = self.outer.is_some();
            self.outer = site;
        } else {
            (self.layout, self.field) = (field.layout(), site);
        }
        self
    }

    /// The names and indices of the fields, from the innermost.
    pub(crate) fn steps(&self) -> impl Iterator<Item = (&'static str, Option<usize>)> + use<> {
        let step =
            |(field, index): (&Field, Option<u32>)| (field.name(), index.map(|x| x as usize));
        let middle = self.has_middle.then_some(("…", None));
        [self.field.map(step), middle, self.outer.map(step)].into_iter().flatten()
    }

    pub(crate) fn reason_for<'a>(&'a self, expected: &'a str) -> impl Display {
        fmt::from_fn(move |f| {
            let found = &self.found;
            match self.kind {
                ErrorKind::Length | ErrorKind::Combinator => return write!(f, "{found}"),
                ErrorKind::Tag => return write!(f, "holds {found}, the tag of no member"),
                _ => write!(f, "{} {found}", if self.writing { "cannot hold" } else { "holds" })?,
            }
            if let Some((before, character)) = self.character {
                let character = Quoted(core::iter::once(character));
                write!(f, ", whose character {} is {character}", before + 1)?;
            }
            write!(f, ": expected {expected}")
        })
    }
}

/// A field as a message names it.
pub(crate) struct Site<'a> {
    pub(crate) layout: &'a str,
    pub(crate) field: &'a str,
    pub(crate) index: Option<usize>,
    pub(crate) position: &'a str,
}

impl Display for Site<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { layout, field, index, position } = self;
        match index {
            Some(index) => write!(f, "{layout}.{field}[{index}] (in {position})"),
            None => write!(f, "{layout}.{field} ({position})"),
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let site = |layout, (field, index): (&Field, Option<u32>)| {
            let index = index.map(|index| index as usize);
            Site { layout, field: field.name(), index, position: field.position() }
        };
        if let Some(outer) = self.outer {
            write!(f, "{}: ", site(outer.0.layout(), outer))?;
        }
        match self.field {
            Some(field) => write!(f, "{} ", site(self.layout, field))?,
            None if self.layout.is_empty() => {}
            None => write!(f, "{} ", self.layout)?,
        }
        self.reason().fmt(f)
    }
}

/// The message, since that is what `unwrap` and `main` show.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({:?}: {self})", self.kind)
    }
}

impl core::error::Error for Error {}

impl<I> nom::error::ParseError<I> for Error {
    fn from_error_kind(_: I, kind: nom::error::ErrorKind) -> Self {
        Self { found: Excerpt::Combinator(kind), ..Self::new(ErrorKind::Combinator) }
    }

    fn append(_: I, _: nom::error::ErrorKind, cause: Self) -> Self {
        cause
    }
}

impl<I> nom::error::ContextError<I> for Error {}

impl<I, E> nom::error::FromExternalError<I, E> for Error {
    fn from_external_error(input: I, kind: nom::error::ErrorKind, _: E) -> Self {
        nom::error::ParseError::from_error_kind(input, kind)
    }
}
