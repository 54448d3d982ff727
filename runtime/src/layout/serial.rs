//! Serde for the members whose own implementations do not serve.
//!
//! A format is a marker type, and formats nest as the member's types do: `As<Array<Maybe<Hex>>>`.

use core::fmt::{self, Display};
use core::marker::PhantomData;
use core::str::FromStr;

use serde::de::{Error, IgnoredAny, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::value::{self, InvalidValue};
use crate::{Code, Text};

pub trait Format<T> {
    fn serialize<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error>;

    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error>;
}

/// What `#[serde(with = …)]` names.
pub struct As<F>(PhantomData<F>);

impl<F> As<F> {
    pub fn of<T>(value: &T) -> impl Serialize
    where
        F: Format<T>,
    {
        In::<F, _>(value, PhantomData)
    }

    pub fn serialize<T, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error>
    where
        F: Format<T>,
    {
        F::serialize(value, serializer)
    }

    pub fn deserialize<'de, T, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error>
    where
        F: Format<T>,
    {
        F::deserialize(deserializer)
    }
}

/// A value, or a reference to one, that serde is to take in a format.
struct In<F, T>(T, PhantomData<F>);

impl<F: Format<T>, T> Serialize for In<F, &T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        F::serialize(self.0, serializer)
    }
}

impl<'de, F: Format<T>, T> Deserialize<'de> for In<F, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        F::deserialize(deserializer).map(|value| Self(value, PhantomData))
    }
}

/// The type's own format.
pub struct Plain;

impl<T: Serialize + for<'de> Deserialize<'de>> Format<T> for Plain {
    fn serialize<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        value.serialize(serializer)
    }

    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        T::deserialize(deserializer)
    }
}

/// An `Option`.
pub struct Maybe<F>(PhantomData<F>);

impl<F: Format<T>, T> Format<Option<T>> for Maybe<F> {
    fn serialize<S: Serializer>(value: &Option<T>, serializer: S) -> Result<S::Ok, S::Error> {
        value.as_ref().map(|value| In::<F, _>(value, PhantomData)).serialize(serializer)
    }

    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
        Ok(Option::<In<F, T>>::deserialize(deserializer)?.map(|value| value.0))
    }
}

/// An array of any length. Serde itself takes up to 32 elements.
pub struct Array<F>(PhantomData<F>);

impl<F: Format<T>, T, const N: usize> Format<[T; N]> for Array<F> {
    fn serialize<S: Serializer>(array: &[T; N], serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(N)?;
        array
            .iter()
            .try_for_each(|element| tuple.serialize_element(&In::<F, _>(element, PhantomData)))?;
        tuple.end()
    }

    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<[T; N], D::Error> {
        deserializer.deserialize_tuple(N, Elements::<F, T, N>(PhantomData))
    }
}

struct Elements<F, T, const N: usize>(PhantomData<(F, T)>);

impl<'de, F: Format<T>, T, const N: usize> Visitor<'de> for Elements<F, T, N> {
    type Value = [T; N];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an array of {N} elements")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut given: A) -> Result<[T; N], A::Error> {
        let array = crate::__private::elements(|index| {
            let element = given.next_element::<In<F, T>>()?;
            element.map(|element| element.0).ok_or_else(|| Error::invalid_length(index, &self))
        })?;
        match given.next_element::<IgnoredAny>()? {
            Some(_) => Err(Error::invalid_length(N + 1, &self)),
            None => Ok(array),
        }
    }
}

/// Bytes, as a string of hex digits.
pub struct Hex;

impl<const N: usize> FromStr for In<Hex, [u8; N]> {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let mut bytes = [0; N];
        value::unhex(text, &mut bytes).map(|()| Self(bytes, PhantomData))
    }
}

impl<const N: usize> Format<[u8; N]> for Hex {
    fn serialize<S: Serializer>(bytes: &[u8; N], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&value::Hex(bytes))
    }

    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<[u8; N], D::Error> {
        crate::name::deserialize(deserializer, "bytes in hex").map(|bytes: In<Self, _>| bytes.0)
    }
}

/// Text that may need the code with this index, which `Text::new` does not always try.
pub struct InCode<const INDEX: usize>;

impl<const INDEX: usize, const N: usize> FromStr for In<InCode<INDEX>, Text<N>> {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let in_own_code =
            |cause| Text::in_charset(text, const { Code::ALL[INDEX].charset() }).or(Err(cause));
        Text::new(text).or_else(in_own_code).map(|text| Self(text, PhantomData))
    }
}

impl<const INDEX: usize, const N: usize> Format<Text<N>> for InCode<INDEX> {
    fn serialize<S: Serializer>(text: &Text<N>, serializer: S) -> Result<S::Ok, S::Error> {
        text.serialize(serializer)
    }

    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Text<N>, D::Error> {
        crate::name::deserialize(deserializer, "text").map(|text: In<Self, _>| text.0)
    }
}

/// An integer of 128 bits. Where people read it, one that needs more than 64 is a string.
pub struct Wide;

impl<T> Format<T> for Wide
where
    T: Copy + Display + FromStr + TryFrom<i64> + TryFrom<u64> + TryInto<i64> + TryInto<u64>,
    Plain: Format<T>,
{
    fn serialize<S: Serializer>(number: &T, serializer: S) -> Result<S::Ok, S::Error> {
        match ((*number).try_into(), (*number).try_into()) {
            _ if !serializer.is_human_readable() => Plain::serialize(number, serializer),
            (Ok(number), _) => serializer.serialize_u64(number),
            (_, Ok(number)) => serializer.serialize_i64(number),
            _ => serializer.collect_str(number),
        }
    }

    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(In::<Self, _>(PhantomData, PhantomData))
        } else {
            Plain::deserialize(deserializer)
        }
    }
}

impl<T: FromStr + TryFrom<i64> + TryFrom<u64>> Visitor<'_> for In<Wide, PhantomData<T>> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number, in quotes if it has more than 64 bits")
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<T, E> {
        T::try_from(number)
            .map_err(|_| E::invalid_value(serde::de::Unexpected::Signed(number), &self))
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<T, E> {
        T::try_from(number)
            .map_err(|_| E::invalid_value(serde::de::Unexpected::Unsigned(number), &self))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(|_| E::invalid_value(serde::de::Unexpected::Str(text), &self))
    }
}
