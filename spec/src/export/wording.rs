//! The model in words, the same on a page, in a header and in the terminal.

use crate::model::{About, Class, Digits, Enum, Family, Field, Form, Item, Layout};
use crate::model::{Notation, Numbering, Order, Sign, Value};
use crate::{Spec, counted};

/// `layout`, `family` or `enum`.
pub fn kind(item: Item<'_>) -> &'static str {
    match item {
        Item::Layout(_) => "layout",
        Item::Family(_) => "family",
        Item::Enum(_) => "enum",
    }
}

/// The bytes in a layout, or in each member of a family.
pub fn size(spec: &Spec, item: Item<'_>) -> Option<usize> {
    super::storage::shape(spec, item).map(|layout| layout.size)
}

/// Text on one line, without controls and without the overrides that reorder what a reader sees.
pub fn one_line(text: &str) -> String {
    let is_override = |c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let words = text.split(|c: char| c.is_whitespace() || c.is_control() || is_override(c));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// All the names that source documents have for something.
pub fn natives(about: &About) -> String {
    about.natives.iter().map(|native| one_line(&native.name)).collect::<Vec<_>>().join(" / ")
}

/// The first of those names, for where there is room for one.
pub fn native(about: &About) -> String {
    about.natives.first().map(|native| one_line(&native.name)).unwrap_or_default()
}

/// A sentence or two on how an item is stored.
pub fn summary(item: Item<'_>) -> String {
    match item {
        Item::Layout(layout) => layout_summary(layout),
        Item::Family(family) => {
            let unknown = if family.open { "keeps its bytes" } else { "is an error" };
            let members = counted(family.members.len(), "layout");
            format!("{members}, chosen by {}. An unknown tag {unknown}.", family.tags.join(" and "))
        }
        Item::Enum(choice) => {
            let unknown = if choice.unknown.is_some() { "kept" } else { "an error" };
            format!("{}. Any other is {unknown}.", counted(choice.variants.len(), "value"))
        }
    }
}

fn layout_summary(layout: &Layout) -> String {
    let Some(words) = layout.words else {
        let code = layout.code.unwrap_or(&crate::Code::all()[0]);
        return format!("{} in {}.", counted(layout.size, "column"), code.name);
    };
    let order = match words.order {
        _ if words.bits == 8 => "",
        Order::Big => ", most significant byte first",
        Order::Little => ", least significant byte first",
    };
    let origin = match words.numbering {
        Numbering::Lsb0 => "0 at the least",
        Numbering::Lsb1 => "1 at the least",
        Numbering::Msb0 => "0 at the most",
        Numbering::Msb1 => "1 at the most",
    };
    let count = counted(layout.size * 8 / words.bits, "word");
    format!("{count} of {} bits{order}. Bits count from {origin} significant end.", words.bits)
}

/// The fields that have a place of their own, which the unnamed rest has not.
pub fn placed(layout: &Layout) -> impl Iterator<Item = &Field> {
    layout.fields.iter().filter(|field| !matches!(field.form, Form::Rest { .. }))
}

/// A sentence on the bits that no field names, if there are any.
pub fn rest(layout: &Layout) -> Option<String> {
    layout.fields.iter().find_map(|field| match field.form {
        Form::Rest { kept: true, .. } => {
            Some(format!("Bits that no field names are kept in `{}`.", field.about.name))
        }
        Form::Rest { .. } => Some("Bits that no field names must be zero.".to_owned()),
        _ => None,
    })
}

/// A field's name, led by its parent's if it is a sub-field.
pub fn path(layout: &Layout, field: &Field) -> String {
    match field.parent {
        Some(parent) => format!("{}.{}", layout.fields[parent].about.name, field.about.name),
        None => field.about.name.clone(),
    }
}

/// The `type` of a field, as a spec file has it.
pub fn element_type(field: &Field) -> &str {
    match &field.form {
        Form::Flag | Form::Marks(_) => "bool",
        Form::Unsigned | Form::Rest { .. } => "uint",
        Form::Signed => "int",
        Form::Digits(Digits { notation: Notation::Decimal, .. }) => "decimal",
        Form::Digits(Digits { notation: Notation::Zoned, .. }) => "zoned",
        Form::Digits(Digits { notation: Notation::Packed, .. }) => "packed",
        Form::Text(_) => "text",
        Form::Date => "date",
        Form::Bytes => "bytes",
        Form::Blank => "blank",
        Form::Reserved => "reserved",
        Form::Named { name, .. } => name,
    }
}

/// A field's type in a word or two, or its constant: `4 × uint`, `= "HDR"`.
pub(super) fn type_name(field: &Field) -> String {
    match (&field.constant, field.count) {
        (Some(constant), _) => format!("= {constant}"),
        (None, Some(count)) => format!("{count} × {}", element_type(field)),
        (None, None) => element_type(field).to_owned(),
    }
}

/// A field's type with all that qualifies it: `decimal, sign last, 2 decimal places`.
pub fn field_type(spec: &Spec, layout: &Layout, field: &Field) -> String {
    if let Some(constant) = &field.constant {
        let variant = enum_of(spec, field)
            .and_then(|choice| choice.variants.iter().find(|variant| variant.value == *constant));
        let name = variant.map(|variant| format!(" ({})", variant.about.name));
        return type_name(field) + &name.unwrap_or_default();
    }
    let mut parts = vec![type_name(field)];
    match &field.form {
        Form::Marks([no, yes]) => parts.push(format!("{no:?} or {yes:?}")),
        Form::Text(Class::Any) => parts.push("any byte".to_owned()),
        Form::Text(Class::Listed { name, .. }) => parts.push(format!("class {name:?}")),
        Form::Digits(digits) => parts.extend(digit_details(*digits)),
        Form::Named { binary: true, .. } if layout.words.is_none() => {
            parts.push("binary".to_owned());
        }
        _ => {}
    }
    let text_in_word = layout.words.is_some() && matches!(field.form, Form::Text(_));
    if field.own_code || text_in_word {
        parts.push(field.code.name.clone());
    }
    let binary =
        matches!(field.form, Form::Unsigned | Form::Signed | Form::Named { binary: true, .. });
    let qualities = [
        (layout.words.is_none() && binary && field.order == Order::Little, "little-endian"),
        (field.pad == '\0', "padded with NUL"),
        (field.optional, "optional"),
    ];
    parts.extend(
        qualities.into_iter().filter(|(holds, _)| *holds).map(|(_, words)| words.to_owned()),
    );
    parts.join(", ")
}

fn digit_details(digits: Digits) -> impl Iterator<Item = String> {
    let sign = match (digits.notation, digits.sign) {
        (Notation::Decimal, None) => None,
        (_, None) => Some("unsigned"),
        (Notation::Packed, _) | (_, Some(Sign::Minus)) => Some("signed"),
        (_, Some(Sign::Leading)) => Some("sign first"),
        (_, Some(Sign::Trailing)) => Some("sign last"),
    };
    let padding = digits.spaces.then_some("padded with spaces");
    let scale = (digits.scale > 0).then(|| counted(digits.scale, "decimal place"));
    sign.into_iter().chain(padding).map(str::to_owned).chain(scale)
}

fn enum_of<'a>(spec: &'a Spec, field: &Field) -> Option<&'a Enum> {
    let Form::Named { name, .. } = &field.form else { return None };
    spec.enums.iter().find(|choice| choice.about.name == *name)
}

/// A family's layouts, each with the values of the tags that choose it.
pub fn members<'a>(
    spec: &'a Spec,
    family: &'a Family,
) -> impl Iterator<Item = (&'a Layout, String)> {
    family.members.iter().filter_map(|name| spec.layout(name)).map(|member| {
        let field = |tag: &str| member.fields.iter().find(|field| field.about.name == tag);
        let values = family.tags.iter().map(String::as_str).filter_map(field).map(|tag| {
            match (&tag.constant, &tag.form) {
                (Some(Value::Number(number)), _) => number.to_string(),
                (Some(text), _) => text.to_string(),
                (None, Form::Text(Class::Listed { name, .. })) => format!("class {name:?}"),
                (None, _) => "any text".to_owned(),
            }
        });
        (member, values.collect::<Vec<_>>().join(", "))
    })
}
