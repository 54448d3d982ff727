//! The TOML description of a machine, and the tables that it gives.

use std::collections::BTreeMap;
use std::path::Path;
use std::str::FromStr;

use metka_spec::{Source, Spanned};
use serde::Deserialize;

use super::lookup::Shifts;
use super::tables::{MOST_ENTRIES, address_number, address_of};
use super::{Table, Tables};
use crate::elbrus::Error;
use crate::elbrus::channel::Channel;
use crate::elbrus::choice::Choice;
use crate::elbrus::error::refuse;
use crate::elbrus::words::{
    DeviceEntry, DeviceType, DiskEntry, DiskModel, DisplayEntry, DisplayModel, PrinterEntry,
    PrinterModel, TapeEntry, TerminalClass, TerminalEntry, TerminalModel,
};

const VIRTUAL_DEVICES: usize = 64;
const PARTITIONS: usize = 512;

/// A machine as it starts: its tables, and the shifts of its processes.
///
/// It is read from a TOML file with `format = 1` and a `[machine]` table, or parsed from such
/// text. ТУС gets the printers, tapes, terminals, displays and disks in that order.
#[derive(Debug, Clone)]
pub struct Machine {
    pub(super) tables: Tables,
    pub(super) shifts: Shifts,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "format")]
    _format: u32,
    machine: Spanned<Keys>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::elbrus) struct Keys {
    virtual_devices: Option<Spanned<usize>>,
    partitions: Option<Spanned<usize>>,
    printers: Vec<Spanned<Unit<Choice<PrinterModel>, u8>>>,
    tapes: Vec<Spanned<Unit<u8, u8>>>,
    terminals: Vec<Spanned<Unit<Choice<TerminalModel>, Choice<TerminalClass>>>>,
    displays: Vec<Spanned<Unit<Choice<DisplayModel>, Choice<TerminalClass>>>>,
    disks: Vec<Spanned<Disk>>,
    processes: Vec<Spanned<Process>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Unit<Model, Class> {
    address: u16,
    model: Option<Model>,
    class: Option<Class>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Disk {
    model: Choice<DiskModel>,
    unit: u8,
    controllers: BTreeMap<Channel, u8>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Process {
    number: u16,
    shifts: BTreeMap<String, u16>,
}

impl Machine {
    /// Reads a description from a file.
    ///
    /// # Errors
    ///
    /// The file cannot be read or has a mistake, whose line the error quotes.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::parse(&Source::read(path)?)
    }

    /// Its tables.
    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    fn parse(source: &Source) -> Result<Self, Error> {
        Self::build(&source.parse::<File>()?.machine, source)
    }

    pub(in crate::elbrus) fn build(
        machine: &Spanned<Keys>,
        source: &Source,
    ) -> Result<Self, Error> {
        let keys = machine.get_ref();
        let entries = keys.entries();
        let size = |key: &Option<Spanned<usize>>, default, most| match key {
            Some(key) if *key.get_ref() > most => {
                Err(source.error(key.span(), format!("the table can have at most {most} entries")))
            }
            key => Ok(key.as_ref().map_or(default, |key| *key.get_ref())),
        };
        let unnumbered = MOST_ENTRIES.saturating_sub(entries.len() + 1);
        let virtual_devices = size(&keys.virtual_devices, VIRTUAL_DEVICES, unnumbered)?;
        let partitions = size(&keys.partitions, PARTITIONS, MOST_ENTRIES - 1)?;
        let tables = Tables::from_words(|table| {
            let length = match table {
                Table::SystemNumbers => Tables::NUMBER_WORDS,
                Table::Devices => entries.len() + 1,
                Table::VirtualDevices => virtual_devices,
                Table::Packs => keys.disks.len() + 1,
                Table::Partitions => partitions + 1,
            };
            vec![0; length * table.arrays()]
        });
        let mut tables = tables.map_err(|error| error.at(source, machine.span()))?;
        for (number, entry) in (1..=u16::MAX).zip(entries) {
            let span = entry.span();
            let entered = entry.into_inner().and_then(|entry| tables.install(number, &entry));
            entered.map_err(|error| error.at(source, span))?;
        }
        let mut shifts = Shifts::default();
        for process in &keys.processes {
            let Process { number, shifts: own } = process.get_ref();
            (own.iter())
                .try_for_each(|(noun, &shift)| {
                    shifts.set(*number, DeviceType::called(noun)?, shift)
                })
                .map_err(|error| error.at(source, process.span()))?;
        }
        Ok(Self { tables, shifts })
    }
}

impl FromStr for Machine {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(&Source::new("machine", text))
    }
}

type Built = Spanned<Result<DeviceEntry, Error>>;

impl Keys {
    fn entries(&self) -> Vec<Built> {
        fn each<T>(
            all: &[Spanned<T>],
            build: fn(&T) -> Result<DeviceEntry, Error>,
        ) -> impl Iterator<Item = Built> {
            all.iter().map(move |keys| Spanned::new(keys.span(), build(keys.get_ref())))
        }
        let printers = each(&self.printers, |unit| {
            let (address, model) = (address_of(unit.address)?, Choice::or_zero(unit.model));
            let class = unit.class.unwrap_or(0);
            Ok(DeviceEntry::PrinterEntry(PrinterEntry {
                address,
                class,
                model,
                ..Default::default()
            }))
        });
        let tapes = each(&self.tapes, |unit| {
            let (address, model) = (address_of(unit.address)?, unit.model.unwrap_or(0));
            let class = unit.class.unwrap_or(0);
            Ok(DeviceEntry::TapeEntry(TapeEntry { address, class, model, ..Default::default() }))
        });
        let terminals = each(&self.terminals, |unit| {
            let (address, model) = (address_of(unit.address)?, Choice::or_zero(unit.model));
            let class = Choice::or_zero(unit.class);
            Ok(DeviceEntry::TerminalEntry(TerminalEntry {
                address,
                class,
                model,
                ..Default::default()
            }))
        });
        let displays = each(&self.displays, |unit| {
            let (address, model) = (address_of(unit.address)?, Choice::or_zero(unit.model));
            let class = Choice::or_zero(unit.class);
            Ok(DeviceEntry::DisplayEntry(DisplayEntry {
                address,
                class,
                model,
                ..Default::default()
            }))
        });
        let disks = each(&self.disks, |disk| {
            let mut entry =
                DiskEntry { model: disk.model.0, unit: disk.unit, ..Default::default() };
            for (&Channel(channel), &controller) in &disk.controllers {
                let Some(is_wired) = entry.channels.get_mut(usize::from(channel)) else {
                    refuse!(Invalid, "only the selector channels c0 to c3 reach a disk");
                };
                *is_wired = true;
                entry.controllers[usize::from(channel)] = controller;
            }
            Ok(DeviceEntry::DiskEntry(entry))
        });
        printers.chain(tapes).chain(terminals).chain(displays).chain(disks).collect()
    }
}

impl Tables {
    fn install(&mut self, number: u16, entry: &DeviceEntry) -> Result<(), Error> {
        self.set_device(number, Some(entry))?;
        if entry.addresses().is_empty() {
            refuse!(Invalid, "the disk is on no channel; write `controllers = {{ c0 = 1 }}`");
        }
        for address in entry.addresses() {
            let address = address_number(address)?;
            if let other @ 1.. = self.number_at(address) {
                refuse!(Exists, "{} has the address {address:03X} already", self.title(other));
            }
            self.set_number_at(address, number)?;
        }
        Ok(())
    }
}
