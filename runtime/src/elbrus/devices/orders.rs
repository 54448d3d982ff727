//! Orders: the busy flag, the answers, and what happens when a device fails.

use std::collections::VecDeque;

use super::entry::Ownership;
use super::{Logical, Supervisor};
use crate::elbrus::error::refuse;
use crate::elbrus::words::{DeviceEntry, DeviceType};
use crate::elbrus::{Error, ErrorKind};

/// How often an order is tried before transient faults count as a failure.
const ATTEMPTS: usize = 3;

/// What a process asks of a device.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Reads blocks of a partition.
    Read {
        /// The first block, counted from the partition's start.
        block: u32,
        /// How many.
        blocks: u32,
    },
    /// Writes blocks of a partition.
    Write {
        /// The first block, counted from the partition's start.
        block: u32,
        /// The bytes. Zeros fill the last block.
        data: Vec<u8>,
    },
    /// Reads the next block or mark of a tape.
    ReadTape,
    /// Writes a block on a tape.
    WriteTape(Vec<u8>),
    /// Writes a tape mark.
    WriteMark,
    /// Skips this many blocks of a tape, backward if negative.
    SpaceBlocks(i64),
    /// Skips this many tape marks, backward if negative.
    SpaceFiles(i64),
    /// Rewinds a tape.
    Rewind,
    /// Shows text on a printer or in a window.
    Print(String),
}

/// The result of a completed order.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// The order is complete, and returns no data.
    Done,
    /// The bytes that were read.
    Data(Vec<u8>),
    /// The tape met a mark.
    Mark,
    /// The tape met its load point or the end of what is recorded.
    End,
    /// The write went past the end-of-tape marker.
    EndOfTape,
}

impl ErrorKind {
    /// The code with which the supervisor answers a process, where its sources give one: 1 no such
    /// device or blocked, 2 busy, 4 outside the partition, 6 writing forbidden. Success is 0.
    pub fn answer(self) -> Option<u8> {
        match self {
            Self::NotFound | Self::Unavailable => Some(1),
            Self::Busy => Some(2),
            Self::Outside => Some(4),
            Self::WriteForbidden => Some(6),
            _ => None,
        }
    }
}

impl Order {
    fn suits(&self, kind: DeviceType) -> bool {
        match self {
            Self::Read { .. } | Self::Write { .. } => kind == DeviceType::Partition,
            Self::Print(_) => !matches!(kind, DeviceType::Partition | DeviceType::Tape),
            _ => kind == DeviceType::Tape,
        }
    }

    /// Whether the order transfers several blocks. The error code of such an order is stored in
    /// `КОД_ОТВ`.
    fn is_group(&self) -> bool {
        match self {
            Self::Read { blocks, .. } => *blocks > 1,
            Self::Write { data, .. } => data.len() > crate::elbrus::disk::BLOCK_LENGTH,
            _ => false,
        }
    }
}

impl Supervisor {
    /// Starts an order on an idle device and finishes it.
    ///
    /// # Errors
    ///
    /// As [`start`](Self::start) and [`finish`](Self::finish).
    pub fn perform(&mut self, logical: Logical, order: Order) -> Result<Reply, Error> {
        self.require_idle(self.by_logical(logical)?, logical)?;
        self.start(logical, order)?;
        self.finish(logical)
    }

    /// Accepts an order and sets `В_РАБОТЕ`. A partition queues its orders, and counts them in
    /// `Ч_ЗАКАЗОВ`; any other device takes one at a time.
    ///
    /// # Errors
    ///
    /// The process has no such device, it is blocked or busy, the order is for another type of
    /// device, or `Ч_ЗАКАЗОВ` is at its limit.
    pub fn start(&mut self, logical: Logical, order: Order) -> Result<(), Error> {
        let number = self.by_logical(logical)?;
        if !order.suits(logical.device_type) {
            refuse!(Invalid, "that is not an order for a {}", logical.device_type.noun());
        }
        self.tables.require_unblocked(number)?;
        if logical.device_type != DeviceType::Partition {
            self.require_idle(number, logical)?;
        }
        self.count_orders(number, self.orders.get(&number).map_or(0, VecDeque::len) + 1)?;
        self.orders.entry(number).or_default().push_back(order);
        self.note_transfers();
        Ok(())
    }

    /// Carries out the oldest order of a device, or tries a kept one again.
    ///
    /// Without `ОТВ_СБОЙ` a transient fault is retried, and the third in a row is a failure. With
    /// `ПОВ_ОТК` a failure, or a drive with nothing on it, gives [`ErrorKind::Held`] and the order
    /// stays. After any other result the order is gone.
    ///
    /// # Errors
    ///
    /// The device has no order; the device, or a pack, drive or channel that it needs, is blocked;
    /// the blocks lie outside the partition; writing is forbidden; or the device fails.
    pub fn finish(&mut self, logical: Logical) -> Result<Reply, Error> {
        let (number, entry) = self.owned(logical)?;
        let order = self.oldest(number, logical)?.clone();
        let ownership = entry.ownership().unwrap_or_default();
        let result = self.try_order(number, ownership, &order);
        let kind = result.as_ref().err().map(Error::kind);
        if kind == Some(ErrorKind::Held) {
            self.held.insert(number);
            self.note_transfers();
            return result;
        }
        if let (DeviceEntry::VirtualDiskEntry(mut disk), true) = (entry, order.is_group()) {
            disk.bad_answer = kind.and_then(ErrorKind::answer).unwrap_or(0);
            self.tables.set_device(number, Some(&DeviceEntry::VirtualDiskEntry(disk)))?;
        }
        self.cancel(logical).and(result)
    }

    /// Drops the oldest order of a device. The operator uses this to cancel an order that was kept
    /// after a failure.
    ///
    /// # Errors
    ///
    /// The process has no such device, or it has no order.
    pub fn cancel(&mut self, logical: Logical) -> Result<(), Error> {
        let number = self.by_logical(logical)?;
        self.oldest(number, logical)?;
        let orders = self.orders.entry(number).or_default();
        orders.pop_front();
        let left = orders.len();
        if left == 0 {
            self.orders.remove(&number);
        }
        self.held.remove(&number);
        self.count_orders(number, left)?;
        self.note_transfers();
        Ok(())
    }

    fn try_order(
        &mut self,
        number: u16,
        ownership: Ownership,
        order: &Order,
    ) -> Result<Reply, Error> {
        let held = |error: Error| {
            Error::new(ErrorKind::Held, format_args!("{error}; the order is kept for the operator"))
        };
        self.admit(number, order)?;
        let device = match self.loaded_device(number) {
            Err(error) if ownership.keep_on_failure => return Err(held(error)),
            device => device?,
        };
        self.require_reachable(device)?;
        let mut attempt = 1;
        let failure = loop {
            let error = match self.transfer(number, device, order) {
                Ok(reply) => return Ok(reply),
                Err(error) => error,
            };
            match error.kind() {
                ErrorKind::Transient if ownership.report_transient => return Err(error),
                ErrorKind::Transient if attempt < ATTEMPTS => attempt += 1,
                ErrorKind::Transient => {
                    break Error::new(ErrorKind::Failed, format_args!("{error}, {ATTEMPTS} times"));
                }
                ErrorKind::Failed => break error,
                _ => return Err(error),
            }
        };
        Err(if ownership.keep_on_failure { held(failure) } else { failure })
    }

    fn oldest(&self, number: u16, logical: Logical) -> Result<&Order, Error> {
        match self.orders.get(&number).and_then(VecDeque::front) {
            Some(order) => Ok(order),
            None => refuse!(Invalid, "{logical} has no order"),
        }
    }

    pub(super) fn require_idle(&self, number: u16, logical: Logical) -> Result<(), Error> {
        if self.orders.contains_key(&number) {
            refuse!(Busy, "{logical} is busy with an order");
        }
        Ok(())
    }

    pub(super) fn count_orders(&mut self, number: u16, orders: usize) -> Result<(), Error> {
        let mut entry = self.tables.known(number)?;
        if let DeviceEntry::VirtualDiskEntry(disk) = &mut entry {
            disk.orders = u8::try_from(orders).unwrap_or(u8::MAX);
        }
        let ownership = Ownership { busy: orders > 0, ..entry.ownership().unwrap_or_default() };
        self.tables.set_device(number, Some(&entry.with_ownership(ownership)))
    }

    /// Shows in each drive's `ИНФ_ДР` whether an order for it is running (`ОБМ_ДАН`) or kept (`ТРБ_А`).
    pub(super) fn note_transfers(&mut self) {
        let waiting: Vec<_> = (self.orders.keys())
            .filter_map(|&n| Some((self.loaded_device(n).ok()?, self.held.contains(&n))))
            .collect();
        for (drive, entry) in self.tables.of_type(DeviceType::Disk).collect::<Vec<_>>() {
            if let DeviceEntry::DiskEntry(mut disk) = entry {
                disk.set_awaits_interrupt(waiting.contains(&(drive, true)));
                disk.set_transferring(waiting.contains(&(drive, false)));
                self.tables
                    .set_device(drive, Some(&DeviceEntry::DiskEntry(disk)))
                    .expect("only flags have changed");
            }
        }
    }
}
