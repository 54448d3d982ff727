//! The flags that `create` and `append` share.

use std::path::{Path, PathBuf};

use metka::host::typed;
use metka::tape::drive::{Capacity, Density};
use metka::tape::write::{NewFile, NewSet, Plan, RecordFormat, TextEncoding};
use metka::{Code, Date, InvalidValue, Level, Standard};

use super::{Given, progress};
use crate::{codes, output, stream};

#[derive(Debug, clap::Args)]
#[expect(clippy::struct_excessive_bools, reason = "they are flags")]
pub(super) struct Settings {
    /// A TOML file with the files, their own settings and their user labels
    #[arg(long, value_name = "FILE")]
    plan: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    pub(super) json: bool,

    /// gost, bn, iso4 or ibm [default: that of the volume's label, or gost]
    #[arg(long, value_name = "NAME", help_heading = "Set")]
    standard: Option<Standard>,
    /// Refuse what this level forbids: 1 to 4
    #[arg(long, value_name = "N", help_heading = "Set")]
    level: Option<Level>,
    /// The tape's code for text: ascii, koi8, koi7-n0, koi7-n1, koi7-n2, dkoi, utf-8, latin1, or a
    /// page such as ebcdic-1047 or cp1251 [default: koi8 for gost, ebcdic-037 for ibm, or else ascii]
    #[arg(long, value_name = "NAME", value_parser = codes::parse, help_heading = "Set")]
    code: Option<Code>,
    /// Put each volume's end-of-tape marker after this many bytes. K, M, G and MiB count by 1024,
    /// and MB by 1000
    #[arg(long, value_name = "BYTES", value_parser = typed::nonzero_bytes::<u64>, help_heading = "Set")]
    capacity: Option<u64>,
    /// Put the marker after this length of tape instead; a full reel has 720m, or 2400ft
    #[arg(value_parser = typed::metres)]
    #[arg(long, value_name = "METRES", conflicts_with = "capacity", help_heading = "Set")]
    reel: Option<u32>,
    /// The rows in a millimetre of that tape: 8, 32 or 63 [default: 32]
    #[arg(long, value_name = "ROWS", requires = "reel", help_heading = "Set")]
    density: Option<Density>,

    /// F, D, S or U; for ibm F, FB, V, VB, VS, VBS or U [default: the simplest that holds the file]
    #[arg(long, value_name = "NAME", help_heading = "Files")]
    format: Option<RecordFormat>,
    /// The length of F records, or of the longest; D and V count their four bytes of length
    #[arg(long, value_name = "BYTES", value_parser = typed::bytes::<usize>, help_heading = "Files")]
    record_length: Option<usize>,
    /// The length of the longest block [default: 2048, for ibm 32760]
    #[arg(long, value_name = "BYTES", value_parser = typed::bytes::<usize>, help_heading = "Files")]
    block_length: Option<usize>,
    /// Record every file byte for byte, even text
    #[arg(long, help_heading = "Files")]
    binary: bool,
    /// The encoding of text with no byte-order mark, such as windows-1251, ibm866, cp437 or
    /// koi8-r [default: utf-8]
    #[arg(long, value_name = "NAME", conflicts_with = "binary", help_heading = "Files")]
    encoding: Option<TextEncoding>,
    /// The creation date, as YYYY-MM-DD; with it the image is reproducible [default: today]
    #[arg(long, value_name = "DATE", value_parser = date, help_heading = "Files")]
    created: Option<TypedDate>,
    /// The first day on which the files may be overwritten, or `never` [default: at once]
    #[arg(long, value_name = "DATE", value_parser = date, help_heading = "Files")]
    expires: Option<TypedDate>,

    /// Write over what a volume holds, if that has expired
    #[arg(long, help_heading = "Protection")]
    force: bool,
    /// Say that the owner agrees to writing where a label restricts access
    #[arg(long, help_heading = "Protection")]
    consent: bool,
    /// Use this as today's date
    #[arg(long, value_name = "DATE", value_parser = date, help_heading = "Protection")]
    today: Option<TypedDate>,
}

impl Settings {
    /// Builds the plan for `files`. `set` holds the settings that are specific to the command.
    pub(super) fn plan(&self, set: NewSet, files: &[PathBuf]) -> anyhow::Result<Plan<'static>> {
        let density = self.density.unwrap_or(Density::Rows32);
        let reel = self.reel.map(|metres| Capacity::reel(metres, density, Capacity::USUAL_GAP));
        let set = set
            .given(self.standard, NewSet::standard)
            .given(self.level, NewSet::level)
            .given(self.code, NewSet::code)
            .given(self.capacity.map(Capacity::bytes).or(reel), NewSet::capacity)
            .given(accept("--today", self.today.as_ref()), NewSet::today)
            .overwrite(self.force)
            .consent(self.consent);
        let defaults = NewFile::default()
            .given(self.format, NewFile::format)
            .given(self.record_length, NewFile::record_length)
            .given(self.block_length, NewFile::block_length)
            .given(self.binary.then_some(true), NewFile::binary)
            .given(accept("--created", self.created.as_ref()), NewFile::created)
            .given(accept("--expires", self.expires.as_ref()), NewFile::expires);
        let mut plan = match &self.plan {
            Some(path) if stream::is_dash(path) => {
                Plan::from_source(&stream::source(path)?, Path::new(""))?
            }
            Some(path) => Plan::read(path)?,
            None => Plan::new(),
        };
        plan = plan.on_warning(|warning| output::warning(warning));
        plan = plan.set(set).defaults(defaults).given(self.encoding, Plan::encoding);
        for path in files {
            plan = if stream::is_dash(path) {
                plan.stream("STDIN", stream::stdin()?)?
            } else {
                plan.file(path)
            };
        }
        Ok(plan.progress(progress::bar()))
    }
}

#[derive(Debug, Clone)]
struct TypedDate {
    date: Date,
    warning: Option<String>,
}

fn date(text: &str) -> Result<TypedDate, InvalidValue> {
    text.parse().map(|date| TypedDate { date, warning: typed::date_warning(text, date) })
}

/// Returns the date of a flag, and prints any warning about the way it was typed.
fn accept(flag: &str, typed: Option<&TypedDate>) -> Option<Date> {
    let TypedDate { date, warning } = typed?;
    if let Some(warning) = warning {
        output::warning(format_args!("{flag} {warning}"));
    }
    Some(*date)
}
