//! Models and classes as people write them: `"ec-100m"`, `"ЕС-100м"` or `1`.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};

use super::words::{DiskModel, DisplayModel, PrinterModel, TerminalClass, TerminalModel};
use crate::name;

/// A value of one of the spec's enums in a TOML file.
#[derive(Debug, Clone, Copy)]
pub(super) struct Choice<T>(pub(super) T);

pub(super) trait Listed: Sized {
    /// Each value with its name and its name in the document.
    fn listed() -> impl Iterator<Item = (Self, &'static str, &'static str)>;
    fn numbered(number: u8) -> Self;
}

macro_rules! listed {
    ($($choice:ty),*) => {$(
        impl Listed for $choice {
            fn listed() -> impl Iterator<Item = (Self, &'static str, &'static str)> {
                Self::ALL.iter().map(|&x| (x, x.name(), x.native().unwrap_or_default()))
            }

            fn numbered(number: u8) -> Self {
                Self::from_value(number).unwrap_or(Self::Unknown(number))
            }
        }
    )*};
}

listed!(DiskModel, DisplayModel, PrinterModel, TerminalClass, TerminalModel);

impl<T: Listed> Choice<T> {
    pub(super) fn or_zero(choice: Option<Self>) -> T {
        choice.map_or_else(|| T::numbered(0), |choice| choice.0)
    }
}

impl<'de, T: Listed> Deserialize<'de> for Choice<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Chooser(PhantomData))
    }
}

struct Chooser<T>(PhantomData<T>);

impl<T: Listed> Visitor<'_> for Chooser<T> {
    type Value = Choice<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::listed().try_for_each(|(_, name, _)| write!(f, "\"{}\", ", name.to_lowercase()))?;
        f.write_str("or a number up to 255")
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Choice<T>, E> {
        let wide = |_| E::invalid_value(Unexpected::Signed(number), &self);
        u8::try_from(number).map(T::numbered).map(Choice).map_err(wide)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Choice<T>, E> {
        let is = |name: &str| name::matches(&text.to_lowercase(), &name.to_lowercase());
        let found = T::listed().find(|(_, name, native)| is(name) || is(native));
        found
            .map(|found| Choice(found.0))
            .ok_or_else(|| E::invalid_value(Unexpected::Str(text), &self))
    }
}
