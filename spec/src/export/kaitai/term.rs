//! Kaitai's expressions, and our operators in them.

use metka_form::Operator;

/// A number or a condition. Kaitai keeps the two apart, and the model does not.
#[derive(Debug, Clone)]
pub(super) struct Term {
    pub(super) text: String,
    /// Whether it needs parentheses as an operand.
    is_compound: bool,
    is_condition: bool,
    may_be_negative: bool,
}

impl Term {
    /// A number that needs no parentheses.
    pub(super) fn number(text: String, may_be_negative: bool) -> Self {
        Self { text, is_compound: false, is_condition: false, may_be_negative }
    }

    /// A condition that needs no parentheses.
    pub(super) fn condition(text: String) -> Self {
        Self { is_condition: true, ..Self::number(text, false) }
    }

    pub(super) fn literal(number: i128) -> Self {
        Self { is_compound: number < 0, ..Self::number(number.to_string(), number < 0) }
    }

    /// The bytes that are left of the stream.
    pub(super) fn rest() -> Self {
        Self { is_compound: true, ..Self::number("_io.size - _io.pos".to_owned(), false) }
    }

    pub(super) fn operand(&self) -> String {
        if self.is_compound { format!("({})", self.text) } else { self.text.clone() }
    }

    pub(super) fn into_number(self) -> Self {
        if !self.is_condition {
            return self;
        }
        Self { is_compound: true, ..Self::number(format!("{} ? 1 : 0", self.operand()), false) }
    }

    pub(super) fn into_condition(self) -> Self {
        match self.text.parse::<i128>() {
            _ if self.is_condition => self,
            Ok(number) => Self::condition((number != 0).to_string()),
            Err(_) => self.test("!=", &Self::literal(0)),
        }
    }

    /// Two terms joined by an operator that gives a condition.
    pub(super) fn test(&self, symbol: &str, right: &Self) -> Self {
        Self { is_condition: true, ..self.infix(symbol, right, false) }
    }

    fn infix(&self, symbol: &str, right: &Self, may_be_negative: bool) -> Self {
        let text = format!("{} {symbol} {}", self.operand(), right.operand());
        Self { is_compound: true, ..Self::number(text, may_be_negative) }
    }

    /// `then` if this holds, and else `otherwise`.
    pub(super) fn choose(self, then: Self, otherwise: Self) -> Self {
        let condition = self.into_condition();
        match (&*then.text, &*otherwise.text) {
            ("1", "0") => condition,
            ("0", "1") => Self {
                text: format!("not {}", condition.operand()),
                is_compound: true,
                ..condition
            },
            (_, "0") if then.is_condition => condition.test("and", &then),
            ("1", _) if otherwise.is_condition => condition.test("or", &otherwise),
            _ => {
                let (then, otherwise) = (then.into_number(), otherwise.into_number());
                let text = format!(
                    "{} ? {} : {}",
                    condition.operand(),
                    then.operand(),
                    otherwise.operand()
                );
                let may_be_negative = then.may_be_negative || otherwise.may_be_negative;
                Self { is_compound: true, ..Self::number(text, may_be_negative) }
            }
        }
    }

    pub(super) fn apply(self, operator: Operator, right: Self) -> Self {
        let (left, right) = (self.into_number(), right.into_number());
        let either = left.may_be_negative || right.may_be_negative;
        match operator {
            Operator::Add => left.infix("+", &right, either),
            Operator::Subtract => left.infix("-", &right, true),
            Operator::Multiply => left.infix("*", &right, either),
            // Kaitai divides downwards, and we divide towards zero.
            Operator::Divide => {
                left.magnitude().infix("/", &right.magnitude(), false).signed(&left).signed(&right)
            }
            Operator::Remainder => {
                left.magnitude().infix("%", &right.magnitude(), false).signed(&left)
            }
            // JavaScript shifts only 32 bits, and Kaitai's `>>` drops the sign there.
            Operator::ShiftLeft => left.infix("*", &right.power_of_two(), left.may_be_negative),
            Operator::ShiftRight => left.infix("/", &right.power_of_two(), left.may_be_negative),
            Operator::BitAnd => {
                left.infix("&", &right, left.may_be_negative && right.may_be_negative)
            }
            Operator::BitXor => left.infix("^", &right, either),
            Operator::BitOr => left.infix("|", &right, either),
            Operator::Equal => left.test("==", &right),
            Operator::NotEqual => left.test("!=", &right),
            Operator::Less => left.test("<", &right),
            Operator::LessOrEqual => left.test("<=", &right),
            Operator::Greater => left.test(">", &right),
            Operator::GreaterOrEqual => left.test(">=", &right),
        }
    }

    /// This, with the opposite sign if `by` is negative.
    fn signed(self, by: &Self) -> Self {
        if !by.may_be_negative {
            return self;
        }
        let sign = by.test("<", &Self::literal(0)).choose(Self::literal(-1), Self::literal(1));
        self.infix("*", &sign, true)
    }

    fn magnitude(&self) -> Self {
        self.clone().signed(self)
    }

    fn power_of_two(&self) -> Self {
        match self.text.parse::<u8>() {
            Ok(places @ ..64) => Self::literal(1 << places),
            _ => Self::literal(1).infix("<<", self, false),
        }
    }
}
