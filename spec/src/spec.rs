//! The part of the model that is public: a whole spec.

use std::sync::Arc;

use crate::error::Mistakes;
use crate::model::{Element, Enum, Family, Field, Item, Layout, Message};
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
    /// The messages.
    #[doc(hidden)]
    pub messages: Vec<Message>,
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

    /// The spec of a derive.
    pub(crate) fn of_message(message: Message) -> Self {
        let (layouts, families, enums) = (Vec::new(), Vec::new(), Vec::new());
        Self { doc: None, layouts, families, enums, messages: vec![message] }
    }

    /// The names of the items in a file that may have mistakes.
    #[doc(hidden)]
    pub fn names_in(source: &Source) -> Vec<String> {
        let file = keys(source, &mut Mistakes::default()).unwrap_or_default();
        let layouts = entries(file.layouts.as_ref()).iter().map(|entry| &entry.0);
        let families = entries(file.families.as_ref()).iter().map(|entry| &entry.0);
        let enums = entries(file.enums.as_ref()).iter().map(|entry| &entry.0);
        let messages = entries(file.messages.as_ref()).iter().map(|entry| &entry.0);
        layouts
            .chain(families)
            .chain(enums)
            .chain(messages)
            .map(|name| name.value.clone())
            .collect()
    }

    /// The layouts, the families, the messages and the enums.
    #[doc(hidden)]
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        let layouts = self.layouts.iter().map(Item::Layout);
        let families = self.families.iter().map(Item::Family);
        let enums = self.enums.iter().map(|choice| Item::Enum(choice));
        layouts.chain(families).chain(self.messages.iter().map(Item::Message)).chain(enums)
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

    /// Finds a message by its name.
    #[doc(hidden)]
    pub fn message(&self, name: &str) -> Option<&Message> {
        self.messages.iter().find(|message| message.about.name == name)
    }

    /// The fields of the layouts, and those that are parts of messages, each with its layout.
    #[doc(hidden)]
    pub fn fields(&self) -> impl Iterator<Item = (&Layout, &Field)> {
        let parts = self.messages.iter().flat_map(|message| &message.parts);
        let in_parts = parts.flat_map(|part| part.element.alternatives()).filter_map(|element| {
            if let Element::Fixed(fixed) = element { Some(&fixed.layout) } else { None }
        });
        let layouts = self.layouts.iter().chain(in_parts);
        layouts.flat_map(|layout| layout.fields.iter().map(move |field| (layout, field)))
    }

    /// A layout, or the first member of a family. All members have the same size and words.
    #[doc(hidden)]
    pub fn shape<'a>(&'a self, item: Item<'a>) -> Option<&'a Layout> {
        match item {
            Item::Layout(layout) => Some(layout),
            Item::Family(family) => self.layout(&family.members[0]),
            Item::Enum(_) | Item::Message(_) => None,
        }
    }
}
