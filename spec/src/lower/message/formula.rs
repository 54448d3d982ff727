//! The types of expressions.

use std::sync::Arc;

use metka_form::Operator;

use super::names::Names;
use super::parse::{self, Infix, Parsed};
use crate::model::{Enum, Expression, Formula, Value};
use crate::syntax::{At, Literal};
use crate::{Error, advice};

/// The type of an expression.
#[derive(Debug, Clone)]
pub(super) enum Sort {
    Number,
    Condition,
    Text,
    Order,
    Enum(Arc<Enum>),
    /// In a derive, one that only the compiler knows, with its name if it is an enum.
    Rust(Option<String>),
}

pub(super) type Typed = (Expression, Sort);

impl Sort {
    fn name(&self) -> String {
        match self {
            Self::Number => "a number".to_owned(),
            Self::Condition => "a condition".to_owned(),
            Self::Text => "text".to_owned(),
            Self::Order => "a byte order".to_owned(),
            Self::Enum(choice) => format!("a `{}`", choice.about.name),
            Self::Rust(_) => "a value".to_owned(),
        }
    }

    fn is(&self, other: &Self) -> bool {
        matches!(self, Self::Rust(_))
            || matches!(other, Self::Rust(_))
            || self.name() == other.name()
    }

    /// The type of what an enum stores.
    pub(super) fn stored(&self) -> Self {
        match self {
            Self::Enum(choice) if choice.is_text() => Self::Text,
            Self::Enum(_) => Self::Number,
            other => other.clone(),
        }
    }

    /// The value of an enum of this type that has this name.
    pub(super) fn variant(&self, name: &str) -> Option<Expression> {
        match self {
            Self::Enum(choice) => Some(constant(&choice.variant(name)?.value)),
            Self::Rust(Some(path)) if name.starts_with(char::is_uppercase) => {
                Some(Expression::Variant(format!("{path}::{name}")))
            }
            _ => None,
        }
    }
}

pub(super) fn constant(value: &Value) -> Expression {
    match value {
        Value::Number(number) => Expression::Number(*number),
        Value::Text(text) => Expression::Text(text.clone()),
        Value::Bytes(bytes) => Expression::Text(String::from_utf8_lossy(bytes).into_owned()),
    }
}

/// The expression of a key that takes a number too.
pub(super) fn source(key: &At<Literal>) -> Result<At<String>, Error> {
    Ok(key.with(match &**key {
        Literal::Integer(number) => number.to_string(),
        Literal::Flag(flag) => flag.to_string(),
        Literal::Text(text) => text.clone(),
        Literal::Float(_) | Literal::Bytes(_) => {
            return Err(key.error("expected a whole number, or an expression in quotes"));
        }
    }))
}

/// The values that a key of `cases` stands for. Numbers and variants may be a list, such as
/// `1, 5..9`. A range includes its end, as that of a checksum does.
pub(super) fn case_values(key: &At<String>, sort: &Sort) -> Result<Vec<Expression>, Error> {
    const MAX_RANGE: i128 = 256;

    if matches!(sort.stored(), Sort::Text) || sort.variant(key).is_some() {
        return case_value(key, sort).map(|value| vec![value]);
    }
    let mut values = Vec::new();
    for item in key.split(',') {
        let value = |text: &str| case_value(&key.with(text.trim().to_owned()), sort);
        let (first, last) = item.split_once("..").unwrap_or((item, item));
        match (value(first)?, value(last)?) {
            (Expression::Number(first), Expression::Number(last))
                if last.checked_sub(first).is_some_and(|span| (0..MAX_RANGE).contains(&span)) =>
            {
                values.extend((first..=last).map(Expression::Number));
            }
            _ => {
                return Err(
                    key.error(format!("a range runs upwards, over at most {MAX_RANGE} values"))
                );
            }
        }
    }
    Ok(values)
}

/// One such value, where the `switch` has this type.
fn case_value(key: &At<String>, sort: &Sort) -> Result<Expression, Error> {
    let (number, text) = (parse::number(key), || Expression::Text(key.value.clone()));
    let value = match sort {
        Sort::Number | Sort::Order => number.map(Expression::Number),
        Sort::Condition => key.parse::<bool>().ok().map(|flag| Expression::Number(flag.into())),
        Sort::Text | Sort::Rust(_) => Some(text()),
        Sort::Enum(choice) => sort.variant(key).or_else(|| {
            let stored = if choice.is_text() { text() } else { Expression::Number(number?) };
            let is_known = choice.variants.iter().any(|x| constant(&x.value) == stored);
            (is_known || (choice.open && !choice.is_text())).then_some(stored)
        }),
    };
    value.ok_or_else(|| {
        let help = match sort {
            Sort::Enum(choice) => {
                advice(key, choice.variants.iter().map(|x| x.about.name.as_str()))
            }
            Sort::Condition => "the keys are `true` and `false`".to_owned(),
            _ => "write a number, or `_` for any other value".to_owned(),
        };
        key.error(format!("`switch` gives {}, which `{}` is not", sort.name(), **key))
            .with_help(help)
    })
}

/// Reads an expression. If a type is `wanted`, it must have that.
pub(super) fn read(
    source: &At<String>,
    names: &Names<'_, '_>,
    wanted: Option<&Sort>,
) -> Result<(Formula, Sort), Error> {
    let (checker, parsed) = (Checker { source, names }, parse::expression(source)?);
    let (tree, sort) = match wanted {
        Some(wanted) => (checker.expect(&parsed, wanted, "this key")?, wanted.clone()),
        None => checker.check(&parsed, None)?,
    };
    Ok((Formula { source: source.trim().to_owned(), tree, span: source.span.clone() }, sort))
}

struct Checker<'c, 'd, 'a> {
    source: &'c At<String>,
    names: &'c Names<'d, 'a>,
}

fn choice(condition: Expression, then: Expression, otherwise: Expression) -> Expression {
    Expression::Choice(Box::new([condition, then, otherwise]))
}

impl Checker<'_, '_, '_> {
    fn expect(&self, parsed: &Parsed<'_>, wanted: &Sort, user: &str) -> Result<Expression, Error> {
        let (tree, sort) = self.check(parsed, Some(wanted))?;
        if sort.is(wanted) {
            return Ok(tree);
        }
        let subject =
            if let Parsed::Name(name) = parsed { format!("`{name}` is") } else { "gets".into() };
        let error = self.source.error(format!(
            "{user} needs {}, but {subject} {}",
            wanted.name(),
            sort.name()
        ));
        Err(match (wanted, sort) {
            (Sort::Condition, Sort::Number) => error.with_help("compare it: `flags & 8 != 0`"),
            (Sort::Order, _) => {
                error.with_help("write big, little, inherit or `condition ? little : big`")
            }
            (Sort::Number, Sort::Text) => {
                error.with_help("give the part a `type` such as u32 or decimal")
            }
            _ => error,
        })
    }

    fn binary(&self, operator: Operator, operands: [Expression; 2]) -> Result<Expression, Error> {
        match (&operands, operator) {
            ([_, Expression::Number(0)], Operator::Divide | Operator::Remainder) => {
                Err(self.source.error("the expression divides by zero"))
            }
            ([Expression::Number(left), Expression::Number(right)], _) => {
                let folded = operator.apply(*left, *right).map(Expression::Number);
                folded.ok_or_else(|| self.source.error("the expression needs more than 128 bits"))
            }
            _ => Ok(Expression::Binary(operator, Box::new(operands))),
        }
    }

    /// `beside` is the type whose variants may be named without their enum.
    fn check(&self, parsed: &Parsed<'_>, beside: Option<&Sort>) -> Result<Typed, Error> {
        let (no, yes) = (Expression::Number(0), Expression::Number(1));
        Ok(match parsed {
            Parsed::Number(number) => (Expression::Number(*number), Sort::Number),
            Parsed::Text(text) => (Expression::Text((*text).to_owned()), Sort::Text),
            Parsed::Name(name) => self.names.look_up(&self.source.with(*name), beside)?,
            Parsed::Prefix('!', inner) => {
                (choice(self.expect(inner, &Sort::Condition, "`!`")?, no, yes), Sort::Condition)
            }
            Parsed::Prefix(sign, inner) => {
                let inner = self.expect(inner, &Sort::Number, &format!("`{sign}`"))?;
                let from = Expression::Number(-i128::from(*sign == '~'));
                (self.binary(Operator::Subtract, [from, inner])?, Sort::Number)
            }
            Parsed::Infix(operator, symbol, operands) => self.infix(*operator, symbol, operands)?,
            Parsed::Choice(operands) => {
                let [condition, then, otherwise] = &**operands;
                let condition = self.expect(condition, &Sort::Condition, "`?`")?;
                let (then, sort) = self.check(then, beside)?;
                if matches!(sort.stored(), Sort::Text) {
                    return Err(self.source.error("`?` cannot choose between texts"));
                }
                (choice(condition, then, self.expect(otherwise, &sort, "`:`")?), sort)
            }
        })
    }

    fn infix(&self, infix: Infix, symbol: &str, pair: &[Parsed<'_>; 2]) -> Result<Typed, Error> {
        let both = |sort| {
            let [left, right] =
                pair.each_ref().map(|x| self.expect(x, sort, &format!("`{symbol}`")));
            Ok::<_, Error>([left?, right?])
        };
        let (no, yes) = (Expression::Number(0), Expression::Number(1));
        let condition = match infix {
            Infix::Or => both(&Sort::Condition).map(|[left, right]| choice(left, yes, right))?,
            Infix::And => both(&Sort::Condition).map(|[left, right]| choice(left, right, no))?,
            Infix::Plain(Operator::Equal) => self.equal(pair)?,
            Infix::Plain(Operator::NotEqual) => choice(self.equal(pair)?, no, yes),
            Infix::Plain(operator) => {
                let tree = self.binary(operator, both(&Sort::Number)?)?;
                let compares = ["<", "<=", ">", ">="].contains(&symbol);
                return Ok((tree, if compares { Sort::Condition } else { Sort::Number }));
            }
        };
        Ok((condition, Sort::Condition))
    }

    fn equal(&self, [left, right]: &[Parsed<'_>; 2]) -> Result<Expression, Error> {
        let in_turn = |first, second| {
            let first = self.check(first, None)?;
            let second = self.check(second, Some(&first.1))?;
            Ok::<_, Error>((first, second))
        };
        // A variant without its enum may come first.
        let is_variant =
            |parsed| matches!(parsed, &Parsed::Name(_)) && self.check(parsed, None).is_err();
        let is_swapped = is_variant(left) && !is_variant(right);
        let ((one, sort), (other, other_sort)) =
            if is_swapped { in_turn(right, left) } else { in_turn(left, right) }?;
        let is_literal = |x: &Expression| matches!(x, Expression::Number(_) | Expression::Text(_));
        let has_literal = is_literal(&one) || is_literal(&other);
        let are_enums = matches!((&sort, &other_sort), (Sort::Enum(_), Sort::Enum(_)));
        if !sort.is(&other_sort) && (are_enums || !sort.stored().is(&other_sort.stored())) {
            let message = format!("{} cannot be compared with {}", sort.name(), other_sort.name());
            let error = self.source.error(message);
            return Err(if are_enums {
                error
            } else {
                error.with_help("compare text with text in quotes; to compare bytes with a number, give their part a type such as u16")
            });
        }
        match (sort.stored(), other_sort.stored()) {
            (Sort::Text, Sort::Text) if !has_literal => {
                Err(self.source.error("text is compared only with text in quotes"))
            }
            (Sort::Text | Sort::Rust(_), _) | (_, Sort::Text | Sort::Rust(_)) => {
                Ok(Expression::Same(Box::new([one, other])))
            }
            _ => self.binary(Operator::Equal, [one, other]),
        }
    }
}
