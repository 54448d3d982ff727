//! The values of an enum are of one sort, and each is given once.

use std::collections::HashMap;

use super::refuse;
use crate::Error;
use crate::model::{Enum, Value};

pub(super) fn check(choice: &Enum) -> Result<(), Error> {
    let mut seen = HashMap::new();
    for variant in &choice.variants {
        let about = &variant.about;
        if matches!(variant.value, Value::Text(_)) != choice.is_text() {
            let message = format!("`{}` has both numbers and text as values", choice.about.name);
            return refuse(about, message, "quote all of them, or none");
        }
        // Padding, and the two names of the currency sign, do not show in the stored bytes.
        let stored = match &variant.value {
            Value::Text(text) => Value::Text(text.trim_end_matches([' ', '\0']).replace('¤', "$")),
            number @ Value::Number(_) => number.clone(),
        };
        if let Some(other) = seen.insert(stored, &about.name) {
            let message =
                format!("`{}` and `{other}` have the same value {}", about.name, variant.value);
            return refuse(about, message, "change or remove one of them");
        }
    }
    Ok(())
}
