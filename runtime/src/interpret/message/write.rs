//! JSON to the bytes of a message.

use std::ops::Range;

use metka_form::Order;
use metka_spec::advice;
use metka_spec::model::{Formula, Repeat};
use serde_json::{Map, Value as Json, json};

use super::compute::{Computed, within};
use super::path::{Path, Step};
use super::plan::{Message, Part, Plan};
use super::scope::{Evaluator, Failure, Kept, Scope, Setting};
use super::write_element::{hex_bytes, number_of, verbatim};
use super::{DecodedMessage, ERROR};
use crate::interpret::encode::shown;
use crate::interpret::json::{RAW, only};
use crate::interpret::{Error, Value};
use crate::message::private::Measure;
use crate::message::shared::{agrees, ends_with};
use crate::message::{Fault, Padding};

pub(super) struct Writer<'n> {
    pub(super) plan: &'n Plan,
    pub(super) bytes: Vec<u8>,
    /// Where the enclosing length ends.
    end: usize,
    /// How many messages the next lies in.
    depth: u8,
    pub(super) path: Path<'n>,
    /// The views that are given, each with the place of its part.
    views: Vec<(Path<'n>, usize, Json)>,
}

/// A part that is there, and what is known of it.
#[derive(Clone, Copy)]
struct Given<'j> {
    /// `None` if it is left out.
    value: Option<&'j Json>,
    size: usize,
    /// Whether no value gives its count, or its length.
    unsolved: [bool; 2],
}

pub(super) fn root(plan: &Plan, value: &Json) -> Result<Vec<u8>, Error> {
    let (message, path) = (&plan.messages[0], Path::new(plan.name(), 0));
    let mut writer = Writer {
        plan,
        bytes: Vec::new(),
        end: plan.size(message, value, 0),
        depth: 0,
        path,
        views: Vec::new(),
    };
    writer.message(message, value, &Setting::OUTERMOST)?;
    if !writer.views.is_empty() {
        let found = DecodedMessage::new(plan, &writer.bytes, 0).to_json();
        if let Some((path, at, _)) =
            writer.views.iter().find(|x| found.pointer(&x.0.pointer()) != Some(&x.2))
        {
            return Err(path.refuse(*at, "is a view, and differs from the bytes that it shows; change those, and leave it out"));
        }
    }
    Ok(writer.bytes)
}

impl<'n> Writer<'n> {
    pub(super) fn fail(&self, fault: &Fault<'_>) -> Error {
        self.path.fault(self.bytes.len(), fault)
    }

    pub(super) fn refuse(&self, reason: impl std::fmt::Display) -> Error {
        self.path.refuse(self.bytes.len(), reason)
    }

    pub(super) fn under<T>(&mut self, step: Step<'n>, write: impl FnOnce(&mut Self) -> T) -> T {
        self.path.steps.push(step);
        let outcome = write(self);
        self.path.steps.pop();
        outcome
    }

    fn evaluator<'e>(&'e self, scope: &'e Scope<'n>) -> Evaluator<'e, 'n> {
        Evaluator {
            scope,
            bytes: &self.bytes,
            rest: Some(self.end.saturating_sub(self.bytes.len())),
        }
    }

    fn known<T>(&self, outcome: Result<T, Failure<'_>>) -> Result<T, Error> {
        outcome.map_err(|failure| match failure {
            Failure::Fault(fault) => self.fail(&fault),
            Failure::Damaged | Failure::Incomplete => {
                self.refuse("depends on a part whose `$raw` is no valid value")
            }
        })
    }

    fn bounded<T>(&mut self, size: Option<usize>, write: impl FnOnce(&mut Self) -> T) -> T {
        let end = self.end;
        self.end = size.map_or(end, |size| self.bytes.len().saturating_add(size));
        let outcome = write(self);
        self.end = end;
        outcome
    }

    fn members<'j>(
        &self,
        message: &Message,
        value: &'j Json,
    ) -> Result<&'j Map<String, Json>, Error> {
        let Json::Object(given) = value else {
            return Err(self.refuse(format!("must be an object of parts, not {}", shown(value))));
        };
        let has = |part: &Part, key: &str| {
            part.name() == key || (part.model.align.is_some() && part.model.padding_name() == key)
        };
        match given.keys().find(|key| !message.parts.iter().any(|part| has(part, key))) {
            None => Ok(given),
            Some(key) if key == ERROR => Err(self.refuse(
                "has `$error`, so it was not read to its end; complete it, and remove that key",
            )),
            Some(key) => {
                let help = advice(key, message.parts.iter().map(Part::name));
                Err(self.refuse(format!("has no part {}; {help}", shown(&key.as_str().into()))))
            }
        }
    }

    pub(super) fn message(
        &mut self,
        message: &'n Message,
        value: &Json,
        setting: &Setting<'n>,
    ) -> Result<Kept<'n>, Error> {
        let mut scope = Scope::enter(message, setting).map_err(|fault| self.fail(&fault))?;
        let (members, start, depth) = (self.members(message, value)?, self.bytes.len(), self.depth);
        let (mut computed, mut places) =
            (Computed::of(self.plan, message, members, depth), Vec::new());
        // A mistake in a later part also makes its size wrong, and is the one to report.
        let mut disagreement = None;
        self.depth += 1;
        for (index, part) in message.parts.iter().enumerate() {
            self.known(scope.choose_order(&self.bytes))?;
            let (first, size) = (self.bytes.len(), computed.size(self.plan, part, index, depth));
            let unsolved =
                [true, false].map(|is_count| computed.unsolved.contains(&(index, is_count)));
            let given =
                size.map(|size| Given { value: computed.values[index].as_deref(), size, unsolved });
            let kept = self.under(Step::Part(part.name()), |this| {
                disagreement = disagreement
                    .take()
                    .or(this.restates(members.get(part.name()), index, &computed).err());
                if let (Some(_), Some(view)) = (&part.model.view, members.get(part.name())) {
                    this.views.push((this.path.clone(), first, view.clone()));
                }
                this.part(part, given, &mut scope)
            })?;
            scope.parts.push(kept);
            places.push((first..self.bytes.len(), scope.setting.order));
            if let Some(align) = part.model.align.filter(|_| size.is_some()) {
                let (kept, size) = (
                    members.get(&part.model.padding_name()),
                    Padding::size(self.bytes.len() - start, align),
                );
                self.under(Step::Padding(part.name()), |this| this.padding(kept, size))?;
            }
        }
        disagreement.map_or(Ok(()), Err)?;
        for &index in &message.model.checks {
            let part = &message.parts[index];
            self.under(Step::Part(part.name()), |this| {
                this.checksum(part, members.get(part.name()), index, &places)
            })?;
        }
        self.depth = depth;
        Ok(Kept::Message(message, scope.parts))
    }

    /// Makes sure that what is given for a part agrees with what has been computed for it.
    fn restates(
        &self,
        value: Option<&Json>,
        index: usize,
        computed: &Computed<'_, 'n>,
    ) -> Result<(), Error> {
        for &(path, number, cause) in computed.solved.iter().filter(|solved| solved.0.part == index)
        {
            let Some(given) = value.and_then(|value| within(value, path)).filter(|x| !x.is_null())
            else {
                continue;
            };
            if number_of(given) != Some(number) {
                let mut place = self.path.clone();
                place.steps.extend(path.steps.iter().map(|step| Step::Part(&step.name)));
                let given =
                    number_of(given).map_or_else(|| shown(given), |given| given.to_string());
                return Err(place.refuse(self.bytes.len(), format!("is {given}, but `{cause}` makes it {number}; leave it out to have it computed"
                )));
            }
        }
        Ok(())
    }

    fn padding(&mut self, kept: Option<&Json>, size: usize) -> Result<(), Error> {
        let kept = kept.map(|hex| {
            hex_bytes(hex).ok_or_else(|| {
                self.refuse(format!("cannot hold {}: expected bytes in hex", shown(hex)))
            })
        });
        let kept = kept.transpose()?.filter(|kept| kept.len() == size);
        self.bytes.extend(kept.unwrap_or_else(|| vec![0; size]));
        Ok(())
    }

    /// Fills in a checksum, or makes sure that the one which is given is right.
    fn checksum(
        &mut self,
        part: &'n Part,
        value: Option<&Json>,
        index: usize,
        places: &[(Range<usize>, Order)],
    ) -> Result<(), Error> {
        let (own, order) = places[index].clone();
        let (Some(checker), Some(check), Some(node), false) =
            (part.checker(), &part.model.check, part.element.node(order), own.is_empty())
        else {
            return Ok(());
        };
        let over = places[*check.over.start()].0.start..places[*check.over.end()].0.end;
        let right = checker.compute(&self.bytes, over, own.clone());
        let computed = json!(Value::Integer(right.into()));
        let value = value.filter(|value| !value.is_null() && **value != true).unwrap_or(&computed);
        let bytes = self.layout_bytes(node, Some(value), true, own.start)?;
        self.bytes[own.clone()].copy_from_slice(&bytes);
        match number_of(value) {
            _ if only(value).is_some_and(|(key, _)| key == RAW) => Ok(()),
            Some(given) if given == right.into() => Ok(()),
            given => {
                let (given, name, over) = (
                    given.map_or_else(|| shown(value), |x| x.to_string()),
                    &check.name,
                    &check.source,
                );
                let reason = format!(
                    "is {given}, but the {name} of `{over}` is {right}; leave it out to have it computed"
                );
                Err(self.path.refuse(own.start, reason))
            }
        }
    }

    /// Makes sure that a formula gives what a part measures, unless it uses a damaged value.
    fn agrees(
        &self,
        scope: &Scope<'n>,
        formula: Option<&'n Formula>,
        measure: (Measure, usize),
        is_unsolved: bool,
    ) -> Result<(), Error> {
        let Some(formula) = formula else { return Ok(()) };
        let value = match self.evaluator(scope).number(&formula.tree) {
            Ok(value) => Ok(value),
            Err(Some(problem)) => Err(problem),
            Err(None) => return Ok(()),
        };
        agrees(measure, !is_unsolved, value, &formula.source).map_err(|fault| self.fail(&fault))
    }

    /// A view is not written, but its message is read only if its expressions have values.
    fn check_view(&self, part: &'n Part, scope: &Scope<'n>) -> Result<(), Error> {
        let (model, evaluator) = (&part.model, self.evaluator(scope));
        if model.formulas().any(Formula::uses_rest) {
            return Ok(());
        } else if let Some(condition) = &model.condition
            && self.known(evaluator.value(condition))? == 0
        {
            return Ok(());
        }
        model.view_sizes().try_for_each(|size| self.known(evaluator.size(Some(size))).map(drop))?;
        self.known(evaluator.setting(part)).map(drop)
    }

    fn part(
        &mut self,
        part: &'n Part,
        given: Option<Given<'_>>,
        scope: &mut Scope<'n>,
    ) -> Result<Kept<'n>, Error> {
        let model = &part.model;
        if model.view.is_some() {
            return self.check_view(part, scope).map(|()| Kept::Absent);
        }
        if let Some(condition) = &model.condition
            && (self.known(self.evaluator(scope).value(condition))? != 0) != given.is_some()
        {
            return Err(self.fail(&Fault::Presence {
                source: &condition.source,
                is_present: given.is_some(),
            }));
        }
        let Some(Given { value, size, unsolved }) = given else { return Ok(Kept::Absent) };
        if let Some(bytes) = value.and_then(verbatim) {
            self.agrees(scope, model.length.as_ref(), (Measure::Bytes, size), unsolved[1])?;
            self.bytes.extend(bytes);
            return Ok(Kept::Damaged);
        } else if model.check.is_some() {
            self.bytes.resize(self.bytes.len() + size, 0);
            return Ok(Kept::Damaged);
        }
        let value =
            value.filter(|value| model.is_stored() || model.condition.is_none() || **value != true);
        let values = match (value, &model.repeat) {
            (Some(Json::Array(values)), Some(_)) => &values[..],
            (Some(other), Some(_)) => {
                return Err(self.refuse(format!("must be an array, not {}", shown(other))));
            }
            (None, repeat) if repeat.is_some() || !part.may_be_left_out() => {
                return Err(self.refuse("has no value"));
            }
            (_, _) => &[],
        };
        if let Some(value) = value.filter(|_| model.repeat.is_none()) {
            self.has_the_form(&part.element, value)?;
        }
        self.agrees(scope, model.count(), (Measure::Elements, values.len()), unsolved[0])?;
        self.agrees(scope, model.length.as_ref(), (Measure::Bytes, size), unsolved[1])?;
        let evaluator = self.evaluator(scope);
        let each = self.known(evaluator.size(model.each.as_ref()))?;
        let setting = self.known(evaluator.setting(part))?;
        self.bounded(model.length.as_ref().map(|_| size), |this| match &model.repeat {
            Some(repeat) => {
                this.elements((part, repeat), values, each, scope, &setting).map(|()| Kept::Absent)
            }
            None => this.element(&part.element, value, &setting),
        })
    }

    fn elements(
        &mut self,
        (part, repeat): (&'n Part, &'n Repeat),
        values: &[Json],
        each: Option<usize>,
        scope: &mut Scope<'n>,
        setting: &Setting<'n>,
    ) -> Result<(), Error> {
        if let (Repeat::Until(until), []) = (repeat, values) {
            return Err(self.fail(&Fault::NoElements(&until.source)));
        }
        let (first, mut starts) = (self.bytes.len(), Vec::new());
        for (index, value) in values.iter().enumerate() {
            let start = self.bytes.len();
            starts.push(start);
            self.under(Step::Index(index), |this| {
                if let Some((length, formula)) = each.zip(part.model.each.as_ref()) {
                    this.has_the_form(&part.element, value)?;
                    let size =
                        (Measure::Bytes, this.plan.element_size(&part.element, value, this.depth));
                    agrees(size, true, Ok(length as i128), &formula.source)
                        .map_err(|fault| this.fail(&fault))?;
                }
                let kept =
                    this.bounded(each, |this| this.element(&part.element, Some(value), setting))?;
                if this.bytes.len() == start {
                    return Err(this.fail(&Fault::Empty));
                }
                let Repeat::Until(until) = repeat else { return Ok(()) };
                scope.parts.push(kept);
                let holds = this.evaluator(scope).number(&until.tree);
                scope.parts.pop();
                let Some(holds) =
                    holds.map_or_else(|problem| problem.map(Err), |holds| Some(Ok(holds)))
                else {
                    return Ok(());
                };
                ends_with(holds, index + 1 == values.len(), &until.source)
                    .map_err(|fault| this.path.fault(start, &fault))
            })?;
        }
        match repeat {
            Repeat::Terminator(end) => {
                self.bytes.extend(end);
                let Some(index) =
                    starts.iter().position(|&start| self.bytes[start..].starts_with(end))
                else {
                    return Ok(());
                };
                Err(self.under(Step::Index(index), |this| {
                    this.path.fault(starts[index], &Fault::HoldsEnd(end))
                }))
            }
            Repeat::Rest => {
                let rest = self.end.saturating_sub(first) as i128;
                agrees((Measure::Bytes, self.bytes.len() - first), true, Ok(rest), "rest")
                    .map_err(|fault| self.path.fault(first, &fault))
            }
            Repeat::Count(_) | Repeat::Until(_) => Ok(()),
        }
    }
}
