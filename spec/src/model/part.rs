//! The parts of a message: what decides their place, size and presence.

use std::ops::RangeInclusive;

use metka_form::{Checksum, Order};

use super::{About, Element, Expression, Field, Formula, Path};

/// A part of a message.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Part {
    /// Its names and documentation.
    pub about: About,
    /// What it holds, once or repeatedly.
    pub element: Element,
    /// Its bytes, unless they follow from its elements.
    pub length: Option<Formula>,
    /// What decides the number of its elements, if it is repeated.
    pub repeat: Option<Repeat>,
    /// The bytes of each of those elements.
    pub each: Option<Formula>,
    /// The condition without which it is absent.
    pub condition: Option<Formula>,
    /// What chooses the case.
    pub switch: Option<Formula>,
    /// Its byte order, if that is not the message's.
    pub order: Option<Order>,
    /// The arguments of the messages that it holds.
    pub args: Vec<(String, Formula)>,
    /// Padding follows it, up to a multiple of this from the start of the message.
    pub align: Option<usize>,
    /// The checksum that it holds.
    pub check: Option<Check>,
    /// Where it lies, if it is a view of bytes that other parts keep.
    pub view: Option<View>,
    /// The earlier values that are computed from its size when it is written.
    pub solutions: Vec<Solution>,
}

/// What decides the number of a part's elements.
#[derive(Debug, Clone)]
pub enum Repeat {
    /// This gives it.
    Count(Formula),
    /// They fill the enclosing length.
    Rest,
    /// The last is the first for which this holds.
    Until(Formula),
    /// These bytes stand where the next would start.
    Terminator(Vec<u8>),
}

/// Where a view lies.
#[derive(Debug, Clone)]
pub enum View {
    /// At this offset from the origin.
    At(Formula),
    /// At the start of the part with this index, whose bytes bound it.
    Overlay(usize),
}

/// A checksum, and what it covers.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Check {
    /// How it is computed.
    pub checksum: Checksum,
    /// Its name, as the spec gives it.
    pub name: String,
    /// The indices of the parts that it covers.
    pub over: RangeInclusive<usize>,
    /// The same, as the spec gives it.
    pub source: String,
    /// What its own bytes count as, if it covers them: a space in characters, and else zero.
    pub blank: u8,
    /// The largest value that its part holds.
    pub largest: u64,
}

/// How a value is computed from a later part: `measure = factor * target + others`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Solution {
    /// Whether the measure is the part's number of elements, rather than its length.
    pub is_count: bool,
    /// The value that is computed.
    pub target: Path,
    /// It is not zero.
    pub factor: i128,
    /// A number, plus multiples of values that have been computed before.
    pub others: Expression,
    /// What happens to the target when the part is absent.
    pub when_absent: WhenAbsent,
}

/// What happens to a computed value when the part that decides it is absent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WhenAbsent {
    /// It stays as it is.
    Kept,
    /// It is absent too, since both have the same condition.
    Absent,
    /// The part's condition depends on it alone. If it would make that true, it is computed from a
    /// measure of zero.
    Zero,
}

impl Part {
    /// Whether it has a value. A constant and a blank have none.
    pub fn is_stored(&self) -> bool {
        self.element.field().is_none_or(Field::is_stored)
    }

    /// Whether it has a member in Rust and a key in JSON: its value, or whether it is there.
    pub fn has_member(&self) -> bool {
        self.is_stored() || self.condition.is_some()
    }

    /// Whether nothing within it can read past a length of its own.
    pub fn is_bounded(&self) -> bool {
        self.length.is_some() || self.view.is_some()
    }

    /// The key under which the padding after it is kept.
    pub fn padding_name(&self) -> String {
        format!("{}_padding", self.about.name)
    }

    /// The formula that a solution solves.
    pub fn formula_of(&self, solution: &Solution) -> Option<&Formula> {
        if solution.is_count { self.count() } else { self.length.as_ref() }
    }

    /// Its number of elements, if a formula gives that.
    pub fn count(&self) -> Option<&Formula> {
        if let Some(Repeat::Count(count)) = &self.repeat { Some(count) } else { None }
    }

    /// Its offset, if it is a view with `at`.
    pub fn at(&self) -> Option<&Formula> {
        if let Some(View::At(at)) = &self.view { Some(at) } else { None }
    }

    /// All its formulas.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        let repeat = match &self.repeat {
            Some(Repeat::Count(formula) | Repeat::Until(formula)) => Some(formula),
            Some(Repeat::Rest | Repeat::Terminator(_)) | None => None,
        };
        let own = [&self.condition, &self.length, &self.each, &self.switch].map(Option::as_ref);
        own.into_iter()
            .chain([repeat, self.at()])
            .flatten()
            .chain(self.args.iter().map(|arg| &arg.1))
    }

    /// The offset, the length, the count and the size of each element, as far as a view has them.
    pub fn view_sizes(&self) -> impl Iterator<Item = &Formula> {
        [self.at(), self.length.as_ref(), self.count(), self.each.as_ref()].into_iter().flatten()
    }

    /// The fewest bytes that it takes, if one element takes at least so many.
    pub fn least(&self, element: usize) -> usize {
        let (own, elements) = self.least_terms();
        own.saturating_add(elements.saturating_mul(element))
    }

    /// The same as a number of bytes and a number of elements.
    pub fn least_terms(&self) -> (usize, usize) {
        let elements = match &self.repeat {
            _ if self.condition.is_some() || self.view.is_some() => return (0, 0),
            _ if let Some(length) = self.length.as_ref().and_then(Formula::number) => {
                return (length, 0);
            }
            None => return (0, 1),
            Some(Repeat::Terminator(bytes)) => return (bytes.len(), 0),
            Some(Repeat::Count(count)) => count.number().unwrap_or(0),
            Some(Repeat::Until(_)) => 1,
            Some(Repeat::Rest) => 0,
        };
        (elements, 0)
    }

    /// Whether its own keys depend on where the enclosing length ends.
    pub fn uses_rest(&self) -> bool {
        self.takes_rest() || (self.view.is_none() && self.formulas().any(Formula::uses_rest))
    }

    /// Whether they always give its size by that. A last element may take the rest under a condition.
    pub fn fills(&self) -> bool {
        let mut sizes =
            [self.length.as_ref(), self.count(), self.each.as_ref()].into_iter().flatten();
        let has_all = matches!(self.repeat, Some(Repeat::Rest)) && self.length.is_none();
        let is_always =
            |size: &Formula| size.uses_rest() && !matches!(size.tree, Expression::Choice(_));
        self.view.is_none() && self.condition.is_none() && (has_all || sizes.any(is_always))
    }

    /// Whether it takes all that is left of the enclosing length.
    pub fn takes_rest(&self) -> bool {
        let fills = matches!(self.repeat, Some(Repeat::Rest)) && self.length.is_none();
        self.view.is_none()
            && (fills || self.length.as_ref().is_some_and(|x| x.tree == Expression::Rest))
    }

    /// Whether a length of its own bounds each of its elements.
    pub fn bounds_elements(&self) -> bool {
        if self.repeat.is_some() { self.each.is_some() } else { self.is_bounded() }
    }
}
