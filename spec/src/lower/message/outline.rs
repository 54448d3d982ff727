//! What follows from the way in which the messages of a spec hold each other.

use std::collections::{HashMap, HashSet};

use metka_form::MAX_NESTING;

use super::draft::Draft;
use crate::Spec;
use crate::model::{Element, Message, Outline, Part, VariableKind};

fn message_names(element: &Element) -> impl Iterator<Item = &str> {
    element.alternatives().into_iter().filter_map(|element| {
        if let Element::Message(name, _) = element { Some(name.as_str()) } else { None }
    })
}

/// Marks each message that holds its own holder outside any list, since no Rust type can.
pub(super) fn mark_recursion(drafts: &mut HashMap<&str, Draft>) {
    let held = |draft: &Draft| -> HashSet<String> {
        let single = draft.parts.iter().filter(|part| !part.is_list && !part.is_view());
        single.flat_map(|part| message_names(&part.element)).map(str::to_owned).collect()
    };
    let mut holders: HashMap<String, Vec<&str>> = HashMap::new();
    for (name, draft) in &*drafts {
        for held in held(draft) {
            holders.entry(held).or_default().push(name);
        }
    }
    for (name, draft) in drafts {
        let (mut outer, mut next) = (HashSet::new(), vec![*name]);
        while let Some(name) = next.pop() {
            next.extend(holders.get(name).into_iter().flatten().filter(|x| outer.insert(**x)));
        }
        let mark = |element: &mut Element| {
            if let Element::Message(name, is_recursive) = element {
                *is_recursive = outer.contains(name.as_str());
            }
        };
        for part in draft.parts.iter_mut().filter(|part| !part.is_list && !part.is_view()) {
            match &mut part.element {
                Element::Cases(cases) => cases.cases.iter_mut().for_each(|x| mark(&mut x.element)),
                element => mark(element),
            }
        }
    }
}

/// Works out every message's outline. Each round carries it through one more level of nesting.
pub(super) fn add_outlines(spec: &mut Spec) {
    for _ in 0..=MAX_NESTING {
        let outlines: Vec<_> =
            spec.messages.iter().map(|message| of_message(message, spec)).collect();
        if spec.messages.iter().map(|message| &message.outline).eq(&outlines) {
            return;
        }
        spec.messages
            .iter_mut()
            .zip(outlines)
            .for_each(|(message, outline)| message.outline = outline);
    }
}

fn of_message(message: &Message, spec: &Spec) -> Outline {
    let parts = message.parts.iter().map(|part| spec.part_outline(part));
    parts.fold(Outline::default(), |all, part| Outline {
        least: all.least.saturating_add(part.least).min(u32::MAX as usize),
        is_open: all.is_open || part.is_open,
        fills: all.fills || part.fills,
        borrows: all.borrows || part.borrows,
    })
}

impl Spec {
    /// What is known of a part without any data.
    #[doc(hidden)]
    pub fn part_outline(&self, part: &Part) -> Outline {
        let element = self.outline(&part.element);
        let is_unbounded = !part.is_bounded() && part.each.is_none();
        Outline {
            least: part.least(element.least),
            is_open: part.uses_rest() || (element.is_open && is_unbounded),
            fills: part.fills() || (element.fills && is_unbounded),
            borrows: element.borrows
                || part.repeat.is_some()
                || part.view.is_some()
                || part.align.is_some(),
        }
    }

    /// What is known of an element without any data.
    #[doc(hidden)]
    pub fn outline(&self, element: &Element) -> Outline {
        let sized = |least| Outline { least, ..Outline::default() };
        let message = |name| self.message(name).map_or_else(Outline::default, |x| x.outline);
        match element {
            Element::Fixed(fixed) => sized(fixed.layout.size),
            Element::Layout(name) => {
                sized(self.item(name).and_then(|x| self.shape(x)).map_or(1, |x| x.size))
            }
            Element::Message(name, false) => message(name),
            Element::Message(name, true) => Outline { least: 0, borrows: true, ..message(name) },
            Element::Rust(_) => sized(1),
            Element::Variable(variable) => Outline {
                least: variable.least(),
                is_open: variable.fills_its_length(),
                fills: variable.fills_its_length(),
                borrows: !matches!(variable.kind, VariableKind::Number(..)),
            },
            Element::Cases(cases) => {
                let all = || cases.all().map(|case| self.outline(&case.element));
                Outline {
                    least: all().map(|case| case.least).min().unwrap_or(0),
                    is_open: all().any(|case| case.is_open),
                    fills: all().any(|case| case.fills),
                    borrows: all().any(|case| case.borrows),
                }
            }
        }
    }
}
