//! Expressions, with their names resolved and their types checked.

use std::ops::Range;

use metka_form::Operator;

/// An expression as a key gives it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Formula {
    /// How it is written.
    pub source: String,
    /// What it means.
    pub tree: Expression,
    /// Where it is written.
    pub span: Range<usize>,
}

/// An expression. A condition is 1 or 0, and so are the byte orders `little` and `big`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Expression {
    /// A number, or a value of an enum of numbers.
    Number(i128),
    /// Text, or a value of an enum of texts. It is only compared.
    Text(String),
    /// In a derive, the path of a variant that only the compiler knows.
    Variant(String),
    /// The bytes that are left of the enclosing length.
    Rest,
    /// The argument of the message that has this name.
    Argument(String),
    /// The value of an earlier part, or of something within it.
    Value(Path),
    /// An operation on two numbers.
    Binary(Operator, Box<[Self; 2]>),
    /// Whether two values are equal, where they may be text.
    Same(Box<[Self; 2]>),
    /// The second if the first holds, and else the third. `&&` and `||` become this.
    Choice(Box<[Self; 3]>),
}

/// A part, and the names that lead from it to a value.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Path {
    /// The index of the part. For a repeated part it stands for the last element.
    pub part: usize,
    /// The fields and parts within it, from the outermost.
    pub steps: Vec<Step>,
}

/// A field of a layout, or a part of a message, in a [`Path`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Its name.
    pub name: String,
    /// Whether it may be absent.
    pub is_optional: bool,
    /// Whether it is a sub-field, which has a method and no member.
    pub is_sub_field: bool,
}

impl Expression {
    /// Itself and everything within it.
    pub fn nodes(&self) -> Vec<&Self> {
        let operands: &[Self] = match self {
            Self::Binary(_, operands) | Self::Same(operands) => &**operands,
            Self::Choice(operands) => &**operands,
            Self::Number(_)
            | Self::Text(_)
            | Self::Variant(_)
            | Self::Rest
            | Self::Argument(_)
            | Self::Value(_) => &[],
        };
        [self].into_iter().chain(operands.iter().flat_map(Self::nodes)).collect()
    }
}

impl Formula {
    /// Its value, if that does not depend on the data.
    pub fn number(&self) -> Option<usize> {
        if let Expression::Number(number) = self.tree { number.try_into().ok() } else { None }
    }

    /// The values that it reads.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let nodes = self.tree.nodes().into_iter();
        nodes.filter_map(|node| if let Expression::Value(path) = node { Some(path) } else { None })
    }

    /// Whether it depends on the bytes that are left.
    pub fn uses_rest(&self) -> bool {
        self.tree.nodes().contains(&&Expression::Rest)
    }
}
