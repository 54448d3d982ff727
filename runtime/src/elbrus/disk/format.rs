//! New packs.

use std::io;
use std::path::Path;

use jiff::SignedDuration;
use jiff::civil::{DateTime, datetime};

use super::geometry::{BLOCK_LENGTH, BLOCK_LENGTH_LOG2, Geometry, SPARE_TRACKS, bytes};
use super::invariants::{catalogue_word, label_blocks};
use super::label::{Label, VERSION};
use super::{Image, Pack, Side, update};
use crate::Layout;
use crate::elbrus::error::refuse;
use crate::elbrus::name::Name;
use crate::elbrus::words::{CatalogueEntry, DiskModel, LabelKey, PackLabel, WORD};
use crate::elbrus::{Error, ErrorKind, Hint};
use crate::host::{Access, Lock, StagedFile};

const EPOCH: DateTime = datetime(1989, 1, 1, 0, 0, 0, 0);
/// `ВРЕМЯ_РАЗМ` counts in units of 2^20 clock ticks. One tick is 1.008161305809 µs.
const SECONDS_PER_UNIT: f64 = 1_048_576.0 * 1.008_161_305_809e-6;

/// What to write in the label of a new pack.
#[derive(Debug, Clone)]
#[must_use]
pub struct NewPack {
    model: DiskModel,
    name: String,
    catalogue_entries: u16,
    key: LabelKey,
    computer: u16,
    created: DateTime,
    overwrite: bool,
}

impl NewPack {
    /// A pack of a model, with a name of up to 8 characters.
    pub fn new(model: DiskModel, name: impl Into<String>) -> Self {
        Self {
            model,
            name: name.into(),
            catalogue_entries: 256,
            key: LabelKey::Cyrillic,
            computer: 0,
            created: EPOCH,
            overwrite: false,
        }
    }

    /// `ДЛ_КАТ`: the entries of the catalogue, one of which is the whole volume. The default is 256.
    pub fn catalogue_entries(self, catalogue_entries: u16) -> Self {
        Self { catalogue_entries, ..self }
    }

    /// The spelling of the key. The default is the Cyrillic one.
    pub fn key(self, key: LabelKey) -> Self {
        Self { key, ..self }
    }

    /// `ЭВМ_РАЗМ`: the computer that formats the pack. The default is 0.
    pub fn computer(self, computer: u16) -> Self {
        Self { computer, ..self }
    }

    /// `ВРЕМЯ_РАЗМ`: the time of formatting, stored to about a second. The default is the clock's
    /// zero, the start of 1989.
    pub fn created(self, created: DateTime) -> Self {
        Self { created, ..self }
    }

    /// Whether [`Pack::format`] may replace a file. The default is no.
    pub fn overwrite(self, overwrite: bool) -> Self {
        Self { overwrite, ..self }
    }

    fn label(&self) -> Result<Label, Error> {
        let (geometry, name) = (Geometry::of(self.model)?, Name::new(&self.name)?);
        let entries = self.catalogue_entries;
        let (Ok(length), 1..) = (u8::try_from(label_blocks(entries)), entries) else {
            let room = usize::from(u8::MAX) * BLOCK_LENGTH - usize::from(catalogue_word()) * WORD;
            let most = room / CatalogueEntry::SIZE;
            refuse!(Invalid, "a catalogue has 1 to {most} entries, not {entries}");
        };
        let fixed = PackLabel {
            key: self.key,
            version: VERSION,
            computer: self.computer,
            formatted: clock_units(self.created)?,
            name: name.into(),
            model: self.model,
            block_length_log2: BLOCK_LENGTH_LOG2,
            label_blocks: length,
            blocks: geometry.blocks(),
            spare_tracks: SPARE_TRACKS,
            first_spare_track: geometry.spare(0).number(),
            copy_block: geometry.blocks() - u32::from(length),
            catalogue_entries: entries,
            catalogue_word: catalogue_word(),
            ..PackLabel::default()
        };
        let mut label = Label::new(fixed, geometry)?;
        label.push(&CatalogueEntry {
            name: Name::of_whole(name).into(),
            variant: 1,
            blocks: geometry.blocks(),
            ..CatalogueEntry::default()
        })?;
        Ok(label)
    }
}

impl Pack {
    /// Formats a pack in a sparse file, which gets its final name only after it is complete.
    ///
    /// # Errors
    ///
    /// The name or a number cannot be stored, the file exists or is in use, or it cannot be made.
    pub fn format(new: &NewPack, path: impl AsRef<Path>) -> Result<Self, Error> {
        let (label, path) = (new.label()?, path.as_ref());
        let failed = |cause: io::Error| match cause.kind() {
            io::ErrorKind::AlreadyExists => {
                Error::new(ErrorKind::Exists, format!("{} already exists", path.display()))
                    .with_hint(Hint::Overwrite)
            }
            _ => Error::io(path.display(), &cause),
        };
        // Hold the lock until the end, so that no other program uses the pack that is being
        // replaced.
        let replaced = (new.overwrite && path.exists()).then(|| Image::open_writable(path));
        let _replaced = replaced.transpose()?;
        let staged = StagedFile::beside(path).map_err(failed)?;
        staged.file().set_len(bytes(label.geometry.all_blocks())).map_err(failed)?;
        let file = staged.file().try_clone().map_err(failed)?;
        let pack =
            Self::labelled(Image::locked(path, Lock::on(file, Access::Write), true)?, &label)?;
        staged.commit(path, new.overwrite).map_err(failed)?;
        Ok(pack)
    }

    /// Formats a pack in memory. Only the blocks that are written take up room.
    ///
    /// # Errors
    ///
    /// The name or a number cannot be stored.
    pub fn format_in_memory(new: &NewPack) -> Result<Self, Error> {
        let label = new.label()?;
        let image = Image::memory(bytes(label.geometry.all_blocks()));
        Self::labelled(image.named(format!("pack {}", new.name)), &label)
    }

    fn labelled(mut image: Image, label: &Label) -> Result<Self, Error> {
        update::write(&mut image, label, Side::Copy)?;
        update::write(&mut image, label, Side::First)?;
        Self::open(image)
    }

    /// When the pack was formatted, to the nearest second.
    pub fn created(&self) -> DateTime {
        clock_time(self.label().formatted)
    }
}

fn clock_time(units: u32) -> DateTime {
    let seconds = (f64::from(units) * SECONDS_PER_UNIT).round();
    EPOCH.saturating_add(SignedDuration::from_secs_f64(seconds))
}

fn clock_units(time: DateTime) -> Result<u32, Error> {
    let units = (time.duration_since(EPOCH).as_secs_f64() / SECONDS_PER_UNIT).round();
    if time < EPOCH || units > f64::from(u32::MAX) {
        let (first, last) = (EPOCH.date(), clock_time(u32::MAX).date());
        refuse!(
            Invalid,
            "a label cannot hold the time {time}; its clock runs from {first} to {last}"
        );
    }
    #[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "tested above")]
    Ok(units as u32)
}
