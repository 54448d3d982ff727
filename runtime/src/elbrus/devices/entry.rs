//! What the eight kinds of device entry have in common.

use crate::elbrus::Error;
use crate::elbrus::error::refuse;
use crate::elbrus::words::{DeviceEntry, DeviceType, DiskEntry, PhysicalAddress};

/// The fields of a device that a process can own. They are all zero while it is free.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Ownership {
    pub(super) process: u16,
    pub(super) logical_number: u16,
    pub(super) keep_on_failure: bool,
    pub(super) report_transient: bool,
    pub(super) busy: bool,
}

/// Matches the listed kinds of entry with one arm, which gives `Some`.
macro_rules! among {
    ($value:expr, $($kind:ident)|+ as $entry:ident => $body:expr) => {
        match $value {
            $(DeviceEntry::$kind($entry) => Some($body),)+
            _ => None,
        }
    };
}

macro_rules! ownable {
    ($value:expr, $entry:ident => $body:expr) => {
        among!($value, PrinterEntry | TapeEntry | TerminalWindowEntry | DisplayWindowEntry
            | VirtualDiskEntry as $entry => $body)
    };
}

/// A virtual terminal or display.
#[derive(Debug, Clone, Copy)]
pub(super) struct Window {
    pub(super) address: PhysicalAddress,
    pub(super) number: u8,
    pub(super) next: u16,
}

impl DeviceEntry {
    pub(super) fn kind(&self) -> Option<DeviceType> {
        Some(match self {
            Self::PrinterEntry(_) => DeviceType::Printer,
            Self::TapeEntry(_) => DeviceType::Tape,
            Self::TerminalEntry(_) => DeviceType::Terminal,
            Self::DisplayEntry(_) => DeviceType::Display,
            Self::DiskEntry(_) => DeviceType::Disk,
            Self::TerminalWindowEntry(_) => DeviceType::TerminalWindow,
            Self::DisplayWindowEntry(_) => DeviceType::DisplayWindow,
            Self::VirtualDiskEntry(_) => DeviceType::Partition,
            Self::Unknown(_) => return None,
        })
    }

    pub(super) fn ownership(&self) -> Option<Ownership> {
        ownable!(self, entry => Ownership {
            process: entry.process,
            logical_number: entry.logical_number,
            keep_on_failure: entry.keep_on_failure,
            report_transient: entry.report_transient,
            busy: entry.busy,
        })
    }

    pub(super) fn with_ownership(mut self, ownership: Ownership) -> Self {
        ownable!(&mut self, entry => {
            entry.process = ownership.process;
            entry.logical_number = ownership.logical_number;
            entry.keep_on_failure = ownership.keep_on_failure;
            entry.report_transient = ownership.report_transient;
            entry.busy = ownership.busy;
        });
        self
    }

    pub(super) fn blocked_mut(&mut self) -> Option<&mut bool> {
        among!(self, PrinterEntry | TapeEntry | TerminalEntry | DisplayEntry | DiskEntry
            | TerminalWindowEntry | DisplayWindowEntry | VirtualDiskEntry
            as entry => &mut entry.blocked)
    }

    pub(super) fn is_blocked(mut self) -> bool {
        self.blocked_mut().is_some_and(|blocked| *blocked)
    }

    pub(super) fn class(&self) -> Option<u64> {
        among!(self, PrinterEntry | TapeEntry as entry => entry.class.into())
            .or(among!(self, TerminalEntry | DisplayEntry as entry => entry.class.value().into()))
    }

    /// The addresses of a real device. A disk has one on each channel of `ШК_КАН`.
    pub(super) fn addresses(&self) -> Vec<PhysicalAddress> {
        if let Self::DiskEntry(disk) = self {
            return disk.addresses().collect();
        }
        Vec::from_iter(among!(self, PrinterEntry | TapeEntry | TerminalEntry | DisplayEntry
            as entry => entry.address))
    }

    pub(super) fn current_window(&self) -> Option<u16> {
        among!(self, TerminalEntry | DisplayEntry as entry => entry.current_window)
    }

    pub(super) fn with_current_window(mut self, window: u16) -> Self {
        among!(&mut self, TerminalEntry | DisplayEntry as entry => entry.current_window = window);
        self
    }

    pub(super) fn window(&self) -> Option<Window> {
        among!(self, TerminalWindowEntry | DisplayWindowEntry as entry => {
            Window { address: entry.address, number: entry.window, next: entry.next_window }
        })
    }

    pub(super) fn with_window(mut self, window: Window) -> Self {
        among!(&mut self, TerminalWindowEntry | DisplayWindowEntry as entry => {
            entry.address = window.address;
            entry.window = window.number;
            entry.next_window = window.next;
        });
        self
    }
}

impl DiskEntry {
    pub(super) fn addresses(self) -> impl Iterator<Item = PhysicalAddress> {
        let channels = (0..).zip(self.controllers).zip(self.channels).filter(|&(_, wired)| wired);
        channels.map(move |((channel, controller), _)| PhysicalAddress {
            channel,
            controller,
            unit: self.unit,
            ..PhysicalAddress::default()
        })
    }

    pub(super) fn excludes(self, address: PhysicalAddress) -> bool {
        self.excluded_channels.get(usize::from(address.channel)) == Some(&true)
    }
}

impl DeviceType {
    /// The name of this device type in messages and scenarios.
    pub(in crate::elbrus) fn noun(self) -> &'static str {
        match self {
            Self::TerminalWindow => "terminal-window",
            Self::DisplayWindow => "display-window",
            Self::Tape => "tape",
            Self::Printer => "printer",
            Self::Partition => "partition",
            Self::Terminal => "terminal",
            Self::Display => "display",
            Self::Disk => "disk",
            Self::Unknown(_) => "unknown device",
        }
    }

    pub(in crate::elbrus) fn called(noun: &str) -> Result<Self, Error> {
        let all = || Self::ALL.iter().copied();
        let Some(kind) = all().find(|kind| crate::name::matches(noun, kind.noun())) else {
            let nouns: Vec<_> = all().map(Self::noun).collect();
            refuse!(Invalid, "unknown type of device `{noun}`; use one of {}", nouns.join(", "));
        };
        Ok(kind)
    }

    /// The type of the real device behind it.
    pub(super) fn real(self) -> Self {
        match self {
            Self::TerminalWindow => Self::Terminal,
            Self::DisplayWindow => Self::Display,
            Self::Partition => Self::Disk,
            real => real,
        }
    }
}
