//! The sizes of a message's parts, from their JSON, and the lengths and counts that follow from them.
//!
//! What has the wrong form measures nothing here. It is refused when it is written.

use std::borrow::Cow;

use metka_form::{MAX_NESTING, Order, ValueType};
use metka_spec::model::{self, Expression, Repeat, Solution, VariableKind, WhenAbsent};
use serde_json::{Map, Value as Json, json};

use super::plan::{Element, Message, Part, Plan};
use super::write_element::{number_of, variable_size, verbatim};
use crate::interpret::Value;
use crate::interpret::json::{RAW, only};
use crate::interpret::node::Field;
use crate::message::Padding;
use crate::message::private::{Problem, apply, solve};

/// The values of a message's parts, with those that are computed.
pub(super) struct Computed<'j, 'n> {
    /// `None` for a part that is left out.
    pub(super) values: Vec<Option<Cow<'j, Json>>>,
    sizes: Vec<Option<usize>>,
    /// The parts whose count (true) or length no value gives.
    pub(super) unsolved: Vec<(usize, bool)>,
    /// What has been computed, and from which part.
    pub(super) solved: Vec<(&'n model::Path, i128, &'n str)>,
}

/// The value that a path leads to within that of its part.
pub(super) fn within<'j>(value: &'j Json, path: &model::Path) -> Option<&'j Json> {
    path.steps.iter().try_fold(value, |value, step| value.get(&step.name))
}

impl Plan {
    /// The bytes of one element.
    pub(super) fn element_size(&self, element: &Element, value: &Json, depth: u8) -> usize {
        match element {
            _ if let Some(bytes) = verbatim(value) => bytes.len(),
            Element::Fixed(node, _) | Element::Layout(node) => node.size,
            Element::Variable(node) => variable_size(node, value),
            Element::Message(index) => self.size(&self.messages[*index], value, depth),
            Element::Cases(cases) => only(value)
                .and_then(|(name, value)| {
                    Some((cases.iter().find(|case| case.0.name == name)?, value))
                })
                .map_or(0, |(case, value)| self.element_size(&case.1, value, depth)),
        }
    }

    /// The bytes of a message that lies within `depth` others.
    pub(super) fn size(&self, message: &Message, value: &Json, depth: u8) -> usize {
        let (Json::Object(given), ..=MAX_NESTING) = (value, depth) else {
            return 0;
        };
        let mut computed = Computed::of(self, message, given, depth);
        message.parts.iter().enumerate().fold(0, |total: usize, (index, part)| {
            let Some(size) = computed.size(self, part, index, depth) else { return total };
            let total = total.saturating_add(size);
            total.saturating_add(Padding::size(total, part.model.align.unwrap_or(1)))
        })
    }

    /// Whether the Rust type of what a path leads to holds a number.
    fn holds(&self, element: &Element, steps: &[model::Step], number: i128) -> bool {
        let in_layout = |field: &Field, steps: &[model::Step]| {
            let field = steps
                .iter()
                .try_fold(field, |field, step| field.nested.as_ref()?.field(&step.name));
            let Some(ValueType::Integer { signed, bits }) = field.map(|field| field.value_type)
            else {
                return true;
            };
            let bits = bits.next_power_of_two().clamp(8, 127) - usize::from(signed);
            number >> bits == 0 || (signed && number >> bits == -1)
        };
        match (element, steps) {
            (Element::Fixed(node, _), _) => in_layout(node.only_field(), steps),
            (Element::Layout(node), [first, steps @ ..]) => {
                node.field(&first.name).is_some_and(|field| in_layout(field, steps))
            }
            (Element::Message(index), [first, steps @ ..]) => self.messages[*index]
                .parts
                .iter()
                .any(|x| x.name() == first.name && self.holds(&x.element, steps, number)),
            (Element::Variable(node), _) if matches!(node.kind, VariableKind::Number(_, true)) => {
                i64::try_from(number).is_ok()
            }
            _ => u64::try_from(number).is_ok(),
        }
    }
}

impl<'j, 'n> Computed<'j, 'n> {
    pub(super) fn of(
        plan: &Plan,
        message: &'n Message,
        given: &'j Map<String, Json>,
        depth: u8,
    ) -> Self {
        let value = |part: &Part| {
            let is_absent =
                |value: &&Json| value.is_null() || (!part.model.is_stored() && **value == false);
            given
                .get(part.name())
                .filter(|x| !(part.model.condition.is_some() && is_absent(x)))
                .map(Cow::Borrowed)
        };
        let (values, sizes) =
            (message.parts.iter().map(value).collect(), vec![None; message.parts.len()]);
        let mut computed = Self { values, sizes, unsolved: Vec::new(), solved: Vec::new() };
        for (index, solution) in &message.solutions {
            computed.solve(plan, message, *index, solution, depth);
        }
        computed
    }

    /// The bytes of a part, without its padding, unless it is absent.
    pub(super) fn size(
        &mut self,
        plan: &Plan,
        part: &Part,
        index: usize,
        depth: u8,
    ) -> Option<usize> {
        let value = self.values[index].as_deref();
        if part.model.view.is_some() || (value.is_none() && part.model.condition.is_some()) {
            return None;
        }
        let size = |value| plan.element_size(&part.element, value, depth + 1);
        Some(*self.sizes[index].get_or_insert_with(|| {
            match (value.unwrap_or(&Json::Null), &part.model.repeat) {
                (Json::Array(values), Some(repeat)) => {
                    let end = if let Repeat::Terminator(end) = repeat { end.len() } else { 0 };
                    values.iter().map(size).fold(end, usize::saturating_add)
                }
                (value, _) => size(value),
            }
        }))
    }

    fn number(&self, expression: &Expression) -> Result<i128, Problem> {
        match expression {
            Expression::Number(number) => Ok(*number),
            Expression::Binary(operator, pair) => {
                apply(*operator, self.number(&pair[0])?, self.number(&pair[1])?)
            }
            Expression::Value(path) => self.get(path).and_then(number_of).ok_or(Problem::Absent),
            Expression::Choice(three) => {
                self.number(&three[if self.number(&three[0])? == 0 { 2 } else { 1 }])
            }
            _ => Err(Problem::NoNumber),
        }
    }

    fn get(&self, path: &model::Path) -> Option<&Json> {
        within(self.values[path.part].as_deref()?, path)
    }

    fn set(&mut self, path: &model::Path, number: i128) {
        let whole = self.values[path.part].get_or_insert_with(|| Cow::Owned(json!({}))).to_mut();
        let place = path.steps.iter().try_fold(whole, |value, step| {
            Some(
                value
                    .as_object_mut()
                    .filter(|x| !x.contains_key(RAW))?
                    .entry(&step.name)
                    .or_insert(json!({})),
            )
        });
        if let Some(place) = place {
            *place = json!(Value::Integer(number));
        }
    }

    fn solve(
        &mut self,
        plan: &Plan,
        message: &'n Message,
        index: usize,
        solution: &'n Solution,
        depth: u8,
    ) {
        let (part, target) = (&message.parts[index], &solution.target);
        let root = &message.parts[target.part];
        let is_absent = part.model.condition.is_some() && self.values[index].is_none();
        let measure = match solution.when_absent {
            WhenAbsent::Zero if is_absent => {
                let holds = part.model.condition.as_ref().and_then(|x| self.number(&x.tree).ok());
                holds.is_some_and(|holds| holds != 0).then_some(0)
            }
            _ if solution.is_count => {
                self.values[index].as_deref().and_then(Json::as_array).map(Vec::len)
            }
            _ => self.size(plan, part, index, depth),
        };
        let is_raw = self.get(target).and_then(only).is_some_and(|(key, _)| key == RAW);
        let number = measure.filter(|_| !is_raw).map(|measure| {
            let number = solve(measure, solution.factor, self.number(&solution.others));
            number.filter(|&number| plan.holds(&root.element, &target.steps, number))
        });
        match number {
            Some(Some(number)) => {
                self.solved.retain(|earlier| earlier.0 != target);
                self.solved.push((target, number, part.name()));
                // A number that is right keeps its spelling.
                if self.get(target).and_then(number_of) != Some(number) {
                    self.set(target, number);
                }
                return;
            }
            Some(None) => {
                self.unsolved.push((index, solution.is_count));
                return self.set(target, 0);
            }
            None => {}
        }
        let has_default = root
            .element
            .node(Order::Big)
            .is_some_and(|x| target.steps.is_empty() && x.only_field().default.is_some());
        if self.get(target).is_none() && root.model.condition.is_none() && !has_default {
            self.set(target, 0);
        }
    }
}
