//! Reading the elements of a repeated part.

use super::context::{Context, Position};
use super::fault::{Fault, Problem};
use super::form::Form;
use super::read::{Parsed, bounded, take};
use super::report::Failed;

/// A repeated part. Each is a `static`, so that a list knows by its address which part it was read as.
#[derive(Debug)]
pub struct Repeated {
    pub name: &'static str,
    /// The bytes that stand where the next element would start, if any do.
    pub terminator: &'static [u8],
}

/// What decides the number of elements.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum End {
    Count(usize),
    Rest,
    Terminator,
    /// This condition on the last one.
    Until(&'static str),
}

/// The elements of a repeated part, once its expressions are known.
#[derive(Debug, Clone, Copy)]
pub struct Elements<F> {
    pub part: &'static Repeated,
    pub form: F,
    pub end: End,
    /// The bytes of each, and the expression that gives them.
    pub each: Option<(usize, &'static str)>,
}

/// Makes sure that the input has room for this many elements, before any is read.
#[inline]
pub(crate) fn has_room(count: usize, least: usize, found: usize) -> Result<(), Fault<'static>> {
    let least = least.max(1);
    if count.saturating_mul(least) <= found {
        Ok(())
    } else {
        Err(Fault::TooMany { count, least, found })
    }
}

/// Reads one element, within the bytes of each.
#[inline]
pub(super) fn element<'a, 'x, T>(
    input: &'a [u8],
    context: Context<'a, 'x>,
    each: Option<(usize, &str)>,
    read: impl FnOnce(&'a [u8], Context<'a, 'x>) -> Parsed<'a, T>,
) -> Parsed<'a, T> {
    let (rest, value) = match each {
        Some((length, _)) => bounded(input, context, length, read)?,
        None => read(input, context)?,
    };
    if rest.len() == input.len() {
        Err(input.fail(&context, &Fault::Empty))
    } else {
        Ok((rest, value))
    }
}

/// Finds the end of one element.
#[inline]
pub(super) fn skip_element<'a, 'x>(
    input: &'a [u8],
    context: Context<'a, 'x>,
    each: Option<(usize, &str)>,
    skip: impl FnOnce(&'a [u8], Context<'a, 'x>) -> Parsed<'a, ()>,
) -> Parsed<'a, ()> {
    element(input, context, None, |input, context| match each {
        Some((length, _)) => Ok((take(input, context, length)?.0, ())),
        None => skip(input, context),
    })
}

/// Gives the outcome of `until` for an element that has been read.
pub trait IsLast<T>: FnMut(&T) -> Result<i128, Problem> {}

impl<T, F: FnMut(&T) -> Result<i128, Problem>> IsLast<T> for F {}

impl<F> Elements<F> {
    /// Runs `step` for each element. It gives what follows that, and whether it was the last.
    #[inline]
    pub(super) fn each_element<'a>(
        &self,
        start: &'a [u8],
        context: &Context<'a, '_>,
        count: &mut usize,
        mut step: impl FnMut(&'a [u8]) -> Parsed<'a, bool>,
    ) -> Parsed<'a, ()> {
        let (mut input, terminator) = (start, self.part.terminator);
        loop {
            match self.end {
                End::Count(all) if *count == all => return Ok((input, ())),
                End::Rest if input.rest(context)? == 0 => return Ok((input, ())),
                End::Terminator if let Some(rest) = input.strip_prefix(terminator) => {
                    return Ok((rest, ()));
                }
                End::Terminator
                    if input.is_empty()
                        || (context.mode.is_streaming && terminator.starts_with(input)) =>
                {
                    return Err(input.fail(context, &Fault::Unended(terminator)));
                }
                End::Count(_) | End::Rest | End::Terminator | End::Until(_) => {}
            }
            let (rest, is_last) =
                step(input).map_err(|error| error.map(|_| context.report.at_index(*count)))?;
            (input, *count) = (rest, *count + 1);
            if is_last {
                return Ok((input, ()));
            }
        }
    }

    #[inline]
    fn is_last<'a, T>(
        &self,
        input: &'a [u8],
        context: &Context<'a, '_>,
        value: &T,
        until: &mut impl IsLast<T>,
    ) -> Result<bool, nom::Err<Failed>> {
        let End::Until(source) = self.end else { return Ok(false) };
        Ok(context.value(input, until(value), source)? != 0)
    }

    /// Reads every element, and gives their number.
    #[inline]
    pub(super) fn read_all<'a, T>(
        &self,
        input: &'a [u8],
        context: Context<'a, '_>,
        mut until: impl IsLast<T>,
        mut keep: impl FnMut(T),
    ) -> Parsed<'a, usize>
    where
        F: Form<'a, T>,
    {
        self.check_count(input, &context, self.form.least())?;
        let mut count = 0;
        let (rest, ()) = self.each_element(input, &context, &mut count, |input| {
            let (rest, value) = element(input, context, self.each, |input, context| {
                self.form.read(input, context)
            })?;
            let is_last = self.is_last(input, &context, &value, &mut until)?;
            keep(value);
            Ok((rest, is_last))
        })?;
        Ok((rest, count))
    }

    #[inline]
    pub(super) fn check_count<'a>(
        &self,
        input: &'a [u8],
        context: &Context<'a, '_>,
        least: usize,
    ) -> Result<(), nom::Err<Failed>> {
        let End::Count(count) = self.end else { return Ok(()) };
        has_room(count, self.each.map_or(least, |each| each.0), input.len())
            .map_err(|fault| input.fail(context, &fault))
    }

    /// Finds the end of the elements, and counts those whose own end is found.
    pub(super) fn scan<'a, T>(
        &self,
        input: &'a [u8],
        context: Context<'a, '_>,
        count: &mut usize,
        mut until: impl IsLast<T>,
    ) -> Parsed<'a, ()>
    where
        F: Form<'a, T>,
    {
        self.each_element(input, &context, count, |input| {
            if let End::Until(_) = self.end
                && let Ok((rest, value)) =
                    element(input, context.skipping(), self.each, |input, context| {
                        self.form.read(input, context)
                    })
            {
                return Ok((rest, self.is_last(input, &context, &value, &mut until)?));
            }
            Ok((
                skip_element(input, context, self.each, |input, context| {
                    self.form.skip(input, context)
                })?
                .0,
                false,
            ))
        })
    }

    /// Finds the end of the elements.
    pub fn skip<'a, T>(
        &self,
        input: &'a [u8],
        context: Context<'a, '_>,
        until: impl IsLast<T>,
    ) -> Parsed<'a, ()>
    where
        F: Form<'a, T>,
    {
        if self.end == End::Rest {
            return Ok((&input[input.rest(&context)?..], ()));
        }
        self.check_count(input, &context, self.form.least())?;
        self.scan(input, context, &mut 0, until)
    }
}
