//! Serde for arrays, which it otherwise takes only up to 32 elements.

/// An array of any length.
pub mod array {
    use core::fmt;
    use core::marker::PhantomData;

    use serde::de::{Error, IgnoredAny, SeqAccess, Visitor};
    use serde::ser::SerializeTuple;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer, T: Serialize, const N: usize>(
        array: &[T; N],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(N)?;
        array.iter().try_for_each(|element| tuple.serialize_element(element))?;
        tuple.end()
    }

    pub fn deserialize<'de, D: Deserializer<'de>, T: Deserialize<'de>, const N: usize>(
        deserializer: D,
    ) -> Result<[T; N], D::Error> {
        deserializer.deserialize_tuple(N, Elements(PhantomData))
    }

    struct Elements<T, const N: usize>(PhantomData<T>);

    impl<'de, T: Deserialize<'de>, const N: usize> Visitor<'de> for Elements<T, N> {
        type Value = [T; N];

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "an array of {N} elements")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut given: A) -> Result<[T; N], A::Error> {
            let array = crate::__private::elements(|index| {
                given.next_element()?.ok_or_else(|| Error::invalid_length(index, &self))
            })?;
            match given.next_element::<IgnoredAny>()? {
                Some(_) => Err(Error::invalid_length(N + 1, &self)),
                None => Ok(array),
            }
        }
    }
}

/// Bytes, as a string of hex digits.
pub mod hex {
    use core::str::FromStr;

    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::value::{Hex, InvalidValue, unhex};

    pub fn serialize<S: Serializer, const N: usize>(
        bytes: &[u8; N],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&Hex(bytes))
    }

    pub fn deserialize<'de, D: Deserializer<'de>, const N: usize>(
        deserializer: D,
    ) -> Result<[u8; N], D::Error> {
        Bytes::deserialize(deserializer).map(|bytes| bytes.0)
    }

    pub(super) struct Bytes<const N: usize>(pub(super) [u8; N]);

    impl<const N: usize> FromStr for Bytes<N> {
        type Err = InvalidValue;

        fn from_str(text: &str) -> Result<Self, InvalidValue> {
            let mut bytes = [0; N];
            unhex(text, &mut bytes).map(|()| Self(bytes))
        }
    }

    impl<const N: usize> Serialize for Bytes<N> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serialize(&self.0, serializer)
        }
    }

    impl<'de, const N: usize> Deserialize<'de> for Bytes<N> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            crate::name::deserialize(deserializer, "bytes in hex")
        }
    }
}

/// An array of such strings.
pub mod hex_array {
    use serde::{Deserializer, Serializer};

    use super::array;
    use super::hex::Bytes;

    pub fn serialize<S: Serializer, const N: usize, const M: usize>(
        elements: &[[u8; N]; M],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        array::serialize(&elements.map(Bytes), serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>, const N: usize, const M: usize>(
        deserializer: D,
    ) -> Result<[[u8; N]; M], D::Error> {
        Ok(array::deserialize(deserializer)?.map(|bytes: Bytes<N>| bytes.0))
    }
}
