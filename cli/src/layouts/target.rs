//! The arguments that say which layout to decode or encode.

use std::path::PathBuf;

use metka::Code;
use metka::interpret::{Codec, Spec};

use super::lookup;
use crate::codes;

#[derive(Debug, clap::Args)]
pub(super) struct Target {
    /// A layout or a family; `metka spec list` shows those that are built in
    layout: String,
    /// The spec file that has the layout, if it is not built in
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,
    /// The character code, if it is not the spec's: such as ascii, utf-8, latin1, cp1251, koi8, dkoi
    /// or ebcdic-037
    #[arg(long, value_name = "NAME", value_parser = codes::parse)]
    code: Option<Code>,
}

impl Target {
    pub(super) fn codec(&self) -> anyhow::Result<Codec> {
        Ok(self.codec_and_spec()?.0)
    }

    pub(super) fn codec_and_spec(&self) -> anyhow::Result<(Codec, Spec)> {
        let found = lookup::layout(self.spec.as_deref(), &self.layout)?;
        let codec = Codec::new(&found.spec, &found.name)?;
        let recoded = self.code.map(|code| codec.in_code(code)).transpose()?;
        Ok((recoded.unwrap_or(codec), found.spec))
    }
}
