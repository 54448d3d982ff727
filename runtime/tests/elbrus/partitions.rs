//! Mounting packs and attaching their partitions.

use metka::elbrus::ErrorKind::*;
use metka::elbrus::devices::{Attachment, Order, Supervisor, Table};
use metka::elbrus::disk::NewPartition;

use crate::packs::*;
use crate::site::*;

/// The counters of partition A and of its pack.
fn counters(supervisor: &Supervisor) -> (u32, u32) {
    let tables = supervisor.tables();
    (tables.partition(2).unwrap().attached, tables.pack(1).unwrap().attached)
}

#[test]
fn a_mounted_pack_fills_the_parallel_arrays() {
    let supervisor = attached(&Attachment::new("B").exclusive(true).write_ban(true));
    let packs = [[0, 0xF4EF_ED31_0000_0000, 0, 0], [0, 0x1700_0010_0001_0006, 0, 0]];
    assert_eq!(supervisor.tables().words(Table::Packs), packs.concat());
    let partitions = [
        [0x0000_F4EF_ED31_0000, 0x41 << 56, 0x41 << 56, 0x42 << 56],
        [0x0100_0000, 0x0100_0009, 0x0200_0027, 0x0100_002C],
        [0x0201_2BD8, 0x0300_001E, 0x0400_0005, 0x0000_0014],
        [0x8000_0000_0000_0001, 0x8000_0000_0000_0001, 1, 0xC000_1000_0000_0001],
    ];
    let arrays = partitions.map(|used| [&[0], &used[..], &[0; 4]].concat());
    assert_eq!(supervisor.tables().words(Table::Partitions), arrays.concat());
    assert_eq!(word(&supervisor, DRIVE), 0x7C00_A010_A030_0101);
    assert_eq!(word(&supervisor, 9), 0x1402_0008_0000_0004);
}

#[test]
fn a_pack_that_cannot_be_mounted_comes_back_and_changes_nothing() {
    let mut supervisor = mounted();
    let before = supervisor.tables().clone();
    let large = pack_with("ТОМ2", &[("C", 1, 1), ("D", 1, 1), ("E", 1, 1), ("F", 1, 1)]);
    let rejected = supervisor.mount(OTHER_DRIVE, large).unwrap_err();
    assert_eq!(rejected.to_string(), "РАЗДЕЛЫ_МД has 4 free entries, and pack ТОМ2 needs 5");
    refused(supervisor.mount(LARGE_DRIVE, *rejected.medium), Invalid, "disk 3 is of model ЕС-200м");
    refused(supervisor.mount(OTHER_DRIVE, sample()), Busy, "a pack named ТОМ1 is on disk 1");
    refused(supervisor.mount(DRIVE, pack_with("ТОМ2", &[])), Busy, "disk 1 is not empty");
    refused(supervisor.mount(TAPE, sample()), NotFound, "tape 1 is not a disk");
    refused(supervisor.move_pack(DRIVE, LARGE_DRIVE), Invalid, "model");
    refused(supervisor.move_pack(OTHER_DRIVE, LARGE_DRIVE), Unavailable, "nothing is mounted");
    assert_eq!(supervisor.tables(), &before);
    supervisor.unmount(DRIVE).unwrap();
    assert_eq!(supervisor.tables(), idle().tables());
}

#[test]
fn a_move_changes_only_the_links_between_pack_and_drive() {
    for mut supervisor in [mounted(), attached(&Attachment::new("A"))] {
        supervisor.set_working("A", 2).unwrap();
        let before = supervisor.tables().clone();
        supervisor.move_pack(DRIVE, OTHER_DRIVE).unwrap();
        let changes = |table| {
            let pairs = before.words(table).iter().zip(supervisor.tables().words(table));
            pairs.map(|(old, new)| old ^ new).filter(|&bits| bits != 0).collect::<Vec<_>>()
        };
        assert_eq!(changes(Table::Devices), [0x100, 0x100]);
        assert_eq!(changes(Table::Packs), [6 ^ 7]);
        assert!(changes(Table::Partitions).is_empty() && changes(Table::VirtualDevices).is_empty());
    }
}

#[test]
fn an_offline_pack_is_kept_while_it_is_in_use() {
    let mut supervisor = attached(&Attachment::new("A"));
    let before = supervisor.tables().clone();
    let mut pack = supervisor.unmount(DRIVE).unwrap();
    let read = Order::Read { block: 0, blocks: 1 };
    refused(supervisor.perform(partition(1, 0), read), Unavailable, "pack ТОМ1 is offline");
    pack.add(&NewPartition::new("C", 1)).unwrap();
    let mut rejected = supervisor.mount(DRIVE, pack).unwrap_err();
    assert!(rejected.to_string().contains("with another catalogue"));
    rejected.medium.remove("C", 1).unwrap();
    supervisor.mount(DRIVE, *rejected.medium).unwrap();
    assert_eq!(supervisor.tables(), &before);

    supervisor.unmount(DRIVE).unwrap();
    supervisor.release(partition(1, 0)).unwrap();
    assert_eq!(supervisor.tables(), idle().tables());
}

#[test]
fn kept_packs_can_fill_the_volume_table() {
    let mut supervisor = idle();
    for (number, name) in (0..).zip(["A", "B", "C"]) {
        supervisor.mount(DRIVE, pack_with(name, &[(name, 1, 1)])).unwrap();
        supervisor.attach(partition(1, number), &Attachment::new(name)).unwrap();
        supervisor.unmount(DRIVE).unwrap();
    }
    refused(supervisor.mount(DRIVE, pack_with("D", &[])), Full, "ПАКЕТЫ_МД is full");
}

#[test]
fn shared_and_exclusive_use_keep_both_counters() {
    let (shared, alone) = (Attachment::new("A"), Attachment::new("A").exclusive(true));
    let mut supervisor = attached(&shared);
    supervisor.attach(partition(2, 0), &shared).unwrap();
    assert_eq!(counters(&supervisor), (2, 1));
    refused(supervisor.attach(partition(3, 0), &alone), Busy, "СЧЕТЧИК is 2");
    supervisor.attach(partition(3, 0), &alone.clone().variant(2)).unwrap();
    supervisor.release(partition(1, 0)).unwrap();
    assert_eq!(counters(&supervisor), (1, 2));
    supervisor.release(partition(2, 0)).unwrap();
    assert_eq!(counters(&supervisor), (0, 1));

    supervisor.attach(partition(1, 0), &alone).unwrap();
    refused(supervisor.attach(partition(1, 1), &shared), Busy, "exclusive use");
    supervisor.release(partition(1, 0)).unwrap();
    supervisor.release(partition(3, 0)).unwrap();
    assert_eq!(supervisor.tables(), mounted().tables());
}

#[test]
fn one_variant_of_a_name_is_the_working_one() {
    let mut supervisor = mounted();
    supervisor.mount(OTHER_DRIVE, pack_with("ТОМ2", &[("A", 1, 1), ("C", 2, 1)])).unwrap();
    let reached = |supervisor: &mut Supervisor, asked: Attachment| {
        let number = supervisor.attach(partition(1, 0), &asked)?;
        let index = word(supervisor, number) & 0xFFFF;
        supervisor.release(partition(1, 0)).map(|()| index)
    };
    assert_eq!(reached(&mut supervisor, Attachment::new("A")).unwrap(), 2);
    refused(reached(&mut supervisor, Attachment::new("C")), NotFound, "working variant of C");
    supervisor.set_working("A", 2).unwrap();
    assert_eq!(reached(&mut supervisor, Attachment::new("A")).unwrap(), 3);
    supervisor.block_partition("A", 0, true).unwrap();
    refused(reached(&mut supervisor, Attachment::new("A")), Unavailable, "blocked A");
    supervisor.block_pack("ТОМ1", true).unwrap();
    refused(reached(&mut supervisor, Attachment::new("B")), NotFound, "no available pack");
    assert_eq!(reached(&mut supervisor, Attachment::new("A").variant(1)).unwrap(), 6);
}
