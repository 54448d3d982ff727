//! Packs and tapes on their drives (sections 4 and 5).

use std::collections::HashSet;
use std::fmt;

use super::{Supervisor, Table, Tables};
use crate::elbrus::disk::Pack;
use crate::elbrus::error::refuse;
use crate::elbrus::name::Name;
use crate::elbrus::words::{
    DeviceEntry, DeviceType, DiskEntry, DiskModel, PackEntry, PartitionEntry,
};
use crate::elbrus::{Error, ErrorKind};
use crate::tape::drive::Drive;

/// A pack or tape that could not be mounted. It is handed back, since it may be the only copy.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rejected<T> {
    /// Why it could not be mounted.
    pub error: Error,
    /// The pack or tape.
    pub medium: Box<T>,
}

impl<T> fmt::Display for Rejected<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl<T: fmt::Debug> std::error::Error for Rejected<T> {}

impl<T> From<Rejected<T>> for Error {
    fn from(rejected: Rejected<T>) -> Self {
        rejected.error
    }
}

impl Supervisor {
    /// Puts a pack on a disk drive, and returns its index in `ПАКЕТЫ_МД`. A pack that was kept while
    /// offline gets its old entries back.
    ///
    /// # Errors
    ///
    /// The drive is blocked, occupied or of another model; a pack of that name is on another drive,
    /// or is still in the tables with a different catalogue; or a table is full.
    pub fn mount(&mut self, drive: u16, pack: Pack) -> Result<u16, Rejected<Pack>> {
        let entered = self.require_empty(drive);
        match entered.and_then(|()| self.tables.change(|tables| tables.recognise(drive, &pack))) {
            Ok(index) => {
                self.packs.insert(drive, pack);
                self.note_transfers();
                Ok(index)
            }
            Err(error) => Err(Rejected { error, medium: Box::new(pack) }),
        }
    }

    /// Takes the pack off a drive. Its entries are removed from the tables, unless a process has
    /// one of its partitions attached.
    ///
    /// # Errors
    ///
    /// The drive has no pack.
    pub fn unmount(&mut self, drive: u16) -> Result<Pack, Error> {
        let index = self.tables.disk(drive)?.volume;
        let pack = self.take_pack(drive)?;
        self.tables.link_to_drive(index, 0)?;
        self.tables.forget_if_idle(index)?;
        self.note_transfers();
        Ok(pack)
    }

    /// Moves a pack to another drive. Only `СИС_НОМ` and the drives' `N_ТОМА` change.
    ///
    /// # Errors
    ///
    /// The first drive has no pack, or the second is blocked, taken or of another model.
    pub fn move_pack(&mut self, from: u16, to: u16) -> Result<(), Error> {
        let index = self.tables.disk(from)?.volume;
        self.require_empty(to)?;
        let pack = self.take_pack(from)?;
        let moved = self.tables.change(|tables| {
            tables.link_to_drive(index, 0)?;
            tables.recognise(to, &pack).map(drop)
        });
        self.packs.insert(if moved.is_ok() { to } else { from }, pack);
        self.note_transfers();
        moved
    }

    /// Puts a tape on a tape unit.
    ///
    /// # Errors
    ///
    /// The device is not a tape unit, or has a tape.
    pub fn mount_tape(&mut self, unit: u16, tape: Drive) -> Result<(), Rejected<Drive>> {
        if let Err(error) =
            self.tables.of_kind(unit, DeviceType::Tape).and(self.require_empty(unit))
        {
            return Err(Rejected { error, medium: Box::new(tape) });
        }
        self.tapes.insert(unit, tape);
        Ok(())
    }

    /// Takes the tape off a tape unit.
    ///
    /// # Errors
    ///
    /// The unit has no tape.
    pub fn unmount_tape(&mut self, unit: u16) -> Result<Drive, Error> {
        self.tapes.remove(&unit).ok_or_else(|| self.tables.no_medium(unit))
    }

    fn take_pack(&mut self, drive: u16) -> Result<Pack, Error> {
        self.packs.remove(&drive).ok_or_else(|| self.tables.no_medium(drive))
    }

    fn require_empty(&self, device: u16) -> Result<(), Error> {
        if self.packs.contains_key(&device) || self.tapes.contains_key(&device) {
            refuse!(Busy, "{} is not empty", self.tables.title(device));
        }
        Ok(())
    }
}

impl Tables {
    pub(super) fn no_medium(&self, device: u16) -> Error {
        let message = format!("nothing is mounted on {}", self.title(device));
        Error::new(ErrorKind::Unavailable, message)
    }

    fn recognise(&mut self, drive: u16, pack: &Pack) -> Result<u16, Error> {
        let (disk, label, name) = (self.disk(drive)?, pack.label(), pack.name());
        self.require_unblocked(drive)?;
        self.route(drive)?;
        if label.model != disk.model {
            let model =
                |it: DiskModel| it.native().map_or_else(|| it.value().to_string(), str::to_owned);
            let (drive, own, other) = (self.title(drive), model(label.model), model(disk.model));
            refuse!(Invalid, "pack {name} is of model {own}, but {drive} is of model {other}");
        }
        let known = self.packs().find(|(_, entry)| Name::from(entry.name) == label.name.into());
        let index = match known {
            Some((_, entry)) if entry.drive != 0 => {
                refuse!(Busy, "a pack named {name} is on {}", self.title(entry.drive))
            }
            Some((index, _)) => self.require_same_catalogue(index, pack).map(|()| index)?,
            None => self.enter(pack)?,
        };
        self.link_to_drive(index, drive)?;
        Ok(index)
    }

    /// Refuses a pack whose catalogue changed while it was offline. Otherwise attached partitions
    /// could reach blocks that now belong to other partitions.
    fn require_same_catalogue(&self, index: u16, pack: &Pack) -> Result<(), Error> {
        let kept = self.list(index)?.into_iter();
        let kept = kept.map(|(_, x)| (Name::from(x.name), x.variant, x.first_block, x.blocks));
        let found = pack.entries().iter();
        let found = found.map(|x| (Name::from(x.name), x.variant, x.first_block, x.blocks));
        if kept.collect::<HashSet<_>>() != found.collect() {
            let name = pack.name();
            refuse!(
                Busy,
                "the tables keep a pack named {name} with another catalogue; release its partitions first"
            );
        }
        Ok(())
    }

    fn enter(&mut self, pack: &Pack) -> Result<u16, Error> {
        let Some(volume) = self.indexes(Table::Packs).find(|&index| self.pack(index).is_none())
        else {
            refuse!(Full, "ПАКЕТЫ_МД is full; release the partitions of a pack that is offline");
        };
        let (entries, label) = (pack.entries(), pack.label());
        let free = self.indexes(Table::Partitions).filter(|&index| self.partition(index).is_none());
        let free: Vec<_> = free.take(entries.len()).collect();
        if free.len() < entries.len() {
            let (free, name, needed) = (free.len(), pack.name(), entries.len());
            refuse!(Full, "РАЗДЕЛЫ_МД has {free} free entries, and pack {name} needs {needed}");
        }
        let working = self.partitions().filter(|(_, entry)| entry.working);
        let working: HashSet<_> = working.map(|(_, entry)| Name::from(entry.name)).collect();
        for (at, found) in entries.iter().enumerate() {
            let entry = PartitionEntry {
                name: found.name,
                variant: found.variant,
                first_block: found.first_block,
                blocks: found.blocks,
                next_partition: free.get(at + 1).map_or(0, |&next| next.into()),
                working: found.variant == 1 && !working.contains(&found.name.into()),
                volume,
                ..PartitionEntry::default()
            };
            self.set_partition(free[at], Some(&entry))?;
        }
        let entry = PackEntry {
            name: label.name,
            // An image holds no word tags.
            untagged: true,
            block_length_log2: label.block_length_log2,
            first_partition: free[0].into(),
            ..PackEntry::default()
        };
        self.set_pack(volume, Some(&entry))?;
        Ok(volume)
    }

    /// Links a pack's entry and a drive's entry to each other. Drive 0 means that the pack is
    /// offline.
    pub(super) fn link_to_drive(&mut self, index: u16, drive: u16) -> Result<(), Error> {
        let pack = self.known_pack(index)?;
        for (drive, volume) in [(pack.drive, 0), (drive, index)] {
            if drive != 0 {
                let disk = DiskEntry { volume, ..self.disk(drive)? };
                self.set_device(drive, Some(&DeviceEntry::DiskEntry(disk)))?;
            }
        }
        self.set_pack(index, Some(&PackEntry { drive, ..pack }))
    }

    pub(super) fn forget_if_idle(&mut self, index: u16) -> Result<(), Error> {
        if let PackEntry { drive: 0, attached: 0, .. } = self.known_pack(index)? {
            self.list(index)?.iter().try_for_each(|&(at, _)| self.set_partition(at, None))?;
            self.set_pack(index, None)?;
        }
        Ok(())
    }

    pub(super) fn known_pack(&self, index: u16) -> Result<PackEntry, Error> {
        let Some(pack) = self.pack(index) else {
            refuse!(NotFound, "ПАКЕТЫ_МД {index} is free")
        };
        Ok(pack)
    }

    /// The partitions of a pack with their indexes, from `НАЧ_РАЗД` through `СЛЕД_РАЗД`.
    pub(super) fn list(&self, volume: u16) -> Result<Vec<(u16, PartitionEntry)>, Error> {
        let (mut list, mut seen) = (Vec::new(), HashSet::new());
        let mut next = self.known_pack(volume)?.first_partition;
        while next != 0 {
            let found = u16::try_from(next).ok().and_then(|at| Some((at, self.partition(at)?)));
            let flaw = match found {
                None => "which is not in use",
                Some((_, entry)) if entry.volume != volume => "whose N_ТОМА is another pack's",
                Some((at, _)) if !seen.insert(at) => "which makes a loop",
                Some((at, entry)) => {
                    list.push((at, entry));
                    next = entry.next_partition;
                    continue;
                }
            };
            let link = list
                .last()
                .map_or("НАЧ_РАЗД".to_owned(), |(at, _)| format!("СЛЕД_РАЗД of {at}"));
            refuse!(
                Damaged,
                "the list of partitions of ПАКЕТЫ_МД {volume} is broken: {link} leads to {next}, {flaw}"
            );
        }
        Ok(list)
    }
}
