//! Fields whose type is an enum, a layout or a family.
#![expect(clippy::inline_always, reason = "in generated code a slot is a constant that folds away")]

use metka_form::{Binary, Codec, Digits, PlainDigits, Storage, Text, Unit, Word};

use super::codec::Scalar;
use super::slot::Slot;
use crate::{Error, ErrorKind, Layout, TextView};

/// The type of such a field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a field",
    label = "not a layout or an enum of one",
    note = "derive `Layout` for it, or give the field a `type` and implement `metka::FieldType`, or use bool, a number, `Text<N>`, `Date`, `Decimal` or `[u8; N]`"
)]
pub trait Named: Sized {
    const NAME: &'static str;
    const SHAPE: Shape;
    const EXPECTED: &'static str;

    fn read(slot: &Slot, bytes: &[u8]) -> Result<Self, Error>;

    fn write(&self, slot: &Slot, bytes: &mut [u8]) -> Result<(), Error>;

    /// Writes the value, and says only whether it could. A nested layout's search for its error
    /// would make the outer one's fast path too large to be inlined.
    #[inline(always)]
    fn put(&self, slot: &Slot, bytes: &mut [u8]) -> bool {
        self.write(slot, bytes).is_ok()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Layout> Named for T {
    const NAME: &'static str = T::DESCRIPTION.name();
    const SHAPE: Shape = T::__SHAPE;
    const EXPECTED: &'static str = T::__EXPECTED;

    #[inline(always)]
    fn read(slot: &Slot, bytes: &[u8]) -> Result<Self, Error> {
        T::from_bytes(slot.inner(bytes, &T::__SHAPE, &mut [0; 8]))
    }

    #[inline(always)]
    fn write(&self, slot: &Slot, bytes: &mut [u8]) -> Result<(), Error> {
        slot.set_inner(bytes, &T::__SHAPE, self.to_bytes()?.as_ref())
    }

    #[inline(always)]
    fn put(&self, slot: &Slot, bytes: &mut [u8]) -> bool {
        if let Some(word) = slot.nested_word(&T::__SHAPE) {
            let Some(word) = self.__word(word) else { return false };
            return Binary::UNSIGNED.write(slot, bytes, word.into()).is_ok();
        }
        let Some(inner) = self.__bytes() else { return false };
        slot.set_bytes(bytes, inner.as_ref());
        true
    }
}

/// Whether the type has this name in its description.
pub const fn is_named<T: Named>(name: &str) -> bool {
    is_same(T::NAME, name)
}

pub(crate) const fn is_same(one: &str, other: &str) -> bool {
    let (mut one, mut other) = (one.as_bytes(), other.as_bytes());
    while let ([first, one_rest @ ..], [second, other_rest @ ..]) = (one, other)
        && *first == *second
    {
        (one, other) = (one_rest, other_rest);
    }
    one.is_empty() && other.is_empty()
}

/// What a [`Named`] type needs of its field.
#[derive(Debug, Clone, Copy)]
pub enum Shape {
    /// An enum of numbers: its lowest and highest values, and those of the unknown ones it keeps.
    Numbers { values: (i128, i128), kept: Option<(i128, i128)> },
    /// An enum of texts: its values, and the bytes of the longest unknown one that it keeps.
    Texts { values: &'static [&'static str], kept: Option<usize> },
    /// A layout or family. One of a single word has its fields in so many low bits of that word.
    Layout { size: usize, word: Option<(Word, usize)> },
}

impl Shape {
    /// The shape of a family: that of the member whose fields reach highest in the word.
    pub const fn of_family(members: &[Self]) -> Self {
        let (mut widest, mut index) = (members[0], 1);
        while index < members.len() {
            if members[index].significant_bits() > widest.significant_bits() {
                widest = members[index];
            }
            index += 1;
        }
        widest
    }

    pub(super) const fn word(self) -> Word {
        let Self::Layout { word: Some((word, _)), .. } = self else {
            panic!("this is not one word")
        };
        word
    }

    const fn significant_bits(self) -> usize {
        match self {
            Self::Layout { word: Some((_, bits)), .. } => bits,
            Self::Numbers { .. } | Self::Texts { .. } | Self::Layout { .. } => 0,
        }
    }

    /// Whether two layouts may be members of one family.
    pub const fn is_like(self, other: Self) -> bool {
        let (Self::Layout { size, word }, Self::Layout { size: other_size, word: other_word }) =
            (self, other)
        else {
            return false;
        };
        size == other_size
            && match (word, other_word) {
                (Some((a, _)), Some((b, _))) => {
                    a.order as u8 == b.order as u8
                        && a.spare == b.spare
                        && a.packing as u8 == b.packing as u8
                }
                (one, other) => one.is_none() && other.is_none(),
            }
    }
}

/// Why a Rust type does not suit its field. A spec file's types are checked when it is parsed.
#[derive(Debug, Clone, Copy)]
pub enum Misfit {
    Place,
    ValueTooWide,
    UnknownTooNarrow,
    Size,
}

impl Slot {
    /// Completes the form of a derived field, once the compiler knows its type.
    #[must_use]
    pub const fn holding(mut self, shape: Shape) -> Self {
        match shape {
            Shape::Texts { .. } => {
                (self.form.storage.unit, self.form.codec) =
                    (Unit::Characters, Codec::Text(Text::ANY));
            }
            Shape::Numbers { values, kept } => {
                let signed = values.0 < 0 || matches!(kept, Some((..0, _)));
                self.form.codec = match self.form.storage.unit {
                    Unit::Bits => Codec::Binary(Binary { signed, shift: 0 }),
                    Unit::Bytes | Unit::Characters => {
                        Codec::PlainDigits(PlainDigits { digits: Digits::of_enum(signed) })
                    }
                };
            }
            Shape::Layout { .. } => {}
        }
        self
    }

    pub const fn misfit(&self, shape: Shape) -> Option<Misfit> {
        let Storage { word, shift, width, in_word, split, .. } = self.form.storage;
        let whole_bytes = (shift | width).is_multiple_of(8) && split.is_none() && word.spare == 0;
        let (values, kept, room) = match shape {
            Shape::Layout { word: Some((inner, bits)), .. } if in_word => {
                return if bits <= width && width <= inner.bits() {
                    None
                } else {
                    Some(Misfit::Size)
                };
            }
            Shape::Layout { size, .. } => {
                return if whole_bytes && width == size * 8 { None } else { Some(Misfit::Size) };
            }
            Shape::Texts { values, kept }
                if whole_bytes && (width / 8).is_multiple_of(self.charset.unit()) =>
            {
                let kept = if let Some(kept) = kept { Some((0, kept as i128)) } else { None };
                ((0, self.longest(values) as i128), kept, (0, width as i128 / 8))
            }
            Shape::Numbers { values, kept } if let Some(room) = self.numbers() => {
                (values, kept, room)
            }
            Shape::Texts { .. } | Shape::Numbers { .. } => return Some(Misfit::Place),
        };
        match kept {
            _ if values.0 < room.0 || values.1 > room.1 => Some(Misfit::ValueTooWide),
            Some(kept) if kept.0 > room.0 || kept.1 < room.1 => Some(Misfit::UnknownTooNarrow),
            _ => None,
        }
    }

    /// The bytes of the longest of these texts in the field's code.
    const fn longest(&self, mut texts: &[&str]) -> usize {
        let mut longest = 0;
        while let [text, later @ ..] = texts {
            let (mut bytes, mut length) = (text.as_bytes(), 0);
            while let [byte, rest @ ..] = bytes {
                length += match (*byte, self.charset.unit()) {
                    (_, 1) if !self.is_single_byte => 1,
                    (0x80..0xC0, _) => 0,
                    (0xF0.., 2) => 4,
                    (_, unit) => unit,
                };
                bytes = rest;
            }
            (longest, texts) = (if length > longest { length } else { longest }, later);
        }
        longest
    }

    /// The lowest and the highest number of an enum that the field holds, if it can hold any.
    #[expect(clippy::cast_possible_truncation, reason = "there are at most 19 digits")]
    const fn numbers(&self) -> Option<(i128, i128)> {
        let Storage { word: Word { size, .. }, width, .. } = self.form.storage;
        match self.form.codec {
            Codec::Binary(Binary { signed: true, .. }) if size <= 8 => {
                Some((-1 << (width - 1), (1 << (width - 1)) - 1))
            }
            Codec::Binary(_) if size <= 8 => Some((0, (1 << width) - 1)),
            Codec::PlainDigits(PlainDigits { digits })
                if digits.bits(size) <= 64 && self.charset.unit() == 1 =>
            {
                let limit = 10_i128.pow(size as u32);
                Some((if digits.is_signed() { 1 - limit / 10 } else { 0 }, limit - 1))
            }
            _ => None,
        }
    }

    /// The number of an enum.
    #[inline(always)]
    pub fn number(&self, bytes: &[u8]) -> Result<i128, Error> {
        match &self.form.codec {
            Codec::Binary(binary) => binary.read(self, bytes),
            Codec::PlainDigits(digits) => {
                digits.read(self, bytes).map_err(|_| Error::new(ErrorKind::Value))
            }
            _ => Err(Error::new(ErrorKind::Value)),
        }
    }

    #[inline(always)]
    pub fn set_number(&self, bytes: &mut [u8], value: i128) -> Result<(), Error> {
        match &self.form.codec {
            Codec::Binary(binary) => binary.write(self, bytes, value),
            Codec::PlainDigits(digits) => digits.write(self, bytes, value),
            _ => Err(Error::out_of_range(value)),
        }
    }

    /// Writes the text of an enum.
    pub fn set_text(&self, bytes: &mut [u8], value: TextView<'_>) -> Result<(), Error> {
        Text::ANY.write(self, bytes, value)
    }

    pub fn set_str(&self, bytes: &mut [u8], value: &str) -> Result<(), Error> {
        self.set_text(bytes, TextView::of_str(value))
    }

    /// The word of a nested layout, if the field holds the lowest bits of one.
    #[inline(always)]
    const fn nested_word(&self, shape: &Shape) -> Option<Word> {
        match shape {
            Shape::Layout { word: Some((word, _)), .. } if self.form.storage.in_word => Some(*word),
            _ => None,
        }
    }

    /// The bytes of a nested layout.
    #[inline(always)]
    pub(crate) fn inner<'a>(
        &self,
        bytes: &'a [u8],
        shape: &Shape,
        buffer: &'a mut [u8; 8],
    ) -> &'a [u8] {
        let Some(word) = self.nested_word(shape) else { return self.raw(bytes) };
        word.store(buffer, self.form.storage.get(bytes));
        &buffer[..word.size]
    }

    #[inline(always)]
    pub(crate) fn set_inner(
        &self,
        bytes: &mut [u8],
        shape: &Shape,
        inner: &[u8],
    ) -> Result<(), Error> {
        let Some(word) = self.nested_word(shape) else {
            self.set_bytes(bytes, inner);
            return Ok(());
        };
        Binary::UNSIGNED.write(self, bytes, word.load(inner).into())
    }
}
