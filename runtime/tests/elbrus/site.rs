//! The machine that the tests of the tables run on.

use metka::elbrus::devices::{Attachment, Logical, Machine, Supervisor, Table};
use metka::elbrus::words::DeviceType;

use crate::packs::pack_with;

pub(crate) const MACHINE: &str = r#"
format = 1
[machine]
virtual_devices = 9
partitions = 8
disks = [
  { model = "ec-100m", unit = 3, controllers = { c0 = 1, c2 = 0xA } },
  { model = "ЕС-100м", unit = 4, controllers = { c0 = 1 } },
  { model = 2, unit = 0, controllers = { c3 = 2 } },
]
printers = [{ address = 0x40E, model = "ec-7036", class = 1 }, { address = 0x40F, class = 2 }]
tapes = [{ address = 0x580, model = 7 }]
terminals = [{ address = 0x610, model = "VT-340", class = "operator" }]
displays = [{ address = 0x7FF, model = "ec-7920-02", class = 2 }]
processes = [{ number = 2, shifts = { tape = 32, printer = 500 } }]
"#;

/// System numbers. ТВУС starts at 9.
pub(crate) const PRINTER: u16 = 1;
pub(crate) const TAPE: u16 = 3;
pub(crate) const TERMINAL: u16 = 4;
pub(crate) const DISPLAY: u16 = 5;
pub(crate) const DRIVE: u16 = 6;
pub(crate) const OTHER_DRIVE: u16 = 7;
pub(crate) const LARGE_DRIVE: u16 = 8;

pub(crate) fn idle() -> Supervisor {
    Supervisor::new(MACHINE.parse::<Machine>().unwrap())
}

/// `РАЗДЕЛЫ_МД` has the whole volume at 1, A at 2, its variant 2 at 3, and B at 4.
pub(crate) fn mounted() -> Supervisor {
    let mut supervisor = idle();
    supervisor.mount(DRIVE, pack_with("ТОМ1", &[("A", 1, 30), ("A", 2, 5), ("B", 1, 20)])).unwrap();
    supervisor
}

/// Process 1 has a partition as its number 0, with system number 9.
pub(crate) fn attached(asked: &Attachment) -> Supervisor {
    let mut supervisor = mounted();
    supervisor.attach(partition(1, 0), asked).unwrap();
    supervisor
}

pub(crate) fn partition(process: u16, number: u16) -> Logical {
    Logical::new(process, DeviceType::Partition, number)
}

pub(crate) fn window(process: u16) -> Logical {
    Logical::new(process, DeviceType::TerminalWindow, 7)
}

/// The word of ТУС or ТВУС for a system number.
pub(crate) fn word(supervisor: &Supervisor, number: u16) -> u64 {
    let tables = supervisor.tables();
    [tables.words(Table::Devices), tables.words(Table::VirtualDevices)].concat()
        [usize::from(number)]
}
