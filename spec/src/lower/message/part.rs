//! The keys of a part that hold expressions or name other parts.

use super::draft::{self, PartDraft};
use super::formula::{self, Sort};
use super::names::Names;
use super::{checksum, element};
use crate::lower::place::MAX_SIZE;
use crate::model::{Cases, Element, Expression, Formula, Part, Repeat, View};
use crate::syntax::{self, At, FlagOr, Keys, Literal, Table, Type};
use crate::{Error, advice};

pub(super) fn lower(draft: &PartDraft, names: &Names<'_, '_>) -> Result<Part, Error> {
    let (syntax::Part { own, field, .. }, mut element) = (&*draft.keys, draft.element.clone());
    keys_agree(draft)?;
    let size = |key: &Option<At<Literal>>| key.as_ref().map(|key| size(key, names)).transpose();
    let condition =
        own.condition.as_ref().map(|key| formula::read(key, names, Some(&Sort::Condition)));
    let switch = own.switch.as_ref().map(|key| formula::read(key, names, None)).transpose()?;
    if let (Element::Cases(cases), Some(table), Some((_, sort))) =
        (&mut element, &own.cases, &switch)
    {
        add_values(cases, table, sort)?;
    }
    let view = match (&field.overlay, size(&own.at)?) {
        (Some(key), _) => Some(View::Overlay(overlaid(key, names)?)),
        (None, at) => at.map(View::At),
    };
    Ok(Part {
        about: draft.about.clone(),
        length: size(&own.length)?,
        repeat: repeat(own, names)?,
        each: size(&own.each)?,
        condition: condition.transpose()?.map(|typed| typed.0),
        switch: switch.map(|typed| typed.0),
        order: field.order.as_deref().copied(),
        args: arguments(draft, names)?,
        align: own.align.as_deref().copied(),
        check: checksum::of(draft, &names.message.parts)?,
        view,
        solutions: Vec::new(),
        element,
    })
}

fn keys_agree(draft: &PartDraft) -> Result<(), Error> {
    let (keys, field) = (&draft.keys, draft.element.field());
    let given = |name: &str| keys.given().find(|key| **key == name);
    let apart = [
        ("count", "until"),
        ("at", "overlay"),
        ("at", "align"),
        ("at", "check"),
        ("at", "const"),
        ("at", "until"),
        ("overlay", "align"),
        ("overlay", "check"),
        ("overlay", "const"),
        ("overlay", "until"),
        ("check", "length"),
        ("if", "optional"),
    ];
    for (one, other) in apart {
        if let (Some(_), Some(key)) = (given(one), given(other)) {
            return Err(key
                .error(format!("the part has both `{one}` and `{other}`"))
                .with_help("keep one"));
        }
    }
    let is_rust = matches!(draft.element, Element::Rust(_));
    let paired = [("cases", "switch"), ("switch", "cases"), ("check", "over"), ("over", "check")];
    for (one, other) in paired.into_iter().filter(|pair| !(is_rust && pair.0 == "switch")) {
        if let (Some(key), None) = (given(one), given(other)) {
            return Err(key.error(format!("`{one}` needs `{other}`")).with_help("add it"));
        }
    }
    match (&keys.own.each, &keys.own.align) {
        (Some(key), _) if !draft.is_list => Err(key
            .error("`each` is for a repeated part")
            .with_help("add a `count`, or write `length`")),
        (_, Some(key)) if !(1..=MAX_SIZE).contains(key) => {
            Err(key.error(format!("`align` is from 1 to {MAX_SIZE}")))
        }
        _ if field.is_some_and(|field| !field.is_stored())
            && (draft.is_list || draft.is_view()) =>
        {
            Err(keys
                .error("a constant or a blank has no value to repeat or to view")
                .with_help("make it `bytes`, or put it in a layout"))
        }
        _ => Ok(()),
    }
}

/// A length, a count or an offset.
fn size(key: &At<Literal>, names: &Names<'_, '_>) -> Result<Formula, Error> {
    let (formula, _) = formula::read(&formula::source(key)?, names, Some(&Sort::Number))?;
    match formula.tree {
        Expression::Number(number) if u32::try_from(number).is_err() => {
            Err(key.error(format!("expected a number from 0 to {}, but found {number}", u32::MAX)))
        }
        _ => Ok(formula),
    }
}

fn repeat(keys: &syntax::PartKeys, names: &Names<'_, '_>) -> Result<Option<Repeat>, Error> {
    Ok(Some(match (&keys.count, &keys.until) {
        (Some(count), _) => match size(count, names)? {
            Formula { tree: Expression::Rest, .. } => Repeat::Rest,
            count => Repeat::Count(count),
        },
        (_, Some(until)) if let Some(bytes) = element::terminator(until)? => {
            Repeat::Terminator(bytes)
        }
        (_, Some(until)) => {
            let names = Names { has_last: true, ..*names };
            let source = formula::source(until)?;
            if !source.contains(|c: char| c.is_ascii_alphabetic()) {
                let hex =
                    source.bytes().fold(String::new(), |hex, byte| hex + &format!("{byte:02x}"));
                let help =
                    format!("for the bytes that end it, write `until = {{ hex = \"{hex}\" }}`");
                return Err(until.error("`until` in quotes is a condition").with_help(help));
            }
            let (formula, _) = formula::read(&source, &names, Some(&Sort::Condition))?;
            if formula.uses_rest() {
                let help = "write `count = \"rest\"`, with a `length` such as \"rest - 4\"";
                return Err(until.error("`until` cannot depend on `rest`").with_help(help));
            }
            Repeat::Until(formula)
        }
        (None, None) => return Ok(None),
    }))
}

fn overlaid(key: &At<FlagOr<String>>, names: &Names<'_, '_>) -> Result<usize, Error> {
    let FlagOr::Value(name) = &**key else {
        return Err(key.error("an overlay names the part that it lies over"));
    };
    let index = draft::find(&names.message.parts, &key.with(name))?;
    if index >= names.index || names.message.parts[index].is_view() {
        return Err(key.error(format!("`{name}` is not an earlier part that keeps its bytes")));
    }
    Ok(index)
}

fn add_values(cases: &mut Cases, table: &Table<At<Type>>, sort: &Sort) -> Result<(), Error> {
    const MAX_VALUES: usize = 4096;

    let mut seen = Vec::new();
    for (key, kind) in &table.0 {
        let Some(case) = cases.cases.iter_mut().find(|case| case.name == kind.name()) else {
            continue;
        };
        if **key == "_" {
            case.is_default = true;
            continue;
        }
        let values = formula::case_values(key, sort)?;
        if seen.len() + values.len() > MAX_VALUES {
            return Err(key.error(format!("the cases have at most {MAX_VALUES} values")));
        }
        if values.iter().any(|value| seen.contains(value)) {
            let which = if values.len() > 1 { "a value of" } else { "the value" };
            let message = format!("two cases have {which} `{}`", **key);
            return Err(key.error(message).with_help("remove one"));
        }
        seen.extend(values.clone());
        case.values.extend(values);
    }
    Ok(())
}

fn arguments(draft: &PartDraft, names: &Names<'_, '_>) -> Result<Vec<(String, Formula)>, Error> {
    let given = syntax::entries(draft.keys.own.args.as_ref());
    let is_rust = matches!(draft.element, Element::Rust(_));
    let held = draft.element.alternatives().into_iter().filter_map(|element| {
        if let Element::Message(name, _) = element {
            names.drafts.messages.get(&**name)
        } else {
            None
        }
    });
    let needed: Vec<_> =
        held.flat_map(|held| held.args.iter().map(move |arg| (held, arg))).collect();
    if let Some((held, (name, _))) = needed.iter().find(|x| given.iter().all(|y| *y.0 != *x.1.0)) {
        let message = format!("`{}` needs the argument `{}`", held.about.name, **name);
        return Err(draft
            .keys
            .error(message)
            .with_help(format!("add `args = {{ {} = \"…\" }}`", **name)));
    } else if let Some((name, _)) = given.get(draft::MAX_ARGS) {
        return Err(name.error(format!("a part has at most {} `args`", draft::MAX_ARGS)));
    }
    let argument = |(name, value): &(At<String>, At<Literal>)| {
        let (source, mut formula) = (formula::source(value)?, None);
        for (_, (_, sort)) in needed.iter().filter(|x| *x.1.0 == **name) {
            formula = Some(formula::read(&source, names, Some(sort))?.0);
        }
        let formula = match formula {
            Some(formula) => formula,
            None if is_rust => match formula::read(&source, names, None)? {
                (_, Sort::Text) => return Err(value.error("text cannot be an argument")),
                (formula, _) => formula,
            },
            None => {
                let error = name.error(format!("the part's type has no argument `{}`", **name));
                return Err(error.with_help(match needed.as_slice() {
                    [] => "list it in the `args` of that message".to_owned(),
                    needed => advice(name, needed.iter().map(|x| x.1.0.as_str())),
                }));
            }
        };
        Ok((name.value.clone(), formula))
    };
    given.iter().map(argument).collect()
}

/// A case has none of the keys that the part which chooses it has.
pub(super) fn is_one_element(case: &PartDraft) -> Result<(), Error> {
    let overlay = case.keys.field.overlay.as_ref().map(|key| key.with("overlay"));
    let order = case.keys.field.order.as_ref().map(|key| key.with("order"));
    match case.keys.own.given().chain(overlay).chain(order).next() {
        Some(key) => Err(key
            .error(format!("`{}` does not apply to a case", *key))
            .with_help("put it on a part of a message that the case holds")),
        None if case.element.field().is_some_and(|field| !field.is_stored()) => {
            Err(case.keys.error("a case cannot be a constant or a blank"))
        }
        None => Ok(()),
    }
}
