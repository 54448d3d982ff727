//! Reading and writing the elements of a repeated part.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::context::{Context, Mode, Position};
use super::fault::{Fault, Measure, Problem};
use super::form::{Element, Form};
use super::list::{List, Source, Stored};
use super::output::{Output, Written};
use super::read::{Parsed, bounded, take};
use super::report::{Failed, Outcome, Report};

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
    fn read_all<'a, T>(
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
    fn scan<'a, T>(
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

    /// The bytes of all the elements and of their terminator.
    #[inline]
    pub fn size<'a, T>(part: &'static Repeated, form: F, sequence: &impl Sequence<'a, T>) -> usize
    where
        F: Form<'a, T>,
    {
        if let Some(stored) = sequence.stored().filter(|stored| core::ptr::eq(stored.part, part)) {
            return stored.size;
        }
        let mut size = part.terminator.len();
        // An element that cannot be read is an error when it is written.
        let _ = sequence.visit(&Report::new(0), |_, value| {
            size = size.saturating_add(form.size(value));
            Ok(())
        });
        size
    }

    /// Writes the elements. `until` gives its condition for one that has been written.
    #[inline]
    pub fn write<'a, T>(
        &self,
        sequence: &impl Sequence<'a, T>,
        output: &mut Output<'_>,
        context: Context<'static, '_>,
        mut until: impl FnMut(&T, &Output<'_>, &Written) -> Result<i128, Problem>,
    ) -> Outcome
    where
        F: Form<'a, T>,
    {
        let (start, count) = (output.position(), sequence.count());
        let is_unchanged = |stored: &&Stored<'a, T>| {
            // A condition may depend on other parts or on `rest`. Damaged elements can only be copied.
            let is_alike =
                !matches!(self.end, End::Until(_)) && stored.input.len() == output.left();
            let is_free = is_alike || !stored.saved.mode.is_checked;
            core::ptr::eq(stored.part, self.part)
                && stored.each == self.each
                && stored.saved.is_like(&context)
                && is_free
        };
        if let Some(stored) = sequence.stored().filter(is_unchanged) {
            output.put(&stored.input[..stored.size])?;
        } else if let (End::Until(source), 0) = (self.end, count) {
            return Err(output.fail(&Fault::NoElements(source)));
        } else {
            sequence.visit(context.report, |index, value| {
                let start = output.position();
                let outcome = self.write_element(value, output, context).and_then(|()| {
                    let End::Until(source) = self.end else { return Ok(()) };
                    let condition =
                        until(value, output, &output.written(start, self.each.is_some(), context));
                    ends_with(condition, index + 1 == count, source)
                        .map_err(|fault| output.report.in_output(start, &fault))
                });
                outcome.map_err(|_| output.report.at_index(index))
            })?;
            output.put(self.part.terminator)?;
            self.check_terminator(sequence, output, start)?;
        }
        if self.end == End::Rest && output.left() > 0 {
            let actual = output.position() - start;
            let value = (actual + output.left()) as i128;
            return Err(output.report.in_output(
                start,
                &Fault::Disagrees { source: "rest", measure: Measure::Bytes, actual, value },
            ));
        }
        Ok(())
    }

    #[inline]
    fn write_element<'a, T>(
        &self,
        value: &T,
        output: &mut Output<'_>,
        context: Context<'static, '_>,
    ) -> Outcome
    where
        F: Form<'a, T>,
    {
        let start = output.position();
        if let Some((length, source)) = self.each {
            output.agrees(
                (Measure::Bytes, self.form.size(value)),
                true,
                Ok(length as i128),
                source,
            )?;
            output.bounded(length, |output| self.form.write(value, output, context))?;
        } else {
            self.form.write(value, output, context)?;
        }
        if output.position() == start { Err(output.fail(&Fault::Empty)) } else { Ok(()) }
    }

    /// Makes sure that no element starts with the terminator.
    fn check_terminator<'a, T>(
        &self,
        sequence: &impl Sequence<'a, T>,
        output: &Output<'_>,
        mut start: usize,
    ) -> Outcome
    where
        F: Form<'a, T>,
    {
        if self.end != End::Terminator {
            return Ok(());
        }
        sequence.visit(output.report, |index, value| {
            if output.since(start).starts_with(self.part.terminator) {
                output.report.in_output(start, &Fault::HoldsEnd(self.part.terminator));
                return Err(output.report.at_index(index));
            }
            start += self.form.size(value);
            Ok(())
        })
    }
}

/// Makes sure that the condition of `until` holds for the last element, and for no other.
pub(crate) fn ends_with(
    condition: Result<i128, Problem>,
    is_last: bool,
    source: &str,
) -> Result<(), Fault<'_>> {
    let holds = condition.map_err(|problem| Fault::Expression { source, problem })? != 0;
    (holds == is_last).then_some(()).ok_or(Fault::Until { source, is_last })
}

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
