//! The members that hold a repeated part: a `List`, or in a derive a `Vec`.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::context::{Context, Mode};
use super::form::{Element, Form};
use super::list::{List, Source, Stored};
use super::read::Parsed;
use super::repeat::{Elements, End, IsLast};
use super::report::{Outcome, Report};

/// The member of a repeated part.
pub trait Sequence<'a, T>: Sized {
    fn read<F: Form<'a, T>>(
        elements: Elements<F>,
        input: &'a [u8],
        context: Context<'a, '_>,
        until: impl IsLast<T>,
    ) -> Parsed<'a, Self>;

    fn count(&self) -> usize;

    /// Its bytes, if it has not been changed since it was read.
    fn stored(&self) -> Option<&Stored<'a, T>>;

    /// An element that cannot be read is an error in the report.
    fn visit(&self, report: &Report, visit: impl FnMut(usize, &T) -> Outcome) -> Outcome;
}

#[doc(hidden)]
impl<'a, T: Element<'a> + Clone> Sequence<'a, T> for List<'a, T> {
    #[inline]
    fn read<F: Form<'a, T>>(
        elements: Elements<F>,
        input: &'a [u8],
        context: Context<'a, '_>,
        until: impl IsLast<T>,
    ) -> Parsed<'a, Self> {
        let Elements { part, form, end, each } = elements;
        let mut count = 0;
        let (rest, later) = if context.mode.is_lenient {
            let strict = context.in_mode(Mode::default());
            // Where an element has no known end, it is the last and takes all that is left.
            let rest = elements.scan(input, strict, &mut count, until).map_or_else(
                |_| {
                    count = if let End::Count(all) = end { all } else { count + 1 };
                    &input[input.len()..]
                },
                |(rest, ())| rest,
            );
            (rest, strict.mode)
        } else if context.mode.is_checked {
            (elements.scan(input, context, &mut count, until)?.0, context.mode)
        } else {
            let rest;
            (rest, count) = elements.read_all(input, context, until, drop)?;
            (rest, Mode { is_checked: true, ..context.mode })
        };
        let size = input.len() - rest.len();
        Ok((
            rest,
            Self(Source::Stored(Stored {
                input,
                size,
                count,
                part,
                form: form.kept(),
                each,
                saved: context.save(later),
            })),
        ))
    }

    #[inline]
    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn stored(&self) -> Option<&Stored<'a, T>> {
        if let Source::Stored(stored) = &self.0 { Some(stored) } else { None }
    }

    #[inline]
    fn visit(&self, report: &Report, mut visit: impl FnMut(usize, &T) -> Outcome) -> Outcome {
        match self.as_slice() {
            Some(values) => {
                values.iter().enumerate().try_for_each(|(index, value)| visit(index, value))
            }
            None => self.lenient().keep_checksums().visit(report, visit),
        }
    }
}

#[cfg(feature = "alloc")]
impl<'a, T> Sequence<'a, T> for Vec<T> {
    fn read<F: Form<'a, T>>(
        elements: Elements<F>,
        input: &'a [u8],
        context: Context<'a, '_>,
        until: impl IsLast<T>,
    ) -> Parsed<'a, Self> {
        let mut values = Self::new();
        let (rest, _) = elements.read_all(input, context, until, |value| values.push(value))?;
        Ok((rest, values))
    }

    fn count(&self) -> usize {
        self.len()
    }

    fn stored(&self) -> Option<&Stored<'a, T>> {
        None
    }

    fn visit(&self, _: &Report, mut visit: impl FnMut(usize, &T) -> Outcome) -> Outcome {
        self.iter().enumerate().try_for_each(|(index, value)| visit(index, value))
    }
}
