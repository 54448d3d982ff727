//! The parts of a message in words, the same on a page and in the terminal.

use metka_form::{Order, Unit, VarintFormat};

use super::sizes::Sizes;
use super::wording::{self, one_line};
use crate::model::{
    ByteOrder, Case, Content, Element, Expression, Field, Formula, Message, Part, Path, Repeat,
    Variable, VariableKind, View,
};
use crate::{Code, Spec, counted};

/// A part, and what is known of its place.
#[derive(Debug)]
pub struct Row<'a> {
    /// The part.
    pub part: &'a Part,
    /// Where it starts in the message, unless that depends on the data or it is a view.
    pub offset: Option<usize>,
    /// Its bytes when it is there, unless they depend on the data.
    pub size: Option<usize>,
    /// The offset, or where a view lies.
    pub place: String,
    /// The size, or the expression that gives it.
    pub bytes: String,
    /// Its type with all that qualifies it.
    pub kind: String,
    /// Its condition, if it has one.
    pub condition: String,
    /// Its checksum, if it holds one.
    pub checksum: String,
}

/// A row for each part of a message.
pub fn rows<'a>(spec: &Spec, message: &'a Message) -> Vec<Row<'a>> {
    let mut sizes = Sizes::new(spec);
    let offsets = sizes.offsets(message);
    let row = |(part, offset): (&'a Part, Option<usize>)| {
        let (offset, size) = (offset.filter(|_| part.view.is_none()), sizes.of_part(part));
        let place = match &part.view {
            Some(View::At(at)) => format!("at {}", source(at)),
            Some(View::Overlay(under)) => format!("over {}", message.parts[*under].about.name),
            None => offset.map(|offset| offset.to_string()).unwrap_or_default(),
        };
        let bytes = size.map(|size| size.to_string()).or(part.length.as_ref().map(source));
        Row {
            part,
            offset,
            size,
            place,
            bytes: bytes.unwrap_or_else(|| "varies".to_owned()),
            kind: part_type(message, part),
            condition: part.condition.as_ref().map(source).unwrap_or_default(),
            checksum: checksum(part).unwrap_or_default(),
        }
    };
    message.parts.iter().zip(offsets).map(row).collect()
}

fn source(formula: &Formula) -> String {
    one_line(&formula.source)
}

pub(super) fn summary(message: &Message) -> String {
    let order = match &message.order {
        ByteOrder::Fixed(Order::Big) => "Numbers are big-endian.".to_owned(),
        ByteOrder::Fixed(Order::Little) => "Numbers are little-endian.".to_owned(),
        ByteOrder::Inherited => "It takes the byte order of the part that holds it.".to_owned(),
        ByteOrder::Chosen(order, 0) => format!("The byte order is {}.", source(order)),
        ByteOrder::Chosen(order, first) => {
            let last = &message.parts[first - 1].about.name;
            format!("After {last} the byte order is {}.", source(order))
        }
    };
    let code = &message.code.unwrap_or(Code::ascii()).name;
    let sentences = [
        Some(format!("{}, with text in {code}. {order}", counted(message.parts.len(), "part"))),
        (!message.args.is_empty()).then(|| format!("It needs {}.", message.args.join(", "))),
        message.is_origin.then(|| "The offsets of views count from its start.".to_owned()),
        message.depth.map(|depth| format!("Messages nest at most {depth} deep in it.")),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// `crc32 of kind..body`
pub(super) fn checksum(part: &Part) -> Option<String> {
    part.check.as_ref().map(|check| one_line(&format!("{} of {}", check.name, check.source)))
}

/// The `type` of an element as a spec file has it, or `cases`.
pub fn type_name(element: &Element) -> String {
    let name = match element {
        Element::Fixed(fixed) => return wording::element_type(fixed.field()),
        Element::Layout(name) | Element::Message(name, _) | Element::Rust(name) => name,
        Element::Cases(_) => "cases",
        Element::Variable(variable) => match variable.kind {
            VariableKind::Text => "text",
            VariableKind::Bytes => "bytes",
            VariableKind::Number(format, signed) => match format {
                VarintFormat::Leb128 => ["leb128", "sleb128"][usize::from(signed)],
                VarintFormat::Binary => ["uint", "int"][usize::from(signed)],
                VarintFormat::Vlq => "vlq",
                VarintFormat::Digits { base: 8, .. } => "octal",
                VarintFormat::Digits { base: 16, .. } => "hex",
                VarintFormat::Digits { .. } => "decimal",
            },
        },
    };
    name.to_owned()
}

/// A part's type with all that qualifies it: `Entry, repeated n times, 12 bytes each`.
pub(super) fn part_type(message: &Message, part: &Part) -> String {
    let mut words = match (&part.element, &part.switch) {
        (_, Some(switch)) => vec![format!("chosen by {}", source(switch))],
        (Element::Fixed(fixed), _) => vec![wording::field_type(&fixed.layout, fixed.field())],
        (element @ Element::Variable(variable), _) => {
            [type_name(element)].into_iter().chain(qualities(variable)).collect()
        }
        (element, _) => vec![type_name(element)],
    };
    words.extend(part.args.iter().map(|(name, value)| format!("{name} = {}", source(value))));
    // The words for a field say `little-endian` already.
    let is_big = matches!(message.order, ByteOrder::Fixed(Order::Big));
    words.extend(match part.order.or((!is_big && is_big_endian(part)).then_some(Order::Big)) {
        Some(Order::Big) => Some("big-endian".to_owned()),
        Some(Order::Little) => Some("little-endian".to_owned()),
        None => None,
    });
    words.extend(part.repeat.as_ref().map(|repeat| match repeat {
        Repeat::Count(count) => format!("repeated {} times", source(count)),
        Repeat::Rest => "repeated to the end".to_owned(),
        Repeat::Until(condition) => format!("repeated until {}", source(condition)),
        Repeat::Terminator(bytes) => format!("repeated until {} follows", hex(bytes)),
    }));
    words.extend(part.each.as_ref().map(|each| format!("{} bytes each", source(each))));
    words.extend(part.align.map(|align| format!("then padding to a multiple of {align}")));
    words.join(", ")
}

/// Whether a part is a binary field that is always big-endian.
fn is_big_endian(part: &Part) -> bool {
    let Element::Fixed(fixed) = &part.element else { return false };
    let (field, storage) = (fixed.field(), &fixed.field().form.storage);
    let has_order = storage.unit == Unit::Bits && field.length() > 1 && !field.is_unused();
    let is_nested = matches!(field.content, Content::Nested(_));
    has_order && !is_nested && fixed.little.is_none() && storage.word.order == Order::Big
}

fn qualities(variable: &Variable) -> impl Iterator<Item = String> {
    let Variable { kind, text, terminator } = variable;
    let is_signed = matches!(kind, VariableKind::Number(VarintFormat::Digits { .. }, true));
    let qualities = [
        is_signed.then(|| "signed".to_owned()),
        (text.own_code && *kind != VariableKind::Bytes).then(|| text.code.name.clone()),
        (!terminator.is_empty()).then(|| format!("ended by {}", hex(terminator))),
    ];
    qualities.into_iter().flatten()
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("0x{byte:02X}")).collect::<Vec<_>>().join(" ")
}

/// The values that choose each case of a part, and last what any other value gives if no case
/// takes it. There are none without a `switch`.
pub fn cases<'a>(spec: &Spec, message: &Message, part: &'a Part) -> Vec<(String, Choice<'a>)> {
    const OTHER: &str = "any other";
    let (Element::Cases(cases), Some(switch)) = (&part.element, &part.switch) else {
        return Vec::new();
    };
    let field = if let Expression::Value(path) = &switch.tree {
        field_at(spec, message, path)
    } else {
        None
    };
    let variants = field.and_then(Field::enumeration).map_or(&[][..], |choice| &choice.variants);
    let shown = |value: &Expression| {
        let value = match value {
            Expression::Text(text) => format!("{text:?}"),
            Expression::Number(number) => number.to_string(),
            _ => String::new(),
        };
        match variants.iter().find(|variant| variant.value.to_string() == value) {
            Some(variant) => format!("{value} ({})", variant.about.name),
            None => value,
        }
    };
    let known = cases.cases.iter().map(|case| {
        let values = case.values.iter().map(shown).chain(case.is_default.then(|| OTHER.to_owned()));
        (values.collect::<Vec<_>>().join(", "), Ok(case))
    });
    let other = if cases.unknown.is_some() { "keeps its bytes" } else { "is an error" };
    let has_default = cases.cases.iter().any(|case| case.is_default);
    known.chain((!has_default).then(|| (OTHER.to_owned(), Err(other)))).collect()
}

/// A case, or the words for what happens without one.
pub type Choice<'a> = Result<&'a Case, &'static str>;

/// The field that a path ends in.
fn field_at<'a>(spec: &'a Spec, message: &'a Message, path: &Path) -> Option<&'a Field> {
    let element = &message.parts[path.part].element;
    let (mut owner, mut field) = (type_name(element), element.field());
    for step in &path.steps {
        (owner, field) = if let Some(message) = spec.message(&owner) {
            let part = message.parts.iter().find(|part| part.about.name == step.name)?;
            (type_name(&part.element), part.element.field())
        } else {
            let field = spec.layout(&owner)?.fields.iter().find(|x| x.about.name == step.name)?;
            (wording::element_type(field), Some(field))
        };
    }
    field
}
