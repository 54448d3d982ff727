//! Checks the tables against the requirements of sections 1 to 5.

use std::collections::{HashMap, HashSet};

use super::entry::Ownership;
use super::tables::address_number;
use super::{Table, Tables};
use crate::elbrus::Problem;
use crate::elbrus::disk::BLOCK_LENGTH_LOG2;
use crate::elbrus::name::Name;
use crate::elbrus::words::{DeviceEntry, DeviceType};

impl Tables {
    /// Lists every broken invariant. No link is followed twice, so the check terminates on any
    /// input.
    pub fn check(&self) -> Vec<Problem> {
        let rules = [
            Self::free_entries_are_zero,
            Self::types_are_in_place,
            Self::addresses_agree,
            Self::owners_are_distinct,
            Self::windows_form_rings,
            Self::drives_and_packs_agree,
            Self::partitions_form_lists,
            Self::counters_agree,
        ];
        let apply = |rule: fn(&Self, &mut Vec<String>)| {
            let mut flaws = Vec::new();
            rule(self, &mut flaws);
            Problem::truncate(flaws.into_iter().map(Problem::damage))
        };
        rules.into_iter().flat_map(apply).collect()
    }

    fn cite(&self, number: u16) -> String {
        format!("{} {number}", self.place(number).0)
    }

    fn free_entries_are_zero(&self, flaws: &mut Vec<String>) {
        for table in [Table::Devices, Table::Packs, Table::Partitions] {
            for index in 0..self.len(table) {
                let mut words = self.entry_words(table, index).peekable();
                let free = index == 0 || words.peek() == Some(&0);
                if free && words.any(|word| word != 0) {
                    flaws.push(format!("{table} {index} is not in use, but is not all zeros"));
                }
            }
        }
    }

    fn types_are_in_place(&self, flaws: &mut Vec<String>) {
        let mut runs: Vec<DeviceType> = Vec::new();
        for number in self.system_numbers() {
            let real = self.place(number).0 == Table::Devices;
            let flaw = match self.device(number).map(|entry| entry.kind()) {
                None if real => "is empty".to_owned(),
                Some(None) => "has an unknown ТИП_ВУ".to_owned(),
                Some(Some(kind)) if real != (kind.real() == kind) => {
                    format!("is a {}, which belongs in the other table", kind.noun())
                }
                Some(Some(kind)) if real && runs.last() != Some(&kind) => {
                    let apart = runs.contains(&kind);
                    runs.retain(|&earlier| earlier != kind);
                    runs.push(kind);
                    if !apart {
                        continue;
                    }
                    format!("is a {}, but is not next to the others", kind.noun())
                }
                _ => continue,
            };
            flaws.push(format!("{} {flaw}", self.cite(number)));
        }
    }

    fn addresses_agree(&self, flaws: &mut Vec<String>) {
        let mut claimed = HashSet::new();
        for (number, entry) in self.devices() {
            for address in entry.addresses().into_iter().flat_map(address_number) {
                claimed.insert(address);
                let (own, listed) = (self.cite(number), self.number_at(address));
                if listed != number {
                    flaws.push(format!(
                        "{own} has the address {address:03X}, for which ТАБ_СИС_N has {listed}"
                    ));
                }
            }
        }
        for address in self.listed_addresses().filter(|address| !claimed.contains(address)) {
            let number = self.number_at(address);
            flaws.push(format!(
                "ТАБ_СИС_N has {number} for the address {address:03X}, which no device has"
            ));
        }
    }

    fn owners_are_distinct(&self, flaws: &mut Vec<String>) {
        let mut owned = HashMap::new();
        for (number, entry) in self.devices() {
            let Some(Ownership { process, logical_number, busy, .. }) = entry.ownership() else {
                continue;
            };
            let own = self.cite(number);
            if process == 0 {
                if busy || self.place(number).0 == Table::VirtualDevices {
                    flaws.push(format!("{own} is in use, but its N_ПРОЦ is 0"));
                }
            } else if let Some(other) = owned.insert((process, logical_number), number) {
                let other = self.cite(other);
                flaws.push(format!(
                    "{other} and {own} both have ЛОГ_НОМ {logical_number} in process {process}"
                ));
            }
            if let DeviceEntry::VirtualDiskEntry(disk) = entry
                && busy != (disk.orders > 0)
            {
                flaws.push(format!(
                    "{own} has Ч_ЗАКАЗОВ {}, but В_РАБОТЕ {}",
                    disk.orders,
                    u8::from(busy)
                ));
            }
        }
    }

    fn windows_form_rings(&self, flaws: &mut Vec<String>) {
        let (mut linked, mut broken) = (HashSet::new(), HashSet::new());
        for (terminal, _) in self.devices().filter(|(_, entry)| entry.current_window().is_some()) {
            match self.ring(terminal) {
                Ok(ring) => linked.extend(ring.into_iter().map(|(number, _)| number)),
                Err(error) => {
                    broken.insert(terminal);
                    flaws.push(error.to_string());
                }
            }
        }
        for (number, entry) in self.devices().filter(|(number, _)| !linked.contains(number)) {
            let Some(window) = entry.window() else { continue };
            if !self.terminal_of(window).is_ok_and(|terminal| broken.contains(&terminal)) {
                flaws.push(format!(
                    "{} is a window, but is in no terminal's ring",
                    self.cite(number)
                ));
            }
        }
    }

    fn drives_and_packs_agree(&self, flaws: &mut Vec<String>) {
        let (drives, room) = (self.of_type(DeviceType::Disk).count(), self.len(Table::Packs) - 1);
        if drives != room {
            flaws.push(format!(
                "ПАКЕТЫ_МД has room for {room} packs, but there are {drives} drives"
            ));
        }
        for (drive, entry) in self.devices() {
            if let DeviceEntry::DiskEntry(disk) = entry
                && disk.volume != 0
                && self.pack(disk.volume).is_none_or(|pack| pack.drive != drive)
            {
                let (own, volume) = (self.cite(drive), disk.volume);
                flaws.push(format!("{own} has N_ТОМА {volume}, but that pack is not on it"));
            }
        }
        let mut names = HashSet::new();
        for (index, pack) in self.packs() {
            let mut flaw = |flaw: String| flaws.push(format!("ПАКЕТЫ_МД {index} {flaw}"));
            let drive = self.device(pack.drive);
            let is_on_drive =
                matches!(drive, Some(DeviceEntry::DiskEntry(disk)) if disk.volume == index);
            if pack.drive != 0 && !is_on_drive {
                flaw(format!("has СИС_НОМ {}, which is not a drive that holds it", pack.drive));
            }
            if pack.block_length_log2 != BLOCK_LENGTH_LOG2 {
                flaw(format!("has ДЛ_БЛОКА {}, not {BLOCK_LENGTH_LOG2}", pack.block_length_log2));
            }
            if !names.insert(Name::from(pack.name)) {
                flaw(format!("has the name {} of an earlier pack", Name::from(pack.name)));
            }
        }
    }

    fn partitions_form_lists(&self, flaws: &mut Vec<String>) {
        let (mut listed, mut broken) = (HashSet::new(), HashSet::new());
        for (volume, _) in self.packs() {
            match self.list(volume) {
                Ok(list) => listed.extend(list.into_iter().map(|(index, _)| index)),
                Err(error) => {
                    broken.insert(volume);
                    flaws.push(error.to_string());
                }
            }
        }
        let mut working = HashSet::new();
        for (index, entry) in self.partitions() {
            let (name, volume) = (Name::from(entry.name), entry.volume);
            if !listed.contains(&index) && !broken.contains(&volume) {
                flaws.push(format!(
                    "РАЗДЕЛЫ_МД {index} has N_ТОМА {volume}, but is not in that pack's list"
                ));
            }
            if entry.working && !working.insert(name) {
                flaws.push(format!("РАЗДЕЛЫ_МД {index} is a second working variant of {name}"));
            }
        }
    }

    fn counters_agree(&self, flaws: &mut Vec<String>) {
        let (mut of_partition, mut of_pack) = (HashMap::new(), HashMap::new());
        for (number, entry) in self.devices() {
            let DeviceEntry::VirtualDiskEntry(disk) = entry else { continue };
            *of_partition.entry(disk.partition).or_insert(0) += 1;
            if self.partition(disk.partition).is_none() {
                let (own, index) = (self.cite(number), disk.partition);
                flaws.push(format!("{own} has N_РАЗДЕЛА {index}, which is not in use"));
            }
        }
        for (index, entry) in self.partitions() {
            let (counter, users) = (entry.attached, of_partition.get(&index).copied().unwrap_or(0));
            *of_pack.entry(entry.volume).or_insert(0) += u32::from(users > 0);
            if counter != users {
                flaws.push(format!(
                    "РАЗДЕЛЫ_МД {index} has СЧЕТЧИК {counter}, but ТВУС gives {users}"
                ));
            }
            if entry.exclusive && users != 1 {
                flaws.push(format!(
                    "РАЗДЕЛЫ_МД {index} has МОНОПОЛ, but {users} entries of ТВУС use it"
                ));
            }
        }
        for (index, pack) in self.packs() {
            let (counter, used) = (pack.attached, of_pack.get(&index).copied().unwrap_or(0));
            if counter != used {
                flaws.push(format!(
                    "ПАКЕТЫ_МД {index} has СЧЕТЧИК {counter}, but its partitions give {used}"
                ));
            }
        }
    }
}
