//! Values as a person wrote them, in a spec file or in an attribute, and how they become keys.

use std::ops::{Deref, Range};

use toml::de::{DeTable, DeValue};

use crate::error::Mistakes;
use crate::{Error, advice};

/// A value and the place where it is written.
#[derive(Debug, Clone)]
pub struct At<T> {
    /// The value.
    pub value: T,
    /// Bytes of a spec file. A derive numbers its own places.
    pub span: Range<usize>,
}

impl<T> At<T> {
    /// Another value at the same place.
    pub fn with<U>(&self, value: U) -> At<U> {
        At { value, span: self.span.clone() }
    }

    pub(crate) fn error(&self, message: impl Into<String>) -> Error {
        Error::at(self.span.clone(), message)
    }
}

impl<T> Deref for At<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

/// A value whose key has not yet given it a type.
#[derive(Debug, Clone)]
pub enum Written {
    /// True or false.
    Flag(bool),
    /// A whole number.
    Integer(i128),
    /// A number with a point or an exponent.
    Float(f64),
    /// A string.
    Text(String),
    /// A byte string, which only an attribute has.
    Bytes(Vec<u8>),
    /// A list.
    List(Vec<At<Self>>),
    /// Keys and their values, in the order in which they are written.
    Table(Vec<(At<String>, At<Self>)>),
}

impl Written {
    pub(crate) fn from_table(table: DeTable<'_>) -> Self {
        let mut entries: Vec<_> = (table.into_iter())
            .map(|(key, value)| {
                (
                    At { span: key.span(), value: key.into_inner().into_owned() },
                    Self::from_toml(value),
                )
            })
            .collect();
        entries.sort_by_key(|(key, _)| key.span.start);
        Self::Table(entries)
    }

    fn from_toml(value: toml::Spanned<DeValue<'_>>) -> At<Self> {
        let span = value.span();
        let value = match value.into_inner() {
            DeValue::Boolean(flag) => Self::Flag(flag),
            DeValue::Integer(number) => i128::from_str_radix(number.as_str(), number.radix())
                .map_or(Self::Float(f64::INFINITY), Self::Integer),
            DeValue::Float(number) => Self::Float(number.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::String(text) => Self::Text(text.into_owned()),
            DeValue::Datetime(date) => Self::Text(date.to_string()),
            DeValue::Array(list) => Self::List(list.into_iter().map(Self::from_toml).collect()),
            DeValue::Table(table) => Self::from_table(table),
        };
        At { value, span }
    }
}

impl At<Written> {
    pub(super) fn unexpected(&self, expected: &str) -> Error {
        let found = match &self.value {
            Written::Flag(flag) => flag.to_string(),
            Written::Integer(number) => number.to_string(),
            Written::Float(number) => format!("{number:?}"),
            Written::Text(_) => "a string".to_owned(),
            Written::Bytes(_) => "a byte string".to_owned(),
            Written::List(_) => "a list".to_owned(),
            Written::Table(_) => "a table".to_owned(),
        };
        self.error(format!("expected {expected}, but found {found}"))
    }
}

/// The type of a key.
pub trait Typed: Sized {
    /// Gives a value this type.
    ///
    /// # Errors
    ///
    /// If it has another. A mistake in a part of it goes to `mistakes`, and the other parts are kept.
    fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error>;
}

impl<T: Typed> Typed for At<T> {
    fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error> {
        Ok(At { span: written.span.clone(), value: T::read(written, mistakes)? })
    }
}

impl Typed for bool {
    fn read(written: At<Written>, _: &mut Mistakes) -> Result<Self, Error> {
        let Written::Flag(flag) = *written else { return Err(written.unexpected("true or false")) };
        Ok(flag)
    }
}

impl Typed for String {
    fn read(written: At<Written>, _: &mut Mistakes) -> Result<Self, Error> {
        let Written::Text(text) = written.value else { return Err(written.unexpected("a string")) };
        Ok(text)
    }
}

macro_rules! integers {
    ($($integer:ty: $expected:literal,)*) => {$(
        impl Typed for $integer {
            fn read(written: At<Written>, _: &mut Mistakes) -> Result<Self, Error> {
                let number = if let Written::Integer(x) = *written { x.try_into().ok() } else { None };
                number.ok_or_else(|| written.unexpected($expected))
            }
        }
    )*};
}

integers! {
    usize: "a whole number from 0",
    i8: "a small whole number",
}

impl<T: Typed> Typed for Vec<T> {
    fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error> {
        let Written::List(list) = written.value else { return Err(written.unexpected("a list")) };
        list.into_iter().map(|element| T::read(element, mistakes)).collect()
    }
}

/// One value, or a list of them.
#[derive(Debug, Clone)]
pub struct OneOrMore<T>(pub Vec<At<T>>);

impl<T: Typed> Typed for OneOrMore<T> {
    fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error> {
        let is_list = matches!(*written, Written::List(_));
        Ok(Self(if is_list {
            Vec::read(written, mistakes)?
        } else {
            vec![At::read(written, mistakes)?]
        }))
    }
}

/// Values by their names, in the order in which they are written.
#[derive(Debug, Clone)]
pub struct Table<T>(pub Vec<(At<String>, T)>);

impl<T: Typed> Typed for Table<T> {
    fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error> {
        let Written::Table(entries) = written.value else {
            return Err(written.unexpected("a table"));
        };
        let entries =
            entries.into_iter().map(|(name, value)| Ok((name, T::read(value, mistakes)?)));
        entries.collect::<Result<_, _>>().map(Self)
    }
}

/// The entries of a table that may be left out.
pub(crate) fn entries<T>(table: Option<&At<Table<T>>>) -> &[(At<String>, T)] {
    table.map_or(&[], |table| &table.0)
}

/// The value among `choices` that a string names.
pub(super) fn choose<T: Copy>(written: &At<Written>, choices: &[(&str, T)]) -> Result<T, Error> {
    let Written::Text(text) = &written.value else { return Err(written.unexpected("a string")) };
    choices.iter().find(|choice| choice.0 == text).map(|choice| choice.1).ok_or_else(|| {
        let help = advice(text, choices.iter().map(|choice| choice.0));
        written.error(format!("unknown value `{text}`")).with_help(help)
    })
}

/// A table whose keys the language fixes.
pub trait Keys: Default {
    /// The keys that it may have.
    const NAMES: &[&str];

    /// Sets a key. A mistake goes to `mistakes`, and marks the table as faulty.
    fn set(&mut self, key: &At<String>, written: At<Written>, mistakes: &mut Mistakes);

    /// The keys that are set.
    fn given(&self) -> impl Iterator<Item = At<&'static str>>;

    /// Sets the keys of a table, and says whether it is one.
    fn set_all(&mut self, written: At<Written>, mistakes: &mut Mistakes) -> bool {
        let Written::Table(entries) = written.value else {
            mistakes.push(written.unexpected("a table of keys"));
            return false;
        };
        for (key, value) in entries {
            self.set(&key, value, mistakes);
        }
        true
    }
}

/// Defines structs that implement [`Keys`]. Each member is an `Option<At<_>>` of its stated type.
macro_rules! keys {
    ($(
        $(#[$doc:meta])*
        pub struct $name:ident {$(
            $(#[doc = $key_doc:literal])* $(#[schema($schema:meta)])?
            $member:ident $(as $key:literal)?: $type:ty,
        )*}
    )*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Default)]
        #[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
        pub struct $name {
            $(
                $(#[doc = $key_doc])*
                $(#[cfg_attr(feature = "schema", schemars($schema))])?
                $(#[cfg_attr(feature = "schema", schemars(rename = $key))])?
                pub $member: Option<At<$type>>,
            )*
            /// Whether a key had a mistake, so that the others cannot be relied on.
            #[cfg_attr(feature = "schema", schemars(skip))]
            pub faulty: bool,
            /// The keys that had one.
            #[cfg_attr(feature = "schema", schemars(skip))]
            pub mistaken: Vec<String>,
        }

        #[cfg(feature = "schema")]
        impl crate::schema::Described for $name {
            fn schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
                generator.subschema_for::<Self>()
            }
        }

        impl Keys for $name {
            const NAMES: &[&str] = &[$(keys!(@name $member $($key)?)),*];

            fn set(&mut self, key: &At<String>, written: At<Written>, mistakes: &mut Mistakes) {
                let outcome = match key.as_str() {
                    $(keys!(@name $member $($key)?) => {
                        At::read(written, mistakes).map(|value| self.$member = Some(value))
                    })*
                    unknown => Err(key
                        .error(format!("unknown key `{unknown}`"))
                        .with_help(crate::advice(unknown, Self::NAMES.iter().copied()))),
                };
                if mistakes.note(outcome).is_none() {
                    self.faulty = true;
                    self.mistaken.push(key.value.clone());
                }
            }

            fn given(&self) -> impl Iterator<Item = At<&'static str>> {
                [$(self.$member.as_ref().map(|key| key.with(keys!(@name $member $($key)?)))),*]
                    .into_iter()
                    .flatten()
            }
        }

        impl Typed for $name {
            fn read(written: At<Written>, mistakes: &mut Mistakes) -> Result<Self, Error> {
                let mut keys = Self::default();
                keys.faulty |= !keys.set_all(written, mistakes);
                Ok(keys)
            }
        }
    )*};
    (@name $member:ident) => { stringify!($member) };
    (@name $member:ident $key:literal) => { $key };
}
