//! The parts of a message so far, and the expressions over them.

use std::ops::Range;

use metka_form::Order;
use metka_spec::model::{self, ByteOrder, Content, Expression, Formula, Step, VariableKind};

use super::plan::{Element, Message, Part, VariableNode};
use crate::interpret::Value;
use crate::interpret::node::{Field, Node};
use crate::interpret::read::Held;
use crate::message::private::{Operand, Problem, Term, apply};
use crate::message::shared::{Depth, to_size};
use crate::message::{Fault, Str, Varint};

/// Where the value of a part is, in the bytes that are being read or written.
pub(super) enum Kept<'n> {
    Absent,
    /// Its bytes are given, but not what they mean.
    Damaged,
    Fixed(&'n Node, Range<usize>),
    Layout(&'n Node, Range<usize>),
    Variable(&'n VariableNode, Range<usize>, Order),
    Message(&'n Message, Vec<Self>),
}

/// Why an expression has no value.
pub(super) enum Failure<'n> {
    Fault(Fault<'n>),
    /// It uses a damaged value, whose own error says enough.
    Damaged,
    /// It uses `rest`, but more input may arrive.
    Incomplete,
}

/// What an element takes from the part that has it.
#[derive(Clone)]
pub(super) struct Setting<'n> {
    pub(super) order: Order,
    pub(super) depth: Depth,
    pub(super) args: Vec<(&'n str, i64)>,
    /// The index of the case that has been chosen, and the expression that chose it.
    pub(super) case: (usize, &'n str),
}

impl Setting<'_> {
    pub(super) const OUTERMOST: Self =
        Self { order: Order::Big, depth: Depth::OUTERMOST, args: Vec::new(), case: (0, "") };
}

pub(super) struct Scope<'n> {
    message: &'n Message,
    pub(super) setting: Setting<'n>,
    /// A value for each part so far. While `until` is evaluated, the last is its element.
    pub(super) parts: Vec<Kept<'n>>,
}

/// A scope with the bytes that its parts lie in, and `rest` if that is known.
#[derive(Clone, Copy)]
pub(super) struct Evaluator<'e, 'n> {
    pub(super) scope: &'e Scope<'n>,
    pub(super) bytes: &'e [u8],
    pub(super) rest: Option<usize>,
}

/// `None` stands for a damaged value.
type Outcome<T> = Result<T, Option<Problem>>;
type User<'u, T> = &'u mut dyn FnMut(Operand<'_>) -> Outcome<T>;

impl<'n> Scope<'n> {
    pub(super) fn enter(message: &'n Message, outer: &Setting<'n>) -> Result<Self, Fault<'static>> {
        let order = match message.model.order {
            ByteOrder::Fixed(order) => order,
            ByteOrder::Inherited => outer.order,
            ByteOrder::Chosen(..) => Order::Big,
        };
        let setting =
            Setting { order, depth: outer.depth.enter(message.model.depth)?, ..outer.clone() };
        Ok(Self { message, setting, parts: Vec::with_capacity(message.parts.len()) })
    }

    /// Changes the byte order, if it is chosen just before the next part.
    pub(super) fn choose_order(&mut self, bytes: &[u8]) -> Result<(), Failure<'n>> {
        if let ByteOrder::Chosen(formula, first) = &self.message.model.order
            && *first == self.parts.len()
        {
            let is_little = Evaluator { scope: self, bytes, rest: None }.value(formula)? != 0;
            self.setting.order = if is_little { Order::Little } else { Order::Big };
        }
        Ok(())
    }
}

impl<'n> Evaluator<'_, 'n> {
    fn attempt<T>(
        &self,
        formula: &'n Formula,
        outcome: impl FnOnce() -> Outcome<T>,
    ) -> Result<T, Failure<'n>> {
        if self.rest.is_none() && formula.uses_rest() {
            return Err(Failure::Incomplete);
        }
        let fault =
            |problem| Failure::Fault(Fault::Expression { source: &formula.source, problem });
        outcome().map_err(|problem| problem.map_or(Failure::Damaged, fault))
    }

    pub(super) fn value(&self, formula: &'n Formula) -> Result<i128, Failure<'n>> {
        self.attempt(formula, || self.number(&formula.tree))
    }

    pub(super) fn size(&self, formula: Option<&'n Formula>) -> Result<Option<usize>, Failure<'n>> {
        let size = |formula: &'n Formula| {
            self.attempt(formula, || Ok(to_size(self.number(&formula.tree)?)?))
        };
        formula.map(size).transpose()
    }

    /// The arguments, the order and the case of a part's elements.
    pub(super) fn setting(&self, part: &'n Part) -> Result<Setting<'n>, Failure<'n>> {
        let (own, model) = (&self.scope.setting, &part.model);
        let args = model.args.iter().map(|(name, formula)| {
            let narrow = || self.number(&formula.tree)?.try_into().or(Err(Some(Problem::Overflow)));
            Ok((name.as_str(), self.attempt(formula, narrow)?))
        });
        let args = args.collect::<Result<_, _>>()?;
        let case = match (&model.switch, &part.element) {
            (Some(switch), Element::Cases(cases)) => {
                (self.choose(switch, cases)?, switch.source.as_str())
            }
            _ => (0, ""),
        };
        Ok(Setting { order: model.order.unwrap_or(own.order), depth: own.depth, args, case })
    }

    fn choose(
        &self,
        switch: &'n Formula,
        cases: &[(model::Case, Element)],
    ) -> Result<usize, Failure<'n>> {
        let mut choose = |value: Operand<'_>| {
            let is_it =
                |literal| self.operand(literal, &mut |literal| Ok(value.is(literal))) == Ok(true);
            let own = cases.iter().position(|case| case.0.values.iter().any(is_it));
            Ok(own
                .or_else(|| cases.iter().position(|case| case.0.is_default))
                .ok_or_else(|| value.excerpt()))
        };
        let chosen = self.attempt(switch, || self.operand(&switch.tree, &mut choose))?;
        chosen.map_err(|value| Failure::Fault(Fault::NoCase { source: &switch.source, value }))
    }

    pub(super) fn number(&self, expression: &Expression) -> Outcome<i128> {
        Ok(match expression {
            Expression::Number(number) => *number,
            Expression::Rest => self.rest.unwrap_or(0) as i128,
            Expression::Argument(name) => self
                .scope
                .setting
                .args
                .iter()
                .find(|arg| arg.0 == name)
                .map_or(0, |arg| arg.1.into()),
            Expression::Value(path) => {
                self.scope.parts[path.part]
                    .operand(&path.steps, self.bytes, &mut |x| Ok(x.number()?))?
            }
            Expression::Text(_) | Expression::Variant(_) => return Err(Some(Problem::NoNumber)),
            Expression::Binary(operator, operands) => {
                apply(*operator, self.number(&operands[0])?, self.number(&operands[1])?)?
            }
            Expression::Same(operands) => {
                let mut compare =
                    |left: Operand<'_>| self.operand(&operands[1], &mut |right| Ok(left.is(right)));
                self.operand(&operands[0], &mut compare)?.into()
            }
            Expression::Choice(operands) => {
                self.number(&operands[if self.number(&operands[0])? == 0 { 2 } else { 1 }])?
            }
        })
    }

    fn operand<T>(&self, expression: &Expression, user: User<'_, T>) -> Outcome<T> {
        match expression {
            Expression::Text(text) => user(Operand::Literal(text)),
            Expression::Value(path) => {
                self.scope.parts[path.part].operand(&path.steps, self.bytes, user)
            }
            _ => user(Operand::Number(self.number(expression)?)),
        }
    }
}

impl Kept<'_> {
    /// Gives `user` the value that these steps lead to.
    pub(super) fn operand<T>(&self, steps: &[Step], bytes: &[u8], user: User<'_, T>) -> Outcome<T> {
        match self {
            Self::Absent => Err(Some(Problem::Absent)),
            Self::Damaged => Err(None),
            Self::Fixed(node, range) => {
                of_field(node.only_field(), steps, &bytes[range.clone()], user)
            }
            Self::Layout(node, range) => in_layout(node, steps, &bytes[range.clone()], user),
            Self::Message(message, parts) => {
                let (step, steps) = steps.split_first().ok_or(None)?;
                let index = message.parts.iter().position(|part| part.name() == step.name);
                parts.get(index.ok_or(None)?).ok_or(None)?.operand(steps, bytes, user)
            }
            Self::Variable(node, range, order) => {
                let (form, bytes) = (node.form(), &bytes[range.clone()]);
                user(match node.kind {
                    VariableKind::Bytes => Operand::Bytes(bytes),
                    VariableKind::Text => {
                        Operand::Text(form.read_value::<Str<'_>>(bytes, *order).or(Err(None))?)
                    }
                    VariableKind::Number(..) => Operand::Number(
                        *form.read_value::<Varint<i128>>(bytes, *order).or(Err(None))?,
                    ),
                })
            }
        }
    }
}

fn in_layout<T>(node: &Node, steps: &[Step], bytes: &[u8], user: User<'_, T>) -> Outcome<T> {
    let (step, steps) = steps.split_first().ok_or(None)?;
    of_field(node.field(&step.name).ok_or(None)?, steps, bytes, user)
}

fn of_field<T>(field: &Field, steps: &[Step], bytes: &[u8], user: User<'_, T>) -> Outcome<T> {
    let slot = &field.slot;
    match (field.read(slot, None, bytes).or(Err(None))?, &field.model.content) {
        (Held::Nested(node), _) => {
            in_layout(node, steps, slot.inner(bytes, &node.shape, &mut [0; 8]), user)
        }
        (Held::Value(Value::Absent), _) => Err(Some(Problem::Absent)),
        (_, Content::Enum(choice)) if choice.is_text() => {
            user(Operand::Padded(slot.any_text(bytes)))
        }
        (_, Content::Enum(_)) => user(Operand::Number(slot.number(bytes).or(Err(None))?)),
        (Held::Text(text), _) => user(Operand::Padded(text)),
        (Held::Bytes(bytes), _) => user(Operand::Bytes(bytes)),
        (Held::Value(Value::Text(text)), _) => user(Operand::Literal(&text)),
        (Held::Value(Value::Flag(flag)), _) => user(flag.operand()?),
        (Held::Value(Value::Integer(number)), _) => user(Operand::Number(number)),
        (Held::Value(Value::Decimal(number)), _) => user(number.operand()?),
        (Held::Value(_), _) => Err(Some(Problem::Overflow)),
    }
}
