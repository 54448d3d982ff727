//! Layouts and families, made ready to be walked.

use std::borrow::Cow;
use std::sync::Arc;

use metka_form::ValueType;
use metka_spec::model::{self, Stored};

use crate::__private::{Shape, Slot};
use crate::FieldKind;
use crate::layout::Site;

pub(super) struct Node {
    pub(super) name: String,
    pub(super) size: usize,
    pub(super) shape: Shape,
    /// The columns that it takes in a table.
    pub(super) width: usize,
    pub(super) body: Body,
}

pub(super) enum Body {
    Layout(Box<Layout>),
    Family(Family),
}

pub(super) struct Layout {
    pub(super) model: model::Layout,
    pub(super) fields: Vec<Field>,
}

pub(super) struct Family {
    pub(super) members: Vec<Member>,
    pub(super) open: bool,
    pub(super) columns: Vec<String>,
}

pub(super) struct Member {
    pub(super) node: Arc<Node>,
    /// The indices of its tag fields.
    pub(super) tags: Vec<usize>,
    /// For each of its columns, the family's.
    pub(super) columns: Vec<usize>,
}

pub(super) struct Field {
    pub(super) model: model::Field,
    pub(super) kind: FieldKind,
    pub(super) value_type: ValueType,
    pub(super) position: String,
    pub(super) expected: String,
    pub(super) slot: Slot,
    pub(super) constant: Option<Stored>,
    /// The value of each element where the input has none.
    pub(super) default: Option<serde_json::Value>,
    pub(super) nested: Option<Arc<Node>>,
    /// The columns that an element takes in a table.
    pub(super) width: usize,
}

impl Layout {
    pub(super) fn name(&self) -> &str {
        &self.model.about.name
    }
}

impl Node {
    /// Itself, or a family's first member.
    pub(super) fn first_layout(&self) -> &Layout {
        match &self.body {
            Body::Layout(layout) => layout,
            Body::Family(family) => family.members[0].node.first_layout(),
        }
    }
}

impl Member {
    pub(super) fn tag_fields(&self) -> impl Iterator<Item = &Field> {
        self.tags.iter().map(|&index| &self.node.first_layout().fields[index])
    }

    /// How many of its tags the bytes have before one that they lack.
    pub(super) fn tags_matched(&self, bytes: &[u8]) -> usize {
        self.tag_fields().take_while(|tag| tag.read(&tag.slot, None, bytes).is_ok()).count()
    }
}

impl Family {
    pub(super) fn choose(&self, bytes: &[u8]) -> Option<&Member> {
        self.members.iter().find(|member| member.tags_matched(bytes) == member.tags.len())
    }
}

impl Field {
    /// `None` for a single field, or the indices of an array.
    pub(super) fn indices(&self) -> impl Iterator<Item = Option<usize>> + use<> {
        let count = self.model.count;
        (0..count.unwrap_or(1)).map(move |index| count.map(|_| index))
    }

    #[inline]
    pub(super) fn element(&self, index: Option<usize>) -> Cow<'_, Slot> {
        index.map_or(Cow::Borrowed(&self.slot), |index| Cow::Owned(self.slot.element(index)))
    }

    pub(super) fn name(&self) -> &str {
        &self.model.about.name
    }

    pub(super) fn site<'a>(&'a self, layout: &'a str, index: Option<usize>) -> Site<'a> {
        Site { layout, field: &self.model.about.name, index, position: &self.position }
    }
}
