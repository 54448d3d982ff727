//! The keys that read what a part holds, once or repeatedly.

use metka_form::VarintFormat;

use super::field::list;
use super::fixed::{self, Shape};
use super::layout;
use super::message::needs_origin;
use super::scope::Scope;
use super::support::{attribute, instance};
use super::value::Value;
use super::yaml::{Map, quoted};
use crate::model::{
    ByteOrder, Case, Cases, Element, Expression, Fixed, Item, Message, Repeat, Variable,
    VariableKind,
};

fn typed(name: &str) -> Map {
    Map::default().expression("type", name)
}

fn switch(on: &str, cases: Map) -> Map {
    Map::default().map("type", Map::default().expression("switch-on", on).map("cases", cases))
}

/// A type with its arguments.
pub(super) fn call(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}

impl Scope<'_> {
    /// The keys of the whole part. `size` is the key that bounds it.
    pub(super) fn contents(&self, size: Option<Map>) -> Map {
        match (&self.part().repeat, size) {
            (None, size) => self.element(&self.part().element, size),
            (Some(repeat), None) => self.repeated(repeat),
            // To Kaitai the size of a repeated attribute is that of each element.
            (Some(repeat), Some(size)) => size.then(typed(&self.define("list", |inner| {
                Map::default().list("seq", vec![attribute("items").then(inner.repeated(repeat))])
            }))),
        }
    }

    fn repeated(&self, repeat: &Repeat) -> Map {
        let until = |keys: Map, test: &str| keys.bare("repeat", "until").text("repeat-until", test);
        match repeat {
            Repeat::Count(count) => self
                .each()
                .bare("repeat", "expr")
                .expression("repeat-expr", &self.number(count).text),
            Repeat::Rest => self.each().bare("repeat", "eos"),
            Repeat::Until(test) => {
                until(self.each(), &Self { rest: None, ..*self }.condition(test))
            }
            Repeat::Terminator(bytes) => {
                let name = self.define("item", |inner| {
                    let seq = vec![
                        attribute("next").then(self.types.peek("_io.pos", bytes.len())),
                        attribute("terminator").bare("size", bytes.len()).bare("if", "is_end"),
                        attribute("value").then(inner.each()).text("if", "not is_end"),
                    ];
                    let is_end = instance("is_end", &format!("next.bytes == {}", list(bytes)));
                    Map::default()
                        .text("doc", "An element, or the bytes that end the list.")
                        .list("seq", seq)
                        .map("instances", [is_end].into_iter().collect())
                });
                until(typed(&name), "_.is_end")
            }
        }
    }

    fn each(&self) -> Map {
        let size = |each| Map::default().expression("size", &self.number(each).text);
        self.element(&self.part().element, self.part().each.as_ref().map(size))
    }

    fn element(&self, element: &Element, size: Option<Map>) -> Map {
        let own_size = || Map::default().bare("size", self.types.spec.outline(element).least);
        match element {
            Element::Fixed(fixed) => self.fixed(fixed, size),
            Element::Variable(variable) => self.variable(variable, size),
            Element::Layout(name) => {
                size.unwrap_or_else(own_size).then(typed(&self.types.names[&**name]))
            }
            Element::Message(name, _) if let Some(inner) = self.types.spec.message(name) => {
                size.unwrap_or_default().then(typed(&self.message_type(inner)))
            }
            Element::Cases(cases) => {
                let keys = self.cases(cases, size.is_some());
                size.unwrap_or_default().then(keys)
            }
            Element::Message(..) | Element::Rust(_) => typed(&self.types.stop()),
        }
    }

    fn message_type(&self, inner: &Message) -> String {
        let given = |name: &String| self.part().args.iter().find(|arg| arg.0 == *name);
        let mut arguments: Vec<_> =
            inner.args.iter().filter_map(given).map(|arg| self.number(&arg.1).text).collect();
        arguments.extend(matches!(inner.order, ByteOrder::Inherited).then(|| self.is_little()));
        if needs_origin(self.types.spec, inner) {
            arguments.extend(self.origin());
        }
        call(self.types.name(&inner.about), &arguments)
    }

    fn fixed(&self, fixed: &Fixed, size: Option<Map>) -> Map {
        let either = |big: &str, little: &str| {
            switch(&self.is_little(), Map::default().bare("true", little).bare("false", big))
        };
        match fixed::shape(self.types, (self.message, self.index), fixed, size.is_some()) {
            Shape::Inline(keys, None) => keys,
            Shape::Inline(keys, Some(little)) => {
                either(keys.get("type").unwrap_or_default(), &little).then(keys.without(&["type"]))
            }
            Shape::Own(big, little) => size
                .unwrap_or_else(|| Map::default().bare("size", fixed.layout.size))
                .then(little.map_or_else(|| typed(&big), |little| either(&big, &little))),
        }
    }

    fn variable(&self, variable: &Variable, size: Option<Map>) -> Map {
        let to_end = || variable.fills_its_length().then(|| Map::default().bare("size-eos", true));
        let size = size.or_else(to_end).unwrap_or_default();
        let code = variable.text.code;
        let encoding = match variable.kind {
            VariableKind::Text | VariableKind::Number(VarintFormat::Digits { .. }, _) => {
                code.kaitai.as_ref()
            }
            VariableKind::Bytes => None,
            VariableKind::Number(format, signed) => {
                let order = (!format.ends_itself()).then(|| self.is_little());
                return size
                    .then(typed(&call(&self.types.varint(format, signed), order.as_slice())));
            }
        };
        let string = encoding.map(|name| typed("str").bare("encoding", name)).unwrap_or_default();
        match &variable.terminator[..] {
            [] => size.then(string),
            [byte] => size.then(string).bare("terminator", byte),
            // Kaitai's terminator is one byte, so the type first looks for where the bytes are.
            bytes => size.then(typed(&self.define("ended", |_| {
                let unit = if variable.kind == VariableKind::Text { code.unit() } else { 1 };
                let scan = self.types.peek(&format!("_io.pos + _index * {unit}"), bytes.len());
                let seq = vec![
                    attribute("scan")
                        .then(scan)
                        .bare("repeat", "until")
                        .text("repeat-until", &format!("_.bytes == {}", list(bytes))),
                    attribute("value")
                        .text("size", &format!("(scan.size - 1) * {unit}"))
                        .then(string),
                    attribute("terminator").bare("contents", list(bytes)),
                ];
                Map::default().list("seq", seq)
            }))),
        }
    }

    fn cases(&self, cases: &Cases, is_bounded: bool) -> Map {
        let Some(value) = self.part().switch.as_ref().and_then(|switch| self.value(&switch.tree))
        else {
            return typed(&self.types.stop());
        };
        let key = |constant: &Expression| match (constant, &value) {
            (Expression::Number(number), _) if u32::try_from(*number).is_ok() => {
                Some(number.to_string())
            }
            (Expression::Number(number), _) => {
                self.value(constant).map(|_| quoted(&number.to_string()))
            }
            (Expression::Text(literal), Value::Text(text)) => Some(quoted(&text.literal(literal)?)),
            _ => None,
        };
        let (mut table, other) = (Map::default(), cases.cases.iter().find(|case| case.is_default));
        for case in &cases.cases {
            for key in case.values.iter().filter_map(key) {
                // Two texts may differ only in their padding.
                if table.get(&key).is_none() {
                    table = table.expression(&key, &self.case(case, is_bounded));
                }
            }
        }
        // Without a default, Kaitai keeps the bytes if it has a size, and else goes on in silence.
        if cases.unknown.is_none() {
            let name = other.map_or_else(|| self.types.stop(), |case| self.case(case, is_bounded));
            table = table.expression("_", &name);
        }
        match value {
            _ if table == Map::default() => table,
            Value::Term(term) => switch(&term.into_number().text, table),
            Value::Text(text) => switch(&text.id, table),
        }
    }

    /// The type of a case. One that needs keys of its own is the `value` of another type.
    fn case(&self, case: &Case, is_bounded: bool) -> String {
        match self.types.spec.item(&case.name) {
            Some(Item::Message(inner)) => self.message_type(inner),
            Some(Item::Family(family)) if is_bounded => self.types.name(&family.about).to_owned(),
            Some(Item::Layout(inner))
                if is_bounded || !layout::describe(self.types, inner).seeks() =>
            {
                self.types.name(&inner.about).to_owned()
            }
            _ => self.define(&format!("case.{}", case.name), |inner| {
                Map::default()
                    .list("seq", vec![attribute("value").then(inner.element(&case.element, None))])
            }),
        }
    }
}
