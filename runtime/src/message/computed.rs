//! The members that a user never sets.

use core::fmt;
use core::ops::Deref;

use serde::{Serialize, Serializer};

use super::operand::Settable;
use crate::value::Hex;

/// A length, a count or a checksum, which is computed when its message is written.
///
/// It dereferences to what was read. In a new message leave it at its default. Two messages that
/// differ only in such values are equal, unless one has a wrong checksum.
#[derive(Clone, Copy, Default)]
pub struct Computed<T> {
    value: T,
    /// For a wrong checksum, the right one.
    right: Option<u64>,
}

impl<T> Computed<T> {
    /// Whether it is a checksum that does not match, which only lenient reading lets through.
    ///
    /// It is written back as it is while the bytes that it covers stay the same. Set it to its
    /// default to have it corrected.
    pub const fn is_wrong(&self) -> bool {
        self.right.is_some()
    }
}

impl<T> Deref for Computed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> PartialEq for Computed<T> {
    fn eq(&self, other: &Self) -> bool {
        self.right == other.right
    }
}

impl<T> Eq for Computed<T> {}

/// The holder of a message may solve for it too. That message then computes it again.
#[doc(hidden)]
impl<T: Settable> Settable for Computed<T> {
    #[inline]
    fn set(&mut self, number: i128) -> Option<()> {
        self.value.set(number)
    }
}

impl<T: fmt::Debug> fmt::Debug for Computed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)?;
        self.right.map_or(Ok(()), |right| write!(f, " (expected {right})"))
    }
}

impl<T: fmt::Display> fmt::Display for Computed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T: Serialize> Serialize for Computed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(serializer)
    }
}

/// The member of a computed part: its value, or a [`Computed`] one.
#[doc(hidden)]
pub trait Holder<T> {
    fn hold(value: T, right: Option<u64>) -> Self;

    fn held(&self) -> T;

    /// The checksum to write, where this is the right one.
    fn checksum(&self, right: u64) -> T
    where
        T: Settable,
    {
        let mut value = self.held();
        // The spec has made sure that it fits.
        value.set(right.into());
        value
    }
}

impl<T: Clone> Holder<T> for T {
    #[inline]
    fn hold(value: T, _: Option<u64>) -> Self {
        value
    }

    #[inline]
    fn held(&self) -> T {
        self.clone()
    }
}

impl<T: Copy> Holder<T> for Computed<T> {
    #[inline]
    fn hold(value: T, right: Option<u64>) -> Self {
        Self { value, right }
    }

    #[inline]
    fn held(&self) -> T {
        self.value
    }

    #[inline]
    fn checksum(&self, right: u64) -> T
    where
        T: Settable,
    {
        if self.right == Some(right) { self.value } else { self.value.checksum(right) }
    }
}

/// The padding that `align` puts after a part.
///
/// It is written as it was read while the part needs as many bytes of it, and else as zeros. In a
/// new message leave it at its default.
#[derive(Clone, Copy, Default)]
pub struct Padding<'a>(pub(super) &'a [u8]);

impl<'a> Padding<'a> {
    /// The bytes that were read.
    pub const fn as_bytes(self) -> &'a [u8] {
        self.0
    }

    /// Whether it holds nothing but zeros.
    pub fn is_zeros(&self) -> bool {
        self.0.iter().all(|&byte| byte == 0)
    }

    /// The bytes of padding after this many bytes of a message.
    #[doc(hidden)]
    #[inline]
    pub const fn size(offset: usize, align: usize) -> usize {
        (align - offset % align) % align
    }
}

impl PartialEq for Padding<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || (self.is_zeros() && other.is_zeros())
    }
}

impl Eq for Padding<'_> {}

impl fmt::Debug for Padding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Padding({})", Hex(self.0))
    }
}

impl Serialize for Padding<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&Hex(self.0))
    }
}
