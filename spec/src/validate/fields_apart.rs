//! No two fields share a bit, except an overlay, and a sub-field with the parent that it lies in.

use super::mistake;
use crate::Error;
use crate::model::{Field, Layout};

pub(super) fn check(layout: &Layout) -> Vec<Error> {
    let placed = |field: &Field| format!("`{}` ({})", field.about.name, layout.position_of(field));
    let mut found = Vec::new();
    let mut ranges = Vec::new();
    for (index, field) in layout.placed().enumerate().filter(|(_, field)| !field.form.overlay) {
        let (own, parent) = (field.extent(), field.parent.map(|parent| &layout.fields[parent]));
        match parent.filter(|x| own.start < x.extent().start || own.end > x.extent().end) {
            Some(parent) => found.push(mistake(
                &field.about,
                format!("{} lies outside its parent {}", placed(field), placed(parent)),
                "a sub-field's bits are counted as in the word",
            )),
            None => ranges.extend(field.ranges.iter().map(|bits| (bits, index, field))),
        }
    }
    ranges.sort_by_key(|(bits, _, field)| (field.parent, bits.start));
    for &[one, next] in ranges.array_windows() {
        if one.2.parent == next.2.parent && next.0.start < one.0.end {
            let (earlier, later) = if one.1 < next.1 { (one.2, next.2) } else { (next.2, one.2) };
            let help = if layout.words.is_some() && later.parent.is_none() {
                "move one of them, or declare it as a sub-field of the other"
            } else {
                "move or shorten one of them, or give one `overlay = true`"
            };
            let message = format!("{} overlaps {}", placed(later), placed(earlier));
            found.push(mistake(&later.about, message, help));
        }
    }
    found
}
