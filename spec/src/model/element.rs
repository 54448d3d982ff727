//! What a part of a message holds.

use std::ops::Range;

use metka_form::VarintFormat;

use super::{Expression, Field, Layout};

/// What a part holds, once or repeatedly.
#[derive(Debug, Clone)]
pub enum Element {
    /// A field.
    Fixed(Box<Fixed>),
    /// Text, bytes or a number, whose size depends on the data.
    Variable(Box<Variable>),
    /// The layout or family of this name.
    Layout(String),
    /// The message of this name, and whether it holds this one in turn, outside any list.
    Message(String, bool),
    /// One of several types.
    Cases(Cases),
    /// In a derive, a layout, a message or cases that only the compiler knows.
    Rust(String),
}

/// A field, as a layout that has only that field.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fixed {
    /// The layout. It is big-endian, if the order is not known beforehand.
    pub layout: Layout,
    /// The same in little-endian order, if the order is not known beforehand and matters.
    pub little: Option<Layout>,
}

/// Text, bytes or a number, whose size depends on the data.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Variable {
    /// Which of them it is.
    pub kind: VariableKind,
    /// One character of it as a field of text, which has its code and its class.
    pub text: Field,
    /// The bytes that end it. Without any, it fills its length or ends by itself.
    pub terminator: Vec<u8>,
}

/// What a [`Variable`] holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum VariableKind {
    /// Text.
    Text,
    /// Bytes.
    Bytes,
    /// A number, and whether it has a sign.
    Number(VarintFormat, bool),
}

/// The types that a `switch` chooses between.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Cases {
    /// The name of their Rust enum.
    pub name: String,
    /// A case for each type.
    pub cases: Vec<Case>,
    /// The case `Unknown`, if the bytes are kept when no other has the value. If not, that is an error.
    pub unknown: Option<Box<Case>>,
}

impl Cases {
    /// The name of the Rust enum for a part of a message.
    pub fn name_of(message: &str, part: &str) -> String {
        let words = part.split('_').flat_map(|word| {
            word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1))
        });
        message.chars().chain(words).collect()
    }

    /// The cases, with `Unknown`.
    pub fn all(&self) -> impl Iterator<Item = &Case> + Clone {
        self.cases.iter().chain(self.unknown.as_deref())
    }
}

/// One type of a `switch`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Case {
    /// The name of the type, which is its key in JSON.
    pub name: String,
    /// The numbers or texts that choose it.
    pub values: Vec<Expression>,
    /// Whether every value that no case has chooses it.
    pub is_default: bool,
    /// The type.
    pub element: Element,
}

impl Fixed {
    /// The first field.
    pub fn field(&self) -> &Field {
        &self.layout.fields[0]
    }

    /// Adds the field of another to the end.
    pub(super) fn push(&mut self, next: &Self) {
        if next.little.is_some() && self.little.is_none() {
            self.little = Some(self.layout.clone());
        }
        let little =
            self.little.as_mut().map(|x| (x, next.little.as_ref().unwrap_or(&next.layout)));
        for (layout, next) in [(&mut self.layout, &next.layout)].into_iter().chain(little) {
            let mut field = next.fields[0].clone();
            field.form.storage.offset += layout.size;
            field.ranges =
                vec![Range { start: 8 * layout.size, end: 8 * (layout.size + next.size) }];
            layout.fields.push(field);
            layout.size += next.size;
        }
    }
}

impl Variable {
    /// Whether it takes all the bytes that it is given.
    pub fn fills_its_length(&self) -> bool {
        let ends_itself =
            matches!(self.kind, VariableKind::Number(format, _) if format.ends_itself());
        self.terminator.is_empty() && !ends_itself
    }

    /// The fewest bytes that it takes.
    pub fn least(&self) -> usize {
        self.terminator.len() + usize::from(matches!(self.kind, VariableKind::Number(..)))
    }

    /// What it may hold, in the words that end an error about it.
    pub fn expected(&self) -> String {
        let (format, signed) = match self.kind {
            VariableKind::Text => return self.text.expected_of_any_length(),
            VariableKind::Bytes => return "bytes".to_owned(),
            VariableKind::Number(format, signed) => (format, signed),
        };
        let notation = match format {
            VarintFormat::Leb128 => "LEB128",
            VarintFormat::Vlq => "groups of 7 bits",
            VarintFormat::Binary => "1 or more bytes",
            VarintFormat::Digits { base: 8, .. } => "octal digits",
            VarintFormat::Digits { base: 16, .. } => "hex digits",
            VarintFormat::Digits { .. } => "decimal digits",
        };
        format!("{} number of up to 64 bits in {notation}", if signed { "a signed" } else { "a" })
    }
}

impl Element {
    /// Its field, if it is one.
    pub fn field(&self) -> Option<&Field> {
        if let Self::Fixed(fixed) = self { Some(fixed.field()) } else { None }
    }

    /// Itself, or its cases.
    pub fn alternatives(&self) -> Vec<&Self> {
        let Self::Cases(cases) = self else { return vec![self] };
        cases.cases.iter().map(|case| &case.element).collect()
    }
}

impl Case {
    /// The name of its variant in Rust.
    pub fn variant(&self) -> String {
        self.name[..1].to_uppercase() + &self.name[1..]
    }
}
