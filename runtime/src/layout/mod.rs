//! Runtime support for generated code, and the traits that it implements.

#[doc(hidden)]
mod codec;
mod description;
mod error;
mod excerpt;
mod field_type;
#[doc(hidden)]
mod named;
mod range_check;
#[doc(hidden)]
mod serial;
#[doc(hidden)]
mod slot;
mod tags;

pub(crate) use codec::{FromValue, ToValue};
#[cfg(feature = "interpret")]
pub(crate) use codec::{PackedText, Scalar};
pub use description::{Description, Field, FieldKind};
#[cfg(feature = "interpret")]
pub(crate) use error::Site;
pub use error::{Error, ErrorKind};
pub(crate) use excerpt::{Excerpt, Quoted};
pub use field_type::FieldType;
pub(crate) use named::is_same;

/// A value with a fixed layout in bytes.
///
/// [`layouts!`](crate::layouts) and [`#[derive(Layout)]`](macro@crate::Layout) implement it.
/// Whatever is read is written back to the same bytes.
#[diagnostic::on_unimplemented(note = "add `#[derive(Layout)]` to a struct or a family")]
pub trait Layout: Sized {
    /// The size in bytes.
    const SIZE: usize;

    /// The names and places of the fields.
    const DESCRIPTION: &'static Description;

    /// `[u8; Self::SIZE]`.
    type Bytes: AsRef<[u8]> + AsMut<[u8]> + Copy;

    /// The lenient view, which borrows any bytes and decodes one field at a time.
    type View<'a>: Copy;

    /// What a field must be to hold it.
    #[doc(hidden)]
    const __SHAPE: named::Shape = named::Shape::Layout { size: Self::SIZE, word: None };

    /// What such a field holds, in the words of an error.
    #[doc(hidden)]
    const __EXPECTED: &'static str = "a layout";

    /// Reads a value from exactly [`SIZE`](Self::SIZE) bytes.
    ///
    /// # Errors
    ///
    /// If the length is another, or a field holds what it may not. The error is about the first
    /// such field.
    fn from_bytes(bytes: &[u8]) -> Result<Self, Error>;

    /// Writes the value.
    ///
    /// # Errors
    ///
    /// If a member does not fit its field. Nothing is ever cut.
    fn to_bytes(&self) -> Result<Self::Bytes, Error>;

    /// [`to_bytes`](Self::to_bytes) without the work of finding the error.
    #[doc(hidden)]
    #[inline]
    fn __bytes(&self) -> Option<Self::Bytes> {
        self.to_bytes().ok()
    }

    /// The same as a number, for a layout that is this one word.
    #[doc(hidden)]
    #[inline]
    fn __word(&self, word: metka_form::Word) -> Option<u64> {
        Some(word.load(self.__bytes()?.as_ref()))
    }

    /// Views bytes without checking them.
    fn view(bytes: &Self::Bytes) -> Self::View<'_>;

    /// Reads a value from the start of the input, as a [`nom`] parser.
    ///
    /// # Errors
    ///
    /// [`nom::Err::Error`] if the input is too short, or as [`from_bytes`](Self::from_bytes).
    #[inline]
    fn parse(input: &[u8]) -> nom::IResult<&[u8], Self, Error> {
        let short = |_: nom::Err<()>| nom::Err::Error(Self::DESCRIPTION.wrong_length(input));
        let (rest, bytes) = nom::bytes::complete::take(Self::SIZE)(input).map_err(short)?;
        Ok((rest, Self::from_bytes(bytes).map_err(nom::Err::Error)?))
    }
}

/// A layout of one word, or a family of such layouts, as its integer.
///
/// ```
/// use metka::{Layout, Word};
///
/// #[derive(Debug, PartialEq, Layout)]
/// #[layout(word = 16, numbering = "lsb0")]
/// struct Unit {
///     #[field(bits = "15-12")]
///     kind: u8,
///     #[field(bits = "11-0")]
///     address: u16,
/// }
///
/// let unit = Unit::from_word(0x3F80)?;
/// assert_eq!(unit, Unit { kind: 3, address: 0xF80 });
/// assert_eq!(unit.to_word()?, 0x3F80_u16);
/// # Ok::<(), metka::Error>(())
/// ```
pub trait Word: Layout {
    /// The smallest unsigned integer that holds the word's bytes. Where those have spare bits, the
    /// word is in the lowest bits of the integer, and the spare ones are above it.
    type Integer: Copy + Into<u64> + FromValue<i128>;

    /// Reads a value from the word.
    ///
    /// # Errors
    ///
    /// If the integer has more bits than the word's bytes, or as [`Layout::from_bytes`].
    #[inline]
    fn from_word(integer: Self::Integer) -> Result<Self, Error> {
        let (word, integer) = (const { Self::__SHAPE.word() }, integer.into());
        if integer > metka_form::Storage::of_word(word).largest() {
            return Err(Error::too_wide_for_word(integer).of(Self::DESCRIPTION.name()));
        }
        Self::from_bytes(&word.to_bytes::<8>(integer)[..word.size])
    }

    /// Writes the value as the word.
    ///
    /// # Errors
    ///
    /// As [`Layout::to_bytes`].
    #[inline]
    fn to_word(&self) -> Result<Self::Integer, Error> {
        let word = const { Self::__SHAPE.word() }.load(self.to_bytes()?.as_ref());
        Ok(FromValue::from_value(word.into()))
    }
}

/// For generated code only. It changes with any release.
#[doc(hidden)]
pub mod private {
    pub use metka_form as form;
    pub use serde;

    pub use super::codec::{FromValue, ToValue};
    pub use super::description::{About, FieldParts, Rule};
    pub use super::field_type::{from_stored, to_stored};
    pub use super::named::{Misfit, Named, Shape, is_named};
    pub use super::range_check::in_ranges;
    pub use super::serial::{Array, As, Hex, InCode, Maybe, Plain, Wide};
    pub use super::slot::Slot;
    pub use super::tags::Tags;
    use crate::Error;
    pub use crate::message::private as message;

    /// The value of a call that cannot fail for its codec.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the outcome is a constant that folds away")]
    pub fn sure<T>(outcome: Result<T, Error>) -> T {
        outcome.unwrap_or_else(|_| unreachable!("this codec takes every value"))
    }

    /// Runs a slow path out of line.
    ///
    /// A call that returned straight into its caller's result would keep that result in memory on
    /// the fast path too, to be stored in pieces and loaded whole.
    #[inline(always)]
    pub fn slowly<T>(work: impl FnOnce() -> T) -> T {
        #[cold]
        #[inline(never)]
        fn run<T>(work: impl FnOnce() -> T, outcome: &mut Option<T>) {
            *outcome = Some(work());
        }
        let mut outcome = None;
        run(work, &mut outcome);
        outcome.expect("the work has been done")
    }

    /// The bytes of a member of a family, whose size has been checked.
    #[inline]
    pub fn sized<const N: usize>(bytes: &[u8]) -> &[u8; N] {
        bytes.try_into().expect("the members of a family have one size")
    }

    /// A copy of those bytes.
    #[inline]
    pub fn copied<const N: usize>(bytes: impl AsRef<[u8]>) -> [u8; N] {
        *sized(bytes.as_ref())
    }

    /// As the unstable `core::array::try_from_fn`.
    #[inline]
    pub fn elements<T, E, const N: usize>(
        mut element: impl FnMut(usize) -> Result<T, E>,
    ) -> Result<[T; N], E> {
        let mut all = [const { None }; N];
        for (index, place) in all.iter_mut().enumerate() {
            *place = Some(element(index)?);
        }
        Ok(all.map(|element| element.expect("every element was read")))
    }
}
