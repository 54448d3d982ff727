//! Messages, made ready to be walked.

use std::sync::Arc;

use metka_form::{CRCS, Checksum, Order};
use metka_spec::model::{self, VariableKind};
use metka_spec::{Spec, advice};

use crate::__private::Slot;
use crate::Code;
use crate::interpret::Error;
use crate::interpret::build::{self, Builder};
use crate::interpret::node::{Field, Node};
use crate::message::private::{Checker, Crc, Sum, Variable};

/// A message, and then all those that it holds.
pub(super) struct Plan {
    pub(super) messages: Vec<Message>,
    pub(super) has_views: bool,
}

pub(super) struct Message {
    pub(super) model: model::Message,
    pub(super) parts: Vec<Part>,
    /// See [`model::Message::solutions_in_order`].
    pub(super) solutions: Vec<(usize, model::Solution)>,
}

pub(super) struct Part {
    pub(super) model: model::Part,
    pub(super) element: Element,
    /// The fewest bytes of an element.
    pub(super) least: usize,
    crc: Option<Box<Crc>>,
}

pub(super) enum Element {
    /// A layout of one field, and the same in little-endian order if the order is chosen.
    Fixed(Arc<Node>, Option<Arc<Node>>),
    Layout(Arc<Node>),
    Variable(Box<VariableNode>),
    /// The message with this index.
    Message(usize),
    Cases(Vec<(model::Case, Self)>),
}

pub(super) struct VariableNode {
    pub(super) kind: VariableKind,
    slot: Slot,
    terminator: Vec<u8>,
    expected: String,
}

impl Plan {
    pub(super) fn of(spec: &Spec, name: &str, code: Option<Code>) -> Result<Self, Error> {
        let Some(root) = spec.message(name) else {
            let help =
                advice(name, spec.messages.iter().map(|message| message.about.name.as_str()));
            return Err(Error::other(format!("the spec has no message `{name}`; {help}")));
        };
        if let Some(arg) = root.args.first() {
            let message =
                format!("`{name}` needs the argument `{arg}`; name a message that holds it");
            return Err(Error::other(message));
        }
        let mut planner = Planner { builder: Builder::new(spec, code), wanted: vec![root] };
        let mut messages = Vec::new();
        while let Some(&model) = planner.wanted.get(messages.len()) {
            let parts = model.parts.iter().map(|part| planner.part(part));
            let solutions = model.solutions_in_order().into_iter();
            messages.push(Message {
                model: model.clone(),
                parts: parts.collect::<Result<_, _>>()?,
                solutions: solutions.map(|(index, solution)| (index, solution.clone())).collect(),
            });
        }
        let has_views =
            planner.wanted.iter().flat_map(|x| &x.parts).any(|part| part.view.is_some());
        Ok(Self { messages, has_views })
    }

    pub(super) fn name(&self) -> &str {
        &self.messages[0].model.about.name
    }
}

struct Planner<'a> {
    builder: Builder<'a>,
    wanted: Vec<&'a model::Message>,
}

impl Planner<'_> {
    fn part(&mut self, model: &model::Part) -> Result<Part, Error> {
        let model = model.clone();
        let crc = match model.check.as_ref().map(|check| check.checksum) {
            Some(Checksum::Crc(index)) => Some(Box::new(Crc::new(&CRCS[index].1))),
            _ => None,
        };
        let (element, least) =
            (self.element(&model.element)?, self.builder.spec.outline(&model.element).least);
        Ok(Part { model, element, least, crc })
    }

    fn element(&mut self, model: &model::Element) -> Result<Element, Error> {
        Ok(match model {
            model::Element::Fixed(fixed) => {
                let mut node = |layout| self.builder.layout(layout).map(Arc::new);
                Element::Fixed(node(&fixed.layout)?, fixed.little.as_ref().map(node).transpose()?)
            }
            model::Element::Layout(name) | model::Element::Rust(name) => {
                Element::Layout(self.builder.node(name)?)
            }
            model::Element::Variable(variable) => {
                Element::Variable(Box::new(self.variable(variable)?))
            }
            model::Element::Message(name, _) => {
                let known = self.wanted.iter().position(|message| message.about.name == *name);
                let index = known.unwrap_or(self.wanted.len());
                self.wanted.extend(self.builder.spec.message(name).filter(|_| known.is_none()));
                Element::Message(index)
            }
            model::Element::Cases(cases) => {
                let cases =
                    cases.all().map(|case| Ok((case.clone(), self.element(&case.element)?)));
                Element::Cases(cases.collect::<Result<_, Error>>()?)
            }
        })
    }

    fn variable(&self, model: &model::Variable) -> Result<VariableNode, Error> {
        let (mut model, unit) = (model.clone(), model.text.code.unit());
        if let Some(code) = self.builder.code {
            let name = model.text.about.name.clone();
            let recoded = model.text.in_code(code).ok().filter(|text| text.code.unit() == unit);
            model.text = recoded.ok_or_else(|| {
                Error::other(format!("`{name}` cannot be changed to {}", code.name))
            })?;
        }
        let (slot, expected) =
            (Slot::new(model.text.form, build::code(model.text.code)), model.expected());
        Ok(VariableNode { kind: model.kind, slot, terminator: model.terminator, expected })
    }
}

impl Part {
    pub(super) fn name(&self) -> &str {
        &self.model.about.name
    }

    pub(super) fn may_be_left_out(&self) -> bool {
        matches!(&self.element, Element::Fixed(node, _) if !node.only_field().needs_value())
    }

    pub(super) fn checker(&self) -> Option<Checker<'_>> {
        let check = self.model.check.as_ref()?;
        let sum = match check.checksum {
            Checksum::Crc(_) => Sum::Crc(self.crc.as_ref()?),
            Checksum::Internet => Sum::Internet,
            Checksum::Adler32 => Sum::Adler32,
            Checksum::Sum => Sum::Bytes(check.largest),
        };
        // The code may have been changed.
        let space = self.element.node(Order::Big)?.only_field().model.code.encode(' ');
        let blank = space.filter(|_| check.blank != 0).unwrap_or(0);
        Some(Checker { sum, blank, name: &check.name, over: &check.source })
    }
}

impl Element {
    /// Its layout, if it has a fixed size.
    pub(super) fn node(&self, order: Order) -> Option<&Node> {
        match self {
            Self::Fixed(_, Some(little)) if order == Order::Little => Some(little),
            Self::Fixed(node, _) | Self::Layout(node) => Some(node),
            Self::Variable(_) | Self::Message(_) | Self::Cases(_) => None,
        }
    }
}

impl Node {
    /// The field of a fixed part.
    pub(super) fn only_field(&self) -> &Field {
        &self.first_layout().fields[0]
    }

    pub(super) fn field(&self, name: &str) -> Option<&Field> {
        self.first_layout().fields.iter().find(|field| field.name() == name)
    }
}

impl VariableNode {
    pub(super) fn form(&self) -> Variable<'_> {
        let number = if let VariableKind::Number(format, signed) = self.kind {
            Some((format, signed))
        } else {
            None
        };
        Variable { slot: self.slot, number, terminator: &self.terminator, expected: &self.expected }
    }
}
