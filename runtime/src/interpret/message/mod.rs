//! Messages that are known only at run time.
//!
//! The steps of reading and writing are those of generated code, in the same order, so the first
//! error is the same. Where generated code stops at a fault, this goes on if it can.

#![expect(
    clippy::result_large_err,
    reason = "a fault is that of generated code, which has no `Box`"
)]

mod compute;
mod path;
mod plan;
mod read;
mod read_element;
mod scope;
mod write;
mod write_element;

use std::collections::HashMap;
use std::fmt;
use std::io::Read;
use std::sync::Arc;

use metka_spec::Spec;
use plan::Plan;
use read::{Reader, Stop};
use serde_json::Value as Json;

use super::{Error, Reading};
use crate::io::{Extent, MessageReader};
use crate::{Code, ErrorKind};

/// Beside `$raw`, what was read of a damaged part. No part has such a name.
const PARTIAL: &str = "$partial";
/// The error at which a message or a view was given up.
const ERROR: &str = "$error";

/// Reads and writes one message of a [`Spec`] without compiling it. A clone is cheap.
///
/// It gives the values and the errors that generated code gives.
///
/// ```
/// use metka::interpret::{MessageCodec, Source, Spec};
/// use serde_json::json;
///
/// let text = r#"
///     format = 1
///     [messages.Name]
///     parts = [{ name = "size", type = "u8" }, { name = "text", length = "size" }]
/// "#;
/// let codec = MessageCodec::new(&Spec::parse(&Source::new("name.toml", text))?, "Name")?;
/// assert_eq!(codec.encode(&json!({ "text": "Ada" }))?, b"\x03Ada");
/// assert_eq!(codec.decode(b"\x03Ada").to_json(), json!({ "size": 3, "text": "Ada" }));
/// assert_eq!(codec.decode(b"\x04Ada").errors().next().and_then(|error| error.path()), Some("text"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct MessageCodec {
    spec: Arc<Spec>,
    plan: Arc<Plan>,
}

impl MessageCodec {
    /// The codec of a message of a spec.
    ///
    /// # Errors
    ///
    /// If the spec has none of this name, or it has `args`.
    pub fn new(spec: &Spec, name: &str) -> Result<Self, Error> {
        Ok(Self { plan: Arc::new(Plan::of(spec, name, None)?), spec: Arc::new(spec.clone()) })
    }

    /// The same message with its characters in another code. A part that names a code keeps it.
    ///
    /// # Errors
    ///
    /// If the code lacks a character of a constant, or cannot hold a part's type.
    pub fn in_code(&self, code: Code) -> Result<Self, Error> {
        let plan = Plan::of(&self.spec, self.name(), Some(code))?;
        Ok(Self { plan: Arc::new(plan), spec: self.spec.clone() })
    }

    /// The name of the message.
    pub fn name(&self) -> &str {
        self.plan.name()
    }

    /// Reads a message from the start of the input. It goes on past a fault wherever the size of
    /// what is damaged is known.
    pub fn decode<'a>(&'a self, input: &'a [u8]) -> DecodedMessage<'a> {
        DecodedMessage::new(&self.plan, input, 0)
    }

    /// Reads the next message of a stream, or gives `None` at its end. Offsets are those in the stream.
    ///
    /// # Errors
    ///
    /// If the stream fails, or the message takes no bytes or more than the reader's limit.
    pub fn decode_next<'a>(
        &'a self,
        reader: &'a mut MessageReader<impl Read>,
    ) -> Result<Option<DecodedMessage<'a>>, crate::io::Error> {
        let offset = reader.offset().try_into().unwrap_or(usize::MAX);
        let extent = |bytes: &[u8], is_streaming| match Reader::new(&self.plan, bytes, 0)
            .root(is_streaming, &mut Json::Null)
        {
            Ok(size) => Extent::Known(size),
            Err(Stop::Incomplete(needed)) => Extent::Needs(needed),
            Err(Stop::Fault) => Extent::Unknown,
        };
        Ok(reader
            .next_bytes("the message", extent)?
            .map(|bytes| DecodedMessage::new(&self.plan, bytes, offset)))
    }

    /// Writes a value that has the form of [`DecodedMessage::to_json`].
    ///
    /// Lengths, counts, checksums and views may be left out, and so may what a layout needs no value for.
    ///
    /// # Errors
    ///
    /// If a key is unknown or missing, a value does not fit its part, or it disagrees with an
    /// expression or with what is computed for it.
    pub fn encode(&self, value: &Json) -> Result<Vec<u8>, Error> {
        write::root(&self.plan, value)
    }
}

impl fmt::Debug for MessageCodec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MessageCodec").field("name", &self.name()).finish_non_exhaustive()
    }
}

/// A message that has been read, as far as it could be.
#[derive(Clone)]
pub struct DecodedMessage<'a> {
    plan: &'a Plan,
    /// Its bytes with those that follow, which `rest` counts.
    input: &'a [u8],
    offset: usize,
    size: Option<usize>,
    errors: Vec<Error>,
}

impl<'a> DecodedMessage<'a> {
    fn new(plan: &'a Plan, input: &'a [u8], offset: usize) -> Self {
        let mut reader = Reader::new(plan, input, offset);
        let size = reader.root(false, &mut Json::Null).ok();
        let mut decoded = Self { plan, input, offset, size, errors: reader.errors };
        // Views lie within the message, so they are followed once its size is known.
        if plan.has_views {
            let mut reader = decoded.reader();
            let _ = reader.root(false, &mut Json::Null);
            decoded.errors.append(&mut reader.view_errors);
        }
        decoded
    }

    fn reader<'s>(&self) -> Reader<'a, 'a, 's> {
        let size = self.size.unwrap_or(self.input.len());
        Reader::new(self.plan, self.input, self.offset).with_views(size)
    }

    /// The offset of its first byte.
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// The number of its bytes, unless a fault hides where it ends.
    pub fn size(&self) -> Option<usize> {
        self.size
    }

    /// The errors. The first is the one that generated code would give, and those of views come last.
    pub fn errors(&self) -> impl Iterator<Item = &Error> {
        self.errors.iter()
    }

    /// Visits every part, element and field in order, each nested one after the one that holds it.
    ///
    /// A list or a message is visited before its end is known, so its `bytes` are empty.
    pub fn for_each_field(&self, mut visit: impl FnMut(Reading<'a>)) {
        let wrong = self.errors().filter(|error| error.kind() == Some(ErrorKind::Checksum));
        let wrong: HashMap<_, _> = wrong.map(|error| (error.path(), error)).collect();
        let mut marked = |mut reading: Reading<'a>| {
            if let Some(&error) = wrong.get(&Some(reading.path.as_str())) {
                reading.value = Err(error.clone());
            }
            visit(reading);
        };
        let _ = Reader { visit: Some(&mut marked), ..self.reader() }.root(false, &mut Json::Null);
    }

    /// The value as the generated type would serialize it, with its views.
    /// [`MessageCodec::encode`] turns it back into the same bytes.
    ///
    /// What is damaged is `{"$raw": …}`. If the end of the message was not found, it has the key `$error`.
    pub fn to_json(&self) -> Json {
        let (mut reader, mut json) = (Reader { wants_json: true, ..self.reader() }, Json::Null);
        if reader.root(false, &mut json).is_err() {
            json[ERROR] = reader.errors.last().map(ToString::to_string).into();
        }
        json
    }
}

impl fmt::Debug for DecodedMessage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut decoded = f.debug_struct("DecodedMessage");
        decoded.field("size", &self.size()).field("errors", &self.errors).finish_non_exhaustive()
    }
}
