//! Fields whose type is an enum, a layout or a family.

use super::{Order, Place, Shown, Slot};
use crate::{Error, ErrorKind, Layout};

/// The type of such a field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of a field",
    label = "not a layout or an enum of one",
    note = "derive `Layout` for it, or use bool, an integer, `Text<N>`, `Date`, `Decimal` or `[u8; N]`"
)]
pub trait Part: Sized {
    const NAME: &'static str;
    const SHAPE: Shape;
    const EXPECTED: &'static str;

    fn read(slot: &Slot, bytes: &[u8]) -> Result<Self, Error>;

    fn write(&self, slot: &Slot, bytes: &mut [u8]) -> Result<(), Error>;

    /// Whether it could be written. A nested layout's search for its error would make the outer
    /// one's fast path too large to be inlined.
    #[inline(always)]
    fn put(&self, slot: &Slot, bytes: &mut [u8]) -> bool {
        self.write(slot, bytes).is_ok()
    }
}

/// Whether the type has this name in its description.
pub const fn is_named<T: Part>(name: &str) -> bool {
    let (mut own, mut name) = (T::NAME.as_bytes(), name.as_bytes());
    while let ([first, own_rest @ ..], [other, rest @ ..]) = (own, name)
        && *first == *other
    {
        (own, name) = (own_rest, rest);
    }
    (own.is_empty() && name.is_empty()) || T::SHAPE.is_broken()
}

/// What a [`Part`] asks of its field.
#[derive(Debug, Clone, Copy)]
pub enum Shape {
    /// An enum of numbers: its largest value, and the largest unknown one that it keeps.
    Numbers { largest: u64, kept: Option<u64> },
    /// An enum of texts: the longest value, and the longest unknown one that it keeps.
    Texts { longest: usize, kept: Option<usize> },
    /// A layout or family. A single word has an order, and its fields in so many low bits.
    Layout { size: usize, word: Option<(Order, usize)> },
    /// A type whose derive has already given an error.
    Broken,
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

    pub const fn is_broken(self) -> bool {
        matches!(self, Self::Broken)
    }

    const fn significant_bits(self) -> usize {
        if let Self::Layout { word: Some((_, bits)), .. } = self { bits } else { 0 }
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
                (Some(one), Some(other)) => one.0 as u8 == other.0 as u8,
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
    pub const fn misfit(&self, shape: Shape) -> Option<Misfit> {
        /// The digits of the largest power of ten in a `u64`.
        const MAX_DIGITS: usize = 19;

        let Place { size, shift, width, in_word, .. } = self.place;
        let whole_bytes = shift.is_multiple_of(8) && width.is_multiple_of(8);
        let (needed, kept, room) = match shape {
            Shape::Broken => return None,
            Shape::Layout { size, word: Some((_, bits)) } if in_word => {
                return if bits <= width && width <= size * 8 { None } else { Some(Misfit::Size) };
            }
            Shape::Layout { size, .. } => {
                return if whole_bytes && width == size * 8 { None } else { Some(Misfit::Size) };
            }
            Shape::Texts { longest, kept } if whole_bytes => {
                let kept = if let Some(kept) = kept { Some(kept as u64) } else { None };
                (longest as u64, kept, width as u64 / 8)
            }
            Shape::Numbers { largest, kept } if self.is_binary() && size <= 8 => {
                (largest, kept, u64::MAX >> (64 - width))
            }
            Shape::Numbers { largest, kept } if !self.is_binary() && size <= MAX_DIGITS =>
            {
                #[expect(clippy::cast_possible_truncation, reason = "it is at most 19")]
                (largest, kept, 10_u64.pow(size as u32) - 1)
            }
            _ => return Some(Misfit::Place),
        };
        match kept {
            _ if needed > room => Some(Misfit::ValueTooWide),
            Some(kept) if kept < room => Some(Misfit::UnknownTooNarrow),
            _ => None,
        }
    }

    /// Makes errors show the characters of an enum of texts, even in a word.
    #[must_use]
    pub const fn holding(mut self, shape: Shape) -> Self {
        if let Shape::Texts { .. } = shape {
            self.shown = Shown::Characters;
        }
        self
    }

    #[inline(always)]
    const fn is_binary(&self) -> bool {
        matches!(self.shown, Shown::Number)
    }

    /// The number of an enum.
    #[inline(always)]
    pub fn number(&self, bytes: &[u8]) -> Result<u64, Error> {
        if self.is_binary() {
            Ok(self.unsigned(bytes))
        } else {
            self.plain(bytes).map_err(|_| Error::new(ErrorKind::Value))
        }
    }

    #[inline(always)]
    pub fn set_number(&self, bytes: &mut [u8], value: u64) -> Result<(), Error> {
        if self.is_binary() {
            self.set_unsigned(bytes, value)
        } else {
            self.set_plain(bytes, value)
        }
    }

    /// Where a nested layout is a word of which the field holds the lowest bits.
    #[inline(always)]
    fn nested_word(&self, shape: Shape) -> Option<Place> {
        match shape {
            Shape::Layout { size, word: Some((order, _)) } if self.place.in_word => {
                Some(Place::word(size, order))
            }
            _ => None,
        }
    }

    /// The bytes of a nested layout.
    #[inline(always)]
    pub(crate) fn inner<'a>(
        &self,
        bytes: &'a [u8],
        shape: Shape,
        buffer: &'a mut [u8; 8],
    ) -> &'a [u8] {
        let Some(word) = self.nested_word(shape) else { return self.raw(bytes) };
        word.set(buffer, self.place.get(bytes));
        &buffer[..word.size]
    }

    #[inline(always)]
    pub(crate) fn set_inner(
        &self,
        bytes: &mut [u8],
        shape: Shape,
        inner: &[u8],
    ) -> Result<(), Error> {
        let Some(word) = self.nested_word(shape) else {
            self.set_bytes(bytes, inner);
            return Ok(());
        };
        self.set_unsigned(bytes, word.get(inner))
    }

    #[inline(always)]
    pub fn nested<T: Layout + Part>(&self, bytes: &[u8]) -> Result<T, Error> {
        T::from_bytes(self.inner(bytes, T::SHAPE, &mut [0; 8]))
    }

    #[inline(always)]
    pub fn set_nested<T: Layout + Part>(&self, bytes: &mut [u8], value: &T) -> Result<(), Error> {
        self.set_inner(bytes, T::SHAPE, value.to_bytes()?.as_ref())
    }

    #[inline(always)]
    pub fn put_nested<T: Layout + Part>(&self, bytes: &mut [u8], value: &T) -> bool {
        if let Some(Place { order, .. }) = self.nested_word(T::SHAPE) {
            let Some(word) = value.__word(order) else { return false };
            return self.set_unsigned(bytes, word).is_ok();
        }
        let Some(inner) = value.__bytes() else { return false };
        self.set_bytes(bytes, inner.as_ref());
        true
    }
}
