//! `disk format`.

use std::path::PathBuf;

use anyhow::anyhow;
use jiff::civil::DateTime;

use metka::elbrus::disk::{NewPack, Pack};
use metka::elbrus::words::{DiskModel, LabelKey};
use metka::host::typed;

use super::Report;
use super::list::Summary;
use crate::Status;
use crate::stream::{self, StdoutStaging};

/// Make a new pack image, as a sparse file
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  metka disk format archive.pack --model ec-100m --name АРХИВ")]
pub(crate) struct Format {
    /// The image to make, or - for standard output
    pack: PathBuf,
    /// The model of the pack
    #[arg(long, ignore_case = true)]
    model: Model,
    /// The volume's name: up to 8 Latin or Russian characters
    #[arg(long)]
    name: String,
    /// The entries of the catalogue, one of which is the whole volume [default: 256]
    #[arg(long, value_name = "N", value_parser = typed::number::<u16>)]
    catalogue_entries: Option<u16>,
    /// How the label spells its key, ДИСК ВКБ
    #[arg(long, default_value = "cyrillic")]
    key: Key,
    /// The number of the computer that formats the pack
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = typed::number::<u16>)]
    computer: u16,
    /// The time of formatting, such as 1989-06-01 or 1989-06-01T14:30 [default: now]
    #[arg(long, value_name = "TIME", value_parser = time)]
    created: Option<DateTime>,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    report: Report,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Model {
    #[value(name = "ec-100m", aliases = ["ec100m", "ЕС-100м", "ЕС-100М"])]
    Ec100m,
    #[value(name = "ec-200m", aliases = ["ec200m", "ЕС-200м", "ЕС-200М"])]
    Ec200m,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Key {
    /// All in Cyrillic letters, as the Elbrus-B document prints it
    Cyrillic,
    /// With Latin C, K and B, as the system's formatter does
    Lookalike,
}

impl Format {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let model = match self.model {
            Model::Ec100m => DiskModel::Ec100m,
            Model::Ec200m => DiskModel::Ec200m,
        };
        let key = match self.key {
            Key::Cyrillic => LabelKey::Cyrillic,
            Key::Lookalike => LabelKey::Lookalike,
        };
        let mut new = NewPack::new(model, self.name)
            .key(key)
            .computer(self.computer)
            .created(self.created.unwrap_or_else(|| jiff::ZonedDateTime::now().datetime()))
            .overwrite(self.force);
        if let Some(entries) = self.catalogue_entries {
            new = new.catalogue_entries(entries);
        }
        if let Some(staging) = StdoutStaging::for_image(&self.pack, self.report.json)? {
            Pack::format(&new, staging.image())?;
            stream::send(&staging.image())?;
            return Ok(Status::Sound);
        }
        let pack = Pack::format(&new, &self.pack)?;
        let summary = Summary::of(&self.pack, &pack, pack.check());
        self.report.line(&summary, &summary.headline())
    }
}

fn time(text: &str) -> anyhow::Result<DateTime> {
    text.parse().map_err(|cause| anyhow!("expected YYYY-MM-DD or YYYY-MM-DDTHH:MM ({cause})"))
}
