//! From the model to nodes.

use std::collections::HashMap;
use std::sync::Arc;

use metka_spec::model::{self, Content, DefaultValue, Item};
use metka_spec::{Spec, advice};

use super::Error;
use super::columns;
use super::node::{Body, Family, Field, Layout, Member, Node};
use crate::__private::{Shape, Slot};
use crate::{Code, FieldKind};

pub(super) fn root(spec: &Spec, name: &str, code: Option<Code>) -> Result<Arc<Node>, Error> {
    Builder::new(spec, code).node(name)
}

/// `Code` is generated from the same list, in the same order.
pub(super) fn code(code: &metka_spec::Code) -> Code {
    let index = metka_spec::Code::all().iter().position(|known| known.name == code.name);
    Code::ALL[index.unwrap_or(0)]
}

fn as_json(default: &DefaultValue) -> serde_json::Value {
    match default {
        DefaultValue::Flag(flag) => (*flag).into(),
        DefaultValue::Text(text) => text.as_str().into(),
        DefaultValue::Number(..)
        | DefaultValue::Float(_)
        | DefaultValue::Bytes(_)
        | DefaultValue::Date(..)
        | DefaultValue::Variant(_) => default.to_string().into(),
    }
}

pub(super) struct Builder<'a> {
    pub(super) spec: &'a Spec,
    pub(super) code: Option<&'static metka_spec::Code>,
    nodes: HashMap<&'a str, Arc<Node>>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(spec: &'a Spec, code: Option<Code>) -> Self {
        let code = code.and_then(|code| metka_spec::Code::named(code.name()));
        Self { spec, code, nodes: HashMap::new() }
    }

    pub(super) fn node(&mut self, name: &str) -> Result<Arc<Node>, Error> {
        if let Some(node) = self.nodes.get(name) {
            return Ok(node.clone());
        }
        let (about, node) = match self.spec.item(name) {
            Some(Item::Layout(layout)) => (&layout.about, self.layout(layout)?),
            Some(Item::Family(family)) => (&family.about, self.family(family)?),
            Some(Item::Message(_)) => {
                return Err(Error::other(format!("`{name}` is a message, and has no fixed size")));
            }
            Some(Item::Enum(_)) | None => {
                let others = self
                    .spec
                    .items()
                    .filter(|item| !matches!(item, Item::Enum(_) | Item::Message(_)));
                let help = advice(name, others.map(|item| item.about().name.as_str()));
                return Err(Error::other(format!("the spec has no layout `{name}`; {help}")));
            }
        };
        Ok(self.nodes.entry(&about.name).or_insert(Arc::new(node)).clone())
    }

    pub(super) fn layout(&mut self, model: &model::Layout) -> Result<Node, Error> {
        let fields = model.fields.iter().map(|field| self.field(model, field));
        let fields: Vec<_> = fields.collect::<Result<_, _>>()?;
        let word = model.single_word().map(|words| words.word).zip(model.significant_bits());
        Ok(Node {
            name: model.about.name.clone(),
            size: model.size,
            shape: Shape::Layout { size: model.size, word },
            width: fields.iter().map(|field| field.width * field.model.count.unwrap_or(1)).sum(),
            body: Body::Layout(Box::new(Layout { model: model.clone(), fields })),
        })
    }

    fn family(&mut self, model: &model::Family) -> Result<Node, Error> {
        let (mut columns, mut known) = (vec!["_layout".to_owned()], HashMap::new());
        let mut members = Vec::new();
        for name in &model.members {
            let node = self.node(name)?;
            let fields = &node.first_layout().fields;
            let tag = |tag: &String| fields.iter().position(|field| field.model.about.name == *tag);
            let column = |name| {
                *known.entry(name).or_insert_with_key(|name: &String| {
                    columns.push(name.clone());
                    columns.len() - 1
                })
            };
            let (tags, own) = (model.tags.iter().filter_map(tag), columns::names(&node));
            let (tags, columns) = (tags.collect(), own.into_iter().map(column).collect());
            members.push(Member { node, tags, columns });
        }
        columns.extend(model.open.then(|| "_unknown".to_owned()));
        let Node { size, shape, .. } = *members[0].node;
        let (name, width) = (model.about.name.clone(), columns.len());
        let body = Body::Family(Family { members, open: model.open, columns });
        Ok(Node { name, size, shape, width, body })
    }

    fn field(&mut self, layout: &model::Layout, model: &model::Field) -> Result<Field, Error> {
        let named = |cause: metka_spec::Error| {
            Error::other(format!("{}.{} {}", layout.about.name, model.about.name, cause.message()))
        };
        let model = self
            .code
            .map_or_else(|| Ok(model.clone()), |code| model.in_code(code))
            .map_err(named)?;
        let nested =
            if let Content::Nested(name) = &model.content { Some(self.node(name)?) } else { None };
        let slot = Slot::new(model.form, code(model.code));
        let kind = FieldKind::of(&slot);
        let has_column =
            !matches!(kind, FieldKind::Constant | FieldKind::Blank | FieldKind::Reserved);
        Ok(Field {
            kind,
            value_type: model.signature().value,
            position: layout.position_of(&model),
            expected: model.expected(),
            slot,
            constant: model.stored_constant(),
            default: model.default.as_ref().map(as_json),
            width: nested.as_ref().map_or(has_column.into(), |node| node.width),
            nested,
            model,
        })
    }
}
