//! Writes one element of a part from its JSON.

use metka_form::Order;
use metka_spec::advice;
use metka_spec::model::VariableKind;
use serde::Deserialize;
use serde_json::Value as Json;

use super::PARTIAL;
use super::path::Step;
use super::plan::{Element, VariableNode};
use super::scope::{Kept, Setting};
use super::write::Writer;
use crate::Decimal;
use crate::interpret::Error;
use crate::interpret::encode::{self, shown};
use crate::interpret::json::{MEANT, RAW, only};
use crate::interpret::node::Node;
use crate::message::private::{Value, Variable};
use crate::message::{Fault, Str, Varint};
use crate::value::unhex;

pub(super) fn hex_bytes(hex: &Json) -> Option<Vec<u8>> {
    let hex = hex.as_str()?;
    let mut bytes = vec![0; hex.chars().filter(|c| !c.is_whitespace()).count() / 2];
    unhex(hex, &mut bytes).ok().map(|()| bytes)
}

/// The bytes of a damaged part or element, which are written as they are.
pub(super) fn verbatim(value: &Json) -> Option<Vec<u8>> {
    value.get(PARTIAL).and_then(|_| hex_bytes(value.get(RAW)?))
}

/// A whole number, which may be in quotes or beside its spelling.
pub(super) fn number_of(value: &Json) -> Option<i128> {
    Some(Decimal::deserialize(value.get(MEANT).unwrap_or(value)).ok()?.rescale(0)?.units())
}

/// Why text, bytes or a number was not written.
pub(super) enum Refusal<'n> {
    Fault(Fault<'n>),
    Expected(&'static str),
}

/// Gives `user` the value as generated code has it, with the form to write it by.
fn with_value<'n, T>(
    node: &'n VariableNode,
    value: &Json,
    order: Order,
    user: impl Fn(usize, &dyn Fn(&mut [u8]) -> Result<(), Fault<'n>>) -> T,
) -> Result<T, Refusal<'n>> {
    fn give<'n, 'a, T>(
        form: Variable<'n>,
        value: &impl Value<'a>,
        order: Order,
        user: impl Fn(usize, &dyn Fn(&mut [u8]) -> Result<(), Fault<'n>>) -> T,
    ) -> T {
        user(form.size_of(value), &|bytes| form.write_value(value, bytes, order))
    }
    let (form, hex) = (node.form(), |hex| hex_bytes(hex).ok_or(Refusal::Expected("bytes in hex")));
    Ok(match (value.get(RAW), node.kind) {
        (Some(raw), _) => give(form, &hex(raw)?, order, user),
        (None, VariableKind::Bytes) => give(form, &hex(value)?, order, user),
        (None, VariableKind::Text) => give(
            form,
            &Str::from(value.as_str().ok_or(Refusal::Expected("a string"))?),
            order,
            user,
        ),
        (None, VariableKind::Number(..)) => {
            let number = number_of(value).filter(|_| !value.is_object());
            give(
                form,
                &Varint::from(number.ok_or(Refusal::Expected("a whole number"))?),
                order,
                user,
            )
        }
    })
}

pub(super) fn variable_size(node: &VariableNode, value: &Json) -> usize {
    with_value(node, value, Order::Big, |size, _| size).unwrap_or(0)
}

/// The bytes of such an element, with its terminator.
pub(super) fn variable_bytes<'n>(
    node: &'n VariableNode,
    value: &Json,
    order: Order,
) -> Result<Vec<u8>, Refusal<'n>> {
    let written = with_value(node, value, order, |size, write| {
        let mut bytes = vec![0; size];
        write(&mut bytes).map(|()| bytes)
    });
    let (bytes, form) = (written?.map_err(Refusal::Fault)?, node.form());
    let own = &bytes[..bytes.len() - form.terminator.len()];
    let is_meant = |meant: &Json| match node.kind {
        VariableKind::Text => {
            form.read_value::<Str<'_>>(own, order).is_ok_and(|text| *meant == text.to_string())
        }
        VariableKind::Number(..) => {
            form.read_value::<Varint<i128>>(own, order).is_ok_and(|x| number_of(meant) == Some(*x))
        }
        VariableKind::Bytes => false,
    };
    let is_raw_alone = |keys: &serde_json::Map<String, Json>| {
        keys.len() == 1 + usize::from(keys.get(MEANT).is_some_and(is_meant))
    };
    if !value.as_object().is_none_or(is_raw_alone)
        || !form.cut(&bytes).is_ok_and(|(rest, _)| rest.is_empty())
    {
        return Err(Refusal::Expected(
            "a `$raw` of one such value, alone or with the `value` that it spells",
        ));
    }
    Ok(bytes)
}

impl<'n> Writer<'n> {
    /// Refuses a value of the wrong form before its size is compared with anything.
    pub(super) fn has_the_form(&self, element: &'n Element, value: &Json) -> Result<(), Error> {
        match element {
            _ if verbatim(value).is_some() => Ok(()),
            Element::Variable(node) => with_value(node, value, Order::Big, |_, _| ())
                .map_err(|refusal| self.refusal(&refusal, value)),
            Element::Cases(cases) => self.case_of(cases, value).map(drop),
            Element::Fixed(..) | Element::Layout(_) | Element::Message(_) => Ok(()),
        }
    }

    fn refusal(&self, refusal: &Refusal<'_>, value: &Json) -> Error {
        match refusal {
            Refusal::Fault(fault) => self.fail(fault),
            Refusal::Expected(what) => {
                self.refuse(format!("cannot hold {}: expected {what}", shown(value)))
            }
        }
    }

    fn case_of<'j>(
        &self,
        cases: &[(metka_spec::model::Case, Element)],
        value: &'j Json,
    ) -> Result<(usize, &'j Json), Error> {
        let names = || cases.iter().map(|case| case.0.name.as_str());
        let Some((name, value)) = only(value) else {
            return Err(self.refuse(format!(
                "must be an object with one key, the case: {{\"{}\": …}}",
                cases[0].0.name
            )));
        };
        let unknown = || {
            self.refuse(format!("has no case {}; {}", shown(&name.into()), advice(name, names())))
        };
        Ok((names().position(|known| known == name).ok_or_else(unknown)?, value))
    }

    /// The bytes of a layout, or of a fixed part, that starts at `at`.
    pub(super) fn layout_bytes(
        &self,
        node: &Node,
        value: Option<&Json>,
        is_fixed_part: bool,
        at: usize,
    ) -> Result<Vec<u8>, Error> {
        let outcome = if is_fixed_part {
            let member = value.map(|value| (node.only_field().name().to_owned(), value.clone()));
            encode::node(node, &Json::Object(member.into_iter().collect()), None)
        } else {
            encode::node(node, value.unwrap_or(&Json::Null), None)
        };
        outcome.map_err(|cause| self.path.in_layout(at, &cause, is_fixed_part))
    }

    pub(super) fn element(
        &mut self,
        element: &'n Element,
        given: Option<&Json>,
        setting: &Setting<'n>,
    ) -> Result<Kept<'n>, Error> {
        let (start, value) = (self.bytes.len(), given.unwrap_or(&Json::Null));
        match element {
            _ if let Some(bytes) = verbatim(value) => {
                self.bytes.extend(bytes);
                Ok(Kept::Damaged)
            }
            Element::Fixed(node, _) | Element::Layout(node) => {
                let (node, is_fixed_part) = (
                    element.node(setting.order).unwrap_or(node),
                    matches!(element, Element::Fixed(..)),
                );
                self.bytes.extend(self.layout_bytes(node, given, is_fixed_part, start)?);
                let place = start..self.bytes.len();
                Ok(if is_fixed_part { Kept::Fixed(node, place) } else { Kept::Layout(node, place) })
            }
            Element::Variable(node) => {
                self.bytes.extend(
                    variable_bytes(node, value, setting.order)
                        .map_err(|x| self.refusal(&x, value))?,
                );
                Ok(Kept::Variable(
                    node,
                    start..self.bytes.len() - node.form().terminator.len(),
                    setting.order,
                ))
            }
            Element::Message(index) => self.message(&self.plan.messages[*index], value, setting),
            Element::Cases(cases) => {
                let ((index, value), (chosen, source)) =
                    (self.case_of(cases, value)?, setting.case);
                let (case, element) = &cases[chosen];
                if index != chosen {
                    return Err(self.fail(&Fault::WrongCase { source, chosen: &case.name }));
                }
                self.under(Step::Case(&case.name), |this| {
                    this.element(element, Some(value), setting)
                })
            }
        }
    }
}
