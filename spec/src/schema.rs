//! The JSON Schema that gives editors completion in spec files.

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{Schema, json_schema};

use crate::{Code, lower, syntax};

/// The JSON Schema of spec files, as JSON text.
pub fn json_schema() -> String {
    let settings = SchemaSettings::draft07().with_transform(RecursiveTransform(offer_values));
    let schema = settings.into_generator().into_root_schema_for::<syntax::File>();
    format!("{:#}\n", schema.as_value())
}

/// Lists the built-in values of the keys that are plain strings to the parser. Any other string
/// stays valid: it may be an alias, or a name that the file defines.
fn offer_values(schema: &mut Schema) {
    let codes: Vec<_> = Code::all().iter().map(|code| code.name.as_str()).collect();
    let or_any =
        |values: &[&str]| json_schema!({ "anyOf": [{ "enum": values }, { "type": "string" }] });
    let offers = [
        ("format", json_schema!({ "const": 1 })),
        ("type", or_any(&lower::form::TYPES)),
        ("code", or_any(&codes)),
    ];
    for (key, offer) in offers {
        let property = schema.pointer_mut(&format!("/properties/{key}"));
        if let Some((property, offer)) =
            property.and_then(|x| x.as_object_mut()).zip(offer.as_object())
        {
            property.extend(offer.clone());
        }
    }
}
