//! Finds the lengths and counts that are computed when a message is written.

use metka_form::Operator;

use crate::model::{Expression, Part, Path, Solution, WhenAbsent};

/// A number plus multiples of values.
#[derive(Default)]
struct Linear<'a> {
    constant: i128,
    terms: Vec<(&'a Path, i128)>,
}

impl<'a> Linear<'a> {
    fn of(expression: &'a Expression) -> Option<Self> {
        let (operator, operands) = match expression {
            Expression::Number(constant) => {
                return Some(Self { constant: *constant, terms: Vec::new() });
            }
            Expression::Value(path) => return Some(Self { constant: 0, terms: vec![(path, 1)] }),
            Expression::Binary(operator, operands) => (operator, &**operands),
            _ => return None,
        };
        let zero = Self::default();
        match (operator, operands) {
            (Operator::Add, [left, right]) => Self::of(left)?.plus(Self::of(right)?, 1),
            (Operator::Subtract, [left, right]) => Self::of(left)?.plus(Self::of(right)?, -1),
            (
                Operator::Multiply,
                [Expression::Number(factor), other] | [other, Expression::Number(factor)],
            ) => zero.plus(Self::of(other)?, *factor),
            (Operator::ShiftLeft, [other, Expression::Number(places)]) => {
                zero.plus(Self::of(other)?, Operator::ShiftLeft.apply(1, *places)?)
            }
            _ => None,
        }
    }

    fn plus(mut self, other: Self, factor: i128) -> Option<Self> {
        let add = |sum: i128, more: i128| sum.checked_add(more.checked_mul(factor)?);
        self.constant = add(self.constant, other.constant)?;
        for (path, times) in other.terms {
            match self.terms.iter_mut().find(|term| term.0 == path) {
                Some(term) => term.1 = add(term.1, times)?,
                None => self.terms.push((path, add(0, times)?)),
            }
        }
        self.terms.retain(|term| term.1 != 0);
        Some(self)
    }
}

/// Whether a value can be set: it is a member, of something that is always there.
fn can_be_set(path: &Path, parts: &[Part]) -> bool {
    let root = &parts[path.part];
    match path.steps.split_last() {
        None => root.element.field().is_none_or(|field| field.type_name().is_none()),
        Some((last, outer)) => {
            root.condition.is_none()
                && root.element.field().is_none_or(|field| !field.is_optional())
                && outer.iter().all(|step| !step.is_optional)
                && !last.is_sub_field
        }
    }
}

fn depends_only_on(condition: &Expression, target: &Path) -> bool {
    let is_known = |node: &Expression| match node {
        Expression::Value(path) => path == target,
        Expression::Rest | Expression::Argument(_) => false,
        _ => true,
    };
    condition.nodes().into_iter().all(is_known)
}

/// Gives each part its solutions. A formula has one if it is linear, and uses a single value, or
/// only one that no earlier part computes.
pub(super) fn add_solutions(parts: &mut [Part]) {
    let mut computed: Vec<Path> = Vec::new();
    for index in 0..parts.len() {
        let (part, mut solutions) = (&parts[index], Vec::new());
        for (is_count, formula) in [(true, part.count()), (false, part.length.as_ref())] {
            let linear = formula.filter(|_| part.view.is_none()).and_then(|x| Linear::of(&x.tree));
            let Some(Linear { constant, terms }) = linear else { continue };
            let is_single = terms.len() == 1;
            let (unknown, known): (Vec<_>, Vec<_>) =
                terms.into_iter().partition(|term| is_single || !computed.contains(term.0));
            let [(target, factor)] = unknown[..] else { continue };
            if !can_be_set(target, parts) {
                continue;
            }
            let binary =
                |operator, left, right| Expression::Binary(operator, Box::new([left, right]));
            let others =
                known.into_iter().fold(Expression::Number(constant), |sum, (path, times)| {
                    let term = binary(
                        Operator::Multiply,
                        Expression::Value(path.clone()),
                        Expression::Number(times),
                    );
                    binary(Operator::Add, sum, term)
                });
            let when_absent = match (&part.condition, &parts[target.part].condition) {
                // `rest` has another value at each part, and a constant is no `Option`.
                (Some(own), Some(other))
                    if own.tree == other.tree && !own.uses_rest() && part.is_stored() =>
                {
                    WhenAbsent::Absent
                }
                (Some(own), None) if depends_only_on(&own.tree, target) => WhenAbsent::Zero,
                _ => WhenAbsent::Kept,
            };
            computed.push(target.clone());
            solutions.push(Solution {
                is_count,
                target: target.clone(),
                factor,
                others,
                when_absent,
            });
        }
        parts[index].solutions = solutions;
    }
}
