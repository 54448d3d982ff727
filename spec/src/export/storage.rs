//! A field's form, with the type that it names looked up.

use crate::Spec;
use crate::model::{Digits, Enum, Field, Form, Item, Layout, Notation, Order, Words};

/// What a reader in another language has to do with a field's bits.
#[derive(Debug, Clone, Copy)]
pub(super) enum Storage<'a> {
    Flag,
    Marks([char; 2]),
    Unsigned(Option<&'a Enum>),
    Signed,
    Digits(Digits, Option<&'a Enum>),
    Text(Option<&'a Enum>),
    /// A number that is the lowest bits of a nested word.
    Word(Item<'a>, Words),
    /// The bytes of a nested layout or family.
    Nested(Item<'a>),
    Bytes,
    /// Blanks, and bits that have no meaning.
    Unused,
}

impl<'a> Storage<'a> {
    pub(super) fn of(spec: &'a Spec, layout: &Layout, field: &Field) -> Self {
        let (item, binary) = match &field.form {
            Form::Flag => return Self::Flag,
            Form::Marks(marks) => return Self::Marks(*marks),
            Form::Unsigned => return Self::Unsigned(None),
            Form::Signed => return Self::Signed,
            Form::Digits(digits) => return Self::Digits(*digits, None),
            Form::Text(_) | Form::Date => return Self::Text(None),
            Form::Bytes => return Self::Bytes,
            Form::Blank | Form::Reserved | Form::Rest { .. } => return Self::Unused,
            Form::Named { name, binary } => (spec.item(name), *binary),
        };
        match item {
            None => Self::Bytes,
            Some(Item::Enum(choice)) if choice.is_text() => Self::Text(Some(choice)),
            Some(Item::Enum(choice)) if binary => Self::Unsigned(Some(choice)),
            Some(Item::Enum(choice)) => Self::Digits(PLAIN_DIGITS, Some(choice)),
            Some(item) => match shape(spec, item).and_then(single_word) {
                Some(words) if layout.within_words(field) => Self::Word(item, words),
                _ => Self::Nested(item),
            },
        }
    }
}

const PLAIN_DIGITS: Digits =
    Digits { notation: Notation::Decimal, sign: None, spaces: false, scale: 0, plain: true };

/// A layout, or the member that stands for a family: all have the same size and words.
pub(super) fn shape<'a>(spec: &'a Spec, item: Item<'a>) -> Option<&'a Layout> {
    match item {
        Item::Layout(layout) => Some(layout),
        Item::Family(family) => spec.layout(&family.members[0]),
        Item::Enum(_) => None,
    }
}

fn single_word(layout: &Layout) -> Option<Words> {
    layout.words.filter(|words| words.bits == layout.size * 8)
}

/// The order in which a number's bits are counted through its bytes.
pub(super) fn order(layout: &Layout, field: &Field) -> Order {
    layout.words.map_or(field.order, |words| words.order)
}

/// How many elements of an array lie in reverse of their stored order, as in a little-endian word.
pub(super) fn reversed_run(layout: &Layout, field: &Field) -> usize {
    (layout.element_start(field, 0) - field.start) / field.width + 1
}
