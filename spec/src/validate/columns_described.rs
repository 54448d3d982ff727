//! Every column of a record belongs to a field, and no overlay reaches past the last.

use super::mistake;
use crate::Error;
use crate::model::Layout;

pub(super) fn check(layout: &Layout) -> impl Iterator<Item = Error> {
    let (name, gaps) =
        (&layout.about.name, layout.words.map_or_else(|| layout.gaps(), |_| Vec::new()));
    let gaps = gaps.into_iter().map(move |gap| {
        let touches =
            |(start, end)| start == gap.end || (end == gap.start && gap.end == 8 * layout.size);
        let neighbour = layout.fields.iter().find(|x| touches((x.extent().start, x.extent().end)));
        mistake(
            neighbour.map_or(&layout.about, |field| &field.about),
            format!("no field of `{name}` describes {}", layout.position(gap.clone())),
            "widen a field, add one with `type = \"reserved\"`, or give the layout `rest = true`",
        )
    });
    let outside = layout.fields.iter().filter(|field| field.extent().end > 8 * layout.size);
    gaps.chain(outside.map(move |field| {
        let message =
            format!("the overlay `{}` ends after the last field of `{name}`", field.about.name);
        mistake(&field.about, message, "shorten it, or lengthen the fields under it")
    }))
}
