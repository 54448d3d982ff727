//! The bytes that a message is written to. Their number is known first, so nothing is ever moved.

use core::ops::Range;

use super::checksum::Checker;
use super::computed::Holder;
use super::context::{Context, Mode, Saved};
use super::fault::{Fault, Measure, Problem};
use super::form::{Cases, Fixed, Form, Item};
use super::operand::Settable;
use super::report::{Failed, Outcome, Report};
use super::{Error, Padding};
use crate::Layout;

pub struct Output<'o> {
    bytes: &'o mut [u8],
    pub(super) report: &'o Report,
    position: usize,
    /// Where the enclosing length ends.
    end: usize,
}

/// A message that has been written. An expression reads it back, to see what was computed in it.
#[derive(Debug, Clone, Copy)]
pub struct Written {
    start: usize,
    end: usize,
    saved: Saved<'static>,
}

/// Writes a message that takes all these bytes.
#[inline]
pub(super) fn outermost<'a, T: Item<'a>>(message: &T, bytes: &mut [u8]) -> Result<(), Error> {
    let report = &Report::new(0);
    let output = &mut Output { position: 0, end: bytes.len(), bytes, report };
    let outcome = message.write_item(output, Context::new(&[], report, Mode::default()));
    outcome.map_err(|_| report.finish(T::ITEM_NAME))
}

impl Output<'_> {
    #[inline]
    pub const fn position(&self) -> usize {
        self.position
    }

    #[inline]
    pub(super) const fn left(&self) -> usize {
        self.end - self.position
    }

    #[inline]
    pub(super) fn fail(&self, fault: &Fault<'static>) -> Failed {
        self.report.in_output(self.position, fault)
    }

    pub(super) fn since(&self, start: usize) -> &[u8] {
        &self.bytes[start..self.position]
    }

    /// Lets `fill` write the next bytes.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "it only wraps a closure that is used once")]
    pub(super) fn fill(
        &mut self,
        needed: usize,
        fill: impl FnOnce(&mut [u8]) -> Result<(), Fault<'static>>,
    ) -> Outcome {
        let Some(bytes) = self.bytes[self.position..self.end].get_mut(..needed) else {
            return Err(self.fail(&Fault::Room { needed, found: self.left() }));
        };
        fill(bytes).map(|()| self.position += needed).map_err(|fault| self.fail(&fault))
    }

    #[inline]
    pub fn put(&mut self, given: &[u8]) -> Outcome {
        self.fill(given.len(), |bytes| {
            bytes.copy_from_slice(given);
            Ok(())
        })
    }

    /// Writes a layout. If `is_named`, an error's path starts with the name of its field.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "the layout's fast path belongs in its message")]
    pub fn layout(&mut self, layout: &impl Layout, is_named: bool) -> Outcome {
        match layout.to_bytes() {
            Ok(bytes) => self.put(bytes.as_ref()),
            Err(cause) => {
                self.fail(&Fault::Value(cause, ""));
                Err(self.report.in_layout(is_named))
            }
        }
    }

    /// Runs a writer, and puts the name of its part before the path of any error.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "it only wraps a closure that is used once")]
    pub fn part<T>(
        &mut self,
        name: &str,
        writer: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        writer(self).map_err(|_| self.report.within(name))
    }

    /// Gives a writer this many bytes, which is its size.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "it only wraps a closure that is used once")]
    pub fn bounded<T>(
        &mut self,
        size: usize,
        writer: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let end = self.end;
        self.end = end.min(self.position.saturating_add(size));
        let outcome = writer(self);
        self.end = end;
        outcome
    }

    /// Makes sure that an expression gives what a part measures. `is_solved` is false if the value
    /// that it should have been given does not exist.
    #[inline]
    pub fn agrees(
        &self,
        (measure, actual): (Measure, usize),
        is_solved: bool,
        value: Result<i128, Problem>,
        source: &'static str,
    ) -> Outcome {
        agrees((measure, actual), is_solved, value, source).map_err(|fault| self.fail(&fault))
    }

    /// Makes sure that a part is there if its condition holds, and only then.
    #[inline]
    pub fn presence(&self, is_present: bool, condition: i128, source: &'static str) -> Outcome {
        let fail = || self.fail(&Fault::Presence { source, is_present });
        (is_present == (condition != 0)).then_some(()).ok_or_else(fail)
    }

    /// Makes sure that a value is of the case that has been chosen.
    #[inline]
    pub fn is_case<T: Cases>(&self, value: &T, context: &Context<'_, '_>) -> Outcome {
        let (index, source) = (context.case.index, context.case.source);
        let fail = || self.fail(&Fault::WrongCase { source, chosen: T::NAMES[usize::from(index)] });
        (value.case() == index).then_some(()).ok_or_else(fail)
    }

    /// Writes the padding of a message that has `start` as its position.
    #[inline]
    pub fn padding(&mut self, kept: Padding<'_>, start: usize, align: usize) -> Outcome {
        self.fill(Padding::size(self.position - start, align), |bytes| {
            if bytes.len() == kept.0.len() {
                bytes.copy_from_slice(kept.0);
            } else {
                bytes.fill(0);
            }
            Ok(())
        })
    }

    /// Leaves room for a checksum.
    #[inline]
    pub fn reserve(&mut self, size: usize) -> Outcome {
        self.fill(size, |_| Ok(()))
    }

    /// Writes a checksum in the room that was left for it.
    #[inline]
    pub fn checksum<T: Settable>(
        &mut self,
        (checker, form): (&Checker<'_>, Fixed<T>),
        context: Context<'static, '_>,
        (over, own): (Range<usize>, Range<usize>),
        member: &impl Holder<T>,
    ) -> Outcome {
        let value = member.checksum(checker.compute(self.bytes, over, own.clone()));
        form.write(
            &value,
            &mut Output {
                bytes: self.bytes,
                report: self.report,
                position: own.start,
                end: own.end,
            },
            context,
        )
    }

    /// What has been written since `start`, within a length of its own if `is_bounded`.
    #[inline]
    pub fn written(
        &self,
        start: usize,
        is_bounded: bool,
        context: Context<'static, '_>,
    ) -> Written {
        Written {
            start,
            end: if is_bounded { self.position } else { self.end },
            saved: context.save(Mode {
                is_checked: true,
                keeps_checksums: true,
                ..Mode::default()
            }),
        }
    }

    #[inline]
    pub fn read_back<'b, T: Item<'b>>(&'b self, written: Option<&Written>) -> Result<T, Problem> {
        let Written { start, end, saved } = written.ok_or(Problem::Absent)?;
        let parsed = T::read_item(&self.bytes[*start..*end], saved.context(&saved.report()));
        parsed.map(|(_, value)| value).or(Err(Problem::Absent))
    }
}

#[inline]
pub(crate) fn agrees(
    (measure, actual): (Measure, usize),
    is_solved: bool,
    value: Result<i128, Problem>,
    source: &str,
) -> Result<(), Fault<'_>> {
    match value {
        Ok(value) if value == actual as i128 => Ok(()),
        _ if !is_solved => Err(Fault::Unsolved { source, measure, actual }),
        Ok(value) => Err(Fault::Disagrees { source, measure, actual, value }),
        Err(problem) => Err(Fault::Expression { source, problem }),
    }
}
