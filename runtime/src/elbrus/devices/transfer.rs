//! Carries out an order on the pack, tape or printer behind a process's device.

use super::{Logical, Order, Reply, Supervisor};
use crate::elbrus::disk::{self, BLOCK_LENGTH, Pack};
use crate::elbrus::error::refuse;
use crate::elbrus::name::Name;
use crate::elbrus::words::{DeviceEntry, PartitionEntry};
use crate::elbrus::{Error, ErrorKind};
use crate::tape::drive::{self, Drive, ObjectKind, Spaced, Stop};

/// A fault to inject into a real device.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The device fails until [`Supervisor::mend`] is called.
    Failure,
    /// Its next attempt at an order fails, and does nothing.
    Transient,
    /// A fault of the pack on a disk drive.
    Pack(disk::Fault),
}

#[derive(Debug, Default)]
pub(super) struct Faults {
    failed: bool,
    transients: u32,
}

impl Supervisor {
    /// Injects a fault into a real device.
    ///
    /// # Errors
    ///
    /// There is no such real device, or the fault is for a pack and it has none.
    pub fn inject(&mut self, device: u16, fault: Fault) -> Result<(), Error> {
        if self.tables.known(device)?.addresses().is_empty() {
            refuse!(Invalid, "{} is not a real device", self.tables.title(device));
        }
        let faults = self.faults.entry(device).or_default();
        match fault {
            Fault::Failure => faults.failed = true,
            Fault::Transient => faults.transients = faults.transients.saturating_add(1),
            Fault::Pack(fault) => self.pack_on(device)?.inject(fault),
        }
        Ok(())
    }

    /// Removes the faults of a device, and of the pack on it.
    pub fn mend(&mut self, device: u16) {
        self.faults.remove(&device);
        if let Some(pack) = self.packs.get_mut(&device) {
            pack.mend();
        }
    }

    /// Returns and clears the text that a real printer, terminal or display has shown.
    pub fn take_printed(&mut self, device: u16) -> String {
        self.printed.remove(&device).unwrap_or_default()
    }

    /// The entry of `РАЗДЕЛЫ_МД` behind a process's partition.
    pub(in crate::elbrus) fn partition(&self, logical: Logical) -> Result<PartitionEntry, Error> {
        match self.owned(logical)? {
            (_, DeviceEntry::VirtualDiskEntry(disk)) => self.tables.known_partition(disk.partition),
            _ => refuse!(Invalid, "{logical} is not a partition"),
        }
    }

    /// Runs the checks of an order that need only the tables, not the device.
    pub(super) fn admit(&self, number: u16, order: &Order) -> Result<(), Error> {
        self.tables.require_unblocked(number)?;
        let DeviceEntry::VirtualDiskEntry(disk) = self.tables.known(number)? else { return Ok(()) };
        let partition = self.tables.known_partition(disk.partition)?;
        let (name, pack) = (Name::from(partition.name), self.tables.known_pack(partition.volume)?);
        if pack.blocked {
            refuse!(Unavailable, "the operator has blocked pack {}", Name::from(pack.name));
        }
        if partition.blocked {
            refuse!(Unavailable, "the operator has blocked {name}");
        }
        let (first, count) = match order {
            Order::Write { .. } if disk.write_ban => {
                refuse!(WriteForbidden, "{name} is attached with НЕТ_ЗАП")
            }
            Order::Write { block, data } => (*block, data.len().div_ceil(BLOCK_LENGTH) as u64),
            Order::Read { block, blocks } => (*block, u64::from(*blocks)),
            _ => return Ok(()),
        };
        let (last, blocks) = (u64::from(first) + count.saturating_sub(1), partition.blocks);
        if last >= blocks.into() {
            refuse!(Outside, "{name} has {blocks} blocks, and block {last} lies outside it");
        }
        Ok(())
    }

    /// The system number of the real device that serves device `number`. It fails if the pack or
    /// tape is not mounted.
    pub(super) fn loaded_device(&self, number: u16) -> Result<u16, Error> {
        match self.tables.known(number)? {
            DeviceEntry::VirtualDiskEntry(disk) => {
                let volume = self.tables.known_partition(disk.partition)?.volume;
                let pack = self.tables.known_pack(volume)?;
                if !self.packs.contains_key(&pack.drive) {
                    refuse!(Unavailable, "pack {} is offline", Name::from(pack.name));
                }
                Ok(pack.drive)
            }
            DeviceEntry::TapeEntry(_) if !self.tapes.contains_key(&number) => {
                Err(self.tables.no_medium(number))
            }
            entry => entry.window().map_or(Ok(number), |window| self.tables.terminal_of(window)),
        }
    }

    pub(super) fn require_reachable(&self, device: u16) -> Result<(), Error> {
        self.tables.require_unblocked(device)?;
        if self.packs.contains_key(&device) {
            self.tables.route(device)?;
        }
        Ok(())
    }

    fn require_working(&mut self, device: u16) -> Result<(), Error> {
        match self.faults.get_mut(&device) {
            Some(Faults { failed: true, .. }) => {
                refuse!(Failed, "{} has failed", self.tables.title(device))
            }
            Some(Faults { transients: left @ 1.., .. }) => {
                *left -= 1;
                refuse!(Transient, "{} had a transient fault", self.tables.title(device))
            }
            _ => Ok(()),
        }
    }

    /// One attempt at an order, on the real device.
    pub(super) fn transfer(
        &mut self,
        number: u16,
        device: u16,
        order: &Order,
    ) -> Result<Reply, Error> {
        self.require_working(device)?;
        match (self.tables.known(number)?, order) {
            (DeviceEntry::VirtualDiskEntry(disk), _) => {
                let entry = self.tables.known_partition(disk.partition)?;
                on_pack(self.pack_on(device)?, &entry, order, !disk.skip_read_back)
            }
            (DeviceEntry::TapeEntry(unit), _) => {
                let tape =
                    self.tapes.get_mut(&device).ok_or_else(|| self.tables.no_medium(device))?;
                on_tape(tape, order, unit.keep_on_failure)
            }
            (_, Order::Print(text)) => {
                self.printed.entry(device).or_default().push_str(text);
                Ok(Reply::Done)
            }
            _ => refuse!(Invalid, "{} can only print", self.tables.title(device)),
        }
    }

    fn pack_on(&mut self, drive: u16) -> Result<&mut Pack, Error> {
        self.packs.get_mut(&drive).ok_or_else(|| self.tables.no_medium(drive))
    }
}

fn on_pack(
    pack: &mut Pack,
    entry: &PartitionEntry,
    order: &Order,
    read_back: bool,
) -> Result<Reply, Error> {
    let partition = pack.partition(&Name::from(entry.name).to_string(), entry.variant)?;
    let mut read = Vec::new();
    match *order {
        Order::Read { block, blocks } => {
            pack.read(&partition, block, blocks, &mut read)?;
            Ok(Reply::Data(read))
        }
        Order::Write { block, ref data } => {
            pack.write(&partition, block, data.len() as u64, &data[..])?;
            if read_back {
                let blocks = u32::try_from(data.len().div_ceil(BLOCK_LENGTH)).unwrap_or(u32::MAX);
                pack.read(&partition, block, blocks, &mut read)?;
                if !read.starts_with(data) {
                    refuse!(Transient, "{} did not read back as it was written", partition.name);
                }
            }
            Ok(Reply::Done)
        }
        _ => refuse!(Invalid, "a partition can only be read and written"),
    }
}

/// Carries out an order on a tape. With `stay`, the head stays before an unreadable block, so that
/// the read can be retried.
fn on_tape(tape: &mut Drive, order: &Order, stay: bool) -> Result<Reply, Error> {
    let stopped = |spaced: Spaced| match spaced.stop {
        None => Reply::Done,
        Some(Stop::Mark) => Reply::Mark,
        Some(Stop::LoadPoint | Stop::End) => Reply::End,
    };
    let written = match *order {
        Order::WriteTape(ref data) => tape.write_block(data),
        Order::WriteMark => tape.write_mark(),
        Order::Rewind => return tape.rewind().map(|()| Reply::Done).map_err(of_drive),
        Order::SpaceBlocks(count) => {
            return tape.space_blocks(count).map(stopped).map_err(of_drive);
        }
        Order::SpaceFiles(count) => return tape.space_files(count).map(stopped).map_err(of_drive),
        Order::ReadTape => return read_tape(tape, stay),
        _ => refuse!(Invalid, "that is not an order for a tape"),
    };
    written.map_err(of_drive)?;
    Ok(if tape.past_end_of_tape() { Reply::EndOfTape } else { Reply::Done })
}

fn read_tape(tape: &mut Drive, stay: bool) -> Result<Reply, Error> {
    let before = tape.position();
    let fault = loop {
        match tape.read().map_err(of_drive)?.kind {
            ObjectKind::Block { fault: None, .. } => return Ok(Reply::Data(tape.block().to_vec())),
            ObjectKind::Block { fault: Some(fault), .. } | ObjectKind::Lost(fault) => break fault,
            ObjectKind::Mark => return Ok(Reply::Mark),
            ObjectKind::EndOfMedium | ObjectKind::End => return Ok(Reply::End),
            ObjectKind::Gap | ObjectKind::Private { .. } => {}
        }
    };
    if stay {
        tape.seek(before).map_err(of_drive)?;
    }
    refuse!(Failed, "{}: {fault}", tape.name().display())
}

fn of_drive(error: drive::Error) -> Error {
    let kind = match error {
        drive::Error::NoWriteRing { .. } => ErrorKind::WriteForbidden,
        drive::Error::WriteFailed { .. } => ErrorKind::Transient,
        drive::Error::TapeEnded { .. } => ErrorKind::Failed,
        drive::Error::Io { .. } => ErrorKind::Io,
        _ => ErrorKind::Invalid,
    };
    Error::new(kind, error)
}
