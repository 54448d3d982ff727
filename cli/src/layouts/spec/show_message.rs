//! What `metka spec show` says of a message.

use std::io::{self, Write};

use metka::host::Printable;
use metka_spec::Spec;
use metka_spec::export::{parts, wording};
use metka_spec::form::Order;
use metka_spec::model::{ByteOrder, Element, Expression, Formula, Message, Repeat, Value, View};
use serde_json::{Value as Json, json};

use super::show::{Joined, stored};
use super::{Named, doc};
use crate::table::Column::Left;
use crate::table::Table;

pub(super) fn print(out: &mut impl Write, spec: &Spec, message: &Message) -> io::Result<()> {
    let headings = ["Offset", "Bytes", "Part", "Native", "Type", "If", "Checksum", "Meaning"];
    let mut table = Table::new(&headings.map(Left));
    for row in parts::rows(spec, message) {
        let about = &row.part.about;
        table.row(&[
            &row.place,
            &row.bytes,
            &about.name,
            &wording::native(about),
            &row.kind,
            &row.condition,
            &row.checksum,
            &doc(about),
        ]);
    }
    table.print(out)?;
    for part in message.parts.iter().filter(|part| part.switch.is_some()) {
        writeln!(out, "\nThe cases of {}:", Printable(&part.about.name))?;
        let mut table = Table::new(&["Value", "Type", "What it is"].map(Left));
        for (values, case) in parts::cases(spec, message, part) {
            let name = case.map_or_else(|fate| fate, |case| &case.name);
            let about = spec.item(name).map(|item| doc(item.about()));
            table.row(&[&values, &name, &about.unwrap_or_default()]);
        }
        table.print(out)?;
    }
    Ok(())
}

/// The keys are those of the spec language, and an expression is its text.
pub(super) fn describe(spec: &Spec, message: &Message) -> Json {
    let parts = parts::rows(spec, message).into_iter().map(|row| Joined {
        first: Named::from(&row.part.about),
        more: describe_part(message, &row),
    });
    let order = match &message.order {
        ByteOrder::Fixed(Order::Big) => "big",
        ByteOrder::Fixed(Order::Little) => "little",
        ByteOrder::Inherited => "inherit",
        ByteOrder::Chosen(formula, _) => &formula.source,
    };
    json!({
        "order": order,
        "args": message.args,
        "origin": message.is_origin,
        "depth": message.depth,
        "parts": parts.collect::<Vec<_>>(),
    })
}

fn describe_part(message: &Message, row: &parts::Row<'_>) -> Json {
    let (part, field) = (row.part, row.part.element.field());
    let source = |formula: Option<&Formula>| json!(formula.map(|formula| &formula.source));
    let hex = |bytes: &[u8]| stored(&Value::Bytes(bytes.to_vec()));
    let count = match &part.repeat {
        Some(Repeat::Rest) => json!("rest"),
        Some(_) => source(part.count()),
        None => json!(field.and_then(|field| field.count).map(|count| count.to_string())),
    };
    let until = match (&part.repeat, &part.element) {
        (Some(Repeat::Until(condition)), _) => source(Some(condition)),
        (Some(Repeat::Terminator(bytes)), _) => hex(bytes),
        (_, Element::Variable(x)) if !x.terminator.is_empty() => hex(&x.terminator),
        _ => Json::Null,
    };
    let (at, overlay) = match &part.view {
        Some(View::At(at)) => (Some(at), None),
        Some(View::Overlay(under)) => (None, Some(&message.parts[*under].about.name)),
        None => (None, None),
    };
    let args = part.args.iter().map(|(name, value)| (name.clone(), source(Some(value))));
    json!({
        "offset": row.offset,
        "size": row.size,
        "type": part.switch.is_none().then(|| parts::type_name(&part.element)),
        "const": field.and_then(|field| field.constant.as_ref()).map(stored),
        "length": source(part.length.as_ref()),
        "count": count,
        "each": source(part.each.as_ref()),
        "until": until,
        "if": source(part.condition.as_ref()),
        "switch": source(part.switch.as_ref()),
        "cases": cases(&part.element),
        "args": args.collect::<serde_json::Map<_, _>>(),
        "align": part.align,
        "check": part.check.as_ref().map(|check| &check.name),
        "over": part.check.as_ref().map(|check| &check.source),
        "at": source(at),
        "overlay": overlay,
    })
}

fn cases(element: &Element) -> Option<Vec<Json>> {
    let Element::Cases(cases) = element else { return None };
    let value = |value: &Expression| match value {
        Expression::Number(number) => stored(&Value::Number(*number)),
        Expression::Text(text) => json!(text),
        _ => Json::Null,
    };
    let described = cases.cases.iter().map(|case| {
        let values: Vec<_> = case.values.iter().map(value).collect();
        json!({ "type": case.name, "values": values, "default": case.is_default })
    });
    Some(described.collect())
}
