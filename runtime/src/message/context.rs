//! What a message takes from those around it.
#![expect(private_interfaces, reason = "generated code only passes a `Position` on")]
#![expect(clippy::inline_always, reason = "a call would take a reference to the context")]

use metka_form::{MAX_NESTING, Order};
use nom::Needed;

use super::Output;
use super::fault::{Fault, Problem};
use super::form::Cases;
use super::operand::{Operand, to_size};
use super::report::{Failed, Report};

/// The arguments that a part gives, by their names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Args {
    names: &'static [&'static str],
    values: [i64; 8],
}

impl Args {
    const NONE: Self = Self { names: &[], values: [0; _] };

    #[inline]
    pub fn new<const N: usize>(names: &'static [&'static str; N], given: [i64; N]) -> Self {
        let mut values = [0; _];
        values[..N].copy_from_slice(&given);
        Self { names, values }
    }
}

/// How many more messages may be entered, and the limit that says so.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Depth {
    left: u8,
    limit: u8,
}

impl Depth {
    pub(crate) const OUTERMOST: Self = Self { left: MAX_NESTING, limit: MAX_NESTING };

    /// The depth within a message that has this limit of its own.
    #[inline]
    pub(crate) fn enter(self, own: Option<u8>) -> Result<Self, Fault<'static>> {
        let Self { left, limit } =
            own.filter(|&own| own < self.left).map_or(self, |own| Self { left: own, limit: own });
        Ok(Self { left: left.checked_sub(1).ok_or(Fault::Depth(limit))?, limit })
    }
}

/// What a `switch` has chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Case {
    pub index: u16,
    /// The expression that chose it.
    pub(super) source: &'static &'static str,
}

impl Case {
    const NONE: Self = Self { index: 0, source: &"" };
}

/// How bytes are read.
#[derive(Debug, Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is set and cleared on its own")]
pub(crate) struct Mode {
    /// Whether more input may arrive. Within a length none can.
    pub(crate) is_streaming: bool,
    /// Whether lists are left unchecked.
    pub(crate) is_lenient: bool,
    pub(crate) keeps_checksums: bool,
    /// Whether these bytes have been read before without a fault.
    pub(crate) is_checked: bool,
}

/// `'a` is the lifetime of the input. Nothing that is not inlined takes a reference to it, so it
/// can stay in registers.
#[derive(Clone, Copy)]
pub struct Context<'a, 'x> {
    pub(super) report: &'x Report,
    /// The bytes in which views lie.
    pub(super) origin: &'a [u8],
    args: &'x Args,
    depth: Depth,
    pub order: Order,
    pub case: Case,
    pub(super) mode: Mode,
}

/// A context that is kept, to read something later.
#[derive(Debug, Clone, Copy)]
pub struct Saved<'a> {
    start: usize,
    origin: &'a [u8],
    args: Args,
    depth: Depth,
    order: Order,
    case: Case,
    pub(super) mode: Mode,
}

impl<'a> Saved<'a> {
    #[inline]
    pub(super) const fn report(&self) -> Report {
        Report::new(self.start)
    }

    #[inline]
    pub(super) const fn context<'x>(&'x self, report: &'x Report) -> Context<'a, 'x> {
        let Self { origin, ref args, depth, order, case, mode, .. } = *self;
        Context { report, origin, args, depth, order, case, mode }
    }

    /// Whether a value has the same bytes in both contexts.
    #[inline]
    pub(super) fn is_like(&self, other: &Context<'_, '_>) -> bool {
        (self.order, self.case, &self.args) == (other.order, other.case, other.args)
            && self.depth.left <= other.depth.left
    }
}

impl<'a, 'x> Context<'a, 'x> {
    #[inline]
    pub(crate) const fn new(origin: &'a [u8], report: &'x Report, mode: Mode) -> Self {
        let (args, depth) = (&Args::NONE, Depth::OUTERMOST);
        Self { report, origin, args, depth, order: Order::Big, case: Case::NONE, mode }
    }

    /// Keeps it, to read in this mode once all the input is there.
    #[inline]
    pub(super) const fn save(self, mode: Mode) -> Saved<'a> {
        let Self { report, origin, args, depth, order, case, .. } = self;
        let mode = Mode { is_streaming: false, ..mode };
        Saved { start: report.start, origin, args: *args, depth, order, case, mode }
    }

    #[inline]
    pub(super) const fn in_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    #[must_use]
    #[inline]
    pub const fn with_args(self, args: &'x Args) -> Self {
        Self { args, ..self }
    }

    #[must_use]
    #[inline]
    pub const fn without_args(self) -> Self {
        self.with_args(&Args::NONE)
    }

    #[must_use]
    #[inline]
    pub fn in_order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    #[must_use]
    #[inline]
    pub fn with_origin(self, origin: &'a [u8]) -> Self {
        Self { origin, ..self }
    }

    /// The context in which only the end of a message is looked for.
    #[must_use]
    #[inline]
    pub fn skipping(self) -> Self {
        self.in_mode(Mode {
            keeps_checksums: self.mode.keeps_checksums || !self.mode.is_checked,
            ..self.mode
        })
    }

    /// The macros have made sure that the holder gives it.
    #[inline]
    pub fn argument(&self, name: &str) -> i128 {
        let index = self.args.names.iter().position(|known| *known == name);
        index.map_or(0, |index| self.args.values[index].into())
    }
}

/// Where a message is being read or written, so that one expression serves both.
pub trait Position<'a>: Copy {
    type Error;

    #[doc(hidden)]
    fn fail(self, context: &Context<'a, '_>, fault: &Fault<'static>) -> Self::Error;

    /// The bytes that are left of the enclosing length.
    fn rest(self, context: &Context<'a, '_>) -> Result<usize, Self::Error>;
}

impl<'a> Position<'a> for &'a [u8] {
    type Error = nom::Err<Failed>;

    #[inline(always)]
    fn fail(self, context: &Context<'a, '_>, fault: &Fault<'static>) -> Self::Error {
        match fault.needed().filter(|_| context.mode.is_streaming) {
            Some(needed) => nom::Err::Incomplete(needed),
            None => nom::Err::Error(context.report.in_input(self, fault)),
        }
    }

    #[inline]
    fn rest(self, context: &Context<'a, '_>) -> Result<usize, Self::Error> {
        if context.mode.is_streaming {
            Err(nom::Err::Incomplete(Needed::Unknown))
        } else {
            Ok(self.len())
        }
    }
}

impl<'a> Position<'a> for &Output<'_> {
    type Error = Failed;

    #[inline(always)]
    fn fail(self, _: &Context<'a, '_>, fault: &Fault<'static>) -> Failed {
        Output::fail(self, fault)
    }

    #[inline]
    fn rest(self, _: &Context<'a, '_>) -> Result<usize, Failed> {
        Ok(self.left())
    }
}

/// The steps of a part that reading and writing share. Each takes the outcome of an expression,
/// and its source.
impl<'a> Context<'a, '_> {
    #[inline]
    pub fn enter<P: Position<'a>>(self, at: P, depth: Option<u8>) -> Result<Self, P::Error> {
        let depth = self.depth.enter(depth).map_err(|fault| at.fail(&self, &fault))?;
        Ok(Self { depth, case: Case::NONE, ..self })
    }

    #[inline]
    pub fn rest<P: Position<'a>>(&self, at: P) -> Result<usize, P::Error> {
        at.rest(self)
    }

    #[inline]
    pub fn value<P: Position<'a>, T>(
        &self,
        at: P,
        outcome: Result<T, Problem>,
        source: &'static str,
    ) -> Result<T, P::Error> {
        outcome.map_err(|problem| at.fail(self, &Fault::Expression { source, problem }))
    }

    #[inline]
    pub fn size<P: Position<'a>>(
        &self,
        at: P,
        outcome: Result<i128, Problem>,
        source: &'static str,
    ) -> Result<usize, P::Error> {
        self.value(at, outcome.and_then(to_size), source)
    }

    #[inline]
    pub fn narrow<P: Position<'a>>(
        &self,
        at: P,
        outcome: Result<i128, Problem>,
        source: &'static str,
    ) -> Result<i64, P::Error> {
        self.value(at, outcome.and_then(|x| x.try_into().or(Err(Problem::Overflow))), source)
    }

    /// Chooses the case.
    #[inline]
    pub fn switch<P: Position<'a>, T: Cases>(
        self,
        at: P,
        outcome: Result<Operand<'_>, Problem>,
        source: &'static &'static str,
    ) -> Result<Self, P::Error> {
        let value = self.value(at, outcome, source)?;
        let index = T::choose(value)
            .ok_or_else(|| at.fail(&self, &Fault::NoCase { source, value: value.excerpt() }))?;
        Ok(Self { case: Case { index, source }, ..self })
    }
}
