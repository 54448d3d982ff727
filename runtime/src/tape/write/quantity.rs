//! Deserializes numbers that may be written with a unit.

use serde::{Deserialize, Deserializer};

use crate::host::typed;

/// A number, or a string that holds a number with a unit.
#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a number, or text such as \"2K\"")]
pub(super) enum Quantity {
    Number(u64),
    Text(String),
}

/// A number of bytes, such as `2048` or `"2K"`.
#[derive(Deserialize)]
#[serde(try_from = "Quantity", bound = "T: TryFrom<u64>")]
pub(super) struct Size<T>(pub(super) T);

impl Quantity {
    pub(super) fn text(self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text,
        }
    }
}

impl<T: TryFrom<u64>> TryFrom<Quantity> for Size<T> {
    type Error = typed::NotANumber;

    fn try_from(quantity: Quantity) -> Result<Self, Self::Error> {
        typed::bytes(&quantity.text()).map(Self)
    }
}

/// Deserializes a [`Size`]. A binary format cannot tell a string from a number, so there it must
/// be a number.
pub(super) fn bytes<'de, D: Deserializer<'de>>(deserializer: D) -> Result<usize, D::Error> {
    if deserializer.is_human_readable() {
        Size::deserialize(deserializer).map(|size| size.0)
    } else {
        usize::deserialize(deserializer)
    }
}
