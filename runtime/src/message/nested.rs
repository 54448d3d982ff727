//! A message within one of its own kind.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::fmt;

use serde::{Serialize, Serializer};

use super::Output;
use super::context::{Context, Mode, Saved};
use super::form::Item;
use super::read::Parsed;
use super::report::Outcome;

/// A message that holds its own holder, as a node of a tree does.
///
/// One that was read has been checked, and keeps only its bytes. A new one borrows a message, or
/// with the feature `alloc` owns it.
#[derive(Clone)]
pub struct Nested<'a, T>(Source<'a, T>);

#[derive(Clone)]
enum Source<'a, T> {
    /// Its bytes with what follows them, and the number of its own.
    Stored(&'a [u8], usize, Saved<'a>),
    Borrowed(&'a T),
    Default(fn() -> T),
    #[cfg(feature = "alloc")]
    Owned(Box<T>),
}

impl<'a, T: Item<'a> + Clone> Nested<'a, T> {
    /// The message, which is read again or cloned.
    pub fn get(&self) -> T {
        self.with(T::clone)
    }

    /// The message, to be edited. It is read or cloned into a `Box` the first time.
    #[cfg(feature = "alloc")]
    pub fn to_mut(&mut self) -> &mut T {
        if !matches!(self.0, Source::Owned(_)) {
            *self = self.get().into();
        }
        let Source::Owned(value) = &mut self.0 else { unreachable!("it has just been boxed") };
        value
    }
}

impl<'a, T: Item<'a>> Nested<'a, T> {
    fn with<U>(&self, use_it: impl FnOnce(&T) -> U) -> U {
        match &self.0 {
            Source::Stored(bytes, _, saved) => use_it(
                &T::read_item(bytes, saved.context(&saved.report()))
                    .expect("these bytes have been read before")
                    .1,
            ),
            Source::Borrowed(value) => use_it(value),
            Source::Default(make) => use_it(&make()),
            #[cfg(feature = "alloc")]
            Source::Owned(value) => use_it(value),
        }
    }
}

#[doc(hidden)]
impl<'a, T: Item<'a>> Item<'a> for Nested<'a, T> {
    const ITEM_NAME: &'static str = T::ITEM_NAME;
    const LEAST: usize = 0;
    const ARGS: &'static [&'static [&'static str]] = T::ARGS;

    fn read_item(input: &'a [u8], context: Context<'a, '_>) -> Parsed<'a, Self> {
        let rest = if context.mode.is_checked {
            T::skip_item(input, context)?.0
        } else {
            T::read_item(input, context)?.0
        };
        let saved = context.save(Mode { is_checked: !context.mode.is_lenient, ..context.mode });
        Ok((rest, Self(Source::Stored(input, input.len() - rest.len(), saved))))
    }

    fn skip_item<'b>(input: &'b [u8], context: Context<'b, '_>) -> Parsed<'b, ()> {
        T::skip_item(input, context)
    }

    fn item_size(&self) -> usize {
        if let Source::Stored(_, size, _) = self.0 { size } else { self.with(T::item_size) }
    }

    fn write_item(&self, output: &mut Output<'_>, context: Context<'static, '_>) -> Outcome {
        match &self.0 {
            Source::Stored(bytes, size, saved)
                if saved.is_like(&context) && bytes.len() == output.left() =>
            {
                output.put(&bytes[..*size])
            }
            _ => self.with(|value| value.write_item(output, context)),
        }
    }
}

impl<T: Default> Default for Nested<'_, T> {
    fn default() -> Self {
        Self(Source::Default(T::default))
    }
}

impl<'a, T> From<&'a T> for Nested<'a, T> {
    fn from(value: &'a T) -> Self {
        Self(Source::Borrowed(value))
    }
}

#[cfg(feature = "alloc")]
impl<T> From<T> for Nested<'_, T> {
    fn from(value: T) -> Self {
        Self(Source::Owned(Box::new(value)))
    }
}

impl<'a, T: Item<'a> + PartialEq> PartialEq for Nested<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.with(|one| other.with(|other| one == other))
    }
}

impl<'a, T: Item<'a> + Eq> Eq for Nested<'a, T> {}

impl<'a, T: Item<'a> + fmt::Debug> fmt::Debug for Nested<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with(|value| value.fmt(f))
    }
}

impl<'a, T: Item<'a> + Serialize> Serialize for Nested<'a, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.with(|value| value.serialize(serializer))
    }
}
