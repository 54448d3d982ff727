//! The rules that a model must meet, a file to a rule. Each gives every mistake that it finds.

mod columns_described;
mod elements_advance;
mod fields_apart;
mod fields_fit;
mod lengths_fit;
mod names_usable;
mod nesting_bounded;
mod recursion_ends;
mod rest_bounded;
mod tags_decide;
mod types_fit;
mod values_distinct;

pub(crate) use names_usable::of_items as item_names;
pub(crate) use names_usable::of_parts as part_names;
pub(crate) use nesting_bounded::MAX_DEPTH;

use crate::error::Mistakes;
use crate::model::{About, Enum, Layout};
use crate::syntax::At;
use crate::{Error, Spec};

/// The rules that need more than one item.
pub(crate) fn spec(spec: &Spec, mistakes: &mut Mistakes) {
    let tags = spec.families.iter().filter_map(|family| tags_decide::check(family, spec).err());
    report(tags.chain(nesting_bounded::check(spec).err()).chain(types_fit::check(spec)), mistakes);
}

/// The rules for messages, which need all those that they hold.
pub(crate) fn messages(spec: &Spec, mistakes: &mut Mistakes) {
    report(names_usable::of_cases(spec).chain(recursion_ends::check(spec).err()), mistakes);
    for message in &spec.messages {
        let sizes = elements_advance::check(message, spec).chain(lengths_fit::check(message, spec));
        report(sizes.chain(rest_bounded::check(message, spec)), mistakes);
    }
}

/// The rules that need nothing but the layout itself. Says whether it meets them.
pub(crate) fn layout(layout: &Layout, mistakes: &mut Mistakes) -> bool {
    // A mistyped column gives both an overlap and a gap.
    let are_apart = fields_apart::check(layout).is_empty();
    fields(layout, mistakes)
        & report(columns_described::check(layout).filter(|_| are_apart), mistakes)
}

/// The rules that hold even where some of a layout's fields have been left out.
pub(crate) fn fields(layout: &Layout, mistakes: &mut Mistakes) -> bool {
    let found = names_usable::of_fields(layout).into_iter().chain(fields_apart::check(layout));
    report(found.chain(fields_fit::check(layout)), mistakes)
}

/// Checks the names of the fields that have been left out of a layout.
pub(crate) fn left_out_names<'a>(
    layout: &Layout,
    names: impl Iterator<Item = &'a At<String>>,
    mistakes: &mut Mistakes,
) {
    report(names_usable::of_left_out(layout, names), mistakes);
}

pub(crate) fn enumeration(choice: &Enum, mistakes: &mut Mistakes) -> bool {
    report(
        names_usable::of_variants(choice).into_iter().chain(values_distinct::check(choice)),
        mistakes,
    )
}

/// Says whether nothing was found.
fn report(found: impl IntoIterator<Item = Error>, mistakes: &mut Mistakes) -> bool {
    found.into_iter().map(|error| mistakes.push(error)).fold(true, |_, ()| false)
}

fn mistake(about: &About, message: impl Into<String>, help: impl Into<String>) -> Error {
    Error::at(about.span.clone(), message).with_help(help)
}

fn refuse<T>(about: &About, message: String, help: impl Into<String>) -> Result<T, Error> {
    Err(mistake(about, message, help))
}
