//! The values of an enum are of one sort, and each value and each label is given once.

use std::collections::HashMap;

use super::mistake;
use crate::Error;
use crate::model::{Enum, UNKNOWN, Value};

pub(super) fn check(choice: &Enum) -> Vec<Error> {
    let (mut values, mut found) = (HashMap::new(), Vec::new());
    let is_text = |value: &Value| matches!(value, Value::Text(_));
    if let Some(odd) = choice.variants.iter().find(|x| is_text(&x.value) != choice.is_text()) {
        let message = format!("`{}` has both numbers and text as values", choice.about.name);
        return vec![mistake(&odd.about, message, "quote all of them, or none")];
    }
    for (index, variant) in choice.variants.iter().enumerate() {
        let about = &variant.about;
        // Padding, and the two names of the currency sign, do not show in the stored bytes.
        let stored = match &variant.value {
            Value::Text(text) => Value::Text(text.trim_end_matches([' ', '\0']).replace('¤', "$")),
            other @ (Value::Number(_) | Value::Bytes(_)) => other.clone(),
        };
        if let Some(other) = values.insert(stored, &about.name) {
            let message =
                format!("`{}` and `{other}` have the same value {}", about.name, variant.value);
            found.push(mistake(about, message, "change or remove one of them"));
        }
        let Some(label) = variant.label.as_ref().filter(|label| **label != about.name) else {
            continue;
        };
        let (earlier, later) = (&choice.variants[..index], &choice.variants[index + 1..]);
        let is_taken = earlier.iter().chain(later).any(|other| other.about.name == *label)
            || earlier.iter().any(|other| other.shown() == label && other.about.name != about.name)
            || (choice.open && label == UNKNOWN);
        if is_taken {
            found.push(mistake(
                about,
                format!("the label {label:?} also means another value"),
                "change it",
            ));
        }
    }
    found
}
