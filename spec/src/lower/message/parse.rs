//! The grammar of expressions. Operators bind as they do in Rust.

use metka_form::Operator;

use crate::Error;
use crate::syntax::At;

/// The most characters in an expression, which also limits how deep it nests.
const MAX_LENGTH: usize = 256;

/// An expression whose names have not been looked up.
#[derive(Debug)]
pub(super) enum Parsed<'a> {
    Number(i128),
    Text(&'a str),
    /// Names joined by `.` or `::`. In a derive, that of a sub-field ends with `()`.
    Name(&'a str),
    /// `-`, `!` or `~`.
    Prefix(char, Box<Self>),
    Infix(Infix, &'static str, Box<[Self; 2]>),
    Choice(Box<[Self; 3]>),
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Infix {
    Or,
    And,
    Plain(Operator),
}

/// The operators with how tightly they bind. Each comes before any that it starts with.
const OPERATORS: &[(&str, u8, Infix)] = &[
    ("||", 1, Infix::Or),
    ("&&", 2, Infix::And),
    ("<<", 7, Infix::Plain(Operator::ShiftLeft)),
    (">>", 7, Infix::Plain(Operator::ShiftRight)),
    ("==", 3, Infix::Plain(Operator::Equal)),
    ("!=", 3, Infix::Plain(Operator::NotEqual)),
    ("<=", 3, Infix::Plain(Operator::LessOrEqual)),
    (">=", 3, Infix::Plain(Operator::GreaterOrEqual)),
    ("<", 3, Infix::Plain(Operator::Less)),
    (">", 3, Infix::Plain(Operator::Greater)),
    ("|", 4, Infix::Plain(Operator::BitOr)),
    ("^", 5, Infix::Plain(Operator::BitXor)),
    ("&", 6, Infix::Plain(Operator::BitAnd)),
    ("+", 8, Infix::Plain(Operator::Add)),
    ("-", 8, Infix::Plain(Operator::Subtract)),
    ("*", 9, Infix::Plain(Operator::Multiply)),
    ("/", 9, Infix::Plain(Operator::Divide)),
    ("%", 9, Infix::Plain(Operator::Remainder)),
];

pub(super) fn expression(source: &At<String>) -> Result<Parsed<'_>, Error> {
    if source.chars().count() > MAX_LENGTH {
        return Err(source.error(format!("an expression has at most {MAX_LENGTH} characters")));
    }
    let mut parser = Parser { source, rest: source.trim_start() };
    let parsed = parser.choice()?;
    if parser.rest.is_empty() { Ok(parsed) } else { Err(parser.expected("an operator")) }
}

/// A whole number in decimal digits, or after `0x`, `0o` or `0b`.
pub(super) fn number(text: &str) -> Option<i128> {
    let (sign, text) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    let (base, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text),
    };
    let digits = Some(digits).filter(|x| x.starts_with(|c: char| c.is_digit(base)))?;
    Some(sign * i128::from_str_radix(&digits.replace('_', ""), base).ok()?)
}

struct Parser<'a> {
    source: &'a At<String>,
    /// What has not been read, without the spaces before it.
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> Error {
        let error = self.source.error(match self.rest {
            "" => format!("the expression ends where {what} is expected"),
            rest => format!("expected {what} at `{rest}`"),
        });
        match self.rest.chars().next() {
            Some('=') => error.with_help("write `==` to compare"),
            Some('(' | '[') => error.with_help("an expression has no functions and no indices"),
            _ => error,
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn skip(&mut self, token: &str) -> bool {
        self.rest.starts_with(token) && !self.take(token.len()).is_empty()
    }

    fn require(&mut self, token: &str) -> Result<(), Error> {
        if self.skip(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn choice(&mut self) -> Result<Parsed<'a>, Error> {
        let condition = self.infix(0)?;
        if !self.skip("?") {
            return Ok(condition);
        }
        let then = self.choice()?;
        self.require(":")?;
        Ok(Parsed::Choice(Box::new([condition, then, self.choice()?])))
    }

    /// Reads operators that bind more tightly than `outer`.
    fn infix(&mut self, outer: u8) -> Result<Parsed<'a>, Error> {
        let mut left = self.operand()?;
        while let Some(&(symbol, binding, operator)) =
            OPERATORS.iter().find(|operator| self.rest.starts_with(operator.0))
            && binding > outer
        {
            self.take(symbol.len());
            left = Parsed::Infix(operator, symbol, Box::new([left, self.infix(binding)?]));
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Parsed<'a>, Error> {
        match self.rest.chars().next() {
            Some(sign @ ('-' | '!' | '~')) => {
                self.take(1);
                Ok(Parsed::Prefix(sign, Box::new(self.operand()?)))
            }
            Some('(') => {
                self.take(1);
                let inner = self.choice()?;
                self.require(")").map(|()| inner)
            }
            Some(quote @ ('\'' | '"')) => {
                let length = self.rest[1..].find(quote);
                let length = length.ok_or_else(|| self.expected("text with a closing quote"))?;
                Ok(Parsed::Text(&self.take(length + 2)[1..=length]))
            }
            Some('0'..='9') => {
                let number = number(&self.rest[..self.word()]);
                let number = number.ok_or_else(|| self.expected("a whole number"))?;
                self.take(self.word());
                Ok(Parsed::Number(number))
            }
            Some('a'..='z' | 'A'..='Z' | '_') => Ok(Parsed::Name(self.take(self.word()))),
            _ => Err(self.expected("a number or a name")),
        }
    }

    /// The length of the number or the name that comes next.
    fn word(&self) -> usize {
        let mut rest = self.rest;
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_.".contains(c));
            let Some(after) = rest.strip_prefix("::").or(rest.strip_prefix("()")) else {
                return self.rest.len() - rest.len();
            };
            rest = after;
        }
    }
}
