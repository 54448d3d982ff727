//! Converts the text of one record to a value, in linear time.

use std::fmt;

use serde::Deserializer;
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

/// Each of 64 nested messages may be in a case in an array, and the last may hold layouts.
const MAX_DEPTH: usize = 256;

/// Parses the value that starts `text`.
///
/// Unlike the parser of [`Value`], it refuses a key that is given twice and keeps numbers exact.
pub(super) fn parse(text: &str) -> serde_json::Result<Value> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    deserializer.disable_recursion_limit();
    Builder { after_number: text, depth: 0 }.deserialize(&mut deserializer)
}

struct Builder<'a> {
    /// The text after the last number that was visited.
    after_number: &'a str,
    depth: usize,
}

impl<'a> Builder<'a> {
    /// The text of the number that is being visited, which `serde_json` does not pass on.
    fn next_number(&mut self) -> &'a str {
        let (mut is_in_string, mut is_escaped) = (false, false);
        let text = self.after_number.trim_start_matches(|c: char| {
            is_in_string ^= c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            is_in_string || !matches!(c, '-' | '0'..='9')
        });
        self.after_number =
            text.trim_start_matches(|c| matches!(c, '0'..='9' | '-' | '+' | '.' | 'e' | 'E'));
        &text[..text.len() - self.after_number.len()]
    }
}

impl<'de> DeserializeSeed<'de> for &mut Builder<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        if self.depth == MAX_DEPTH {
            return Err(de::Error::custom("recursion limit exceeded"));
        }
        self.depth += 1;
        let value = deserializer.deserialize_any(&mut *self);
        self.depth -= 1;
        value
    }
}

impl<'de> Visitor<'de> for &mut Builder<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        self.next_number();
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        self.next_number();
        Ok(value.into())
    }

    /// A number with an exponent, or with more digits than a float keeps, becomes a string, which a
    /// field reads exactly.
    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        let text = self.next_number();
        let is_long = text.bytes().filter(u8::is_ascii_digit).count() > f64::DIGITS as usize;
        Ok(if is_long || text.contains(['e', 'E']) { text.into() } else { value.into() })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Value, A::Error> {
        let mut array = Vec::new();
        while let Some(element) = elements.next_element_seed(&mut *self)? {
            array.push(element);
        }
        Ok(Value::Array(array))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut object = Map::new();
        while let Some(key) = entries.next_key::<String>()? {
            if object.contains_key(&key) {
                return Err(de::Error::custom(format!("the key {key:?} is given twice")));
            }
            object.insert(key, entries.next_value_seed(&mut *self)?);
        }
        // The order of the keys must not change the result, or which mistake is reported.
        object.sort_keys();
        Ok(Value::Object(object))
    }
}
