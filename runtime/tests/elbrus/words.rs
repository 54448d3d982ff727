//! Each word against the document. The expected hex is put together from the printed bit numbers:
//! the comments give each group of hex digits, from bit 64 down, with the fields that it holds.

use std::fmt::Debug;

use metka::Layout;
use metka::elbrus::words::*;
use proptest::prelude::*;

use crate::packs::{hex, seeded};

#[track_caller]
fn same<L: Layout + PartialEq + Debug>(value: &L, expected: &str) {
    assert_eq!(value.to_bytes().unwrap().as_ref(), hex(expected));
    assert_eq!(&L::from_bytes(&hex(expected)).unwrap(), value);
}

fn address(channel: u8, controller: u8, unit: u8) -> PhysicalAddress {
    PhysicalAddress { channel, controller, unit, ..Default::default() }
}

#[test]
fn physical_address() {
    // У1 is channel 5; the controller is bits 8-5.
    same(&address(5, 0xA, 3), "05A3");
    assert!(address(8, 0, 0).to_bytes().is_err());
}

#[test]
fn system_numbers_run_from_left_to_right() {
    same(&SystemNumbers { numbers: [1, 0x203, 0, 0xFFFF] }, "0001 0203 0000 FFFF");
}

#[test]
fn printer() {
    // 64-41: 1 00100 100000001 100000011 = 920303. 40-33: ПОВ_ОТК = 02. 32-21: 40E.
    // 20-17: В_РАБОТЕ = 1. 16-9: class 21. 8-1: ЕС-7036 = 03.
    let entry = PrinterEntry {
        blocked: true,
        process: 0x101,
        logical_number: 0x103,
        keep_on_failure: true,
        address: address(4, 0, 0xE),
        busy: true,
        class: 0x21,
        model: PrinterModel::Ec7036,
        ..Default::default()
    };
    same(&DeviceEntry::PrinterEntry(entry), "920303 02 40E1 21 03");
}

#[test]
fn tape_unit() {
    // 64-41: 0 00011 000000101 000000111 = 0C0A07. 40-33: ОТВ_СБОЙ = 01. 32-21: 528.
    let entry = TapeEntry {
        process: 5,
        logical_number: 7,
        report_transient: true,
        address: address(5, 2, 8),
        busy: true,
        class: 0x3F,
        model: 0x81,
        ..Default::default()
    };
    same(&DeviceEntry::TapeEntry(entry), "0C0A07 01 5281 3F 81");
}

#[test]
fn terminal() {
    // 64-49: 0 11101 0000000000 = 7400. 48-33: ТЕК_ОКНО. 16-9: 0, ЖД_ИНИЦ 1, class 000001 = 41.
    let entry = TerminalEntry {
        current_window: 0x8123,
        address: address(6, 1, 0xF),
        awaits_initiator: true,
        class: TerminalClass::Operator,
        model: TerminalModel::Ie0013,
        ..Default::default()
    };
    same(&DeviceEntry::TerminalEntry(entry), "7400 8123 61F0 41 05");
}

#[test]
fn display() {
    // 64-49: 1 11110 0000000000 = F800.
    let entry = DisplayEntry {
        blocked: true,
        current_window: 0x0011,
        address: address(7, 0xF, 1),
        class: TerminalClass::Administrator,
        model: DisplayModel::Ec7970,
        ..Default::default()
    };
    same(&DeviceEntry::DisplayEntry(entry), "F800 0011 7F10 02 03");
}

#[test]
fn disk_drive() {
    // 64-49: 0 11111, then ИНФ_ДР 10000 10000 with ТРБ_А at 53 = 7E10. 48-45: С0, С1, С3 = D.
    // 44-41: С1 = 4. 40-25: 1 2 0 F. 24-21: 7. 20-9: 803. 8-1: ЕС-200м = 02.
    let mut entry = DiskEntry {
        driver_state: 0b10_0000_0000,
        channels: [true, true, false, true],
        excluded_channels: [false, true, false, false],
        controllers: [1, 2, 0, 0xF],
        unit: 7,
        volume: 0x803,
        model: DiskModel::Ec200m,
        ..Default::default()
    };
    entry.set_awaits_interrupt(true);
    same(&DeviceEntry::DiskEntry(entry), "7E10 D4 120F 7803 02");
    // ОБМ_ДАН is bit 50.
    entry.set_awaits_interrupt(false);
    entry.set_transferring(true);
    same(&DeviceEntry::DiskEntry(entry), "7E02 D4 120F 7803 02");
}

#[test]
fn terminal_window() {
    // 64-41: 0 00001 111111111 000000000 = 07FE00. 20-17: ОКНО 101, В_РАБОТЕ 0 = A.
    let entry = TerminalWindowEntry {
        process: 511,
        keep_on_failure: true,
        report_transient: true,
        address: address(6, 1, 0),
        window: 5,
        next_window: 0x8009,
        ..Default::default()
    };
    same(&DeviceEntry::TerminalWindowEntry(entry), "07FE00 03 610A 8009");
}

#[test]
fn display_window() {
    // 64-41: 1 00010 000000001 111111111 = 8803FF. 20-17: ОКНО 011, В_РАБОТЕ 1 = 7.
    let entry = DisplayWindowEntry {
        blocked: true,
        process: 1,
        logical_number: 511,
        address: address(7, 2, 1),
        window: 3,
        busy: true,
        next_window: 0x000C,
        ..Default::default()
    };
    same(&DeviceEntry::DisplayWindowEntry(entry), "8803FF 00 7217 000C");
}

#[test]
fn virtual_disk() {
    // 64-41: 0 00101 000000010 000000011 = 140403. 40-33: НЕТ_ЗАП 8 + ПОВ_ОТК 2 = 0A.
    // 32-17: 00000, КОД_ОТВ 1001, Ч_ЗАКАЗОВ 100010, В_РАБОТЕ 1 = 04C5.
    let entry = VirtualDiskEntry {
        process: 2,
        logical_number: 3,
        write_ban: true,
        keep_on_failure: true,
        bad_answer: 9,
        orders: 34,
        busy: true,
        partition: 0x8102,
        ..Default::default()
    };
    same(&DeviceEntry::VirtualDiskEntry(entry), "140403 0A 04C5 8102");
    // НЕТ_КЧТ is bit 35.
    same(&VirtualDiskEntry { skip_read_back: true, ..Default::default() }, "140000 04 0000 0000");
}

#[test]
fn pack_entry() {
    // ТОМ1 is F4 EF ED 31. 64-57: ЗАПРЕТ 1, 00, БЕЗ_ТЕГОВ 1, 0111 = 97. 56-37 and 36-17 are five
    // digits each.
    let entry = PackEntry {
        name: "ТОМ1".parse().unwrap(),
        blocked: true,
        untagged: true,
        block_length_log2: 7,
        attached: 0x8_0003,
        first_partition: 0x9_0012,
        drive: 0xA00B,
        ..Default::default()
    };
    same(&entry, "F4EFED31 00000000  97 80003 90012 A00B");
}

/// СПРАВОЧНИК-2 in KOI-8.
const LONG_NAME: &str = "F3F0F2E1 F7EFFEEE  E9EB2D32";

#[test]
fn partition_entry() {
    // Word 2: ЗАПРЕТ in 64-45 = 80000; 44-25; 24-1. Word 3, 64-45: РАБОЧИЙ 1, МОНОПОЛ 0, then
    // 100000000000000101 = A0005; nothing in 44-13; 12-1.
    let entry = PartitionEntry {
        name: "СПРАВОЧНИК-2".parse().unwrap(),
        variant: 0x82,
        first_block: 0x81_2345,
        blocked: true,
        next_partition: 0x9_0007,
        blocks: 0xA0_03E8,
        working: true,
        attached: 0x2_0005,
        volume: 0x801,
        ..Default::default()
    };
    let head = format!("{LONG_NAME} 82 812345  80000 90007 A003E8");
    same(&entry, &format!("{head}  A0005 00000000 801"));
    let entry = PartitionEntry { working: false, exclusive: true, ..entry };
    same(&entry, &format!("{head}  60005 00000000 801"));
}

#[test]
fn pack_label() {
    let label = PackLabel {
        key: LabelKey::Cyrillic,
        version: 1,
        variant: 0x82,
        computer: 0x8304,
        formatted: 0x8506_0708,
        name: "ТОМ1".parse().unwrap(),
        model: DiskModel::Ec200m,
        block_length_log2: 7,
        label_blocks: 0x89,
        blocks: 0x82_57B0,
        spare_tracks: 0x8072,
        first_spare_track: 0x80_3BF8,
        copy_block: 0x82_57A7,
        catalogue_entries: 0x8100,
        catalogue_word: 0x8078,
        ..Default::default()
    };
    let rest = "01 82 8304 85060708  F4EFED31 00000000  02 07 89 0000 8257B0  \
                8072 803BF8 8257A7  8100 00000000 8078";
    same(&label, &format!("E4E9F3EB 20F7EBE2 {rest}"));
    same(&PackLabel { key: LabelKey::Lookalike, ..label }, &format!("E4E9434B 20424BE2 {rest}"));
}

#[test]
fn track_replacement() {
    let word =
        TrackReplacement { spare_cylinder: 404, spare_head: 1, bad_cylinder: 300, bad_head: 18 };
    same(&word, "0194 0001 012C 0012");
}

#[test]
fn catalogue_entry() {
    let entry = CatalogueEntry {
        name: "СПРАВОЧНИК-2".parse().unwrap(),
        variant: 3,
        first_block: 0x80_0009,
        blocks: 0x80_07D0,
        ..Default::default()
    };
    same(&entry, &format!("{LONG_NAME} 03 800009  0000000000 8007D0  0000000000000000"));
}

#[test]
fn models_have_the_documents_numbers() {
    let printers = [1, 2, 3, 4].map(|n| PrinterModel::from_value(n).unwrap().native().unwrap());
    assert_eq!(printers, ["ЕС-7032", "ЕС-7033", "ЕС-7036", "ЕС-7040"]);
    let terminals =
        [1, 2, 3, 4, 5].map(|n| TerminalModel::from_value(n).unwrap().native().unwrap());
    assert_eq!(terminals, ["VT-340", "VDT-52100", "VDT-52129", "VDT-52130", "15ИЭ-0013"]);
    let displays = [1, 2, 3].map(|n| DisplayModel::from_value(n).unwrap().native().unwrap());
    assert_eq!(displays, ["ЕС-7920-01", "ЕС-7920-02", "ЕС-7970"]);
    assert_eq!(
        [1, 2].map(|n| DiskModel::from_value(n).unwrap().native().unwrap()),
        ["ЕС-100м", "ЕС-200м"]
    );
}

fn survives<L: Layout>(bytes: &[u8]) -> bool {
    L::from_bytes(&bytes[..L::SIZE]).unwrap().to_bytes().unwrap().as_ref() == &bytes[..L::SIZE]
}

proptest! {
    #![proptest_config(seeded(1000))]

    /// The tables rely on any words decoding without loss.
    #[test]
    fn any_words_survive(bytes in any::<[u8; 32]>()) {
        prop_assert!(survives::<DeviceEntry>(&bytes) && survives::<PackEntry>(&bytes));
        prop_assert!(survives::<PartitionEntry>(&bytes) && survives::<CatalogueEntry>(&bytes));
    }
}
