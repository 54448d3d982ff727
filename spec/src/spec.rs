//! The part of the model that is public: a whole spec.

use std::sync::Arc;

use crate::error::Mistakes;
use crate::model::{Enum, Family, Item, Layout};
use crate::syntax::{At, File, Typed, Written, entries};
use crate::{Error, Source, lower};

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
    pub enums: Vec<Arc<Enum>>,
}

fn keys(source: &Source, mistakes: &mut Mistakes) -> Result<File, Error> {
    let value = Written::from_table(source.table()?.into_inner());
    File::read(At { value, span: 0..0 }, mistakes)
}

impl Spec {
    /// Parses and validates a spec file.
    ///
    /// # Errors
    ///
    /// The first mistake in the file, with its line. [`Error::all`] gives the others too.
    pub fn parse(source: &Source) -> Result<Self, Error> {
        let mut mistakes = Mistakes::default();
        let spec = lower::spec(&keys(source, &mut mistakes)?, &mut mistakes);
        mistakes.finish(spec).map_err(|error| error.in_source(source))
    }

    /// The names of the items in a file that may have mistakes.
    #[doc(hidden)]
    pub fn names_in(source: &Source) -> Vec<String> {
        let file = keys(source, &mut Mistakes::default()).unwrap_or_default();
        let layouts = entries(file.layouts.as_ref()).iter().map(|entry| &entry.0);
        let families = entries(file.families.as_ref()).iter().map(|entry| &entry.0);
        let enums = entries(file.enums.as_ref()).iter().map(|entry| &entry.0);
        layouts.chain(families).chain(enums).map(|name| name.value.clone()).collect()
    }

    /// The layouts, the families and the enums.
    #[doc(hidden)]
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        let layouts = self.layouts.iter().map(Item::Layout);
        let families = self.families.iter().map(Item::Family);
        layouts.chain(families).chain(self.enums.iter().map(|choice| Item::Enum(choice)))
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

    /// A layout, or the first member of a family. All members have the same size and words.
    #[doc(hidden)]
    pub fn shape<'a>(&'a self, item: Item<'a>) -> Option<&'a Layout> {
        match item {
            Item::Layout(layout) => Some(layout),
            Item::Family(family) => self.layout(&family.members[0]),
            Item::Enum(_) => None,
        }
    }
}
