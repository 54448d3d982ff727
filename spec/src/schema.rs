//! The JSON Schema that gives editors completion in spec files.

use std::borrow::Cow;

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

use crate::Code;
use crate::syntax::{
    At, Field, File, FlagOr, Literal, Natives, OneOrMore, Parameters, Part, PartKeys, Table, Type,
};

/// The JSON Schema of spec files, as JSON text.
pub fn json_schema() -> String {
    let settings = SchemaSettings::draft07().with_transform(RecursiveTransform(offer_values));
    let mut schema = settings.into_generator().into_root_schema_for::<File>();
    schema.insert("title".into(), "Metka spec".into());
    format!("{:#}\n", schema.as_value())
}

/// These strings, or any other: it may be an alias, or a name that the file defines.
fn or_any<'a>(values: impl Iterator<Item = &'a str>) -> Schema {
    json_schema!({ "anyOf": [{ "enum": values.collect::<Vec<_>>() }, { "type": "string" }] })
}

/// Lists the built-in values of the keys that are plain strings and numbers to the parser.
fn offer_values(schema: &mut Schema) {
    let codes = or_any(Code::all().iter().map(|code| code.name.as_str()));
    for (key, offer) in [("format", json_schema!({ "const": 1 })), ("code", codes)] {
        let property = schema.pointer_mut(&format!("/properties/{key}"));
        if let Some((property, offer)) =
            property.and_then(|x| x.as_object_mut()).zip(offer.as_object())
        {
            property.extend(offer.clone());
        }
    }
}

/// The type of a key. `JsonSchema` cannot be implemented for those that `metka-form` defines.
pub(crate) trait Described {
    fn schema(generator: &mut SchemaGenerator) -> Schema;
}

impl<T: Described> JsonSchema for At<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        std::any::type_name::<T>().into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        T::schema(generator)
    }
}

/// A part has the keys of a field, and its own.
impl Described for Part {
    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let (mut part, own) = (Field::json_schema(generator), PartKeys::json_schema(generator));
        let keys = part.get_mut("properties").and_then(|keys| keys.as_object_mut());
        if let Some((keys, own)) = keys.zip(own.get("properties").and_then(|x| x.as_object())) {
            keys.extend(own.clone());
        }
        part.insert("description".into(), "A part of a message.".into());
        part
    }
}

macro_rules! described {
    ($($type:ty $([$inner:ident = $name:ident])? => $schema:expr;)*) => {$(
        impl<$($inner: Described)?> Described for $type {
            fn schema(#[allow(unused_variables)] generator: &mut SchemaGenerator) -> Schema {
                $(let $name = $inner::schema(generator);)?
                $schema
            }
        }
    )*};
}

described! {
    bool => json_schema!({ "type": "boolean" });
    String => json_schema!({ "type": "string" });
    usize => json_schema!({ "type": "integer", "minimum": 0 });
    i8 => json_schema!({ "type": "integer" });
    Type => or_any(Type::names());
    Literal => json_schema!({
        "type": ["boolean", "number", "string", "object"],
        "properties": { "hex": { "type": "string" } },
        "additionalProperties": false,
    });
    Natives => json_schema!({
        "type": ["string", "object"],
        "additionalProperties": { "type": "string" },
    });
    Parameters => json_schema!({
        "type": ["array", "object"],
        "items": { "type": "string" },
        "additionalProperties": { "type": "string" },
    });
    At<T> [T = inner] => inner;
    Vec<T> [T = inner] => json_schema!({ "type": "array", "items": inner });
    Table<T> [T = inner] => json_schema!({ "type": "object", "additionalProperties": inner });
    FlagOr<T> [T = inner] => json_schema!({ "anyOf": [{ "type": "boolean" }, inner] });
    OneOrMore<T> [T = one] => json_schema!({ "anyOf": [one, { "type": "array", "items": one }] });
}
