//! A layout made ready to be walked, and the reading of one of its fields.

use std::borrow::Cow;
use std::sync::Arc;

use metka_spec::model::{self, Stored};

use super::{Raw, Value};
use crate::__private::{Shape, Shown, Slot};
use crate::layout::Site;
use crate::{Error, ErrorKind, FieldKind, TextView};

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
    pub(super) position: String,
    pub(super) expected: String,
    pub(super) slot: Slot,
    pub(super) form: Form,
    /// The enum of which a constant is a value.
    pub(super) constant_of: Option<Arc<model::Enum>>,
}

pub(super) enum Form {
    Flag,
    Mark,
    Unsigned,
    Signed,
    Plain,
    Decimal,
    Text,
    Date,
    Bytes,
    Blank,
    Constant(Stored),
    Rest { masks: Vec<u64>, kept: bool },
    Choice(Arc<model::Enum>),
    Nested(Arc<Node>),
}

/// What an element holds. Text and bytes are not yet copied.
pub(super) enum Held<'n, 'b> {
    Value(Value<'n>),
    Text(TextView<'b>),
    Bytes(&'b [u8]),
    Nested(&'n Node),
}

impl<'n> Held<'n, '_> {
    pub(super) fn into_value(self) -> Value<'n> {
        match self {
            Self::Value(value) => value,
            Self::Text(text) => Value::Text(text.chars().collect()),
            Self::Bytes(bytes) => Value::Bytes(Cow::Owned(bytes.to_vec())),
            Self::Nested(node) => Value::Layout(&node.name),
        }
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

    pub(super) fn column_names(&self) -> Vec<String> {
        let layout = match &self.body {
            Body::Layout(layout) => layout,
            Body::Family(family) => return family.columns.clone(),
        };
        let mut names = Vec::with_capacity(self.width);
        for field in layout.fields.iter().filter(|field| field.width() > 0) {
            let inner = field.nested().map(Self::column_names);
            for path in field.indices().map(|index| field.path("", index)) {
                match &inner {
                    Some(inner) => names.extend(inner.iter().map(|name| format!("{path}.{name}"))),
                    None => names.push(path),
                }
            }
        }
        names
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

    pub(super) fn nested(&self) -> Option<&Node> {
        if let Form::Nested(node) = &self.form { Some(node) } else { None }
    }

    /// The columns that an element takes in a table.
    pub(super) fn width(&self) -> usize {
        match self.kind {
            FieldKind::Constant | FieldKind::Blank | FieldKind::Reserved => 0,
            _ => self.nested().map_or(1, |node| node.width),
        }
    }

    pub(super) fn path(&self, outer: &str, index: Option<usize>) -> String {
        let (dot, name) = (if outer.is_empty() { "" } else { "." }, &self.model.about.name);
        let index = index.map(|index| format!("[{index}]")).unwrap_or_default();
        format!("{outer}{dot}{name}{index}")
    }

    pub(super) fn site<'a>(&'a self, layout: &'a str, index: Option<usize>) -> Site<'a> {
        Site { layout, field: &self.model.about.name, index, position: &self.position }
    }

    pub(super) fn raw(&self, slot: &Slot, index: Option<usize>, bytes: &[u8]) -> Raw {
        match (&self.form, slot.shown) {
            (Form::Rest { masks, .. }, _) => {
                Raw::Number(slot.rest(bytes, masks[index.unwrap_or(0)]))
            }
            (_, Shown::Number) if slot.place.size <= 8 => Raw::Number(slot.unsigned(bytes)),
            (_, Shown::Characters) => Raw::Text(slot.any_text(bytes).padded_chars().collect()),
            _ => Raw::Bytes(slot.raw(bytes).to_vec()),
        }
    }

    #[inline]
    pub(super) fn read<'b>(
        &self,
        slot: &Slot,
        index: Option<usize>,
        bytes: &'b [u8],
    ) -> Result<Held<'_, 'b>, Error> {
        Ok(Held::Value(match &self.form {
            _ if self.model.optional && slot.is_blank(bytes) => Value::Absent,
            Form::Text => return slot.text(bytes).map(Held::Text),
            Form::Bytes => return Ok(Held::Bytes(slot.raw(bytes))),
            Form::Nested(node) => return Ok(Held::Nested(node)),
            Form::Flag => Value::Flag(slot.flag(bytes)),
            Form::Mark => Value::Flag(slot.mark(bytes)?),
            Form::Unsigned => Value::Integer(slot.unsigned(bytes)),
            Form::Signed => Value::Integer(slot.signed(bytes)),
            Form::Plain => Value::Integer(slot.plain(bytes)?),
            Form::Decimal => Value::Decimal(slot.decimal(bytes)?),
            Form::Date => Value::Date(slot.date(bytes)?),
            Form::Blank => slot.blank(bytes).map(|()| Value::Absent)?,
            Form::Constant(stored) => self.constant(stored, slot, bytes)?,
            Form::Rest { masks, kept } => {
                let mask = masks[index.unwrap_or(0)];
                if !kept {
                    slot.no_rest(bytes, mask)?;
                }
                Value::Integer(slot.rest(bytes, mask))
            }
            Form::Choice(choice) => variant(choice, slot, bytes)?,
        }))
    }

    fn constant(&self, stored: &Stored, slot: &Slot, bytes: &[u8]) -> Result<Value<'_>, Error> {
        let holds = match stored {
            Stored::Number(number) => slot.unsigned::<u64>(bytes) == *number,
            Stored::Bytes(constant) => slot.raw(bytes) == constant,
        };
        match &self.model.constant {
            Some(model::Value::Number(number)) if holds => Ok(Value::Integer((*number).into())),
            Some(model::Value::Text(text)) if holds => Ok(Value::Text(text.into())),
            _ => Err(Error::new(ErrorKind::Constant)),
        }
    }
}

pub(super) fn variant<'n>(
    choice: &'n model::Enum,
    slot: &Slot,
    bytes: &[u8],
) -> Result<Value<'n>, Error> {
    let number = (!choice.is_text()).then(|| slot.number(bytes)).transpose()?;
    let known = choice.variants.iter().find(|variant| match &variant.value {
        model::Value::Number(value) => number == Some(*value),
        model::Value::Text(value) => slot.any_text(bytes).spells(value),
    });
    if let Some(model::Variant { about, .. }) = known {
        let native = about.natives.first().map(|native| native.name.as_str());
        return Ok(Value::Variant { name: &about.name, native });
    }
    choice.unknown.ok_or(Error::new(ErrorKind::Value))?;
    let text = || Held::Text(slot.any_text(bytes)).into_value();
    Ok(Value::Unknown(Box::new(number.map_or_else(text, |number| Value::Integer(number.into())))))
}
