//! Binding partitions to processes.

use super::entry::Ownership;
use super::{Logical, Supervisor, Tables};
use crate::elbrus::Error;
use crate::elbrus::error::refuse;
use crate::elbrus::name::Name;
use crate::elbrus::words::{DeviceEntry, DeviceType, PartitionEntry, VirtualDiskEntry};

/// Which partition a process asks for, and how it will use it.
#[derive(Debug, Clone)]
#[must_use]
pub struct Attachment {
    name: String,
    variant: u8,
    exclusive: bool,
    flags: VirtualDiskEntry,
}

impl Attachment {
    /// Asks for shared use of the working variant of a name.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), variant: 0, exclusive: false, flags: VirtualDiskEntry::default() }
    }

    /// Asks for this variant. 0 means the working one.
    pub fn variant(self, variant: u8) -> Self {
        Self { variant, ..self }
    }

    /// МОНОПОЛ: nobody else may attach the partition.
    pub fn exclusive(self, exclusive: bool) -> Self {
        Self { exclusive, ..self }
    }

    /// `НЕТ_ЗАП`: writing is refused.
    pub fn write_ban(mut self, write_ban: bool) -> Self {
        self.flags.write_ban = write_ban;
        self
    }

    /// `НЕТ_КЧТ`: what is written is not read back to check it.
    pub fn skip_read_back(mut self, skip_read_back: bool) -> Self {
        self.flags.skip_read_back = skip_read_back;
        self
    }

    /// `ПОВ_ОТК`: when the drive fails, the order is kept until the operator decides.
    pub fn keep_on_failure(mut self, keep_on_failure: bool) -> Self {
        self.flags.keep_on_failure = keep_on_failure;
        self
    }

    /// `ОТВ_СБОЙ`: a transient fault is answered to the process instead of being retried.
    pub fn report_transient(mut self, report_transient: bool) -> Self {
        self.flags.report_transient = report_transient;
        self
    }
}

impl Supervisor {
    /// Gives a process a partition, and returns the system number of its new entry in ТВУС.
    ///
    /// # Errors
    ///
    /// The partition is not on any unblocked pack, it is blocked or busy, the logical number is in
    /// use, or ТВУС is full.
    pub fn attach(&mut self, logical: Logical, asked: &Attachment) -> Result<u16, Error> {
        if logical.device_type != DeviceType::Partition {
            refuse!(
                Invalid,
                "only a partition can be attached, not a {}",
                logical.device_type.noun()
            );
        }
        let Ownership { process, logical_number, .. } = self.new_ownership(logical)?;
        self.tables.change(|tables| {
            let (partition, mut entry) = tables.named(&asked.name, asked.variant)?;
            let name = &asked.name;
            if entry.blocked {
                refuse!(Unavailable, "the operator has blocked {name}");
            }
            if entry.exclusive {
                refuse!(Busy, "{name} is held for exclusive use");
            }
            if asked.exclusive && entry.attached != 0 {
                refuse!(Busy, "{name} is in use: its СЧЕТЧИК is {}", entry.attached);
            }
            let number = tables.free_virtual()?;
            let disk = VirtualDiskEntry { process, logical_number, partition, ..asked.flags };
            tables.set_device(number, Some(&DeviceEntry::VirtualDiskEntry(disk)))?;
            (entry.attached, entry.exclusive) = (entry.attached + 1, asked.exclusive);
            tables.set_partition(partition, Some(&entry))?;
            let mut pack = tables.known_pack(entry.volume)?;
            pack.attached += u32::from(entry.attached == 1);
            tables.set_pack(entry.volume, Some(&pack))?;
            Ok(number)
        })
    }
}

impl Tables {
    /// Finds a partition on the packs that are not blocked. Variant 0 is the working one.
    pub(super) fn named(&self, name: &str, variant: u8) -> Result<(u16, PartitionEntry), Error> {
        let wanted = Name::parse(name)?;
        let found = self.partitions().find(|(_, entry)| {
            wanted == entry.name.into()
                && (if variant == 0 { entry.working } else { entry.variant == variant })
                && self.pack(entry.volume).is_some_and(|pack| !pack.blocked)
        });
        match (found, variant) {
            (Some(found), _) => Ok(found),
            (None, 0) => refuse!(NotFound, "no available pack has a working variant of {name}"),
            (None, _) => refuse!(NotFound, "no available pack has variant {variant} of {name}"),
        }
    }

    pub(super) fn known_partition(&self, index: u16) -> Result<PartitionEntry, Error> {
        let Some(entry) = self.partition(index) else {
            refuse!(NotFound, "РАЗДЕЛЫ_МД {index} is free")
        };
        Ok(entry)
    }

    pub(super) fn detach(&mut self, number: u16, partition: u16) -> Result<(), Error> {
        let mut entry = self.known_partition(partition)?;
        let mut pack = self.known_pack(entry.volume)?;
        entry.attached -= 1;
        if entry.attached == 0 {
            entry.exclusive = false;
            pack.attached -= 1;
        }
        self.set_device(number, None)?;
        self.set_partition(partition, Some(&entry))?;
        self.set_pack(entry.volume, Some(&pack))?;
        self.forget_if_idle(entry.volume)
    }
}
