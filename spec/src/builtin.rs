//! The spec files that ship with Metka.

use crate::{Source, Spec};

/// A spec file that is embedded in this crate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Builtin {
    name: &'static str,
    text: &'static str,
}

impl Builtin {
    /// Every built-in spec. No two of them define the same name.
    pub const ALL: &'static [Self] = &[
        Self { name: "labels", text: include_str!("../builtin/labels.toml") },
        Self { name: "elbrus", text: include_str!("../builtin/elbrus.toml") },
    ];

    /// The frames of images and the blocks of records, which only `metka` itself uses.
    #[doc(hidden)]
    pub const FRAMES: Self = Self { name: "frames", text: include_str!("../builtin/frames.toml") };

    /// Finds a spec by its name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|builtin| builtin.name == name)
    }

    /// The file's name without `.toml`.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The file's text.
    pub fn source(self) -> Source {
        Source::new(format!("{}.toml", self.name), self.text)
    }

    /// The file's model.
    #[expect(clippy::missing_panics_doc, reason = "`metka` does not compile unless they parse")]
    pub fn spec(self) -> Spec {
        Spec::parse(&self.source()).unwrap_or_else(|error| panic!("{error}"))
    }
}
