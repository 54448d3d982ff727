//! No layout contains itself, and nesting is limited in depth and in the values that it gives.

use std::collections::HashMap;

use super::refuse;
use crate::model::Item;
use crate::{Error, Spec};

pub(crate) const MAX_DEPTH: usize = 8;
const MAX_CELLS: usize = 1 << 17;

#[derive(Clone, Copy)]
struct Measure {
    depth: usize,
    cells: usize,
}

struct Walk<'a> {
    spec: &'a Spec,
    open: Vec<&'a str>,
    done: HashMap<&'a str, Measure>,
}

pub(super) fn check(spec: &Spec) -> Result<(), Error> {
    let mut walk = Walk { spec, open: Vec::new(), done: HashMap::new() };
    spec.items().try_for_each(|item| walk.measure(item).map(drop))
}

impl<'a> Walk<'a> {
    fn measure(&mut self, item: Item<'a>) -> Result<Measure, Error> {
        let about = item.about();
        let name = about.name.as_str();
        if let Some(&measure) = self.done.get(name) {
            return Ok(measure);
        }
        if let Some(first) = self.open.iter().position(|&open| open == name) {
            let ring = self.open[first..].join(" holds ");
            return refuse(
                about,
                format!("`{name}` contains itself"),
                format!("{ring} holds {name}"),
            );
        }
        let parts: Vec<(Option<&str>, usize)> = match item {
            Item::Enum(_) | Item::Message(_) => return Ok(Measure { depth: 0, cells: 1 }),
            Item::Family(family) => family.members.iter().map(|x| (Some(x.as_str()), 1)).collect(),
            Item::Layout(layout) => (layout.fields.iter())
                .map(|field| (field.type_name(), field.count.unwrap_or(1)))
                .collect(),
        };
        self.open.push(name);
        let mut whole = Measure { depth: 1, cells: 0 };
        for (part, count) in parts {
            if self.open.len() > MAX_DEPTH {
                break;
            }
            let part = match part.and_then(|name| self.spec.item(name)) {
                Some(item) => self.measure(item)?,
                None => Measure { depth: 0, cells: 1 },
            };
            whole.depth = whole.depth.max(part.depth + 1);
            whole.cells = whole.cells.saturating_add(part.cells.saturating_mul(count));
        }
        if self.open.len() - 1 + whole.depth > MAX_DEPTH {
            let message = format!("`{}` is nested more than {MAX_DEPTH} deep", self.open[0]);
            return refuse(about, message, "spell out the fields of an inner layout");
        }
        if whole.cells > MAX_CELLS {
            let message = format!("`{name}` has more than {MAX_CELLS} values in all");
            return refuse(about, message, "describe a large array as `bytes`");
        }
        self.open.pop();
        self.done.insert(name, whole);
        Ok(whole)
    }
}
