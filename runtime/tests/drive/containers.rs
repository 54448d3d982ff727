//! Sound images, read and written.

use std::io::Write;

use metka::tape::drive::{Drive, Fault, ObjectKind};
use metka::tape::image::{Container, Image, MAX_BLOCK};

use crate::images::{
    Item, block, card, chunk, framed, lost, mount, noise, read_all, record, sample, zlib,
};

fn written(container: Container, tape: &[Item]) -> Vec<u8> {
    let mut drive = Drive::blank(container);
    for item in tape {
        match item {
            Item::Block(data) => drive.write_block(data).unwrap(),
            _ => drive.write_mark().unwrap(),
        }
    }
    drive.image().unwrap().bytes().unwrap().to_vec()
}

#[test]
fn every_container_is_detected_and_read() {
    for &container in Container::ALL {
        let mut drive = mount(&framed(container, &sample()));
        assert_eq!(read_all(&mut drive), sample(), "{container}");
        assert_eq!(drive.container(), container);
        assert_eq!(drive.read().unwrap().kind, ObjectKind::End);
    }
}

#[test]
fn writing_gives_the_documented_bytes() {
    let tape = [block("ABC"), Item::Mark];
    assert_eq!(written(Container::Simh, &tape), b"\x03\0\0\0ABC\0\x03\0\0\0\0\0\0\0");
    assert_eq!(written(Container::E11, &tape), b"\x03\0\0\0ABC\x03\0\0\0\0\0\0\0");
    assert_eq!(written(Container::Tpc, &tape), b"\x03\0ABC\0\0\0");
    assert_eq!(written(Container::Aws, &tape), b"\x03\0\0\0\xA0\0ABC\0\0\x03\0\x40\0");
    // Three bytes do not shrink, so they are stored.
    assert_eq!(written(Container::Het, &tape), written(Container::Aws, &tape));
    assert_eq!(written(Container::Het, &[card("", 2000)])[4], 0xA1);
}

#[test]
fn e11_shows_itself_however_late() {
    let mut tape = vec![card("EVEN", 2000); 600];
    tape.extend([card("ODD", 81), card("ODD", 3), Item::Mark]);
    let mut drive = mount(&framed(Container::E11, &tape));
    assert_eq!(drive.container(), Container::Simh);
    assert_eq!(read_all(&mut drive), tape);
    assert_eq!(drive.container(), Container::E11);
}

#[test]
fn simh_classes_gaps_and_the_end_of_the_medium() {
    let gap = [0xFE, 0xFF, 0xFF, 0xFF];
    let image = [
        &record(0xE, b"DESCRIPTION")[..],
        &record(8, b"DOUBTFUL"),
        &record(8, b""),
        &[gap, gap].concat(),
        &[0xFF, 0xFF],
        &gap,
        &[1, 2, 3, 0x70],
        &record(0, b"GOOD"),
        &[0, 0, 0, 0x80],
        &[0xFF; 4],
        &record(0, b"OLD"),
    ];
    let expected = [
        Item::Other(ObjectKind::Private { class: 0xE }),
        Item::Damaged(Fault::Flagged, b"DOUBTFUL".to_vec()),
        lost(Fault::Flagged),
        Item::Other(ObjectKind::Gap),
        Item::Other(ObjectKind::Private { class: 7 }),
        block("GOOD"),
        lost(Fault::Flagged),
        Item::Other(ObjectKind::EndOfMedium),
        block("OLD"),
    ];
    assert_eq!(read_all(&mut mount(&image.concat())), expected);
}

#[test]
fn het_joins_chunks_before_decompressing_and_mixes_methods() {
    let text = b"A LINE THAT COMES BACK. ".repeat(40);
    let deflated = zlib(&text);
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(&text).unwrap();
    let bzipped = bzip2.finish().unwrap();
    let image = [
        chunk(0, 0x80, b"STO"),
        chunk(3, 0x20, b"RED"),
        chunk(3, 0x81, &deflated[..10]),
        chunk(10, 0x01, &deflated[10..20]),
        chunk(10, 0x21, &deflated[20..]),
        chunk(deflated.len() - 20, 0xA2, &bzipped),
        chunk(bzipped.len(), 0x40, b""),
    ];
    let mut drive = mount(&image.concat());
    assert_eq!(read_all(&mut drive), [block("STORED"), block(&text), block(&text), Item::Mark]);

    drive.rewind().unwrap();
    assert_eq!(drive.skip().unwrap().kind, ObjectKind::Block { length: Some(6), fault: None });
    assert_eq!(drive.skip().unwrap().kind, ObjectKind::Block { length: None, fault: None });
    assert_eq!(drive.block(), b"");
}

#[test]
fn long_het_files_keep_their_order_on_every_core() {
    let numbered = |n: usize| match n {
        700 => block(vec![7; 600_000]),
        _ if n.is_multiple_of(97) => block(noise(n as u64, 1500)),
        _ => block(n.to_string().repeat(600)),
    };
    let mut tape: Vec<_> = (0..1500).map(numbered).collect();
    tape.insert(1200, Item::Mark);
    let mut drive = mount(&written(Container::Het, &tape));
    assert!(read_all(&mut drive) == tape);

    // Skipping and seeking in the midst of what has been read ahead.
    drive.rewind().unwrap();
    for _ in 0..300 {
        drive.read().unwrap();
    }
    let position = drive.position();
    drive.space_blocks(350).unwrap();
    assert!(read_all(&mut drive) == tape[650..]);
    drive.seek(position).unwrap();
    assert!(read_all(&mut drive) == tape[300..]);
}

#[test]
fn the_longest_block_is_read_and_one_byte_more_is_refused() {
    let tape = [block(vec![1; MAX_BLOCK]), block("NEXT"), Item::Mark];
    for container in [Container::Simh, Container::Aws, Container::Het] {
        assert!(read_all(&mut mount(&written(container, &tape))) == tape, "{container}");
    }
    let over = [block(vec![1; MAX_BLOCK + 1]), block("NEXT"), Item::Mark];
    let expected = [lost(Fault::TooLong), block("NEXT"), Item::Mark];
    for container in [Container::Simh, Container::Het] {
        assert!(read_all(&mut mount(&framed(container, &over))) == expected, "{container}");
    }
}

#[test]
fn a_file_is_written_in_place_and_an_empty_one_is_a_blank_tape() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scratch.AWS");
    std::fs::write(&path, b"").unwrap();
    let mut drive = Image::file(&path).mount_with_ring().unwrap();
    drive.write_block(b"ONE").unwrap();
    drive.write_block(b"A LONGER TWO").unwrap();
    drive.space_blocks(-1).unwrap();
    drive.write_mark().unwrap();
    drop(drive);
    assert_eq!(std::fs::read(&path).unwrap(), framed(Container::Aws, &[block("ONE"), Item::Mark]));
    assert!(Drive::create(&path, Container::Aws).is_err());
}

#[test]
fn bus_tech_flags_zlib_in_the_second_byte() {
    let Item::Block(data) = card("COMPRESSED", 800) else { unreachable!() };
    let packed = zlib(&data);
    let (head, tail) = packed.split_at(9);
    let flagged = |previous, flags, data| {
        let mut chunk = chunk(previous, flags, data);
        chunk[5] = 0x80;
        chunk
    };
    let whole = flagged(0, 0xA0, &packed);
    let split = [flagged(packed.len(), 0x80, head), flagged(9, 0x20, tail)].concat();
    let mut drive = mount(&[whole, split, chunk(tail.len(), 0x40, &[])].concat());
    assert_eq!(read_all(&mut drive), [block(&data), block(&data), Item::Mark]);
    assert_eq!(drive.container(), Container::Aws);
}

#[test]
fn ffff_ends_a_tpc_image_only_at_its_very_end() {
    for marks in 0..3 {
        let tape = [vec![card("ONE", 80), card("TWO", 80)], vec![Item::Mark; marks]].concat();
        let mut drive = mount(&[framed(Container::Tpc, &tape), vec![0xFF; 2]].concat());
        assert_eq!(
            read_all(&mut drive),
            [tape, vec![Item::Other(ObjectKind::EndOfMedium)]].concat()
        );
    }
    let longest = [block(noise(1, 65_535)), Item::Mark];
    assert_eq!(read_all(&mut mount(&framed(Container::Tpc, &longest))), longest);
}
