//! The four ways to name a device (sections 1.2 to 1.4).

use std::collections::HashMap;
use std::fmt;

use super::entry::Ownership;
use super::tables::address_number;
use super::{Supervisor, Table, Tables};
use crate::elbrus::error::refuse;
use crate::elbrus::words::{DeviceEntry, DeviceType, DiskEntry, PhysicalAddress, TapeEntry};
use crate::elbrus::{Error, ErrorKind};

/// A device as a process knows it: by its type, and its own number for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Logical {
    /// The process, from 1.
    pub process: u16,
    /// A printer, a tape, a window or a partition.
    pub device_type: DeviceType,
    /// The process's number for it. With the process's shift for the type, it makes `ЛОГ_НОМ`.
    pub number: u16,
}

impl Logical {
    /// The device that a process calls by this type and number.
    pub fn new(process: u16, device_type: DeviceType, number: u16) -> Self {
        Self { process, device_type, number }
    }
}

impl fmt::Display for Logical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} of process {}", self.device_type.noun(), self.number, self.process)
    }
}

/// The offset that each process adds to its device numbers of each type. These are not in the
/// tables: section 1.4 puts them in the memory of the process.
#[derive(Debug, Clone, Default)]
pub(super) struct Shifts(HashMap<(u16, DeviceType), u16>);

impl Shifts {
    pub(super) fn set(&mut self, process: u16, kind: DeviceType, shift: u16) -> Result<(), Error> {
        Self::default().ownership(Logical::new(process, kind, shift))?;
        self.0.insert((process, kind), shift);
        Ok(())
    }

    /// `N_ПРОЦ` and `ЛОГ_НОМ`, if they fit their fields.
    pub(super) fn ownership(&self, logical: Logical) -> Result<Ownership, Error> {
        let Logical { process, device_type, number } = logical;
        if process == 0 {
            refuse!(Invalid, "processes count from 1; N_ПРОЦ = 0 marks a free device");
        }
        let shift = self.0.get(&(process, device_type)).copied().unwrap_or(0);
        let logical_number = number.saturating_add(shift);
        // Every entry that a process can own has these two fields from one group of the spec.
        let (processes, numbers) =
            (TapeEntry::PROCESS.largest(), TapeEntry::LOGICAL_NUMBER.largest());
        if let Some(most) = processes.filter(|&most| u64::from(process) > most) {
            refuse!(Invalid, "there is no process {process}: N_ПРОЦ holds at most {most}");
        }
        if let Some(most) = numbers.filter(|&most| u64::from(logical_number) > most) {
            let sum = u32::from(number) + u32::from(shift);
            refuse!(Invalid, "{logical} would have ЛОГ_НОМ {sum}, which holds at most {most}");
        }
        Ok(Ownership { process, logical_number, ..Ownership::default() })
    }
}

impl Tables {
    /// The system number of the device at a physical address, from `ТАБ_СИС_N`.
    ///
    /// # Errors
    ///
    /// No device is there, or it is a disk for which the operator has excluded that channel.
    pub fn by_address(&self, address: PhysicalAddress) -> Result<u16, Error> {
        let index = address_number(address)?;
        let number = self.number_at(index);
        match self.device(number) {
            None => refuse!(NotFound, "no device has the address {index:03X}"),
            Some(DeviceEntry::DiskEntry(disk)) if disk.excludes(address) => {
                let (disk, channel) = (self.title(number), address.channel);
                refuse!(Unavailable, "the operator has excluded channel С{channel} for {disk}")
            }
            Some(_) => Ok(number),
        }
    }

    /// The system number of a real device, from its number within its type, which starts at 1.
    ///
    /// # Errors
    ///
    /// The machine has no such device.
    pub fn by_type(&self, device_type: DeviceType, number: u16) -> Result<u16, Error> {
        let found = number.checked_sub(1).and_then(|n| self.of_type(device_type).nth(n.into()));
        let Some((system_number, _)) = found else {
            let (noun, count) = (device_type.noun(), self.of_type(device_type).count());
            refuse!(
                NotFound,
                "there is no {noun} {number}; ТУС has {count} of that type, numbered from 1"
            );
        };
        Ok(system_number)
    }

    /// The address through which a disk is currently reached. It uses the first channel that is in
    /// `ШК_КАН` and not in `ШК_ИСК`, and that channel's controller in `УУ_НМД`.
    ///
    /// # Errors
    ///
    /// The device is not a disk, or no channel is left.
    pub fn route(&self, drive: u16) -> Result<PhysicalAddress, Error> {
        let disk = self.disk(drive)?;
        match disk.addresses().find(|&address| !disk.excludes(address)) {
            Some(address) => Ok(address),
            None => refuse!(Unavailable, "every channel to {} is excluded", self.title(drive)),
        }
    }

    pub(super) fn of_type(&self, kind: DeviceType) -> impl Iterator<Item = (u16, DeviceEntry)> {
        let real = self.devices().take_while(|&(number, _)| self.place(number).0 == Table::Devices);
        real.filter(move |(_, entry)| entry.kind() == Some(kind))
    }

    pub(super) fn owned_as(&self, wanted: Ownership) -> Option<(u16, DeviceEntry)> {
        let key = |ownership: Ownership| (ownership.process, ownership.logical_number);
        self.devices().find(|(_, entry)| entry.ownership().map(key) == Some(key(wanted)))
    }

    pub(in crate::elbrus) fn known(&self, number: u16) -> Result<DeviceEntry, Error> {
        let unknown = format_args!("no device has the system number {number}");
        self.device(number).ok_or_else(|| Error::new(ErrorKind::NotFound, unknown))
    }

    pub(super) fn of_kind(&self, number: u16, kind: DeviceType) -> Result<DeviceEntry, Error> {
        match self.known(number)? {
            entry if entry.kind() == Some(kind) => Ok(entry),
            _ => refuse!(NotFound, "{} is not a {}", self.title(number), kind.noun()),
        }
    }

    pub(super) fn disk(&self, number: u16) -> Result<DiskEntry, Error> {
        match self.known(number)? {
            DeviceEntry::DiskEntry(disk) => Ok(disk),
            _ => refuse!(NotFound, "{} is not a disk", self.title(number)),
        }
    }

    pub(super) fn require_unblocked(&self, number: u16) -> Result<(), Error> {
        if self.known(number)?.is_blocked() {
            refuse!(Unavailable, "the operator has blocked {}", self.title(number));
        }
        Ok(())
    }

    /// Names a real device by its type and its number within it, and others by system number.
    pub(in crate::elbrus) fn title(&self, number: u16) -> String {
        let kind = self.device(number).and_then(|entry| entry.kind());
        let within = |kind| Some((kind, self.of_type(kind).position(|(n, _)| n == number)?));
        match kind.and_then(within) {
            Some((kind, index)) => format!("{} {}", kind.noun(), index + 1),
            None => format!("device {number}"),
        }
    }
}

impl Supervisor {
    /// The system number of the device that a process has under a logical number.
    ///
    /// # Errors
    ///
    /// No device of that type has that `N_ПРОЦ` and `ЛОГ_НОМ`, or they do not fit their fields.
    pub fn by_logical(&self, logical: Logical) -> Result<u16, Error> {
        self.owned(logical).map(|(number, _)| number)
    }

    pub(super) fn owned(&self, logical: Logical) -> Result<(u16, DeviceEntry), Error> {
        match self.tables.owned_as(self.shifts.ownership(logical)?) {
            Some(found @ (_, entry)) if entry.kind() == Some(logical.device_type) => Ok(found),
            _ => refuse!(NotFound, "there is no {logical}"),
        }
    }

    /// Sets what a process adds to its numbers for one type of device. It starts as 0.
    ///
    /// # Errors
    ///
    /// The process or the shift does not fit its field.
    pub fn set_shift(
        &mut self,
        process: u16,
        device_type: DeviceType,
        shift: u16,
    ) -> Result<(), Error> {
        self.shifts.set(process, device_type, shift)
    }
}
