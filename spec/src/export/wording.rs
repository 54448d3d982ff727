//! The model in words, the same on a page, in a header and in the terminal.

use std::ops::Range;

use metka_form::{Absent, Codec, Order, Packing, Role, Storage, Unit};

use super::parts;
use super::sizes::Sizes;
use crate::model::{
    About, Class, Content, DefaultValue, Family, Field, Item, Layout, Numbering, Value,
};
use crate::{Code, Spec, counted};

/// `layout`, `family`, `message` or `enum`.
pub fn kind(item: Item<'_>) -> &'static str {
    match item {
        Item::Message(_) => "message",
        Item::Layout(_) => "layout",
        Item::Family(_) => "family",
        Item::Enum(_) => "enum",
    }
}

/// The bytes in a layout, in each member of a family, or in a message whose size is fixed.
pub fn size(spec: &Spec, item: Item<'_>) -> Option<usize> {
    match item {
        Item::Message(message) => Sizes::new(spec).of_message(message),
        _ => spec.shape(item).map(|layout| layout.size),
    }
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
        Item::Message(message) => parts::summary(message),
        Item::Layout(layout) => layout_summary(layout),
        Item::Family(family) => {
            let unknown = if family.open { "keeps its bytes" } else { "is an error" };
            let members = counted(family.members.len(), "layout");
            format!("{members}, chosen by {}. An unknown tag {unknown}.", family.tags.join(" and "))
        }
        Item::Enum(choice) => {
            let unknown = if choice.open { "kept" } else { "an error" };
            format!("{}. Any other is {unknown}.", counted(choice.variants.len(), "value"))
        }
    }
}

fn layout_summary(layout: &Layout) -> String {
    let Some(words) = layout.words else {
        let code = layout.code.unwrap_or(Code::ascii());
        return format!("{} in {}.", counted(layout.size, "column"), code.name);
    };
    let order = match words.word.order {
        _ if words.word.size == 1 => "",
        Order::Big => ", most significant byte first",
        Order::Little => ", least significant byte first",
    };
    let origin = match words.numbering {
        Numbering::Lsb0 => "0 at the least",
        Numbering::Lsb1 => "1 at the least",
        Numbering::Msb0 => "0 at the most",
        Numbering::Msb1 => "1 at the most",
    };
    let (bits, bytes) = (words.bits(), counted(words.word.size, "byte"));
    let packing = match words.word.packing {
        _ if words.word.spare == 0 => String::new(),
        Packing::Low => format!(" at the low end of {bytes}"),
        Packing::High => format!(" at the high end of {bytes}"),
        Packing::CoreDump => format!(" in {bytes}, the last of which has the lowest {}", bits % 8),
    };
    let count = counted(layout.size / words.word.size, "word");
    format!("{count} of {bits} bits{packing}{order}. Bits count from {origin} significant end.")
}

/// A sentence on the bits that no field names, if there are any.
pub fn rest(layout: &Layout) -> Option<String> {
    layout.fields.iter().find_map(|field| {
        let Content::Rest { kept, .. } = field.content else { return None };
        let fate = if kept {
            format!("are kept in `{}`", field.about.name)
        } else {
            "must be zero".into()
        };
        Some(match field.form.storage.word.spare {
            0 => format!("Bits that no field names {fate}."),
            spare => format!(
                "The bytes of a word have {}. All bits that no field names, spare or not, {fate}.",
                counted(spare, "spare bit")
            ),
        })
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
pub fn element_type(field: &Field) -> String {
    match field.type_name() {
        Some(name) => name.to_owned(),
        None if field.form.role == Role::Reserved => "reserved".to_owned(),
        None => field.facts().kind.name().to_owned(),
    }
}

/// A field's type in a word or two, or its constant: `4 × uint`, `= "HDR"`.
pub(super) fn type_name(field: &Field) -> String {
    match (&field.constant, field.count) {
        (Some(constant), _) => format!("= {constant}"),
        (None, Some(count)) => format!("{count} × {}", element_type(field)),
        (None, None) => element_type(field),
    }
}

/// A field's type with all that qualifies it: `decimal, sign last, 2 decimal places`.
pub fn field_type(layout: &Layout, field: &Field) -> String {
    if let Some(constant) = &field.constant {
        let variants = field.enumeration().into_iter().flat_map(|choice| &choice.variants);
        let name =
            variants.filter(|x| x.value == *constant).map(|x| format!(" ({})", x.about.name));
        let is_unicode = matches!(constant, Value::Text(_)) && !field.code.is_single_byte();
        let code = is_unicode.then(|| format!(", {}", field.code.name));
        return [type_name(field)].into_iter().chain(name).chain(code).collect();
    }
    let (form, in_record) = (&field.form, layout.words.is_none());
    let (is_scalar, is_binary) =
        (matches!(field.content, Content::Scalar), form.storage.unit == Unit::Bits);
    let has_order = in_record
        && !field.is_unused()
        && match form.codec {
            Codec::Float(float) => !float.format.is_vax(),
            codec => is_binary || matches!(codec, Codec::WordText(_)),
        };
    let has_code =
        field.own_code || (!in_record && is_scalar && matches!(form.codec, Codec::Text(_)));
    let qualities = [
        (in_record && is_binary && !is_scalar).then_some("binary"),
        has_code.then_some(&*field.code.name),
        (has_order && form.storage.word.order == Order::Little).then_some("little-endian"),
        form.nul_padded.then_some("padded with NUL"),
        form.absent.map(|absent| match (absent, is_binary || form.storage.in_word) {
            (Absent::Spaces, _) => "optional",
            (Absent::ZeroDigits, _) => "absent if all characters are '0'",
            (Absent::Zeros, true) => "absent if all bits are 0",
            (Absent::Ones, true) => "absent if all bits are 1",
            (Absent::Zeros, false) => "absent if all bytes are 0x00",
            (Absent::Ones, false) => "absent if all bytes are 0xFF",
        }),
    ];
    let mut parts = vec![type_name(field)];
    if is_scalar {
        parts.extend(field.facts().details);
    }
    parts.extend(qualities.into_iter().flatten().map(str::to_owned));
    parts.extend(bits_in_each_word(layout, field));
    parts.extend(form.overlay.then(|| overlay(layout, field)));
    parts.extend(field.default.iter().map(|default| match default {
        DefaultValue::Bytes(_) => format!("default {default} in hex"),
        _ => format!("default {default}"),
    }));
    parts.join(", ")
}

/// The bits that text of several words takes, if it leaves some of each word out.
fn bits_in_each_word(layout: &Layout, field: &Field) -> Option<String> {
    let Storage { shift, width, words: count, .. } = field.form.storage;
    let words = layout.words.filter(|words| count > 1 && width < words.bits())?;
    Some(format!(
        "in bits {}-{} of each word",
        words.number(shift + width - 1),
        words.number(shift)
    ))
}

/// `overlay of date and body`
fn overlay(layout: &Layout, field: &Field) -> String {
    const LISTED: usize = 3;
    let meets = |a: &Range<usize>| field.ranges.iter().any(|b| a.start < b.end && b.start < a.end);
    let under = layout.placed().filter(|x| !x.is_second_reading() && x.ranges.iter().any(meets));
    let names: Vec<_> = under.map(|x| x.about.name.as_str()).collect();
    match &names[..] {
        [] => "overlay".to_owned(),
        _ if names.len() > LISTED => format!("overlay of {} fields", names.len()),
        _ => format!("overlay of {}", names.join(" and ")),
    }
}

/// The remark on a field that an export does not convert.
pub(super) const AS_STORED: &str = "It is given as it is stored.";

/// The remark on a number that an export gives without its scale, unless that is only a decimal
/// point left out of its digits.
pub(super) fn units(field: &Field) -> Option<String> {
    let scale = field.facts().numbers?.scale;
    let zeros = "0".repeat(scale.unsigned_abs().into());
    match scale {
        ..=-1 => Some(format!("It is given in units of 1{zeros}.")),
        1.. if field.form.storage.unit == Unit::Bits => {
            Some(format!("It is given in units of 0.{}1.", &zeros[1..]))
        }
        _ => None,
    }
}

/// A family's layouts, each with the values of the tags that choose it.
pub fn members<'a>(
    spec: &'a Spec,
    family: &'a Family,
) -> impl Iterator<Item = (&'a Layout, String)> {
    family.members.iter().filter_map(|name| spec.layout(name)).map(|member| {
        let field = |tag: &str| member.fields.iter().find(|field| field.about.name == tag);
        let values = family.tags.iter().map(String::as_str).filter_map(field).map(|tag| {
            match (&tag.constant, &tag.class) {
                (Some(value), _) => value.to_string(),
                (None, Class::Listed { name, .. }) => format!("class {name:?}"),
                (None, Class::Graphic | Class::Lines | Class::Any) => "any text".to_owned(),
            }
        });
        (member, values.collect::<Vec<_>>().join(", "))
    })
}
