//! Encodes a record whose JSON gives both an overlay and the fields under it, as a row of a table
//! does.

use std::collections::HashSet;

use metka::interpret::{Codec, Error, Reading};
use metka_spec::Spec;
use serde_json::Value;

/// The names of a spec's overlays.
pub(super) struct Overlays<'a>(HashSet<&'a str>);

impl<'a> Overlays<'a> {
    pub(super) fn of(spec: &'a Spec) -> Self {
        let fields = spec.layouts.iter().flat_map(|layout| &layout.fields);
        Self(fields.filter(|field| field.form.overlay).map(|field| &*field.about.name).collect())
    }

    /// Returns the bytes, and a warning if an overlay replaces a value that was given.
    ///
    /// If the overlays only repeat what the fields hold, the fields decide. An overlay's value may
    /// stand for several byte patterns, so writing it could change them.
    pub(super) fn encode(
        &self,
        codec: &Codec,
        given: &Value,
    ) -> Result<(Vec<u8>, Option<String>), Error> {
        let bytes = codec.encode(given)?;
        if self.0.is_empty() {
            return Ok((bytes, None));
        }
        let written = codec.decode(&bytes)?;
        let without = codec.encode(&self.remove_from(given, &written.to_json()));
        let Some(own) = without.ok().filter(|own| *own != bytes) else {
            return Ok((bytes.clone(), None));
        };
        let unwritten = codec.decode(&own)?;
        let pairs = || written.fields.iter().zip(&unwritten.fields);
        let meaning = |field: &Reading<'_>| field.value.as_ref().ok().map(ToString::to_string);
        let Some((overlay, _)) = pairs().find(|(a, b)| a.overlay && meaning(a) != meaning(b))
        else {
            return Ok((own.clone(), None));
        };
        let warning = pairs().find(|(a, b)| !a.overlay && a.raw != b.raw).map(|(field, _)| {
            let (overlay, field) = (&overlay.path, &field.path);
            format!(
                "the overlay `{overlay}` replaces the value given for `{field}`; leave out \
                 `{overlay}` to keep that value"
            )
        });
        Ok((bytes.clone(), warning))
    }

    /// `given` without its overlays. A field that it leaves out is taken from `stored`, which is
    /// the same record with no overlays.
    fn remove_from(&self, given: &Value, stored: &Value) -> Value {
        match (given, stored) {
            (Value::Object(given), Value::Object(stored))
                if !given.keys().chain(stored.keys()).any(|key| key.starts_with('$')) =>
            {
                let mut merged = stored.clone();
                for (key, value) in given {
                    match stored.get(key) {
                        Some(inner) => merged.insert(key.clone(), self.remove_from(value, inner)),
                        None if self.0.contains(key.as_str()) => None,
                        None => merged.insert(key.clone(), value.clone()),
                    };
                }
                merged.into()
            }
            (Value::Array(given), Value::Array(stored)) => {
                given.iter().zip(stored).map(|(a, b)| self.remove_from(a, b)).collect()
            }
            _ => given.clone(),
        }
    }
}
