//! Channels as people write them: `"c0"`, `"С0"` or `0`.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};

/// The selector channels are 0 to 3, and the universal ones follow.
const SELECTORS: u8 = 4;

/// The number of a channel in a TOML file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Channel(pub(super) u8);

impl<'de> Deserialize<'de> for Channel {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NameOrNumber)
    }
}

struct NameOrNumber;

impl Visitor<'_> for NameOrNumber {
    type Value = Channel;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a channel: c0 to c3, u0 to u3, or its number")
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Channel, E> {
        u8::try_from(number)
            .map(Channel)
            .map_err(|_| E::invalid_value(Unexpected::Signed(number), &self))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Channel, E> {
        let name = text.to_lowercase();
        // Each letter is accepted in both Latin and Cyrillic.
        let numbered = |letters: [char; 2], first: u8| {
            let number: u8 = name.strip_prefix(letters)?.parse().ok()?;
            (number < SELECTORS).then(|| first + number)
        };
        let number =
            numbered(['c', 'с'], 0).or(numbered(['u', 'у'], SELECTORS)).or(name.parse().ok());
        number.map(Channel).ok_or_else(|| E::invalid_value(Unexpected::Str(text), &self))
    }
}
