//! Sets of characters.

use super::Scope;
use crate::model::Class;
use crate::syntax::{self, At};
use crate::{Error, advice};

pub(super) fn class(keys: &syntax::Field, scope: &Scope<'_>) -> Result<Class, Error> {
    let name = match (&keys.class, &keys.chars) {
        (None, None) => return Ok(Class::Graphic),
        (None, Some(chars)) => return listed(chars, chars),
        (Some(name), None) => name,
        (Some(_), Some(chars)) => {
            return Err(chars
                .error("the field has both `class` and `chars`")
                .with_help("keep one"));
        }
    };
    match (name.as_str(), scope.classes.and_then(|classes| classes.get(name))) {
        (_, Some(chars)) => listed(name, chars),
        ("graphic", None) => Ok(Class::Graphic),
        ("any", None) => Ok(Class::Any),
        (unknown, None) => {
            let defined = scope.classes.into_iter().flatten().map(|(name, _)| name.as_str());
            let help = advice(unknown, ["graphic", "any"].into_iter().chain(defined));
            Err(name.error(format!("unknown class `{unknown}`")).with_help(help))
        }
    }
}

/// Reads a list such as `A-Z0-9 `. A hyphen that is first or last stands for itself.
pub(crate) fn listed(name: &str, chars: &At<String>) -> Result<Class, Error> {
    const MAX_LENGTH: usize = 256;

    let list: Vec<char> = chars.chars().take(MAX_LENGTH + 1).collect();
    if !(1..=MAX_LENGTH).contains(&list.len()) {
        return Err(chars.error(format!("a class lists 1 to {MAX_LENGTH} characters")));
    }
    let mut rest = list.as_slice();
    let mut ranges = Vec::new();
    while let [first, '-', last, after @ ..] | [first @ last, after @ ..] = rest {
        if first > last {
            return Err(chars
                .error(format!("the range {first}-{last} runs backwards"))
                .with_help("for a hyphen itself, put it first or last"));
        }
        ranges.push(*first..=*last);
        rest = after;
    }
    Ok(Class::Listed { name: name.to_owned(), ranges })
}
