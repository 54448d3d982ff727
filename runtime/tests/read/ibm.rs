//! IBM standard labels.

use metka::Code;
use metka::tape::read::{Options, ProblemKind};
use metka::tape::{Dialect, Format};

use crate::tape::*;

fn label_in(code: Code, text: &str) -> Item {
    block(encode(code, &format!("{text:<80}")))
}

pub(crate) fn section_in(
    code: Code,
    (name, section): (&str, u32),
    layout: &str,
    blocks: &[&[u8]],
    trailer: &str,
) -> Vec<Item> {
    let group = |tag: &str, count: usize| {
        let first = format!(
            "{tag}1{name:<17}IBM001{section:04}0001      021068000000{:1}{count:06}IBM OS/VS 370",
            0
        );
        [label_in(code, &first), label_in(code, &format!("{tag}2{layout}")), Mark]
    };
    let vol1 = label_in(code, &format!("VOL1IBM00{section}{:31}OWNER", ""));
    let data = blocks.iter().map(block).chain([Mark]).collect();
    [vec![vol1], group("HDR", 0).into(), data, group(trailer, blocks.len()).into(), vec![Mark]]
        .concat()
}

pub(crate) fn single_ibm(layout: &str, blocks: &[&[u8]]) -> Vec<Item> {
    section_in(Code::Ebcdic037, ("SYS1.$DATA", 1), layout, blocks, "EOF")
}

#[test]
fn labels_in_ebcdic() {
    let found =
        read(&single_ibm("F000040000240JOBNAME /STEPNAME    B", &[b"AA\xB0\xB0", b"\x5F\x5F"]));
    let volume = &found.listing.volumes[0];
    assert_eq!((volume.dialect, volume.code), (Some(Dialect::Ibm), Code::Ebcdic037));
    assert_eq!((volume.id.as_deref(), volume.owner.as_deref()), (Some("IBM001"), Some("OWNER")));
    assert_eq!(found.names(), ["SYS1.$DATA"]);
    assert_eq!(found.file(0).header.created.unwrap().calendar(), Some((2021, 3, 9)));
    assert_eq!(found.records[0].concat(), b"AA\xB0\xB0\x5F\x5F", "^ pads nothing here");
    assert_eq!(found.problems(), []);
}

#[test]
fn a_cyrillic_name_means_dkoi() {
    let found = read(&section_in(Code::Dkoi, ("ЗАРПЛАТА", 1), "U000010000040", &[b"A"], "EOF"));
    assert_eq!(found.listing.volumes[0].code, Code::Dkoi);
    assert_eq!(found.names(), ["ЗАРПЛАТА"]);
}

#[test]
fn an_initialised_volume_has_no_file() {
    let labels = ["VOL1IBM001".into(), format!("HDR1{:076}", 0)];
    let found =
        read(&[label_in(Code::Ebcdic037, &labels[0]), label_in(Code::Ebcdic037, &labels[1]), Mark]);
    assert!(found.names().is_empty());
    assert_eq!(found.problems(), []);
}

#[test]
fn spanned_records_cross_blocks_and_volumes() {
    // A whole record and a first segment; a middle one, which is 3; and the last, which is 2.
    let first: &[&[u8]] = &[b"\0\x0F\0\0\0\x06\0\0AA\0\x05\x01\0x", b"\0\x09\0\0\0\x05\x03\0y"];
    let second: &[&[u8]] = &[b"\0\x0D\0\0\0\x05\x02\0z\0\x04\0\0"];
    let layout = "V000150010040JOBNAME /STEPNAME    R";
    let images = [(2, second, "EOF"), (1, first, "EOV")].map(|(at, blocks, end)| {
        image(&section_in(Code::Ebcdic037, ("VBS", at), layout, blocks, end))
    });
    let found = read_with(&Options::new(), images);
    assert_eq!(found.file(0).format, Some(Format::V));
    assert_eq!(found.text(0), ["AA", "xyz", ""]);
    assert_eq!(found.problems(), []);
}

#[test]
fn a_large_block_has_an_extended_descriptor() {
    let record = [&b"\x4E\x24\0\0"[..], &vec![0x40; 20_000]].concat();
    let large = [&b"\x80\0\x9C\x4C"[..], &record, &record].concat();
    let found = read(&single_ibm(&format!("{:<66}0000040012", "V000002000440"), &[&large]));
    assert_eq!(found.file(0).header.block_length, Some(40_012));
    assert_eq!(found.records[0], vec![vec![0x40; 20_000]; 2]);
    assert_eq!(found.problems(), []);
}

#[test]
fn a_block_shorter_than_its_descriptor_says_is_damage() {
    let found =
        read(&single_ibm("V000200001040", &[b"\0\x09\0\0\0\x05\0\0A", b"\0\x0E\0\0\0\x05\0\0B"]));
    assert_eq!(found.text(0), ["A", "B"]);
    assert_eq!(found.problems(), [ProblemKind::BrokenRecord]);
}

#[test]
fn the_block_count_has_high_digits() {
    let mut items = single_ibm("U000010000040", &[b"A"]);
    patch(&mut items[6], 77, encode(Code::Ebcdic037, "0001"));
    let found = read(&items);
    assert_eq!(found.listing.problems[0].message, "EOF1 counts 1000001 blocks, but 1 were read");
}

#[test]
fn the_whole_record_format_is_given() {
    for (letter, columns_37_to_39, recfm) in [
        ('F', "   ", "F"),
        ('F', "A B", "FBA"),
        ('F', "  R", "FBS"),
        ('V', "M B", "VBM"),
        ('V', "  S", "VS"),
        ('V', "A R", "VBSA"),
        ('U', "A  ", "UA"),
    ] {
        let found =
            read(&single_ibm(&format!("{letter}001330013340{:19}{columns_37_to_39}", ""), &[]));
        assert_eq!(found.file(0).header.recfm.as_deref(), Some(recfm));
        assert_eq!(found.file(0).format.unwrap().name(), &recfm[..1]);
    }
}

#[test]
fn a_file_number_over_9999_is_binary() {
    // The second is 65,535, the most that z/OS writes.
    for (stored, number) in [([0x6F, 0, 0x27, 0x10], 10_000), ([0x6F, 0, 0xFF, 0xFF], 65_535)] {
        let mut items = single_ibm("U000090000040", &[b"A"]);
        patch(&mut items[1], 32, stored);
        patch(&mut items[6], 32, stored);
        let found = read(&items);
        assert_eq!(
            (found.file(0).number, found.problems()),
            (number, vec![ProblemKind::Numbering])
        );
    }
}

#[test]
fn the_expiry_98000_is_a_keyword() {
    for (expiry, notes) in [(" 98000", 0), (" 99000", 0), (" 97000", 1)] {
        let mut items = single_ibm("U000090000040", &[b"A"]);
        patch(&mut items[1], 48, encode(Code::Ebcdic037, expiry));
        assert_eq!(read(&items).problems().len(), notes, "{expiry}");
    }
}
