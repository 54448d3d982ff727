//! The arguments that say which layout to decode or encode.

use std::path::PathBuf;

use metka::Code;
use metka::interpret::Codec;

use super::lookup;

#[derive(Debug, clap::Args)]
pub(super) struct Target {
    /// A layout or a family; `metka spec list` shows those that are built in
    layout: String,
    /// The spec file that has the layout, if it is not built in
    #[arg(long, value_name = "FILE")]
    spec: Option<PathBuf>,
    /// The character code, if it is not the spec's: such as ascii, utf-8, latin1, cp1251, koi8, dkoi
    /// or ebcdic-037
    #[arg(long, value_name = "NAME")]
    code: Option<Code>,
}

impl Target {
    pub(super) fn codec(&self) -> anyhow::Result<Codec> {
        let found = lookup::layout(self.spec.as_deref(), &self.layout)?;
        let codec = Codec::new(&found.spec, &found.name)?;
        Ok(self.code.map(|code| codec.in_code(code)).transpose()?.unwrap_or(codec))
    }
}
