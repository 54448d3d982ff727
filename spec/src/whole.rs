//! The part of the model that is public: a whole spec, and the names from its source document.

use crate::model::{Enum, Family, Item, Layout};
use crate::{Error, Source, lower, validate};

/// A spec file. Its items keep the order of the file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Spec {
    /// What the file describes.
    pub doc: Option<String>,
    /// The records and words.
    #[doc(hidden)]
    pub layouts: Vec<Layout>,
    /// The choices between layouts.
    #[doc(hidden)]
    pub families: Vec<Family>,
    /// The enums.
    #[doc(hidden)]
    pub enums: Vec<Enum>,
}

impl Spec {
    /// Parses and validates a spec file.
    ///
    /// # Errors
    ///
    /// The first mistake in the file, with its line.
    pub fn parse(source: &Source) -> Result<Self, Error> {
        let checked = lower::spec(&source.parse()?).and_then(validate::spec);
        checked.map_err(|error| error.in_source(source))
    }

    /// The layouts, the families and the enums.
    #[doc(hidden)]
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        let layouts = self.layouts.iter().map(Item::Layout);
        let families = self.families.iter().map(Item::Family);
        layouts.chain(families).chain(self.enums.iter().map(Item::Enum))
    }

    /// Finds an item by its name.
    #[doc(hidden)]
    pub fn item(&self, name: &str) -> Option<Item<'_>> {
        self.items().find(|item| item.about().name == name)
    }

    /// Finds a layout by its name.
    #[doc(hidden)]
    pub fn layout(&self, name: &str) -> Option<&Layout> {
        self.layouts.iter().find(|layout| layout.about.name == name)
    }
}

/// A name in a source document.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Native {
    /// The language, if the spec gives one.
    pub language: Option<String>,
    /// The name as printed.
    pub name: String,
}
