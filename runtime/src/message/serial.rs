//! Serde for the members whose own implementations do not serve.

use serde::ser::{Error as _, SerializeSeq};
use serde::{Serialize, Serializer};

use super::List;
use super::form::Element;
use crate::value::Hex;

/// Serializes each element as what `shown` makes of it. A bad one is an error, and is not passed over.
fn sequence<'a, T: Element<'a> + Clone, U: Serialize, S: Serializer>(
    list: &List<'a, T>,
    serializer: S,
    shown: impl Fn(T) -> U,
) -> Result<S::Ok, S::Error> {
    let values = list.lenient().keep_checksums();
    let (least, most) = values.size_hint();
    let mut sequence = serializer.serialize_seq(most.filter(|&most| most == least))?;
    for value in values {
        sequence.serialize_element(&shown(value.map_err(S::Error::custom)?))?;
    }
    sequence.end()
}

impl<'a, T: Element<'a> + Clone + Serialize> Serialize for List<'a, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        sequence(self, serializer, |value| value)
    }
}

/// A member that is bytes, or holds them.
pub trait Bytes {
    fn in_hex<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

pub struct InHex<T>(pub T);

impl<T: Bytes> Serialize for InHex<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.in_hex(serializer)
    }
}

impl Bytes for [u8] {
    fn in_hex<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&Hex(self))
    }
}

impl<const N: usize> Bytes for [u8; N] {
    fn in_hex<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self[..].in_hex(serializer)
    }
}

impl<T: Bytes + ?Sized> Bytes for &T {
    fn in_hex<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::in_hex(self, serializer)
    }
}

impl<T: Bytes> Bytes for Option<T> {
    fn in_hex<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().map(InHex).serialize(serializer)
    }
}

impl<'a, T: Element<'a> + Clone + Bytes> Bytes for List<'a, T> {
    fn in_hex<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        sequence(self, serializer, InHex)
    }
}
