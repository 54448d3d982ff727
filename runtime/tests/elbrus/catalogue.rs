//! Adding and removing partitions, and their contents.

use metka::elbrus::ErrorKind::*;
use metka::elbrus::Problem;
use metka::elbrus::disk::{NewPartition, Pack};

use crate::packs::*;

#[test]
fn a_partition_takes_the_first_extent_that_is_long_enough() {
    let mut pack = sample();
    pack.remove("A", 1).unwrap();
    let mut place = |name, blocks| pack.add(&NewPartition::new(name, blocks)).unwrap().first_block;
    assert_eq!([place("C", 31), place("D", 29), place("E", 1)], [59, 9, 38]);
    assert_eq!(place("ALL THE REST", 76_751 - 90), 90);
    refused(pack.add(&NewPartition::new("F", 1)), Full, "longest free extent has 0");
    assert_eq!(names(&reopen(pack)), ["B", "C", "D", "E", "ALL THE REST"]);
}

#[test]
fn a_refusal_changes_nothing() {
    let new = NewPartition::new;
    let cases = [
        (new("A", 1), Exists, "already has partition \"A\" variant 1"),
        (new("", 1), Invalid, "has 0 characters"),
        (new("ТРИНАДЦАТЬ123", 1), Invalid, "has 13 characters"),
        (new("ЁЖ", 1), Invalid, "'Ё' (U+0401)"),
        (new("ОБЪЕМ", 1), Invalid, "'Ъ'"),
        (new("A\x1B[2J", 1), Invalid, r#""A\x1B[2J" has a control character"#),
        (new(r"\x00\x00ТОМ1", 1), Invalid, "control character"),
        (new("A ", 1), Invalid, "ends with a space"),
        (new("C", 0), Invalid, "at least one block"),
        (new("C", 1).variant(0), Invalid, "variants count from 1"),
        (new("C", 76_693), Full, "longest free extent has 76692"),
        (new("C", u32::MAX), Full, "no room"),
        (new("C", 2).first_block(58), Overlap, "blocks 58 to 59 overlap partition \"B\""),
        (new("C", 1).first_block(8), Overlap, "overlap a label"),
        (new("C", 2).first_block(76_750), Overlap, "overlap a label"),
        (new("C", 2).first_block(76_759).overlap(true), Outside, "the last block, 76759"),
        (new("C", u32::MAX).first_block(u32::MAX), Outside, "the last block"),
    ];
    let mut pack = sample();
    for (partition, kind, words) in cases {
        refused(pack.add(&partition), kind, words);
    }
    refused(pack.remove("C", 1), NotFound, "no partition \"C\"");
    refused(pack.remove("A", 2), NotFound, "no variant 2 of \"A\", only 1");
    refused(pack.remove(&pack.whole_volume().name, 1), Invalid, "whole volume");
    let (mut image, mut untouched) = (pack.into_image(), sample().into_image());
    for label in [0, COPY] {
        assert_eq!(bytes_at(&mut image, label, LABEL), bytes_at(&mut untouched, label, LABEL));
    }
}

#[test]
fn the_catalogue_fills_up() {
    let mut pack = Pack::format_in_memory(&new_pack("V")).unwrap();
    for variant in 1..=255 {
        pack.add(&NewPartition::new("P", 1).variant(variant)).unwrap();
    }
    let mut pack = reopen(pack);
    refused(pack.add(&NewPartition::new("Q", 1)), Full, "full with 256 entries");
    pack.remove("P", 7).unwrap();
    assert_eq!(pack.add(&NewPartition::new("Q", 1)).unwrap().first_block, 15);
    assert_eq!(messages(&reopen(pack)), [""; 0]);
}

#[test]
fn overlap_is_allowed_when_asked_for_but_a_label_is_never_data() {
    let mut pack = sample();
    let label = pack.add(&NewPartition::new("ТОМ1.lbl", 9).first_block(0).overlap(true)).unwrap();
    let both = pack.add(&NewPartition::new("AB", 2).first_block(38).overlap(true)).unwrap();
    let b = pack.partition("B", 1).unwrap();
    let data = fill(&mut pack, &b);
    assert_eq!(contents(&mut pack, &both)[1024..], data[..1024]);
    assert!(contents(&mut pack, &label).starts_with(&hex("E4E9F3EB")));
    refused(pack.write(&label, 8, 1, &b"x"[..]), WriteForbidden, "covers a label");
    refused(pack.write(&pack.whole_volume(), 76_751, 1, &b"x"[..]), WriteForbidden, "label");
    assert_eq!(pack.check().iter().map(Problem::is_damage).collect::<Vec<_>>(), [false; 3]);
}

#[test]
fn transfers_stay_inside_the_partition() {
    let mut pack = sample();
    let [a, b] = ["A", "B"].map(|name| pack.partition(name, 1).unwrap());
    let (mut in_a, in_b) = (fill(&mut pack, &a), fill(&mut pack, &b));
    refused(pack.write(&a, 29, 1025, &[7; 1025][..]), Outside, "block 30 lies outside");
    refused(pack.write(&a, u32::MAX, u64::MAX, &[7][..]), Outside, "outside");
    refused(pack.write_whole(&a, 30 * 1024 + 1, std::io::repeat(7)), Outside, "outside");
    refused(pack.read(&a, 30, 0, Vec::new()), Outside, "block 30 lies outside");
    refused(pack.read(&a, 1, u32::MAX, Vec::new()), Outside, "outside");
    let mut stretched = a.clone();
    stretched.blocks += 1;
    refused(pack.write(&stretched, 30, 1, &[7][..]), NotFound, "no longer where it was");
    refused(pack.write(&a, 0, 9, &[7][..]), Io, "8 bytes too soon; no block of");
    let cut = pack.write(&a, 0, 30 * 1024, &vec![7; 25 * 1024][..]);
    refused(cut, Io, "blocks 0 to 20 of partition \"A\" variant 1 were already written");
    in_a[..21 * 1024].fill(7);

    pack.write(&a, 29, 2, &[7, 8, 9][..]).unwrap();
    in_a[29 * 1024..].fill(0);
    in_a[29 * 1024..][..2].copy_from_slice(&[7, 8]);
    assert_eq!(contents(&mut pack, &a), in_a);
    pack.write_whole(&a, 1, &[5][..]).unwrap();
    assert_eq!(contents(&mut pack, &a), [&[5][..], &vec![0; 30 * 1024 - 1]].concat());
    assert_eq!(contents(&mut pack, &b), in_b);
    assert_eq!(bytes_at(&mut pack.into_image(), 39 * 1024, in_b.len()), in_b);
}

#[test]
fn an_update_keeps_what_it_does_not_understand() {
    let mut image = sample().into_image();
    for label in [0, COPY] {
        // B gets a name of odd bytes and a reserved word; a stale entry lies beyond the end.
        patch(&mut image, label, &[(128, "1B 80 5C783431"), (131, "CAFE"), (136, "5A")]);
    }
    let mut pack = Pack::open(image).unwrap();
    let odd = r"\x1B\x80\x5Cx41";
    assert_eq!(messages(&pack), ["slot 4 holds a name, but lies beyond the end of the catalogue"]);
    pack.add(&NewPartition::new("C", 1)).unwrap();
    pack.remove("A", 1).unwrap();
    assert_eq!(names(&pack), [odd, "C"]);
    assert_eq!(pack.partition(odd, 1).unwrap().first_block, 39);
    assert_eq!(bytes_at(&mut pack.into_image(), 127 * 8, 2), hex("CAFE"));
}
