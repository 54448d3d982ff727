//! Damaged labels: what is reported, which label is used, and what repair does.

use metka::elbrus::ErrorKind::*;
use metka::elbrus::Problem;
use metka::elbrus::disk::{Fault, Image, NewPartition, Pack, Side};
use proptest::prelude::*;

use crate::packs::*;

/// Words to write over a label, and the message that is then expected.
const FLAWS: &[(&[(u64, &str)], &str)] = &[
    (&[(0, "E4E9F3EB20F7EBE3")], "does not start with the key"),
    (&[(1, "02")], "ВЕРСИЯ is 2"),
    (&[(2, "0000000000000000")], "ИМЯ_ТОМА is empty"),
    (&[(3, "03")], "МОДЕЛЬ is 3"),
    (&[(3, "02")], "НАЧ_РЕЗЕРВ is 7676, not 15352"),
    (&[(3, "01 08")], "ДЛ_БЛОКА is 8, not 7"),
    (&[(3, "01 07 00")], "НАЧ_КОПИИ is 76751, not 76760"),
    (&[(3, "01 07 09 0000 FFFFFF")], "ДЛ_ТОМА is 16777215, not 76760"),
    (&[(4, "FFFF")], "РЕЗЕРВ is 65535, not 114"),
    (&[(4, "0072 001DFB")], "НАЧ_РЕЗЕРВ is 7675, not 7676"),
    (&[(4, "0072 001DFC 000000")], "НАЧ_КОПИИ is 0, not 76751"),
    (&[(5, "FFFF")], "a label with ДЛ_КАТ = 65535 takes 2049 blocks"),
    (&[(5, "0000")], "lacks its entry for the whole volume"),
    (&[(5, "0100 00000000 0005")], "НАЧ_КАТ is 5, not 120"),
    (&[(6, "0001 0000 0002 0000")], "names cylinder 1, head 0 as its spare"),
    (&[(6, "0194 0000 FFFF FFFF")], "but the pack has cylinders 0 to 409"),
    (&[(6, "0194 0000 0000 0000")], "which holds a label"),
    (&[(6, "0194 0000 0002 0000  0194 0001 0002 0000")], "as an earlier word does"),
    (&[(6, "0194 0000 0194 0001  0194 0001 0194 0000")], "does not replace any data track"),
    (&[(120, "0000000000000000")], "lacks its entry for the whole volume"),
    (&[(120, "0000F4EFED32")], "the whole volume is"),
    (&[(121, "00000000 02")], "the whole volume is"),
    (&[(121, "00000000 01 000001")], "the whole volume is"),
    (&[(122, "0000000000 012BD7")], "the whole volume is"),
    (&[(126, "0000000000 000000")], "\"A\" variant 1 has no blocks"),
    (&[(126, "0000000000 012BD0")], "ends at block 76760"),
    (&[(128, "41")], "\"A\" variant 1 is in the catalogue twice"),
];

#[test]
fn each_broken_invariant_is_named_and_repaired_from_the_other_label() {
    let sound = bytes_at(&mut sample().into_image(), 0, LABEL);
    for (words, reason) in FLAWS {
        for (start, bad, holds) in [(0, Side::First, Side::Copy), (COPY, Side::Copy, Side::First)] {
            let mut image = sample().into_image();
            patch(&mut image, start, words);
            let mut pack = Pack::open(image).unwrap();
            assert_eq!((pack.side(), names(&pack)), (holds, names(&sample())), "{reason}");
            let first = &pack.check()[0];
            let named = first.message.starts_with(&format!("{bad} is bad"));
            assert!(first.is_damage() && named && first.message.contains(reason), "{first:?}");
            assert!((start..start + LABEL as u64).contains(&first.offset.unwrap()));

            assert_eq!(pack.repair().unwrap(), Some(bad));
            assert_eq!((messages(&pack), pack.repair().unwrap()), (vec![], None));
            assert_eq!(bytes_at(&mut pack.into_image(), start, LABEL), sound);
        }
        let mut image = sample().into_image();
        patch(&mut image, 0, words);
        patch(&mut image, COPY, words);
        refused(Pack::open(image), Damaged, reason);
    }
}

#[test]
fn an_unreadable_first_track_leaves_the_copy() {
    let mut image = sample().into_image();
    image.inject(Fault::BadTrack(track(0, 0)));
    let mut pack = Pack::open(image).unwrap();
    refused(pack.add(&NewPartition::new("C", 1)), Failed, "is bad");
    assert_eq!((pack.side(), names(&pack)), (Side::Copy, names(&sample())));
}

#[test]
fn of_two_sound_labels_the_fuller_holds_unless_the_other_is_chosen() {
    for (start, wiped, whole) in [(0, Side::First, Side::Copy), (COPY, Side::Copy, Side::First)] {
        let differing = || {
            let mut image = sample().into_image();
            patch(&mut image, start, &[(128, &"00".repeat(32))]);
            Pack::open(image).unwrap()
        };
        let mut pack = differing();
        let lost = format!("only {whole} has partition \"B\" variant 1, 20 blocks from block 39");
        assert_eq!(messages(&pack)[1..], [lost]);
        assert_eq!((pack.side(), pack.repair().unwrap()), (whole, Some(wiped)));
        assert_eq!((names(&pack), messages(&pack)), (names(&sample()), vec![]));

        let mut pack = differing();
        assert_eq!(pack.repair_from(wiped).unwrap(), Some(whole));
        assert_eq!((names(&pack), messages(&pack)), (vec!["A".to_owned()], vec![]));
    }
}

/// A pack from the formatter that wrote no copy and gave `ДЛ_ТОМА` as 76,742.
fn without_copy(more: &[(u64, &str)]) -> Pack {
    let mut image = sample().into_image();
    image.write_at(COPY, &[0; LABEL]).unwrap();
    patch(&mut image, 0, &[(3, "01 07 09 0000 012BC6")]);
    patch(&mut image, 0, more);
    Pack::open(image).unwrap()
}

#[test]
fn a_pack_with_no_copy_and_a_short_length_is_read_and_both_are_reported() {
    let short_volume = (122, "0000000000 012BC6");
    for more in [&[][..], &[short_volume], &[short_volume, (4, "0072 001DFC 012BBD")]] {
        let mut pack = without_copy(more);
        let short = "ДЛ_ТОМА is 76742, 18 blocks short of the pack's 76760";
        let missing = "the label's copy is bad: it does not start with the key ДИСК ВКБ";
        assert_eq!(messages(&pack), [missing, short]);
        assert_eq!(pack.map().iter().map(|region| region.blocks).sum::<u32>(), 77_900);
        pack.repair().unwrap();
        assert_eq!(messages(&pack), [short]);
        let mut image = pack.into_image();
        patch(&mut image, 0, &[(0, "00")]);
        assert_eq!(names(&Pack::open(image).unwrap()), ["A", "B"]);
    }
}

#[test]
fn a_missing_copy_is_not_written_over_a_partition() {
    let mut pack = without_copy(&[(4, "0072 001DFC 012BBD"), (130, "0000000000 012B9F")]);
    refused(pack.repair(), Overlap, "would destroy the end of partition \"B\"");
    pack.remove("B", 1).unwrap();
    assert!(!pack.check().iter().any(Problem::is_damage));
}

#[test]
fn a_partition_over_the_copy_stops_a_repair_only_if_its_data_is_there() {
    for (spoilt, is_data) in [(&[0; 8][..], false), (&[0; LABEL], false), (&[b'U'; LABEL], true)] {
        let mut pack = sample();
        pack.add(&NewPartition::new("END", 60).first_block(76_700).overlap(true)).unwrap();
        let mut image = pack.into_image();
        image.write_at(COPY, spoilt).unwrap();
        let mut pack = Pack::open(image).unwrap();
        if is_data {
            refused(pack.repair(), Overlap, "would destroy the end of partition \"END\"");
        } else {
            assert_eq!(pack.repair().unwrap(), Some(Side::Copy));
        }
    }
}

#[test]
fn the_length_of_the_image_is_tested() {
    let label = bytes_at(&mut sample().into_image(), 0, LABEL);
    let of_length = |length: u64| {
        let mut image = Image::memory(length);
        image.write_at(0, &label[..LABEL.min(length.try_into().unwrap())]).unwrap();
        Pack::open(image)
    };
    refused(of_length(IMAGE - 1), Damaged, "cut short: the image has 79769599 bytes");
    refused(of_length(9216), Damaged, "cut short");
    refused(of_length(100), Damaged, "ends after 100 bytes");
    refused(of_length(0), Foreign, "not an Elbrus-B pack");
    refused(Pack::open(Image::memory(IMAGE)), Damaged, "no sound label");
    assert_eq!(messages(&of_length(IMAGE + 5).unwrap())[1], "5 bytes follow the last spare track");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn whatever_opens_can_be_used(
        changes in prop::collection::vec((prop_oneof![0..72_u64, 960..1100_u64], any::<u8>()), 1..4),
    ) {
        let mut image = sample().into_image();
        for (at, byte) in changes {
            image.write_at(at, &[byte]).unwrap();
            image.write_at(COPY + at, &[byte]).unwrap();
        }
        match Pack::open(image) {
            Err(error) => prop_assert!(error.problems().iter().any(Problem::is_damage)),
            Ok(mut pack) => {
                for partition in pack.partitions().collect::<Vec<_>>() {
                    pack.read(&partition, partition.blocks - 1, 1, Vec::new()).unwrap();
                    pack.remove(&partition.name, partition.variant).unwrap();
                }
                prop_assert!(!reopen(pack).check().iter().any(Problem::is_damage));
            }
        }
    }
}
