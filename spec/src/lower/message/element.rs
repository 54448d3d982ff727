//! What a part holds. Whatever has a fixed size is lowered as the one field of a layout.

use metka_form::{Notation, Order, VarintFormat};

use super::draft::PartDraft;
use crate::error::Mistakes;
use crate::lower::place::MAX_SIZE;
use crate::lower::scope::{Declared, Scope};
use crate::lower::{about, field, layout};
use crate::model::{Case, Cases, Class, Element, Fixed, Layout, UNKNOWN, Variable, VariableKind};
use crate::syntax::{self, At, Keys, Literal, Type};
use crate::{Code, Error};

/// The most elements that a part keeps in an array. More are a list.
const MAX_ARRAY: usize = 256;
/// The most types in a `switch`.
const MAX_CASES: usize = 1024;

/// The types that only a part may have.
pub(in crate::lower) const VARINTS: [(&str, VariableKind); 3] = [
    ("leb128", VariableKind::Number(VarintFormat::Leb128, false)),
    ("sleb128", VariableKind::Number(VarintFormat::Leb128, true)),
    ("vlq", VariableKind::Number(VarintFormat::Vlq, false)),
];

/// What a part takes from its message.
pub(super) struct Settings<'a> {
    pub(super) owner: &'a At<String>,
    /// The byte order, if it is known beforehand.
    pub(super) order: Option<Order>,
    pub(super) code: Option<&'static Code>,
    pub(super) source: Option<At<String>>,
}

fn literal(key: Option<&At<Literal>>) -> Option<At<usize>> {
    let key = key?;
    if let Literal::Integer(number) = **key {
        Some(key.with(number.try_into().ok()?))
    } else {
        None
    }
}

/// The bytes that `until` gives, unless it is a condition.
pub(super) fn terminator(key: &At<Literal>) -> Result<Option<Vec<u8>>, Error> {
    match &**key {
        Literal::Text(_) => Ok(None),
        Literal::Bytes(bytes) if !bytes.is_empty() => Ok(Some(bytes.clone())),
        Literal::Integer(number) if let Ok(byte) = u8::try_from(*number) => Ok(Some(vec![byte])),
        _ => Err(key.error("`until` is a byte, bytes in hex or a condition").with_help(
            "write `until = 0`, `until = { hex = \"0d0a\" }` or `until = \"last.size == 0\"`",
        )),
    }
}

/// What a type is when its size depends on the data, if it may.
fn variable_kind(kind: &Type, keys: &syntax::Field) -> Option<VariableKind> {
    let is_set = |key: &Option<At<bool>>| key.as_ref().is_some_and(|key| **key);
    let digits = |base| {
        let format = VarintFormat::Digits { base, lowercase: is_set(&keys.lowercase) };
        VariableKind::Number(format, is_set(&keys.signed))
    };
    match kind {
        _ if keys.constant.is_some() => None,
        Type::Text => Some(VariableKind::Text),
        Type::Bytes | Type::Reserved => Some(VariableKind::Bytes),
        Type::Binary(signed, None) => Some(VariableKind::Number(VarintFormat::Binary, *signed)),
        Type::Digits(Notation::Decimal) => Some(digits(10)),
        Type::Radix(bits) => Some(digits(1 << bits)),
        Type::Named(name) => VARINTS.iter().find(|known| known.0 == name).map(|known| known.1),
        _ => None,
    }
}

pub(super) fn part(
    mut keys: At<syntax::Part>,
    settings: &Settings<'_>,
    scope: &Scope<'_>,
    mistakes: &mut Mistakes,
) -> Option<PartDraft> {
    if keys.field.faulty || keys.own.faulty {
        return None;
    }
    let Some(name) = keys.field.name.clone() else {
        let help = "add a `name`, or make it `type = \"reserved\"`";
        mistakes.push(keys.error("the part has no name").with_help(help));
        return None;
    };
    let syntax::Field { doc, source, native, .. } = keys.field.clone();
    let about = about(&keys.with(name.value), doc, source.or(settings.source.clone()), native);
    let mut lowering = Lowering { settings, scope, mistakes };
    let (element, is_list) = lowering.element(&mut keys)?;
    Some(PartDraft { about, element, is_list, keys })
}

struct Lowering<'l, 'a> {
    settings: &'l Settings<'l>,
    scope: &'l Scope<'a>,
    mistakes: &'l mut Mistakes,
}

impl Lowering<'_, '_> {
    /// The element, and whether it is repeated. The keys that it uses up are taken out.
    fn element(&mut self, keys: &mut At<syntax::Part>) -> Option<(Element, bool)> {
        let mut field = keys.with(syntax::Field { overlay: None, ..keys.field.clone() });
        let (kind, is_view) =
            (field::kind(&field, false), keys.own.at.is_some() || keys.field.overlay.is_some());
        let syntax::Part { own, is_list, is_variable, .. } = &mut keys.value;
        let variable = variable_kind(&kind, &field).filter(|_| own.cases.is_none());
        let terminator = self.mistakes.note(own.until.as_ref().map_or(Ok(None), terminator))?;
        let may_be_ended = matches!(
            variable,
            Some(
                VariableKind::Text
                    | VariableKind::Bytes
                    | VariableKind::Number(VarintFormat::Digits { .. }, _)
            )
        );
        let terminator = terminator.filter(|_| may_be_ended && own.each.is_none());
        own.until.take_if(|_| terminator.is_some());
        let is_repeated = own.count.is_some() || own.until.is_some();

        let (length, count) = (literal(own.length.as_ref()), literal(own.count.as_ref()));
        let share = length.as_ref().zip(count.as_ref()).filter(|(length, count)| {
            ***count > 0 && length.is_multiple_of(***count) && own.each.is_none()
        });
        let share = share.map(|(length, count)| length.with(**length / **count));
        let size = if is_repeated { literal(own.each.as_ref()).or(share.clone()) } else { length };
        let size = size.filter(|size| (1..=MAX_SIZE).contains(size) && !*is_variable);
        let array = count.filter(|count| {
            let fits = count.saturating_mul(size.as_ref().map_or(1, |size| **size)) <= MAX_SIZE;
            let is_plain = own.until.is_none() && own.length.is_none() == share.is_none();
            let is_sized = size.is_some() || own.each.is_none();
            (1..=MAX_ARRAY).contains(count) && fits && is_plain && is_sized && !*is_list && !is_view
        });

        let declared =
            if let Type::Named(name) = &kind { self.scope.items.get(name.as_str()) } else { None };
        let element = match (&kind, declared, variable) {
            _ if let Some(cases) = &own.cases => {
                let is_bounded =
                    if is_repeated { own.each.is_some() } else { own.length.is_some() };
                self.cases(&field, cases, is_bounded)?
            }
            (Type::Named(name), Some(Declared::Message), _) => {
                self.nested(&field, Element::Message(name.clone(), false))?
            }
            (Type::Named(name), Some(Declared::Layout(..) | Declared::Family(_)), _)
                if array.is_none() && field.optional.is_none() =>
            {
                self.scope.size_of(&field.with(name), self.mistakes)?;
                self.nested(&field, Element::Layout(name.clone()))?
            }
            (Type::Rust(name), ..) if size.is_none() => {
                self.nested(&field, Element::Rust(name.clone()))?
            }
            (.., Some(variable))
                if size.is_none() || terminator.is_some() || matches!(kind, Type::Named(_)) =>
            {
                self.variable(&field, variable, terminator.unwrap_or_default())?
            }
            _ => {
                let elements = array.as_ref().map_or(1, |count| **count);
                field.value.length = size.as_ref().map(|size| size.with(**size * elements));
                own.each.take_if(|_| size.is_some() && is_repeated);
                own.length.take_if(|_| size.is_some() && (!is_repeated || share.is_some()));
                own.count.take_if(|_| array.is_some());
                field.value.count = array;
                let element = Element::Fixed(Box::new(self.fixed(&field)?));
                keys.value.field.order = None;
                return Some((element, keys.own.count.is_some() || keys.own.until.is_some()));
            }
        };
        if let Some(share) =
            share.filter(|_| matches!(&element, Element::Variable(x) if x.fills_its_length()))
        {
            own.each = Some(share.with(Literal::Integer(*share as i128)));
        }
        Some((element, is_repeated))
    }

    fn layout(&mut self, field: &At<syntax::Field>, order: Order) -> Option<Layout> {
        let Settings { owner, code, source, .. } = self.settings;
        let keys = syntax::Layout {
            order: Some(field.with(order)),
            code: code.map(|code| field.with(code.name.clone())),
            source: source.clone(),
            fields: Some(field.with(vec![field.clone()])),
            ..syntax::Layout::default()
        };
        layout::layout(&field.with(owner.value.clone()), &keys, self.scope, self.mistakes)
    }

    fn fixed(&mut self, field: &At<syntax::Field>) -> Option<Fixed> {
        let layout = self.layout(field, self.settings.order.unwrap_or(Order::Big))?;
        let little = if self.settings.order.is_none() {
            Some(self.layout(field, Order::Little)?)
        } else {
            None
        };
        let differs = |little: &Layout| {
            let (own, other) = (&layout.fields[0], &little.fields[0]);
            own.length() > 1 && own.form != other.form
        };
        Some(Fixed { little: little.filter(differs), layout })
    }

    /// Makes sure that no key is given but those for every part, and these.
    fn allow_only(&mut self, keys: &syntax::Field, allowed: &[&str], what: &str) -> Option<()> {
        let is_allowed = |key: &str| {
            ["name", "doc", "source", "native"].contains(&key) || allowed.contains(&key)
        };
        let Some(key) = keys.given().find(|key| !is_allowed(key)) else { return Some(()) };
        self.mistakes
            .push(key.error(format!("`{}` does not apply to {what}", *key)).with_help("remove it"));
        None
    }

    fn nested(&mut self, keys: &syntax::Field, element: Element) -> Option<Element> {
        let (allowed, what): (&[&str], _) = match &element {
            Element::Layout(_) => (&["type"], "a layout"),
            Element::Rust(_) => (&["type", "order"], "a type that has no `length` in bytes"),
            _ => (&["type", "order"], "a message"),
        };
        self.allow_only(keys, allowed, what).map(|()| element)
    }

    fn variable(
        &mut self,
        keys: &At<syntax::Field>,
        kind: VariableKind,
        mut terminator: Vec<u8>,
    ) -> Option<Element> {
        let allowed: &[&str] = match kind {
            VariableKind::Text => &["type", "code", "class", "chars"],
            VariableKind::Number(VarintFormat::Digits { base: 16, .. }, _) => {
                &["type", "code", "signed", "lowercase"]
            }
            VariableKind::Number(VarintFormat::Digits { .. }, _) => &["type", "code", "signed"],
            VariableKind::Number(VarintFormat::Binary, _) => &["type", "order"],
            VariableKind::Number(..) | VariableKind::Bytes => &["type"],
        };
        self.allow_only(keys, allowed, "a part whose size depends on the data")?;
        let syntax::Field { name, code, class, chars, .. } = keys.value.clone();
        // The terminator of bytes may lie anywhere, whatever the code of the message.
        let code = code.or((kind == VariableKind::Bytes).then(|| keys.with("ascii".to_owned())));
        let has_class = class.is_some() || chars.is_some();
        let text = syntax::Field {
            name,
            code,
            class,
            chars,
            length: Some(keys.with(2)),
            ..syntax::Field::default()
        };
        let mut text = self.layout(&keys.with(text), Order::Big)?.fields.pop()?;
        if !has_class {
            text.class = Class::Lines;
            text.apply_code();
        }
        if let (VariableKind::Number(VarintFormat::Digits { .. }, _), None) =
            (kind, text.code.encode('0'))
        {
            let message =
                format!("a number cannot be in {}, which is only for text", text.code.name);
            self.mistakes
                .push(keys.error(message).with_help("give it another `code`, such as ascii"));
            return None;
        }
        // In UTF-16 a byte stands for the character that has its number.
        if let ([byte], VariableKind::Text, 2) = (&terminator[..], kind, text.code.unit()) {
            terminator = text.code.encode_text(&char::from(*byte).to_string()).ok()?;
        }
        Some(Element::Variable(Box::new(Variable { kind, text, terminator })))
    }

    /// A case for each type, as yet without its values.
    fn cases(
        &mut self,
        keys: &At<syntax::Field>,
        table: &At<syntax::Table<At<Type>>>,
        is_bounded: bool,
    ) -> Option<Element> {
        self.allow_only(keys, &["order", "code"], "a part with `cases`")?;
        if !(1..=MAX_CASES).contains(&table.0.len()) {
            self.mistakes.push(table.error(format!("a `switch` has 1 to {MAX_CASES} cases")));
            return None;
        }
        let (mut cases, mut is_whole) = (Vec::<Case>::new(), true);
        let order = keys.order.as_deref().copied().or(self.settings.order);
        let code = self.mistakes.note(keys.code.as_ref().map(crate::lower::code).transpose())?;
        let source = self.settings.source.clone();
        let settings =
            Settings { order, code: code.or(self.settings.code), source, ..*self.settings };
        for (_, kind) in &table.0 {
            if cases.iter().any(|case| case.name == kind.name()) {
                continue;
            }
            if [UNKNOWN, "blank", "reserved"].contains(&kind.name())
                || cases.iter().any(|x| {
                    x.name.eq_ignore_ascii_case(kind.name()) && x.name[1..] == kind.name()[1..]
                })
            {
                self.mistakes.push(kind.error(format!("a case cannot be `{}`", kind.name())));
                return None;
            }
            let field = syntax::Field {
                name: keys.name.clone(),
                kind: Some(kind.clone()),
                ..syntax::Field::default()
            };
            let case = kind.with(syntax::Part { field, ..syntax::Part::default() });
            let Some(PartDraft { element, .. }) = part(case, &settings, self.scope, self.mistakes)
            else {
                is_whole = false;
                continue;
            };
            cases.push(Case {
                name: kind.name().to_owned(),
                values: Vec::new(),
                is_default: false,
                element,
            });
        }
        let name = Cases::name_of(self.settings.owner, keys.name.as_ref()?);
        let open = is_bounded && table.0.iter().all(|(key, _)| **key != "_");
        let bytes =
            keys.with(syntax::Field { name: keys.name.clone(), ..syntax::Field::default() });
        let element = self.variable(&bytes, VariableKind::Bytes, Vec::new())?;
        let unknown =
            Case { name: UNKNOWN.to_owned(), values: Vec::new(), is_default: true, element };
        let unknown = open.then(|| Box::new(unknown));
        is_whole.then_some(Element::Cases(Cases { name, cases, unknown }))
    }
}
