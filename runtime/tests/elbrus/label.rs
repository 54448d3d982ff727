//! The bytes of a new label, worked out from section 6.

use jiff::civil::date;
use metka::elbrus::ErrorKind::Invalid;
use metka::elbrus::disk::{NewPack, NewPartition, Pack};
use metka::elbrus::words::{DiskModel, LabelKey};

use crate::packs::*;

fn label(words: &[(usize, &str)]) -> Vec<u8> {
    let mut label = vec![0; LABEL];
    for (word, digits) in words {
        let bytes = hex(digits);
        label[word * 8..][..bytes.len()].copy_from_slice(&bytes);
    }
    label
}

#[test]
fn ec_100m_with_a_partition_and_a_bad_track() {
    // A day is 86,400 / (2^20 × 1.008161305809e-6) = 81,730.4 units of the clock = 13F42.
    let new = new_pack("ТОМ1").computer(0x0102).created(date(1989, 1, 2).into());
    let mut pack = Pack::format_in_memory(&new).unwrap();
    pack.add(&NewPartition::new("СПРАВОЧНИК-2", 1000).variant(2)).unwrap();
    pack.remap(track(300, 18)).unwrap();
    assert_eq!(pack.created(), date(1989, 1, 2).into());

    // 76,760 = 12BD8 blocks; 114 = 72 spare tracks from 7,676 = 1DFC; the copy at 76,751 = 12BCF;
    // the catalogue at word 6 + 114 = 78.
    let expected = label(&[
        (0, "E4E9F3EB20F7EBE2  01 00 0102 00013F42  F4EFED3100000000"),
        (3, "01 07 09 0000 012BD8  0072 001DFC 012BCF  0100 00000000 0078"),
        (6, "0194 0000 012C 0012"),
        (120, "0000F4EFED310000  00000000 01 000000  0000000000 012BD8"),
        (124, "F3F0F2E1F7EFFEEE  E9EB2D32 02 000009  0000000000 0003E8"),
    ]);
    let mut image = pack.into_image();
    assert_eq!(image.length(), IMAGE);
    assert_eq!(bytes_at(&mut image, 0, LABEL), expected);
    assert_eq!(bytes_at(&mut image, COPY, LABEL), expected);
}

#[test]
fn ec_200m_with_the_other_key_and_the_longest_name() {
    let new = NewPack::new(DiskModel::Ec200m, "ABCDEFGH").key(LabelKey::Lookalike);
    let mut pack = Pack::format_in_memory(&new).unwrap();
    // An update keeps the key as it was spelt.
    pack.add(&NewPartition::new("X", 1)).unwrap();
    pack.remove("X", 1).unwrap();

    // 153,520 = 257B0 blocks; spare tracks from 15,352 = 3BF8; the copy at 153,511 = 257A7.
    let expected = label(&[
        (0, "E4E9434B20424BE2  01 00 0000 00000000  4142434445464748"),
        (3, "02 07 09 0000 0257B0  0072 003BF8 0257A7  0100 00000000 0078"),
        (120, "0000414243444546  47480000 01 000000  0000000000 0257B0"),
    ]);
    let mut image = pack.into_image();
    assert_eq!(image.length(), 814 * 19 * 10 * 1024);
    assert_eq!(bytes_at(&mut image, 0, LABEL), expected);
    assert_eq!(bytes_at(&mut image, 153_511 * 1024, LABEL), expected);
}

#[test]
fn the_catalogue_sets_the_length_of_the_label() {
    // 120 words, then 4 for each entry, in blocks of 128 words.
    for (entries, blocks) in [(1, 1), (2, 1), (3, 2), (258, 9), (259, 10), (8130, 255)] {
        let pack = Pack::format_in_memory(&new_pack("V").catalogue_entries(entries)).unwrap();
        assert_eq!(pack.label().label_blocks, blocks);
        let mut image = pack.into_image();
        patch(&mut image, 0, &[(0, "00")]);
        assert_eq!(Pack::open(image).unwrap().label().copy_block, 76_760 - u32::from(blocks));
    }
}

#[test]
fn what_a_label_cannot_hold_is_refused() {
    let format = |new: NewPack| Pack::format_in_memory(&new);
    refused(format(new_pack("V").catalogue_entries(8131)), Invalid, "1 to 8130 entries");
    refused(format(new_pack("V").catalogue_entries(0)), Invalid, "1 to 8130 entries");
    refused(format(new_pack("ДЕВЯТЬ123")), Invalid, "has 9 characters; use 1 to 8");
    refused(format(NewPack::new(DiskModel::Unknown(3), "V")), Invalid, "МОДЕЛЬ is 3");
    for year in [1988, 2133] {
        refused(
            format(new_pack("V").created(date(year, 12, 31).into())),
            Invalid,
            "from 1989-01-01",
        );
    }
}
