//! Building the tables, look-ups, assignment and windows.

use metka::elbrus::ErrorKind::*;
use metka::elbrus::devices::{Assignment, Logical, Machine, Supervisor, Table};
use metka::elbrus::words::{DeviceEntry, DeviceType, PhysicalAddress};

use crate::packs::refused;
use crate::site::*;

fn address(channel: u8, controller: u8, unit: u8) -> PhysicalAddress {
    PhysicalAddress { channel, controller, unit, ..Default::default() }
}

#[test]
fn a_description_gives_the_documents_words() {
    let supervisor = idle();
    let tables = supervisor.tables();
    let devices = [
        0,
        0x1000_0000_40E0_0103,
        0x1000_0000_40F0_0200,
        0x0C00_0000_5800_0007,
        0x7400_0000_6100_0101,
        0x7800_0000_7FF0_0202,
        0x7C00_A010_A030_0001,
        0x7C00_8010_0040_0001,
        0x7C00_1000_0200_0002,
    ];
    assert_eq!(tables.words(Table::Devices), devices);
    let numbers = tables.words(Table::SystemNumbers).iter().copied().enumerate();
    let expected = [
        (0x010 / 4, 6),
        (0x014 / 4, 7 << 48),
        (0x2A0 / 4, 6),
        (0x320 / 4, 8 << 48),
        (0x40C / 4, 0x0001_0002),
        (0x580 / 4, 3 << 48),
        (0x610 / 4, 4 << 48),
        (0x7FC / 4, 5),
    ];
    assert_eq!(numbers.filter(|&(_, word)| word != 0).collect::<Vec<_>>(), expected);
    assert_eq!(tables.words(Table::VirtualDevices), [0; 9]);
    assert_eq!(tables.words(Table::Packs), [0; 2 * 4]);
    assert_eq!(tables.words(Table::Partitions), [0; 4 * 9]);
}

#[test]
fn a_mistake_in_a_description_names_its_line() {
    let cases = [
        ("tapes = [{ address = 0x800 }]", "no address 800"),
        ("tapes = [{ address = 1, class = 64 }]", "class"),
        ("tapes = [{ address = 1 }, { address = 1 }]", "tape 1 has the address 001 already"),
        ("tapes = [{ adress = 1 }]", "unknown key `adress`"),
        ("printers = [{ address = 1, model = \"ec-9\" }]", "\"ec7032\""),
        ("disks = [{ model = 1, unit = 16, controllers = { c0 = 1 } }]", "unit"),
        ("disks = [{ model = 1, unit = 0, controllers = { c0 = 16 } }]", "controllers"),
        (
            "disks = [{ model = 1, unit = 0, controllers = { c4 = 1 } }]",
            "\"c4\", expected a channel",
        ),
        (
            "disks = [{ model = 1, unit = 0, controllers = { u0 = 1 } }]",
            "only the selector channels",
        ),
        ("disks = [{ model = 1, unit = 0, controllers = {} }]", "on no channel"),
        ("virtual_devices = 65536", "at most 65535"),
        ("partitions = 65536", "at most 65535"),
        ("processes = [{ number = 512, shifts = { tape = 1 } }]", "process 512"),
        (
            "processes = [{ number = 1, shifts = { tape = 512 } }]",
            "ЛОГ_НОМ 512, which holds at most 511",
        ),
        ("processes = [{ number = 1, shifts = { type = 1 } }]", "unknown type of device"),
    ];
    for (line, reason) in cases {
        let error = format!("format = 1\n[machine]\n{line}").parse::<Machine>().unwrap_err();
        let message = error.to_string().replace(line, "");
        assert!(message.contains(reason) && message.contains("machine:3:"), "{error}");
    }
}

#[test]
fn a_disk_is_reached_over_the_channels_that_are_left() {
    let mut supervisor = idle();
    let (first, second) = (address(0, 1, 3), address(2, 0xA, 3));
    assert_eq!(supervisor.tables().by_type(DeviceType::Disk, 1).unwrap(), DRIVE);
    refused(supervisor.tables().by_type(DeviceType::Disk, 0), NotFound, "from 1");
    refused(supervisor.tables().by_address(address(1, 1, 3)), NotFound, "address 113");
    refused(supervisor.tables().by_address(address(8, 0, 0)), Invalid, "channel");
    assert_eq!(supervisor.tables().route(DRIVE).unwrap(), first);

    supervisor.block_channel(DRIVE, 0, true).unwrap();
    assert_eq!(word(&supervisor, DRIVE), 0x7C00_A810_A030_0001);
    refused(supervisor.tables().by_address(first), Unavailable, "excluded channel С0");
    assert_eq!(supervisor.tables().by_address(second).unwrap(), DRIVE);
    assert_eq!(supervisor.tables().route(DRIVE).unwrap(), second);
    supervisor.block_channel(DRIVE, 2, true).unwrap();
    refused(supervisor.tables().route(DRIVE), Unavailable, "every channel to disk 1 is excluded");
    refused(supervisor.block_channel(DRIVE, 1, true), NotFound, "not on channel 1");
}

#[test]
fn a_logical_number_is_shifted_by_type_and_belongs_to_one_process() {
    let mut supervisor = idle();
    let tape = |process, number| Logical::new(process, DeviceType::Tape, number);
    let printer = |process, number| Logical::new(process, DeviceType::Printer, number);
    assert_eq!(
        supervisor.assign(tape(2, 1), Assignment::new().keep_on_failure(true)).unwrap(),
        TAPE
    );
    // 0 00011 000000010 000100001: process 2, ЛОГ_НОМ 33.
    assert_eq!(word(&supervisor, TAPE), 0x0C04_2102_5800_0007);
    assert_eq!(supervisor.by_logical(tape(2, 1)).unwrap(), TAPE);
    for stranger in [tape(2, 33), tape(1, 33), partition(2, 33)] {
        refused(supervisor.release(stranger), NotFound, "there is no");
    }
    supervisor.set_shift(2, DeviceType::TerminalWindow, 26).unwrap();
    refused(supervisor.assign(window(2), Assignment::new()), Busy, "ЛОГ_НОМ 33, which tape 1 has");

    for beyond in [printer(2, 12), printer(2, u16::MAX), printer(512, 0), printer(0, 0)] {
        refused(supervisor.assign(beyond, Assignment::new()), Invalid, "process");
    }
    supervisor.assign(printer(2, 11), Assignment::new()).unwrap();
    supervisor.release(printer(2, 11)).unwrap();
    supervisor.release(tape(2, 1)).unwrap();
    assert_eq!(supervisor.tables(), idle().tables());
}

#[test]
fn assignment_takes_the_first_free_device_that_fits() {
    let mut supervisor = idle();
    let (printer, any) =
        (|process| Logical::new(process, DeviceType::Printer, 0), Assignment::new());
    supervisor.block_device(PRINTER, true).unwrap();
    refused(supervisor.assign(printer(1), any.class(1)), Unavailable, "blocked printer 1");
    refused(supervisor.assign(printer(1), any.class(3)), NotFound, "no printer of class 3");
    refused(supervisor.assign(printer(1), any.device(TAPE)), NotFound, "tape 1 is not a printer");
    assert_eq!(supervisor.assign(printer(1), any).unwrap(), 2);
    refused(supervisor.assign(printer(3), any), Busy, "process 1 has printer 2");
    supervisor.block_device(PRINTER, false).unwrap();
    assert_eq!(supervisor.assign(printer(3), any).unwrap(), PRINTER);
    refused(supervisor.assign(partition(1, 1), any), Invalid, "not a partition");
}

/// The numbers of the terminal's windows, from the current one round the ring.
fn ring(supervisor: &Supervisor) -> Vec<u8> {
    let tables = supervisor.tables();
    let Some(DeviceEntry::TerminalEntry(terminal)) = tables.device(TERMINAL) else { panic!() };
    let (mut numbers, mut next) = (Vec::new(), terminal.current_window);
    while let Some(DeviceEntry::TerminalWindowEntry(entry)) = tables.device(next) {
        numbers.push(entry.window);
        next = if entry.next_window == terminal.current_window { 0 } else { entry.next_window };
    }
    numbers
}

#[test]
fn windows_form_a_ring() {
    let mut supervisor = idle();
    let any = Assignment::new();
    refused(supervisor.switch_window(TERMINAL, None), NotFound, "has no windows");
    assert_eq!(supervisor.assign(window(1), any).unwrap(), 9);
    // Window 1 links to itself, and is the terminal's current one.
    assert_eq!(word(&supervisor, 9), 0x0402_0700_6102_0009);
    assert_eq!(word(&supervisor, TERMINAL), 0x7400_0009_6100_0101);
    for process in 2..=7 {
        supervisor.assign(window(process), any).unwrap();
    }
    refused(supervisor.assign(window(8), any), Busy, "all 7 windows");
    assert_eq!(supervisor.switch_window(TERMINAL, Some(6)).unwrap(), 14);
    supervisor.switch_window(TERMINAL, None).unwrap();
    assert_eq!(ring(&supervisor), [7, 1, 2, 3, 4, 5, 6]);
    supervisor.release(window(3)).unwrap();
    assert_eq!(ring(&supervisor), [4, 5, 6, 7, 1, 2]);
    supervisor.assign(window(3), any).unwrap();
    assert_eq!(ring(&supervisor), [4, 5, 6, 7, 1, 2, 3]);

    let display = |process| Logical::new(process, DeviceType::DisplayWindow, 0);
    supervisor.assign(display(1), any.device(DISPLAY)).unwrap();
    supervisor.assign(display(2), any.class(2)).unwrap();
    refused(supervisor.assign(display(3), any), Full, "ТВУС is full with 9 entries");
    for logical in (1..=7).map(window).chain([1, 2].map(display)) {
        supervisor.release(logical).unwrap();
    }
    assert_eq!(supervisor.tables(), idle().tables());
}
