//! `metka dump`

mod json;
mod text;

use std::io;
use std::path::PathBuf;

use metka::labels::Hdr1;
use metka::tape::drive::{Object, ObjectKind};
use metka::tape::read::{Event, Label, Listing, ProblemKind, Reader};
use metka::{Date, FieldKind};
use serde::Serialize;

use super::input::ImageFlags;
use crate::{Status, hints};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The image of one volume
    image: PathBuf,
    /// Show every byte of each block that is not a label
    #[arg(long)]
    hex: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    image_flags: ImageFlags,
}

/// Prints objects as they come, since a tape may hold millions.
trait Printer {
    fn event(&mut self, event: &Event, reader: &Reader) -> io::Result<()>;
    fn finish(self, listing: &Listing) -> io::Result<()>;
}

impl Args {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let options = self.image_flags.options().past_end(true);
        let reader = options.open(self.image_flags.images(&[self.image])?)?;
        if self.json {
            dump(reader, json::Json::start(self.hex)?)
        } else {
            dump(reader.join_marks(), text::Text::new(self.hex))
        }
    }
}

fn dump(mut reader: Reader, mut printer: impl Printer) -> anyhow::Result<Status> {
    let mut listing = Listing::default();
    let mut past_end = false;
    while let Some(event) = reader.next_event()? {
        printer.event(&event, &reader)?;
        if let Event::Problem(problem) = &event {
            // Problems in old data do not affect the exit status. A missing volume does not either,
            // because `dump` reads only one volume.
            if past_end || problem.kind == ProblemKind::MissingVolume {
                continue;
            }
            past_end = problem.kind == ProblemKind::OldData;
        }
        // Do not keep the files: they are not shown, and there may be millions.
        if !matches!(event, Event::FileEnd(_)) {
            listing.add(&event);
        }
    }
    hints::add_to_problems(&mut listing.problems);
    printer.finish(&listing)?;
    Ok(Status::sound_if(listing.is_sound()))
}

/// The name of an object that is neither block nor mark, and what else is known of it.
fn describe(object: &Object) -> (&'static str, Option<String>) {
    match object.kind {
        ObjectKind::Gap => ("gap", None),
        ObjectKind::Private { class } => ("private", Some(format!("class {class:X}"))),
        ObjectKind::Lost(fault) => ("lost", Some(fault.to_string())),
        ObjectKind::EndOfMedium => ("end-of-medium", None),
        _ => ("other", None),
    }
}

/// A field of a label, as it is shown.
#[derive(Debug, Serialize)]
struct Shown {
    name: &'static str,
    columns: String,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    meaning: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

/// The fields of a label, except its tag and any reserved fields that are blank.
fn fields(label: &Label) -> impl Iterator<Item = Shown> {
    label.description().fields().iter().filter_map(|field| {
        let (text, bytes) = (label.columns(field), field.bytes());
        let is_idle = match field.kind() {
            FieldKind::Constant => true,
            FieldKind::Blank | FieldKind::Reserved => text.chars().all(|c| c == ' '),
            _ => false,
        };
        let date = text.parse::<Date>().ok().filter(|_| field.kind() == FieldKind::Date);
        let special = label.special_value(field);
        let is_wrong = special.is_none() && field.check(label.bytes()).is_err();
        (!is_idle).then(|| Shown {
            name: field.name(),
            columns: match bytes.len() {
                1 => bytes.end.to_string(),
                _ => format!("{}-{}", bytes.start + 1, bytes.end),
            },
            text,
            meaning: special.or(date.map(|date| {
                if date.is_never() && field.name() == Hdr1::EXPIRES.name() {
                    "never".into()
                } else {
                    date.to_string()
                }
            })),
            error: is_wrong.then(|| format!("expected {}", field.expected())),
        })
    })
}
