//! What generated code stands on.

mod description;
mod error;
mod found;
mod screen;
#[doc(hidden)]
mod serial;
#[doc(hidden)]
mod slot;
mod tags;

pub use description::{Description, Field, FieldKind};
#[cfg(feature = "interpret")]
pub(crate) use error::Site;
pub use error::{Error, ErrorKind};
pub(crate) use found::Quoted;

/// A value with a fixed layout in bytes.
///
/// [`layouts!`](crate::layouts) and [`#[derive(Layout)]`](macro@crate::Layout) implement it.
/// Whatever is read is written back to the same bytes.
pub trait Layout: Sized {
    /// The size in bytes.
    const SIZE: usize;

    /// The names and places of the fields.
    const DESCRIPTION: &'static Description;

    /// `[u8; Self::SIZE]`.
    type Bytes: AsRef<[u8]> + AsMut<[u8]> + Copy;

    /// The lenient view, which borrows any bytes and decodes one field at a time.
    type View<'a>: Copy;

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

    /// The same as a number, for a layout that is one word in this order.
    #[doc(hidden)]
    #[inline]
    fn __word(&self, order: slot::Order) -> Option<u64> {
        Some(order.word_of(self.__bytes()?.as_ref()))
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

/// For generated code only. It changes with any release.
#[doc(hidden)]
pub mod private {
    pub use serde;

    pub use super::description::{About, FieldParts, Rule};
    pub use super::screen::screen;
    pub use super::serial::{array, hex, hex_array};
    pub use super::slot::{
        Digits, Integer, Misfit, Notation, Order, Part, Place, Shape, Shown, Sign, Slot, is_named,
    };

    pub use super::tags::Tags;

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
