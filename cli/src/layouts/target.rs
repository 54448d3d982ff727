//! The arguments that say which layout or message to decode or encode.

use std::path::PathBuf;

use metka::Code;
use metka::interpret::{Codec, MessageCodec, Spec};
use metka_spec::model::Item;

use super::lookup;
use crate::codes;

#[derive(Debug, clap::Args)]
pub(super) struct Target {
    /// A layout, a family or a message; `metka spec list` shows those that are built in
    layout: String,
    /// The spec file that has it, if it is not built in
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,
    /// The character code, if it is not the spec's: such as ascii, utf-8, latin1, cp1251, koi8, dkoi
    /// or ebcdic-037
    #[arg(long, value_name = "NAME", value_parser = codes::parse)]
    code: Option<Code>,
}

/// What reads and writes the records.
pub(super) enum AnyCodec {
    Layout(Codec, Spec),
    Message(MessageCodec),
}

impl Target {
    pub(super) fn codec(&self) -> anyhow::Result<AnyCodec> {
        let found = lookup::layout(self.spec.as_deref(), &self.layout)?;
        if let Item::Message(_) = found.item() {
            let codec = MessageCodec::new(&found.spec, &found.name)?;
            let recoded = self.code.map(|code| codec.in_code(code)).transpose()?;
            return Ok(AnyCodec::Message(recoded.unwrap_or(codec)));
        }
        let codec = Codec::new(&found.spec, &found.name)?;
        let recoded = self.code.map(|code| codec.in_code(code)).transpose()?;
        Ok(AnyCodec::Layout(recoded.unwrap_or(codec), found.spec))
    }
}
