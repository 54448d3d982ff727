//! Why a message was not read or written.

use core::fmt::{self, Display};

use super::Fault;
use crate::ErrorKind;

/// Why a message was not read or written. It allocates nothing.
///
/// Its message gives the path, the offset, what was found and what was expected:
///
/// ```text
/// chunks[7].crc (offset 1203) holds 0x9A768270: expected 0x1F15C489, the crc32 of `kind..body`
/// ```
#[derive(Clone, Copy)]
pub struct Error {
    path: Path,
    /// The name of the outermost message, which stands for an empty path.
    message: &'static str,
    offset: usize,
    /// The address of the byte at fault, if it was being read.
    address: Option<usize>,
    fault: Fault<'static>,
}

/// A path, which is built from its end as an error goes outwards.
#[derive(Clone, Copy)]
struct Path {
    bytes: [u8; 126],
    start: u8,
    is_cut: bool,
}

impl Path {
    const EMPTY: Self = Self { bytes: [0; _], start: 126, is_cut: false };
    const ELLIPSIS: &str = "…";

    fn as_str(&self) -> &str {
        core::str::from_utf8(&self.bytes[self.start.into()..]).unwrap_or_default()
    }

    fn put(&mut self, text: &[u8]) {
        let end = usize::from(self.start);
        self.start -= u8::try_from(text.len()).unwrap_or_default();
        self.bytes[self.start.into()..end].copy_from_slice(text);
    }

    fn prepend(&mut self, step: &[u8]) {
        let has_dot = !matches!(self.bytes.get(usize::from(self.start)), None | Some(b'['));
        if self.is_cut {
            return;
        }
        if step.len() + 1 + Self::ELLIPSIS.len() > self.start.into() {
            self.put(Self::ELLIPSIS.as_bytes());
            self.is_cut = true;
        } else {
            self.put(if has_dot { b"." } else { b"" });
            self.put(step);
        }
    }
}

impl Error {
    /// The sort of fault.
    pub const fn kind(&self) -> ErrorKind {
        self.fault.kind()
    }

    /// The part at fault, such as `chunks[7].body.key`. It is empty for the message as a whole.
    ///
    /// A `…` stands for the start of a path of more than 120 characters, and for the middle one of
    /// three nested layouts.
    pub fn path(&self) -> &str {
        self.path.as_str()
    }

    /// The first byte of that part, counted from 0 in the input or the output.
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// The same in a larger input, of which a parser of your own gave the message a slice.
    pub fn offset_in(&self, input: &[u8]) -> Option<usize> {
        self.address?.checked_sub(input.as_ptr().addr()).filter(|&offset| offset <= input.len())
    }

    /// The message without the path and the offset: `holds "01X0": expected …`.
    pub fn reason(&self) -> impl Display {
        self.fault
    }

    #[cold]
    pub(crate) const fn new(offset: usize, fault: &Fault<'static>) -> Self {
        Self { path: Path::EMPTY, message: "", offset, address: None, fault: *fault }
    }

    /// `start` is the address that offset 0 has.
    #[cold]
    pub(super) fn in_input(start: usize, input: &[u8], fault: &Fault<'static>) -> Self {
        let address = input.as_ptr().addr();
        Self { address: Some(address), ..Self::new(address.wrapping_sub(start), fault) }
    }

    /// Moves to the field that a layout's error names. The outermost name is left out, unless
    /// `is_named`, where the caller adds it.
    #[cold]
    pub(super) fn in_layout(mut self, is_named: bool) -> Self {
        let Fault::Value(cause, _) = self.fault else { return self };
        self.fault = Fault::Value(cause, cause.field().map_or("", crate::Field::expected));
        self.offset += cause.offset();
        self.address = self.address.map(|address| address + cause.offset());
        let mut steps = cause.steps().peekable();
        while let Some((name, index)) = steps.next() {
            self = index.map_or(self, |index| self.at_index(index));
            if is_named || steps.peek().is_some() {
                self = self.within(name);
            }
        }
        self
    }

    #[cold]
    pub(super) fn within(mut self, part: &str) -> Self {
        self.path.prepend(part.as_bytes());
        self
    }

    #[cold]
    pub(super) fn at_index(mut self, mut index: usize) -> Self {
        let (mut text, mut start) = ([b']'; 24], 23);
        while start == 23 || index > 0 {
            start -= 1;
            (text[start], index) = (b"0123456789"[index % 10], index / 10);
        }
        text[start - 1] = b'[';
        self.path.prepend(&text[start - 1..]);
        self
    }

    #[cold]
    pub(crate) const fn of(self, message: &'static str) -> Self {
        Self { message, ..self }
    }

    #[cfg(feature = "io")]
    pub(crate) const fn at_offset(&self, offset: usize) -> Self {
        Self { offset, address: None, ..*self }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Some(self.path()).filter(|path| !path.is_empty()).unwrap_or(self.message) {
            "" => self.fault.fmt(f),
            subject => write!(f, "{subject} (offset {}) {}", self.offset, self.fault),
        }
    }
}

/// The message, since that is what `unwrap` and `main` show.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({:?}: {self})", self.kind())
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.path(), self.offset, self.fault) == (other.path(), other.offset, other.fault)
    }
}

impl Eq for Error {}

impl core::error::Error for Error {}

/// So that one parser may read both layouts and messages.
impl From<crate::Error> for Error {
    fn from(cause: crate::Error) -> Self {
        Self::new(0, &Fault::Value(cause, "")).in_layout(true)
    }
}

impl nom::error::ParseError<&[u8]> for Error {
    fn from_error_kind(input: &[u8], kind: nom::error::ErrorKind) -> Self {
        let cause = crate::Error::from_error_kind(input, kind);
        Self::in_input(input.as_ptr().addr(), input, &Fault::Value(cause, ""))
    }

    fn append(_: &[u8], _: nom::error::ErrorKind, cause: Self) -> Self {
        cause
    }
}

impl nom::error::ContextError<&[u8]> for Error {}

impl<E> nom::error::FromExternalError<&[u8], E> for Error {
    fn from_external_error(input: &[u8], kind: nom::error::ErrorKind, _: E) -> Self {
        nom::error::ParseError::from_error_kind(input, kind)
    }
}
