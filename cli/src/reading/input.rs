//! The flags that say how to read an image.

use std::path::PathBuf;

use metka::host::typed;
use metka::tape::Format;
use metka::tape::image::{Container, Image};
use metka::tape::read::Options;
use metka::tape::write::RecordFormat;
use metka::{Code, UnknownName};

use crate::{codes, stream};

/// The flags that every tape-reading command has for its images.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct ImageFlags {
    /// The container, if the guess is wrong: simh, e11, tpc, aws or het
    #[arg(long, value_name = "NAME")]
    container: Option<Container>,
    /// The character code, if the guess is wrong: ascii, koi8, koi7-n0, koi7-n1, koi7-n2, dkoi,
    /// utf-8, latin1, bcd, bcd-parity, or a page such as ebcdic-037, ebcdic-1047 or cp1251
    #[arg(long, value_name = "NAME", value_parser = codes::parse)]
    code: Option<Code>,
}

impl ImageFlags {
    pub(crate) fn images(&self, paths: &[PathBuf]) -> anyhow::Result<Vec<Image>> {
        stream::images(paths, self.container)
    }

    pub(crate) fn options(&self) -> Options {
        self.code.into_iter().fold(Options::new(), Options::code)
    }
}

/// How to read a tape whose labels are wrong or missing.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct Overrides {
    /// The record format, in place of HDR2's: F, D, S, U or V
    #[arg(long, value_name = "LETTER", value_parser = letter)]
    format: Option<Format>,
    /// The length of fixed records, in place of HDR2's
    #[arg(long, value_name = "BYTES", value_parser = typed::nonzero_bytes::<u32>)]
    record_length: Option<u32>,
    /// The length of each block's prefix, in place of HDR2's
    #[arg(long, value_name = "BYTES", value_parser = typed::bytes::<u32>)]
    prefix_length: Option<u32>,
    /// Continue reading after the closing marks, where old data may survive
    #[arg(long)]
    past_end: bool,
    /// Treat labels as data: everything between two marks is a file
    #[arg(long)]
    unlabelled: bool,
    /// Refuse a set with more files than this; each takes up to 1 kB of memory
    #[arg(long, value_name = "N", default_value_t = Options::MAX_FILES)]
    #[arg(value_parser = typed::number::<u64>)]
    max_files: u64,
}

impl Overrides {
    pub(super) fn apply(&self, options: Options) -> Options {
        let Self { format, record_length, prefix_length, past_end, unlabelled, max_files } = *self;
        options.max_files(max_files).past_end(past_end).unlabelled(unlabelled).amend(
            move |header| {
                // Format U has no record length, so a given length switches the format to F.
                if record_length.is_some() && header.format == Some(Format::U) {
                    header.format = Some(Format::F);
                }
                header.format = format.or(header.format);
                header.record_length = record_length.or(header.record_length);
                header.prefix_length = prefix_length.or(header.prefix_length);
            },
        )
    }
}

/// IBM's FB, VB, VS and VBS are read as F and V are.
fn letter(name: &str) -> Result<Format, UnknownName> {
    name.parse::<RecordFormat>().map_or(name, |format| &format.name()[..1]).parse()
}
