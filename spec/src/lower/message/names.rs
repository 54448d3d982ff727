//! What the names in an expression stand for.

use metka_form::ValueType;

use super::draft::{Draft, Drafts, PartDraft};
use super::formula::{Sort, Typed, constant};
use crate::lower::scope::Scope;
use crate::model::{Content, Element, Expression, Field, Layout, Path, Step, VariableKind};
use crate::syntax::At;
use crate::{Error, advice};

/// The names that the expressions of one part may use.
pub(super) struct Names<'d, 'a> {
    pub(super) scope: &'d Scope<'a>,
    pub(super) drafts: &'d Drafts<'d>,
    pub(super) message: &'d Draft,
    /// The index of the part. Only those before it have been read.
    pub(super) index: usize,
    /// Whether `last` is its last element.
    pub(super) has_last: bool,
}

/// What a path has reached.
#[derive(Clone, Copy)]
enum Reached<'d> {
    Element(&'d Element),
    Field(&'d Field),
}

impl<'d> Names<'d, '_> {
    pub(super) fn look_up(&self, name: &At<&str>, beside: Option<&Sort>) -> Result<Typed, Error> {
        let (first, within) = name.split_once('.').map_or((**name, None), |x| (x.0, Some(x.1)));
        let parts = &self.message.parts;
        let found = parts.iter().position(|part| part.about.name == first);
        let argument = self.message.args.iter().find(|arg| *arg.0 == **name);
        match (**name, found) {
            ("rest", _) => Ok((Expression::Rest, Sort::Number)),
            _ if first == "last" && self.has_last => self.path(name, self.index, within),
            (_, Some(index)) if index < self.index => {
                usable(name, &parts[index])?;
                self.path(name, index, within)
            }
            _ if let Some((name, sort)) = argument => {
                Ok((Expression::Argument(name.value.clone()), sort.clone()))
            }
            ("true" | "false", _) => {
                Ok((Expression::Number((first == "true").into()), Sort::Condition))
            }
            ("little" | "big", _) => {
                Ok((Expression::Number((first == "little").into()), Sort::Order))
            }
            _ if let Some(variant) = self.qualified_variant(name)? => Ok(variant),
            _ if let Some(sort) = beside
                && within.is_none()
                && let Some(variant) = sort.variant(first) =>
            {
                Ok((variant, sort.clone()))
            }
            _ => Err(self.unknown(name, first, found, beside)),
        }
    }

    fn unknown(
        &self,
        name: &At<&str>,
        first: &str,
        later: Option<usize>,
        beside: Option<&Sort>,
    ) -> Error {
        let last = "write `last` for the last element, and `last.name` for a part of it";
        if let Some(index) = later {
            let place =
                if index == self.index { "is this part itself" } else { "comes after this part" };
            let help = if self.has_last {
                last
            } else {
                "an expression uses only the parts before its own"
            };
            return name.error(format!("`{first}` {place}")).with_help(help);
        }
        let variants =
            if let Some(Sort::Enum(choice)) = beside { &choice.variants[..] } else { &[] };
        let known = (self.message.parts[..self.index].iter().map(|part| part.about.name.as_str()))
            .chain(self.message.args.iter().map(|arg| arg.0.as_str()))
            .chain(variants.iter().map(|variant| variant.about.name.as_str()));
        let help = match beside {
            Some(Sort::Text) => format!("put text in quotes: '{first}'"),
            Some(Sort::Order) => advice(first, ["big", "little", "inherit"]),
            None if self.has_last => last.to_owned(),
            _ => advice(first, known.chain(["rest"])),
        };
        name.error(format!("no part before this one is called `{first}`")).with_help(help)
    }

    /// `Kind::Header`, or `Kind.Header`.
    fn qualified_variant(&self, name: &At<&str>) -> Result<Option<Typed>, Error> {
        if self.scope.file.is_none() {
            let is_identifier =
                |x: &str| x.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
            let is_path =
                name.contains("::") && !name.contains('.') && name.split("::").all(is_identifier);
            return Ok(
                is_path.then(|| (Expression::Variant((**name).to_owned()), Sort::Rust(None)))
            );
        }
        let Some((owner, variant)) = name.split_once("::").or(name.split_once('.')) else {
            return Ok(None);
        };
        let Some(choice) = self.scope.enums.get(owner) else { return Ok(None) };
        let sort = Sort::Enum(choice.clone());
        let value = sort.variant(variant).ok_or_else(|| {
            let help = advice(variant, choice.variants.iter().map(|x| x.about.name.as_str()));
            name.error(format!("`{owner}` has no value `{variant}`")).with_help(help)
        })?;
        Ok(Some((value, sort)))
    }

    fn path(&self, name: &At<&str>, part: usize, within: Option<&str>) -> Result<Typed, Error> {
        let mut reached = Reached::Element(&self.message.parts[part].element);
        let mut steps = Vec::new();
        for next in within.into_iter().flat_map(|names| names.split('.')) {
            let (step, inner) = self.step(name, reached, next)?;
            steps.push(step);
            reached = inner;
        }
        let refuse = |what: &str, help: &str| {
            Err(name.error(format!("`{}` is {what}", **name)).with_help(help))
        };
        let field = match reached {
            Reached::Field(field) => field,
            Reached::Element(Element::Fixed(fixed)) => fixed.field(),
            Reached::Element(Element::Variable(variable)) => {
                let is_number = matches!(variable.kind, VariableKind::Number(..));
                let sort = if is_number { Sort::Number } else { Sort::Text };
                return Ok((Expression::Value(Path { part, steps }), sort));
            }
            Reached::Element(Element::Rust(_)) if !steps.is_empty() => {
                return Ok((Expression::Value(Path { part, steps }), Sort::Rust(None)));
            }
            Reached::Element(_) => {
                return refuse("not a single value", "name a part or a field of it");
            }
        };
        let is_whole = field.facts().numbers.is_some_and(|numbers| numbers.scale <= 0);
        let sort = match (&field.content, field.signature().value) {
            _ if field.count.is_some() => {
                return refuse("an array", "give the element a part of its own");
            }
            (Content::Enum(choice), _) => Sort::Enum(choice.clone()),
            (Content::Rust(path), _) => Sort::Rust(Some(path.clone())),
            (Content::Nested(_), _) => return refuse("not a single value", "name a field of it"),
            (_, ValueType::Flag) => Sort::Condition,
            (_, ValueType::Text(_) | ValueType::Bytes(_)) => Sort::Text,
            (_, ValueType::Integer { .. } | ValueType::Decimal) if is_whole => Sort::Number,
            _ => return refuse("not a whole number, text, a bool or an enum", "use another part"),
        };
        let value =
            field.constant.as_ref().map_or(Expression::Value(Path { part, steps }), constant);
        Ok((value, sort))
    }

    fn step(
        &self,
        name: &At<&str>,
        from: Reached<'d>,
        next: &str,
    ) -> Result<(Step, Reached<'d>), Error> {
        let step =
            |is_optional, is_sub_field| Step { name: next.to_owned(), is_optional, is_sub_field };
        let missing = |owner: &str, known: Vec<&str>| {
            name.error(format!("`{owner}` has nothing called `{next}`"))
                .with_help(advice(next, known))
        };
        let from = match from {
            Reached::Element(Element::Fixed(fixed)) => Reached::Field(fixed.field()),
            other => other,
        };
        let own = next.strip_suffix("()").unwrap_or(next);
        let is_identifier =
            own.starts_with(|c: char| !c.is_ascii_digit()) && !own.contains([':', '(']);
        match from {
            Reached::Element(Element::Rust(_))
            | Reached::Field(Field { content: Content::Rust(_), count: None, .. })
                if is_identifier =>
            {
                let step = Step { name: own.to_owned(), ..step(false, own != next) };
Ok((step, Reached::Element(&self.drafts.unknown)))
            }
            Reached::Element(Element::Message(owner, false)) => {
                let parts = &self.drafts.messages[owner.as_str()].parts;
                let part = parts.iter().find(|part| part.about.name == next);
                let part = part.ok_or_else(|| missing(owner, parts.iter().map(|x| &*x.about.name).collect()))?;
                usable(name, part)?;
                Ok((step(part.keys.own.condition.is_some(), false), Reached::Element(&part.element)))
            }
            Reached::Element(Element::Layout(owner))
            | Reached::Field(Field { content: Content::Nested(owner), count: None, .. })
                if let Some(Layout { fields, .. }) = self.drafts.layouts.get(owner.as_str()) =>
            {
                let field = fields.iter().find(|field| field.about.name == next);
                let field = field.ok_or_else(|| missing(owner, fields.iter().map(|x| &*x.about.name).collect()))?;
                if field.form.overlay || field.parent.is_some_and(|x| !fields[x].is_stored()) {
                    return Err(view(name));
                }
                Ok((step(field.is_optional(), field.parent.is_some()), Reached::Field(field)))
            }
            _ => Err(name.error(format!("`{next}` cannot be reached in `{}`", **name)).with_help(
                "a `.` follows a single layout or message, and not a family, a case or a message that holds this one",
            )),
        }
    }
}

fn view(name: &At<&str>) -> Error {
    name.error(format!("`{}` is only a view of other bytes", **name))
        .with_help("use the part or the field that keeps them")
}

/// Whether a part has one value by the time that later ones are written.
fn usable(name: &At<&str>, part: &PartDraft) -> Result<(), Error> {
    let own = &part.about.name;
    if part.is_view() {
        Err(view(name))
    } else if part.is_list {
        Err(name
            .error(format!("`{own}` is repeated"))
            .with_help("use the part that gives its count"))
    } else if part.keys.own.check.is_some() {
        Err(name.error(format!("`{own}` is a checksum")).with_help("use another part"))
    } else {
        Ok(())
    }
}
