//! Measuring and writing the elements of a repeated part.

use super::context::Context;
use super::fault::{Fault, Measure, Problem};
use super::form::Form;
use super::list::Stored;
use super::output::{Output, Written, agrees};
use super::repeat::{Elements, End, Repeated};
use super::report::{Outcome, Report};
use super::sequence::Sequence;

impl<F> Elements<F> {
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
        if self.end != End::Rest {
            return Ok(());
        }
        let size = output.position() - start;
        agrees((Measure::Bytes, size), true, Ok((size + output.left()) as i128), "rest")
            .map_err(|fault| output.report.in_output(start, &fault))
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
