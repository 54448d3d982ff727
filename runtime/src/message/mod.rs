//! Messages: formats whose lengths depend on their data.
//!
//! [`layouts!`](crate::layouts) and [`#[derive(Message)]`](macro@crate::Message) implement
//! [`Message`]. Reading borrows from the input and allocates nothing. Writing computes lengths,
//! counts and checksums.
//!
//! ```
//! use metka::Message;
//! use metka::message::{Computed, List, Str};
//!
//! #[derive(Debug, Clone, Default, PartialEq, Message)]
//! struct Scores<'a> {
//!     #[part(until = 0)]
//!     name: Str<'a>,
//!     count: Computed<u8>,
//!     #[part(count = "count")]
//!     values: List<'a, u16>,
//! }
//!
//! let scores = Scores { name: "Ada".into(), values: List::from(&[7, 300]), ..Scores::default() };
//! let mut buffer = [0; 16];
//! let size = scores.write(&mut buffer)?;
//! assert_eq!(&buffer[..size], b"Ada\0\x02\x00\x07\x01\x2C");
//! assert_eq!(Scores::from_bytes(&buffer[..size])?, scores);
//!
//! let error = Scores::from_bytes(&buffer[..size - 1]).unwrap_err();
//! assert_eq!((error.path(), error.offset()), ("values", 5));
//! # Ok::<(), metka::message::Error>(())
//! ```
#![allow(clippy::result_large_err, reason = "an error holds its path, since nothing is allocated")]

#[doc(hidden)]
mod checksum;
mod computed;
#[doc(hidden)]
mod context;
mod error;
#[doc(hidden)]
mod fault;
#[doc(hidden)]
mod form;
mod list;
mod nested;
#[doc(hidden)]
mod operand;
#[doc(hidden)]
mod output;
#[doc(hidden)]
mod read;
#[doc(hidden)]
mod repeat;
#[doc(hidden)]
mod report;
#[doc(hidden)]
mod sequence;
#[doc(hidden)]
mod serial;
mod text;
#[doc(hidden)]
mod variable;
mod varint;
mod view;
#[doc(hidden)]
mod write_elements;

#[cfg(feature = "alloc")]
use alloc::{vec, vec::Vec};

pub use computed::{Computed, Padding};
use context::Mode;
pub use error::Error;
pub(crate) use fault::Fault;
use form::Item;
pub use list::{Iter, Lenient, List};
pub use nested::Nested;
use nom::IResult;
use output::Output;
#[cfg(feature = "io")]
pub(crate) use read::size_of;
pub use text::Str;
pub use varint::Varint;
pub use view::{ListView, View};

/// A sequence of parts whose sizes may depend on the data.
///
/// Whatever is read is written back to the same bytes, and whatever is written is read back as an
/// equal value. `'a` is the lifetime of the input.
#[diagnostic::on_unimplemented(
    note = "add `#[derive(Message)]`; a message with `args` is read only as a part of another"
)]
pub trait Message<'a>: Item<'a> {
    /// Reads a message that takes all these bytes.
    ///
    /// # Errors
    ///
    /// The first fault in the bytes, or that some are left over.
    #[inline]
    fn from_bytes(bytes: &'a [u8]) -> Result<Self, Error> {
        read::whole(bytes, Mode::default())
    }

    /// Reads a message whose lists may hold bad elements, and whose checksums may be wrong.
    ///
    /// [`List::lenient`] then gives each element or its error, and [`Computed::is_wrong`] tells a
    /// wrong checksum. Both are written back as they were.
    ///
    /// # Errors
    ///
    /// A fault that is not in a [`List`] or a checksum.
    fn from_bytes_lenient(bytes: &'a [u8]) -> Result<Self, Error> {
        read::whole(bytes, Mode { is_lenient: true, keeps_checksums: true, ..Mode::default() })
    }

    /// Reads a message from the start of the input, as a [`nom`] parser.
    ///
    /// # Errors
    ///
    /// [`nom::Err::Error`] for the first fault, which may be that the input is too short.
    #[inline]
    fn parse(input: &'a [u8]) -> IResult<&'a [u8], Self, Error> {
        read::outermost(input, Mode::default())
    }

    /// The same, for input of which more may arrive.
    ///
    /// # Errors
    ///
    /// [`nom::Err::Incomplete`] if more input could complete the message. That is always so for one
    /// that takes the `"rest"` of the input, so use [`parse`](Self::parse) once the input has ended.
    #[inline]
    fn parse_streaming(input: &'a [u8]) -> IResult<&'a [u8], Self, Error> {
        read::outermost(input, Mode { is_streaming: true, ..Mode::default() })
    }

    /// The number of bytes that it is written as.
    #[inline]
    fn byte_len(&self) -> usize {
        self.item_size()
    }

    /// Writes it at the start of a buffer, and gives the number of its bytes.
    ///
    /// # Errors
    ///
    /// If the buffer is too small, a value does not fit its part, or an expression disagrees with
    /// the values. In the last two cases the buffer holds a part of the message.
    #[inline]
    fn write(&self, buffer: &mut [u8]) -> Result<usize, Error> {
        let (needed, found) = (self.item_size(), buffer.len());
        match buffer.get_mut(..needed) {
            Some(bytes) => output::outermost(self, bytes).map(|()| needed),
            None => Err(Error::new(0, &Fault::Room { needed, found }).of(Self::ITEM_NAME)),
        }
    }

    /// Its bytes.
    ///
    /// # Errors
    ///
    /// As [`write`](Self::write).
    #[cfg(feature = "alloc")]
    fn to_vec(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = vec![0; self.item_size()];
        output::outermost(self, &mut bytes).map(|()| bytes)
    }

    /// Writes it to a stream with one call and no seeking, after it has been put together in memory.
    ///
    /// # Errors
    ///
    /// If the stream fails. An error of [`write`](Self::write) is `InvalidInput`, and then nothing
    /// is written.
    #[cfg(feature = "io")]
    fn write_to(&self, mut stream: impl std::io::Write) -> std::io::Result<()> {
        let invalid = |error| std::io::Error::new(std::io::ErrorKind::InvalidInput, error);
        stream.write_all(&self.to_vec().map_err(invalid)?)
    }
}

/// What the interpreter shares with generated code, beside what is in `private`.
#[cfg(feature = "interpret")]
pub(crate) mod shared {
    pub(crate) use super::context::Depth;
    pub(crate) use super::operand::to_size;
    pub(crate) use super::output::agrees;
    pub(crate) use super::repeat::has_room;
    pub(crate) use super::write_elements::ends_with;
}

/// For generated code only. It changes with any release.
#[doc(hidden)]
pub mod private {
    #[cfg(feature = "alloc")]
    pub use alloc::boxed::Box;

    pub use super::checksum::{Checker, Crc, Sum};
    pub use super::computed::Holder;
    pub use super::context::{Args, Context, Saved};
    pub use super::fault::{Measure, Problem};
    pub use super::form::{Cases, Element, Fixed, Form, Item, Own, least_of, takes_args};
    pub use super::operand::{
        AlwaysPresent, Choice, Operand, Outer, Settable, Term, apply, number, set_solution, solve,
        variant,
    };
    pub use super::output::{Output, Written};
    pub use super::read::{Parsed, bounded, padding, part, run, skip_run, take, zeros};
    pub use super::repeat::{Elements, End, Repeated};
    pub use super::report::Outcome;
    pub use super::sequence::Sequence;
    pub use super::serial::InHex;
    pub use super::variable::{Value, Variable};
    pub use super::view::Place;
}
