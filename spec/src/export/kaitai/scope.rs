//! The expressions of a part, from within the type that Kaitai evaluates them in.

use metka_form::Order;

use super::Types;
use super::message::{IS_LITTLE, Ids, MESSAGE_START, ORIGIN_IO, ORIGIN_OFFSET};
use super::term::Term;
use super::value::{self, Value};
use crate::model::{ByteOrder, Expression, Formula, Message, Part};

/// The longest expression that is written. Each division of a signed number triples its operands.
const MAX_LENGTH: usize = 1 << 13;

#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub(super) types: &'a Types<'a>,
    pub(super) message: &'a Message,
    pub(super) ids: &'a Ids,
    /// The index of the part.
    pub(super) index: usize,
    /// How many types lie between the message and this one.
    pub(super) depth: usize,
    /// The message's value that keeps `rest`. Without one, the stream gives it.
    pub(super) rest: Option<&'a str>,
}

impl<'a> Scope<'a> {
    pub(super) fn part(&self) -> &'a Part {
        &self.message.parts[self.index]
    }

    /// Defines a type for this part alone, and gives its name.
    pub(super) fn define(&self, noun: &str, describe: impl FnOnce(Self) -> super::Map) -> String {
        let key = format!("{}.{}.{noun}", self.message.about.name, self.part().about.name);
        self.types.define(&key, || describe(Self { depth: self.depth + 1, ..*self }))
    }

    /// Something that the message has.
    fn own(&self, id: &str) -> String {
        "_parent.".repeat(self.depth) + id
    }

    /// Whether the part is little-endian.
    pub(super) fn is_little(&self) -> String {
        match (self.part().order, &self.message.order) {
            (Some(order), _) | (None, &ByteOrder::Fixed(order)) => {
                (order == Order::Little).to_string()
            }
            (None, ByteOrder::Chosen(_, first)) if self.index < *first => "false".to_owned(),
            (None, ByteOrder::Chosen(..) | ByteOrder::Inherited) => self.own(IS_LITTLE),
        }
    }

    /// The stream and the place in it from which the offsets of views count.
    pub(super) fn origin(&self) -> [String; 2] {
        if self.message.is_origin {
            [self.own("_io"), self.own(MESSAGE_START) + ".value"]
        } else {
            [self.own(ORIGIN_IO), self.own(ORIGIN_OFFSET)]
        }
    }

    /// A formula as a number. One that Kaitai cannot compute is 0, and a stop comes before it.
    pub(super) fn number(&self, formula: &Formula) -> Term {
        self.term(&formula.tree).map_or(Term::literal(0), Term::into_number)
    }

    /// The same as a condition, which is then true.
    pub(super) fn condition(&self, formula: &Formula) -> String {
        self.term(&formula.tree).unwrap_or(Term::literal(1)).into_condition().text
    }

    fn term(&self, tree: &Expression) -> Option<Term> {
        match self.value(tree)? {
            Value::Term(term) => Some(term),
            Value::Text(_) => None,
        }
    }

    /// An expression, unless Kaitai cannot compute it.
    pub(super) fn value(&self, tree: &Expression) -> Option<Value> {
        let term = match tree {
            Expression::Number(number) => {
                u64::try_from(number.unsigned_abs()).ok().map(|_| Term::literal(*number))?
            }
            Expression::Text(_) | Expression::Variant(_) => return None,
            Expression::Rest => {
                self.rest.map_or_else(Term::rest, |id| Term::number(self.own(id), false))
            }
            Expression::Argument(name) => {
                let index = self.message.args.iter().position(|arg| arg == name)?;
                Term::number(self.own(&self.ids.args[index]), true)
            }
            Expression::Value(path) => {
                let is_last = path.part == self.index;
                let id =
                    if is_last { "_".to_owned() } else { self.own(&self.ids.parts[path.part]) };
                return value::in_part(
                    self.types,
                    (self.message, path.part),
                    (&self.own(""), &id),
                    &path.steps,
                );
            }
            Expression::Binary(operator, pair) => {
                self.term(&pair[0])?.apply(*operator, self.term(&pair[1])?)
            }
            Expression::Same(pair) => match &**pair {
                [Expression::Text(one), Expression::Text(other)] => {
                    Term::literal((one == other).into())
                }
                [Expression::Text(literal), other] | [other, Expression::Text(literal)] => {
                    let Value::Text(text) = self.value(other)? else { return None };
                    text.literal(literal).map_or(Term::literal(0), |literal| {
                        Term::number(text.id, false).test("==", &Term::number(literal, false))
                    })
                }
                _ => return None,
            },
            Expression::Choice(operands) => {
                let [test, then, otherwise] = operands.each_ref().map(|operand| self.term(operand));
                test?.choose(then?, otherwise?)
            }
        };
        (term.text.len() <= MAX_LENGTH).then_some(Value::Term(term))
    }
}
