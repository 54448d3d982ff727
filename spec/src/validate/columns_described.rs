//! Every column of a record belongs to a field.

use super::refuse;
use crate::Error;
use crate::model::Layout;

pub(super) fn check(layout: &Layout) -> Result<(), Error> {
    if layout.words.is_some() {
        return Ok(());
    }
    let mut fields: Vec<_> = layout.fields.iter().collect();
    fields.sort_by_key(|field| field.start);
    let starts = fields.iter().map(|field| (field.start, &field.about));
    let last = fields.last().map_or(&layout.about, |field| &field.about);
    let ends = [0].into_iter().chain(fields.iter().map(|field| field.extent().end));
    for (end, (start, about)) in ends.zip(starts.chain([(layout.size * 8, last)])) {
        if end < start {
            return refuse(
                about,
                format!(
                    "no field of `{}` describes {}",
                    layout.about.name,
                    layout.position(end..start)
                ),
                "widen a field, or add one with `type = \"reserved\"`",
            );
        }
    }
    Ok(())
}
