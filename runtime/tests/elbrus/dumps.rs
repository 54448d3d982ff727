//! Saved tables, sound and broken.

use metka::elbrus::ErrorKind::*;
use metka::elbrus::devices::Table::{Devices, Packs, Partitions, SystemNumbers, VirtualDevices};
use metka::elbrus::devices::{Assignment, Attachment, Order, Supervisor, Table, Tables};
use proptest::prelude::*;

use crate::packs::*;
use crate::site::*;

/// ТВУС has partition A at 9, and a ring of windows at 10, 11 and 12.
fn busy() -> Supervisor {
    let mut supervisor = attached(&Attachment::new("A"));
    for process in 1..=3 {
        supervisor.assign(window(process), Assignment::new()).unwrap();
    }
    supervisor
}

fn flipped(tables: &Tables, table: Table, word: usize, bits: u64) -> Tables {
    let words = |wanted| {
        let mut words = tables.words(wanted).to_vec();
        if wanted == table {
            words[word] ^= bits;
        }
        words
    };
    Tables::from_words(words).unwrap()
}

fn saved(tables: &Tables) -> Vec<u8> {
    let mut bytes = Vec::new();
    tables.save(&mut bytes).unwrap();
    bytes
}

#[test]
fn a_dump_is_a_header_and_the_raw_words() {
    let supervisor = busy();
    let bytes = saved(supervisor.tables());
    let lengths = hex("00000001 00000200  00000009 00000009  00000008 00000024");
    assert_eq!(bytes[..32], [b"METKATAB", &lengths[..]].concat());
    assert_eq!(bytes[(4 + 512 + 1) * 8..][..8], hex("1000 0000 40E0 0103"));
    assert_eq!(&Tables::load(&bytes[..]).unwrap(), supervisor.tables());

    refused(Tables::load(&bytes[..bytes.len() - 1]), Damaged, "declares 574 words");
    refused(Tables::load(&bytes[1..]), Foreign, "not a dump");
    refused(Tables::load(std::io::repeat(0)), Foreign, "not a dump");
    let changed = |changes: &[(usize, u8)]| {
        let mut bytes = bytes.clone();
        for &(at, byte) in changes {
            bytes[at] = byte;
        }
        Tables::load(&bytes[..])
    };
    refused(changed(&[(11, 2)]), Foreign, "format 2");
    refused(changed(&[(27, 9), (31, 0x23)]), Damaged, "do not make 2 equal arrays");
    refused(changed(&[(19, 0), (23, 18)]), Damaged, "ТУС has 0 entries");
}

#[test]
fn work_goes_on_from_saved_tables() {
    let mut supervisor = busy();
    let quiet = supervisor.tables().clone();
    supervisor.start(partition(1, 0), Order::Read { block: 0, blocks: 1 }).unwrap();
    let mut resumed =
        Supervisor::resume(Tables::load(&saved(supervisor.tables())[..]).unwrap()).unwrap();
    resumed.mount(DRIVE, supervisor.unmount(DRIVE).unwrap()).unwrap();
    assert_eq!(resumed.tables(), &quiet);
}

#[test]
fn each_broken_invariant_is_named() {
    // ПАКЕТЫ_МД has arrays of 4 words, and РАЗДЕЛЫ_МД of 9.
    let cases = [
        (Devices, 0, 1, "ТУС 0 is not in use, but is not all zeros"),
        (Partitions, 9 + 7, 1, "РАЗДЕЛЫ_МД 7 is not in use"),
        (Devices, 1, 0x1000_0000_40E0_0103, "ТУС 1 is empty"),
        (Devices, 1, 2 << 58, "ТУС 1 has an unknown ТИП_ВУ"),
        (Devices, 1, 1 << 58, "ТУС 1 is a partition, which belongs in the other table"),
        (Devices, 1, 7 << 58, "ТУС 3 is a tape, but is not next to the others"),
        (SystemNumbers, 0x580 / 4, 1 << 48, "ТУС 3 has the address 580, for which ТАБ_СИС_N has 2"),
        (SystemNumbers, 0, 6, "ТАБ_СИС_N has 6 for the address 003, which no device has"),
        (Devices, 3, 1 << 16, "ТУС 3 is in use, but its N_ПРОЦ is 0"),
        (VirtualDevices, 0, 7 << 40, "ТВУС 9 and ТВУС 10 both have ЛОГ_НОМ 7 in process 1"),
        (VirtualDevices, 0, 1 << 17, "ТВУС 9 has Ч_ЗАКАЗОВ 1, but В_РАБОТЕ 0"),
        (VirtualDevices, 3, 0xA ^ 0xB, "СЛЕД_ОКНО of 12 leads to 11, and never back"),
        (VirtualDevices, 3, 10, "СЛЕД_ОКНО of 12 leads to 0, which is not one of its windows"),
        (Devices, 4, 3 << 32, "ТЕК_ОКНО leads to 9, which is not one of its windows"),
        (VirtualDevices, 2, 3 << 17, "leads to 11, whose ОКНО an earlier window has"),
        (VirtualDevices, 2, 2 << 17, "leads to 11, whose ОКНО is 0"),
        (VirtualDevices, 2, 0xC ^ 0xA, "ТВУС 12 is a window, but is in no terminal's ring"),
        (Devices, 8, 1 << 58, "room for 3 packs, but there are 2 drives"),
        (Devices, 7, 1 << 8, "ТУС 7 has N_ТОМА 1, but that pack is not on it"),
        (Packs, 4 + 1, 1, "ПАКЕТЫ_МД 1 has СИС_НОМ 7"),
        (Packs, 4 + 1, 1 << 56, "ПАКЕТЫ_МД 1 has ДЛ_БЛОКА 6"),
        (Packs, 2, 0xF4EF_ED31 << 32, "ПАКЕТЫ_МД 2 has the name ТОМ1 of an earlier pack"),
        (Partitions, 18 + 4, 2 << 24, "СЛЕД_РАЗД of 4 leads to 2, which makes a loop"),
        (Packs, 4 + 1, 0x8_0000 << 16, "НАЧ_РАЗД leads to 524289, which is not in use"),
        (Partitions, 27 + 3, 2, "leads to 3, whose N_ТОМА is another pack's"),
        (Partitions, 18 + 3, 4 << 24, "РАЗДЕЛЫ_МД 4 has N_ТОМА 1, but is not in that pack's list"),
        (Partitions, 27 + 3, 1 << 63, "РАЗДЕЛЫ_МД 3 is a second working variant of A"),
        (VirtualDevices, 0, 8, "ТВУС 9 has N_РАЗДЕЛА 10, which is not in use"),
        (Partitions, 27 + 2, 2 << 44, "РАЗДЕЛЫ_МД 2 has СЧЕТЧИК 3, but ТВУС gives 1"),
        (Partitions, 27 + 4, 1 << 62, "РАЗДЕЛЫ_МД 4 has МОНОПОЛ"),
        (Packs, 4 + 1, 1 << 36, "ПАКЕТЫ_МД 1 has СЧЕТЧИК 0, but its partitions give 1"),
    ];
    let supervisor = busy();
    assert_eq!(supervisor.tables().check(), []);
    for (table, word, bits, reason) in cases {
        let broken = flipped(supervisor.tables(), table, word, bits);
        let problems = broken.check();
        assert!(problems.iter().any(|x| x.message.contains(reason)), "{reason}: {problems:#?}");
        refused(Supervisor::resume(broken), Damaged, "not sound");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn tables_that_pass_the_check_can_be_used(
        table in prop::sample::select(&[Devices, VirtualDevices, Packs, Partitions][..]),
        word in any::<prop::sample::Index>(),
        bit in 0..64_u64,
    ) {
        let sound = busy().tables().clone();
        let tables = flipped(&sound, table, word.index(sound.words(table).len()), 1_u64 << bit);
        prop_assert!(!tables.to_string().contains(|c: char| c.is_control() && c != '\n'));
        if let Ok(mut supervisor) = Supervisor::resume(tables) {
            for logical in [partition(1, 0), window(1), window(2), window(3)] {
                let released = supervisor.release(logical);
                prop_assert!(released.err().is_none_or(|error| error.kind() == NotFound));
                prop_assert_eq!(supervisor.tables().check(), []);
            }
        }
    }
}
