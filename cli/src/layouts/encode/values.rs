//! The records of a JSON text: one value, several in a row, or an array.

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use anyhow::{anyhow, ensure};
use metka_spec::Source;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json::value::RawValue;

/// Each record, with the line on which it starts.
pub(super) fn parse(source: &Source) -> anyhow::Result<Vec<(usize, Value)>> {
    let text = source.text();
    let malformed = |error: serde_json::Error| explain(source, &error);
    for checked in serde_json::Deserializer::from_str(text).into_iter::<DistinctKeys>() {
        checked.map_err(malformed)?;
    }
    let mut written = Vec::new();
    for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let value = value?;
        written.extend(serde_json::from_str(value.get()).unwrap_or_else(|_| vec![value]));
    }
    ensure!(!written.is_empty(), "{} has no record; give a JSON object of fields", source.name());

    let (mut line, mut counted) = (1, 0);
    let located = written.into_iter().map(|value| {
        let start = value.get().as_ptr().addr() - text.as_ptr().addr();
        line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        Ok((line, exact(value)?))
    });
    located.collect()
}

/// A number with an exponent, or with more digits than a float keeps, becomes a string, which a
/// field reads exactly.
fn exact(value: &RawValue) -> serde_json::Result<Value> {
    let text = value.get();
    if text.starts_with('{') {
        let members: BTreeMap<String, &RawValue> = serde_json::from_str(text)?;
        members.into_iter().map(|(key, member)| Ok((key, exact(member)?))).collect()
    } else if text.starts_with('[') {
        serde_json::from_str::<Vec<&RawValue>>(text)?.into_iter().map(exact).collect()
    } else {
        let value: Value = serde_json::from_str(text)?;
        let is_long = text.bytes().filter(u8::is_ascii_digit).count() > f64::DIGITS as usize;
        Ok(if value.is_f64() && (is_long || text.contains(['e', 'E'])) {
            text.into()
        } else {
            value
        })
    }
}

/// Shows the place of a mistake, and names the slips that shells and word processors make.
fn explain(source: &Source, error: &serde_json::Error) -> anyhow::Error {
    let text = source.text();
    let line_start: usize =
        text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = text.floor_char_boundary(line_start + error.column().saturating_sub(1));
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(message.as_str(), |(message, _)| message);
    let error = source.error(at..at, format!("the JSON is malformed: {message}"));
    anyhow!(match text[at..].chars().next() {
        Some('“' | '”' | '„' | '«' | '‘' | '’' | '\'') =>
            error.with_help("JSON takes only the plain double quote, \""),
        Some('\u{A0}' | '\u{202F}' | '\u{200B}' | '\u{FEFF}') => {
            error.with_help("this is a no-break or zero-width space; use a plain space")
        }
        _ => error,
    })
}

/// Any JSON in which no object has a key twice. [`Value`] would keep the last without a word.
struct DistinctKeys;

impl<'de> Deserialize<'de> for DistinctKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

macro_rules! accept {
    ($($method:ident($($type:ty)?))*) => {$(
        fn $method<E>(self $(, _: $type)?) -> Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for DistinctKeys {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    accept! { visit_unit() visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_f64(f64) visit_str(&str) }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Self, A::Error> {
        while elements.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
        let mut seen = HashSet::new();
        while let Some(key) = entries.next_key::<String>()? {
            if let Some(key) = seen.replace(key) {
                return Err(de::Error::custom(format!("the key {key:?} is given twice")));
            }
            entries.next_value::<Self>()?;
        }
        Ok(self)
    }
}
