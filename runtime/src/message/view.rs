//! Parts that read bytes which other parts keep.

use core::fmt;

use super::context::{Context, Mode, Position, Saved};
use super::form::{Element, Form, Kept};
use super::list::{List, Source, Stored};
use super::read::{Parsed, bounded};
use super::repeat::{Elements, element};
use super::{Error, Fault};

/// Where a view lies.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct Place<'a> {
    name: &'static str,
    /// The bytes in which it lies.
    window: &'a [u8],
    offset: usize,
    length: Option<usize>,
    /// Where the part stands in its message.
    holder: &'a [u8],
}

impl<'a> Place<'a> {
    #[inline]
    pub const fn at(
        name: &'static str,
        holder: &'a [u8],
        context: &Context<'a, '_>,
        offset: usize,
    ) -> Self {
        Self { name, window: context.origin, offset, length: None, holder }
    }

    #[inline]
    pub const fn over(name: &'static str, window: &'a [u8]) -> Self {
        Self { name, window, offset: 0, length: None, holder: window }
    }

    /// The bytes from its start to the end of those in which it lies.
    #[inline]
    pub const fn rest(&self) -> usize {
        self.window.len().saturating_sub(self.offset)
    }

    #[must_use]
    #[inline]
    pub const fn of_length(self, length: usize) -> Self {
        Self { length: Some(length), ..self }
    }

    fn read<T>(
        &self,
        saved: &Saved<'a>,
        read: impl FnOnce(&'a [u8], Context<'a, '_>) -> Parsed<'a, T>,
    ) -> Result<T, Error> {
        let report = saved.report();
        let context = saved.context(&report);
        let outside = Fault::Outside { offset: self.offset, size: self.window.len() };
        let outcome = match (self.window.get(self.offset..), self.length) {
            (None, _) => Err(self.holder.fail(&context, &outside)),
            (Some(input), Some(length)) => bounded(input, context, length, read),
            (Some(input), None) => read(input, context),
        };
        outcome.map(|(_, value)| value).map_err(|_| report.finish("").within(self.name))
    }
}

fn not_read() -> Error {
    Error::new(0, &Fault::NotRead).of("the view")
}

/// A part with `at` or `overlay`, which is read when it is asked for.
///
/// It is not written, compared or serialized. In a new message leave it at its default.
pub struct View<'a, T>(Option<(Place<'a>, Kept<T>, Saved<'a>)>);

/// The same for a repeated part.
pub struct ListView<'a, T>(Option<(Place<'a>, Elements<Kept<T>>, usize, Saved<'a>)>);

impl<'a, T: Element<'a>> View<'a, T> {
    #[doc(hidden)]
    #[inline]
    pub fn new(place: Place<'a>, form: impl Form<'a, T>, context: Context<'a, '_>) -> Self {
        Self(Some((place, form.kept(), context.save(Mode::default()))))
    }

    /// Reads the value.
    ///
    /// # Errors
    ///
    /// If it lies outside the input, or has a fault. The path starts with the name of this view.
    pub fn get(&self) -> Result<T, Error> {
        let (place, form, saved) = self.0.as_ref().ok_or_else(not_read)?;
        place.read(saved, |input, context| form.read(input, context))
    }
}

impl<'a, T: Element<'a>> ListView<'a, T> {
    #[doc(hidden)]
    #[inline]
    pub fn new<F: Form<'a, T>>(
        place: Place<'a>,
        elements: Elements<F>,
        context: Context<'a, '_>,
    ) -> Self {
        let Elements { part, form, end, each } = elements;
        Self(Some((
            place,
            Elements { part, form: form.kept(), end, each },
            form.least(),
            context.save(Mode::default()),
        )))
    }

    /// Reads and checks the elements.
    ///
    /// # Errors
    ///
    /// As [`View::get`].
    pub fn get(&self) -> Result<List<'a, T>, Error> {
        let (place, elements, least, saved) = self.0.as_ref().ok_or_else(not_read)?;
        let Elements { part, form, each, .. } = *elements;
        place.read(saved, |input, context| {
            elements.check_count(input, &context, *least)?;
            let mut count = 0;
            let (rest, ()) = elements.each_element(input, &context, &mut count, |input| {
                Ok((
                    element(input, context, each, |input, context| form.read(input, context))?.0,
                    false,
                ))
            })?;
            let (size, saved) =
                (input.len() - rest.len(), context.save(Mode { is_checked: true, ..context.mode }));
            Ok((rest, List(Source::Stored(Stored { input, size, count, part, form, each, saved }))))
        })
    }
}

macro_rules! traits {
    ($($view:ident)*) => {$(
        impl<T> Clone for $view<'_, T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T> Copy for $view<'_, T> {}

        impl<T> Default for $view<'_, T> {
            fn default() -> Self {
                Self(None)
            }
        }

        impl<T> PartialEq for $view<'_, T> {
            fn eq(&self, _: &Self) -> bool {
                true
            }
        }

        impl<T> Eq for $view<'_, T> {}

        impl<T> fmt::Debug for $view<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($view)).finish_non_exhaustive()
            }
        }
    )*};
}

traits!(View ListView);
