//! Messages: sequences of parts whose sizes may depend on the data.

use std::ops::{Range, RangeInclusive};

use metka_form::{Checksum, Order, VarintFormat};

use super::{About, Expression, Field, Formula, Layout, Path};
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
    /// It becomes zero, since the part's condition is false for no other value.
    Zero,
}

/// What a part holds, once or repeatedly.
#[derive(Debug, Clone)]
pub enum Element {
    /// A field.
    Fixed(Box<Fixed>),
    /// Text, bytes or a number, whose size depends on the data.
    Variable(Box<Variable>),
    /// The layout or family of this name.
    Layout(String),
    /// The message of this name, and whether it holds this one in turn, outside any list.
    Message(String, bool),
    /// One of several types.
    Cases(Cases),
    /// In a derive, a layout, a message or cases that only the compiler knows.
    Rust(String),
}

/// A field, as a layout that has only that field.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fixed {
    /// The layout. It is big-endian, if the order is not known beforehand.
    pub layout: Layout,
    /// The same in little-endian order, if the order is not known beforehand and matters.
    pub little: Option<Layout>,
}

/// Text, bytes or a number, whose size depends on the data.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Variable {
    /// Which of them it is.
    pub kind: VariableKind,
    /// One character of it as a field of text, which has its code and its class.
    pub text: Field,
    /// The bytes that end it. Without any, it fills its length or ends by itself.
    pub terminator: Vec<u8>,
}

/// What a [`Variable`] holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum VariableKind {
    /// Text.
    Text,
    /// Bytes.
    Bytes,
    /// A number, and whether it has a sign.
    Number(VarintFormat, bool),
}

/// The types that a `switch` chooses between.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Cases {
    /// The name of their Rust enum.
    pub name: String,
    /// A case for each type.
    pub cases: Vec<Case>,
    /// The case `Unknown`, if the bytes are kept when no other has the value. If not, that is an error.
    pub unknown: Option<Box<Case>>,
}

impl Cases {
    /// The cases, with `Unknown`.
    pub fn all(&self) -> impl Iterator<Item = &Case> + Clone {
        self.cases.iter().chain(self.unknown.as_deref())
    }
}

/// One type of a `switch`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Case {
    /// The name of the type, which is its key in JSON.
    pub name: String,
    /// The numbers or texts that choose it.
    pub values: Vec<Expression>,
    /// Whether every value that no case has chooses it.
    pub is_default: bool,
    /// The type.
    pub element: Element,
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

impl Fixed {
    /// The first field.
    pub fn field(&self) -> &Field {
        &self.layout.fields[0]
    }

    /// Adds the field of another to the end.
    fn push(&mut self, next: &Self) {
        if next.little.is_some() && self.little.is_none() {
            self.little = Some(self.layout.clone());
        }
        let little =
            self.little.as_mut().map(|x| (x, next.little.as_ref().unwrap_or(&next.layout)));
        for (layout, next) in [(&mut self.layout, &next.layout)].into_iter().chain(little) {
            let mut field = next.fields[0].clone();
            field.form.storage.offset += layout.size;
            field.ranges =
                vec![Range { start: 8 * layout.size, end: 8 * (layout.size + next.size) }];
            layout.fields.push(field);
            layout.size += next.size;
        }
    }
}

impl Variable {
    /// Whether it takes all the bytes that it is given.
    pub fn fills_its_length(&self) -> bool {
        let ends_itself =
            matches!(self.kind, VariableKind::Number(format, _) if format.ends_itself());
        self.terminator.is_empty() && !ends_itself
    }

    /// The fewest bytes that it takes.
    pub fn least(&self) -> usize {
        self.terminator.len() + usize::from(matches!(self.kind, VariableKind::Number(..)))
    }

    /// What it may hold, in the words that end an error about it.
    pub fn expected(&self) -> String {
        let (format, signed) = match self.kind {
            VariableKind::Text => return self.text.expected_of_any_length(),
            VariableKind::Bytes => return "bytes".to_owned(),
            VariableKind::Number(format, signed) => (format, signed),
        };
        let notation = match format {
            VarintFormat::Leb128 => "LEB128",
            VarintFormat::Vlq => "groups of 7 bits",
            VarintFormat::Binary => "1 or more bytes",
            VarintFormat::Digits { base: 8, .. } => "octal digits",
            VarintFormat::Digits { base: 16, .. } => "hex digits",
            VarintFormat::Digits { .. } => "decimal digits",
        };
        format!("{} number of up to 64 bits in {notation}", if signed { "a signed" } else { "a" })
    }
}

impl Element {
    /// Its field, if it is one.
    pub fn field(&self) -> Option<&Field> {
        if let Self::Fixed(fixed) = self { Some(fixed.field()) } else { None }
    }

    /// Itself, or its cases.
    pub fn alternatives(&self) -> Vec<&Self> {
        let Self::Cases(cases) = self else { return vec![self] };
        cases.cases.iter().map(|case| &case.element).collect()
    }
}

impl Case {
    /// The name of its variant in Rust.
    pub fn variant(&self) -> String {
        self.name[..1].to_uppercase() + &self.name[1..]
    }
}

impl Part {
    /// Whether it has a value. A constant and a blank have none.
    pub fn is_stored(&self) -> bool {
        self.element.field().is_none_or(Field::is_stored)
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

    /// All its formulas.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        let repeat = match &self.repeat {
            Some(Repeat::Count(formula) | Repeat::Until(formula)) => Some(formula),
            Some(Repeat::Rest | Repeat::Terminator(_)) | None => None,
        };
        let at = if let Some(View::At(at)) = &self.view { Some(at) } else { None };
        let own = [&self.condition, &self.length, &self.each, &self.switch].map(Option::as_ref);
        own.into_iter().chain([repeat, at]).flatten().chain(self.args.iter().map(|arg| &arg.1))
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
        let fills = matches!(self.repeat, Some(Repeat::Rest)) && !self.is_bounded();
        fills || (self.view.is_none() && self.formulas().any(Formula::uses_rest))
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
