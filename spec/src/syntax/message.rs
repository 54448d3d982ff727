//! The keys of a message and of its parts.

use super::{At, Field, Keys, Literal, Natives, Table, Type, Typed, Written};
use crate::error::Mistakes;
use crate::{Error, advice};

keys! {
    /// A sequence of parts whose sizes may depend on the data.
    pub struct Message {
        /// What the message is.
        doc: String,
        /// The table or section that defines it.
        source: String,
        /// Its name in the source document, or a table of names by language.
        native: Natives,
        /// The byte order: big (the default), little, inherit, or an expression such as
        /// "magic == 'II' ? little : big".
        order: String,
        /// The character code.
        code: String,
        /// The values that it needs from the message that holds it: names of numbers, or a table
        /// of names and their types (int, bool or an enum of numbers).
        args: Parameters,
        /// How many messages may lie one within another, from this one inwards. The default and
        /// the most is 64.
        depth: usize,
        /// Whether the offsets of `at` within it count from its start, rather than from the start
        /// of the outermost message.
        origin: bool,
        /// The parts.
        #[schema(required)]
        parts: Vec<At<Part>>,
    }

    /// The keys that a part has beside those of a field.
    pub struct PartKeys {
        /// Its bytes, with all its elements: a number, an expression or "rest".
        length: Literal,
        /// Its number of elements: a number, an expression or "rest".
        count: Literal,
        /// The bytes of each element: a number or an expression.
        each: Literal,
        /// The byte or bytes that end it, or a condition on its `last` element.
        until: Literal,
        /// The condition without which it is absent.
        condition as "if": String,
        /// The expression that chooses one of `cases`.
        switch: String,
        /// The type for each value of `switch`. The key `_` stands for any other value.
        cases: Table<At<Type>>,
        /// Padding follows it, up to a multiple of this many bytes from the start of the message.
        align: usize,
        /// The checksum that it holds: crc32, a CRC by its name in the catalogue, internet,
        /// adler32 or sum.
        check: String,
        /// The part, or the range of parts "first..last", that the checksum covers.
        over: String,
        /// Makes it a view of the bytes at this offset: a number or an expression.
        at: Literal,
        /// The value of each of the `args` of its type.
        args: Table<At<Literal>>,
    }
}

/// The names of a message's arguments, each with its type unless that is a number.
#[derive(Debug, Clone)]
pub struct Parameters(pub Vec<(At<String>, Option<At<String>>)>);

impl Typed for Parameters {
    fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error> {
        Ok(Self(match *written {
            Written::List(_) => {
                Vec::read(written, mistakes)?.into_iter().map(|name| (name, None)).collect()
            }
            Written::Table(_) => (Table::read(written, mistakes)?.0.into_iter())
                .map(|(name, kind)| (name, Some(kind)))
                .collect(),
            _ => return Err(written.unexpected("a list of names, or a table of names and types")),
        }))
    }
}

/// A part of a message.
#[derive(Debug, Clone, Default)]
pub struct Part {
    /// The keys that it shares with a field, except `length` and `count`.
    pub field: Field,
    /// The others.
    pub own: PartKeys,
    /// In a derive, whether its member is a list, even though its count may be a number.
    pub is_list: bool,
    /// In a derive, whether its member is no field, even though its length may be a number.
    pub is_variable: bool,
}

impl Keys for Part {
    const NAMES: &[&str] = PartKeys::NAMES;

    fn set(&mut self, key: &At<String>, written: At<Written>, mistakes: &mut Mistakes) {
        if PartKeys::NAMES.contains(&key.as_str()) {
            self.own.set(key, written, mistakes);
        } else if Field::NAMES.contains(&key.as_str()) {
            self.field.set(key, written, mistakes);
        } else {
            let others = Field::NAMES.iter().filter(|name| !PartKeys::NAMES.contains(name));
            let help = match key.as_str() {
                "size" => "did you mean `length`?".to_owned(),
                _ => advice(key, PartKeys::NAMES.iter().chain(others).copied()),
            };
            mistakes.push(key.error(format!("unknown key `{}`", **key)).with_help(help));
            self.own.faulty = true;
        }
    }

    fn given(&self) -> impl Iterator<Item = At<&'static str>> {
        self.field.given().chain(self.own.given())
    }
}

impl Typed for Part {
    fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error> {
        let mut keys = Self::default();
        keys.own.faulty |= !keys.set_all(written, mistakes);
        Ok(keys)
    }
}
