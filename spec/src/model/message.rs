//! Messages: sequences of parts whose sizes may depend on the data.

use std::ops::{Range, RangeInclusive};

use metka_form::Order;

use super::{About, Element, Fixed, Formula, Part, Solution, View};
use crate::Code;

/// A sequence of parts.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Message {
    /// Its names and documentation.
    pub about: About,
    /// The byte order of its binary numbers.
    pub order: ByteOrder,
    /// The code of its characters, if the spec names one.
    pub code: Option<&'static Code>,
    /// The names of the numbers that it needs from the message that holds it.
    pub args: Vec<String>,
    /// How many messages may lie one within another, from this one inwards.
    pub depth: Option<u8>,
    /// Whether the offsets of `at` within it count from its start.
    pub is_origin: bool,
    /// Its parts, in the order of their bytes.
    pub parts: Vec<Part>,
    /// The indices of the parts that hold checksums, each after those that it covers.
    pub checks: Vec<usize>,
    /// What follows from its parts and from the messages within them.
    pub outline: Outline,
}

/// What is known of a message or an element without any data. A derive leaves it to the compiler.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outline {
    /// It takes at least this many bytes.
    pub least: usize,
    /// Whether it depends on where the enclosing length ends.
    pub is_open: bool,
    /// Whether its size follows from that, and not only the presence of a part.
    pub fills: bool,
    /// Whether its value refers to the input.
    pub borrows: bool,
}

/// Where a message's byte order comes from.
#[derive(Debug, Clone)]
pub enum ByteOrder {
    /// It is always this.
    Fixed(Order),
    /// It is that of the part that holds the message, or else big-endian.
    Inherited,
    /// It is little-endian if the formula gives 1. The parts before this index are big-endian.
    Chosen(Formula, usize),
}

/// Parts that are read together.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Run {
    /// Their indices.
    pub parts: Range<usize>,
    /// A layout with a field for each, if they are fields that are always there.
    pub fixed: Option<Fixed>,
}

impl Message {
    /// Whether a part is computed when it is written.
    pub fn is_computed(&self, index: usize) -> bool {
        self.parts[index].check.is_some()
            || self.solutions().any(|x| x.target.part == index && x.target.steps.is_empty())
    }

    /// The solutions of all its parts.
    pub fn solutions(&self) -> impl Iterator<Item = &Solution> {
        self.parts.iter().flat_map(|part| &part.solutions)
    }

    /// The same, each with the index of its part, in the order in which they are worked out. A
    /// part that is itself computed is measured after that.
    pub fn solutions_in_order(&self) -> Vec<(usize, &Solution)> {
        let parts = self.parts.iter().enumerate();
        let all = parts.flat_map(|(index, part)| part.solutions.iter().map(move |x| (index, x)));
        let (late, early): (Vec<_>, Vec<_>) =
            all.partition(|(index, _)| self.solutions().any(|x| x.target.part == *index));
        early.into_iter().chain(late.into_iter().rev()).collect()
    }

    /// The formulas of its byte order and of all its parts.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        let order =
            if let ByteOrder::Chosen(formula, _) = &self.order { Some(formula) } else { None };
        order.into_iter().chain(self.parts.iter().flat_map(Part::formulas))
    }

    /// Its parts in order, with neighbouring fields joined where nothing needs a place between them.
    pub fn runs(&self) -> Vec<Run> {
        const MAX_SIZE: usize = 1 << 16;

        let mut starts = vec![false; self.parts.len() + 1];
        for (index, part) in self.parts.iter().enumerate() {
            let mut mark = |parts: RangeInclusive<usize>| {
                (starts[*parts.start()], starts[parts.end() + 1]) = (true, true);
            };
            if let Some(View::Overlay(under)) = part.view {
                mark(under..=under);
            } else if let Some(check) = &part.check {
                mark(index..=index);
                mark(check.over.clone());
            }
            // In one layout, `size` and `size_field` would have the same constant.
            if part.about.name.to_lowercase().ends_with("_field") {
                mark(index..=index);
            }
            starts[index + 1] |= part.align.is_some();
        }
        if let ByteOrder::Chosen(_, first) = self.order {
            starts[first] = true;
        }
        let mut runs: Vec<Run> = Vec::new();
        for (index, part) in self.parts.iter().enumerate() {
            let is_plain = part.formulas().next().is_none()
                && part.repeat.is_none()
                && part.view.is_none()
                && part.check.is_none();
            let next = if let Element::Fixed(next) = &part.element { Some(&**next) } else { None };
            match (runs.last_mut(), next.filter(|_| is_plain)) {
                (Some(Run { parts, fixed: Some(fixed) }), Some(next))
                    if !starts[index] && fixed.layout.size + next.layout.size <= MAX_SIZE =>
                {
                    fixed.push(next);
                    parts.end += 1;
                }
                (_, next) => runs.push(Run { parts: index..index + 1, fixed: next.cloned() }),
            }
        }
        runs
    }
}
