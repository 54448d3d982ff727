//! Assigns printers, tape units and terminals to processes, and releases any device.

use super::entry::Ownership;
use super::{Logical, Supervisor, Table, Tables};
use crate::elbrus::error::refuse;
use crate::elbrus::words::{DeviceEntry, DeviceType};
use crate::elbrus::{Error, ErrorKind};

/// Which printer, tape unit or terminal a process asks for. The default is any.
#[derive(Debug, Clone, Copy, Default)]
#[must_use]
pub struct Assignment {
    device: Option<u16>,
    class: Option<u8>,
    keep_on_failure: bool,
    report_transient: bool,
}

impl Assignment {
    /// Asks for the first device of the type that is free.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for the real device with this system number.
    pub fn device(self, system_number: u16) -> Self {
        Self { device: Some(system_number), ..self }
    }

    /// Asks for a device of this `КЛАСС_ВУ`.
    pub fn class(self, class: u8) -> Self {
        Self { class: Some(class), ..self }
    }

    /// `ПОВ_ОТК`: when the device fails, the order is kept until the operator decides.
    pub fn keep_on_failure(self, keep_on_failure: bool) -> Self {
        Self { keep_on_failure, ..self }
    }

    /// `ОТВ_СБОЙ`: a transient fault is answered to the process instead of being retried.
    pub fn report_transient(self, report_transient: bool) -> Self {
        Self { report_transient, ..self }
    }
}

impl Supervisor {
    /// Gives a process a printer, a tape unit, or a new window on a terminal or display. Returns
    /// the system number of what it now owns.
    ///
    /// # Errors
    ///
    /// No such device is there, each is blocked or busy, the logical number is in use, or ТВУС is
    /// full.
    pub fn assign(&mut self, logical: Logical, asked: Assignment) -> Result<u16, Error> {
        let Assignment { keep_on_failure, report_transient, .. } = asked;
        let kind = logical.device_type;
        let is_window = matches!(kind, DeviceType::TerminalWindow | DeviceType::DisplayWindow);
        if !is_window && !matches!(kind, DeviceType::Printer | DeviceType::Tape) {
            refuse!(
                Invalid,
                "a process can be assigned a printer, tape, terminal-window or display-window, not a {}",
                kind.noun()
            );
        }
        let ownership =
            Ownership { keep_on_failure, report_transient, ..self.new_ownership(logical)? };
        self.tables.change(|tables| {
            let (number, entry) = tables.choose(kind.real(), asked)?;
            if is_window {
                return tables.open_window(number, ownership);
            }
            tables.set_device(number, Some(&entry.with_ownership(ownership)))?;
            Ok(number)
        })
    }

    /// Takes a device, window or partition back from its process.
    ///
    /// # Errors
    ///
    /// The process has no such device, or it is busy with an order.
    pub fn release(&mut self, logical: Logical) -> Result<(), Error> {
        let (number, entry) = self.owned(logical)?;
        self.require_idle(number, logical)?;
        self.tables.change(|tables| match (entry, entry.window()) {
            (DeviceEntry::VirtualDiskEntry(disk), _) => tables.detach(number, disk.partition),
            (_, Some(window)) => tables.close_window(number, window),
            (_, None) => {
                tables.set_device(number, Some(&entry.with_ownership(Ownership::default())))
            }
        })
    }

    /// Computes `N_ПРОЦ` and `ЛОГ_НОМ` for a new device. The pair must not be in use (section 1.4).
    pub(super) fn new_ownership(&self, logical: Logical) -> Result<Ownership, Error> {
        let ownership = self.shifts.ownership(logical)?;
        if let Some((number, _)) = self.tables.owned_as(ownership) {
            let (own, other) = (ownership.logical_number, self.tables.title(number));
            refuse!(Busy, "{logical} would have ЛОГ_НОМ {own}, which {other} has");
        }
        Ok(ownership)
    }
}

impl Tables {
    fn choose(&self, kind: DeviceType, asked: Assignment) -> Result<(u16, DeviceEntry), Error> {
        if let Some(number) = asked.device {
            self.of_kind(number, kind)?;
        }
        let class = asked.class.map(|class| format!(" of class {class}")).unwrap_or_default();
        let mut refusal =
            Error::new(ErrorKind::NotFound, format!("there is no {}{class}", kind.noun()));
        for (number, entry) in self.of_type(kind) {
            let fits = asked.device.is_none_or(|device| device == number)
                && asked.class.is_none_or(|class| entry.class() == Some(class.into()));
            match fits.then(|| self.require_free(number, entry)) {
                Some(Ok(())) => return Ok((number, entry)),
                // Report "busy" in preference to "blocked", because the process can wait for a busy
                // device.
                Some(Err(error)) if refusal.kind() != ErrorKind::Busy => refusal = error,
                _ => {}
            }
        }
        Err(refusal)
    }

    fn require_free(&self, number: u16, entry: DeviceEntry) -> Result<(), Error> {
        self.require_unblocked(number)?;
        match entry.ownership() {
            Some(Ownership { process: 0, .. }) => Ok(()),
            Some(Ownership { process, .. }) => {
                refuse!(Busy, "process {process} has {}", self.title(number))
            }
            None => self.free_window(number).map(drop),
        }
    }

    /// The system number of a free entry of ТВУС.
    pub(super) fn free_virtual(&self) -> Result<u16, Error> {
        let free = |&n: &u16| self.place(n).0 == Table::VirtualDevices && self.device(n).is_none();
        match self.system_numbers().find(free) {
            Some(number) => Ok(number),
            None => refuse!(Full, "ТВУС is full with {} entries", self.len(Table::VirtualDevices)),
        }
    }
}
