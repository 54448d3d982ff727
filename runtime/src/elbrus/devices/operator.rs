//! The operator's commands: blocking devices, and choosing the working variant of a partition.

use super::Supervisor;
use crate::elbrus::Error;
use crate::elbrus::error::refuse;
use crate::elbrus::name::Name;
use crate::elbrus::words::{DeviceEntry, PackEntry, PartitionEntry};

impl Supervisor {
    /// Sets or clears ЗАПРЕТ of a real or virtual device. Its owner keeps it.
    ///
    /// # Errors
    ///
    /// There is no such device.
    pub fn block_device(&mut self, system_number: u16, blocked: bool) -> Result<(), Error> {
        let mut entry = self.tables.known(system_number)?;
        if let Some(flag) = entry.blocked_mut() {
            *flag = blocked;
        }
        self.tables.set_device(system_number, Some(&entry))
    }

    /// Sets or clears a channel, 0 to 3, in `ШК_ИСК` of a disk.
    ///
    /// # Errors
    ///
    /// There is no such disk, or it is not on that channel.
    pub fn block_channel(&mut self, drive: u16, channel: u8, blocked: bool) -> Result<(), Error> {
        let mut disk = self.tables.disk(drive)?;
        if disk.addresses().all(|address| address.channel != channel) {
            refuse!(NotFound, "{} is not on channel {channel}", self.tables.title(drive));
        }
        disk.excluded_channels[usize::from(channel)] = blocked;
        self.tables.set_device(drive, Some(&DeviceEntry::DiskEntry(disk)))
    }

    /// Sets or clears ЗАПРЕТ of a pack.
    ///
    /// # Errors
    ///
    /// The tables have no pack of that name.
    pub fn block_pack(&mut self, name: &str, blocked: bool) -> Result<(), Error> {
        let wanted = Name::parse(name)?;
        let Some((index, pack)) = self.tables.packs().find(|(_, x)| wanted == x.name.into()) else {
            refuse!(NotFound, "the tables have no pack named {name}");
        };
        self.tables.set_pack(index, Some(&PackEntry { blocked, ..pack }))
    }

    /// Sets or clears ЗАПРЕТ of a partition. Variant 0 is the working one.
    ///
    /// # Errors
    ///
    /// The partition is not on any unblocked pack.
    pub fn block_partition(&mut self, name: &str, variant: u8, blocked: bool) -> Result<(), Error> {
        let (index, entry) = self.tables.named(name, variant)?;
        self.tables.set_partition(index, Some(&PartitionEntry { blocked, ..entry }))
    }

    /// Makes a variant the working one of its name. Processes keep the variants that they have.
    ///
    /// # Errors
    ///
    /// The variant is not on any unblocked pack.
    pub fn set_working(&mut self, name: &str, variant: u8) -> Result<(), Error> {
        let (chosen, PartitionEntry { name, .. }) = self.tables.named(name, variant)?;
        let same = |(_, entry): &(u16, PartitionEntry)| Name::from(entry.name) == name.into();
        let variants: Vec<_> = self.tables.partitions().filter(same).collect();
        variants.into_iter().try_for_each(|(index, entry)| {
            let working = index == chosen;
            self.tables.set_partition(index, Some(&PartitionEntry { working, ..entry }))
        })
    }
}
