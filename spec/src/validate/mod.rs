//! The rules that a model must meet, a file to a rule.

mod columns_described;
mod fields_apart;
mod fields_fit;
mod names_usable;
mod nesting_bounded;
mod tags_decide;
mod types_fit;
mod values_distinct;

use crate::Error;
use crate::model::{About, Enum, Layout, Spec};

pub(crate) fn spec(mut spec: Spec) -> Result<Spec, Error> {
    names_usable::of_items(&spec)?;
    spec.enums.iter().try_for_each(enumeration)?;
    spec.layouts = spec.layouts.into_iter().map(layout).collect::<Result<_, _>>()?;
    spec.families.iter().try_for_each(|family| tags_decide::check(family, &spec))?;
    nesting_bounded::check(&spec)?;
    types_fit::check(&spec)?;
    types_fit::size_unknown_values(&mut spec);
    Ok(spec)
}

/// The rules that need nothing but the layout itself.
pub(crate) fn layout(layout: Layout) -> Result<Layout, Error> {
    names_usable::of_fields(&layout)?;
    fields_apart::check(&layout)?;
    fields_fit::check(&layout)?;
    columns_described::check(&layout)?;
    Ok(layout)
}

pub(crate) fn enumeration(choice: &Enum) -> Result<(), Error> {
    names_usable::of_variants(choice)?;
    values_distinct::check(choice)
}

fn refuse<T>(about: &About, message: String, help: impl Into<String>) -> Result<T, Error> {
    Err(Error::at(about.span.clone(), message).with_help(help))
}
