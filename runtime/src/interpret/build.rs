//! From the model to nodes.

use std::collections::HashMap;
use std::sync::Arc;

use metka_spec::model::{self, Item};
use metka_spec::{Spec, advice};

use super::Error;
use super::node::{Body, Family, Field, Form, Layout, Member, Node};
use crate::__private::{Digits, Notation, Order, Place, Shape, Shown, Sign, Slot};
use crate::{Code, FieldKind};

pub(super) fn root(spec: &Spec, name: &str, code: Option<Code>) -> Result<Arc<Node>, Error> {
    let code = code.and_then(|code| metka_spec::Code::named(code.name()));
    Builder { spec, code, nodes: HashMap::new(), enums: HashMap::new() }.node(name)
}

/// `Code` is generated from the same list, in the same order.
pub(super) fn code(code: &metka_spec::Code) -> Code {
    let index = metka_spec::Code::all().iter().position(|known| known.name == code.name);
    Code::ALL[index.unwrap_or(0)]
}

fn order(order: model::Order) -> Order {
    match order {
        model::Order::Big => Order::Big,
        model::Order::Little => Order::Little,
    }
}

fn digits(digits: model::Digits) -> Digits {
    let notation = match digits.notation {
        model::Notation::Decimal => Notation::Decimal,
        model::Notation::Zoned => Notation::Zoned,
        model::Notation::Packed => Notation::Packed,
    };
    let sign = match digits.sign {
        None => Sign::Unsigned,
        Some(model::Sign::Minus) => Sign::Minus,
        Some(model::Sign::Leading) => Sign::Leading,
        Some(model::Sign::Trailing) => Sign::Trailing,
    };
    Digits { notation, sign, spaces: digits.spaces, scale: digits.scale }
}

fn slot(layout: &model::Layout, field: &model::Field) -> Slot {
    let model::Place { offset, size, shift, run, in_word, .. } = layout.place(field);
    let (order, width) = (order(field.order), field.width);
    let shown = match field.form {
        model::Form::Digits(digits) if digits.notation == model::Notation::Packed => Shown::Bytes,
        _ if field.is_binary() => Shown::Number,
        _ => Shown::Characters,
    };
    let place = Place { offset, size, order, shift, width, run, in_word };
    let slot = Slot::new(place, shown, code(field.code));
    if field.pad == '\0' { slot.nul_padded() } else { slot }
}

struct Builder<'a> {
    spec: &'a Spec,
    code: Option<&'static metka_spec::Code>,
    nodes: HashMap<&'a str, Arc<Node>>,
    enums: HashMap<&'a str, Arc<model::Enum>>,
}

impl Builder<'_> {
    fn node(&mut self, name: &str) -> Result<Arc<Node>, Error> {
        if let Some(node) = self.nodes.get(name) {
            return Ok(node.clone());
        }
        let (about, node) = match self.spec.item(name) {
            Some(Item::Layout(layout)) => (&layout.about, self.layout(layout)?),
            Some(Item::Family(family)) => (&family.about, self.family(family)?),
            Some(Item::Enum(_)) | None => {
                let others = self.spec.items().filter(|item| !matches!(item, Item::Enum(_)));
                let help = advice(name, others.map(|item| item.about().name.as_str()));
                return Err(Error::other(format!("the spec has no layout `{name}`; {help}")));
            }
        };
        Ok(self.nodes.entry(&about.name).or_insert(Arc::new(node)).clone())
    }

    fn layout(&mut self, model: &model::Layout) -> Result<Node, Error> {
        let fields = model.fields.iter().map(|field| self.field(model, field.clone()));
        let fields: Vec<_> = fields.collect::<Result<_, _>>()?;
        let word = model.words.map(|words| order(words.order)).zip(model.significant_bits());
        Ok(Node {
            name: model.about.name.clone(),
            size: model.size,
            shape: Shape::Layout { size: model.size, word },
            width: fields.iter().map(|field| field.width() * field.model.count.unwrap_or(1)).sum(),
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
            let (tags, own) = (model.tags.iter().filter_map(tag), node.column_names());
            let (tags, columns) = (tags.collect(), own.into_iter().map(column).collect());
            members.push(Member { node, tags, columns });
        }
        columns.extend(model.open.then(|| "_unknown".to_owned()));
        let Node { size, shape, .. } = *members[0].node;
        let (name, width) = (model.about.name.clone(), columns.len());
        let body = Body::Family(Family { members, open: model.open, columns });
        Ok(Node { name, size, shape, width, body })
    }

    fn field(&mut self, layout: &model::Layout, mut model: model::Field) -> Result<Field, Error> {
        model.code = self.code.filter(|_| !model.own_code).unwrap_or(model.code);
        let (mut slot, mut expected) = (slot(layout, &model), model.expected());
        let lacking = || {
            let (layout, field, code) = (&layout.about.name, &model.about.name, &model.code.name);
            Error::other(format!("{layout}.{field} holds {}, which {code} lacks", model.expected()))
        };
        let (kind, form) = match &model.form {
            _ if model.constant.is_some() => {
                (FieldKind::Constant, Form::Constant(model.stored_constant().ok_or_else(lacking)?))
            }
            model::Form::Flag => (FieldKind::Flag, Form::Flag),
            model::Form::Marks(marks) => {
                let [no, yes] = marks.map(|mark| model.code.encode(mark).ok_or_else(lacking));
                slot = slot.with_marks([no?, yes?]);
                (FieldKind::Flag, Form::Mark)
            }
            model::Form::Unsigned => (FieldKind::Number, Form::Unsigned),
            model::Form::Signed => (FieldKind::Number, Form::Signed),
            model::Form::Digits(spelling) => {
                slot = slot.with_digits(digits(*spelling));
                (FieldKind::Number, if spelling.plain { Form::Plain } else { Form::Decimal })
            }
            model::Form::Text(_) => {
                slot = slot.with_class(model.class_bits());
                (FieldKind::Text, Form::Text)
            }
            model::Form::Date => (FieldKind::Date, Form::Date),
            model::Form::Bytes => (FieldKind::Bytes, Form::Bytes),
            model::Form::Blank => (FieldKind::Blank, Form::Blank),
            model::Form::Reserved if layout.words.is_some() => {
                (FieldKind::Reserved, Form::Unsigned)
            }
            model::Form::Reserved => (FieldKind::Reserved, Form::Bytes),
            model::Form::Rest { masks, kept, .. } => {
                (FieldKind::Reserved, Form::Rest { masks: masks.clone(), kept: *kept })
            }
            model::Form::Named { name, .. } => {
                let form = if let Some(choice) = self.choice(&model) {
                    expected = choice.expected();
                    slot.shown = if choice.is_text() { Shown::Characters } else { slot.shown };
                    Form::Choice(choice)
                } else {
                    expected = format!("a `{name}`");
                    Form::Nested(self.node(name)?)
                };
                (FieldKind::Named, form)
            }
        };
        let position = layout.position_of(&model);
        let constant_of = self.choice(&model).filter(|_| kind == FieldKind::Constant);
        Ok(Field { model, kind, position, expected, slot, form, constant_of })
    }

    /// The enum that is a field's type.
    fn choice(&mut self, field: &model::Field) -> Option<Arc<model::Enum>> {
        let model::Form::Named { name, .. } = &field.form else { return None };
        let Item::Enum(choice) = self.spec.item(name)? else { return None };
        let shared = self.enums.entry(&choice.about.name);
        Some(shared.or_insert_with(|| Arc::new(choice.clone())).clone())
    }
}
