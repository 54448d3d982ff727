//! Values that people give by name.

use core::fmt::{self, Display};
use core::marker::PhantomData;
use core::str::FromStr;

use serde::de::{self, Deserializer, Visitor};

/// A name that is none of the known ones. Its message lists those.
#[derive(Debug, Clone, Copy)]
pub struct UnknownName {
    noun: &'static str,
    choice: fn(usize) -> Option<&'static str>,
}

impl UnknownName {
    #[doc(hidden)]
    pub fn new(noun: &'static str, choice: fn(usize) -> Option<&'static str>) -> Self {
        Self { noun, choice }
    }
}

impl Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown {}; use one of", self.noun)?;
        for (index, name) in (0..).map_while(self.choice).enumerate() {
            write!(f, "{} {name}", if index == 0 { "" } else { "," })?;
        }
        Ok(())
    }
}

impl core::error::Error for UnknownName {}

/// Compares names without regard to case and punctuation.
pub(crate) fn matches(a: &str, b: &str) -> bool {
    fn bare(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|byte| !b"-_ ".contains(byte)).map(|byte| byte.to_ascii_lowercase())
    }
    bare(a).eq(bare(b))
}

/// Deserializes a string through `FromStr`, without allocating.
pub(crate) fn deserialize<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
    deserializer: D,
    expecting: &'static str,
) -> Result<T, D::Error> {
    struct Parsed<T>(&'static str, PhantomData<T>);

    impl<T: FromStr<Err: Display>> Visitor<'_> for Parsed<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str(self.0)
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
            text.parse().map_err(E::custom)
        }
    }

    deserializer.deserialize_str(Parsed(expecting, PhantomData))
}
