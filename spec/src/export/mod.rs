//! Layouts and messages as drawings, reference pages and descriptions for other tools.
//!
//! ```
//! use metka_spec::Builtin;
//! use metka_spec::export::Export;
//!
//! let spec = Builtin::named("labels").unwrap().spec();
//! let header = Export::new("labels", &spec).c_header();
//! assert_eq!(header.path, "labels.h");
//! assert!(header.text.contains("labels_hdr1_get_block_count"));
//! ```

mod c;
mod diagram;
mod kaitai;
mod markdown;
mod names;
#[doc(hidden)]
pub mod parts;
mod pattern;
mod sizes;
#[doc(hidden)]
pub mod wording;

use std::collections::HashSet;
use std::fmt;

use metka_form::{Packing, Word};

use crate::Spec;
use crate::model::{Content, Element, Field, Item, Layout, Message, Words};

/// Writes a spec, or a part of one, in another notation.
#[derive(Debug, Clone)]
pub struct Export<'a> {
    /// An identifier, which names the files and starts the names in C.
    name: String,
    spec: &'a Spec,
    root: Option<Item<'a>>,
    items: Vec<Item<'a>>,
}

/// A file that an export consists of.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// A relative path of ASCII names, with `/` between them.
    pub path: String,
    /// What the file holds.
    pub text: String,
}

impl<'a> Export<'a> {
    /// Exports a whole spec. The `name` is made an identifier, which names the files and starts
    /// the names in C.
    pub fn new(name: &str, spec: &'a Spec) -> Self {
        Self {
            name: names::identifier(name, "spec"),
            spec,
            root: None,
            items: spec.items().collect(),
        }
    }

    /// Keeps one item of the spec and the items that it uses.
    #[must_use]
    #[doc(hidden)]
    pub fn only(self, root: Item<'a>) -> Self {
        let mut kept = HashSet::new();
        let mut waiting = vec![root.about().name.as_str()];
        while let Some(name) = waiting.pop() {
            match self.spec.item(name).filter(|_| kept.insert(name)) {
                Some(Item::Message(message)) => {
                    waiting.extend(elements_of(message).filter_map(item_name));
                }
                Some(Item::Family(family)) => {
                    waiting.extend(family.members.iter().map(String::as_str));
                }
                Some(Item::Layout(layout)) => {
                    waiting.extend(layout.fields.iter().filter_map(Field::type_name));
                }
                Some(Item::Enum(_)) | None => {}
            }
        }
        let items = self.spec.items().filter(|item| kept.contains(item.about().name.as_str()));
        Self { root: Some(root), items: items.collect(), ..self }
    }

    /// A reference page, followed by the SVG diagram of each layout on it.
    pub fn markdown(&self) -> Vec<File> {
        let page = markdown::Page::new(self);
        let diagrams = self.layouts().map(|layout| File {
            path: page.diagram_path(layout),
            text: diagram::Svg { layout }.to_string(),
        });
        [self.file("md", &page)].into_iter().chain(diagrams).collect()
    }

    /// A header of accessors for C99 and C++. It cannot describe a message, and has an `#error`
    /// line for each, so that it does not compile.
    pub fn c_header(&self) -> File {
        self.file("h", &c::Header(self))
    }

    /// A description for Kaitai Struct. After [`Export::only`], its root reads that item.
    pub fn kaitai(&self) -> File {
        self.file("ksy", &kaitai::describe(self))
    }

    /// The messages that it has.
    #[doc(hidden)]
    pub fn messages(&self) -> impl Iterator<Item = &'a Message> {
        self.items.iter().filter_map(|item| match item {
            Item::Message(message) => Some(*message),
            _ => None,
        })
    }

    fn file(&self, extension: &str, text: &dyn fmt::Display) -> File {
        File { path: format!("{}.{extension}", self.name), text: text.to_string() }
    }

    fn layouts(&self) -> impl Iterator<Item = &'a Layout> {
        self.items.iter().filter_map(|item| match item {
            Item::Layout(layout) => Some(*layout),
            _ => None,
        })
    }
}

/// What the parts of a message hold, with each case on its own.
fn elements_of(message: &Message) -> impl Iterator<Item = &Element> {
    message.parts.iter().flat_map(|part| part.element.alternatives())
}

/// The name of the item that an element is, if it is one.
fn item_name(element: &Element) -> Option<&str> {
    match element {
        Element::Fixed(fixed) => fixed.field().type_name(),
        Element::Layout(name) | Element::Message(name, _) => Some(name),
        Element::Variable(_) | Element::Cases(_) | Element::Rust(_) => None,
    }
}

/// The nested layout or family of a field that is a number, and holds the lowest bits of its word.
fn nested_word<'a>(spec: &'a Spec, field: &Field) -> Option<(Item<'a>, Words)> {
    let Content::Nested(name) = &field.content else { return None };
    let item = spec.item(name).filter(|_| field.form.storage.in_word)?;
    Some((item, spec.shape(item)?.single_word()?))
}

/// How many of a word's bits are stored below its spare bits.
fn below_spare(word: Word) -> usize {
    match word.packing {
        Packing::Low => word.bits(),
        Packing::High => 0,
        Packing::CoreDump => 8 - word.spare,
    }
}

/// The elements of an array, or the words of text that takes several of the layout's.
fn elements(field: &Field) -> Option<usize> {
    let storage = &field.form.storage;
    field.count.or((storage.in_word && storage.words > 1).then_some(storage.words))
}

/// Draws a layout in box characters, for a terminal.
#[doc(hidden)]
pub fn drawing(layout: &Layout) -> String {
    diagram::Boxes(layout).to_string()
}
