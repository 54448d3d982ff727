//! Layouts and messages that are known only at run time.
//!
//! A [`Codec`] reads and writes any layout or family of a [`Spec`] without compiling it. It gives
//! the values and the errors that generated code gives. A [`MessageCodec`] does the same for a message.
//!
//! ```
//! use metka::interpret::{Codec, Source, Spec};
//! use serde_json::json;
//!
//! let text = r#"
//!     format = 1
//!     [layouts.Card]
//!     length = 8
//!     fields = [
//!       { name = "name",  columns = "1-4" },
//!       { name = "hours", columns = "5-8", type = "decimal" },
//!     ]
//! "#;
//! let codec = Codec::new(&Spec::parse(&Source::new("card.toml", text))?, "Card")?;
//! assert_eq!(codec.encode(&json!({ "name": "ADA", "hours": 160 }))?, b"ADA 0160");
//!
//! let card = codec.decode(b"ADA 01X0")?;
//! assert_eq!(card.fields[0].value.as_ref().map(ToString::to_string), Ok("ADA".to_owned()));
//! assert_eq!(card.errors().next().and_then(|error| error.position()), Some("columns 5-8"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod build;
mod columns;
mod decode;
mod encode;
mod error;
mod json;
mod message;
mod node;
mod read;
mod row;
mod short_record;
mod value;
mod walk;
mod write;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub use decode::{Decoded, Reading};
pub use error::Error;
pub use message::{DecodedMessage, MessageCodec};
use metka_spec::Builtin;
pub use metka_spec::{Error as SpecError, Native, Source, Spec};
use node::Node;
pub use row::Row;
pub use value::{Raw, Value};

use crate::Code;
pub use crate::value::float::any::Float;

/// Reads and writes one layout or family. A clone is cheap.
#[derive(Clone)]
pub struct Codec {
    spec: Arc<Spec>,
    root: Arc<Node>,
    code: Option<Code>,
    columns: OnceLock<Arc<[String]>>,
}

impl Codec {
    /// The codec of a layout or family of a spec.
    ///
    /// # Errors
    ///
    /// If the spec has none of this name.
    pub fn new(spec: &Spec, name: &str) -> Result<Self, Error> {
        Self::build(Arc::new(spec.clone()), name, None)
    }

    /// The codec of a built-in layout or family, such as `Hdr1` or `DeviceEntry`.
    pub fn builtin(name: &str) -> Option<Self> {
        static SPECS: [OnceLock<Arc<Spec>>; Builtin::ALL.len()] = [const { OnceLock::new() }; _];

        let specs = SPECS.iter().zip(Builtin::ALL);
        let mut specs = specs.map(|(spec, builtin)| spec.get_or_init(|| Arc::new(builtin.spec())));
        Self::build(specs.find(|spec| spec.item(name).is_some())?.clone(), name, None).ok()
    }

    /// The same layout with its characters in another code. A field that names a code keeps it.
    ///
    /// # Errors
    ///
    /// If the code lacks a character of a constant or a mark, or cannot hold a field's type.
    pub fn in_code(&self, code: Code) -> Result<Self, Error> {
        Self::build(self.spec.clone(), self.name(), Some(code))
    }

    fn build(spec: Arc<Spec>, name: &str, code: Option<Code>) -> Result<Self, Error> {
        let root = build::root(&spec, name, code)?;
        Ok(Self { spec, root, code, columns: OnceLock::new() })
    }

    /// The name of the layout or family.
    pub fn name(&self) -> &str {
        &self.root.name
    }

    /// Its size in bytes.
    pub fn size(&self) -> usize {
        self.root.size
    }

    /// The code given to [`in_code`](Self::in_code), or else the one that the spec names.
    pub fn code(&self) -> Option<Code> {
        self.code.or_else(|| self.root.first_layout().model.code.map(build::code))
    }

    /// Reads every field. One that holds what it may not has an error, and the rest go on.
    ///
    /// # Errors
    ///
    /// If the bytes are not the layout's size.
    pub fn decode<'a>(&'a self, bytes: &'a [u8]) -> Result<Decoded<'a>, Error> {
        if bytes.len() == self.size() {
            Ok(Decoded::new(&self.root, bytes))
        } else {
            Err(Error::length(self.name(), self.size(), bytes.len()))
        }
    }

    /// Writes a value that has the form of [`Decoded::to_json`].
    ///
    /// Constants, blanks, reserved and optional fields may be left out, and so may a field that has
    /// a default. An enum may also be given by its native name or its stored value. A sub-field or
    /// an overlay may be given beside or instead of the fields that it lies over, and replaces them.
    ///
    /// # Errors
    ///
    /// If a key is unknown or missing, or a value does not fit its field.
    pub fn encode(&self, value: &serde_json::Value) -> Result<Vec<u8>, Error> {
        encode::node(&self.root, value, None)
    }

    /// The headings of a table of such records: `hours`, `address.channel`, `months[0]`.
    ///
    /// Constants, blanks and reserved fields have none. A family has `_layout` for the name of the
    /// member, then the columns of all its members, those of one name being one, and if it is open
    /// `_unknown` for the bytes of a record whose tag is not known.
    pub fn columns(&self) -> &[String] {
        self.columns.get_or_init(|| columns::names(&self.root).into())
    }

    /// Reads a record into a row of that table, reusing the row's memory.
    ///
    /// A record may lack trailing columns that would be spaces in text, in an optional field or
    /// in a field without meaning. Any other length is an error of the row.
    pub fn read_row(&self, record: &[u8], row: &mut Row) {
        row.read(&self.root, record);
    }
}

impl fmt::Debug for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut codec = f.debug_struct("Codec");
        codec.field("name", &self.name()).field("code", &self.code()).finish_non_exhaustive()
    }
}
