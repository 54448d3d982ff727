//! No two fields share a bit, except a sub-field and the parent that it lies in.

use super::refuse;
use crate::Error;
use crate::model::{Field, Form, Layout};

pub(super) fn check(layout: &Layout) -> Result<(), Error> {
    let placed =
        |field: &Field| format!("`{}` ({})", field.about.name, layout.position(field.extent()));
    let named = |(_, field): &(usize, &Field)| !matches!(field.form, Form::Rest { .. });
    let mut fields: Vec<_> = layout.fields.iter().enumerate().filter(named).collect();
    fields.sort_by_key(|(_, field)| (field.parent, field.start));
    for (_, field) in &fields {
        let Some(parent) = field.parent.map(|parent| &layout.fields[parent]) else { continue };
        if field.start < parent.start || field.extent().end > parent.extent().end {
            return refuse(
                &field.about,
                format!("{} lies outside its parent {}", placed(field), placed(parent)),
                "a sub-field's bits are counted as in the word",
            );
        }
    }
    for &[one, next] in fields.array_windows() {
        if one.1.parent == next.1.parent && next.1.start < one.1.extent().end {
            let (earlier, later) = if one.0 < next.0 { (one.1, next.1) } else { (next.1, one.1) };
            let help = if layout.words.is_some() && later.parent.is_none() {
                "move one of them, or declare it as a sub-field of the other"
            } else {
                "move or shorten one of them"
            };
            return refuse(
                &later.about,
                format!("{} overlaps {}", placed(later), placed(earlier)),
                help,
            );
        }
    }
    Ok(())
}
